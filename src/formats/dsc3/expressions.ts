// DSC v3 takes any text that starts with [, even after blanks, for an expression. Only what needs no machine to run on is evaluated here.
import { isObject, own, type JsonObject } from '../../model/values.js';

export const MAX_EXPRESSION_NESTING = 32;
const MAX_EXPRESSION_LENGTH = 1_000_000;

export const UNRESOLVED = Symbol('unresolved');

/** What `parameters()` and `variables()` return; `UNRESOLVED` for a name that has no known value. */
export interface Scope {
  parameter(name: string): unknown;
  variable(name: string): unknown;
}

/** DSC's grammar passes over these before the bracket. */
const BLANKS_BEFORE_BRACKET = /^[ \n]+(?=\[)/;

/** Text as a value that DSC does not evaluate. */
export function literal(text: string): string {
  const blanks = BLANKS_BEFORE_BRACKET.exec(text)?.[0];
  if (blanks) return `[concat(${argument(blanks)}, ${argument(text.slice(blanks.length))})]`;
  if (text[0] !== '[') return text;
  // DSC's grammar ends an escaped text at its first line break.
  return text.includes('\n') ? `[concat('[', ${argument(text.slice(1))})]` : `[${text}`;
}

export function argument(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

const isText = (value: unknown): value is string => typeof value === 'string';
const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';
const isPrintable = (value: unknown): boolean => isText(value) || typeof value === 'number';
const fits = (values: unknown[]): boolean =>
  values.reduce<number>((sum, value) => sum + (value as string).length, 0) <= MAX_EXPRESSION_LENGTH;

function format([pattern, ...values]: unknown[]): unknown {
  if (!isText(pattern) || !values.every(isPrintable)) return UNRESOLVED;
  const parts = pattern.split(/(\{\d+\})/);
  if (parts.some((part, index) => index % 2 === 0 && /[{}]/.test(part))) return UNRESOLVED;
  const filled = parts.map((part, index) => (index % 2 === 0 ? part : values[Number(part.slice(1, -1))]?.toString()));
  return filled.every(isText) && fits(filled) ? filled.join('') : UNRESOLVED;
}

function concat(values: unknown[]): unknown {
  if (values.every(isText)) return fits(values) ? values.join('') : UNRESOLVED;
  return values.every(Array.isArray) && fits(values) ? values.flat() : UNRESOLVED;
}

const FUNCTIONS: Record<string, (values: unknown[], scope: Scope) => unknown> = {
  parameters: ([name], scope) => (isText(name) ? scope.parameter(name) : UNRESOLVED),
  variables: ([name], scope) => (isText(name) ? scope.variable(name) : UNRESOLVED),
  concat,
  format,
  createArray: (values) => values,
  resourceId: (values) => (values.length === 2 && values.every(isText) ? values.join(':') : UNRESOLVED),
  equals: ([a, b]) => (typeof a === 'object' || typeof b === 'object' ? UNRESOLVED : a === b),
  not: ([value]) => (isBoolean(value) ? !value : UNRESOLVED),
  and: (values) => (values.every(isBoolean) ? values.every(Boolean) : UNRESOLVED),
  or: (values) => (values.every(isBoolean) ? values.some(Boolean) : UNRESOLVED),
  if: ([condition, then, otherwise]) => (isBoolean(condition) ? (condition ? then : otherwise) : UNRESOLVED),
  true: () => true,
  false: () => false,
};

class Evaluator {
  #position = 1;

  constructor(
    private readonly text: string,
    private readonly scope: Scope,
  ) {}

  whole(): unknown {
    const value = this.#value(0);
    return this.#take(/\]\s*$/y) ? value : UNRESOLVED;
  }

  #take(pattern: RegExp): string | undefined {
    while (/\s/.test(this.text[this.#position] ?? '')) this.#position++;
    pattern.lastIndex = this.#position;
    const taken = pattern.exec(this.text)?.[0];
    this.#position += taken?.length ?? 0;
    return taken;
  }

  #quoted(): unknown {
    let end = this.text.indexOf("'", this.#position);
    while (end >= 0 && this.text[end + 1] === "'") end = this.text.indexOf("'", end + 2);
    if (end < 0) return UNRESOLVED;
    const text = this.text.slice(this.#position, end).replaceAll("''", "'");
    this.#position = end + 1;
    return text;
  }

  #value(depth: number): unknown {
    if (depth > MAX_EXPRESSION_NESTING) return UNRESOLVED;
    if (this.#take(/'/y)) return this.#quoted();
    const number = this.#take(/-?\d{1,15}/y);
    if (number) return Number(number);
    const name = this.#take(/[A-Za-z_][\w.]*/y) ?? '';
    if (!this.#take(/\(/y)) return name === 'true' || name === 'false' ? name === 'true' : UNRESOLVED;

    const values: unknown[] = [];
    while (!this.#take(/\)/y)) {
      const value = values.length === 0 || this.#take(/,/y) ? this.#value(depth + 1) : UNRESOLVED;
      if (value === UNRESOLVED) return value;
      values.push(value);
    }
    return this.#members(own(FUNCTIONS, name)?.(values, this.scope) ?? UNRESOLVED, depth);
  }

  #members(start: unknown, depth: number): unknown {
    let value = start;
    for (let opener; value !== UNRESOLVED && (opener = this.#take(/[.[]/y));) {
      const member = opener === '.' ? this.#take(/[\w-]+/y) : this.#value(depth + 1);
      if (!isPrintable(member) || (opener === '[' && !this.#take(/\]/y))) return UNRESOLVED;
      const holder = isObject(value) || Array.isArray(value) ? (value as JsonObject) : {};
      value = own(holder, String(member)) ?? UNRESOLVED;
    }
    return value;
  }
}

/** What a text of a document stands for, or `UNRESOLVED`. */
export function evaluate(text: string, scope: Scope): unknown {
  if (BLANKS_BEFORE_BRACKET.test(text)) return new Evaluator(text.trimStart(), scope).whole();
  if (text[0] !== '[') return text;
  return text[1] === '[' ? text.slice(1) : new Evaluator(text, scope).whole();
}
