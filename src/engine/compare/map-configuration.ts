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
import { organizationNamed } from '../../model/tenancy.js';
import { holdsAnything } from '../../model/unmodelled.js';
import { carrySecrets } from '../../model/secrets/held.js';
import {
  isCredential,
  isExpression,
  isNested,
  setOwn,
  type Expression,
  type Properties,
  type Value,
} from '../../model/values.js';
import { makeInstance, sortInstances } from '../builder.js';
import { namedNodes } from '../part/nodes.js';
import { withTexts } from '../settings-by-hand.js';
import { textMapper } from './mapping.js';

/** Gives each text of a configuration its new form. `--map` is one, and `--anonymize` and `--reveal` are another. */
export interface Renamer {
  /** For messages. */
  readonly flag: string;
  /** An account, a server's name, or any other text that is no property's value. */
  readonly text: (text: string) => string;
  value(text: string, property: PropertySchema, schema: ClassSchema, state: Readonly<Properties>): string;
  /** A fact about a server, the `organization`, one of an instance's `objectIds`, or the `property` of a step by hand. */
  fact(text: string, name: keyof NodeFacts | 'objectIds' | 'property' | 'organization'): string;
  /** Data that no schema describes. */
  data(value: unknown): unknown;
  expression(expression: Expression, instance: Instance): Expression;
  /** Is told of each instance that has changed. */
  onRenamed?(renamed: Instance, original: Instance): void;
}

/** Whether a text is an encoded file. A name occurs in one only by chance, and replacing it would corrupt the file. */
export const isEncoded = (text: string): boolean =>
  text.length >= 200 && !/[^A-Za-z0-9+/=\r\n]/.test(text) && /[^\r\n]{64}/.test(text);

/** Returns the same object where nothing changes. */
function mapProperties<State extends Readonly<Properties>>(
  schema: ClassSchema,
  state: State,
  renamer: Renamer,
  instance: Instance,
): State {
  const mapValue = (value: Value, property: PropertySchema): Value => {
    if (typeof value === 'string') return renamer.value(value, property, schema, state);
    if (Array.isArray(value)) {
      const items = value.map((item) => mapValue(item, property));
      if (items.every((item, at) => item === value[at])) return value;
      return property.ordered || property.type === 'any' ? items : sortUnordered(items, property);
    }
    if (isNested(value)) return mapProperties(nestedSchema(property, value.$class), value, renamer, instance);
    if (isExpression(value)) return renamer.expression(value, instance);
    if (!isCredential(value)) return value;
    const account = renamer.text(value.$credential);
    return account === value.$credential ? value : { $credential: account };
  };
  let result = state;
  for (const name of Object.keys(state)) {
    const value = name === '$class' ? state[name]! : mapValue(state[name]!, schema.property(name));
    if (value === state[name]) continue;
    if (result === state) result = { ...state };
    setOwn(result as Properties, name, value);
  }
  return result;
}

function mapNotes(notes: Readonly<Record<string, Note>>, map: Renamer['text']): Record<string, Note> {
  return Object.fromEntries(Object.entries(notes).map(([name, note]) => [name, { ...note, reason: map(note.reason) }]));
}

function mapNodeFacts(node: NodeFacts, renamer: Renamer): NodeFacts {
  const { name, roles, os, sqlVersion, patches } = node;
  return {
    ...node,
    name: renamer.text(name),
    roles: roles?.map((role) => renamer.fact(role, 'roles')).sort(compareNames),
    os: os && renamer.fact(os, 'os'),
    sqlVersion: sqlVersion && renamer.fact(sqlVersion, 'sqlVersion'),
    patches: patches?.map((patch) => renamer.fact(patch, 'patches')).sort(compareNames),
  };
}

function mapGap(gap: Gap, map: Renamer['text']): Gap {
  const { node, where, outside, reason } = gap;
  return {
    ...gap,
    ...(node && { node: map(node) }),
    ...(where && { where: { ...where, value: map(where.value) } }),
    ...(outside && { outside: { ...outside, values: outside.values.map((value) => map(value)) } }),
    reason: map(reason),
  };
}

function collisions(originals: Map<Instance, Instance>, sorted: Instance[], flag: string): Problem[] {
  const placeOf = ({ schema, node }: Instance): string | undefined =>
    schema.traits.scope === 'environment' ? '' : node?.toLowerCase();
  const same = (a: Instance, b: Instance): boolean =>
    a.schema.name === b.schema.name && a.identity === b.identity && placeOf(a) === placeOf(b);
  return sorted.flatMap((instance, at) => {
    const previous = sorted[at - 1];
    if (!previous || !same(previous, instance)) return [];
    const [a, b] = [previous, instance].map((one) => originals.get(one) ?? one) as [Instance, Instance];
    if (same(a, b)) return [];
    return { message: `${flag} gives ${describeInstance(a)} and ${describeInstance(b)} the same key, ${instance.key}` };
  });
}

