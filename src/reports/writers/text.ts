import { Chalk } from 'chalk';
import {
  entryName,
  total,
  withEntries,
  type Cell,
  type Detail,
  type Entry,
  type Line,
  type Tone,
  type View,
} from '../view.js';

type Paint = (text: string) => string;
export type Palette = Record<Tone | 'strong' | 'faint', Paint>;

export function paletteOf(color: boolean): Palette {
  const { green, red, yellow, cyan, bold, dim } = new Chalk({ level: color ? 1 : 0 });
  return { added: green, removed: red, changed: yellow, plain: cyan, strong: bold, faint: dim };
}

const aside = (remark: string | undefined, paint: Palette): string => (remark ? paint.faint(`  (${remark})`) : '');

function lineText({ sign, text }: Line, paint: Palette): string {
  const color = { '+': paint.added, '-': paint.removed, ' ': String, '…': paint.faint }[sign];
  return color(`${sign} ${text}`);
}

function detailLines({ label, cells, lines, remark, isDrift }: Detail, { folded }: Entry, paint: Palette): string[] {
  if (lines) return [`${label}:${aside(remark, paint)}`, ...lines.map((line) => `  ${lineText(line, paint)}`)];
  if (!cells) return [`${label}: ${remark}`];
  const [from, to] = cells.map(({ text }) => text) as [string, string];
  if (isDrift && !folded) {
    const is = cells[0]!.blank ? 'is not set' : `is ${paint.removed(from)}`;
    const should = cells[1]!.blank ? 'should not be set' : `should be ${paint.added(to)}`;
    return [`${label}: ${is}, ${should}${aside(remark, paint)}`];
  }
  return [`${label}: ${folded ? from + to : `${paint.removed(from)} -> ${paint.added(to)}`}${aside(remark, paint)}`];
}

/** A table wider than this would wrap, so each source gets a line of its own instead. */
const WIDEST_TABLE = 114;

function matrixLines({ details }: Entry, columns: readonly string[], paint: Palette): string[] {
  const widest = (texts: readonly string[]): number => Math.max(...texts.map(({ length }) => length));
  const painted = ({ odd }: Cell, text: string): string => (odd ? paint.changed(text) : text);
  const labelWidth = widest(details.map(({ label }) => label));
  const widths = columns.map((name, at) => widest([name, ...details.map(({ cells }) => cells![at]!.text)]));
  if (labelWidth + total(widths) + 2 * widths.length > WIDEST_TABLE) {
    return details.flatMap(({ label, cells, remark }) => [
      `${label}:${aside(remark, paint)}`,
      ...cells!.map(
        (cell, at) => `  ${paint.faint(columns[at]!.padEnd(widest(columns)))}  ${painted(cell, cell.text)}`,
      ),
    ]);
  }
  const padded = (text: string, at: number): string => (at === columns.length - 1 ? text : text.padEnd(widths[at]!));
  return [
    paint.faint([''.padEnd(labelWidth), ...columns.map(padded)].join('  ')),
    ...details.map(
      ({ label, cells, remark }) =>
        [label.padEnd(labelWidth), ...cells!.map((cell, at) => painted(cell, padded(cell.text, at)))].join('  ') +
        aside(remark, paint),
    ),
  ];
}

/** What stands under an entry's name. */
export function entryLines(entry: Entry, columns: readonly string[], paint: Palette): string[] {
  if (columns.length > 2) return matrixLines(entry, columns, paint);
  return entry.details.flatMap((detail) => detailLines(detail, entry, paint));
}

/** Past this length in all, the sources of a matrix are numbered, so that its columns stay narrow. */
const LONGEST_NAMES = 60;

export function* writeText(view: View, color = false, withTitle = false): Iterable<string> {
  const paint = paletteOf(color);
  if (withTitle) yield `${paint.strong(view.title)}\n\n`;
  const groups = withEntries(view);
  if (groups.length > 0 && view.columns.length === 2)
    yield `${paint.removed(`--- ${view.columns[0]}`)}\n${paint.added(`+++ ${view.columns[1]}`)}\n\n`;
  const numbered = view.columns.length > 2 && view.columns.join('').length > LONGEST_NAMES;
  const columns = view.columns.map((name, at) => (numbered ? `[${at + 1}]` : name));
  if (numbered) yield `${view.columns.map((name, at) => `${columns[at]} ${name}\n`).join('')}\n`;
  for (const [at, group] of groups.entries()) {
    if (group.workload && group.workload !== groups[at - 1]?.workload)
      yield `${paint.strong(`== ${group.workload} ==`)}\n\n`;
    yield `${paint.strong(group.name)}\n`;
    for (const entry of group.entries()) {
      const { kind, remark } = entry;
      yield `  ${paint[kind.tone](`${kind.sign} ${entryName(entry)}`)}${aside(remark, paint)}\n`;
      for (const line of entryLines(entry, columns, paint)) yield `      ${line}\n`;
    }
    yield '\n';
  }
  for (const { text, fails } of view.notices) yield `${fails ? paint.changed(`! ${text}`) : text}\n`;
  yield `${paint.strong(view.verdict)}\n`;
}
