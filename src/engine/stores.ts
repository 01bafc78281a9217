// Looks up the store of a dump that holds an instance.
import type { Instance } from '../model/configuration.js';
import { groupBy } from '../model/groups.js';
import type { Session, Store } from './session.js';

/** The stores by their type's name and then their node's, both in lower case. A store outside any node is under null. */
export function indexOfStores(session: Session): Map<string, Map<string | null, Store>> {
  const index = new Map<string, Map<string | null, Store>>();
  for (const [type, stores] of groupBy(session.stores(), ({ schema }) => schema.name.toLowerCase())) {
    const onNodes = groupBy(stores, ({ node }) => node?.name.toLowerCase() ?? null);
    index.set(type, new Map([...onNodes].map(([node, [first]]) => [node, first!])));
  }
  return index;
}

export const storeOn = (stores: Map<string | null, Store> | undefined, node: string | null): Store | undefined =>
  stores?.get(node?.toLowerCase() ?? null);

/** Finds the store that holds an instance. Stores that are added to the dump later are not found. */
export function storeFinder(session: Session): (instance: Instance) => Store | undefined {
  const index = indexOfStores(session);
  return ({ schema, node }) => storeOn(index.get(schema.name.toLowerCase()), node);
}
