import { findDrift } from '../engine/drift/find-drift.js';
import { setAsideInapplicable } from '../engine/drift/inapplicable.js';
import { unresolvedRemovals } from '../engine/drift/expressions.js';
import { refuseUnknownTypes, warnOfIdleGlobs } from '../engine/select.js';
import { Session } from '../engine/session.js';
import { severityOf, type Comparison } from '../model/comparison.js';
import type { Note } from '../model/configuration.js';
import type { Severity } from '../model/findings.js';
import { groupBy } from '../model/groups.js';
import { Diagnostics, RevdscError } from '../model/problems.js';
import { load, type Loaded } from '../sources/load.js';
import type { Source } from '../sources/read-source.js';
import { refuseEmptyBaseline, refuseEmptyResult, refuseUnread } from './nothing-compared.js';
import { loadDesired, type DesiredOptions, type DesiredState } from './onboarded/desired-state.js';
import { asOnboarded } from './onboarded/mapped-source.js';
import { withRecorded } from './onboarded/settings.js';
import { partToCompare } from './part.js';

export interface TestOptions extends DesiredOptions {
  /** Report the instances that the desired state does not name, too, and the properties that a whole export lacks. */
  strict?: boolean;
  /** The least severity of a blueprint's note that fails. A difference without a note always does. */
  failOn?: Severity;
}

export interface TestResult {
  comparison: Comparison;
  inDesiredState: boolean;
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
  { registry, diagnostics = new Diagnostics(), strict, clear }: TestOptions & { clear?: boolean },
): Comparison {
  const session = environment && new Session(environment, registry, diagnostics);
  const { applicable, uncompared } = setAsideInapplicable(configuration, desired.configuration, {
    ...desired.rules,
    session,
    diagnostics,
  });
  const drift = findDrift(configuration, applicable, session, { ...desired.rules, strict, clear });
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
  const comparison = driftOf(current, desired, { ...options, clear: options.strict && desired.whole });
  refuseEmptyResult(comparison, [current.configuration, desired.configuration], desired.rules.selection);
  return comparison;
}

/** Checks current state against what a desired state names. */
export async function testState(
  sources: Source | readonly Source[],
  desiredSource: Source,
  given: TestOptions,
): Promise<TestResult> {
  if (desiredSource === '-' && [sources].flat().includes('-'))
    throw new RevdscError('standard input can be only one of the two sources');
  const options = { ...given, unmodelled: true, diagnostics: given.diagnostics ?? new Diagnostics() };
  const desired = await loadDesired(desiredSource, options);
  const loaded = await load(sources, desired.settings ? withRecorded(options, desired.settings) : options);
  // Mappings that are given take the place of those that the folder records.
  const current = options.map?.length
    ? loaded
    : asOnboarded(loaded, [sources].flat(), desired.settings, options.diagnostics);
  const { selection } = desired.rules;
  if (selection) {
    const both = [current.configuration, desired.configuration];
    refuseUnknownTypes(selection, both, options.registry.names());
    warnOfIdleGlobs(selection, both, options.diagnostics);
    desired.rules.selection = partToCompare(selection, both, { diagnostics: options.diagnostics });
  }
  const strict = options.strict ?? desired.settings?.strict;
  const comparison = verdictOf(current, desired, { ...options, strict });
  return { comparison, inDesiredState: !fails(comparison, options.failOn ?? 'info') };
}
