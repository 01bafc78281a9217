import type { Change } from '../../model/comparison.js';
import type { Instance } from '../../model/configuration.js';
import type { PropertyDifference } from '../../model/differences.js';
import { isUnmodelled } from '../../model/unmodelled.js';
import type { Value } from '../../model/values.js';

/** The properties that make up an instance's state: not those that are read-only or only for signing in. */
export function settingsOf({ schema, properties, unmodelled = [] }: Instance): [string, Value][] {
  if (isUnmodelled({ schema })) return unmodelled.flatMap((part) => Object.entries(part.withheld()));
  const settings: [string, Value][] = [];
  for (const name of Object.keys(properties)) {
    const { readOnly, signIn } = schema.property(name);
    if (!readOnly && !signIn) settings.push([name, properties[name]!]);
  }
  return settings;
}

/** What differs; for an added or removed instance, that is all it has. */
export function differencesShown({ change, from, to, properties }: Change): PropertyDifference[] {
  if (change === 'changed') return properties;
  return change === 'added'
    ? settingsOf(to!).map(([path, value]) => ({ path, to: value }))
    : settingsOf(from!).map(([path, value]) => ({ path, from: value }));
}
