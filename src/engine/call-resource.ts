import type { Instance } from '../model/configuration.js';
import { compareProperties, type PropertyDifference } from '../model/differences.js';
import { RevdscError } from '../model/problems.js';
import type { Desired } from '../model/resource.js';
import { differencesWithSecrets, withCurrentSecrets, withheldDifference } from '../model/secrets/changes.js';
import { setOwn, type JsonObject, type Properties, type Value } from '../model/values.js';
import type { Store, Session } from './session.js';

export type Request = Desired<JsonObject>;

/** A dump must not share objects with a configuration, as a later `set` may change them in place. */
export function copyOf(value: Value): Value {
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(copyOf);
  const copy: Properties = {};
  for (const name of Object.keys(value)) setOwn(copy, name, copyOf((value as Properties)[name]!));
  return copy as Value;
}

export function keysOf({ schema, properties }: Pick<Instance, 'schema' | 'properties'>): Request {
  return Object.fromEntries(schema.keys.map(({ name, values }) => [name, properties[name] ?? values?.[0]]));
}

/** The request that sets every writable property of an instance. */
export function wholeRequest(instance: Instance): Request {
  const { schema, properties, builtIn, objectIds } = instance;
  const request: Request = {};
  for (const { name, values } of schema.keys) request[name] = values?.[0];
  for (const name of Object.keys(properties)) {
    if (!schema.property(name).readOnly) setOwn<unknown>(request, name, copyOf(properties[name]!));
  }
  if (builtIn) request.$builtIn = true;
  if (objectIds) request.$objectIds = objectIds.slice(0, 1);
  return request;
}

/** Calls one of a resource's functions. A crash becomes an error that names the resource, which may be a plugin's. */
export function callResource<T>({ schema }: Store, call: () => T): T {
  try {
    const result = call();
    if (!(result instanceof Promise)) return result;
    result.catch(() => undefined);
    throw new Error('its functions must not be async');
  } catch (error) {
    if (error instanceof RevdscError) throw error;
    const cause = error instanceof Error ? error.message : String(error);
    throw Object.assign(new RevdscError(`resource ${schema.name} failed: ${cause}`), { cause: error });
  }
}

export function runSet(session: Session, store: Store, request: Request): void {
  callResource(store, () => session.operations(store).set(request, session.writingContext(store)));
}

/** What a resource's own `test` finds, or undefined if it has none. */
export function ownTest(
  session: Session,
  store: Store | undefined,
  desired: Instance,
  current?: Instance,
): PropertyDifference[] | undefined {
  if (!store?.resource?.test) return undefined;
  // Secrets are compared elsewhere, so `test` is given the dump's own and finds no difference in them.
  const request = withCurrentSecrets(wholeRequest(desired), current ?? desired, desired, true);
  const differences = callResource(store, () => store.resource!.test!(request, session.context(store)));
  return differences.map((difference) => withheldDifference(difference, current ?? desired, desired));
}

export function runTest(session: Session, store: Store, current: Instance, desired: Instance): PropertyDifference[] {
  const inSight = (from: Instance, to: Instance): PropertyDifference[] =>
    ownTest(session, store, to, from) ??
    compareProperties(store.schema, from.properties, to.properties, { partial: true });
  return differencesWithSecrets(current, desired, inSight);
}
