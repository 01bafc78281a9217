import { withTexts } from '../settings-by-hand.js';
import { compareNames } from '../../model/canonical.js';
import type { Mapping } from '../../model/comparison.js';
import {
  describeInstance,
  type Configuration,
  type Gap,
  type Instance,
  type NodeFacts,
  type Note,
} from '../../model/configuration.js';
import { splitGlob } from '../../model/globs.js';
import { groupBy, memoised } from '../../model/groups.js';
import { sortUnordered } from '../../model/normalise.js';
import { RevdscError, type Diagnostics, type Problem } from '../../model/problems.js';
import { beforeMapping } from '../../model/renamed.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../../model/schema.js';
import { holdsAnything } from '../../model/unmodelled.js';
import { carrySecrets } from '../../model/secrets/held.js';
import { isCredential, isExpression, isNested, setOwn, type Properties, type Value } from '../../model/values.js';
import { makeInstance, sortInstances } from '../builder.js';
import { namedNodes } from '../part/nodes.js';
import { textMapper } from './mapping.js';

interface MapText {
  (text: string): string;
  /** Called for each PowerShell expression, as a mapping is not applied inside code. */
  onExpression(code: string): void;
}

/** Whether a text is an encoded file. A name occurs in one only by chance, and replacing it would corrupt the file. */
const isEncoded = (text: string): boolean =>
  text.length >= 200 && !/[^A-Za-z0-9+/=\r\n]/.test(text) && /[^\r\n]{64}/.test(text);

function mapValue(value: Value, property: PropertySchema, map: MapText): Value {
  if (typeof value === 'string')
    return property.values || property.type === 'datetime' || isEncoded(value) ? value : map(value);
  if (Array.isArray(value)) {
    const items = value.map((item) => mapValue(item, property, map));
    if (items.every((item, at) => item === value[at])) return value;
    return property.ordered || property.type === 'any' ? items : sortUnordered(items, property);
  }
  if (isNested(value)) return mapProperties(nestedSchema(property, value.$class), value, map);
  // An expression is code, and goes back into a script only as it was read.
  if (isExpression(value)) map.onExpression(value.$expression);
  if (!isCredential(value)) return value;
  const account = map(value.$credential);
  return account === value.$credential ? value : { $credential: account };
}

/** Returns the same object where nothing changes. */
function mapProperties<State extends Readonly<Properties>>(schema: ClassSchema, state: State, map: MapText): State {
  let result = state;
  for (const name of Object.keys(state)) {
    const value = name === '$class' ? state[name]! : mapValue(state[name]!, schema.property(name), map);
    if (value === state[name]) continue;
    if (result === state) result = { ...state };
    setOwn(result as Properties, name, value);
  }
  return result;
}

function mapNotes(notes: Readonly<Record<string, Note>>, map: MapText): Record<string, Note> {
  return Object.fromEntries(Object.entries(notes).map(([name, note]) => [name, { ...note, reason: map(note.reason) }]));
}

function mapNodeFacts(node: NodeFacts, map: MapText): NodeFacts {
  const { name, os, sqlVersion, patches } = node;
  return {
    ...node,
    name: map(name),
    os: os && map(os),
    sqlVersion: sqlVersion && map(sqlVersion),
    patches: patches?.map((patch) => map(patch)),
  };
}

function mapGap(gap: Gap, map: MapText): Gap {
  const { node, where, outside, reason } = gap;
  return {
    ...gap,
    ...(node && { node: map(node) }),
    ...(where && { where: { ...where, value: map(where.value) } }),
    ...(outside && { outside: { ...outside, values: outside.values.map((value) => map(value)) } }),
    reason: map(reason),
  };
}

function collisions(originals: Map<Instance, Instance>, sorted: Instance[]): Problem[] {
  const placeOf = ({ schema, node }: Instance): string | undefined =>
    schema.traits.scope === 'environment' ? '' : node?.toLowerCase();
  const same = (a: Instance, b: Instance): boolean =>
    a.schema.name === b.schema.name && a.identity === b.identity && placeOf(a) === placeOf(b);
  return sorted.flatMap((instance, at) => {
    const previous = sorted[at - 1];
    if (!previous || !same(previous, instance)) return [];
    const [a, b] = [previous, instance].map((one) => originals.get(one) ?? one) as [Instance, Instance];
    if (same(a, b)) return [];
    return { message: `--map gives ${describeInstance(a)} and ${describeInstance(b)} the same key, ${instance.key}` };
  });
}

