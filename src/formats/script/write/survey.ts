import { describeInstance, type Instance } from '../../../model/configuration.js';
import { memoised } from '../../../model/groups.js';
import { IDENTIFIER } from '../../../model/names.js';
import type { Plan } from '../../../model/plan.js';
import type { Diagnostics } from '../../../model/problems.js';
import { nestedSchema, type ClassSchema, type PropertySchema, type TypeSchema } from '../../../model/schema.js';
import { isAskedText, withSecretsAsked } from '../../../model/secrets/asking.js';
import { organizationParameterIn } from '../../../model/tenancy.js';
import {
  isCredential,
  isDscFunction,
  isNested,
  own,
  wasReadFromScript,
  type Expression,
  type Properties,
  type Value,
} from '../../../model/values.js';
import { fillerOf } from './values.js';

export interface CredentialUse {
  /** An account, or the label of a secret. */
  account: string;
  /** It is a secret such as a passphrase, so the credential's user name is not used. */
  secret: boolean;
  /** For a withheld text, or a part of one: the words to name it by. */
  subject?: string;
}

/** What a script needs besides its blocks. */
export interface Survey {
  types: Set<TypeSchema>;
  credentials: CredentialUse[];
  /** Nodes whose MOF holds a credential. */
  nodesWithCredentials: Set<string>;
  /** Properties, as `Type.Name`, that take a secret as plain text. */
  textSecrets: Set<string>;
  expressions: { expression: Expression; instance: Instance }[];
  /** The parameters for what only a clone's new organization has, such as its sign-in. */
  organizationParameters: Set<string>;
  /** Instances with a call of a DSC v3 function, which no script can make. */
  calls: Set<Instance>;
  /** Instances with an empty nested instance, which the MOF validator refuses, and in which no property can safely be set to null. */
  withEmptyNested: Instance[];
}

const mandatoryOf = memoised((schema: TypeSchema) => schema.properties.filter(({ key, required }) => key || required));

/** Looks through all values once, before any is written. */
export function survey({ nodes }: Plan): Survey {
  const found: Survey = {
    types: new Set(),
    credentials: [],
    nodesWithCredentials: new Set(),
    textSecrets: new Set(),
    expressions: [],
    organizationParameters: new Set(),
    calls: new Set(),
    withEmptyNested: [],
  };
  let node: string;
  let instance: Instance;

  const visit = (value: Value, property: PropertySchema): void => {
    if (typeof value !== 'object') return;
    if (Array.isArray(value)) for (const item of value) visit(item, property);
    else if (isNested(value)) {
      const schema = nestedSchema(property, value.$class);
      if (Object.keys(value).length === 1 && !fillerOf(schema)) found.withEmptyNested.push(instance);
      visitMembers(schema, value);
    } else if (isAskedText(value)) {
      for (const account of value.labels) found.credentials.push({ account, secret: true, subject: value.subject });
      found.textSecrets.add(`${instance.schema.name}.${property.name}`);
    } else if (!isCredential(value)) {
      const parameter = instance.schema.traits.tenancy && organizationParameterIn(value, property);
      if (isDscFunction(value)) found.calls.add(instance);
      else if (parameter) found.organizationParameters.add(parameter);
      else found.expressions.push({ expression: value, instance });
    } else {
      const asText = property.type === 'string';
      found.credentials.push({ account: value.$credential, secret: asText || Boolean(property.secret) });
      if (asText) found.textSecrets.add(`${instance.schema.name}.${property.name}`);
      else found.nodesWithCredentials.add(node);
    }
  };
  const visitMembers = (schema: ClassSchema, properties: Readonly<Properties>): void => {
    for (const name in properties) {
      const value = properties[name]!;
      if (typeof value === 'object' && !schema.property(name).readOnly) visit(value, schema.property(name));
    }
  };

  for (const plan of nodes) {
    node = plan.node;
    for ({ instance } of plan.steps) {
      found.types.add(instance.schema);
      visitMembers(instance.schema, withSecretsAsked(instance));
    }
  }
  return found;
}

/** Reports what would keep the script from compiling, or would put code of unknown origin into it. */
export function checkWritable(
  { configuration, nodes }: Plan,
  { types, expressions, calls, withEmptyNested }: Survey,
  allowExpressions: boolean,
  diagnostics: Diagnostics,
): void {
  for (const { name } of types)
    if (!IDENTIFIER.test(name))
      diagnostics.error(
        `"${name}" is not a legal resource name in DSC${name.includes('.') ? '; for a native DSC v3 resource, use --format dsc3' : ''}`,
      );
  if ([...types].some(({ name }) => name === 'LocalConfigurationManager')) {
    diagnostics.error("a meta MOF's settings are no resource, so no script is written of them; use --format yaml");
  }
  for (const { node } of nodes) {
    if (/[\\/]/.test(node)) diagnostics.error(`"${node}" cannot be a node's name, as its MOF is named after it`);
  }
  for (const instance of configuration.instances) {
    for (const { name } of mandatoryOf(instance.schema)) {
      if (own(instance.properties, name) !== undefined) continue;
      const message = `${describeInstance(instance)} lacks ${name}, which ${instance.schema.module.name || 'DSC'} requires`;
      // Another version of the module may not.
      if (configuration.relaxed) diagnostics.warnOnce('lacks', `${message} in the catalog's version`);
      else diagnostics.error(`${message}, so the script would not compile`);
    }
  }
  for (const instance of calls) {
    const advice = 'give that property a value, or use --format yaml';
    diagnostics.error(`${describeInstance(instance)} calls a DSC v3 function, which a script cannot; ${advice}`);
  }
  const foreign = allowExpressions ? [] : expressions.filter(({ expression }) => !wasReadFromScript(expression));
  for (const instance of new Set(foreign.map((one) => one.instance))) {
    diagnostics.error(
      `${describeInstance(instance)} has an $expression, which the script would run; review it, then pass --allow-expressions`,
    );
  }
  for (const { instance } of expressions) {
    diagnostics.warnOnce(
      'expression',
      `${describeInstance(instance)} keeps PowerShell that could not be resolved; check that what it uses is there`,
    );
  }
  for (const instance of withEmptyNested) {
    diagnostics.warnOnce(
      'withEmptyNested',
      `${describeInstance(instance)} has a nested instance with nothing in it, which the compiler may refuse`,
    );
  }
  diagnostics.throwIfFailed();
}
