import type { Change } from '../../model/comparison.js';
import { addTo } from '../../model/groups.js';
import { RevdscError } from '../../model/problems.js';
import { orderedGraph } from '../order.js';
import type { Home, Session } from '../session.js';
import { removeRows } from '../tables.js';
import { homeFinder, type Placer } from '../build-dump/placer.js';
import { runSet } from '../call-resource.js';
import { requestFor, withoutReferences, type MergeRules } from './requests.js';

/** How often a `set` that was refused is tried again within a pass, while others still succeed. */
const MOST_RETRIES = 8;

/** Prerequisites first, then the removals with what depends on them first. */
export function inRunningOrder(changes: readonly Change[]): Change[] {
  const ordered = (side: 'from' | 'to', some: Change[]): Change[] =>
    orderedGraph(some.map((change) => change[side]!)).map(({ index }) => some[index]!);
  const sets = changes.filter(({ change }) => change !== 'removed');
  const removals = changes.filter(({ change }) => change === 'removed');
  // Sets come first, so that what stays has moved out of what goes.
  return [...ordered('to', sets), ...ordered('from', removals).reverse()];
}

export interface Attempt {
  change: Change;
  home: Home;
  error?: RevdscError;
}

export function attemptsOf(changes: readonly Change[], session: Session, placer: Placer): Attempt[] {
  const homeOf = homeFinder(session);
  return changes.map((change) => ({ change, home: (change.from && homeOf(change.from)) ?? placer.place(change.to!) }));
}

/** Runs `set` for each change, and leaves in each attempt what still refuses it. */
export function runChanges(attempts: readonly Attempt[], session: Session, rules: MergeRules): void {
  const fails = (attempt: Attempt, bare = false): boolean => {
    const { change, home } = attempt;
    try {
      const whole = requestFor(change, home, rules);
      const request = bare ? withoutReferences(whole, home) : whole;
      if (!request) return true;
      runSet(session, home, request);
      if (!bare) attempt.error = undefined;
      return false;
    } catch (error) {
      if (!(error instanceof RevdscError)) throw error;
      if (!bare) attempt.error = error;
      return true;
    }
  };

  const doomedRows = new Map<Home, string[]>();
  let waiting = attempts.filter((attempt) => {
    const { change, home } = attempt;
    if (home.resource || change.change !== 'removed') return fails(attempt);
    addTo(doomedRows, home, change.from!.identity);
    return false;
  });
  for (const [home, identities] of doomedRows) removeRows(session.writingContext(home), new Set(identities));

  let cyclesBroken = false;
  for (let round = 0; round < MOST_RETRIES && waiting.length > 0; round++) {
    const count = waiting.length;
    waiting = waiting.filter((attempt) => fails(attempt));
    if (waiting.length < count) continue;
    if (cyclesBroken) break;
    cyclesBroken = true;
    for (const attempt of waiting) if (attempt.change.change === 'added') fails(attempt, true);
  }
}
