import type { Comparison } from '../../model/comparison.js';
import { ignoreMatcher } from '../compare/ignore.js';
import { mergedInstance } from '../merge.js';

/** A block sets a list or a nested instance whole, so its goal must have the ignored parts of it as they are now. */
export function sparingIgnoredParts(comparison: Comparison, ignore: readonly string[]): Comparison {
  if (ignore.length === 0) return comparison;
  const ruleFor = ignoreMatcher(ignore);
  const changes = comparison.changes.map((change) => {
    if (change.change !== 'changed') return change;
    const { type, from, to, properties } = change;
    let sparesSome = false;
    const stays = (path: string): boolean => {
      const isIgnored = [from!, to!].some(({ key, node }) => ruleFor(type, key, path, node) !== undefined);
      sparesSome ||= isIgnored;
      return isIgnored;
    };
    const goal = mergedInstance(from!, to!, properties, { clear: true, stays });
    return sparesSome ? { ...change, to: goal } : change;
  });
  return { ...comparison, changes };
}