/**
 * A configuration under other names: in keys, values at any depth, accounts and nodes. Warns of a mapping that
 * matches nothing.
 */
export function mapConfiguration(
  configuration: Configuration,
  mappings: readonly Mapping[],
  diagnostics?: Diagnostics,
  { warnOfCode = false } = {},
): Configuration {
  if (mappings.length === 0) return configuration;
  const used = new Set<Mapping>();
  const withOldNames = new Set<Instance>();
  let current: Instance;
  const map: MapText = Object.assign(textMapper(mappings, used), {
    onExpression(code: string): void {
      if (warnOfCode && map(code) !== code) withOldNames.add(current);
    },
  });
  const mapText = (text: string): string => (isEncoded(text) ? text : map(text));
  const mapNode = memoised((node: string | null) => node && map(node));
  const mapGlob = (glob: string): string => {
    const { type, key } = splitGlob(glob);
    return key === undefined ? glob : `${type}/${map(key)}`;
  };

  const originals = new Map<Instance, Instance>();
  const newKeys = new Map<string, string>();
  const hasDependencies = configuration.instances.some(({ dependsOn }) => dependsOn);
  const instances = configuration.instances.map((instance) => {
    const { schema, node, key, identity, properties, ...extras } = (current = instance);
    if (extras.notes) extras.notes = mapNotes(extras.notes, map);
    if (holdsAnything(extras)) extras.unmodelled = extras.unmodelled!.map((part) => part.renamed(mapText));
    const mapped = mapProperties(schema, properties, map);
    if (mapped === properties && mapNode(node) === node && !extras.dependsOn && !extras.notes)
      return extras.unmodelled === instance.unmodelled ? instance : { ...instance, ...extras };
    const result = makeInstance(schema, mapNode(node), carrySecrets(properties, mapped), extras);
    if (result.identity !== identity || result.node !== node) originals.set(result, instance);
    beforeMapping.set(result, { original: instance, map: mapText });
    if (hasDependencies) newKeys.set(`${schema.name}/${key}`, result.key);
    return result;
  });
  for (const instance of hasDependencies ? instances : []) {
    const dependsOn = instance.dependsOn?.map(({ type, key }) => ({ type, key: newKeys.get(`${type}/${key}`) ?? key }));
    if (dependsOn) Object.assign(instance, { dependsOn });
  }

  const problems = collisions(originals, sortInstances(instances));
  for (const [first, second] of groupBy(configuration.nodes, ({ name }) => map(name).toLowerCase()).values()) {
    if (second)
      problems.unshift({ message: `--map gives the servers ${first!.name} and ${second.name} the same name` });
  }
  if (problems.length > 0) throw new RevdscError(problems);
  for (const instance of withOldNames) {
    const message = `--map leaves an old name in ${describeInstance(instance)}, where it is a part of PowerShell code`;
    diagnostics?.warnOnce('mapped code', message);
  }

  const { name, nodes, collected, gaps, selection } = configuration;
  const result = {
    ...configuration,
    name: name && map(name),
    nodes: nodes.map((node) => mapNodeFacts(node, map)).sort((a, b) => compareNames(a.name, b.name)),
    collected: collected?.map(({ type, node }) => ({ type, node: mapNode(node) })),
    ...(configuration.searched && {
      searched: configuration.searched.map((one) => ({ ...one, node: mapNode(one.node) })),
    }),
    ...(configuration.byHand && {
      byHand: configuration.byHand.map((step) => ({
        ...step,
        key: map(step.key),
        node: mapNode(step.node),
        reason: map(step.reason),
        value: withTexts(step.value, map),
      })),
    }),
    gaps: gaps.map((gap) => mapGap(gap, map)),
    selection: selection && {
      ...selection,
      include: selection.include.map(mapGlob),
      exclude: selection.exclude.map(mapGlob),
      ...(selection.node && { node: namedNodes(configuration).map((node) => map(node)) }),
      ...(selection.under && { under: selection.under.map((place) => map(place)) }),
    },
    instances,
  };
  for (const { from, to } of mappings.filter((mapping) => !used.has(mapping)))
    diagnostics?.warn(
      `--map ${from}=${to} changes nothing: ${from} does not stand as a whole word in the source that is mapped`,
    );
  return result;
}
