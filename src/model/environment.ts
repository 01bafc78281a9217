import type { Gap, NodeFacts, StoredStep } from './configuration.js';
import type { Place } from './problems.js';
import type { Mode } from './schema.js';
import type { UnmodelledData } from './unmodelled.js';
import type { JsonObject } from './values.js';

export const DUMP_FORMAT_VERSION = 1;

/** Rows by type name. */
export type Tables = Record<string, unknown[]>;

export interface DumpNode extends NodeFacts {
  resources?: Tables;
  [section: string]: unknown;
}

export interface Dump {
  formatVersion?: number;
  name?: string;
  /** Set in a dump that was built from an export, and so lacks what this mode leaves out. */
  $mode?: Mode;
  gaps?: Gap[];
  byHand?: StoredStep[];
  nodes?: DumpNode[];
  resources?: Tables;
  [section: string]: unknown;
}

/** What the reader of a dump, LDIF, CSV or feature returns: a dump that nothing has checked yet. */
export interface RawDump {
  file: string;
  data: JsonObject;
  /** Where an object of `data` came from, for a format in which JSON paths mean nothing. */
  locate?(item: object): Place | undefined;
  /** What the reader read and `data` has no place for. Each part names its `origin`. Called only for a verdict. */
  unmodelled?: () => UnmodelledData[];
}

/** A checked dump. `set` changes it in place. */
export interface Environment {
  readonly dump: Dump;
  /** The files that passed for dumps, but of which nothing was read. */
  readonly unread?: readonly string[];
  /** Where an object of the dump came from. Slow the first time: call it only to report a problem. */
  locate(item: object | undefined): Place;
}
