// The rows of the CSV reports.
import type { Comparison, Matrix, Uncompared } from '../../model/comparison.js';
import type { Value } from '../../model/values.js';
import { WHOLE, counted, showValue } from '../show.js';
import { whyPassedOver } from '../views/notices.js';
import type { CsvRow } from '../writers/csv.js';

const SIDES = ['the first source', 'the second source'];

const cell = (value: Value | undefined): string | number =>
  typeof value === 'string' || typeof value === 'number' ? value : showValue(value, WHOLE);

const uncomparedText = ({ cause, instances }: Omit<Uncompared, 'side'>, lacking: boolean): string =>
  lacking ? `(${cause.replace('-', ' ')})` : counted(instances.length, 'instance');

/** A row for each added or removed instance, each changed property, and each item added to or removed from a list. */
export function* comparisonRows({ changes, uncompared, passedOver = [] }: Comparison): Iterable<CsvRow> {
  yield ['Change', 'Type', 'Node', 'Key', 'Property', 'From', 'To', 'Level', 'Note'];
  for (const { change, type, node, key, properties, note } of changes) {
    if (change !== 'changed') yield [change, type, node, key, null, null, null, note?.level, note?.reason];
    for (const { path, from, to, added, removed, reordered, note } of properties) {
      const row = (before?: CsvRow[number], after?: CsvRow[number]): CsvRow => [
        change,
        type,
        node,
        key,
        path,
        before,
        after,
        note?.level,
        note?.reason,
      ];
      if (!added || reordered) {
        yield row(cell(from), cell(to));
        continue;
      }
      for (const item of removed ?? []) yield row(cell(item), '(not in the list)');
      for (const item of added) yield row('(not in the list)', cell(item));
    }
  }
  for (const section of uncompared) {
    const sides = ['from', 'to'].map((side) => uncomparedText(section, side === section.side));
    yield [section.cause, section.type, section.node, null, null, ...sides, null, section.reason];
  }
  for (const part of passedOver)
    yield ['not-compared', part.type, null, null, part.fields.join(', '), null, null, null, whyPassedOver(part, SIDES)];
}

export function* matrixRows({ sources, disagreements, uncompared, passedOver = [] }: Matrix): Iterable<CsvRow> {
  yield ['Type', 'Node', 'Key', 'Property', ...sources];
  for (const { type, node, key, presence, properties } of disagreements) {
    const states = presence.map((state) => `(${state.replace('-', ' ')})`);
    if (presence.includes('absent')) yield [type, node, key, null, ...states];
    for (const { path, cells } of properties)
      yield [type, node, key, path, ...cells.map((one, at) => (one ? cell(one.value) : states[at]))];
  }
  for (const section of uncompared)
    yield [
      section.type,
      section.node,
      null,
      null,
      ...sources.map((_, at) => (at === section.source ? uncomparedText(section, true) : null)),
    ];
  for (const { type, fields, source } of passedOver)
    yield [
      type,
      null,
      null,
      fields.join(', '),
      ...sources.map((_, at) => (at === (source ?? at) ? '(not compared)' : null)),
    ];
}
