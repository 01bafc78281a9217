/** `skipped` is what an ignore rule or the selection left out. */
export type Outcome = 'pass' | 'added' | 'removed' | 'changed' | 'uncompared' | 'skipped';

/** How each server fares against one baseline. */
export interface Fleet {
  /** By name. A server that drifts may also be `incomplete`: not all that the baseline names was collected on it. */
  nodes: { name: string; passes: boolean; drifts: boolean; incomplete: boolean }[];
  /** The baseline's instances that every server must have, with an outcome for each of `nodes`. */
  settings: { type: string; key: string; outcomes: Outcome[] }[];
}
