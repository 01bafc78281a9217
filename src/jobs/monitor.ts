import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { applyConfiguration } from '../engine/apply/apply.js';
import { withoutUnmodelled } from '../engine/capture-unmodelled.js';
import { Input } from '../io/input.js';
import { writeFiles } from '../io/output.js';
import { hasDifferences, type Comparison } from '../model/comparison.js';
import { Diagnostics, RevdscError, formatProblem } from '../model/problems.js';
import { load, type LoadOptions } from '../sources/load.js';
import { changeDump, isDumpFile } from './change-dump.js';
import { loadDesired } from './onboarded/desired-state.js';
import type { LcmMode } from './onboarded/lcm.js';
import { asOnboarded, recordedMappings } from './onboarded/mapped-source.js';
import {
  APPLIED_FILE,
  DESIRED_FILE,
  SETTINGS_FILE,
  appliedMark,
  isUrl,
  readSettings,
  withRecorded,
  type Settings,
} from './onboarded/settings.js';
import { verdictOf } from './test.js';

/** A dump that is being written is unreadable for a moment, so a check is tried again after these pauses. */
const RETRY_PAUSES_MS = [250, 750, 2000];
/** After a check that failed, the next comes this soon at the latest. */
const PAUSE_AFTER_ERROR_MS = 60_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface MonitorOptions extends Omit<LoadOptions, 'diagnostics' | 'keepGoing'> {
  /** These three replace what the folder's settings say. */
  source?: readonly string[];
  mode?: LcmMode;
  intervalSeconds?: number;
  once?: boolean;
  /** Stops the loop. A correction that is being written is finished first. */
  signal?: AbortSignal;
}

export interface MonitorEvent {
  time: Date;
  mode: LcmMode;
  /** `idle` is ApplyOnly with nothing new to apply. */
  event: 'in-desired-state' | 'drift' | 'corrected' | 'idle' | 'error';
  /** What differs, or what was changed. */
  comparison?: Comparison;
  errors?: string[];
  /** Says what a correction did and did not change. */
  note?: string;
  /** Those that the check before did not have. */
  warnings: string[];
}

type Finding = Pick<MonitorEvent, 'event' | 'comparison' | 'errors' | 'note'>;
type Orders = Settings & { source: readonly string[] };

async function ordersOf(folder: string, { source, mode }: MonitorOptions): Promise<Orders> {
  const settings = await readSettings(folder);
  const sources = source ?? settings.source ?? [];
  if (sources.length === 0 || sources.includes('-'))
    throw new RevdscError('names no file to watch; add source, or use --source', { file: join(folder, SETTINGS_FILE) });
  return { ...settings, source: [...sources], mode: mode ?? settings.mode };
}

async function* check(
  folder: string,
  orders: Orders,
  given: MonitorOptions,
  diagnostics: Diagnostics,
): AsyncIterable<Finding> {
  const { source, mode, strict } = orders;
  const [appliedFile, desiredFile] = [APPLIED_FILE, DESIRED_FILE].map((name) => join(folder, name)) as [string, string];
  const mark = mode === 'ApplyOnly' ? appliedMark(Input.ofFile(desiredFile).text()) : undefined;
  if (mark && existsSync(appliedFile) && Input.ofFile(appliedFile).text().trim() === mark.trim())
    return yield { event: 'idle' };

  const { mode: _, ...shared } = given;
  const options = { ...withRecorded(shared, orders), diagnostics };
  const desired = await loadDesired(folder, { ...options, data: undefined, unmodelled: true });
  const test = async (): Promise<Comparison> =>
    verdictOf(
      asOnboarded(await load(source, { ...options, unmodelled: true }), source, desired.settings, diagnostics),
      desired,
      { ...options, strict },
    );
  const drift = await test();
  yield { event: hasDifferences(drift) ? 'drift' : 'in-desired-state', comparison: drift };
  if (mode === 'ApplyAndMonitor') return;

  if (hasDifferences(drift)) {
    if (recordedMappings(source, desired.settings).length > 0)
      return diagnostics.warn('drift is only logged, as a correction would write the new names into the old source');
    if (source.length > 1 || !(await isDumpFile(source[0]!, options.registry)))
      return diagnostics.warn('drift is only logged, as revdsc corrects nothing but a single JSON dump');
    const { result, changed } = await changeDump(source[0]!, options, (session) =>
      applyConfiguration(session, withoutUnmodelled(desired.configuration), {
        ...desired.rules,
        complete: desired.complete,
      }),
    );
    const note = `Changed the dump ${source[0]!}. No server was changed, so the drift is still there until a script corrects it.`;
    if (changed) yield { event: 'corrected', comparison: result.plan, note };
    // What is unmanaged is never removed unasked, and what no resource models cannot be set, so both are still drift.
    const left = changed && (strict || drift.changes.some(({ unmodelled }) => unmodelled)) ? await test() : undefined;
    if (left && hasDifferences(left)) yield { event: 'drift', comparison: left };
  }
  if (mark) await writeFiles([{ path: appliedFile, content: mark, edit: true }]);
}

async function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  for (let left = milliseconds; left > 0 && !signal?.aborted; left -= LONGEST_TIMER_MS)
    await sleep(Math.min(left, LONGEST_TIMER_MS), undefined, { signal }).catch(() => undefined);
}

/**
 * Does for an onboarded folder what the Local Configuration Manager does for a server, and yields what it finds.
 * Each check reads the folder afresh. It throws only if the folder is unusable at the start.
 */
export async function* monitor(folder: string, options: MonitorOptions): AsyncIterable<MonitorEvent> {
  const { signal, once, intervalSeconds } = options;
  let orders = await ordersOf(folder, options);
  let told = new Set<string>();
  for (let failures = 0; !signal?.aborted;) {
    const started = Date.now();
    const diagnostics = new Diagnostics();
    const findings: Finding[] = [];
    let hurries = false;
    try {
      orders = await ordersOf(folder, options);
      for await (const finding of check(folder, orders, options, diagnostics)) findings.push(finding);
    } catch (error) {
      if (signal?.aborted && (error as Error).name === 'AbortError') return;
      if (!(error instanceof RevdscError)) throw error;
      // Signing in again and again with a stale password would lock the account.
      hurries = !orders.source.some(isUrl);
      const retry = hurries && findings.length === 0 ? RETRY_PAUSES_MS[failures++] : undefined;
      if (retry !== undefined) {
        await pause(retry, signal);
        continue;
      }
      findings.push({ event: 'error', errors: error.problems.map(formatProblem) });
    }
    failures = 0;

    const warnings = diagnostics.warnings.map(formatProblem);
    const fresh = warnings.filter((warning) => !told.has(warning));
    told = new Set(warnings);
    for (const finding of findings)
      yield { time: new Date(), mode: orders.mode, ...finding, warnings: fresh.splice(0) };
    if (once) return;
    const interval = 1000 * (intervalSeconds ?? 60 * orders.frequencyMinutes);
    await pause(
      Math.max(1, (hurries ? Math.min(interval, PAUSE_AFTER_ERROR_MS) : interval) - (Date.now() - started)),
      signal,
    );
  }
}
