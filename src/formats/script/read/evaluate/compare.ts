import { unflagged } from '../../../../model/secrets/marker.js';
import { isTrue, numberIn, scalarText, toNumber } from './convert.js';
import { Account, Char, Secret, Unknown, isNull, isNumber, unresolved, type Datum } from './data.js';

const PRINTABLE_ASCII = /^[ -~]*$/;
const LETTERS_AND_DIGITS = /^[a-z\d]*$/i;

function sameText(a: string, b: string, matchCase: boolean): boolean {
  if (a === b || (!matchCase && a.toLowerCase() === b.toLowerCase())) return true;
  if (PRINTABLE_ASCII.test(a + b)) return false;
  // PowerShell compares as a dictionary would, where ß may be ss and some characters do not count.
  return a.localeCompare(b, 'en', { sensitivity: matchCase ? 'variant' : 'accent' }) === 0 || /ß|æ|œ/i.test(a + b)
    ? unresolved()
    : false;
}

/** As PowerShell does, brings the right side to the type of the left. */
export function areEqual(left: Datum, right: Datum, matchCase = false): boolean {
  const isOpen = (value: Datum): boolean =>
    value instanceof Unknown || value instanceof Secret || (value instanceof Account && value.isParameter);
  if (isOpen(left) || isOpen(right)) unresolved();
  if (isNull(left) || isNull(right)) return isNull(left) && isNull(right);
  if (typeof left === 'string') return sameText(unflagged(left), unflagged(scalarText(right)), matchCase);
  if (typeof left === 'boolean') return left === isTrue(right);
  if (left instanceof Char) return isNumber(right) ? unresolved() : sameText(left.text, scalarText(right), matchCase);
  if (!isNumber(left)) return left === right;
  if (typeof right === 'string' && numberIn(right) === undefined) return false;
  return order(left, right) === 0;
}

/** Negative if the left side comes first. The order of punctuation differs between versions of Windows. */
export function order(left: Datum, right: Datum, matchCase = false): number {
  if (isNumber(left) && !isNull(right)) {
    const other = toNumber(right);
    if (typeof right === 'string' && typeof other !== typeof left && typeof left === 'bigint') unresolved();
    return left < other ? -1 : left > other ? 1 : 0;
  }
  if (typeof left !== 'string' || isNull(right)) return unresolved();
  const [a, b] = [left.toLowerCase(), scalarText(right).toLowerCase()];
  if (!LETTERS_AND_DIGITS.test(a + b) || (matchCase && a === b && left !== right)) unresolved();
  return a < b ? -1 : a > b ? 1 : 0;
}
