import { warnOfIdleRules } from '../engine/compare/idle-rules.js';
import { fleetOf, spreadBaseline } from '../engine/drift/each-node.js';
import { findDrift, type DriftOptions } from '../engine/drift/find-drift.js';
import { setAsideInapplicable } from '../engine/drift/inapplicable.js';
import { unresolvedRemovals } from '../engine/drift/expressions.js';
import { refuseUnknownTypes, warnOfIdleGlobs } from '../engine/select.js';
import { Session } from '../engine/session.js';
import type { Reading } from '../formats/format.js';
import { severityOf, type Comparison } from '../model/comparison.js';
import type { Note } from '../model/configuration.js';
import type { Severity } from '../model/findings.js';
import { groupBy } from '../model/groups.js';
import { Diagnostics, RevdscError } from '../model/problems.js';
import { load, type Loaded } from '../sources/load.js';
import type { Source } from '../sources/read-source.js';
import { asFleet, hasUnnamedServer } from './fleet.js';
import { refuseEmptyBaseline, refuseEmptyResult, refuseUnread } from './nothing-compared.js';
import { loadDesired, type DesiredOptions, type DesiredState } from './onboarded/desired-state.js';
import { asOnboarded } from './onboarded/mapped-source.js';
import { withRecorded } from './onboarded/settings.js';
import { warnOfStaleScript } from './onboarded/stamp.js';
import { partToCompare } from './part.js';

export interface TestOptions extends DesiredOptions {
  /** Report the instances that the desired state does not name, too, and the properties that a whole export lacks. */
  strict?: boolean;
  /** The least severity of a blueprint's note that fails. A difference without a note always does. */
  failOn?: Severity;
  /** Test every server of the sources against the desired state, which must have one node or none. */
  eachNode?: boolean;
}

export interface TestResult {
  comparison: Comparison;
  inDesiredState: boolean;
}

/** A test's result, and what it was made from. */
export interface Examination extends TestResult {
  current: Loaded;
  desired: DesiredState;
  options: TestOptions;
  /** The source was read under the names of a second environment. */
  isUnderNewNames: boolean;
}

const GRAVEST_FIRST: readonly Severity[] = ['error', 'warning', 'info'];

function fails({ changes, uncompared }: Comparison, failOn: Severity): boolean {
  const counts = ({ note }: { note?: Note }): boolean =>
    !note || GRAVEST_FIRST.indexOf(severityOf(note)) <= GRAVEST_FIRST.indexOf(failOn);
  return (
    uncompared.some(({ cause }) => cause === 'not-collected') ||
    changes.some((change) => (change.change === 'changed' ? change.properties.some(counts) : counts(change)))
  );
}

export function driftOf(
  { configuration, environment }: Loaded,
  desired: Pick<DesiredState, 'configuration' | 'rules'>,
  {
    registry,
    diagnostics = new Diagnostics(),
    strict,
    clear,
    countsUnmanaged,
  }: TestOptions & Pick<DriftOptions, 'clear' | 'countsUnmanaged'>,
): Comparison {
  const session = environment && new Session(environment, registry, diagnostics);
  const { applicable, uncompared } = setAsideInapplicable(configuration, desired.configuration, {
    ...desired.rules,
    session,
    diagnostics,
  });
  const drift = findDrift(configuration, applicable, session, { ...desired.rules, strict, clear, countsUnmanaged });
  for (const [{ name }, instances] of groupBy(unresolvedRemovals(desired.configuration), ({ schema }) => schema)) {
    const reason = 'their keys are expressions';
    uncompared.push({ type: name, node: null, side: 'from', cause: 'not-collected', reason, instances });
  }
  return { ...drift, uncompared: [...drift.uncompared, ...uncompared] };
}

/** Like `driftOf`, but throws where a clean result would rest on nothing. */
export function verdictOf(current: Loaded, desired: DesiredState, options: TestOptions): Comparison {
  refuseUnread(current.environment);
  refuseEmptyBaseline(desired.configuration, options.strict);
  const comparison = driftOf(current, desired, {
    ...options,
    clear: options.strict && desired.whole,
    countsUnmanaged: !options.strict,
  });
  refuseEmptyResult(comparison, [current.configuration, desired.configuration], desired.rules.selection);
  return comparison;
}

export async function examine(
  sources: Source | readonly Source[],
  desiredSource: Source,
  given: TestOptions,
): Promise<Examination> {
  if (desiredSource === '-' && [sources].flat().includes('-'))
    throw new RevdscError('standard input can be only one of the two sources');
  const options = { ...given, unmodelled: true, diagnostics: given.diagnostics ?? new Diagnostics() };
  const desired = await loadDesired(desiredSource, options);
  await warnOfStaleScript(desired, options);
  let hasUnnamed = false;
  const inspect = (readings: Reading[]): void => void (hasUnnamed = hasUnnamedServer(readings, options.registry));
  const reading = desired.settings ? withRecorded(options, desired.settings) : options;
  const loaded = await load(sources, reading, options.eachNode ? inspect : undefined);
  // Mappings that are given take the place of those that the folder records.
  const current = options.map?.length
    ? loaded
    : asOnboarded(loaded, [sources].flat(), desired.settings, options.diagnostics);
  const isUnderNewNames = current !== loaded;
  if (options.eachNode) current.configuration = asFleet(current.configuration, desired.configuration, hasUnnamed);
  const baseline = options.eachNode ? spreadBaseline(desired.configuration, current.configuration) : undefined;
  if (baseline) desired.configuration = baseline.configuration;
  const both = [current.configuration, desired.configuration];
  const { selection } = desired.rules;
  if (selection) {
    refuseUnknownTypes(selection, both, options.registry.names());
    warnOfIdleGlobs(selection, both, options.diagnostics);
    desired.rules.selection = partToCompare(selection, both, { diagnostics: options.diagnostics });
  }
  const strict = options.strict ?? desired.settings?.strict;
  const comparison = verdictOf(current, desired, { ...options, strict });
  if (baseline) comparison.fleet = fleetOf(comparison, baseline, desired.rules);
  warnOfIdleRules(options.ignore ?? [], both, options.diagnostics, comparison.changes);
  const inDesiredState = !fails(comparison, options.failOn ?? 'info');
  return { comparison, inDesiredState, current, desired, options: { ...options, strict }, isUnderNewNames };
}

/** Checks current state against what a desired state names. */
export async function testState(
  sources: Source | readonly Source[],
  desired: Source,
  options: TestOptions,
): Promise<TestResult> {
  const { comparison, inDesiredState } = await examine(sources, desired, options);
  return { comparison, inDesiredState };
}
