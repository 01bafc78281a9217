import { isFlagged } from '../../../../model/secrets/marker.js';
import { areEqual, order } from './compare.js';
import { cast, isTrue, joined, scalarText, toInteger, toNumber, toText } from './convert.js';
import { Char, Table, Unknown, isNull, itemsOf, known, unresolved, type Datum } from './data.js';
import { isLike, patternFor, replaced } from './patterns.js';
import type { Run } from './run.js';

/** For numbers of this size and more, it matters whether PowerShell holds a result as an integer or as a double. */
const LARGEST_EXACT = 1e15;
const PLACEHOLDER = /\{\{|\}\}|\{(\d{1,4})(?:,(-?\d{1,4}))?(?::([^{}]*))?\}|[{}]/g;

function arithmetic(operator: string, left: Datum, right: Datum): Datum {
  const [a, b] = [toNumber(left), toNumber(right)];
  const [x, y] = [Number(a), Number(b)];
  const result = { '+': x + y, '-': x - y, '*': x * y, '/': x / y, '%': x % y }[operator] ?? unresolved();
  if (![x, y, result].every((number) => Math.abs(number) < LARGEST_EXACT)) unresolved();
  return typeof a === 'bigint' && typeof b === 'bigint' && Number.isInteger(result) ? BigInt(result) : result;
}

function sum(run: Run, left: Datum, right: Datum): Datum {
  if (Array.isArray(left)) {
    run.allocateList(left.length + itemsOf(right).length);
    return left.concat(itemsOf(right));
  }
  if (isNull(left)) return Array.isArray(right) ? right : known(right);
  if (typeof left === 'string' || (left instanceof Char && (typeof right === 'string' || right instanceof Char)))
    return joined(run, [left, toText(run, right)], '');
  if (left instanceof Char && isNull(right)) return left.text;
  if (!(left instanceof Table)) return arithmetic('+', left, right);
  if (!(right instanceof Table) || run.entriesOf(right).some(({ name }) => left.get(name) !== undefined)) unresolved();
  return Table.of([...run.entriesOf(left), ...right.entries()]);
}

function product(run: Run, left: Datum, right: Datum): Datum {
  if (isNull(left) || typeof left === 'boolean' || left instanceof Char) unresolved();
  if (typeof left !== 'string' && !Array.isArray(left)) return arithmetic('*', left, right);
  const times = Number(toInteger(right));
  if (times < 0) unresolved();
  if (typeof left === 'string') {
    run.allocateText(left.length * times);
    return left.repeat(times);
  }
  run.allocateList(left.length * times);
  return Array.from({ length: left.length * times }, (_, index) => left[index % left.length]);
}

function range(run: Run, left: Datum, right: Datum): Datum {
  const [first, last] = [left, right].map((end) => Number(cast(run, end, 'int'))) as [number, number];
  // Between two one-digit strings, the versions of PowerShell differ.
  if (typeof left === 'string' && typeof right === 'string') unresolved();
  if (left instanceof Char || right instanceof Char) unresolved();
  const length = Math.abs(last - first) + 1;
  run.allocateList(length);
  run.spend(length);
  return Array.from({ length }, (_, index) => BigInt(first <= last ? first + index : first - index));
}

/** Only what no culture changes: text, and integers with leading zeros. */
export function formatted(value: Datum, format: string): string {
  if (typeof value === 'number') unresolved();
  if (format === '' || typeof value !== 'bigint') return scalarText(value);
  const width = /^0+$/.test(format) ? format.length : Number(/^[dx](\d{0,2})$/i.exec(format)?.[1] ?? unresolved());
  if (value < 0n) unresolved();
  const digits = value.toString(/^x/i.test(format) ? 16 : 10).padStart(width, '0');
  return format.startsWith('X') ? digits.toUpperCase() : digits;
}

export function filledIn(run: Run, format: string, values: Datum[]): string {
  let length = format.length;
  run.allocateText(length);
  return format.replace(PLACEHOLDER, (whole, index?: string, width = '0', style = '') => {
    if (index === undefined) return whole.length === 2 ? whole[0]! : unresolved();
    if (Number(index) >= values.length) unresolved();
    const text = formatted(values[Number(index)], style as string);
    run.allocateText((length += text.length + Math.abs(Number(width))));
    return Number(width) < 0 ? text.padEnd(-Number(width)) : text.padStart(Number(width));
  });
}

function bitwise(operator: string, left: Datum, right: Datum): Datum {
  const [a, b] = [toInteger(left), toInteger(right)];
  if (a < 0n || b < 0n || a >= LARGEST_EXACT || b >= LARGEST_EXACT) unresolved();
  if (operator === 'band') return a & b;
  if (operator === 'bor') return a | b;
  if (operator === 'bxor') return a ^ b;
  if (b > 30n || typeof left !== 'bigint') unresolved();
  return operator === 'shr' ? a >> b : a << b < 2n ** 31n ? a << b : unresolved();
}

