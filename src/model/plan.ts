import type { Configuration, Instance } from './configuration.js';

/** An instance as a DSC document needs it. */
export interface Step {
  readonly instance: Instance;
  /** Derived from the key; unique for its type on its node, whatever the case, and legal in `DependsOn`. */
  readonly name: string;
  /** Earlier steps on the same node. */
  readonly dependsOn: readonly Step[];
}

export interface NodePlan {
  readonly node: string;
  /** Prerequisites first. */
  readonly steps: readonly Step[];
}

/** Where the blocks are not the true state, because the real module would throw on that or do harm with it. */
export interface Departures {
  /** The true properties, by the instance that is written in their place. */
  readonly rewritten: Map<Instance, Instance['properties']>;
  readonly omitted: { instance: Instance; node?: string }[];
  /** Sentences for the closing comments, such as the steps by hand. */
  readonly remarks: { text: string; node?: string }[];
}

/** What the writers of scripts, MOF and DSC v3 take. It has at least one node. */
export interface Plan {
  readonly configuration: Configuration;
  readonly nodes: readonly NodePlan[];
  readonly departures?: Departures;
}

export function resourceId(step: Step): string {
  return `[${step.instance.schema.name}]${step.name}`;
}
