import type { Change } from '../../model/comparison.js';
import { describeInstance, isAbsent, type Configuration, type Instance } from '../../model/configuration.js';
import { groupBy } from '../../model/groups.js';
import type { Diagnostics } from '../../model/problems.js';
import { homeNodeOf } from '../placement.js';

const idOf = ({ schema, node, identity }: Instance): string => `${schema.name}\0${node}\0${identity}`;

/** A baseline or a script for one server says nothing of the others, so they are not pruned. */
export function sparingOtherNodes(desired: Configuration, current: Configuration): Configuration {
  const homeOf = homeNodeOf(current);
  const gaps = [...desired.gaps];
  for (const [schema, instances] of groupBy(current.instances, (instance) => instance.schema)) {
    if (schema.traits.scope === 'environment') continue;
    const spoken = desired.nodes.map(({ name }) => name);
    if (desired.collected?.some(({ type, node }) => type === schema.name && node === null)) spoken.push(homeOf(schema));
    const named = new Set(spoken.map((name) => name.toLowerCase()));
    for (const node of new Set(instances.flatMap((instance) => instance.node ?? []))) {
      if (!named.has(node.toLowerCase()))
        gaps.push({ type: schema.name, node, reason: 'it does not name this server' });
    }
  }
  return { ...desired, gaps };
}

/** Removing an instance removes what it holds. That is said, and refused for what the user has set apart. */
export function reportCasualties(
  before: Configuration,
  after: Configuration,
  changes: readonly Change[],
  isSpared: (instance: Instance) => boolean,
  diagnostics: Diagnostics,
): void {
  const planned = new Set(changes.flatMap(({ change, from }) => (change === 'removed' ? from! : [])));
  if (planned.size === 0) return;
  const remaining = new Set(after.instances.map(idOf));
  const lost = before.instances.filter((one) => !planned.has(one) && !isAbsent(one) && !remaining.has(idOf(one)));
  for (const instance of lost.filter(isSpared)) {
    const remedy = 'is ignored or excluded, but would go with an instance that is removed; ignore that one too';
    diagnostics.error(`${describeInstance(instance)} ${remedy}`);
  }
  const counts = [...groupBy(lost, ({ schema }) => schema.name)].map(([type, { length }]) => `${length} ${type}`);
  if (counts.length > 0 && diagnostics.errors.length === 0)
    diagnostics.warn(`what is removed takes its content with it: ${counts.join(', ')}`);
}
