// Keeps the code that V8 has compiled for the next start. A cache that cannot be read, trusted or written only costs time.
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, extname, isAbsolute, join } from 'node:path';
import { crc32 } from 'node:zlib';

const MAX_FILES = 24;
/** A checksum of all that follows, then whether the cache is complete. V8 checks neither, and may crash on damaged code. */
const HEADER_BYTES = 8;

export interface CachedCode {
  code: Buffer;
  /** False if the run that made it ended before its work, so that a later one can make a better cache. */
  isComplete: boolean;
}

function cacheFolder(): string {
  const chosen = process.env[process.platform === 'win32' ? 'LOCALAPPDATA' : 'XDG_CACHE_HOME'] ?? '';
  const usual = process.platform === 'win32' ? ['AppData', 'Local'] : ['.cache'];
  return join(isAbsolute(chosen) ? chosen : join(homedir(), ...usual), 'revdsc', 'code');
}

/** Whoever can write to the folder, or replace it, could make revdsc run their code. */
function isPrivate(folder: string): boolean {
  // Node cannot read an access list, but Windows keeps other users out of a profile.
  if (process.platform === 'win32') return folder.toLowerCase().startsWith(join(homedir(), '\\').toLowerCase());
  for (let path = folder; ; path = dirname(path)) {
    const stats = statSync(path, { throwIfNoEntry: false });
    // Under sudo, root must also leave nothing in another user's home.
    if (stats && stats.uid !== 0 && stats.uid !== process.geteuid!()) return false;
    // In a sticky folder such as /tmp, nobody can replace what is another's.
    if (stats && stats.mode & 0o022 && (path === folder || !(stats.mode & 0o1000))) return false;
    if (dirname(path) === path) return true;
  }
}

/** V8 keeps only the functions that ran, so each kind of job has a cache: a command, its flags and the kinds of its files. */
function kindOfJob(words: readonly string[]): string[] {
  return words.map((word, at) =>
    at === 0 || word.startsWith('-') || words[at - 1] === '--format' ? word.split('=')[0]! : extname(word),
  );
}

/** The file for this build and command line, or undefined if no cache may be used. */
export function cacheFile(build: string, words: readonly string[]): string | undefined {
  try {
    const folder = cacheFolder();
    if (process.env.NODE_DISABLE_COMPILE_CACHE || !isPrivate(folder)) return undefined;
    const setting = [process.version, process.arch, process.execArgv, process.env.NODE_OPTIONS, kindOfJob(words)];
    return join(folder, `${build}-${crc32(JSON.stringify(setting)).toString(16)}`);
  } catch {
    return undefined;
  }
}

export function readCache(file: string): CachedCode | undefined {
  try {
    const bytes = readFileSync(file);
    if (bytes.readUInt32LE() !== crc32(bytes.subarray(4))) return undefined;
    return { code: bytes.subarray(HEADER_BYTES), isComplete: bytes[4] === 1 };
  } catch {
    return undefined;
  }
}

function removeOldest(folder: string): void {
  const files = readdirSync(folder).map((name) => ({ name, time: statSync(join(folder, name)).mtimeMs }));
  for (const { name } of files.sort((a, b) => b.time - a.time).slice(MAX_FILES)) rmSync(join(folder, name));
}

/** This does not go through `writeFiles`, which is part of the code that is cached. */
export function writeCache(file: string, { code, isComplete }: CachedCode): void {
  const bytes = Buffer.concat([Buffer.alloc(HEADER_BYTES), code]);
  bytes[4] = Number(isComplete);
  bytes.writeUInt32LE(crc32(bytes.subarray(4)));
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    if (!isPrivate(dirname(file))) return;
    removeOldest(dirname(file));
    const draft = `${file}.${process.pid}`;
    writeFileSync(draft, bytes, { mode: 0o600, flag: 'wx' });
    renameSync(draft, file);
  } catch {
    // The next start compiles the code again.
  }
}
