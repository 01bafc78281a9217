import { withPrerequisites } from '../engine/dependencies.js';
import { planOf } from '../engine/plan.js';
import { choosesPart, select, selectionOf, type LeftOut } from '../engine/select.js';
import { stringifyJson } from '../formats/json.js';
import { blocksText } from '../formats/script/write/blocks.js';
import { snapshotText } from '../formats/snapshot/write.js';
import { canonicalText, keyText, lastKeyPart, sameName, textKindOf } from '../model/canonical.js';
import { Mismatch, coerceScalar } from '../model/coerce.js';
import type { Configuration, Instance, Selection } from '../model/configuration.js';
import { globMatcher, isLiteral } from '../model/globs.js';
import { resourceId, type Step } from '../model/plan.js';
import { Diagnostics, RevdscError, didYouMean } from '../model/problems.js';
import type { TypeSchema } from '../model/schema.js';
import { isNested, own, ownInAnyCase, type Properties, type Value } from '../model/values.js';
import { WHOLE, showValue } from '../reports/show.js';
import { writeCsv, type CsvRow } from '../reports/writers/csv.js';
import type { Loaded, LoadOptions } from '../sources/load.js';
import { selectLoaded } from './export.js';

export const GET_FORMATS = ['ps1', 'yaml', 'json', 'csv'] as const;
export type GetFormat = (typeof GET_FORMATS)[number];

/** An item of `get --format json`. */
export interface InstanceJson {
  type: string;
  module: string;
  node: string | null;
  key: string;
  properties: Readonly<Properties>;
  /** Each as `[Type]Name`, as in the script. */
  dependsOn: string[];
  builtIn?: true;
}

/**
 * `Name=value` compares as that property does or, with `*` or `?`, as a glob, and finds an item of a list. Other text
 * is a glob over the key or its last part.
 */
function conditionOf(schema: TypeSchema, condition: string): (instance: Instance) => boolean {
  const [, name, text] = /^(\w+)=([^]*)$/.exec(condition) ?? [];
  if (name === undefined || text === undefined) {
    const matches = globMatcher(condition);
    return ({ key }) => matches(key) || matches(lastKeyPart(key));
  }
  if (!schema.find(name) && !schema.inferred) {
    const names = schema.properties.map((property) => property.name);
    throw new RevdscError(`${name} is not a property of ${schema.name}${didYouMean(name, names)}`);
  }
  const property = schema.property(name);
  const typed = coerceScalar(text, property);
  const canonical = (value: Value): string => canonicalText(keyText(value), textKindOf(property));
  const wanted = canonical(typed instanceof Mismatch ? text : typed);
  const matches = isLiteral(text) ? undefined : globMatcher(text);
  const meets = (item: Value): boolean => canonical(item) === wanted || Boolean(matches?.(keyText(item)));
  return ({ properties }) => {
    const value = ownInAnyCase(properties, name) as Value | undefined;
    return value !== undefined && (Array.isArray(value) ? value : [value]).some(meets);
  };
}

/** The instances of a type that meet all the conditions. */
export function findInstances(
  { instances }: Configuration,
  schema: TypeSchema,
  conditions: readonly string[] = [],
): Instance[] {
  const tests = conditions.map((condition) => conditionOf(schema, condition));
  return instances.filter((instance) => instance.schema.name === schema.name && tests.every((test) => test(instance)));
}

export interface Question extends Omit<Partial<Selection>, 'mode'> {
  type?: string;
  conditions?: readonly string[];
}

export interface Answer {
  instances: Instance[];
  /** The chosen part of the source, which holds the instances and says what it covers. */
  part: Configuration;
  /** That of the type which was asked for. */
  schema?: TypeSchema;
  leftOut: LeftOut[];
}

