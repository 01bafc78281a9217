// Reads the lines that `monitor` logs, and works out since when and how often each thing has drifted.
import { z } from 'zod';
import { Input } from '../io/input.js';
import { compareNames } from '../model/canonical.js';
import { CHANGE_KINDS } from '../model/comparison.js';
import type { DriftHistory, DriftRecord } from '../model/drift-history.js';
import { Diagnostics, RevdscError } from '../model/problems.js';

const part = { type: z.string(), node: z.string().nullish() };
const lineSchema = z.object({
  time: z.iso.datetime({ offset: true }).transform((text) => new Date(text).toISOString()),
  event: z.enum(['in-desired-state', 'drift', 'corrected', 'idle', 'error']),
  changes: z
    .array(
      z.object({
        ...part,
        key: z.string(),
        change: z.enum(CHANGE_KINDS),
        properties: z.array(z.object({ path: z.string() })),
      }),
    )
    .default([]),
  uncompared: z.array(z.object(part)).default([]),
});
type Line = z.infer<typeof lineSchema>;

function readLog(input: Input, diagnostics: Diagnostics): Line[] {
  const damaged: number[] = [];
  const lines = input
    .text()
    .split(/\r\n|\r|\n/)
    .flatMap((text, at) => {
      try {
        return text.trim() === '' ? [] : lineSchema.parse(JSON.parse(text));
      } catch {
        damaged.push(at + 1);
        return [];
      }
    });
  if (damaged.length === 0) return lines;
  if (lines.length === 0) throw new RevdscError('is not a log that "revdsc monitor" wrote', { file: input.name });
  const more = damaged.length > 1 ? ` and ${damaged.length - 1} more` : '';
  diagnostics.error(`is not a whole line of the log, so the history lacks it${more}`, {
    file: input.name,
    line: damaged[0],
  });
  return lines;
}

type Thing = Pick<DriftRecord, 'type' | 'node' | 'key' | 'change' | 'path'>;

const idOf = (...parts: (string | null | undefined)[]): string => parts.join('\0').toLowerCase();
const idOfThing = ({ type, key, node, path, change }: Thing): string => idOf(type, key, node, path, change);

function thingsIn({ changes }: Line): Thing[] {
  return changes.flatMap(({ type, node = null, key, change, properties }) =>
    (change === 'changed' ? properties : [{ path: null }]).map(({ path }) => ({ type, node, key, change, path })),
  );
}

function inOrder(a: DriftRecord, b: DriftRecord): number {
  const bySpell = a.since && b.since ? compareNames(a.since, b.since) : Number(!a.since) - Number(!b.since);
  return bySpell || b.times - a.times || compareNames(idOfThing(a), idOfThing(b));
}

class Tally {
  readonly records = new Map<string, DriftRecord>();
  #open = new Set<DriftRecord>();

  addCheck(line: Line): void {
    const { time } = line;
    const found = new Set<DriftRecord>();
    for (const thing of thingsIn(line)) {
      const id = idOfThing(thing);
      const record = this.records.get(id) ?? {
        ...thing,
        since: null,
        firstSeen: time,
        lastSeen: time,
        times: 0,
        checks: 0,
      };
      this.records.set(id, record);
      if (!record.since) record.times++;
      Object.assign(record, { since: record.since ?? time, lastSeen: time, checks: record.checks + 1 });
      found.add(record);
    }
    // A check that could not see something does not say that it is in order again.
    const unseen = new Set(line.uncompared.map(({ type, node }) => idOf(type, node)));
    for (const record of this.#open) {
      if (unseen.has(idOf(record.type, record.node)) || unseen.has(idOf(record.type, null))) found.add(record);
      else if (!found.has(record)) record.since = null;
    }
    this.#open = found;
  }

  addCorrection(line: Line): void {
    for (const thing of thingsIn(line)) {
      const record = this.records.get(idOfThing(thing));
      if (record && this.#open.delete(record)) record.since = null;
    }
  }
}

/** The logs may be given in any order. A damaged line is left as an error in `diagnostics`, or thrown without them. */
export async function driftHistory(logs: readonly string[], diagnostics?: Diagnostics): Promise<DriftHistory> {
  const problems = diagnostics ?? new Diagnostics();
  const read: Line[][] = [];
  for (const log of new Set(logs)) {
    const input = log === '-' ? await Input.ofStream('standard input', process.stdin) : Input.ofFile(log, problems);
    read.push(readLog(input, problems));
  }
  if (!diagnostics) problems.throwIfFailed();
  const lines = read.flat().sort((a, b) => compareNames(a.time, b.time));
  if (lines.length === 0) throw new RevdscError('holds no check yet', { file: logs.join(', ') });

  const tally = new Tally();
  let [checks, failedChecks] = [0, 0];
  for (const [at, line] of lines.entries()) {
    const before = lines[at - 1];
    // What a correction leaves is logged again at once, by the same check.
    const isRest = before?.event === 'corrected' && Date.parse(line.time) - Date.parse(before.time) < 100;
    if (line.event === 'error') failedChecks++;
    else if (line.event === 'corrected') tally.addCorrection(line);
    else if (line.event !== 'idle' && !isRest) {
      checks++;
      tally.addCheck(line);
    }
  }
  const drift = [...tally.records.values()].sort(inOrder);
  return { from: lines[0]!.time, to: lines.at(-1)!.time, checks, failedChecks, drift };
}
