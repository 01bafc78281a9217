import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createJiti, type Jiti } from 'jiti';
import * as zod from 'zod';
import { decodeText } from '../../io/decode.js';
import { RevdscError } from '../../model/problems.js';
import { isObject, type JsonObject } from '../../model/values.js';
import { asError, lineOf } from './expect.js';
import { pluginFiles } from './locate.js';
import { seemsPlatform, seemsResource } from './plugin.js';

async function run(filename: string, jiti: Jiti): Promise<unknown> {
  // Windows PowerShell's > writes UTF-16, which Node does not load.
  const { text, encoding } = decodeText(readFileSync(filename), filename);
  if (encoding === 'utf-8') return jiti.import(filename);
  return jiti.evalModule(text, { filename, async: true, forceTranspile: true });
}

/** CommonJS puts its exports into one object. The fields of a resource or a platform are no exports. */
const exportsIn = (value: unknown): unknown[] =>
  isObject(value) && !seemsResource(value) && !seemsPlatform(value) ? Object.values(value) : [];

async function exportsOf(file: string, jiti: Jiti): Promise<unknown[]> {
  try {
    const loaded = (await run(resolve(file), jiti)) as JsonObject | undefined;
    return [loaded, ...Object.values(loaded ?? {}), ...exportsIn(loaded?.default)].flat(2);
  } catch (thrown) {
    const error = asError(thrown);
    const place = { file, line: lineOf(error, file) };
    throw new RevdscError(`cannot load the plugin: ${error.message.split('\n')[0]!.trim()}`, place);
  }
}

/** Runs a plugin's code, and returns what each file exports. Its `revdsc` and `zod` are this program's own. */
export async function loadPlugin(name: string): Promise<Map<string, unknown[]>> {
  const jiti = createJiti(import.meta.url, {
    // A cache in the shared temporary folder would let another user's code run here.
    fsCache: false,
    interopDefault: false,
    // eslint-disable-next-line import-x/no-cycle -- A plugin is handed the whole API, which includes this loader.
    virtualModules: { revdsc: await import('../../index.js'), zod, 'zod/v4': zod },
  });
  const exported = new Map<string, unknown[]>();
  for (const file of pluginFiles(name, jiti)) exported.set(file, await exportsOf(file, jiti));
  return exported;
}
