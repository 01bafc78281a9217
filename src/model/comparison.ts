import type { Instance, Note } from './configuration.js';
import type { PropertyDifference } from './differences.js';
import type { Severity } from './findings.js';
import type { Fleet } from './fleet.js';
import type { Value } from './values.js';

export const CHANGE_KINDS = ['added', 'removed', 'changed'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export type Side = 'from' | 'to';

/** What it takes to bring one instance from the first source to the second. */
export interface Change {
  type: string;
  node: string | null;
  key: string;
  change: ChangeKind;
  /** Missing or `Absent` where the instance is added. */
  from?: Instance;
  /** Missing or `Absent` where the instance is removed. */
  to?: Instance;
  /** Empty unless the instance is `changed`. */
  properties: PropertyDifference[];
  /** The gravest of the blueprint's notes on what differs. */
  note?: Note;
  /** No resource models the object, or any of what differs in it. */
  unmodelled?: boolean;
}

/** A change without what no resource models, which is what a script or `apply` can make of it. */
export function modelledPart(change: Change): Change | undefined {
  if (change.unmodelled) return undefined;
  return { ...change, properties: change.properties.filter(({ unmodelled }) => !unmodelled) };
}

/** What was read, but could not be compared. It does not count as a difference. */
export interface PassedOver {
  /**
   * `not-held`: one source cannot hold it. `built-in`: a desired state does not name it. `secret`: one side has only a marker. The others are known to differ: an `identifier` of two environments, an `object-id` of two organizations,
   * a `sign-in` property, or something that is `no-setting`, such as a read-only property.
   */
  cause: 'not-held' | 'built-in' | 'secret' | 'identifier' | 'object-id' | 'sign-in' | 'no-setting';
  /** For `not-held`: the index of the source that cannot hold it. */
  source?: number;
  type: string;
  /** Empty where whole objects are meant. */
  fields: string[];
}

/** Instances of one source that the other says nothing about. */
export interface Uncompared {
  type: string;
  node: string | null;
  /** The source that lacks them. */
  side: Side;
  /** `not-collected` counts as a difference. `left-out`, by that source's own export, does not. */
  cause: 'not-collected' | 'left-out';
  /** What the source says of the gap, if anything. */
  reason?: string;
  instances: Instance[];
}

export interface Mapping {
  from: string;
  to: string;
}

export interface MappingSuggestion extends Mapping {
  /** How many more instances would be matched between the two sources with this mapping. */
  pairs: number;
}

export type Counts = Record<ChangeKind | 'same', number>;

/** The differences that ignore rules and the mode hid, so that "no differences" can say what it leaves out. */
export interface Hidden {
  /** The differences that each ignore rule hid: an added or removed instance, or one property. */
  ignored: { rule: string; count: number }[];
  /** Instances with differences that only a higher `--mode` would show. */
  unselected: { type: string; count: number }[];
  passedOver?: PassedOver[];
  /** Set where the sources are organizations. */
  organizations?: OrganizationLabels;
}

/** What a report can say of an organization's types and object Ids. */
export interface OrganizationLabels {
  /** What their service calls them. */
  plural: string;
  workloadOf(type: string): string | undefined;
  nameOf(id: string): string | undefined;
}

export interface Comparison extends Hidden {
  /** `to` is a desired state, of which only what it names was looked at. */
  partial: boolean;
  summary: Counts;
  /** Every type of which an instance was compared, by name. */
  types: ({ type: string } & Counts)[];
  /** By type, key and node. */
  changes: Change[];
  uncompared: Uncompared[];
  /** The mappings that were applied beforehand, for a report to name. */
  mappings?: readonly Mapping[];
  /** What `--map auto` found or, if it was not given, would find. */
  auto?: { mappings: readonly Mapping[]; applied: boolean };
  /** What the two sources call themselves, if they tell and that tells them apart. */
  environments?: [string, string];
  suggestions: MappingSuggestion[];
  /** How many instances a desired state does not name. Only a test that does not report them has it. */
  unmanaged?: number;
  /** Only a test of every server against one baseline has it. */
  fleet?: Fleet;
}

/** What a source has of an instance. */
export type Presence = 'present' | 'absent' | Uncompared['cause'];

/** An instance on which three or more sources disagree. Each list has an entry a source. */
export interface Disagreement {
  type: string;
  node: string | null;
  key: string;
  presence: Presence[];
  /** Cells of one `variant` mean the same. A source without the instance has no cell. */
  properties: { path: string; cells: ({ value?: Value; variant: number } | undefined)[] }[];
}

export interface Matrix extends Hidden {
  sources: string[];
  mappings?: readonly Mapping[];
  /** The number of instances on which all agree. */
  same: number;
  disagreements: Disagreement[];
  /** `source` is the index of the one that lacks them. */
  uncompared: (Omit<Uncompared, 'side'> & { source: number })[];
}

/** How many instances (or, where ignored, differences) a result says nothing of, by cause. */
export function countUnreported(
  result: Comparison | Matrix,
): Record<'notCollected' | 'leftOut' | 'ignored' | 'unselected', number> {
  const sum = (counted: { count: number }[]): number => counted.reduce((total, { count }) => total + count, 0);
  const lacking = (wanted: Uncompared['cause']): number =>
    sum(result.uncompared.map(({ cause, instances }) => ({ count: cause === wanted ? instances.length : 0 })));
  return {
    notCollected: lacking('not-collected'),
    leftOut: lacking('left-out'),
    ignored: sum(result.ignored),
    unselected: sum(result.unselected),
  };
}

/** Whether a command exits with 1. What could not be compared is never passed as the same. */
export function hasDifferences(result: Comparison | Matrix): boolean {
  const found = 'changes' in result ? result.changes : result.disagreements;
  return found.length > 0 || result.uncompared.some(({ cause }) => cause === 'not-collected');
}

/** A blueprint's L1 is the gravest. A level that is not known counts as that. */
export function severityOf({ level }: Note): Severity {
  return /^L2$/i.test(level) ? 'warning' : /^L[3-9]$/i.test(level) ? 'info' : 'error';
}
