import { dsc3Format } from './dsc3/format.js';
import { dumpFormat } from './dump/format.js';
import type { FileFormat } from './format.js';
import { mofFormat } from './mof/format.js';
import { resultFormats } from './results/format.js';
import { scriptFormat } from './script/format.js';
import { snapshotFormat } from './snapshot/format.js';
import type { KnownTables } from './table/columns.js';
import { tableFormats } from './table/format.js';

/** The formats that belong to no platform. The first that detects a file reads it, so the more particular come first. */
export function generalFormats(known: KnownTables): FileFormat[] {
  return [
    dsc3Format,
    ...resultFormats,
    mofFormat,
    ...tableFormats(known),
    dumpFormat(known.sections),
    snapshotFormat,
    scriptFormat,
  ];
}
