import { isFlagged } from '../../../../model/secrets/marker.js';
import { joined, scalarText, toInteger } from './convert.js';
import { Char, isNull, itemsOf, known, unresolved, type Datum } from './data.js';
import { filledIn } from './operators.js';
import type { Run } from './run.js';

const SPACE = /[\t-\r\x85\p{Z}]/u;

function text(value: Datum): string {
  return typeof value === 'string' || value instanceof Char ? scalarText(value) : unresolved();
}

/** Methods whose result depends on the machine's culture are worked out only for ASCII text. */
function ascii(value: Datum): string {
  return /^[ -~]*$/.test(text(value)) ? text(value) : unresolved();
}

function within(value: Datum, most: number): number {
  const number = Number(toInteger(value));
  return number >= 0 && number <= most ? number : unresolved();
}

function trimmed(subject: string, values: Datum[], side: string): string {
  const marks =
    values.length > 1 && values.some((value) => text(value).length !== 1) ? unresolved() : values.map(text).join('');
  const isCut = (character: string): boolean => (marks ? marks.includes(character) : SPACE.test(character));
  let [start, end] = [0, subject.length];
  while (side !== 'trimend' && start < end && isCut(subject[start]!)) start++;
  while (side !== 'trimstart' && start < end && isCut(subject[end - 1]!)) end--;
  return subject.slice(start, end);
}

function changedCase(subject: string, upper: boolean): string {
  // .NET maps letter by letter, where JavaScript makes ß into SS.
  if (/[^\0-\xb4\xc0-\xde\xe0-\xfe]/.test(subject)) unresolved();
  return upper ? subject.toUpperCase() : subject.toLowerCase();
}

export function callOnText(run: Run, subject: string, name: string, values: Datum[]): Datum {
  run.allocateText(subject.length);
  const [first, second] = values;
  // A part of a secret would no longer be recognised as one, and so would not be withheld.
  if (isFlagged(subject) && !/^(?:to[a-z]+|replace|contains)$/.test(name)) unresolved();
  if (/^trim(start|end)?$/.test(name)) return trimmed(subject, values, name);
  switch (`${name} ${values.length}`) {
    case 'tostring 0':
      return subject;
    case 'tolower 0':
    case 'tolowerinvariant 0':
    case 'toupper 0':
    case 'toupperinvariant 0':
      return changedCase(subject, name.startsWith('toupper'));
    case 'split 1':
      // Windows PowerShell splits at each character of a longer separator, and PowerShell 7 at the whole.
      if (text(first).length !== 1) unresolved();
      run.allocateList(subject.length);
      return subject.split(text(first));
    case 'replace 2':
      return joined(run, subject.split(text(first) || unresolved()), scalarText(second));
    case 'substring 1':
      return subject.slice(within(first, subject.length));
    case 'substring 2': {
      const start = within(first, subject.length);
      return subject.slice(start, start + within(second, subject.length - start));
    }
    case 'padleft 1':
    case 'padleft 2':
    case 'padright 1':
    case 'padright 2': {
      const [width, filler] = [within(first, 10_000), text(second ?? ' ')];
      if (filler.length !== 1) unresolved();
      return name === 'padleft' ? subject.padStart(width, filler) : subject.padEnd(width, filler);
    }
    case 'contains 1':
      return subject.includes(text(first));
    case 'equals 1':
      return subject === text(first);
    case 'startswith 1':
      return ascii(subject).startsWith(ascii(first));
    case 'endswith 1':
      return ascii(subject).endsWith(ascii(first));
    case 'indexof 1':
      return BigInt(ascii(subject).indexOf(ascii(first)));
    case 'lastindexof 1':
      return BigInt(ascii(subject).lastIndexOf(ascii(first) || unresolved()));
    default:
      return unresolved();
  }
}

/** The static members of `[string]`. `values` is undefined for a property. */
export function staticOfText(run: Run, name: string, values: Datum[] | undefined): Datum {
  if (!values) return name === 'empty' ? '' : unresolved();
  const [first, ...rest] = known(values);
  const items = rest.length === 1 ? itemsOf(known(rest[0])) : rest;
  if (name === 'isnullorempty') return scalarText(first) === '';
  if (name === 'isnullorwhitespace') return trimmed(scalarText(first), [], 'trim') === '';
  if (name === 'format') return filledIn(run, text(first), items);
  return name === 'join' && !items.some(isNull) ? joined(run, items.map(text), text(first)) : unresolved();
}