/** A configuration under other names: in keys, values at any depth, accounts, nodes and what it says of its source. */
export function renameConfiguration(configuration: Configuration, renamer: Renamer): Configuration {
  const { flag, text: map } = renamer;
  const mapNode = memoised((node: string | null) => node && map(node));
  const mapGlob = (glob: string): string => {
    const { type, key } = splitGlob(glob);
    return key === undefined ? glob : `${type}/${map(key)}`;
  };

  const originals = new Map<Instance, Instance>();
  const newKeys = new Map<string, string>();
  const hasDependencies = configuration.instances.some(({ dependsOn }) => dependsOn);
  const instances = configuration.instances.map((instance) => {
    const { schema, node, key, identity, properties, ...extras } = instance;
    if (extras.notes) extras.notes = mapNotes(extras.notes, map);
    if (holdsAnything(extras)) extras.unmodelled = extras.unmodelled!.map((part) => part.renamed(map));
    const ids = extras.objectIds?.map((id) => renamer.fact(id, 'objectIds'));
    if (ids?.some((id, at) => id !== instance.objectIds![at])) extras.objectIds = ids;
    const mapped = mapProperties(schema, properties, renamer, instance);
    if (mapped === properties && mapNode(node) === node && !extras.dependsOn && !extras.notes) {
      if (hasDependencies) newKeys.set(`${schema.name}/${key}`, key);
      return extras.unmodelled === instance.unmodelled && extras.objectIds === instance.objectIds
        ? instance
        : { ...instance, ...extras };
    }
    const result = makeInstance(schema, mapNode(node), carrySecrets(properties, mapped), extras);
    if (result.identity !== identity || result.node !== node) originals.set(result, instance);
    renamer.onRenamed?.(result, instance);
    if (hasDependencies) newKeys.set(`${schema.name}/${key}`, result.key);
    return result;
  });
  for (const instance of hasDependencies ? instances : []) {
    const dependsOn = instance.dependsOn?.map(({ type, key }) => ({
      type,
      key: newKeys.get(`${type}/${key}`) ?? map(key),
    }));
    if (dependsOn) Object.assign(instance, { dependsOn });
  }

  const problems = collisions(originals, sortInstances(instances), flag);
  for (const [first, second] of groupBy(configuration.nodes, ({ name }) => map(name).toLowerCase()).values()) {
    if (second)
      problems.unshift({ message: `${flag} gives the servers ${first!.name} and ${second.name} the same name` });
  }
  if (problems.length > 0) throw new RevdscError(problems);

  const { name, nodes, collected, gaps, selection, organization } = configuration;
  return {
    ...configuration,
    name: name && map(name),
    ...(organization && {
      organization: organizationNamed(
        ...[organization.name, organization.id].map((text) => text && renamer.fact(text, 'organization')),
      ),
    }),
    nodes: nodes.map((node) => mapNodeFacts(node, renamer)).sort((a, b) => compareNames(a.name, b.name)),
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
        ...(step.property !== undefined && { property: renamer.fact(step.property, 'property') }),
        value: renamer.data(step.value),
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
}

/** Applies `--map`. Warns of a mapping that matches nothing. */
export function mapConfiguration(
  configuration: Configuration,
  mappings: readonly Mapping[],
  diagnostics?: Diagnostics,
  { warnOfCode = false } = {},
): Configuration {
  if (mappings.length === 0) return configuration;
  const used = new Set<Mapping>();
  const withOldNames = new Set<Instance>();
  const map = textMapper(mappings, used);
  const mapText = (text: string): string => (isEncoded(text) ? text : map(text));
  const { organization } = configuration;
  const result = renameConfiguration(configuration, {
    flag: '--map',
    text: mapText,
    value: (text, { values, type }) => (values || type === 'datetime' ? text : mapText(text)),
    fact(text, name) {
      // An organization's GUID follows the values that have it. Its name stays, as that tells whether two sources are of one organization.
      if (name === 'organization')
        return organization?.name && text === organization.id ? textMapper(mappings)(text) : text;
      return name === 'os' || name === 'sqlVersion' || name === 'patches' ? map(text) : text;
    },
    data: (value) => withTexts(value, map),
    // An expression is code, and goes back into a script only as it was read.
    expression(expression, instance) {
      if (warnOfCode && map(expression.$expression) !== expression.$expression) withOldNames.add(instance);
      return expression;
    },
    onRenamed: (renamed, original) => beforeMapping.set(renamed, { original, map: mapText }),
  });
  for (const instance of withOldNames) {
    const message = `--map leaves an old name in ${describeInstance(instance)}, where it is a part of PowerShell code`;
    diagnostics?.warnOnce('mapped code', message);
  }
  for (const { from, to } of mappings.filter((mapping) => !used.has(mapping)))
    diagnostics?.warn(
      `--map ${from}=${to} changes nothing: ${from} does not stand as a whole word in the source that is mapped`,
    );
  return result;
}
