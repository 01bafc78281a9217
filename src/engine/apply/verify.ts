// The third step of `apply`: tests the dump again, and says what did not reach the desired state.
import type { Change } from '../../model/comparison.js';
import { describeInstance, isAbsent, type Configuration, type Instance } from '../../model/configuration.js';
import { rootOf } from '../../model/differences.js';
import { groupBy } from '../../model/groups.js';
import { Diagnostics, formatProblem, type Problem, type RevdscError } from '../../model/problems.js';
import { captureState } from '../capture.js';
import type { Session } from '../session.js';
import type { ApplyPlan } from './plan.js';
import { cannot } from './refusals.js';
import type { Refusal, Step } from './run.js';

/** A change that is still needed after `set` has run. */
export interface Failure {
  change: Change;
  /** Why `set` refused it. Without one, `set` returned and `test` still fails. */
  error?: RevdscError;
}

export interface TestResult {
  state: Configuration;
  /** What makes the dump unreadable now. */
  faults: readonly Problem[];
  failures: Failure[];
}

/** Equal for two changes of one instance. */
function targetOf({ from, to }: Change): string {
  const { schema, node, identity } = (from ?? to)!;
  return `${schema.name}\0${schema.traits.scope === 'environment' ? '' : node}\0${identity}`;
}

/** Reads the dump again, and finds the changes that it still needs. */
export function testAgain(session: Session, plan: ApplyPlan, refusals: readonly Refusal[] = []): TestResult {
  const diagnostics = new Diagnostics();
  const state = captureState(session, diagnostics);
  const errors = new Map(refusals.map(({ change, error }) => [targetOf(change), error]));
  const failures = plan.changesLeft(state).map((change) => ({ change, error: errors.get(targetOf(change)) }));
  return { state, faults: diagnostics.errors, failures };
}

/** Whether changes are left that another pass may make. It will not if they are the very steps that were just run. */
export function isWorthAnotherPass({ faults, failures }: TestResult, ran: readonly Step[]): boolean {
  if (failures.length === 0 || faults.length > 0) return false;
  const describe = ({ change }: Failure): string =>
    `${targetOf(change)} ${change.properties.map(({ path }) => path).join()}`;
  return failures.length !== ran.length || failures.some((failure, at) => describe(failure) !== describe(ran[at]!));
}

/** With `advise`, the message also says how to leave a differing property alone. */
export function describeFailure({ change, error }: Failure, advise: boolean): string {
  if (error) return `${cannot(change)}: ${error.problems.map(formatProblem).join('; ')}`;
  if (change.change !== 'changed')
    return `${cannot(change)}: it is still ${change.change === 'added' ? 'absent' : 'there'} after set`;
  const names = [...new Set(change.properties.map(({ path }) => rootOf(path)))];
  const verb = names.length > 1 ? 'differ' : 'differs';
  const advice = advise ? `; to leave it, use --ignore ${change.type}.${names[0]}` : '';
  return `${cannot(change)}: ${names.join(', ')} still ${verb} after set${advice}`;
}

/** Removing a container removes its content. That is a warning, or an error if the user excluded or ignored the content. */
function reportLostContent(
  { before, drift, isProtected }: ApplyPlan,
  after: Configuration,
  diagnostics: Diagnostics,
): void {
  const planned = new Set(drift.changes.flatMap(({ change, from }) => (change === 'removed' ? from! : [])));
  if (planned.size === 0) return;
  const idOf = ({ schema, node, identity }: Instance): string => `${schema.name}\0${node}\0${identity}`;
  const remaining = new Set(after.instances.map(idOf));
  const lost = before.instances.filter((one) => !planned.has(one) && !isAbsent(one) && !remaining.has(idOf(one)));
  for (const instance of lost.filter(isProtected)) {
    const remedy = 'is ignored or excluded, but would go with an instance that is removed; ignore that one too';
    diagnostics.error(`${describeInstance(instance)} ${remedy}`);
  }
  const counts = [...groupBy(lost, ({ schema }) => schema.name)].map(([type, { length }]) => `${length} ${type}`);
  if (counts.length > 0 && diagnostics.errors.length === 0)
    diagnostics.warn(`what is removed takes its content with it: ${counts.join(', ')}`);
}

/** Throws a `RevdscError` unless the dump is in the desired state and still has all that the user protected. */
export function verify(plan: ApplyPlan, { state, faults, failures }: TestResult, diagnostics: Diagnostics): void {
  for (const fault of faults) diagnostics.error(`set would spoil the dump: ${formatProblem(fault)}`);
  for (const failure of failures) diagnostics.error(describeFailure(failure, true));
  diagnostics.throwIfFailed();
  reportLostContent(plan, state, diagnostics);
  diagnostics.throwIfFailed();
}
