import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareText } from '../model/canonical.js';
import { draftBeside, renamePatiently } from './replace.js';
import { discard } from './unfinished.js';

/** Lists what revdsc wrote into a folder, so that it can tell its own untouched output from anyone's work. */
export const LEDGER_FILE = '.revdsc-files';

const HEADING = `# What revdsc wrote here. Before it replaces a file that is not listed, or that was edited, it keeps a copy.
# Commit this file with the others.
`;
const LINE = /^([0-9a-f]{64}) ([a-z]+) (.+)$/gm;

export interface Entry {
  fingerprint: string;
  /** The command that wrote the file. */
  job: string;
}

/** By the file's path in the folder, with forward slashes. */
export type Ledger = Map<string, Entry>;

/** The ledger may have come from someone else's repository, so a path in it that leaves the folder is ignored. */
function staysInside(name: string): boolean {
  return name.split('/').every((step) => !/^\.{0,2}$|[\\\0]/.test(step));
}

/** An unreadable ledger counts as empty. The only effect is that a copy is kept of each file that is replaced. */
export function readLedger(folder: string): Ledger {
  const ledger: Ledger = new Map();
  try {
    for (const [, fingerprint, job, name] of readFileSync(join(folder, LEDGER_FILE), 'utf8').matchAll(LINE))
      if (staysInside(name!)) ledger.set(name!, { fingerprint: fingerprint!, job: job! });
  } catch {
    // There is none yet, or it is another user's.
  }
  return ledger;
}

/** Returns false if it cannot be written, as in a shared folder where it is another user's. */
export function writeLedger(folder: string, ledger: Ledger): boolean {
  const file = join(folder, LEDGER_FILE);
  const draft = draftBeside(file);
  const lines = [...ledger]
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, { fingerprint, job }]) => `${fingerprint} ${job} ${name}\n`);
  try {
    writeFileSync(draft, HEADING + lines.join(''), { flag: 'wx' });
    renamePatiently(draft, file);
    return true;
  } catch {
    discard([draft]);
    return false;
  }
}
