import { accessSync, constants, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { backupOf } from '../io/copies.js';
import { fileError } from '../io/file-errors.js';
import { destinationOf } from '../io/links.js';
import { lockFile } from '../io/lock.js';
import { writeFiles, type OutputFile } from '../io/output.js';
import type { PlaceOptions, Treatment } from '../io/place.js';
import { RevdscError } from '../model/problems.js';

/**
 * Writes the file's new text, and the files that go `along` with it: all or none.
 * Returns where its old text is kept, if it had any.
 */
export type Replace = (text: string, how?: Treatment & { along?: OutputFile[] }) => Promise<string | undefined>;

export interface LockedFileOptions extends Pick<PlaceOptions, 'diagnostics' | 'folder' | 'job'> {
  signal?: AbortSignal;
  backup?: boolean;
}

function versionOf(file: string): string | undefined {
  const stats = statSync(file, { throwIfNoEntry: false, bigint: true });
  if (stats && !stats.isFile()) throw new RevdscError('cannot write it: it is not a regular file', { file });
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeNs}`;
}

const SLICE_LENGTH = 1 << 20;

/** Writing in slices avoids a second copy of a large text in memory. No slice ends inside a surrogate pair. */
function* slicesOf(text: string): Iterable<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + SLICE_LENGTH;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    yield text.slice(start, end);
  }
}

/** Runs `work` while no other run can change the file, and gives it the one safe way to replace it. */
export async function withLockedFile<Result>(
  path: string,
  work: (replace: Replace) => Promise<Result>,
  { signal, backup = true, ...placing }: LockedFileOptions = {},
): Promise<Result> {
  const asFileError = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw fileError(error, 'write it', path);
    }
  };
  const file = asFileError(() => destinationOf(path));
  asFileError(() => versionOf(file) ?? mkdirSync(dirname(file), { recursive: true }));
  const lock = await lockFile(file, signal);
  try {
    const version = versionOf(file);
    // An editor takes no lock, so look again once the text is written and about to be put in place.
    const check = (): void => {
      if (lock.isHeld() && versionOf(file) === version) return;
      const message = 'was changed by another program meanwhile, so nothing was written; run again';
      throw new RevdscError(message, { file: path });
    };
    return await work(async (text, { along = [], ...treatment } = {}) => {
      if (version) asFileError(() => accessSync(file, constants.W_OK));
      await writeFiles([{ path, content: slicesOf(text), backup, ...treatment }, ...along], { ...placing, check });
      return version && backup ? backupOf(path) : undefined;
    });
  } finally {
    lock.release();
  }
}
