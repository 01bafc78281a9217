import { compareNames, compareText, fingerprint } from '../../model/canonical.js';
import type { Configuration, Instance } from '../../model/configuration.js';
import { compareProperties } from '../../model/differences.js';
import { groupBy, memoised } from '../../model/groups.js';
import { TypeSchema } from '../../model/schema.js';
import { carrySecrets } from '../../model/secrets/held.js';
import { ownInAnyCase, setOwn, type Properties, type Value } from '../../model/values.js';
import { makeInstance } from '../builder.js';
import { defaultNodeFinder } from '../placement.js';
import { OrganizationIdentity } from '../organizations/identity.js';
import { underNewerKey } from './between-versions.js';
import { pairObjects } from './pair-objects.js';

/** One instance as each of several sources has it. */
export type Row = (Instance | undefined)[];

const keyNames = (schema: TypeSchema): string => schema.keys.map(({ name }) => name.toLowerCase()).join();

/** Two files may each have inferred another key for a type that no catalog has. */
function withCommonKeys(lists: Instance[][]): Instance[][] {
  const schemas = lists.flatMap((list) => list[0]?.schema ?? []);
  if (schemas.every((schema) => keyNames(schema) === keyNames(schemas[0]!))) return lists;
  const suitsAll = ({ keys }: TypeSchema): boolean =>
    keys.length > 0 &&
    lists.flat().every(({ properties }) => keys.every(({ name }) => ownInAnyCase(properties, name) !== undefined));
  const [{ name, module }] = schemas as [TypeSchema];
  const common = schemas.find(suitsAll) ?? new TypeSchema({ name, module, properties: [], inferred: true });
  const respelled = (properties: Readonly<Properties>): Properties => {
    const result: Properties = {};
    for (const [name, value] of Object.entries<Value>(properties)) setOwn(result, common.property(name).name, value);
    return carrySecrets(properties, result);
  };
  return lists.map((list) =>
    list.map(({ node, properties, dependsOn, builtIn, notes, unmodelled }) =>
      makeInstance(common, node, respelled(properties), { dependsOn, builtIn, notes, unmodelled }),
    ),
  );
}

/** Equal for two instances of a type that have the same settings. */
function signatureOf({ schema, properties }: Instance): string {
  const parts = Object.entries<Value>(properties).flatMap(([name, value]) => {
    const property = schema.property(name);
    const counts = !property.readOnly && !property.signIn && !(name === 'Ensure' && value === 'Present');
    return counts ? `${name.toLowerCase()}=${fingerprint(value, property)}` : [];
  });
  return JSON.stringify(parts.sort());
}

/** A script may give several nodes the same environment-wide instance, which is still one. */
function withoutCopies(instances: Instance[]): Instance[] {
  if (instances.length < 2) return instances;
  return [...groupBy(instances, signatureOf).values()].flatMap((alike) =>
    alike.filter(({ node }) => node === alike[0]!.node),
  );
}

/**
 * If more instances than this share a key, only equal ones are paired, as finding the most similar would take
 * too long.
 */
const MOST_REPEATS_WEIGHED = 50;

const sampleOf = (row: Row): Instance => row.find((instance) => instance?.node) ?? row.find(Boolean)!;

/** The pairs to be tried among instances of one key and place, best first: equal ones, then the nearest. */
function* candidates(rows: Row[], instances: Instance[], partial: boolean): Iterable<[Row, Instance]> {
  if (rows.length === 1 && instances.length === 1) return yield [rows[0]!, instances[0]!];
  if (Math.max(rows.length, instances.length) <= MOST_REPEATS_WEIGHED) {
    const distance = (row: Row, { schema, properties }: Instance): number =>
      compareProperties(schema, sampleOf(row).properties, properties, { partial }).length;
    const pairs = rows.flatMap((row) =>
      instances.map((instance) => ({ row, instance, distance: distance(row, instance) })),
    );
    for (const { row, instance } of pairs.sort((a, b) => a.distance - b.distance)) yield [row, instance];
    return;
  }
  const bySignature = groupBy(rows, (row) => signatureOf(sampleOf(row)));
  const unequal: Instance[] = [];
  for (const instance of instances) {
    const row = bySignature.get(signatureOf(instance))?.pop();
    if (row) yield [row, instance];
    else unequal.push(instance);
  }
  for (const [at, row] of [...bySignature.values()].flat().slice(0, unequal.length).entries())
    yield [row, unequal[at]!];
}

