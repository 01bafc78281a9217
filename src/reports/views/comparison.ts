import { CHANGE_KINDS, hasDifferences, type Change, type ChangeKind, type Comparison } from '../../model/comparison.js';
import { CONCERNS } from '../../model/concerns.js';
import type { Note } from '../../model/configuration.js';
import type { PropertyDifference } from '../../model/differences.js';
import { groupBy } from '../../model/groups.js';
import { differencesShown } from '../comparison/described.js';
import { inOwnNames } from '../comparison/own-names.js';
import type { RenderOptions } from '../formats.js';
import { counted, figure, showApart, showValue, visible, type Limits } from '../show.js';
import type { Detail, Entry, Group, Kind, Notice, View } from '../view.js';
import { fleetGrid, fleetNotices } from './fleet.js';
import { listLines, textLines } from './lines.js';
import {
  autoNotices,
  caveats,
  hiddenNotices,
  mappingNotices,
  passedOverNotices,
  suggestionNotice,
  uncomparedNotice,
  describePart,
  withLeftOutSummed,
} from './notices.js';

const SIGNS: Record<ChangeKind, string> = { added: '+', removed: '-', changed: '~' };

const WORDING = {
  diff: {
    title: 'Differences',
    none: 'No differences',
    same: 'the same',
    added: 'added',
    removed: 'removed',
    changed: 'changed',
  },
  test: {
    title: 'Drift',
    none: 'No drift',
    same: 'in the desired state',
    added: 'missing',
    removed: 'unwanted',
    changed: 'drifted',
  },
  plan: {
    title: 'Plan',
    none: 'Nothing to do',
    same: 'in the desired state',
    added: 'to create',
    removed: 'to remove',
    changed: 'to update',
  },
};

const showNote = (note: Note | undefined): string | undefined =>
  note && visible(`${note.level}: ${note.reason}`.replace(/: $/, ''));

function detailOf(difference: PropertyDifference, limits: Limits): Detail {
  const { path, from, to, added, asks, reordered, unresolved, note } = difference;
  const remarks = [
    reordered && 'the order differs',
    asks && `${asks === 'included' ? 'missing' : 'present'}: ${showValue(added, limits)}`,
    unresolved && 'an expression is not known until the script runs',
    showNote(note),
  ];
  const detail: Detail = { label: visible(path), remark: remarks.filter(Boolean).join('; ') || undefined };
  if (asks) return detail;
  if (Array.isArray(from) && Array.isArray(to)) detail.sizes = `${figure(from.length)} → ${counted(to.length, 'item')}`;
  if (added) detail.lines = listLines(difference, limits);
  else if (typeof from === 'string' && typeof to === 'string') detail.lines = textLines(from, to, limits);
  if (!detail.lines?.length) {
    detail.lines = undefined;
    detail.cells = showApart([from, to], limits).map((text, side) => ({
      text,
      blank: (side ? to : from) === undefined,
    }));
  }
  return detail;
}

function entryOf(change: Change, kind: Kind, { partial }: Comparison, limits: Limits, describe: boolean): Entry {
  const folded = change.change !== 'changed';
  const unmanaged = partial && !change.to;
  const details = folded && !describe ? [] : differencesShown(change).map((difference) => detailOf(difference, limits));
  for (const { cells } of folded ? details : []) cells![change.change === 'added' ? 0 : 1]!.text = '';
  return {
    kind,
    key: visible(change.key),
    node: change.node && visible(change.node),
    remark: [unmanaged && 'unmanaged', folded && showNote(change.note)].filter(Boolean).join('; ') || undefined,
    details,
    folded,
  };
}

const sourceNames = ({ partial }: Comparison, { names = [] }: RenderOptions): [string, string] => [
  names[0] ?? (partial ? 'the current state' : 'the first source'),
  names[1] ?? (partial ? 'the desired state' : 'the second source'),
];

function unmanagedNotices({ unmanaged }: Comparison): Notice[] {
  if (!unmanaged) return [];
  const [are, them] = unmanaged === 1 ? ['is', 'it'] : ['are', 'them'];
  return [{ text: `${counted(unmanaged, 'instance')} ${are} not managed; --strict lists ${them}`, hint: true }];
}

