import { nodeFileName } from '../../io/file-names.js';
import type { OutputFile } from '../../io/output.js';
import { compareNames, sameName } from '../../model/canonical.js';
import { describeInstance, type Instance } from '../../model/configuration.js';
import { distinctNames, unaccented } from '../../model/names.js';
import type { Plan, Step } from '../../model/plan.js';
import { RevdscError, type Diagnostics } from '../../model/problems.js';
import { nestedSchema, type ClassSchema, type PropertySchema, type TypeSchema } from '../../model/schema.js';
import { isAskedText, partsOf, withSecretsAsked } from '../../model/secrets/asking.js';
import { KEY_VALUE_CLASS, isCredential, isExpression, isNested, setOwn } from '../../model/values.js';
import type { JsonObject, NestedInstance, Properties, Value } from '../../model/values.js';
import { provenanceTrailer } from '../provenance.js';
import { yamlFields, yamlItems } from '../yaml/write.js';
import { argument, literal } from './expressions.js';
import { AdapterLimits } from './adapter-limits.js';
import { NODE_DOCUMENT_HEADING, NODE_PARAMETER, conditionFor } from './nodes.js';

const SCHEMA = 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json';
const HEADING = '# This document needs DSC 3.2 or later.\n';

const words = (text: string, separator: string): string =>
  unaccented(text)
    .match(/[A-Za-z\d]+/g)
    ?.join(separator) ?? '';

/** A name has only letters, digits and spaces. DSC looks a prerequisite up by name alone, so it is unique in the file. */
function withDocumentNames({ nodes, ...plan }: Plan): Plan {
  const all = nodes.flatMap(({ node, steps }) =>
    steps.map((step) => ({ step, id: `${nodes.length > 1 ? node : ''} ${step.instance.schema.name} ${step.name}` })),
  );
  const names = distinctNames(
    all,
    ({ id }) => words(id, ' '),
    ({ id }) => id,
    ' ',
  );
  const renamed = new Map<Step, Step>();
  const newOf = (step: Step): Step => renamed.get(step)!;
  all.forEach(({ step }, index) =>
    renamed.set(step, { instance: step.instance, name: names[index]!, dependsOn: step.dependsOn.map(newOf) }),
  );
  return { ...plan, nodes: nodes.map(({ node, steps }) => ({ node, steps: steps.map(newOf) })) };
}

function qualifiedType({ name, module }: TypeSchema): string {
  const type = `${module.name}/${name.startsWith(`${module.name}.`) ? name.slice(module.name.length + 1) : name}`;
  if (/^\w+(\.\w+){0,3}\/\w+$/.test(type)) return type;
  const cause = module.name ? `${type} is not a legal type there` : 'its module is not known; use --module-path';
  throw new RevdscError(`cannot write ${name} for DSC v3: ${cause}`);
}

/** Brings values to DSC v3's form. Each credential and secret becomes a parameter. */
class ValueWriter {
  readonly #parameters = new Map<string, { name: string; account: string; isText: boolean; withheld?: true }>();
  readonly #limits = new AdapterLimits();
  #instance!: Instance;
  /** The instance's own property that the value at hand is in. */
  #outermost = '';

  constructor(private diagnostics: Diagnostics | undefined) {}

