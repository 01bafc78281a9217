import { hasDifferences, type Disagreement, type Matrix } from '../../model/comparison.js';
import { groupBy } from '../../model/groups.js';
import type { Value } from '../../model/values.js';
import { WHOLE, counted, figure, showApart, showValue, visible, type Limits } from '../show.js';
import type { Cell, Detail, Entry, Kind, View } from '../view.js';
import { caveats, hiddenNotices, mappingNotices, passedOverNotices, uncomparedNotice } from './notices.js';

const NOT_EVERYWHERE: Kind = { label: 'not everywhere', sign: '-', tone: 'removed' };
const DIFFERENT: Kind = { label: 'different', sign: '~', tone: 'changed' };

const kindOf = ({ presence }: Disagreement): Kind => (presence.includes('absent') ? NOT_EVERYWHERE : DIFFERENT);

/** Marks each value that differs from the most common one. In a tie, the earlier source's value counts as the most common. */
function oddOnes<Variant>(variants: (Variant | undefined)[]): boolean[] {
  const tallies = [
    ...groupBy(
      variants.filter((variant) => variant !== undefined),
      (variant) => variant,
    ),
  ];
  const [[usual]] = tallies.sort(([, a], [, b]) => b.length - a.length) as [[Variant, Variant[]]];
  return variants.map((variant) => variant !== undefined && variant !== usual);
}

/** Of long lists, only the items that not all of them have. */
function withoutShared(values: (Value | undefined)[]): { values: (Value | undefined)[]; remark?: string } {
  const lists = values.filter((value) => Array.isArray(value));
  if (lists.length < 2 || lists.every((list) => list.length <= 3 && list.every((item) => typeof item !== 'object')))
    return { values };
  const spelling = (item: Value): string => showValue(item, WHOLE, true);
  const sets = lists.map((list) => new Set(list.map(spelling)));
  const shared = new Set([...sets[0]!].filter((text) => sets.every((set) => set.has(text))));
  if (shared.size === 0 || sets.every(({ size }) => size === shared.size)) return { values };
  return {
    values: values.map((value) => (Array.isArray(value) ? value.filter((item) => !shared.has(spelling(item))) : value)),
    remark: `besides ${counted(shared.size, 'shared item')}`,
  };
}

function entryOf(disagreement: Disagreement, limits: Limits): Entry {
  const { key, node, presence, properties } = disagreement;
  const states = presence.map((state): Cell => ({ text: `(${state.replace('-', ' ')})`, blank: true }));
  const details = properties.map(({ path, cells }): Detail => {
    const held = cells.filter((cell) => cell !== undefined);
    const { values, remark } = withoutShared(held.map(({ value }) => value));
    const texts = showApart(values, limits, new Set(held.map(({ variant }) => variant)).size);
    const odd = oddOnes(cells.map((cell) => cell?.variant));
    return {
      label: visible(path),
      remark,
      cells: cells.map((cell, at) =>
        cell ? { text: texts[held.indexOf(cell)]!, blank: cell.value === undefined, odd: odd[at] } : states[at]!,
      ),
    };
  });
  if (presence.includes('absent')) {
    const odd = oddOnes(presence.map((state) => (state === 'present' || state === 'absent' ? state : undefined)));
    details.unshift({ label: '(instance)', cells: states.map((cell, at) => ({ ...cell, odd: odd[at] })) });
  }
  return { kind: kindOf(disagreement), key: visible(key), node: node && visible(node), details };
}

export function matrixView(matrix: Matrix, limits: Limits): View {
  const { sources, disagreements, uncompared, same } = matrix;
  const kinds = [NOT_EVERYWHERE, DIFFERENT];
  const clean = !hasDifferences(matrix);
  const counts =
    disagreements.length > 0
      ? `The sources disagree on ${counted(disagreements.length, 'instance')} and agree on ${figure(same)}`
      : `${clean ? 'No differences' : 'Not all could be compared'}: ${counted(same, 'instance')} the same`;
  return {
    title: 'Differences',
    columns: sources.map(visible),
    groupedBy: 'Type',
    kinds,
    groups: [...groupBy(disagreements, ({ type }) => type)].map(([name, group]) => ({
      name: visible(name),
      counts: kinds.map((kind) => group.filter((one) => kindOf(one) === kind).length),
      same: 0,
      *entries() {
        for (const disagreement of group) yield entryOf(disagreement, limits);
      },
    })),
    notices: [
      ...uncompared.map((section) => uncomparedNotice(section, sources[section.source]!)),
      ...passedOverNotices(matrix, sources),
      ...hiddenNotices(matrix),
      ...mappingNotices(matrix),
    ],
    verdict: `${counts}${caveats(matrix)}.`,
    same,
    clean,
  };
}
