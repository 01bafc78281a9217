// Copies of replaced files. `<file>.bak` is a dump's previous version, and each change replaces it.
// A numbered copy, such as `<file>.1.bak`, is never replaced.
import { chmodSync, chownSync, lstatSync, type Stats } from 'node:fs';
import { fingerprintOf } from './fingerprint.js';
import { destinationOf, isLink } from './links.js';

export const BACKUP_ENDING = '.bak';

/** A backup lies beside the file itself, and not beside a link to it. */
export function backupOf(path: string): string {
  return (isLink(path) ? destinationOf(path) : path) + BACKUP_ENDING;
}

/** Whether a name is that of a numbered copy. */
export function isKeptCopy(name: string): boolean {
  return /\.\d+\.bak$/i.test(name);
}

/** The first numbered name that is free and not `taken`, or an earlier copy that has this content already. */
export function copyFor(
  file: string,
  fingerprint: string | undefined,
  taken: ReadonlySet<string>,
): { copy: string; isMade: boolean } {
  const stem = file.endsWith(BACKUP_ENDING) ? file.slice(0, -BACKUP_ENDING.length) : file;
  const { size } = lstatSync(file);
  for (let number = 1; ; number++) {
    const copy = `${stem}.${number}${BACKUP_ENDING}`;
    if (taken.has(copy)) continue;
    const stats = lstatSync(copy, { throwIfNoEntry: false });
    if (!stats) return { copy, isMade: false };
    if (fingerprint && stats.isFile() && stats.size === size && fingerprintOf(copy) === fingerprint)
      return { copy, isMade: true };
  }
}

/** Gives a new file the owner, group and permissions of the one that it stands for, as far as this user may. */
export function inheritAccess(file: string, { uid, gid, mode }: Stats): void {
  for (const owner of [uid, -1]) {
    try {
      chownSync(file, owner, gid);
      break;
    } catch {
      // Only root may set a file's owner, but any member of the old file's group may set the group.
    }
  }
  chmodSync(file, mode & 0o7777);
}