/** The instances that `get` prints. Unlike an export, it takes built-in ones too. */
export function answerOf(loaded: Loaded, question: Question & LoadOptions): Answer {
  const { type, conditions, withDependencies, registry, diagnostics = new Diagnostics() } = question;
  const whole = loaded.configuration;
  const choose = (choice: Question): ReturnType<typeof selectLoaded> =>
    choosesPart(choice)
      ? selectLoaded(loaded, { ...choice, mode: 'full' }, diagnostics)
      : { configuration: whole, leftOut: [] };
  const { configuration: part, leftOut } = choose(question);
  if (type === undefined) return { instances: part.instances, part, leftOut };

  // A script may have types that the registry lacks.
  const schema = whole.instances.find((one) => sameName(one.schema.name, type))?.schema ?? registry.require(type);
  if (!withDependencies) return { instances: findInstances(part, schema, conditions), part, schema, leftOut: [] };
  const chosen = select(whole, selectionOf({ ...question, mode: 'full', withDependencies: false })).configuration;
  const found = new Set(findInstances(chosen, schema, conditions));
  const reached = withPrerequisites(part.instances, (instance) => found.has(instance));
  return { instances: part.instances.filter((instance) => reached.has(instance)), part, schema, leftOut: [] };
}

/** A row for each instance and a column for each property, as `Export-Csv` writes objects. */
function* csvRows(instances: readonly Instance[]): Iterable<CsvRow> {
  const names = new Set<string>();
  for (const { properties } of instances) for (const name in properties) names.add(name);
  const cell = (value: Value | undefined): string | number | undefined => {
    if (Array.isArray(value)) return value.map(cell).join('\n');
    if (value === undefined || typeof value === 'number') return value;
    return isNested(value) ? showValue(value, WHOLE) : keyText(value);
  };
  // Resources have properties called Type and Key, and Import-Csv refuses two columns of one name.
  yield ['ResourceType', 'ResourceNode', 'ResourceKey', ...names];
  for (const { schema, node, key, properties } of instances)
    yield [schema.name, node, key, ...[...names].map((name) => cell(own(properties, name)))];
}

/** Some of a configuration's instances, with the dependencies that they have in the whole of it. */
export function instancesJson(configuration: Configuration, instances = configuration.instances): InstanceJson[] {
  const steps = new Map<Instance, Step>();
  for (const node of planOf(configuration).nodes) for (const step of node.steps) steps.set(step.instance, step);
  return instances.map((instance) => ({
    type: instance.schema.name,
    module: instance.schema.module.name,
    node: instance.node,
    key: instance.key,
    properties: instance.properties,
    dependsOn: steps.get(instance)!.dependsOn.map(resourceId),
    builtIn: instance.builtIn || undefined,
  }));
}

function* jsonText(items: InstanceJson[]): Iterable<string> {
  for (const [index, item] of items.entries()) yield `${index === 0 ? '[' : ','}${stringifyJson([item]).slice(1, -2)}`;
  yield items.length === 0 ? '[]\n' : '\n]\n';
}

/** Some of a configuration's instances, as `get` prints them. */
export function instancesText(
  configuration: Configuration,
  format: GetFormat,
  instances = configuration.instances,
): Iterable<string> {
  if (format === 'json') return jsonText(instancesJson(configuration, instances));
  if (format === 'csv') return writeCsv(csvRows(instances));
  const chosen = new Set(instances);
  if (format === 'ps1') {
    const plan = planOf(configuration);
    const nodes = plan.nodes.map(({ node, steps }) => ({
      node,
      steps: steps.filter(({ instance }) => chosen.has(instance)),
    }));
    return blocksText({ ...plan, nodes });
  }
  if (instances === configuration.instances) return snapshotText(configuration);
  // The record of the choice keeps `apply --prune` from taking a few instances for all there are.
  const types = new Set(instances.map(({ schema }) => schema.name));
  const partial = new Set(
    configuration.instances
      .filter((one) => types.has(one.schema.name) && !chosen.has(one))
      .map(({ schema }) => schema.name),
  );
  const hosts = new Set(instances.map(({ node }) => node));
  return snapshotText({
    ...configuration,
    nodes: configuration.nodes.filter(({ name }) => hosts.has(name)),
    collected: (configuration.collected ?? []).filter(({ type, node }) => types.has(type) && hosts.has(node)),
    gaps: [
      ...configuration.gaps.filter(({ type }) => types.has(type)),
      ...[...partial].map((type) => ({ type, reason: 'only some were asked for' })),
    ],
    instances,
  });
}
