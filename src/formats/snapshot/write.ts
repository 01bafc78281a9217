import type { OutputFile } from '../../io/output.js';
import { compareNames } from '../../model/canonical.js';
import type { Configuration, Instance } from '../../model/configuration.js';
import { addTo, groupBy } from '../../model/groups.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../../model/schema.js';
import { KEY_VALUE_CLASS, isNested, setOwn, type JsonObject, type Properties, type Value } from '../../model/values.js';
import { ItemWriter, yamlFields, yamlItems, yamlKey } from '../yaml/write.js';
import { SNAPSHOT_FORMAT_VERSION, SPLIT_HEAD_FILE } from './layout.js';
import { CLOSING_LINE, OPENING_LINE, PART_LINE, partsList } from './whole.js';

export const SNAPSHOT_HEADING = '# A revdsc snapshot. It holds no passwords.\n';

/** Instances by type, in order of their names. */
type Tables = Map<string, Instance[]>;

function plainForm(value: Value, property: PropertySchema): unknown {
  if (Array.isArray(value)) return value.map((item) => plainForm(item, property));
  if (!isNested(value)) return value;
  // The class goes without saying where the schema names it.
  const implied = value.$class === property.class?.className && value.$class !== KEY_VALUE_CLASS;
  return members(nestedSchema(property, value.$class), value, implied ? {} : { $class: value.$class });
}

function members(schema: ClassSchema, properties: Readonly<Properties>, result: JsonObject): JsonObject {
  for (const [name, value] of Object.entries(properties)) {
    const property = schema.property(name);
    if (name !== '$class' && !property.readOnly) setOwn(result, name, plainForm(value, property));
  }
  return result;
}

function extrasOf({ builtIn, dependsOn, notes, objectIds }: Instance): JsonObject {
  const needed = dependsOn?.map(({ type, key }) => `[${type}]${key}`).sort(compareNames);
  return {
    DependsOn: needed && [...new Set(needed)],
    $builtIn: builtIn || undefined,
    $notes: notes,
    $objectId: objectIds?.[0],
  };
}

/** An instance as a snapshot holds it. */
export function snapshotRow(instance: Instance): JsonObject {
  const extras = Object.entries(extrasOf(instance)).filter(([, value]) => value !== undefined);
  return Object.assign(members(instance.schema, instance.properties, {}), Object.fromEntries(extras));
}

/** The text of `snapshotRow` as a list item, without building the row. */
function rowText(instance: Instance, item: ItemWriter): string {
  const { schema, properties } = instance;
  for (const name in properties) {
    const property = schema.property(name);
    const value = properties[name]!;
    if (!property.readOnly) item.add(name, typeof value === 'object' ? plainForm(value, property) : value);
  }
  if (instance.builtIn || instance.dependsOn || instance.notes) {
    for (const [name, value] of Object.entries(extrasOf(instance))) if (value !== undefined) item.add(name, value);
  } else if (instance.objectIds) item.add('$objectId', instance.objectIds[0]);
  return item.take();
}

function* tablesText(tables: Tables | undefined, indent: string): Iterable<string> {
  if (!tables) return;
  yield `${indent}resources:\n`;
  const item = new ItemWriter(`${indent}    `);
  for (const [type, instances] of tables) {
    yield `${indent}  ${yamlKey(type)}:${instances.length === 0 ? ' []' : ''}\n`;
    for (const instance of instances) yield rowText(instance, item);
  }
}

function tablesByNode({ instances, collected = [] }: Configuration): Map<string | null, Tables> {
  const byNode = new Map<string | null, Tables>();
  const tablesOf = (node: string | null): Tables => byNode.get(node) ?? byNode.set(node, new Map()).get(node)!;
  for (const { type, node } of collected) tablesOf(node).set(type, []);
  for (const instance of instances) addTo(tablesOf(instance.node), instance.schema.name, instance);
  for (const [node, tables] of byNode) byNode.set(node, new Map([...tables].sort(([a], [b]) => compareNames(a, b))));
  return byNode;
}

function unlessEmpty<T extends object>(value: T | undefined): T | undefined {
  return value && Object.keys(value).length > 0 ? value : undefined;
}

export function snapshotText(configuration: Configuration, heading = SNAPSHOT_HEADING): Iterable<string> {
  const {
    name,
    selection,
    relaxed,
    collected,
    moduleVersions = {},
    schemaVersions,
    gaps,
    nodes,
    instances,
  } = configuration;
  const inferred = [...new Set(instances.map(({ schema }) => schema))]
    .filter((schema) => schema.inferred)
    .map((schema) => [
      schema.name,
      { module: schema.module.name || undefined, keys: schema.keys.map((key) => key.name) },
    ]);
  const head = yamlFields({
    formatVersion: SNAPSHOT_FORMAT_VERSION,
    name,
    selection: selection && {
      mode: selection.mode,
      include: unlessEmpty(selection.include),
      exclude: unlessEmpty(selection.exclude),
      node: selection.node,
      under: selection.under,
    },
    organization: configuration.organization,
    relaxed: relaxed || undefined,
    statesRemovals: configuration.statesRemovals,
    whole: collected ? undefined : true,
    moduleVersions: unlessEmpty(
      Object.fromEntries(Object.entries(moduleVersions).sort(([a], [b]) => compareNames(a, b))),
    ),
    schemaVersions,
    inferred: unlessEmpty(Object.fromEntries(inferred) as object),
    gaps: unlessEmpty(gaps),
    byHand: unlessEmpty(configuration.byHand?.map((step) => ({ ...step, node: step.node ?? undefined }))),
  });
  return (function* () {
    const tables = tablesByNode(configuration);
    yield heading + OPENING_LINE + head;
    if (nodes.length > 0) yield 'nodes:\n';
    for (const node of nodes) {
      yield yamlItems([node], '  ');
      yield* tablesText(tables.get(node.name), '    ');
    }
    yield* tablesText(tables.get(null), '');
    yield CLOSING_LINE;
  })();
}

/** A file for each type, and one for the rest. */
export function splitSnapshotFiles(configuration: Configuration): OutputFile[] {
  const instancesOf = groupBy(configuration.instances, ({ schema }) => schema.name);
  const collectedOf = groupBy(configuration.collected ?? [], ({ type }) => type);
  const empty = configuration.collected?.filter(({ type }) => !instancesOf.has(type));
  const files = [...instancesOf].map(([type, instances]) => {
    const collected = collectedOf.get(type) ?? [];
    const hosts = new Set([...instances, ...collected].map(({ node }) => node));
    const nodes = configuration.nodes.filter(({ name }) => hosts.has(name)).map(({ name }) => ({ name }));
    const part = {
      relaxed: configuration.relaxed,
      nodes,
      collected,
      gaps: configuration.gaps.filter((gap) => gap.type === type),
      instances,
    };
    return { path: `${type.replace(/[^\w.-]/g, '_')}.yaml`, content: snapshotText(part, SNAPSHOT_HEADING + PART_LINE) };
  });
  const heading = SNAPSHOT_HEADING + partsList(files.map(({ path }) => path).sort(compareNames));
  return [
    { path: SPLIT_HEAD_FILE, content: snapshotText({ ...configuration, collected: empty, instances: [] }, heading) },
    ...files,
  ];
}
