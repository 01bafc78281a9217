import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { describe, it } from 'vitest';

export const sharedFile = (...parts: string[]) => resolve('..', 'shared', ...parts);

export function findProgram(name: string) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  return folders
    .flatMap((folder) => [join(folder, name), join(folder, `${name}.exe`)])
    .find((path) => existsSync(path));
}

/** The need for checkouts of the real DSC modules. It is also the variable that names their folder. */
export const REAL_MODULES = 'REVDSC_REAL_MODULES';

/** The need for a Node for Windows, and the variable that names its node.exe. */
export const WINDOWS_NODE = 'WINDOWS_NODE';

function has(need: string) {
  if (need === WINDOWS_NODE) return Boolean(process.env[WINDOWS_NODE]);
  if (need === REAL_MODULES) return Boolean(process.env[REAL_MODULES]);
  if (need === '../shared') return existsSync(sharedFile('README.md'));
  if (need === 'root') return process.getuid?.() === 0;
  return findProgram(need) !== undefined;
}

/**
 * A suite that needs `../shared`, `root`, `REAL_MODULES` or programs on the PATH. Without them it is skipped and says so.
 * Where `.ci/run` has installed them, a missing one is a failure. It cannot fetch the real modules, so those may always be missing.
 */
export function describeWith(needs: string[], title: string, suite: () => void) {
  const missing = needs.filter((need) => !has(need)).join(', ');
  if (!missing) return describe(title, suite);
  if (process.env.REVDSC_TEST_ALL && missing !== REAL_MODULES) throw new Error(`"${title}" needs ${missing}`);
  process.stderr.write(`skipped: ${title} (needs ${missing})\n`);
  return it.skip(`${title} (needs ${missing})`, () => undefined);
}
