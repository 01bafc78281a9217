import { groupBy } from '../../model/groups.js';
import { counted, figure } from '../show.js';
import {
  inReadingOrder,
  total,
  withEntries,
  type Cell,
  type Detail,
  type Entry,
  type Group,
  type Line,
  type View,
} from '../view.js';
import { entryHtml, rowHtml, type EntryRow, type MarkedCell } from './html-entry.js';
import { around, page } from './page.js';

const isWordAt = (text: string, at: number): boolean => /[\p{L}\p{N}\p{Cs}]/u.test(text[at] ?? '');

/** Marks the words in which two texts differ, unless that is all of them. */
function sideBySide(from: string, to: string): MarkedCell[] {
  const most = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < most && from[head] === to[head]) head++;
  while (head > 0 && isWordAt(from, head - 1) && (isWordAt(from, head) || isWordAt(to, head))) head--;
  while (head + tail < most && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  while (
    tail > 0 &&
    isWordAt(from, from.length - tail) &&
    [from, to].some((text) => isWordAt(text, text.length - tail - 1))
  )
    tail--;
  return [from, to].map((text, side) => {
    const style = side ? 'added' : 'removed';
    if (head + tail <= 2) return { style, before: text };
    const end = text.length - tail;
    return { style, before: text.slice(0, head), marked: text.slice(head, end), after: text.slice(end) };
  });
}

/** Sets each run of removed lines beside the added ones that follow it. */
function rowsOfLines(lines: Line[]): MarkedCell[][] {
  const rows: MarkedCell[][] = [];
  let removed: string[] = [];
  let added: string[] = [];
  const flush = (): void => {
    for (let at = 0; at < Math.max(removed.length, added.length); at++) {
      const [from, to] = [removed[at], added[at]];
      if (from !== undefined && to !== undefined) rows.push(sideBySide(from, to));
      else
        rows.push([
          { style: from === undefined ? '' : 'removed', before: from ?? '' },
          { style: to === undefined ? '' : 'added', before: to ?? '' },
        ]);
    }
    [removed, added] = [[], []];
  };
  for (const { sign, text } of lines) {
    if (sign === '-' || sign === '+') {
      (sign === '-' ? removed : added).push(text);
      continue;
    }
    flush();
    const cell = { style: sign === '…' ? 'blank' : '', before: sign === '…' ? `… ${text}` : text };
    rows.push(sign === '…' ? [cell] : [cell, cell]);
  }
  flush();
  return rows;
}

function rowOfCells(cells: Cell[]): MarkedCell[] {
  const [from, to] = cells as [Cell, Cell];
  if (cells.length === 2 && !from.blank && !to.blank) return sideBySide(from.text, to.text);
  return cells.map(({ text, blank, odd }, side) => {
    const tone = cells.length > 2 ? odd && 'changed' : !blank && (side ? 'added' : 'removed');
    return { style: [tone, blank && 'blank'].filter(Boolean).join(' '), before: text };
  });
}

function detailRows({ label, cells, lines, remark, sizes }: Detail, columns: number): EntryRow[] {
  const rows = lines ? rowsOfLines(lines) : [cells ? rowOfCells(cells) : [{ style: 'prose', before: remark! }]];
  return rows.map((row, at) => ({
    head:
      at > 0
        ? undefined
        : {
            label,
            span: rows.length > 1 ? rows.length : undefined,
            remark: (cells ?? lines) && [sizes, remark].filter(Boolean).join('; '),
          },
    cells: row.length === 1 && columns > 1 ? [{ ...row[0]!, span: columns }] : row,
  }));
}

function describedEntry(entry: Entry, group: Group, { columns }: View): string {
  const rows = entry.details.flatMap((detail) => detailRows(detail, columns.length));
  return entryHtml(
    { ...entry, group: group.name, concern: group.concern, workload: group.workload },
    rows.map(rowHtml).join(''),
  );
}

/** Further groups are in the filter, but would make the chart taller than the screen. */
const MOST_BARS = 24;

function chartOf(view: View): object {
  const groups = withEntries(view).sort((a, b) => total(b.counts) - total(a.counts));
  const longest = total(groups[0]?.counts ?? []);
  const bars = groups.slice(0, MOST_BARS).map(({ name, counts }) => ({
    name,
    total: figure(total(counts)),
    parts: view.kinds.flatMap(({ label, tone }, at) =>
      counts[at]
        ? { tone, title: `${figure(counts[at])} ${label}`, width: ((100 * counts[at]) / longest).toFixed(2) }
        : [],
    ),
  }));
  return {
    bars,
    rest: groups.length > MOST_BARS && counted(groups.length - MOST_BARS, `more ${view.groupedBy.toLowerCase()}`),
  };
}

export function writeHtml(view: View): Iterable<string> {
  const groups = withEntries(view);
  function* entries(): Iterable<string> {
    for (const group of inReadingOrder(view))
      for (const entry of group.entries()) yield describedEntry(entry, group, view);
  }
  const sources = (view.sources ?? view.columns).join(view.columns.length === 2 ? ' → ' : ' · ');
  const context = {
    ...view,
    sources,
    same: view.same > 0 && figure(view.same),
    kinds: view.kinds.map((kind, at) => {
      const count = total(groups.map(({ counts }) => counts[at]!));
      return { ...kind, count: figure(count), noun: count === 1 ? kind.label : (kind.plural ?? kind.label) };
    }),
    workloads: [...groupBy(groups, ({ workload }) => workload)].map(([workload, some]) => ({
      workload,
      count: figure(total(some.flatMap(({ counts }) => counts))),
      groups: some.map(({ name, counts }) => ({ name, count: figure(total(counts)) })),
    })),
    groups,
    chart: chartOf(view),
    concerns: [...groupBy(view.first ?? [], ({ concern }) => concern!)].map(([name, some]) => ({
      name: name.toLowerCase(),
      count: figure(total(some.flatMap(({ counts }) => counts))),
    })),
  };
  return page([view.title, sources].filter(Boolean).join(': '), around('results', context, entries()));
}
