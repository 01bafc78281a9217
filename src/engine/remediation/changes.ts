// Decides which differences of one instance its Set can make, and what else its block must say.
import type { Behaviour, Situation } from '../../model/behaviour.js';
import { fingerprint } from '../../model/canonical.js';
import type { Change } from '../../model/comparison.js';
import type { Instance } from '../../model/configuration.js';
import { compareProperties, rootOf } from '../../model/differences.js';
import { isEmpty } from '../../model/rule-conditions.js';
import type { PropertySchema } from '../../model/schema.js';
import { withChangedSecretsMarked } from '../../model/secrets/changes.js';
import { own, setOwn, type Properties, type Value } from '../../model/values.js';
import { ruleFor } from '../safety/conditions.js';

/** What becomes of one differing property. With neither `value` nor `byHand`, there is nothing to do. */
export interface PropertyVerdict {
  property: string;
  value?: Value;
  /**
   * Why the change must be made by hand. If there is a `value` too, this is about the part that the block cannot
   * make.
   */
  byHand?: string;
  /** Why the change destroys the instance. */
  byRemoving?: string;
}

const UNREAD = 'revdsc has not read what this resource does';

/** What a resource must be given whatever is to change. */
export const isAlwaysGiven = ({ key, required, signIn }: PropertySchema): boolean => Boolean(key || required || signIn);

export function pick(
  { schema, properties }: Pick<Instance, 'schema' | 'properties'>,
  takes: (property: PropertySchema) => boolean,
): Properties {
  return Object.fromEntries(Object.entries(properties).filter(([name]) => takes(schema.property(name))));
}

/** Why Test would take the two values for the same, if it would. */
function whyTestMisses(
  entry: Behaviour | undefined,
  property: PropertySchema,
  from: Value,
  to: Value,
): string | undefined {
  const ignores = (listed: true | readonly string[] | undefined): boolean =>
    !entry || listed === true || Boolean(listed?.includes(property.name));
  const alike = (anyCase: boolean, anyOrder: boolean): boolean => {
    const rules: PropertySchema = {
      ...property,
      ...(anyCase && { text: 'caseless' }),
      ...(anyOrder && { ordered: false }),
    };
    const [a, b] = [from, to].map((value) => fingerprint(value, rules)) as [string, string];
    return anyCase ? a.toLowerCase() === b.toLowerCase() : a === b;
  };
  const [anyCase, anyOrder] = [ignores(entry?.ignoresCase), ignores(entry?.ignoresOrder)];
  if (!(anyCase || anyOrder) || !alike(anyCase, anyOrder)) return undefined;
  const what = anyOrder && alike(false, true) ? 'the order' : alike(true, false) ? 'letter case' : 'case and order';
  return `it differs only in ${what}, ${entry ? 'which Test ignores' : `and ${UNREAD}`}`;
}

function clearing(
  { schema, properties, unknown }: Instance,
  property: PropertySchema,
  situation: Situation,
  omitsOnlyUnset: boolean,
): Pick<PropertyVerdict, 'value' | 'byHand'> {
  const { name, type, list, values, references } = property;
  const entry = schema.traits.behaviour;
  const isGivenInPart = schema.properties.some(
    (other) => (other.includes ?? other.excludes) === name && own(properties, other.name) !== undefined,
  );
  // A list of members that was read is there even when it is empty.
  if (!omitsOnlyUnset || unknown?.includes(name) || isGivenInPart || (list && references))
    return { byHand: 'the second source does not mention it, which need not mean that it is empty' };
  if (!entry) return { byHand: `it is to be cleared, and ${UNREAD}` };
  const refusal = ruleFor(entry.cannotClear, situation, name);
  if (refusal) return { byHand: refusal.reason };
  const value = own(entry.clearsWith ?? {}, name) ?? (list ? [] : type === 'string' && !values ? '' : undefined);
  return value === undefined ? { byHand: 'DSC has no way to say that it is not set' } : { value };
}

