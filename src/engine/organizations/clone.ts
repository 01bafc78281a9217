// Makes an organization's configuration fit for another organization.
import { describeStep, stepFor } from '../../model/behaviour.js';
import { sameName } from '../../model/canonical.js';
import { describeInstance, type Configuration, type Instance, type StepByHand } from '../../model/configuration.js';
import { pascalCase } from '../../model/names.js';
import type { Diagnostics } from '../../model/problems.js';
import { carrySecrets } from '../../model/secrets/held.js';
import { ID_PARAMETER, organizationNamed, organizationParameter } from '../../model/tenancy.js';
import { isCredential, type Properties, type Value } from '../../model/values.js';
import { makeInstance, sortInstances } from '../builder.js';
import { ObjectIds } from './object-ids.js';
import { IDS_IN_TEXT, rewriteIds, whyLost, type Asking } from './rewrite-ids.js';

const signInOf = ({ schema, properties }: Instance): [string, Value][] =>
  schema.traits.tenancy ? Object.entries(properties).filter(([name]) => schema.property(name).signIn) : [];

/**
 * If `rename` changes the organization's name, takes out of the chosen part all else that only the old organization knows: its Ids
 * and its sign-in. What `rename` replaces is left to it. `whole` gives the names of objects that were not chosen.
 */
export function forNewOrganization(
  chosen: Configuration,
  whole: Configuration,
  rename: (text: string) => string,
  diagnostics: Diagnostics,
): Configuration {
  const { name, id } = whole.organization ?? {};
  const oldName = name ?? id;
  if (oldName === undefined || sameName(rename(oldName), oldName)) return chosen;
  const isRenamed = (text: string): boolean => !sameName(rename(text), text);
  const ids = new ObjectIds(whole);
  for (const [property, value] of whole.instances.flatMap(signInOf))
    for (const found of (typeof value === 'string' && value.match(IDS_IN_TEXT)) || [])
      if (!ids.get(found)) ids.objects.set(found.toLowerCase(), { kind: property, name: `the sign-in's ${property}` });

  const parameters = new Map<string, string>();
  const askerFor =
    (instance: Instance): Asking =>
    (old, object, property) => {
      if (!parameters.has(old.toLowerCase())) {
        const parameter = `${ID_PARAMETER}${pascalCase(property)}${parameters.size + 1}`;
        parameters.set(old.toLowerCase(), parameter);
        const use = `${object.name ?? 'the object'} in ${property} of ${describeInstance(instance)}`;
        diagnostics.warn(rename(`the script asks for -${parameter}: the new organization's Id for ${use}`));
      }
      return organizationParameter(parameters.get(old.toLowerCase())!);
    };

  const steps: StepByHand[] = [];
  const instances = chosen.instances.flatMap((instance) => {
    const { schema, node, key: _key, identity: _identity, properties: _properties, ...extras } = instance;
    if (!schema.traits.tenancy) return instance;
    const { properties, lost } = rewriteIds(
      instance,
      ids,
      (old) => (isRenamed(old) ? old : undefined),
      askerFor(instance),
    );
    if (lost.some(({ isVital }) => isVital)) {
      steps.push(stepFor(instance, 'add', whyLost(lost)));
      return [];
    }
    for (const property of new Set(lost.map((one) => one.property)))
      steps.push(stepFor(instance, 'add', whyLost(lost.filter((one) => one.property === property)), property));
    const state: Properties = { ...properties };
    for (const [property, value] of signInOf(instance)) {
      if (typeof value === 'string' && value !== '' && !isRenamed(value))
        state[property] = organizationParameter(property);
      if (!isCredential(value)) continue;
      // A secret's label is ours, unless an Id served as its user name. An account belongs to the old organization.
      const isOld = schema.property(property).secret
        ? value.$credential.match(IDS_IN_TEXT)
        : !isRenamed(value.$credential);
      if (isOld) state[property] = { $credential: property };
    }
    return makeInstance(schema, node, carrySecrets(properties, state), extras);
  });
  for (const step of steps) diagnostics.warn(rename(describeStep(step)));
  return {
    ...chosen,
    organization: organizationNamed(rename(oldName), id && isRenamed(id) && rename(id)),
    instances: sortInstances(instances),
    ...(steps.length > 0 && { byHand: [...(chosen.byHand ?? []), ...steps] }),
  };
}
