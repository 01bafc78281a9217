import type { Purpose } from '../model/behaviour.js';
import { describeInstance, type Configuration, type Instance } from '../model/configuration.js';
import { compareProperties } from '../model/differences.js';
import { groupBy } from '../model/groups.js';
import type { NodePlan, Plan, Step } from '../model/plan.js';
import { Diagnostics, RevdscError } from '../model/problems.js';
import { nameInstances } from './instance-names.js';
import { orderedGraph } from './order.js';
import { DEFAULT_NODE, defaultNodeFinder } from './placement.js';
import { fitConfiguration } from './safety/fit-configuration.js';
import { foldOntoOneNode } from './standalone.js';

export interface PlanOptions {
  /** Fold all servers onto one. */
  standalone?: boolean;
  /** What the plan will be applied for. Without it, the blocks are the true state, whatever a module makes of that. */
  purpose?: Purpose;
  /** Further sentences for the comment at the end of the script. */
  remarks?: readonly string[];
  /** Have the script ask for one password, which the accounts that it creates get. */
  initialPassword?: boolean;
  diagnostics?: Diagnostics;
}

/**
 * An instance that names no node is put on the default one. That is refused if the node already has one with its
 * key.
 */
function refuseClashes(node: string, instances: readonly Instance[]): void {
  const clashes = instances.filter((instance, index) => {
    const previous = instances[Math.max(index - 1, 0)]!;
    return (
      previous.node !== instance.node && previous.identity === instance.identity && previous.schema === instance.schema
    );
  });
  if (clashes.length === 0) return;
  throw new RevdscError(
    clashes.map((instance) => ({
      message: `${describeInstance(instance)} has the same key as a row outside any node, which goes to ${node} too; keep one`,
    })),
  );
}

/** DSC allows two instances with one key on a node only if they agree. The list is sorted, so they are side by side. */
function warnOfConflicts(instances: readonly Instance[], diagnostics: Diagnostics): void {
  instances.forEach((instance, index) => {
    const { schema, identity, properties } = instance;
    const previous = instances[index - 1];
    if (previous?.identity !== identity || previous.schema !== schema || schema.inferred) return;
    const paths = compareProperties(schema, previous.properties, properties).map(({ path }) => path);
    if (paths.length === 0) return;
    const message = `${describeInstance(instance)} is given twice, with different ${paths.join(', ')}`;
    diagnostics.warnOnce('conflict', `${message}, so a script will not compile and no server can hold both; keep one`);
  });
}

/** Nearly all lists have one or two items, for which `sort` is slow to start. */
function inOrder(numbers: number[]): number[] {
  if (numbers.length > 2) return numbers.sort((a, b) => a - b);
  return numbers.length === 2 && numbers[0]! > numbers[1]! ? numbers.reverse() : numbers;
}

function planNode(
  node: string,
  instances: readonly Instance[],
  { organization }: Configuration,
  diagnostics: Diagnostics,
): NodePlan {
  refuseClashes(node, instances);
  warnOfConflicts(instances, diagnostics);
  const names = nameInstances(instances, organization?.name);
  const positions = new Int32Array(instances.length);
  const steps: Step[] = [];
  for (const { instance, index, needs } of orderedGraph(instances, diagnostics, { reverseRemovals: true })) {
    const dependsOn = inOrder(needs.map((target) => positions[target.index]!)).map((position) => steps[position]!);
    positions[index] = steps.push({ instance, name: names[index]!, dependsOn }) - 1;
  }
  return { node, steps };
}

/** Places, names and orders a configuration's instances. */
export function planOf(source: Configuration, options: PlanOptions = {}): Plan {
  const { standalone = false, purpose, remarks = [], diagnostics = new Diagnostics() } = options;
  const whole = standalone ? foldOntoOneNode(source, diagnostics) : source;
  const { configuration, departures } = fitConfiguration(whole, purpose, diagnostics, options.initialPassword);
  for (const text of remarks) departures.remarks.push({ text });
  const defaultNodeOf = defaultNodeFinder(whole);
  const byNode = groupBy(configuration.instances, ({ node, schema }) => node ?? defaultNodeOf(schema));
  const names = new Set([...configuration.nodes.map(({ name }) => name), ...byNode.keys()]);
  if (names.size === 0) names.add(DEFAULT_NODE);
  const nodes = [...names].map((node) => planNode(node, byNode.get(node) ?? [], configuration, diagnostics));
  return { configuration, nodes, departures };
}
