// A rule can name one item of a list, as in `Members[newhire]`.
import { keyText } from './canonical.js';
import type { PropertyDifference } from './differences.js';
import { namingOf } from './members.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from './schema.js';
import { isNested, type Value } from './values.js';

/** The path of an item of any of these lists, which are states of one property. */
export function itemPaths(property: PropertySchema, path: string, ...lists: Value[][]): (item: Value) => string {
  const naming = namingOf(property, ...lists);
  const placeOf = (item: Value): number => Math.max(...lists.map((list) => list.indexOf(item)));
  return (item) => `${path}[${naming?.display(item) ?? (isNested(item) ? placeOf(item) : keyText(item))}]`;
}

/** A path and all that it is nested in, as a rule for a property holds for what is inside it too. */
export function enclosingPaths(path: string): string[] {
  return [path, ...[...path.matchAll(/\[[^\]]*\]|\./g)].map(({ index }) => path.slice(0, index))];
}

function propertyAt(schema: ClassSchema, path: string): PropertySchema {
  const [root, ...inner] = path.replace(/\[[^\]]*\]/g, '').split('.');
  return inner.reduce(
    (outer, name) => nestedSchema(outer, outer.class?.className ?? '').property(name),
    schema.property(root!),
  );
}

const listOf = (value: Value | undefined): Value[] => (Array.isArray(value) ? value : []);

interface Items {
  added: Value[];
  removed: Value[];
  pathOf(item: Value): string;
}

/** The items in which two lists differ. A list that one side lacks counts as empty there. */
function itemsOf(schema: ClassSchema, { path, from, to, added, removed }: PropertyDifference): Items {
  const isWhole = !added && (from === undefined || to === undefined);
  return {
    added: isWhole ? listOf(to) : (added ?? []),
    removed: isWhole ? listOf(from) : (removed ?? []),
    pathOf: itemPaths(propertyAt(schema, path), path, listOf(from), listOf(to)),
  };
}

/** The parts of a difference that can be taken one by one: each item of a list, or else the whole. */
export function partsOf(schema: ClassSchema, difference: PropertyDifference): { path: string; side?: 'from' | 'to' }[] {
  const { added, removed, pathOf } = itemsOf(schema, difference);
  if (added.length + removed.length === 0) return [{ path: difference.path }];
  return [
    ...removed.map((item) => ({ path: pathOf(item), side: 'from' as const })),
    ...added.map((item) => ({ path: pathOf(item), side: 'to' as const })),
  ];
}

/** A difference with only the parts whose paths it `keeps`. Undefined if none is left. */
export function narrowed(
  schema: ClassSchema,
  difference: PropertyDifference,
  keeps: (path: string) => boolean,
): PropertyDifference | undefined {
  const all = itemsOf(schema, difference);
  const count = all.added.length + all.removed.length;
  if (count === 0) return keeps(difference.path) ? difference : undefined;
  const isKept = (item: Value): boolean => keeps(all.pathOf(item));
  const [added, removed] = [all.added.filter(isKept), all.removed.filter(isKept)];
  if (added.length + removed.length === count) return difference;
  if (added.length + removed.length === 0 && !(difference.reordered && keeps(difference.path))) return undefined;
  if (!difference.asks) return { ...difference, added, removed };
  // For a list such as MembersToInclude, `from` holds the items that are as it asks.
  const wrong = new Set(added);
  return { ...difference, from: listOf(difference.to).filter((item) => !wrong.has(item)), added, removed };
}
