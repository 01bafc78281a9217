import type { ReadContext } from '../format.js';
import type { dataTextReader } from './read/data-texts.js';

export type { TextPart } from './read/data-texts.js';

/** See `dataTextReader`. The script reader is heavy, so it is loaded only here. */
export async function openConfigurationData(
  file: string,
  context: ReadContext,
): Promise<ReturnType<typeof dataTextReader>> {
  return (await import('./read/data-texts.js')).dataTextReader(file, context);
}
