import { existsSync, readdirSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { SNAPSHOT_HEADING } from '../formats/snapshot/write.js';
import { listFiles } from '../io/file-list.js';
import { realFile } from '../io/file-names.js';
import { Input } from '../io/input.js';
import { writeFiles, type OutputFile } from '../io/output.js';
import { RevdscError, type Diagnostics } from '../model/problems.js';
import type { Source } from '../sources/read-source.js';
import { SNAPSHOT_FILE, SNAPSHOT_FOLDER } from './export-files.js';

/** New files of one kind outdate the earlier ones of that kind. Exports in other formats may share the folder. */
function kindOf(path: string): string {
  if (path === SNAPSHOT_FILE) return SNAPSHOT_FOLDER;
  return path.includes('/') ? path.slice(0, path.indexOf('/')) : extname(path);
}

/** Snapshots and MOFs that say that they are revdsc's. The folder's ledger lacks those of the first release. */
function signedFiles(folder: string, known: ReadonlySet<string>, kinds: ReadonlySet<string>): string[] {
  const namesIn = (path: string): string[] =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(path).sort() : [];
  const parts = namesIn(join(folder, SNAPSHOT_FOLDER)).map((part) => `${SNAPSHOT_FOLDER}/${part}`);
  return [...namesIn(folder), ...parts].filter((name) => {
    const path = join(folder, name);
    if (known.has(name) || !kinds.has(kindOf(name)) || !/\.(yaml|mof)$/.test(name)) return false;
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    const { headText } = Input.ofFile(path);
    return headText.startsWith(SNAPSHOT_HEADING.trim()) || /^@GeneratedBy=revdsc\b/m.test(headText);
  });
}

function warnOfLeftovers(folder: string, names: readonly string[], message: string, diagnostics: Diagnostics): void {
  if (names.length > 0) diagnostics.warn(`${message}: ${listFiles(names)}`, { file: folder });
}

export interface FolderOptions {
  /** The command whose earlier files these replace. */
  job: 'export' | 'remediate';
  /** These are neither replaced nor removed. */
  sources?: readonly Source[];
  diagnostics: Diagnostics;
}

/** Writes files with relative paths into a folder. Returns the earlier run's files that it removed, and warns of those that stay. */
export async function writeIntoFolder(
  folder: string,
  files: readonly OutputFile[],
  { job, sources = [], diagnostics }: FolderOptions,
): Promise<string[]> {
  const placed = files
    .filter(({ path, isForUserToEdit }) => !(isForUserToEdit && existsSync(join(folder, path))))
    .map((file) => ({ ...file, path: join(folder, file.path) }));
  const read = new Set(sources.flatMap((source) => (typeof source === 'string' ? realFile(source) : [])));
  const clash = placed.find(({ path }) => read.has(realFile(path)));
  if (clash)
    throw new RevdscError('is a source, and the export would replace it; choose another folder', { file: clash.path });

  const current = new Set(files.map(({ path }) => path));
  const kinds = new Set([...current].map(kindOf));
  const supersedes = (name: string): boolean =>
    !current.has(name) && kinds.has(kindOf(name)) && !read.has(realFile(join(folder, name)));
  const { removed, left } = await writeFiles(placed, { folder, job, supersedes, diagnostics });

  const stale = [...left, ...signedFiles(folder, new Set([...current, ...left]), kinds)].filter(
    (name) => !current.has(name),
  );
  const isSnapshot = (name: string): boolean => kinds.has(SNAPSHOT_FOLDER) && kindOf(name) === SNAPSHOT_FOLDER;
  const earlier = 'has files of an earlier run that';
  const misleading = `${earlier} may have been edited, so they stay; move them away, or they are read as the snapshot`;
  warnOfLeftovers(folder, stale.filter(isSnapshot), misleading, diagnostics);
  const others = stale.filter((name) => !isSnapshot(name));
  warnOfLeftovers(folder, others, `${earlier} this one did not write, and that may be out of date`, diagnostics);
  return removed;
}
