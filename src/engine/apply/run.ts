// The second step of `apply`: calls `set` for each change.
import type { Change } from '../../model/comparison.js';
import { groupBy } from '../../model/groups.js';
import { RevdscError } from '../../model/problems.js';
import type { Properties } from '../../model/values.js';
import { runSet, type Request } from '../call-resource.js';
import type { Session, Store } from '../session.js';
import { removeRows, renameRows } from '../tables.js';
import { requestFor, withoutReferences, type MergeRules } from './requests.js';

/** Each retry goes through all refused changes, so without a limit a long chain of them would take quadratic time. */
const MOST_RETRIES = 8;

/** A change, and the store of the dump in which it is made. */
export interface Step {
  change: Change;
  store: Store;
}

export interface Refusal extends Step {
  error: RevdscError;
}

const removesRow = ({ change, store }: Step): boolean => !store.resource && change.change === 'removed';

/** The keys that differ, as they can where a row was paired by its object's Id. */
function newKeysOf({ change: { to, properties }, store }: Step): Properties {
  const renamed = store.resource ? [] : properties.filter(({ path }) => store.schema.find(path)?.key);
  return Object.fromEntries(renamed.map(({ path }) => [path, to!.properties[path]!]));
}

/** Runs the steps in order, and returns those that `set` refused. */
export function runSteps(steps: readonly Step[], session: Session, rules: MergeRules): Refusal[] {
  const setEach = (some: readonly Step[], requestOf: (step: Step) => Request | undefined): Refusal[] =>
    some.flatMap((step) => {
      try {
        const request = requestOf(step);
        if (request) runSet(session, step.store, request);
        return [];
      } catch (error) {
        if (!(error instanceof RevdscError)) throw error;
        return { ...step, error };
      }
    });
  const whole = ({ change, store }: Step): Request => requestFor(change, store, rules);
  const createOnly = (step: Step): Request | undefined =>
    step.change.change === 'added' ? withoutReferences(whole(step), step.store) : undefined;

  const renames = steps.filter((step) => Object.keys(newKeysOf(step)).length > 0);
  for (const [store, rows] of groupBy(renames, (step) => step.store))
    renameRows(session.writingContext(store), new Map(rows.map((row) => [row.change.from!.identity, newKeysOf(row)])));
  const sets = steps.filter((step) => !removesRow(step));
  let refused = setEach(sets, whole);
  for (const [store, rows] of groupBy(steps.filter(removesRow), (step) => step.store))
    removeRows(session.writingContext(store), new Set(rows.map(({ change }) => change.from!.identity)));

  // A refused change may need a later one in a way that no schema declares, so it is tried again. When that stops
  // helping, the rest may need each other: they are created without their references, which the next retry adds.
  let hasSplitCreations = false;
  for (let retry = 0; retry < MOST_RETRIES && refused.length > 0; retry++) {
    const count = refused.length;
    refused = setEach(refused, whole);
    if (refused.length < count) continue;
    if (hasSplitCreations) break;
    hasSplitCreations = true;
    setEach(refused, createOnly);
  }
  return refused;
}
