import { flaggedByName } from '../../../../model/secrets/text.js';
import type { ScriptBlock, Primitive } from '../syntax/tree.js';

/** What cannot be known without running the script. In a list it may stand for any number of items. */
export class Unknown {
  /** `text` is PowerShell that needs no parentheses around it, and no variable that the script sets. */
  constructor(
    readonly text: string,
    /** Where it stands in the script, if it is a statement that was given up. */
    readonly at?: number,
  ) {}
}

export class Char {
  constructor(readonly text: string) {}
}

/** A PSCredential. Its password is never held. */
export class Account {
  constructor(
    readonly userName: string | Unknown | undefined,
    /** The variable that first held it, which is all that names an account without a user name. */
    public variable?: string,
    readonly isParameter = false,
  ) {}
}

/** A secure string, or what an account gives of its password by the steps in `path`. */
export class Secret {
  constructor(
    readonly account?: Account,
    readonly path = '',
  ) {}
}

export class Code {
  constructor(readonly script: ScriptBlock) {}
}

/** A variable, or an entry of a hashtable. */
export interface Cell {
  readonly name: string;
  value: Datum;
  /** The type that the variable was declared with. */
  type?: string;
  /** Set on an entry of a hashtable once a script has looked at it. */
  wasRead?: boolean;
}

/** A hashtable or a custom object. An entry whose value is undefined is not there. */
export class Table {
  readonly #cells = new Map<string, Cell>();
  isObject = false;
  isOrdered = false;
  /** It may have more entries than are known, as a node has whose configuration data is not at hand. */
  isPartial = false;

  get(key: string): Datum {
    const cell = this.#cells.get(key.toLowerCase());
    if (cell) cell.wasRead = true;
    return cell?.value;
  }

  cell(key: string): Cell {
    let cell = this.#cells.get(key.toLowerCase());
    if (!cell) this.#cells.set(key.toLowerCase(), (cell = { name: key, value: undefined }));
    return cell;
  }

  entries(): Cell[] {
    const cells = this.cells();
    for (const cell of cells) cell.wasRead = true;
    return cells;
  }

  /** Like `entries`, but it does not count as reading them. */
  cells(): Cell[] {
    return [...this.#cells.values()].filter(({ value }) => value !== undefined);
  }

  static of(entries: Iterable<{ name: string; value: Datum }>, isObject = false): Table {
    const table = new Table();
    for (const { name, value } of entries) table.cell(name).value = flaggedByName(name, value ?? null);
    table.isObject = isObject;
    return table;
  }
}

export class Nested {
  constructor(
    readonly type: string,
    readonly table: Table,
    /** Where it stands in the script. */
    readonly at: number,
  ) {}
}

/** Undefined is what a command returns when it has no output: like `$null`, but no item in a list. */
export type Datum = Primitive | undefined | Char | Datum[] | Table | Nested | Account | Secret | Code | Unknown;

/** Thrown where a value is needed and not known. It is one object without a stack, as it is thrown often. */
export const UNRESOLVED = Object.freeze({ unresolved: true });

export function unresolved(): never {
  throw UNRESOLVED;
}

/** The result of some work, or undefined if it needs what is not known. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error !== UNRESOLVED) throw error;
    return undefined;
  }
}

export function isNull(value: Datum): value is null | undefined {
  return value === null || value === undefined;
}

export function isNumber(value: Datum): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** Gives up unless the value, or each item of the list, is known. */
export function known<T extends Datum>(value: T): Exclude<T, Unknown> {
  const isUnknown = (item: Datum): boolean => item instanceof Unknown;
  return (Array.isArray(value) ? value.some(isUnknown) : isUnknown(value))
    ? unresolved()
    : (value as Exclude<T, Unknown>);
}

/** A value as a list. */
export function itemsOf(value: Datum): Datum[] {
  return Array.isArray(value) ? value : value === undefined ? [] : [value];
}

/** A pipeline passes over an item that is itself no output. */
export function piped(value: Datum): Datum[] {
  return itemsOf(value).filter((item) => item !== undefined);
}

/** The value of a pipeline's output. */
export function collapsed(output: Datum[]): Datum {
  return output.length > 1 ? output : output[0];
}
