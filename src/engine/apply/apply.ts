// Brings a dump to a desired state in three steps: plan the changes, run them, and verify the result.
import type { Comparison } from '../../model/comparison.js';
import type { Configuration } from '../../model/configuration.js';
import { DumpBuilder, type BuildRules } from '../build-dump/dump-builder.js';
import type { Session } from '../session.js';
import { planChanges, type ApplyPlan, type PlanRules } from './plan.js';
import { runSteps } from './run.js';
import { describeFailure, isWorthAnotherPass, testAgain, verify, type TestResult } from './verify.js';

/** A `set` may leave work for another pass, as when two groups are to contain each other. */
const MOST_PASSES = 10;

export type ApplyRules = PlanRules & BuildRules;

export interface Applied {
  /** What was changed, in the order in which it was done. */
  plan: Comparison;
  /** The new sections that could not hold the desired state, and why. Their instances were stored as plain tables. */
  tabled: { section: string; node?: string; cause: string }[];
}

/** Runs `set` and `test` in turn, until nothing differs or nothing more can be done. Returns the last test's result. */
function runPlan(session: Session, plan: ApplyPlan, builder: DumpBuilder): TestResult {
  builder.copyOutline();
  let steps = builder.withStores(plan.drift.changes.map((change) => ({ change })));
  if (steps.length === 0 && !builder.hasAddedStores) return { state: plan.before, faults: [], failures: [] };

  for (let passesLeft = MOST_PASSES; ;) {
    const refusals = runSteps(steps, session, plan.merging);
    builder.markNewPartsCollected();
    const result = testAgain(session, plan, refusals);
    const left = builder.withStores(result.failures);
    if (--passesLeft > 0 && isWorthAnotherPass(result, steps)) {
      steps = left;
      continue;
    }
    const failed = left.map((one) => ({
      store: one.store,
      wasRefused: !!one.error,
      cause: describeFailure(one, false),
    }));
    if (!builder.fallBackToTables(failed, result.faults.length === 0 ? result.state : undefined)) return result;
    // The new tables are empty, so their instances are created again. A section can be replaced only once.
    steps = builder.withStores(testAgain(session, plan).failures);
    passesLeft = MOST_PASSES;
  }
}

/**
 * Runs `set` wherever `test` fails, and tests again. Throws a `RevdscError` unless the desired state is reached;
 * the session's dump may then be half changed, and must be thrown away.
 */
export function applyConfiguration(session: Session, desired: Configuration, rules: ApplyRules = {}): Applied {
  const plan = planChanges(session, desired, rules);
  const builder = new DumpBuilder(session, plan, rules);
  const result = runPlan(session, plan, builder);
  verify(plan, result, session.diagnostics);
  builder.copyGaps(result.state);
  return { plan: plan.drift, tabled: builder.keptAsTables };
}