  /** Ends the first pass: names the parameters that it found, and returns their definitions. */
  settleParameters(): [string, JsonObject][] {
    const found = [...this.#parameters].sort(([a], [b]) => compareNames(a, b));
    const names = distinctNames(
      found,
      ([, { account }]) => `creds_${words(account, '_')}`,
      ([id]) => id,
      '_',
    );
    if (this.diagnostics) this.#limits.report(this.diagnostics);
    this.diagnostics = undefined;
    return found.map(([, parameter], index) => {
      const { account, isText, withheld } = parameter;
      const description = isText ? account : `The username and password for ${account}`;
      parameter.name = names[index]!;
      // A secureString would reach a classic resource wrapped in a hashtable.
      return [
        parameter.name,
        { type: isText ? 'string' : 'secureObject', description, metadata: withheld ? { withheld } : { account } },
      ];
    });
  }

  properties(instance: Instance): JsonObject {
    this.#instance = instance;
    if (instance.properties.PsDscRunAsCredential !== undefined) this.#limits.runsAs(instance);
    return this.#members(instance.schema, withSecretsAsked(instance));
  }

  #members(schema: ClassSchema, properties: Readonly<Properties>): JsonObject {
    const members: JsonObject = {};
    for (const name in properties) {
      const property = name === '$class' ? undefined : schema.property(name);
      if (schema === this.#instance.schema) this.#outermost = name;
      if (property && !property.readOnly) setOwn(members, name, this.#value(properties[name]!, property));
    }
    return members;
  }

  #value(value: Value, property: PropertySchema): unknown {
    if (typeof value !== 'object') return typeof value === 'string' ? literal(value) : value;
    if (Array.isArray(value)) {
      const isTable = value.length > 0 && value.every((item) => isNested(item) && item.$class === KEY_VALUE_CLASS);
      return isTable
        ? this.#table(value as NestedInstance[], property)
        : value.map((item) => this.#value(item, property));
    }
    if (isAskedText(value)) {
      const parameter = (label: string): string =>
        `parameters('${this.#parameter(label, { ...property, type: 'string' }, true)}')`;
      const parts = partsOf(value, argument, parameter);
      return parts.length === 1 ? `[${parts[0]}]` : `[concat(${parts.join(', ')})]`;
    }
    if (isCredential(value)) return `[parameters('${this.#parameter(value.$credential, property)}')]`;
    if (isExpression(value)) {
      const where = describeInstance(this.#instance);
      throw new RevdscError(
        `cannot write ${where} for DSC v3: ${property.name} is an expression that has no known value`,
      );
    }
    this.#limits.nests(this.#instance, this.#outermost);
    if (!sameName(value.$class, property.class?.className ?? '')) {
      const message = `DSC v3 cannot say that ${property.name} of ${describeInstance(this.#instance)} is a ${value.$class}`;
      this.diagnostics?.warnOnce('DSC v3 class', `${message}; only its properties are written`);
    }
    return this.#members(nestedSchema(property, value.$class), value);
  }

  #table(pairs: NestedInstance[], { name }: PropertySchema): JsonObject {
    const table: JsonObject = {};
    for (const { Key, Value = '' } of pairs) setOwn(table, String(Key), this.#value(Value, { name, type: 'string' }));
    return table;
  }

  #parameter(account: string, { type, secret }: PropertySchema, withheld?: true): string {
    const isText = type === 'string' || (type === 'any' && secret);
    if (isText) this.#limits.takesSecretAsText(this.#instance, this.#outermost);
    const id = `${isText} ${account.toLowerCase()}`;
    if (!this.#parameters.has(id)) this.#parameters.set(id, { name: '', account, isText: Boolean(isText), withheld });
    return this.#parameters.get(id)!.name;
  }
}

/** One document, for all of a plan's nodes or for `only`. */
function documentText(plan: Plan, name: string, only: string | undefined, diagnostics?: Diagnostics): Iterable<string> {
  const plans = plan.nodes.filter(({ node }) => only === undefined || node === only);
  const nodes = plans.map(({ node }) => node);
  const several = nodes.length > 1;
  const types = new Map<TypeSchema, string>();
  const values = new ValueWriter(diagnostics);
  // The parameters come first in the file, so a first pass finds them, and any fault, before anything is written.
  for (const { instance } of plans.flatMap(({ steps }) => steps)) {
    if (!types.has(instance.schema)) types.set(instance.schema, qualifiedType(instance.schema));
    values.properties(instance);
  }
  const parameters = values.settleParameters();
  if (several) {
    const description = 'The server that this runs on. Only its resources apply.';
    parameters.unshift([NODE_PARAMETER, { type: 'string', description, allowedValues: nodes }]);
  }

  const reference = ({ instance, name }: Step): string =>
    `[resourceId(${argument(types.get(instance.schema)!)}, ${argument(name)})]`;
  function* text(): Iterator<string> {
    yield only === undefined ? HEADING : `${HEADING}${NODE_DOCUMENT_HEADING}\n`;
    yield yamlFields({
      $schema: SCHEMA,
      metadata: { revdsc: { name, node: several ? undefined : nodes[0] } },
      // Otherwise DSC looks up every type before it reads a condition, and each server would need all the modules.
      directives: several ? { resourceDiscovery: 'duringDeployment' } : undefined,
      parameters: parameters.length > 0 ? Object.fromEntries(parameters) : undefined,
    });
    yield types.size > 0 ? 'resources:\n' : 'resources: []\n';
    for (const { node, steps } of plans) {
      const condition = several ? conditionFor(node) : undefined;
      for (const { instance, name, dependsOn } of steps) {
        const resource = {
          name,
          type: types.get(instance.schema),
          condition,
          dependsOn: dependsOn.length > 0 ? dependsOn.map(reference) : undefined,
          properties: values.properties(instance),
        };
        yield yamlItems([resource], '  ');
      }
    }
    yield `\n${provenanceTrailer(plan, '#', { node: only })}`;
  }
  return { [Symbol.iterator]: text };
}

/**
 * `<name>.dsc.yaml`, with classic resources listed flat, and with several nodes `<name>.<node>.dsc.yaml` for each.
 * Throws if a value is an expression.
 */
export function dsc3Files(source: Plan, name: string, options: { diagnostics?: Diagnostics } = {}): OutputFile[] {
  const plan = withDocumentNames(source);
  return [
    { path: `${name}.dsc.yaml`, content: documentText(plan, name, undefined, options.diagnostics) },
    ...(plan.nodes.length > 1 ? plan.nodes : []).map(({ node }) => ({
      path: `${name}.${nodeFileName(node, 'DSC v3')}.dsc.yaml`,
      content: documentText(plan, name, node),
    })),
  ];
}
