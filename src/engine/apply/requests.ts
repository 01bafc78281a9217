// Turns a change into the request that is passed to a resource's `set`.
import { fingerprint } from '../../model/canonical.js';
import type { Change } from '../../model/comparison.js';
import { isAbsent } from '../../model/configuration.js';
import { rootOf } from '../../model/differences.js';
import { namingOf } from '../../model/members.js';
import type { PropertySchema } from '../../model/schema.js';
import { withCurrentSecrets } from '../../model/secrets/changes.js';
import { isNested, own, setOwn, type Value } from '../../model/values.js';
import { fits, merged } from '../merge.js';
import type { Store } from '../session.js';
import { copyOf, keysOf, wholeRequest, type Request } from '../call-resource.js';

export interface MergeRules {
  /** Unset the properties that the desired state does not name. */
  clear: boolean;
  isIgnored(change: Change, path: string): boolean;
}

const asItems = (value: unknown): Value[] => (value === undefined || value === null ? [] : [value as Value].flat());

function withMembership(list: PropertySchema, role: PropertySchema, actual: Value[], named: Value[]): Value[] {
  const naming = namingOf(list, actual, named);
  const label = (item: Value): string => naming?.identity(item) ?? fingerprint(item, list);
  const labels = new Set(named.map(label));
  const isNamed = (item: Value): boolean =>
    labels.has(label(item)) || (isNested(item) && named.some((other) => fits(list, item, other)));
  if (role.excludes) return actual.filter((item) => !isNamed(item)).map(copyOf);

  const present = new Map(actual.map((item) => [label(item), item]));
  const result = new Set(actual);
  for (const item of named) {
    const namesake = present.get(label(item));
    if (namesake !== undefined && fits(list, namesake, item)) continue;
    if (isNested(item) && actual.some((member) => fits(list, member, item))) continue;
    if (namesake !== undefined) result.delete(namesake);
    const member = isNested(namesake) && isNested(item) ? { ...namesake, ...item } : item;
    result.add(member);
    present.set(label(item), member);
  }
  return [...result].map(copyOf);
}

/** Turns a list such as `MembersToInclude` into the new value of the whole list, such as `Members`. */
function foldMemberships(request: Request, { from, to }: Change, store: Store): void {
  // A resource with its own `test` gets the lists as they are, as only it knows when two names mean one item.
  for (const role of store.resource?.test ? [] : membershipsOf(store)) {
    const named = request[role.name];
    if (named === undefined || named === null) continue;
    const list = store.schema.property((role.includes ?? role.excludes)!);
    if (!store.resource && to?.properties[list.name] !== undefined) continue;
    const actual = request[list.name] ?? from?.properties[list.name];
    if (actual === undefined && !store.resource) {
      // The table's row lacks the whole list, so the items can only be added to its list of those to include.
      if (role.includes && from)
        request[role.name] = withMembership(list, role, asItems(from.properties[role.name]), asItems(named));
      continue;
    }
    // A creation keeps the partial list too: a new instance may have default items, which "include" must not remove.
    if (from) delete request[role.name];
    // Taking items out of nothing must not empty what a new instance has by default.
    if (actual !== undefined || role.includes || to?.properties[list.name] !== undefined)
      request[list.name] = withMembership(list, role, asItems(actual), asItems(named));
  }
}

const memberships = new WeakMap<object, PropertySchema[]>();

function membershipsOf({ schema }: Store): PropertySchema[] {
  let roles = memberships.get(schema);
  if (!roles) memberships.set(schema, (roles = schema.properties.filter((one) => one.includes ?? one.excludes)));
  return roles;
}

function creationRequest(change: Change, store: Store): Request {
  const request = wholeRequest(change.to!);
  // The instance is being created although the dump lists it, so it is listed with Ensure = Absent.
  if (change.from) request.Ensure ??= store.resource ? 'Present' : null;
  if (store.resource) foldMemberships(request, { ...change, from: undefined }, store);
  return request;
}

function updateRequest(change: Change, store: Store, rules: MergeRules): Request {
  const [from, to] = [change.from!, change.to!];
  // A resource's own `test` may report a property that the desired state implies but does not name. Then all is passed.
  const isIndirect = change.properties.some(
    ({ path, to: wanted }) => own(to.properties, rootOf(path)) === undefined && (wanted !== undefined || !rules.clear),
  );
  if (isIndirect || isAbsent(to)) return wholeRequest(to);

  const request = keysOf(from);
  for (const { name, required, option } of store.schema.properties) {
    const value = option && store.resource ? to.properties[name] : required ? from.properties[name] : undefined;
    if (value !== undefined) request[name] = copyOf(value);
  }
  if (from.builtIn) request.$builtIn = true;

  const names = new Set(change.properties.map(({ path }) => rootOf(path)));
  for (const { name, includes, excludes } of membershipsOf(store)) {
    if (names.has((includes ?? excludes)!) && own(to.properties, name) !== undefined) names.add(name);
  }
  const how = { clear: rules.clear, stays: (path: string) => rules.isIgnored(change, path) };
  for (const name of names) {
    const property = store.schema.property(name);
    const wanted = own(to.properties, name);
    const current = (property.includes ?? property.excludes) ? undefined : own(from.properties, name);
    setOwn<unknown>(request, name, merged(property, name, current, wanted, how) ?? null);
  }
  if (store.resource || !rules.clear) foldMemberships(request, change, store);
  return request;
}

function withheldRequest(change: Change, store: Store, rules: MergeRules): Request {
  if (change.change === 'removed')
    return { ...(change.to && wholeRequest(change.to)), ...keysOf(change.from!), Ensure: 'Absent' };
  return change.change === 'added' ? creationRequest(change, store) : updateRequest(change, store, rules);
}

export function requestFor(change: Change, store: Store, rules: MergeRules): Request {
  const request = withheldRequest(change, store, rules);
  return change.from ? withCurrentSecrets(request, change.from, change.to) : request;
}

/**
 * Two groups may be members of each other. This request creates one without its members, which are added
 * afterwards.
 */
export function withoutReferences(request: Request, { schema }: Store): Request | undefined {
  const later = schema.properties.filter(
    (one) => one.references && !one.key && !one.required && !one.createOnly && request[one.name] !== undefined,
  );
  // What merely holds an instance, such as its folder, cannot be part of a cycle.
  const mutual = later.filter(({ references }) => !references!.every(({ within }) => within));
  if (mutual.length === 0) return undefined;
  return { ...request, ...Object.fromEntries(mutual.map(({ name }) => [name, undefined])) };
}