function split(run: Run, left: Datum, right: Datum, flags: string): Datum {
  return itemsOf(left ?? '').flatMap((item) => {
    const text = scalarText(item);
    const pattern = patternFor(run, scalarText(right), text, flags);
    // The two languages split differently at empty matches and at groups that took no part.
    if (pattern.test('') || /\\b|\(/.test(pattern.source.replace(/\\[^b]/g, ''))) unresolved();
    run.allocateList(text.length);
    return text.split(pattern);
  });
}

function replace(run: Run, left: Datum, right: Datum, flags: string): Datum {
  const [pattern, replacement = '', ...more] = itemsOf(right).map(scalarText);
  if (pattern === undefined || more.length > 0) unresolved();
  const inItem = (item: Datum): string =>
    replaced(run, scalarText(item), patternFor(run, pattern, scalarText(item), `g${flags}`), replacement);
  return Array.isArray(left) ? left.map(inItem) : inItem(left);
}

export function matches(run: Run, text: string, pattern: string, matchCase: boolean, records: boolean): boolean {
  const found = patternFor(run, pattern, text, matchCase ? '' : 'i').exec(text);
  if (found && records) {
    const groups = found.flatMap((value, index) => (value === undefined ? [] : { name: String(index), value }));
    run.write(run.scope.own({ name: 'matches', written: 'Matches', scope: '' }), Table.of(groups));
  }
  return found !== null;
}

/** The test that a comparison makes of one item on its left. */
function testOf(run: Run, name: string, right: Datum, matchCase: boolean, isAlone: boolean): (item: Datum) => boolean {
  const folded = (value: Datum): string => (matchCase ? scalarText(value) : scalarText(value).toLowerCase());
  const tests: Record<string, (item: Datum) => boolean> = {
    eq: (item) => areEqual(item, right, matchCase),
    ne: (item) => !areEqual(item, right, matchCase),
    gt: (item) => order(item, right, matchCase) > 0,
    ge: (item) => order(item, right, matchCase) >= 0,
    lt: (item) => order(item, right, matchCase) < 0,
    le: (item) => order(item, right, matchCase) <= 0,
    like: (item) => isLike(run, folded(item), folded(right)),
    notlike: (item) => !isLike(run, folded(item), folded(right)),
    match: (item) => matches(run, scalarText(item), scalarText(right), matchCase, isAlone),
    notmatch: (item) => !matches(run, scalarText(item), scalarText(right), matchCase, isAlone),
  };
  return tests[name] ?? unresolved();
}

function comparison(run: Run, operator: string, left: Datum, right: Datum): Datum {
  const [, mode, name = ''] = /^([ci](?!ontains$|n$))?(.*)$/.exec(operator)!;
  const matchCase = mode === 'c';
  const has = (list: Datum, wanted: Datum): boolean => {
    run.spend(itemsOf(list).length);
    return itemsOf(list).some((item) => areEqual(item, wanted, matchCase));
  };
  if (name.endsWith('contains')) return has(left, right) === (name === 'contains');
  if (name.endsWith('in')) return has(right, left) === (name === 'in');
  // No output counts as $null for some operators, and as an empty list for others.
  if (left === undefined && /like|match|replace|split/.test(name)) return [];
  run.spend(itemsOf(left).length);
  // A part of a secret would no longer be recognised as one, and so would not be withheld.
  if (/like|match|replace|split/.test(name) && itemsOf(left).some(isFlagged)) unresolved();
  if (name === 'split') return split(run, left, right, matchCase ? '' : 'i');
  if (name === 'replace') return replace(run, left, right, matchCase ? '' : 'i');
  const test = testOf(run, name, right, matchCase, !Array.isArray(left));
  if (!Array.isArray(left)) return test(left);
  return name.endsWith('like') ? left.filter(test).map(scalarText) : left.filter(test);
}

/** All binary operators but those that may leave their right side unevaluated, and those that take a type. */
export function operate(run: Run, operator: string, left: Datum, right: Datum): Datum {
  if (left instanceof Unknown) unresolved();
  for (const side of [left, right]) if (typeof side === 'string') run.spend(side.length / 64);
  switch (operator) {
    case '+':
      return sum(run, left, right);
    case '*':
      return product(run, left, right);
    case '-':
    case '/':
    case '%':
      return arithmetic(operator, left, right);
    case '..':
      return range(run, left, right);
    case 'f':
      return filledIn(run, scalarText(left), itemsOf(known(right) ?? null));
    case 'join':
      return joined(run, itemsOf(left), scalarText(right));
    case 'xor':
      return isTrue(left) !== isTrue(right);
    case 'band':
    case 'bor':
    case 'bxor':
    case 'shl':
    case 'shr':
      return bitwise(operator, left, right);
    default:
      return comparison(run, operator, left, right);
  }
}

export function operateOnOne(run: Run, operator: string, value: Datum): Datum {
  if (operator === '!' || operator === 'not') return !isTrue(value);
  if (operator === '-' || operator === '+') return arithmetic(operator, 0n, value);
  if (operator === 'join') return joined(run, itemsOf(value), '');
  if (operator !== 'split' || typeof value !== 'string' || !/^[\t-\r -~]*$/.test(value)) unresolved();
  run.allocateList(value.length);
  return value.trim().split(/\s+/);
}

export function isOfType(value: Datum, type: string): boolean {
  known(value);
  if (type === 'string') return typeof value === 'string';
  if (type === 'bool') return typeof value === 'boolean';
  if (type === 'array') return Array.isArray(value);
  return type === 'hashtable' ? value instanceof Table && !value.isObject : unresolved();
}
