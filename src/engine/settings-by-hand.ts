// The settings that readers left to an administrator.
import type { SettingByHand } from '../model/behaviour.js';
import type { Configuration, Instance } from '../model/configuration.js';
import { groupBy } from '../model/groups.js';
import { soundsSecret } from '../model/schema.js';
import { Unmodelled, UnmodelledType } from '../model/unmodelled.js';
import { makeInstance } from './builder.js';
import type { Registry } from './registry.js';

export const BY_HAND_TYPE = 'StepByHand';
const SCHEMA = new UnmodelledType(BY_HAND_TYPE, 'caseless');

const nameOf = ({ step: { type, key, property } }: SettingByHand): string =>
  [type, key, ...(property === undefined ? [] : [property])].join('/');

/** The settings as objects that no resource models, which is how a comparison covers them. */
export function objectsByHand(settings: readonly SettingByHand[], { secretMarks }: Registry): Instance[] {
  const groups = groupBy(settings, (setting) => `${setting.step.node ?? ''}\n${nameOf(setting)}`.toLowerCase());
  return [...groups.values()].map((group) => {
    const [first] = group as [SettingByHand];
    const { key, node, property, action } = first.step;
    const name = nameOf(first);
    const isSecret = (field: string): boolean =>
      field === 'Value' &&
      soundsSecret(property ?? key) &&
      group.some(({ value }) => typeof value !== 'number' && typeof value !== 'boolean');
    const fields = { Action: action, Value: group.length === 1 ? first.value : group.map(({ value }) => value) };
    const marks = secretMarks && ((path: string) => secretMarks(BY_HAND_TYPE, name, path));
    const unmodelled = [new Unmodelled({ name: BY_HAND_TYPE, isSecret }, fields, marks)];
    return makeInstance(SCHEMA, node, { Name: name }, { unmodelled });
  });
}

/** The configuration with the steps for its script's comments. The values stay out, as they may be secrets. */
export function withStepsByHand(configuration: Configuration, settings: readonly SettingByHand[]): Configuration {
  return settings.length === 0 ? configuration : { ...configuration, byHand: settings.map(({ step }) => step) };
}