/** Two instances with one key are paired only if this gives the same for both, such as the name of their node. */
type PlaceOf = (instance: Instance) => string | undefined;

/** Adds a source's instances of one key to the rows of that key. */
function join(rows: Row[], instances: Instance[], source: number, places: PlaceOf[], partial: boolean): void {
  const waiting = new Set(instances);
  for (const placeOf of rows.length > 0 ? places : []) {
    if (waiting.size === 0) return;
    const open = groupBy(
      rows.filter((row) => !row[source]),
      (row) => placeOf(sampleOf(row)),
    );
    for (const [place, here] of groupBy(waiting, placeOf)) {
      for (const [row, instance] of candidates(open.get(place) ?? [], here, partial))
        if (!row[source] && waiting.delete(instance)) row[source] = instance;
    }
  }
  for (const instance of waiting) rows.push(Object.assign([], { [source]: instance }));
}

function byIdentity(instances: Instance[]): Instance[] {
  const sorted = instances.every((one, at) => at === 0 || instances[at - 1]!.identity <= one.identity);
  return sorted ? instances : instances.toSorted((a, b) => compareText(a.identity, b.identity));
}

/** Whether each source has an instance once on each of the same nodes, in order, as a fleet and its baseline do. */
function areOnSameNodes([first = [], ...others]: Instance[][]): boolean {
  return (
    others.every((run) => run.length === first.length && run.every(({ node }, at) => node === first[at]!.node)) &&
    first.every(({ node }, at) => at === 0 || compareNames(first[at - 1]!.node ?? '', node ?? '') < 0)
  );
}

function* pairByKey(given: Instance[][], onNodes: PlaceOf[], partial: boolean): Iterable<Row> {
  const lists = given.map(byIdentity);
  const anywhere = lists.some((list) => list[0]?.schema.traits.scope === 'environment');
  const places = anywhere ? [() => ''] : onNodes;
  const next = lists.map(() => 0);
  for (;;) {
    const heads = lists.map((list, source) => list[next[source]!]);
    let least: Instance | undefined;
    for (const head of heads) if (head && (!least || head.identity < least.identity)) least = head;
    if (!least) break;
    const { identity } = least;
    const plain = heads.every(
      (head, source) =>
        head?.identity === identity &&
        (anywhere || head.node === least.node) &&
        lists[source]![next[source]! + 1]?.identity !== identity,
    );
    if (plain) {
      for (let source = 0; source < next.length; source++) next[source]!++;
      yield heads;
      continue;
    }
    const runs = lists.map((list, source) => {
      const start = next[source]!;
      while (list[next[source]!]?.identity === identity) next[source]!++;
      return list.slice(start, next[source]);
    });
    if (!anywhere && areOnSameNodes(runs)) {
      for (const at of runs[0]!.keys()) yield runs.map((run) => run[at]);
      continue;
    }
    const rows: Row[] = [];
    runs.forEach((run, source) => join(rows, anywhere ? withoutCopies(run) : run, source, places, partial));
    const nodeOf = (row: Row): string => sampleOf(row).node ?? '';
    for (const row of rows.sort((a, b) => compareNames(nodeOf(a), nodeOf(b)))) yield lists.map((_, at) => row[at]);
  }
}

/** Lines up the instances of several sources by type, key and node, in that order. */
export function* pairInstances(
  sources: readonly Configuration[],
  partial = false,
  organizations = new OrganizationIdentity(sources),
): Iterable<Row> {
  const folded = memoised((schema: TypeSchema) => schema.name.toLowerCase());
  const byType = sources.map(({ instances }) => groupBy(instances, ({ schema }) => folded(schema)));
  const onNodes: PlaceOf[] = [
    ({ node }) => node?.toLowerCase(),
    ...sources.map(defaultNodeFinder).map(
      (defaultNodeOf): PlaceOf =>
        ({ node, schema }) =>
          (node ?? defaultNodeOf(schema)).toLowerCase(),
    ),
  ];

  for (const type of [...new Set(byType.flatMap((types) => [...types.keys()]))].sort(compareNames)) {
    const ofType = byType.map((types) => types.get(type) ?? []);
    const lists = underNewerKey(ofType) ?? withCommonKeys(ofType);
    const byKey = (some: Instance[][]): Iterable<Row> => pairByKey(some, onNodes, partial);
    yield* lists.some((list) => list[0]?.schema.traits.tenancy)
      ? pairObjects(lists, organizations, byKey)
      : byKey(lists);
  }
}
