import type { Diagnostics } from '../../model/problems.js';
import { readPlainParts, type ParsedYaml } from './read-plain.js';

/** Reads any YAML with line feeds only. The slow, full parser gets just the parts that are not in the plain form. */
export async function readYaml(text: string, file: string, diagnostics?: Diagnostics): Promise<ParsedYaml> {
  const plain = readPlainParts(text);
  if (plain?.oddParts.length === 0) return plain;
  const { fillOddParts, readAnyYaml } = await import('./read-any.js');
  return plain && fillOddParts(text, plain, file, diagnostics) ? plain : readAnyYaml(text, file, diagnostics);
}
