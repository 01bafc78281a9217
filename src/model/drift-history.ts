import type { ChangeKind } from './comparison.js';

/** One property that drifted or, without `path`, one instance that was missing or unwanted. Times are in ISO 8601. */
export interface DriftRecord {
  type: string;
  node: string | null;
  key: string;
  change: ChangeKind;
  path: string | null;
  /** The first check of the spell that still lasts, or null if a later check found it in order. */
  since: string | null;
  firstSeen: string;
  lastSeen: string;
  /** How often it went from being in order to drifting. */
  times: number;
  /** How many checks found it drifting. */
  checks: number;
}

export interface DriftHistory {
  /** The times of the log's first and last line. */
  from: string;
  to: string;
  /** The checks that gave a result, and those that ended in an error. */
  checks: number;
  failedChecks: number;
  /** What still drifts comes first, the oldest at the top. The rest follows, the most frequent at the top. */
  drift: DriftRecord[];
}
