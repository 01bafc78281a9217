import { compareText } from '../../model/canonical.js';
import type { Instance } from '../../model/configuration.js';
import { groupBy } from '../../model/groups.js';
import type { OrganizationIdentity } from '../organizations/identity.js';

type Row = (Instance | undefined)[];

/** The rows of the Ids that several sources have, each on one instance. */
function rowsById(lists: Instance[][], organizations: OrganizationIdentity): Row[] {
  const indexes = lists.map((list) => groupBy(list, (instance) => organizations.pairingId(instance)));
  const ids = new Set(indexes.flatMap((index) => [...index.keys()]));
  ids.delete(undefined);
  return [...ids]
    .map((id) => indexes.map((index) => index.get(id) ?? []))
    .filter((found) => found.every(({ length }) => length < 2) && found.flat().length > 1)
    .map((found) => found.map(([instance]) => instance));
}

/** Lines up the instances of one type that an organization holds: by their own Ids where those count, and the rest by key. */
export function pairObjects(
  lists: Instance[][],
  organizations: OrganizationIdentity,
  pairByKey: (lists: Instance[][]) => Iterable<Row>,
): Row[] {
  const rows = rowsById(lists, organizations);
  const paired = lists.map((_, source) => new Set(rows.map((row) => row[source])));
  const originals = new Map<Instance | undefined, Instance>();
  const rest = lists.map((list, source) =>
    list
      .filter((instance) => !paired[source]!.has(instance))
      .map((instance) => {
        const standIn = organizations.standIn(instance, source);
        originals.set(standIn, instance);
        return standIn;
      }),
  );
  const identityOf = (row: Row): string => row.find(Boolean)!.identity;
  // Of three sources, one may know an object only by its key.
  const open = groupBy(
    rows.filter((row) => !row.every(Boolean)),
    identityOf,
  );
  for (const standIns of pairByKey(rest)) {
    const row = standIns.map((standIn) => originals.get(standIn));
    const partner = open.get(identityOf(row))?.find((other) => other.every((one, at) => !one || !row[at]));
    if (partner) row.forEach((instance, at) => (partner[at] ??= instance));
    else rows.push(row);
  }
  return rows.sort((a, b) => compareText(identityOf(a), identityOf(b)));
}
