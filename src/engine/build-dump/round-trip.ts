// Checks that a section which was built from a desired state exports that very state again.
import type { Configuration, Gap } from '../../model/configuration.js';
import { groupBy, memoised } from '../../model/groups.js';
import type { Section } from '../../model/resource.js';
import { areExportedAlike } from '../compare/spelling.js';
import type { Registry } from '../registry.js';
import { select } from '../select.js';
import type { NewSection } from './placer.js';

export const gapId = ({ type, node, where, outside, reason }: Gap): string =>
  JSON.stringify([
    type,
    node,
    where?.property,
    where?.value,
    where?.below ?? false,
    outside?.values.toSorted(),
    reason,
  ]);

/** Finds the part of a configuration that belongs to a section. It is indexed once, as thousands of servers may each have one. */
function partFinder(configuration: Configuration, registry: Registry): (added: NewSection) => Configuration {
  const finderOf = memoised((section: Section) => {
    const types = new Set(registry.resources().flatMap((one) => (one.section === section ? one.name : [])));
    const index = <Item extends { node?: string | null }>(
      items: Item[],
      typeOf: (item: Item) => string,
    ): ((added: NewSection) => Item[]) => {
      const all = items.filter((item) => types.has(typeOf(item)));
      const byNode = groupBy(all, ({ node }) => node?.toLowerCase());
      return ({ node }) => (node ? (byNode.get(node.name.toLowerCase()) ?? []) : all);
    };
    const instances = index(configuration.instances, ({ schema }) => schema.name);
    const collected = configuration.collected && index(configuration.collected, ({ type }) => type);
    const gaps = index(configuration.gaps, ({ type }) => type);
    return (added: NewSection): Configuration => ({
      ...configuration,
      instances: instances(added),
      collected: collected?.(added),
      gaps: gaps(added),
    });
  });
  return (added) => finderOf(added.section)(added);
}

/** Names the first thing in which an export of a new section would differ from the desired state. */
export function exportDifferenceFinder(
  reached: Configuration,
  desired: Configuration,
  registry: Registry,
): (added: NewSection) => string | undefined {
  const wantedIn = partFinder(desired, registry);
  const heldIn = partFinder(desired.selection ? select(reached, desired.selection).configuration : reached, registry);
  return (added) => firstDifference(wantedIn(added), heldIn(added));
}

function firstDifference(wanted: Configuration, held: Configuration): string | undefined {
  const odd =
    wanted.instances.find((instance, at) => !held.instances[at] || !areExportedAlike(instance, held.instances[at])) ??
    held.instances[wanted.instances.length];
  if (odd) return `${odd.schema.name} ${odd.key}`;

  const [wantedTypes, heldTypes] = [wanted, held].map(({ collected }) => new Set(collected?.map(({ type }) => type)));
  const type = [...heldTypes!, ...wantedTypes!].find((one) => !heldTypes!.has(one) || !wantedTypes!.has(one));
  const gaps = new Set(wanted.gaps.map(gapId));
  const unknown = (wanted.collected && type) ?? held.gaps.find((gap) => !gaps.has(gapId(gap)))?.type;
  return unknown && `what is known of ${unknown}`;
}
