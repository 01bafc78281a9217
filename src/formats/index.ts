import { cmdletFormats } from './table/format.js';
import { dsc3Format } from './dsc3/format.js';
import { dumpFormat } from './dump/format.js';
import type { FileFormat, FolderFormat } from './format.js';
import { ldifFormat } from '../../resources/active-directory/readers/ldif/format.js';
import { mofFormat } from './mof/format.js';
import { resultFormats } from './results/format.js';
import { scriptFormat } from './script/format.js';
import { sharePointFileFormats, sharePointFolderFormats } from '../../resources/sharepoint/readers/format.js';
import { snapshotFormat, splitSnapshotFormat } from './snapshot/format.js';

/** The first that detects a file reads it, so the more particular formats come first. */
export const FILE_FORMATS: readonly FileFormat[] = [
  ...sharePointFileFormats,
  dsc3Format,
  ...resultFormats,
  mofFormat,
  ...cmdletFormats,
  dumpFormat,
  snapshotFormat,
  ldifFormat,
  scriptFormat,
];

export const FOLDER_FORMATS: readonly FolderFormat[] = [splitSnapshotFormat, ...sharePointFolderFormats];
