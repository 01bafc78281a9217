import { lstatSync, readlinkSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { realFile } from './file-names.js';

export function isLink(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
}

/** Where writing to a path would put the file. Links are followed, also to a file or folder that is not made yet. */
export function destinationOf(path: string): string {
  const whole = resolve(path);
  // This throws if links lead in a circle, so the search ends.
  if (statSync(whole, { throwIfNoEntry: false }) || dirname(whole) === whole) return realFile(whole);
  const folder = destinationOf(dirname(whole));
  return isLink(whole) ? destinationOf(resolve(folder, readlinkSync(whole))) : join(folder, basename(whole));
}
