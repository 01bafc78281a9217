// The settings that readers left to an administrator.
import type { SettingByHand } from '../model/behaviour.js';
import { compareNames } from '../model/canonical.js';
import type { Configuration, Instance, StoredStep } from '../model/configuration.js';
import { groupBy } from '../model/groups.js';
import { soundsSecret } from '../model/schema.js';
import { replaceScalars, withholdData } from '../model/secrets/data.js';
import { WITHHELD, withhold } from '../model/secrets/index.js';
import { isLookAlike, namesSecret } from '../model/secrets/names.js';
import { Unmodelled, UnmodelledType } from '../model/unmodelled.js';
import { makeInstance } from './builder.js';
import type { Registry } from './registry.js';

export const BY_HAND_TYPE = 'StepByHand';
const SCHEMA = new UnmodelledType(BY_HAND_TYPE, 'caseless');

/** The key of a step's object in a comparison. */
export const stepName = ({ type, key, property }: StoredStep): string =>
  [type, key, ...(property === undefined ? [] : [property])].join('/');

const nameOf = ({ step }: SettingByHand): string => stepName(step);

const identityOf = (setting: SettingByHand): string => `${setting.step.node ?? ''}\n${nameOf(setting)}`.toLowerCase();

function isNamedSecret({ step: { key, property = key }, value }: SettingByHand): boolean {
  if (typeof value === 'number' || typeof value === 'boolean') return false;
  return (soundsSecret(property) || namesSecret(property)) && !(typeof value === 'string' && isLookAlike(value));
}

/** A copy of a setting's value with each of its texts replaced. */
export function withTexts(value: unknown, replace: (text: string) => string): unknown {
  const holder = { value: structuredClone(value) };
  replaceScalars(holder, (scalar) => (typeof scalar === 'string' ? replace(scalar) : scalar));
  return holder.value;
}

function unmodelledOf(group: readonly SettingByHand[], { secretMarks }: Registry): Unmodelled {
  const [first] = group as [SettingByHand];
  const isSecret = (field: string): boolean => field === 'Value' && group.some(isNamedSecret);
  const Value = group.length === 1 ? first.value : group.map(({ value }) => value);
  const marks = secretMarks && ((path: string) => secretMarks(BY_HAND_TYPE, nameOf(first), path));
  return new Unmodelled({ name: BY_HAND_TYPE, isSecret }, { Action: first.step.action, Value }, marks);
}

/** The settings as objects that no resource models, which is how a comparison covers them. */
export function objectsByHand(settings: readonly SettingByHand[], registry: Registry): Instance[] {
  return [...groupBy(settings, identityOf).values()].map((group) =>
    makeInstance(
      SCHEMA,
      group[0]!.step.node,
      { Name: nameOf(group[0]!) },
      { unmodelled: [unmodelledOf(group, registry)] },
    ),
  );
}

function withoutSecrets(setting: SettingByHand, registry: Registry): unknown {
  const isMarked = (path: string): boolean => registry.secretMarks?.(BY_HAND_TYPE, nameOf(setting), path) === true;
  return isNamedSecret(setting) || Object.keys(unmodelledOf([setting], registry).real()).some(isMarked)
    ? withTexts(setting.value, () => WITHHELD)
    : withholdData(setting.value);
}

/** The settings as a script's comments, a snapshot and a dump hold them: in order, and without secrets. */
export function stepsToStore(settings: readonly SettingByHand[], registry: Registry): Configuration['byHand'] {
  if (settings.length === 0) return undefined;
  return settings
    .toSorted((a, b) => compareNames(identityOf(a), identityOf(b)))
    .map((one) => ({ ...one.step, key: withhold(one.step.key), value: withoutSecrets(one, registry) }));
}

export function storedSettings(stored: readonly StoredStep[] = []): SettingByHand[] {
  return stored.map(({ type, key, node = null, action = 'add', property, reason, value }) => ({
    step: { type, key, node, action, ...(property !== undefined && { property }), reason },
    value,
  }));
}
