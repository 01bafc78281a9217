import type { FileFormat, FolderFormat } from '../format.js';
import { SPLIT_HEAD_FILE } from './layout.js';

const FIRST_CONTENT = /^[ \t]*(?![#%\s]|---\s*$)(.*)/m;
const TOP_LEVEL_KEY = /^["']?(formatVersion|name|selection|relaxed|whole|gaps|nodes|resources)["']?[ \t]*:/i;

export const snapshotFormat: FileFormat = {
  name: 'snapshot',
  detect: (input) =>
    TOP_LEVEL_KEY.test(FIRST_CONTENT.exec(input.headText)?.[1] ?? '') ||
    (/\.ya?ml$/i.test(input.name) && input.headText.trim() !== ''),
  read: async (input, context) => [{ document: await (await import('./read.js')).readSnapshot(input, context) }],
};

export const splitSnapshotFormat: FolderFormat = {
  name: 'split snapshot',
  detect: (_, entries) => entries.includes(SPLIT_HEAD_FILE),
  read: async (folder, context) => [{ document: await (await import('./read.js')).readSplitSnapshot(folder, context) }],
};
