import { sameName } from '../../../../model/canonical.js';
import { INTEGER_RANGES } from '../../../../model/schema.js';
import { numberValue } from '../syntax/numbers.js';
import { Account, Char, Secret, Table, isNull, isNumber, itemsOf, known, unresolved, type Datum } from './data.js';
import type { Run } from './run.js';

const RANGES = new Map<string, readonly [bigint, bigint]>([
  ['byte', INTEGER_RANGES.uint8],
  ['sbyte', INTEGER_RANGES.sint8],
  ['int16', INTEGER_RANGES.sint16],
  ['int', INTEGER_RANGES.sint32],
  ['long', INTEGER_RANGES.sint64],
  ['uint16', INTEGER_RANGES.uint16],
  ['uint32', INTEGER_RANGES.uint32],
  ['uint64', INTEGER_RANGES.uint64],
]);
export const LIST_TYPE = /^(?:array|arraylist|list\[[\w.]+\]|(?:object|psobject|ciminstance|hashtable)\[\])$/;

/** As .NET writes a double with 15 digits, which is how PowerShell expands one. */
function realText(value: number): string {
  const [digits, power] = value.toExponential(14).split('e') as [string, string];
  const exponent = Number(power);
  if (exponent > -5 && exponent < 15)
    return Object.is(value, -0) ? unresolved() : String(Number(value.toPrecision(15)));
  return `${Number(digits)}E${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

export function scalarText(value: Datum): string {
  if (typeof value === 'string') return value;
  if (isNull(value)) return '';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return realText(value);
  return value instanceof Char ? value.text : unresolved();
}

export function joined(run: Run, items: readonly Datum[], separator: string): string {
  const texts = items.map(scalarText);
  run.spend(items.length);
  run.allocateText(texts.reduce((length, text) => length + text.length + separator.length, 0));
  return texts.join(separator);
}

export function toText(run: Run, value: Datum): string {
  if (!Array.isArray(value)) return scalarText(value);
  return joined(run, value, scalarText(run.scope.find({ name: 'ofs', scope: '' })?.value ?? ' '));
}

export function isTrue(value: Datum): boolean {
  if (value instanceof Secret) unresolved();
  if (value instanceof Account && value.isParameter) unresolved();
  if (value instanceof Char) return value.text !== '\0';
  if (!Array.isArray(value)) return Boolean(known(value));
  const [first] = known(value);
  return value.length > 1 || (Array.isArray(first) ? unresolved() : isTrue(first));
}

/** Undefined for text that is certainly no number. */
export function numberIn(text: string): bigint | number | undefined {
  const [, sign, digits = ''] = /^([+-]?)([^]*)$/.exec(text.trim())!;
  if (sign === '' && digits === '') return text === '' ? 0n : unresolved();
  const value = numberValue(digits);
  if (value !== undefined) return sign === '-' ? -value : value;
  return /^[\d.,]|^(?:nan|infinity|∞)$/i.test(digits) ? unresolved() : undefined;
}

export function toNumber(value: Datum): bigint | number {
  if (isNumber(value)) return value;
  if (isNull(value) || typeof value === 'boolean') return value ? 1n : 0n;
  if (value instanceof Char) return BigInt(value.text.charCodeAt(0));
  return (typeof value === 'string' ? numberIn(value) : undefined) ?? unresolved();
}

/** Rounds as .NET does: 2.5 becomes 2, and 3.5 becomes 4. */
export function toInteger(value: Datum): bigint {
  const number = toNumber(value);
  if (typeof number === 'bigint') return number;
  const rounded = Math.round(number);
  return BigInt(rounded - number === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded);
}

function toChar(value: Datum): Char {
  if (value instanceof Char) return value;
  if (typeof value === 'string' && value.length === 1) return new Char(value);
  const isCode = typeof value === 'bigint' && value >= 0n && value <= 0xffffn;
  return isCode ? new Char(String.fromCharCode(Number(value))) : unresolved();
}

export function cast(run: Run, value: Datum, type: string): Datum {
  if (Array.isArray(value)) run.spend(value.length);
  const range = RANGES.get(type);
  if (range) {
    const whole = toInteger(value);
    return whole >= range[0] && whole <= range[1] ? whole : unresolved();
  }
  const members = run.enumerations.get(type);
  if (members) return members.find((member) => typeof value === 'string' && sameName(member, value)) ?? unresolved();
  switch (type) {
    case 'string':
      return value === undefined ? null : toText(run, value);
    case 'bool':
    case 'switch':
      return isTrue(value);
    case 'double':
      return Number(toNumber(value));
    case 'char':
      return toChar(value);
    case 'void':
      return undefined;
    case 'pscustomobject':
      return value instanceof Table && !value.isObject ? Table.of(run.entriesOf(value), true) : value;
    case 'ordered':
      return value instanceof Table ? Object.assign(value, { isOrdered: true }) : unresolved();
    case 'pscredential':
      if (typeof value === 'string') return new Account(value);
      return isNull(value) || value instanceof Account ? value : unresolved();
    case 'securestring':
      return isNull(value) || value instanceof Secret ? value : unresolved();
    case 'object':
    case 'psobject':
    case 'hashtable':
    case 'scriptblock':
    case 'ciminstance':
      return value;
    default:
      if (isNull(value) && (type.endsWith('[]') || LIST_TYPE.test(type))) return null;
      if (LIST_TYPE.test(type)) return [...itemsOf(value)];
      return type.endsWith('[]') ? itemsOf(value).map((item) => cast(run, item, type.slice(0, -2))) : unresolved();
  }
}
