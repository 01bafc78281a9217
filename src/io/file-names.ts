import { realpathSync } from 'node:fs';
import { posix, resolve, win32 } from 'node:path';
import { RevdscError, type Problem } from '../model/problems.js';

const DEVICE = /^(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i;

/** Node would make such a file, which Explorer and PowerShell then could not open or delete. */
function faultOnWindows(path: string): string | undefined {
  const whole = win32.resolve(path);
  for (const name of whole.slice(win32.parse(whole).root.length).split('\\')) {
    const character = /[<>:"|?*\0-\x1f]/.exec(name)?.[0];
    if (character) return `Windows allows no ${character} in a name`;
    if (DEVICE.test(name)) return `Windows keeps the name ${name} for a device`;
    if (/[. ]$/.test(name)) return 'Windows allows no name that ends in a dot or space';
  }
  return undefined;
}

/** Refuses names that Windows cannot have. Two that differ only in case are refused everywhere, as output is taken there. */
export function checkFileNames(paths: readonly string[], platform = process.platform): void {
  const rules = platform === 'win32' ? win32 : posix;
  const problems: Problem[] = [];
  const seen = new Map<string, string>();
  for (const file of paths) {
    const folded = rules.resolve(file).toLowerCase();
    const twin = seen.get(folded);
    seen.set(folded, file);
    const fault = twin ? `on Windows it is the same file as ${twin}` : platform === 'win32' && faultOnWindows(file);
    if (fault) problems.push({ message: `cannot write it: ${fault}`, place: { file } });
  }
  if (problems.length > 0) throw new RevdscError(problems);
}

/** A node's name, for use in the name of its file. `format` is what is being written. */
export function nodeFileName(node: string, format: string): string {
  if (!/[\\/:*?"<>|\0-\x1f]|^\.*$/.test(node)) return node;
  throw new RevdscError(
    `cannot write ${format} for the node ${JSON.stringify(node)}: its name is not legal for a file`,
  );
}

/** The path as the disk spells it, if it exists. */
export function realFile(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** Whether two paths lead to one file: through a link or, on Windows, in another case or by a short name. */
export function sameFile(first: string, second: string): boolean {
  return realFile(first) === realFile(second);
}
