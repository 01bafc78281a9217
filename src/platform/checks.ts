import type { Instance, NodeFacts } from '../model/configuration.js';
import type { Occurrence } from '../model/findings.js';
import type { Check, Section } from '../model/resource.js';

/** What the sources hold, in whatever format they came. */
export interface CheckedInstances {
  /** The instances of a type, without those that are stated to be absent. */
  instancesOf(type: string): readonly Instance[];
  /** Whether the sources have read all of a type, so that an instance which they lack does not exist. */
  isCollected(type: string): boolean;
  /** The servers, with their facts. A check that reads only these names the type `Node`. */
  nodes: readonly NodeFacts[];
  /** A top-level section, for what no property shows. It is undefined unless a source is a dump that has it. */
  section<Data>(section: Section<Data>): Data | undefined;
}

/** A check that needs no modelled resource, as it reads instances and not a dump. */
export interface PlatformCheck extends Omit<Check, 'run'> {
  /** The types that it reads. It runs if the sources have read any of them. */
  types: readonly [string, ...string[]];
  /** An occurrence belongs to the first of `types`, unless it names another. */
  run(checked: CheckedInstances): Iterable<Omit<Occurrence, 'source'> & { type?: string }>;
}
