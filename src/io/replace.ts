import { randomBytes } from 'node:crypto';
import { existsSync, linkSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileError } from './file-errors.js';
import { discard } from './unfinished.js';

/** A virus scanner or the search index holds a new file for a moment, and Windows renames no open file. */
const WAITS_MS = [10, 30, 100, 300, 600, 1000];

/** A hidden name for a file's new content until it is complete. */
export function draftBeside(file: string): string {
  return join(dirname(file), `.${basename(file)}.${randomBytes(4).toString('hex')}.tmp`);
}

export function renamePatiently(from: string, to: string): void {
  for (const wait of WAITS_MS) {
    try {
      return renameSync(from, to);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'EBUSY' && !(process.platform === 'win32' && (code === 'EPERM' || code === 'EACCES'))) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  renameSync(from, to);
}

/**
 * Keeps the old file under a second name. With a hard link, its first name never goes missing.
 * Windows gets no link, because it could not delete one to a file that is open.
 */
function setAside(file: string, aside: string): void {
  try {
    if (process.platform !== 'win32') return linkSync(file, aside);
  } catch {
    // Not every file system has links.
  }
  renamePatiently(file, aside);
}

export interface Replacement {
  /** A temporary file with the complete new content, in the folder of the file that it will replace. */
  draft: string;
  target: string;
  /** For messages. */
  path: string;
  /** If set, the file that is replaced is kept under this name. */
  copy?: string;
}

/** Puts drafts in place. If one cannot be, as its target is open in another program, the earlier ones are taken back. */
export function replaceFiles(replacements: readonly Replacement[]): void {
  const kept: { aside: string; target: string; stays: boolean }[] = [];
  const added: string[] = [];
  for (const [index, { draft, target, path, copy }] of replacements.entries()) {
    try {
      if (!existsSync(target)) added.push(target);
      else if (copy || index < replacements.length - 1) {
        const aside = copy ?? `${draft}.old`;
        setAside(target, aside);
        kept.push({ aside, target, stays: copy !== undefined });
      }
      renamePatiently(draft, target);
    } catch (error) {
      for (const earlier of kept) renamePatiently(earlier.aside, earlier.target);
      // Renaming one link of a file to another leaves both.
      discard([...added, ...kept.map(({ aside }) => aside)]);
      throw fileError(error, 'write it', path);
    }
  }
  discard(kept.flatMap(({ aside, stays }) => (stays ? [] : aside)));
}
