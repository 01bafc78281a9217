import { constants, copyFileSync, existsSync, lstatSync, mkdirSync, statSync, type Stats } from 'node:fs';
import { closeSync, fsync, open, write, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { RevdscError } from '../model/problems.js';
import { BACKUP_ENDING, backupOf, inheritAccess } from './copies.js';
import { utf8Blocks } from './encode.js';
import { fileError } from './file-errors.js';
import { checkFileNames } from './file-names.js';
import { Fingerprint, sizeFingerprintOf } from './fingerprint.js';
import { destinationOf } from './links.js';
import { placeDrafts, type Draft, type Leftovers, type PlaceOptions, type Treatment } from './place.js';
import { countBytes } from './progress.js';
import { draftBeside } from './replace.js';
import { discard, markFinished, markUnfinished, markWritten } from './unfinished.js';

/** Text is written as UTF-8. An iterable is written as it is produced. */
export type Content = string | Uint8Array | Iterable<string>;

export interface OutputFile extends Treatment {
  path: string;
  content: Content;
  /** Keep the version before as `<path>.bak`, whoever wrote it. */
  backup?: boolean;
  /** The user fills this file in, so a job that finds it in place leaves it as it is. */
  isForUserToEdit?: boolean;
}

const BATCH_LENGTH = 256 * 1024;
const MAX_OPEN_DRAFTS = 16;
/** Handing a smaller block to another thread takes longer than writing it to a file. */
const SMALL_BLOCK_BYTES = 64 * 1024;

const [openAsync, writeAsync, fsyncAsync] = [promisify(open), promisify(write), promisify(fsync)];

/** Joins small pieces of text into batches, because one write for each piece would be slow. */
export function* batches(content: Content): Iterable<string | Uint8Array> {
  if (typeof content === 'string' || content instanceof Uint8Array) return yield content;
  let batch = '';
  for (const piece of content) {
    batch += piece;
    if (batch.length < BATCH_LENGTH) continue;
    yield batch;
    batch = '';
  }
  yield batch;
}

/** The folders that must be made for this one to exist, the outermost first. */
function missingFolders(folder: string): string[] {
  return existsSync(folder) || dirname(folder) === folder ? [] : [...missingFolders(dirname(folder)), folder];
}

async function writeAll(descriptor: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) done += (await writeAsync(descriptor, bytes, done)).bytesWritten;
}

/** Each block is made while the one before it is being written. Only a draft has a `fingerprint`. */
async function fill(descriptor: number, { path, content }: OutputFile, fingerprint?: Fingerprint): Promise<void> {
  const whole = typeof content === 'string' ? Buffer.from(content) : content;
  let writing: Promise<void> | undefined;
  try {
    for (const block of whole instanceof Uint8Array ? [whole] : utf8Blocks(whole)) {
      await writing;
      if (fingerprint && block.length < SMALL_BLOCK_BYTES) writeFileSync(descriptor, block);
      else writing = writeAll(descriptor, block);
      fingerprint?.add(block);
      countBytes('written', path, block.length);
    }
  } finally {
    await writing;
  }
}

/** A device or pipe, such as /dev/stdout, is written to and never replaced. */
async function writeThrough(file: OutputFile): Promise<void> {
  const descriptor = await openAsync(file.path, 'w');
  await fill(descriptor, file).finally(() => closeSync(descriptor));
}

/** Returns the draft still open, so that it can reach the disk while the next is made. */
async function writeDraft(
  draft: string,
  file: OutputFile,
  existing: Stats | undefined,
  fingerprint: Fingerprint,
): Promise<number> {
  const descriptor = await openAsync(draft, 'wx', existing?.mode ?? (file.isPrivate ? 0o600 : undefined));
  try {
    if (existing) inheritAccess(draft, existing);
    await fill(descriptor, file, fingerprint);
    return descriptor;
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}

/** Resolves to the error instead of rejecting: nothing awaits the promise at first, and a rejection would end the process. */
function flush(descriptor: number, path: string): Promise<unknown> {
  return fsyncAsync(descriptor)
    .finally(() => closeSync(descriptor))
    .catch((error: unknown) => fileError(error, 'write it', path));
}

function refuseFolder(path: string, stats: Stats | undefined): void {
  if (stats?.isDirectory()) throw new RevdscError('cannot write it: it is a folder', { file: path });
}

/** Copies a file that is about to be replaced to a draft of its backup. Its permissions may be what guards its secrets. */
function draftBackup(path: string, file: string, existing: Stats, startDraft: (target: string) => string): Draft {
  const target = file + BACKUP_ENDING;
  refuseFolder(path, lstatSync(target, { throwIfNoEntry: false }));
  const draft = startDraft(target);
  copyFileSync(file, draft, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  inheritAccess(draft, existing);
  return { path, target, draft, fingerprint: sizeFingerprintOf(draft), isBackup: true };
}

/**
 * Writes all the files or none: each goes to a temporary name, and they are renamed once all are complete.
 * A file that is in the way is kept as a copy, unless it is the same job's untouched output.
 */
export async function writeFiles(files: readonly OutputFile[], options: PlaceOptions = {}): Promise<Leftovers> {
  checkFileNames(files.map(({ path }) => path));
  const drafts: Draft[] = [];
  const made: string[] = [];
  const flushes: Promise<unknown>[] = [];
  const startDraft = (target: string): string => {
    const draft = draftBeside(target);
    const folders = missingFolders(dirname(target));
    made.push(...folders, draft);
    markUnfinished([...folders, draft]);
    if (folders.length > 0) mkdirSync(dirname(target), { recursive: true });
    return draft;
  };
  let path = '';
  try {
    for (const file of files) {
      const existing = statSync((path = file.path), { throwIfNoEntry: false });
      refuseFolder(path, existing);
      if (existing && !existing.isFile()) {
        await writeThrough(file);
        continue;
      }
      // A link stays a link.
      const target = destinationOf(path);
      const draft = startDraft(target);
      const fingerprint = new Fingerprint();
      flushes.push(flush(await writeDraft(draft, file, existing, fingerprint), path));
      await flushes.at(-MAX_OPEN_DRAFTS);
      if (existing && file.backup) drafts.push(draftBackup((path = backupOf(path)), target, existing, startDraft));
      drafts.push({ ...file, draft, target, fingerprint: fingerprint.finish() });
    }
    const failure = (await Promise.all(flushes)).find(Boolean);
    if (failure) throw failure;
    const leftovers = await placeDrafts(drafts, options);
    markWritten(drafts.map((draft) => draft.path));
    return leftovers;
  } catch (error) {
    await Promise.all(flushes);
    discard(made);
    throw fileError(error, 'write it', path);
  } finally {
    markFinished(made);
  }
}
