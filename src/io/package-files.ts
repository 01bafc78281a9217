// The files that ship with revdsc. They lie in its package, or inside the single executable.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The build of the single executable fills this in with the paths of the files in it. */
declare const EMBEDDED_FILES: readonly string[] | undefined;
const embedded = typeof EMBEDDED_FILES === 'undefined' ? undefined : EMBEDDED_FILES;

export const isSingleExecutable = embedded !== undefined;

let root = isSingleExecutable ? process.execPath : undefined;

/** The path of a shipped file, for messages. It may not be on disk, so read it with `readPackageFile`. */
export function packageFile(...parts: string[]): string {
  if (root === undefined) {
    root = dirname(fileURLToPath(import.meta.url));
    while (!existsSync(join(root, 'package.json')) && dirname(root) !== root) root = dirname(root);
  }
  return join(root, ...parts);
}

const withSlashes = (path: string): string => path.replaceAll(sep, '/');

export function readPackageFile(...parts: string[]): Buffer {
  if (!embedded) return readFileSync(packageFile(...parts));
  return Buffer.from(process.getBuiltinModule('node:sea').getRawAsset(withSlashes(join(...parts))) as ArrayBuffer);
}

export const readPackageText = (...parts: string[]): string => readPackageFile(...parts).toString();

/** The files at any depth in a shipped folder, by their paths from there, with forward slashes. */
export function listPackageFiles(...parts: string[]): string[] {
  const prefix = `${withSlashes(join(...parts))}/`;
  if (embedded) return embedded.flatMap((path) => (path.startsWith(prefix) ? path.slice(prefix.length) : []));
  const folder = packageFile(...parts);
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => withSlashes(relative(folder, join(entry.parentPath, entry.name))));
}
