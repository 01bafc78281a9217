// A property is written whole, so the parts of it that are not to change must be given again.
import { fingerprint } from '../model/canonical.js';
import type { Instance } from '../model/configuration.js';
import { compareProperties, rootOf, type PropertyDifference } from '../model/differences.js';
import { groupBy } from '../model/groups.js';
import { itemPaths } from '../model/list-items.js';
import { namingOf, takeEqual, takeFitting, takePairs, type Member } from '../model/members.js';
import { nestedSchema, type PropertySchema } from '../model/schema.js';
import { carrySecrets } from '../model/secrets/held.js';
import { isNested, own, setOwn, type NestedInstance, type Value } from '../model/values.js';
import { copyOf } from './call-resource.js';

export function fits(property: PropertySchema, current: Value, desired: Value): boolean {
  if (!isNested(current) || !isNested(desired))
    return fingerprint(current, property) === fingerprint(desired, property);
  return compareProperties(nestedSchema(property, desired.$class), current, desired, { partial: true }).length === 0;
}

export interface Merging {
  /** Unset the nested properties that the goal does not name. */
  clear: boolean;
  /** Whether what is at a path is to stay as it is. */
  stays(path: string): boolean;
}

/** Each item of `extras` goes after the item that it followed in its own list, whose place in `base` is in `places`. */
function woven(base: (Value | undefined)[], extras: (Value | undefined)[], places: (number | undefined)[]): Value[] {
  let place = -1;
  const placed = Array.from(extras, (item, at) => ({ item, after: (place = places[at] ?? place) }));
  const following = groupBy(placed, ({ after }) => after);
  const after = (at: number): (Value | undefined)[] => following.get(at)?.map(({ item }) => item) ?? [];
  return [after(-1), ...base.map((item, at) => [item, ...after(at)])].flat().filter((item) => item !== undefined);
}

function mergedList(property: PropertySchema, path: string, current: Value[], goal: Value[], how: Merging): Value[] {
  const [inCurrent, inGoal]: [number[], number[]] = [[], []];
  const pair = (from: Member, to: Member): void => {
    inCurrent[to.index] = from.index;
    inGoal[from.index] = to.index;
  };
  const naming = namingOf(property, current, goal);
  let left = takeEqual(current, goal, property, pair);
  if (goal.some(isNested) && !naming?.tellsApart)
    left = takeFitting(left, (from, to) => fits(property, from.value, to.value), pair);
  if (naming) takePairs(left, naming.identity, pair);

  const pathOf = itemPaths(property, path, current, goal);
  const taken = goal.map((item, at) => merged(property, pathOf(item), current[inCurrent[at]!], item, how));
  const kept = current.map((item, at) =>
    inGoal[at] === undefined && how.stays(pathOf(item)) ? copyOf(item) : undefined,
  );
  if (!property.ordered || !how.stays(path)) return woven(taken, kept, inGoal);
  const fresh = taken.map((item, at) => (inCurrent[at] === undefined ? item : undefined));
  return woven(
    kept.map((item, at) => item ?? taken[inGoal[at]!]),
    fresh,
    inCurrent,
  );
}

/** The value that a property has once all of it that does not stay is as in the goal. Undefined means not set. */
export function merged(
  property: PropertySchema,
  path: string,
  current: Value | undefined,
  goal: Value | undefined,
  how: Merging,
): Value | undefined {
  const whole = how.stays(path) ? current : goal;
  const [from = [], to = []] = [current, goal];
  if (Array.isArray(from) && Array.isArray(to)) {
    const items = mergedList(property, path, from, to, how);
    return items.length === 0 && whole === undefined ? undefined : items;
  }
  if (!isNested(current) || !isNested(goal) || current.$class !== goal.$class)
    return whole === undefined ? undefined : copyOf(whole);

  const schema = nestedSchema(property, goal.$class);
  const result = copyOf(current) as NestedInstance;
  for (const name of new Set([...Object.keys(current), ...Object.keys(goal)])) {
    const [member, wanted] = [schema.property(name), own(goal, name)];
    if (name === '$class' || member.readOnly || (wanted === undefined && !how.clear)) continue;
    const value = merged(member, `${path}.${name}`, own(current, name), wanted, how);
    if (value === undefined) delete result[name];
    else setOwn(result, name, value);
  }
  return result;
}

/** The goal, but with what stays inside its differing properties taken from `current`. */
export function mergedInstance(
  current: Instance,
  goal: Instance,
  differences: readonly PropertyDifference[],
  how: Merging,
): Instance {
  const properties = { ...goal.properties };
  for (const name of new Set(differences.map(({ path }) => rootOf(path)))) {
    const [before, wanted] = [own(current.properties, name), own(properties, name)];
    if (typeof (wanted ?? before) !== 'object') continue;
    const value = merged(goal.schema.property(name), name, before, wanted, how);
    if (value === undefined) delete properties[name];
    else setOwn(properties, name, value);
  }
  return { ...goal, properties: carrySecrets(goal.properties, properties) };
}
