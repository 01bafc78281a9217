// The order of changes. `apply` runs them in it, and a remediation script states it with DependsOn.
import type { Change } from '../model/comparison.js';
import { orderedGraph } from './order.js';

/**
 * Yields each change after those whose instances it refers to, and with them.
 * `side` says whether the references are read from the current instances or from the desired ones.
 */
export function* prerequisitesFirst(
  changes: readonly Change[],
  side: 'from' | 'to',
): Iterable<{ change: Change; needs: Change[] }> {
  for (const { index, needs } of orderedGraph(changes.map((change) => change[side]!)))
    yield { change: changes[index]!, needs: needs.map((need) => changes[need.index]!) };
}

/**
 * Creations and updates come first, each after what it needs, so that whatever stays has moved out of what is removed.
 * Removals follow, each before what it needs.
 */
export function inRunningOrder(changes: readonly Change[]): Change[] {
  const ordered = (some: Change[], side: 'from' | 'to'): Change[] =>
    Array.from(prerequisitesFirst(some, side), ({ change }) => change);
  const sets = changes.filter(({ change }) => change !== 'removed');
  const removals = changes.filter(({ change }) => change === 'removed');
  return [...ordered(sets, 'to'), ...ordered(removals, 'from').reverse()];
}
