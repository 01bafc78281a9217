// Looks up the store of a dump that holds an instance.
import type { Instance } from '../model/configuration.js';
import { groupBy } from '../model/groups.js';
import type { TypeSchema } from '../model/schema.js';
import type { Session, Store } from './session.js';

/** Each type's stores, by their node's name in lower case. A store outside any node is under null. */
export function indexOfStores(session: Session): Map<TypeSchema, Map<string | null, Store>> {
  const index = new Map<TypeSchema, Map<string | null, Store>>();
  for (const [schema, stores] of groupBy(session.stores(), (store) => store.schema)) {
    const onNodes = groupBy(stores, ({ node }) => node?.name.toLowerCase() ?? null);
    index.set(schema, new Map([...onNodes].map(([node, [first]]) => [node, first!])));
  }
  return index;
}

export const storeOn = (stores: Map<string | null, Store> | undefined, node: string | null): Store | undefined =>
  stores?.get(node?.toLowerCase() ?? null);

/** Finds the store that holds an instance. Stores that are added to the dump later are not found. */
export function storeFinder(session: Session): (instance: Instance) => Store | undefined {
  const index = indexOfStores(session);
  return ({ schema, node }) => storeOn(index.get(schema), node);
}
