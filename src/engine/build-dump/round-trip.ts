// Whether a platform's model holds a state just as it was given. Where it does not, a table does.
import type { Configuration, Gap, Instance } from '../../model/configuration.js';
import { identical } from '../../model/differences.js';
import { groupBy, memoised } from '../../model/groups.js';
import type { Section } from '../../model/resource.js';
import { isNested, own, type Value } from '../../model/values.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../../model/schema.js';
import type { Registry } from '../registry.js';
import { select } from '../select.js';
import type { NewSection } from './placer.js';

function sameValue(property: PropertySchema, a: Value | undefined, b: Value | undefined): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, at) => sameValue(property, item, b[at]));
  return isNested(a) && isNested(b) ? spelledAlike(nestedSchema(property, a.$class), a, b) : identical(a, b);
}

/** Whether two states are the same to the letter, but for what is read-only. */
export function spelledAlike(schema: ClassSchema, a: Instance['properties'], b: Instance['properties']): boolean {
  for (const name in a) {
    if (a[name] === b[name]) continue;
    const property = schema.property(name);
    if (!property.readOnly && !sameValue(property, a[name], own(b, name))) return false;
  }
  for (const name in b) if (!Object.hasOwn(a, name) && !schema.property(name).readOnly) return false;
  return true;
}

/** Whether two instances would be exported alike. */
export function exportAlike(a: Instance, b: Instance): boolean {
  return a.schema === b.schema && !a.builtIn === !b.builtIn && spelledAlike(a.schema, a.properties, b.properties);
}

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

/** Finds the part of a configuration that belongs to a section. It sorts all out once, as each server has sections. */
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
export function inexactnessFinder(
  reached: Configuration,
  desired: Configuration,
  registry: Registry,
): (added: NewSection) => string | undefined {
  const wantedIn = partFinder(desired, registry);
  const heldIn = partFinder(desired.selection ? select(reached, desired.selection).configuration : reached, registry);
  return (added) => inexactness(wantedIn(added), heldIn(added));
}

function inexactness(wanted: Configuration, held: Configuration): string | undefined {
  const odd =
    wanted.instances.find((instance, at) => !held.instances[at] || !exportAlike(instance, held.instances[at])) ??
    held.instances[wanted.instances.length];
  if (odd) return `${odd.schema.name} ${odd.key}`;

  const [wantedTypes, heldTypes] = [wanted, held].map(({ collected }) => new Set(collected?.map(({ type }) => type)));
  const type = [...heldTypes!, ...wantedTypes!].find((one) => !heldTypes!.has(one) || !wantedTypes!.has(one));
  const gaps = new Set(wanted.gaps.map(gapId));
  const unknown = (wanted.collected && type) ?? held.gaps.find((gap) => !gaps.has(gapId(gap)))?.type;
  return unknown && `what is known of ${unknown}`;
}
