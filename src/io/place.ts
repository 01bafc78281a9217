// Output is first written to drafts, which are hidden temporary files. This file renames them to their real names,
// and decides whether each file that was there is replaced, kept as a copy or removed.
import { existsSync, lstatSync } from 'node:fs';
import { basename, dirname, join, posix, relative, sep } from 'node:path';
import type { Diagnostics } from '../model/problems.js';
import { copyFor } from './copies.js';
import { realFile } from './file-names.js';
import { EMPTY_FINGERPRINT, fingerprintOf, sizeFingerprintOf } from './fingerprint.js';
import { LEDGER_FILE, readLedger, writeLedger, type Entry, type Ledger } from './ledger.js';
import { destinationOf, isLink } from './links.js';
import { lockFile } from './lock.js';
import { replaceFiles, type Replacement } from './replace.js';
import { discard, uninterrupted } from './unfinished.js';

export interface Treatment {
  /** It is the user's own file with a change that they asked for. It may hold secrets, so no hash of it is stored. */
  edit?: boolean;
  /** Keep a copy of the edited file, because the edit drops something from it. */
  keep?: boolean;
  /** The caller has seen that the file is as revdsc wrote it, whatever the ledger says. */
  isOwn?: boolean;
  /** When the file is new, only its owner may read it. */
  isPrivate?: boolean;
}

export interface Draft extends Replacement, Treatment {
  /** The fingerprint of the new content. */
  fingerprint: string;
  /** The draft is a backup of another file. It may hold secrets, so the ledger records its size and no hash. */
  isBackup?: boolean;
}

export interface PlaceOptions {
  /** Is told of each copy that is kept. */
  diagnostics?: Diagnostics;
  /** The output folder, if the files have one. */
  folder?: string;
  /** The command, in lower case. One command's files are not another's to replace or remove. */
  job?: string;
  /** Whether a file that the job wrote earlier, and does not write now, is out of date. It gets the path in the folder. */
  supersedes?: (name: string) => boolean;
  /** Runs when no other run can write into the folder, just before the first file is replaced. It may throw. */
  check?: () => void;
}

/** The job's earlier files that were not written again, by their paths in the folder. */
export interface Leftovers {
  removed: string[];
  left: string[];
}

class Placement {
  readonly #ledger: Ledger;
  readonly #job: string;
  readonly #copies = new Set<string>();
  readonly #warnings: { file: string; message: string }[] = [];
  readonly #fingerprints = new Map<string, string | undefined>();

  constructor(
    private readonly folder: string,
    private readonly options: PlaceOptions,
  ) {
    this.#ledger = readLedger(folder);
    this.#job = options.job ?? 'output';
  }

