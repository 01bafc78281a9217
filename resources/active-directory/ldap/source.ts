import type { ReadContext, Reading } from '../../../src/kit-internal.js';
import { collectDirectory, type CollectDirectoryOptions } from './collect.js';

/** Reads an `ldaps://` or `ldap://` URL as a source. */
export async function readDirectorySource(
  url: string,
  context: ReadContext & CollectDirectoryOptions,
): Promise<Reading[]> {
  const data = await collectDirectory(url, context);
  const locate = (item: object): { file: string; path: string } | undefined =>
    'dn' in item ? { file: url, path: String(item.dn) } : undefined;
  return [{ dump: { file: url, data, locate } }];
}