function verdictOn(
  { from, to }: Change,
  name: string,
  situation: Situation,
  omitsOnlyUnset: boolean,
): Omit<PropertyVerdict, 'property'> {
  const { schema } = to!;
  const [entry, property] = [schema.traits.behaviour, schema.property(name)];
  const [before, after] = [own(from!.properties, name), own(to!.properties, name)];
  if (before === undefined && after === undefined) return { byHand: `it is no property of ${schema.name}` };
  if (property.option && property.secret && after !== undefined)
    return { byHand: 'no source tells a secret, so it may not differ at all' };
  if (property.option || property.signIn || (isEmpty(before) && after === undefined)) return {};
  if (before === undefined && after === '') return {};

  let partly: string | undefined;
  if (property.includes ?? property.excludes) {
    if (after === undefined) return {};
    const dropsSome = compareProperties(schema, { [name]: before ?? [] }, { [name]: after })[0]?.removed?.length;
    if (dropsSome) partly = 'this list is a part of another, so Set leaves alone what it no longer names';
    if (compareProperties(schema, from!.properties, { [name]: after }, { partial: true }).length === 0)
      return { byHand: partly };
  }

  const refusal = ruleFor(entry?.cannotChange, situation, name)?.reason;
  if (refusal) return { byHand: refusal };
  const byRemoving = ruleFor(entry?.changesByRemoving, situation, name)?.reason;
  if (property.createOnly && !byRemoving) return { byHand: 'it is set only at creation' };
  if (entry?.testSees && !entry.testSees.includes(name)) return { byHand: 'Test does not look at it' };
  if (after === undefined) return { ...clearing(to!, property, situation, omitsOnlyUnset), byRemoving };
  const unseen =
    (isEmpty(after) && ruleFor(entry?.cannotClear, situation, name)?.reason) ||
    (before !== undefined && whyTestMisses(entry, property, before, after));
  return unseen ? { byHand: unseen } : { value: after, byHand: partly, byRemoving };
}

/** `omitsOnlyUnset` says that the second source lacks a property only where it is not set. */
export function judgeProperties(given: Change, node: Situation['node'], omitsOnlyUnset: boolean): PropertyVerdict[] {
  const change = { ...given, from: withChangedSecretsMarked(given.from!, given.properties) };
  const changed = new Set(change.properties.map(({ path }) => rootOf(path)));
  const [before, state] = [change.from.properties, change.to!.properties];
  const situation: Situation = {
    schema: change.to!.schema,
    purpose: 'remediate',
    action: 'change',
    state,
    before,
    changed,
    node,
  };
  return [...changed].map((property) => ({ property, ...verdictOn(change, property, situation, omitsOnlyUnset) }));
}

/**
 * The block that writes some values, and the whole state that it leaves. All else is restated as the first source
 * has it, so that a difference that was ignored or left to be made by hand stays as it is.
 */
export function changeBlock(
  { from, to }: Change,
  values: Readonly<Properties>,
): { block: Properties; state: Properties } {
  const { schema } = to!;
  const entry = schema.traits.behaviour;
  const { defaults = {}, leaveAlone = {}, needs = {}, restates = entry ? [] : 'all' } = entry ?? {};
  const needed = new Set([...Object.keys(defaults), ...Object.keys(values).flatMap((name) => own(needs, name) ?? [])]);
  const isRestated = ({ name, readOnly, secret, includes, excludes }: PropertySchema): boolean =>
    needed.has(name) || (restates === 'all' ? !readOnly && !secret && !includes && !excludes : restates.includes(name));

  // The script runs against the first source, so it signs in as that does.
  const state: Properties = {
    ...pick(to!, isAlwaysGiven),
    ...pick(from!, ({ option }) => !option || restates === 'all'),
    ...pick(to!, ({ option, secret, required }) => Boolean(option && (!secret || required))),
    ...values,
  };
  // The modules refuse a whole list beside a part of it.
  for (const name in values) {
    const whole = schema.property(name).includes ?? schema.property(name).excludes;
    if (whole !== undefined && !(whole in values)) delete state[whole];
  }
  const block = pick(
    { schema, properties: state },
    (one) => one.name in values || isAlwaysGiven(one) || (one.option && !one.secret) || isRestated(one),
  );
  for (const [name, value] of Object.entries(leaveAlone)) if (!(name in values)) setOwn(block, name, value);
  if (own(to!.properties, 'Ensure') !== undefined) block.Ensure = 'Present';
  return { block, state };
}
