import { stringifyJson } from '../../formats/json.js';
import {
  countUnreported,
  severityOf,
  type Change,
  type Comparison,
  type Hidden,
  type Matrix,
  type Uncompared,
} from '../../model/comparison.js';
import type { Note } from '../../model/configuration.js';
import type { JsonObject } from '../../model/values.js';
import { differencesShown } from './described.js';

const noteJson = (note: Note | undefined): JsonObject | undefined => note && { ...note, severity: severityOf(note) };

/** A side that lacks a property is null. */
function changeJson(change: Change): JsonObject {
  return {
    type: change.type,
    node: change.node,
    key: change.key,
    change: change.change,
    properties: differencesShown(change).map(({ path, from = null, to = null, note, ...rest }) => ({
      path,
      from,
      to,
      ...rest,
      note: noteJson(note),
    })),
    note: noteJson(change.note),
    unmodelled: change.unmodelled,
  };
}

const unreportedJson = (result: Comparison | Matrix): JsonObject =>
  Object.fromEntries(Object.entries(countUnreported(result)).filter(([, count]) => count > 0));

/** Each field is there only when it has something to say. */
function remarksJson({
  uncompared,
  ignored,
  unselected,
  passedOver,
}: Hidden & { uncompared: Omit<Uncompared, 'side'>[] }): JsonObject {
  const hiding = ignored.filter(({ count }) => count > 0);
  return {
    ...(uncompared.length > 0 && {
      uncompared: uncompared.map(({ instances, ...rest }) => ({ ...rest, count: instances.length })),
    }),
    ...(hiding.length > 0 && { ignored: hiding }),
    ...(unselected.length > 0 && { unselected }),
    ...(passedOver && { passedOver }),
  };
}

function around(comparison: Comparison, changes: Iterable<unknown>): JsonObject {
  const {
    summary: { added, removed, changed },
    suggestions,
  } = comparison;
  return {
    summary: { added, removed, changed, ...unreportedJson(comparison) },
    changes,
    ...remarksJson(comparison),
    ...(comparison.unmanaged && { unmanaged: comparison.unmanaged }),
    ...(suggestions.length > 0 && { suggestions }),
  };
}

/** It may hold bigints, so write it with `stringifyJson`. */
export function comparisonJson(comparison: Comparison): JsonObject {
  return around(comparison, comparison.changes.map(changeJson));
}

/** Writes an object one list item at a time, as the whole may be longer than a string can be. */
export function* jsonText(fields: JsonObject): Iterable<string> {
  const indented = (value: unknown, indent: string): string => stringifyJson(value).replaceAll('\n', `\n${indent}`);
  let before = '{';
  for (const [name, value] of Object.entries(fields)) {
    yield `${before}\n  "${name}": `;
    before = ',';
    if (typeof value !== 'object' || !(Symbol.iterator in value!)) {
      yield indented(value, '  ');
      continue;
    }
    let opening = '[';
    for (const item of value as Iterable<unknown>) {
      yield `${opening}\n    ${indented(item, '    ')}`;
      opening = ',';
    }
    yield opening === '[' ? '[]' : '\n  ]';
  }
  yield '\n}\n';
}

export function comparisonJsonText(comparison: Comparison): Iterable<string> {
  function* changes(): Iterable<JsonObject> {
    for (const change of comparison.changes) yield changeJson(change);
  }
  return jsonText(around(comparison, changes()));
}

export function matrixJsonText(matrix: Matrix): Iterable<string> {
  return jsonText({
    sources: matrix.sources,
    summary: { disagreements: matrix.disagreements.length, same: matrix.same, ...unreportedJson(matrix) },
    disagreements: matrix.disagreements.map(({ properties, ...instance }) => ({
      ...instance,
      properties: properties.map(({ path, cells }) => ({
        path,
        values: cells.map((cell) => cell?.value ?? null),
        variants: cells.map((cell) => cell?.variant ?? null),
      })),
    })),
    ...remarksJson(matrix),
  });
}