  run(drafts: readonly Draft[]): Leftovers {
    const entries = drafts.map((draft) => this.#entryFor(draft));
    const replacements = drafts.map((draft) => ({ ...draft, copy: this.#copyOf(draft) }));
    const leftovers = this.#leftovers(new Set(drafts.map(({ target }) => target)));
    for (const [at, draft] of drafts.entries()) {
      const [name, entry] = [this.#nameOf(draft), entries[at]];
      if (entry && !name.startsWith('../')) this.#ledger.set(name, entry);
    }

    uninterrupted(() => {
      replaceFiles(replacements);
      for (const name of leftovers.removed) this.#remove(name);
      for (const name of this.#ledger.keys()) if (!existsSync(join(this.folder, name))) this.#ledger.delete(name);
      if (entries.some(Boolean) && !writeLedger(this.folder, this.#ledger))
        this.#warn(LEDGER_FILE, 'cannot be written, so the next run will keep copies of the files that it replaces');
    });
    for (const { file, message } of this.#warnings) this.options.diagnostics?.warn(message, { file });
    return leftovers;
  }

  #warn(name: string, message: string): void {
    this.#warnings.push({ file: join(this.options.folder ?? this.folder, name), message });
  }

  #fingerprintOf(file: string): string | undefined {
    if (!this.#fingerprints.has(file)) this.#fingerprints.set(file, fingerprintOf(file));
    return this.#fingerprints.get(file);
  }

  /** A link in an output folder is listed by its own name, as its target may be anywhere. */
  #nameOf({ path, target }: Draft): string {
    const { folder } = this.options;
    const name = relative(this.folder, target).replaceAll(sep, '/');
    return folder !== undefined && name.startsWith('../') ? relative(folder, path).replaceAll(sep, '/') : name;
  }

  /** The file's entry in the folder's ledger, unless someone has changed the file since revdsc wrote it. */
  #untouched(draft: Draft): Entry | undefined {
    const entry = this.#ledger.get(this.#nameOf(draft));
    if (!entry) return undefined;
    const present = draft.isBackup ? sizeFingerprintOf(draft.target) : this.#fingerprintOf(draft.target);
    return entry.fingerprint === present ? entry : undefined;
  }

  /** A file's new entry in the folder's ledger, if it gets one. An unchanged file stays listed under the command that first wrote it. */
  #entryFor(draft: Draft): Entry | undefined {
    const { fingerprint, edit } = draft;
    if (edit) return undefined;
    const earlier = this.#untouched(draft);
    return earlier?.fingerprint === fingerprint ? earlier : { fingerprint, job: this.#job };
  }

  /** The name under which the file that a draft replaces is to be kept, if it needs one. */
  #copyOf(draft: Draft): string | undefined {
    const { path, target, fingerprint, edit, keep, isOwn, isBackup } = draft;
    if (isOwn || (edit && !keep) || !existsSync(target)) return undefined;
    const own = this.#untouched(draft);
    if (own?.job === this.#job) return undefined;
    const present = this.#fingerprintOf(target);
    if (present === EMPTY_FINGERPRINT) return undefined;
    if (present && present === (isBackup ? fingerprintOf(draft.draft) : fingerprint)) return undefined;

    const { copy, isMade } = copyFor(target, present, this.#copies);
    const edited = this.#ledger.has(this.#nameOf(draft));
    const cause = own
      ? 'was written by another revdsc command'
      : edited
        ? 'was edited since revdsc wrote it'
        : 'is not a file that revdsc knows as its own';
    const shown = isLink(path) ? copy : join(dirname(path), basename(copy));
    this.#warnings.push({ file: path, message: `${cause}; it is replaced, and the old one is kept as ${shown}` });
    if (isMade) return undefined;
    this.#copies.add(copy);
    return copy;
  }

  #leftovers(written: ReadonlySet<string>): Leftovers {
    const { supersedes } = this.options;
    const leftovers: Leftovers = { removed: [], left: [] };
    for (const [name, { job, fingerprint }] of supersedes ? this.#ledger : []) {
      const file = join(this.folder, name);
      if (job !== this.#job || !existsSync(file) || written.has(realFile(file))) continue;
      const isPlainFile = realFile(file) === file && lstatSync(file).isFile();
      const goes = supersedes!(name) && isPlainFile && this.#fingerprintOf(file) === fingerprint;
      leftovers[goes ? 'removed' : 'left'].push(name);
    }
    return leftovers;
  }

  /** Removes a file, and the folders that it leaves empty. */
  #remove(name: string): void {
    const paths = [name];
    while (paths[0]!.includes('/')) paths.unshift(posix.dirname(paths[0]!));
    discard(paths.map((path) => join(this.folder, path)));
    if (existsSync(join(this.folder, name))) this.#warn(name, 'is out of date, and could not be removed; delete it');
  }
}

/** Runs on one folder take turns, so that it never holds a mix of their files. */
export async function placeDrafts(drafts: readonly Draft[], options: PlaceOptions): Promise<Leftovers> {
  if (drafts.length === 0) return { removed: [], left: [] };
  const folder = options.folder === undefined ? dirname(drafts[0]!.target) : destinationOf(options.folder);
  // An edit changes no entry of the ledger, and has its file's own lock where it needs one.
  const lock = drafts.every(({ edit }) => edit) ? undefined : await lockFile(join(folder, LEDGER_FILE));
  try {
    options.check?.();
    return new Placement(folder, options).run(drafts);
  } finally {
    lock?.release();
  }
}
