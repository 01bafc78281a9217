import type { Fleet, Outcome } from '../../model/fleet.js';
import { counted, figure, visible } from '../show.js';
import type { Grid, Notice, Tone } from '../view.js';

/** So many columns fit across a printed page. */
const SERVERS_A_TABLE = 24;
/** In a report with more rows than this, the settings that hold on all of a table's servers share one. */
const MOST_ROWS = 120;

const MARKS: Record<Outcome, { sign: string; label: string; tone?: Tone }> = {
  pass: { sign: '✓', label: 'in the desired state' },
  changed: { sign: '~', label: 'drifted', tone: 'changed' },
  // Green, which a missing instance has elsewhere, would read as a pass here.
  added: { sign: '+', label: 'missing', tone: 'removed' },
  removed: { sign: '-', label: 'unwanted', tone: 'removed' },
  uncompared: { sign: '?', label: 'not compared', tone: 'plain' },
  skipped: { sign: '·', label: 'ignored or not selected' },
};

export function fleetNotices({ nodes }: Fleet): Notice[] {
  const line = (label: string, has: (node: Fleet['nodes'][number]) => boolean): Notice[] => {
    const names = nodes.filter(has).map(({ name }) => name);
    const text = `${label} (${figure(names.length)} of ${counted(nodes.length, 'server')}): ${names.join(', ')}`;
    return names.length > 0 ? [{ text: visible(text), hint: true }] : [];
  };
  return [
    ...line('Drifted', ({ drifts }) => drifts),
    ...line('Not fully compared', ({ incomplete }) => incomplete),
    ...line('Passed', ({ passes }) => passes),
    ...line('Not tested', ({ passes, drifts, incomplete }) => !passes && !drifts && !incomplete),
  ];
}

/** Servers against settings. A fleet that needs several tables has the servers that do not pass in the first. */
export function fleetGrid({ nodes, settings }: Fleet): Grid | undefined {
  if (settings.length === 0) return undefined;
  const order = [...nodes.keys()];
  const count = Math.ceil(nodes.length / SERVERS_A_TABLE);
  if (count > 1) order.sort((a, b) => Number(nodes[a]!.passes) - Number(nodes[b]!.passes));
  const tables = Array.from({ length: count }, (_, table) => {
    const columns = order.slice(table * SERVERS_A_TABLE, (table + 1) * SERVERS_A_TABLE);
    const shown = settings.filter(
      ({ outcomes }) => count * settings.length <= MOST_ROWS || columns.some((at) => outcomes[at] !== 'pass'),
    );
    const rows = shown.map(({ type, key, outcomes }) => ({
      group: visible(type),
      key: visible(key),
      marks: columns.map((at) => MARKS[outcomes[at]!]),
    }));
    const rest = settings.length - shown.length;
    const group = shown.length > 0 ? counted(rest, 'other setting') : `All ${counted(rest, 'setting')}`;
    if (rest > 0) rows.push({ group, key: '', marks: columns.map(() => MARKS.pass) });
    return { columns: columns.map((at) => visible(nodes[at]!.name)), rows };
  });
  const used = new Set(settings.flatMap(({ outcomes }) => outcomes));
  return {
    tables,
    legend: Object.entries(MARKS).flatMap(([outcome, mark]) => (used.has(outcome as Outcome) ? mark : [])),
  };
}
