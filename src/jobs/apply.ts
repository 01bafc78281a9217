import { applyConfiguration, type Applied } from '../engine/apply/apply.js';
import { warnOfUnsettable } from '../engine/apply/unsettable.js';
import { withoutUnmodelled } from '../engine/capture-unmodelled.js';
import { selector } from '../engine/select.js';
import { Diagnostics, RevdscError } from '../model/problems.js';
import type { Source } from '../sources/read-source.js';
import type { DumpChange } from '../platform/command-line.js';
import { changeDump, type ChangeDumpOptions } from './change-dump.js';
import { refuseGlobs } from './nothing-compared.js';
import { loadDesired, type DesiredOptions } from './onboarded/desired-state.js';

export interface ApplyOptions extends ChangeDumpOptions, DesiredOptions {
  /** Remove what the desired state covers and does not name. */
  prune?: boolean;
}

export type ApplyResult = Applied & Omit<DumpChange<unknown>, 'result'>;

/** Brings a dump to a desired state, wholly or not at all. No server is changed. */
export async function applyToDump(dump: string, desired: Source, given: ApplyOptions): Promise<ApplyResult> {
  if (dump === '-' && desired === '-') throw new RevdscError('standard input can be only one of the two sources');
  const options = { ...given, diagnostics: given.diagnostics ?? new Diagnostics() };
  const { configuration: asked, complete, rules } = await loadDesired(desired, { ...options, unmodelled: true });
  const configuration = withoutUnmodelled(asked);
  if (configuration.instances.length === 0 && !configuration.collected && options.prune)
    throw new RevdscError('the desired state names no instance, so --prune would remove everything');
  if (rules.selection && !options.prune && !configuration.instances.some(selector(rules.selection)))
    refuseGlobs(rules.selection);
  const { result, ...file } = await changeDump(dump, options, (session) => {
    const applied = applyConfiguration(session, configuration, { ...rules, complete, prune: options.prune });
    warnOfUnsettable(session, asked, rules);
    return applied;
  });
  return { ...result, ...file };
}
