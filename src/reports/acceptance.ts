// Says what accepting drift does to a desired state.
import type { Change } from '../model/comparison.js';
import type { PropertyDifference } from '../model/differences.js';
import type { Value } from '../model/values.js';
import { settingsOf } from './comparison/described.js';
import { BRIEF, showApart, showValue } from './show.js';
import { entryName } from './view.js';

export const changeName = (change: Change): string => `${change.type} ${entryName(change)}`;

export function effectOf({ change, from, to, properties }: Change): string {
  if (change === 'changed') return properties.map(({ path }) => path).join(', ');
  return !to ? 'now managed' : !from ? 'no longer managed' : change === 'added' ? 'now absent' : 'now present';
}

/** Drift goes from current state to the desired one, and accepting it goes the other way. */
export function differenceLines({ path, from, to, added, removed = [], reordered }: PropertyDifference): string[] {
  if (!added || reordered) return [`${path}: ${showApart([to, from], BRIEF).join(' -> ')}`];
  const item = (verb: string) => (value: Value) => `${path}: ${verb} ${showValue(value, BRIEF)}`;
  return [...removed.map(item('add')), ...added.map(item('remove'))];
}

export function effectLines({ change, from, properties }: Change): string[] {
  if (change === 'changed') return properties.flatMap(differenceLines);
  return change === 'removed' ? settingsOf(from!).map(([name, value]) => `${name}: ${showValue(value, BRIEF)}`) : [];
}
