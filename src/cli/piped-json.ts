import { asciiJson } from '../io/encode.js';
import { batches, type Content } from '../io/output.js';

/**
 * JSON for standard output. PowerShell decodes what it takes from a program in the console's code page, which would turn
 * `ü` into two other signs. An escape reads the same in every code page.
 */
export function* pipedJson(json: Content): Iterable<string> {
  for (const batch of batches(json)) {
    const text = typeof batch === 'string' ? batch : Buffer.from(batch).toString();
    yield process.stdout.isTTY ? text : asciiJson(text);
  }
}
