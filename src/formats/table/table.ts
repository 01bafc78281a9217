import { isDeepStrictEqual } from 'node:util';
import { DEPTH_ADVICE, Mismatch, asList, coerceScalar, isUnexpandedObject, showValue } from '../../model/coerce.js';
import { memoised } from '../../model/groups.js';
import { RevdscError, type Place } from '../../model/problems.js';
import type { UnmodelledData } from '../../model/unmodelled.js';
import { isObject, ownInAnyCase, type JsonObject } from '../../model/values.js';
import type { Table } from '../../platform/readers.js';
import { columnKey } from './columns.js';
import { inEnglish } from './spreadsheets.js';
import { unreadColumns } from './unread-columns.js';

const TYPE_NAME = /^(System|Microsoft)\.(\w+\.)*(\w*Collection|ServiceController|\w+\[\]|List`1.*)(\s|$)/;

const folded = memoised(columnKey);

function placeOfRow(table: Table, position: number): Place {
  const place = table.placeOf(position);
  return { ...place, path: place.path && `${place.path}:` };
}

/** One object, with its properties in any case. A property that is null or empty is not set. */
export class Row {
  constructor(
    readonly values: ReadonlyMap<string, unknown>,
    private readonly table: Table,
    private readonly position: number,
    /** The columns that were asked for, in any row. */
    private readonly asked: Set<string>,
  ) {}

  warn(message: string): void {
    const { diagnostics, file } = this.table;
    diagnostics.warnOnce(`${file} ${message}`, message, () => placeOfRow(this.table, this.position));
  }

  /** Whether the file has the property, set or not. */
  has(name: string): boolean {
    return this.values.has(folded(name));
  }

  /** The first of these properties that is set. */
  get(...names: string[]): unknown {
    for (const name of names) {
      const column = folded(name);
      const value = this.values.get(column);
      this.asked.add(column);
      if (value !== undefined && value !== null && value !== '') return value;
    }
    return undefined;
  }

  /** Whether PowerShell wrote a type's name in place of the value. A CSV always does so for a list. */
  isLost(name: string): boolean {
    const value = this.get(name);
    const first: unknown = Array.isArray(value) ? value[0] : value;
    if (typeof first !== 'string' || !TYPE_NAME.test(first)) return false;
    const { isCsv, diagnostics, file } = this.table;
    if (!isCsv) throw new RevdscError(`${name} is ${showValue(first)}: ${DEPTH_ADVICE}`);
    const message = `has a type's name for ${name}, as Export-Csv cannot write a list, so that is unknown; use ConvertTo-Json`;
    if (!diagnostics.warnings.some((warning) => warning.message === message && warning.place?.file === file))
      diagnostics.warn(message, { file });
    return true;
  }

  /** Undefined if it is unknown. In a CSV, items are joined with semicolons. */
  list(name: string, separator = /(?<!\\);/): unknown[] | undefined {
    if (!this.has(name) || this.isLost(name)) return undefined;
    const value = this.get(name);
    if (value === undefined) return [];
    return typeof value === 'string'
      ? value
          .split(separator)
          .map((item) => item.trim())
          .filter(Boolean)
      : asList(value);
  }

  /** Text, or an object such as a SID that holds it in one of `fields`. */
  text(name: string, ...fields: string[]): string | undefined {
    if (this.isLost(name)) return undefined;
    const value = this.get(name);
    return value === undefined ? undefined : textOfCell(value, name, fields);
  }

  boolean(name: string): boolean | undefined {
    const value = this.get(name);
    const result = value === undefined ? undefined : coerceScalar(inEnglish(value), { name, type: 'boolean' });
    if (result instanceof Mismatch)
      throw new RevdscError(`${name} is ${showValue(value)}; expected ${result.expected}`);
    return result as boolean | undefined;
  }

  /** A member of a .NET enumeration, by name or number. */
  choice(name: string, members: readonly string[]): string | undefined {
    const text = this.text(name, 'Value');
    if (text === undefined) return undefined;
    const found = members.find((member, number) => member.toLowerCase() === text.toLowerCase() || `${number}` === text);
    if (!found) throw new RevdscError(`${name} is ${showValue(text)}; expected one of ${members.join(', ')}`);
    return found;
  }
}

export function textOfCell(value: unknown, name: string, fields: readonly string[]): string {
  const inner = isObject(value) ? fields.map((field) => ownInAnyCase(value, field)).find(Boolean) : value;
  if (inner === undefined || typeof inner === 'object')
    throw new RevdscError(`${name} is ${showValue(value)}; expected text`);
  return String(inner);
}

interface Mapped<Item> {
  items: Item[];
  placeOf: Table['placeOf'];
  /** The columns that no one asked for, given the object of the dump that each item became. */
  unread(objects: readonly object[], counts: (column: string) => boolean): UnmodelledData;
}

/** Reads every row, and reports those that fail. `placeOf` is by position among the results. */
export function mapRows<Item>(table: Table, read: (row: Row) => Item): Mapped<Item> {
  const asked = new Set<string>();
  const items: Item[] = [];
  const positions: number[] = [];
  table.rows.forEach((written, position) => {
    try {
      if (!isObject(written))
        throw new RevdscError(isUnexpandedObject(written) ? `is not data: ${DEPTH_ADVICE}` : 'is not an object');
      const values = new Map<string, unknown>();
      for (const name of Object.keys(written)) {
        const [key, value] = [folded(name), (written as JsonObject)[name]];
        if (values.has(key) && !isDeepStrictEqual(values.get(key), value))
          throw new RevdscError(`has ${name} twice, in different spellings and with different values`);
        values.set(key, value);
      }
      items.push(read(new Row(values, table, position, asked)));
      positions.push(position);
    } catch (error) {
      table.diagnostics.absorb(error, placeOfRow(table, position));
    }
  });
  return {
    items,
    placeOf: (position) => table.placeOf(positions[position]!),
    unread: (objects, counts) =>
      unreadColumns(
        objects.map((item, at) => ({ item, written: table.rows[positions[at]!] as JsonObject })),
        (column) => !asked.has(folded(column)) && counts(column),
      ),
  };
}
