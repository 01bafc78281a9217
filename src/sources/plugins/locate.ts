import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Jiti } from 'jiti';
import { parseJson } from '../../formats/json.js';
import { fileError } from '../../io/file-errors.js';
import { compareText } from '../../model/canonical.js';
import { RevdscError } from '../../model/problems.js';
import { isObject } from '../../model/values.js';

const CODE = /\.[cm]?[jt]s$/;
const NOT_A_PLUGIN = /^\.|\.(d|test|spec|config)\.[cm]?[jt]s$/;
const PACKAGE_NAME = /^(@[\w.-]+\/)?\w[\w.-]*(\/[\w./-]+)?$/;

function mainOf(exported: unknown): unknown {
  return isObject(exported)
    ? mainOf(exported['.'] ?? exported.import ?? exported.default ?? exported.require)
    : exported;
}

function folderFiles(folder: string): string[] {
  const manifest = join(folder, 'package.json');
  const facts = existsSync(manifest) ? parseJson(readFileSync(manifest, 'utf8').trimStart(), manifest) : undefined;
  const main = isObject(facts) ? (mainOf(facts.exports) ?? facts.main) : undefined;
  // npm init names an index.js that may never have been written.
  if (typeof main === 'string' && existsSync(join(folder, main))) return [join(folder, main)];
  const names = readdirSync(folder).filter((name) => CODE.test(name) && !NOT_A_PLUGIN.test(name));
  const index = names.sort(compareText).find((name) => name.replace(CODE, '') === 'index');
  return (index ? [index] : names).map((name) => join(folder, name));
}

/** The files to import for what `--plugin` names: a file, a folder, or a package installed here or beside revdsc. */
export function pluginFiles(plugin: string, jiti: Jiti): string[] {
  const place = { file: plugin };
  try {
    const stats = statSync(plugin, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return folderFiles(plugin);
    if (stats && CODE.test(plugin)) return [plugin];
    if (stats) throw new RevdscError('is not a plugin: expected a .ts or .js file, a folder or a package', place);
  } catch (error) {
    throw fileError(error, 'read it', plugin);
  }
  for (const parentURL of PACKAGE_NAME.test(plugin) ? [pathToFileURL(resolve('_')).href, import.meta.url] : []) {
    const found = jiti.esmResolve(plugin, { parentURL, try: true });
    if (found?.startsWith('file:')) return [fileURLToPath(found)];
  }
  throw new RevdscError('cannot load the plugin: no such file, folder or installed package', place);
}
