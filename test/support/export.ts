import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Diagnostics, Input, formatProblem } from '../../src/index.js';
import { exportSources } from '../../src/jobs/export.js';
import { scratch } from './cli.js';
import { registry } from './load.js';

/** Exports text as a file's content, or anything else as a JSON dump, in this process. `files` has each file's text. */
export async function exported(content: unknown, options = {}) {
  const [output, diagnostics] = [scratch(), new Diagnostics()];
  const input = Input.ofBytes('source', typeof content === 'string' ? content : JSON.stringify(content));
  const result = await exportSources(input, { registry, output, diagnostics, ...options });
  const files = Object.fromEntries(result.files.map((name) => [name, readFileSync(join(output, name), 'utf8')]));
  return { ...result, output, files, warnings: diagnostics.warnings.map(formatProblem) };
}
