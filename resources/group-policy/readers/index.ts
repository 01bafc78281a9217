import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { Input, rootElementOf, type ReaderParts } from '../../../src/kit-internal.js';
import { FORMATS, SERVER_PART } from './formats.js';

const HALF = /^(Machine|User)$/i;
const IN_A_HALF = /^(Registry\.pol|Microsoft|Preferences|comment\.cmtx)$/i;

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** A backup, a policy folder such as those in SYSVOL, or the computer's or the user's half of one. */
function isPolicyFolder(folder: string, entries: readonly string[]): boolean {
  if (HALF.test(basename(resolve(folder))) && entries.some((name) => IN_A_HALF.test(name))) return true;
  return entries.some((name) => {
    const path = join(folder, name);
    if (/^(DomainSysvol|gpt\.ini)$/i.test(name)) return true;
    if (HALF.test(name)) return isFolder(path) && readdirSync(path).some((inner) => IN_A_HALF.test(inner));
    const isBackup = /^Backup\.xml$/i.test(name) && !isFolder(path);
    return isBackup && rootElementOf(Input.ofFile(path))?.name === 'GroupPolicyBackupScheme';
  });
}

export const policyReaders: ReaderParts = {
  readers: FORMATS.map((format) => ({
    name: format.name,
    endings: format.endings,
    detect: (file) => format.detect(file),
    read: async (file, context) => (await import('./sources.js')).readFile(file, format, context),
  })),
  folderReaders: [
    {
      name: 'Group Policy folder',
      detect: isPolicyFolder,
      read: async (folder, context) => (await import('./sources.js')).readFolder(folder, context),
    },
  ],
  collectedReaders: [
    { name: SERVER_PART, read: async (files, context) => (await import('./sources.js')).readCollected(files, context) },
  ],
};
