import type { DriftHistory, DriftRecord } from '../model/drift-history.js';
import { counted, figure, visible } from './show.js';
import { entryName } from './view.js';
import type { CsvRow } from './writers/csv.js';

const minuteOf = (time: string): string => time.slice(0, 16).replace('T', ' ');

function describe({ type, path, change, ...instance }: DriftRecord): string {
  const state = { added: ' (missing)', removed: ' (unwanted)', changed: '' }[change];
  return visible(`${type}${path === null ? '' : `.${path}`}/${entryName(instance)}${state}`);
}

function table(title: string, timeHead: string, records: DriftRecord[]): string[] {
  const line = (time: string, times: string, checks: string, what: string): string =>
    `  ${time.padEnd(16)}  ${times.padStart(5)}  ${checks.padStart(6)}  ${what}`;
  const rows = records.map((one) =>
    line(minuteOf(one.since ?? one.lastSeen), figure(one.times), figure(one.checks), describe(one)),
  );
  return rows.length > 0 ? [title, line(timeHead, 'Times', 'Checks', 'What'), ...rows, ''] : [];
}

export function historyLines({ from, to, checks, failedChecks, drift }: DriftHistory): string[] {
  const [open, closed] = [drift.filter(({ since }) => since), drift.filter(({ since }) => !since)];
  const failed = failedChecks > 0 ? `, and ${figure(failedChecks)} that failed` : '';
  const found = drift.length > 0 ? `${figure(open.length)} drifting, ${figure(closed.length)} no longer` : 'No drift';
  return [
    ...table('Drifting', 'Since (UTC)', open),
    ...table('No longer drifting', 'Last seen (UTC)', closed),
    `${checks > 0 ? found : 'Nothing was compared'} in ${counted(checks, 'check')}${failed}, from ${minuteOf(from)} to ${minuteOf(to)} UTC.`,
  ];
}

export function historyRows({ drift }: DriftHistory): CsvRow[] {
  const fields = [
    'change',
    'type',
    'node',
    'key',
    'path',
    'since',
    'firstSeen',
    'lastSeen',
    'times',
    'checks',
  ] as const;
  return [
    ['Change', 'Type', 'Node', 'Key', 'Property', 'Since', 'First seen', 'Last seen', 'Times', 'Checks'],
    ...drift.map((record) => fields.map((field) => record[field])),
  ];
}
