// What an exported part says about itself, so that nothing outside it is later taken to be absent.
import type { Configuration, Instance, Provenance, Selection } from '../../model/configuration.js';
import { defaultNodeFinder } from '../placement.js';
import { nodeMatcher } from './nodes.js';
import { canonicalPlace, placesAround, placesOf } from './places.js';

const liesIn = (place: string, others: readonly string[]): boolean =>
  others.some((other) => placesAround(place).includes(canonicalPlace(other)!));

/** The servers and places that both selections take. Undefined if they have none in common. */
export function sharedPart(
  earlier: Selection,
  later: Selection,
  { nodes }: Provenance,
): Pick<Selection, 'node' | 'under'> | undefined {
  const node =
    earlier.node && later.node
      ? nodes
          .map(({ name }) => name)
          .filter(nodeMatcher(earlier))
          .filter(nodeMatcher(later))
      : (later.node ?? earlier.node);
  const [a, b] = [earlier.under, later.under];
  const under = a && b ? [...b.filter((one) => liesIn(one, a)), ...a.filter((one) => liesIn(one, b))] : (b ?? a);
  return node?.length === 0 || under?.length === 0 ? undefined : { node, under };
}

/** Drops the servers, tables and gaps that have nothing to do with the chosen instances. */
export function provenanceOfPart(
  whole: Configuration,
  chosen: readonly Instance[],
  selection: Selection,
  isTypeChosen: (type: string) => boolean,
): Pick<Configuration, 'nodes' | 'collected' | 'gaps' | 'byHand'> {
  const takesNode = nodeMatcher(selection);
  const tables = new Map<string, Set<string | null>>();
  for (const { schema, node } of chosen) tables.set(schema.name, (tables.get(schema.name) ?? new Set()).add(node));

  const placeless = new Set(selection.under ? whole.instances.map(({ schema }) => schema.name) : []);
  for (const instance of selection.under ? whole.instances : [])
    if (placeless.has(instance.schema.name) && placesOf(instance).length > 0) placeless.delete(instance.schema.name);
  const mayHave = (type: string): boolean => isTypeChosen(type) && !placeless.has(type);

  // A prerequisite that belongs to no server is still applied by the one that carries it in the whole.
  const defaultNodeOf = defaultNodeFinder(whole);
  const hosts = new Set(selection.node ? chosen.map(({ schema, node }) => node ?? defaultNodeOf(schema)) : []);
  const byHand = whole.byHand?.filter(
    ({ node, key }) => takesNode(node) && (!selection.under || !canonicalPlace(key) || liesIn(key, selection.under)),
  );
  return {
    nodes: whole.nodes.filter(({ name }) => takesNode(name) || hosts.has(name)),
    collected: whole.collected?.filter(
      ({ type, node }) => tables.get(type)?.has(node) || (mayHave(type) && takesNode(node)),
    ),
    gaps: whole.gaps.filter(({ type, node }) => (tables.has(type) || mayHave(type)) && (!node || takesNode(node))),
    ...(byHand && { byHand }),
  };
}

/** A dump has no place for a choice of servers or places. Gaps keep it from passing for the whole. */
export function withPartAsGaps(configuration: Configuration): Configuration {
  if (!configuration.selection) return configuration;
  const { node, under, ...selection } = configuration.selection;
  if (!node && !under) return configuration;
  const types = new Set(configuration.collected?.map(({ type }) => type));
  const gaps = [...types].map((type) => ({ type, reason: 'an export took only a part of it' }));
  return { ...configuration, selection, gaps: [...configuration.gaps, ...gaps] };
}
