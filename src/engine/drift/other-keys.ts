// A resource's `get` may accept another key than the one that it lists, such as an object's ID in place of its name.
import { identityOf } from '../../model/canonical.js';
import type { Comparison } from '../../model/comparison.js';
import { isAbsent, type Configuration, type Instance } from '../../model/configuration.js';
import { carrySecrets } from '../../model/secrets/held.js';
import type { Properties } from '../../model/values.js';
import { makeInstance, sortInstances } from '../builder.js';
import type { Session } from '../session.js';
import { callResource, keysOf } from '../call-resource.js';

/** Rewrites the desired state's keys to those that the current state lists. Returns undefined if none has to change. */
export function underCurrentKeys(
  desired: Configuration,
  { changes }: Comparison,
  session: Session,
): Configuration | undefined {
  const stores = new Map(
    session.stores().flatMap((store) => (store.resource && !store.node ? [[store.schema, store]] : [])),
  );
  if (stores.size === 0) return undefined;
  const unpaired = [...changes.flatMap(({ from, to }) => (from ? [] : to!)), ...desired.instances.filter(isAbsent)];
  const renamed = new Map<Instance, Instance>();
  for (const instance of unpaired) {
    const { schema, node, properties, key: _, identity, ...extras } = instance;
    const store = stores.get(schema);
    const keys = keysOf(instance);
    if (!store || Object.values(keys).some((value) => typeof value === 'object')) continue;
    const state = callResource(store, () => store.resource!.get(keys, session.context(store))) as
      Properties | undefined;
    if (!state || identityOf(schema, state) === identity) continue;
    const found = Object.fromEntries(schema.keys.map(({ name }) => [name, state[name]!]));
    renamed.set(instance, makeInstance(schema, node, carrySecrets(properties, { ...properties, ...found }), extras));
  }
  if (renamed.size === 0) return undefined;
  return { ...desired, instances: sortInstances(desired.instances.map((one) => renamed.get(one) ?? one)) };
}