function noticesOf(comparison: Comparison, [from, to]: [string, string]): Notice[] {
  const { sections, summed } = withLeftOutSummed(comparison.uncompared, { from, to });
  const uncompared = sections.map((section): Notice => {
    const notice = uncomparedNotice(section, section.side === 'from' ? from : to);
    if (!comparison.partial || section.side === 'from' || section.cause === 'left-out') return notice;
    const text = `${describePart(section)} is not covered by ${to}: ${counted(section.instances.length, 'unmanaged instance')}`;
    return { ...notice, text: visible(text) };
  });
  return [
    ...(comparison.fleet ? fleetNotices(comparison.fleet) : []),
    ...uncompared,
    ...summed,
    ...unmanagedNotices(comparison),
    ...passedOverNotices(comparison, [from, to]),
    ...hiddenNotices(comparison),
    ...mappingNotices(comparison),
    ...comparison.suggestions.map(suggestionNotice),
    ...autoNotices(comparison),
  ];
}

/** The changes that touch a concern, in a group for each concern and type. */
function groupsToShowFirst(
  changes: readonly Change[],
  concernOf: NonNullable<RenderOptions['concernOf']>,
): { concern: string; changes: Change[] }[] {
  const byConcern = groupBy(changes, concernOf);
  return CONCERNS.flatMap((concern) =>
    [...groupBy(byConcern.get(concern) ?? [], ({ type }) => type).values()].map((some) => ({
      concern: concern[0]!.toUpperCase() + concern.slice(1),
      changes: some,
    })),
  );
}

/**
 * `forManager` uses the environments' own names and values, and shows what matters most first.
 * `describe` adds the properties of added and removed instances.
 */
export function comparisonView(
  comparison: Comparison,
  options: RenderOptions & { forManager?: boolean },
  limits: Limits,
  describe: boolean,
): View {
  const { summary, types, changes, partial } = comparison;
  const { forManager, concernOf } = options;
  const files = sourceNames(comparison, options);
  const names = (forManager && comparison.environments) || files;
  const job = options.plan ? 'plan' : partial ? 'test' : 'diff';
  const words = { ...WORDING[job] };
  if (forManager && job === 'diff')
    [words.removed, words.added] = names.map((name) => visible(`only in ${name}`)) as typeof names;
  // A count of 0 would say that unwanted instances were looked for.
  const tones = CHANGE_KINDS.filter(
    (kind) => kind !== 'removed' || summary.removed > 0 || comparison.unmanaged === undefined,
  );
  const kinds = tones.map((tone): Kind => ({ label: words[tone], sign: SIGNS[tone], tone }));
  const first = forManager && concernOf ? groupsToShowFirst(changes, concernOf) : [];
  const shownFirst = new Set(first.flatMap((group) => group.changes));
  const byType = groupBy(
    changes.filter((change) => !shownFirst.has(change)),
    ({ type }) => type.toLowerCase(),
  );
  function* entriesOf(some: readonly Change[]): Iterable<Entry> {
    for (const change of some) {
      const kind = kinds[tones.indexOf(change.change)]!;
      const entry = entryOf(
        forManager && job === 'diff' ? inOwnNames(change) : change,
        kind,
        comparison,
        limits,
        describe,
      );
      for (const detail of job === 'test' ? entry.details : []) detail.isDrift = true;
      yield entry;
    }
  }
  const clean = !hasDifferences(comparison);
  const found = CHANGE_KINDS.filter((kind) => summary[kind] > 0).map(
    (kind) => `${figure(summary[kind])} ${words[kind]}`,
  );
  const same = `${counted(summary.same, 'instance')} ${words.same}`;
  const counts =
    found.length > 0
      ? `${found.join(', ')}, ${figure(summary.same)} ${words.same}`
      : `${clean ? words.none : 'Not all could be compared'}: ${same}`;
  return {
    title: words.title,
    columns: names.map(visible),
    sources: names.map((name, at) => visible(name === files[at] || !options.names ? name : `${name} (${files[at]})`)),
    groupedBy: 'Type',
    kinds,
    groups: types.map((type) => ({
      name: visible(type.type),
      counts: tones.map((kind) => type[kind]),
      same: type.same,
      entries: () => entriesOf(byType.get(type.type.toLowerCase()) ?? []),
    })),
    first: first.map(({ concern, changes: some }): Group => ({
      name: visible(some[0]!.type),
      concern,
      counts: tones.map((kind) => some.filter(({ change }) => change === kind).length),
      same: 0,
      entries: () => entriesOf(some),
    })),
    notices: noticesOf(comparison, names),
    grid: comparison.fleet && fleetGrid(comparison.fleet),
    verdict:
      summary.same + changes.length === 0 && !caveats(comparison) && clean
        ? 'Nothing was compared.'
        : `${counts}${caveats(comparison)}.`,
    same: summary.same,
    clean,
  };
}
