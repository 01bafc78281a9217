import { createHash } from 'node:crypto';
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, posix, relative, sep } from 'node:path';
import { isKeptCopy } from '../../io/copies.js';
import { fileError } from '../../io/file-errors.js';
import { Input } from '../../io/input.js';
import { compareText } from '../../model/canonical.js';
import { RevdscError } from '../../model/problems.js';

/** The most that one archive may hold once unpacked. Nothing is ever unpacked to disk. */
export const MAX_UNPACKED_BYTES = 512 * 1024 * 1024;

export interface TreeFile {
  /** Inside the tree, with forward slashes. */
  path: string;
  /** For messages. */
  name: string;
  bytes(): Buffer;
}

/** An archive or a folder. As on Windows, paths take either slash and any case. None leads outside. */
export interface FileTree {
  find(path: string): TreeFile | undefined;
  /** All of them, or only those directly in one folder. */
  files(folder?: string): TreeFile[];
}

/** A relative path in its plain form, or undefined if it is absolute or climbs out of its folder. */
export function innerPath(path: string): string | undefined {
  const plain = posix.normalize(path.replaceAll('\\', '/'));
  return /^(\/|[a-z]:|\.\.(\/|$))|\0/i.test(plain) ? undefined : plain;
}

export const sha256Of = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

export function checkUnpackedSize(size: number, file: string): void {
  if (size <= MAX_UNPACKED_BYTES) return;
  throw new RevdscError(`unpacks to more than ${MAX_UNPACKED_BYTES / 1024 / 1024} MB, the limit for one archive`, {
    file,
  });
}

export function damaged(cause: string, file: string): RevdscError {
  return new RevdscError(`is damaged: ${cause}`, { file });
}

/** The tree of an archive's entries. */
export function archiveTree(file: string, entries: Iterable<Omit<TreeFile, 'name'>>): FileTree {
  const files = new Map<string, TreeFile>();
  const folders = new Map<string, TreeFile[]>();
  for (const entry of entries) {
    const path = innerPath(entry.path);
    if (path === undefined)
      throw new RevdscError(`has an entry whose path leads outside it: ${JSON.stringify(entry.path)}`, { file });
    const twin = files.get(path.toLowerCase());
    // Packaging tools do list a file twice; that is harmless only while the two agree.
    if (twin && !twin.bytes().equals(entry.bytes()))
      throw new RevdscError(`has two different entries named ${path}`, { file });
    if (twin) continue;
    const added = { path, name: `${file}/${path}`, bytes: entry.bytes };
    const folder = posix.dirname(path.toLowerCase());
    files.set(path.toLowerCase(), added);
    if (!folders.has(folder)) folders.set(folder, []);
    folders.get(folder)!.push(added);
  }
  return {
    find: (path) => files.get(innerPath(path)?.toLowerCase() ?? ''),
    files: (folder) => [
      ...(folder === undefined ? files.values() : (folders.get(posix.join('.', folder.toLowerCase())) ?? [])),
    ],
  };
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw fileError(error, 'read it', path);
  }
}

export function folderTree(folder: string): FileTree {
  const listings = new Map<string, Map<string, string>>();
  const listing = (path: string): Map<string, string> => {
    if (!listings.has(path)) {
      const names = reading(path, () => (statSync(path).isDirectory() ? readdirSync(path).sort(compareText) : []));
      listings.set(
        path,
        new Map([
          ...names.map((name) => [name.toLowerCase(), name] as const),
          ...names.map((name) => [name, name] as const),
        ]),
      );
    }
    return listings.get(path)!;
  };
  const fileAt = (path: string): TreeFile => {
    const name = join(folder, path);
    const read = (): Buffer => {
      const way = relative(realpathSync(folder), realpathSync(name));
      if (way.split(sep)[0] === '..' || isAbsolute(way))
        throw new RevdscError(`is a link that leads outside ${folder}`, { file: name });
      return Input.ofFile(name).bytes();
    };
    return { path, name, bytes: () => reading(name, read) };
  };
  const filesUnder = (path: string, deep: boolean): TreeFile[] =>
    reading(folder, () => readdirSync(join(folder, path), { withFileTypes: true }))
      .filter((entry) => !entry.name.startsWith('.') && !isKeptCopy(entry.name) && (deep || !entry.isDirectory()))
      .sort((a, b) => compareText(a.name, b.name))
      .flatMap((entry) => {
        const below = posix.join(path, entry.name);
        return entry.isDirectory() ? filesUnder(below, deep) : fileAt(below);
      });
  /** The path as it is spelt on disk, if something of that kind is there. */
  const spelt = (path: string, kind: 'isFile' | 'isDirectory'): string | undefined => {
    const steps = innerPath(path)
      ?.split('/')
      .filter((step) => step !== '.' && step !== '');
    let found = '';
    for (const step of steps ?? []) {
      const names = listing(join(folder, found));
      const name = names.get(step) ?? names.get(step.toLowerCase());
      if (name === undefined) return undefined;
      found = posix.join(found, name);
    }
    return steps && statSync(join(folder, found), { throwIfNoEntry: false })?.[kind]() ? found : undefined;
  };

  return {
    find(path) {
      const found = spelt(path, 'isFile');
      return found === undefined ? undefined : fileAt(found);
    },
    files(below) {
      const found = spelt(below ?? '', 'isDirectory');
      return found === undefined ? [] : filesUnder(found, below === undefined);
    },
  };
}
