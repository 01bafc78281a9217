import { MAX_PATTERN_STEPS } from '../limits.js';
import { unresolved } from './data.js';
import type { Run } from './run.js';

/** The part of .NET's syntax that means the same in JavaScript. No group may be repeated, which bounds the work. */
const COMMON_PATTERN =
  /^(?:\\[dswDSWbtnr]|\\[^\w]|\[\^?(?:\\[dswtnr]|\\[^\w]|[^\]\\[])+\]|\((?:\?:)?(?!\?)|\)(?![*+{])|\{\d{1,3}(?:,\d{0,3})?\}|[^\\[\](){}])*$/;
const MAX_PATTERN_LENGTH = 1000;

function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** A .NET pattern, where it is sure to give the same on this text in JavaScript, and to give it soon. */
export function patternFor(run: Run, pattern: string, text: string, flags: string): RegExp {
  if (pattern.length > MAX_PATTERN_LENGTH || !COMMON_PATTERN.test(pattern)) unresolved();
  const bare = pattern.replace(/\\./g, '');
  // .NET and JavaScript differ in what a letter, a digit and the end of a line are.
  if (/\\[dswb]/i.test(pattern) && /[^\0-\x7f]/.test(text)) unresolved();
  if (/[.$]/.test(bare) && /[\r\n\u2028\u2029]/.test(text)) unresolved();
  const count = (marks: RegExp): number => bare.match(marks)?.length ?? 0;
  const starts = pattern.startsWith('^') && !bare.includes('|') ? 0 : 1;
  const worstCase = (text.length + 1) ** (count(/[*+,]/g) + starts) * 2 ** count(/[?|]/g) * (1 + count(/\{/g) * 100);
  if (worstCase > MAX_PATTERN_STEPS) unresolved();
  run.spend(10 + worstCase / 32);
  try {
    return new RegExp(pattern, flags);
  } catch {
    return unresolved();
  }
}

/** `-like`, in time proportional to the product of the two lengths at worst. */
export function isLike(run: Run, text: string, wildcard: string): boolean {
  if (/[[`]/.test(wildcard)) {
    if (wildcard.includes('`') || /\[(?![\w-]+\])/.test(wildcard)) unresolved();
    const pattern = wildcard.replace(/\[[\w-]+\]|[^]/g, (part) =>
      part === '*' ? '.*' : part === '?' ? '.' : part.length > 1 ? part : escapePattern(part),
    );
    return patternFor(run, `^${pattern}$`, text, '').test(text);
  }
  let [at, mark, star, resume] = [0, 0, -1, 0];
  while (at < text.length) {
    run.spend(1 / 16);
    if (wildcard[mark] === '*') [star, resume] = [mark++, at];
    else if (wildcard[mark] === '?' || wildcard[mark] === text[at]) [at, mark] = [at + 1, mark + 1];
    else if (star < 0) return false;
    else [at, mark] = [++resume, star + 1];
  }
  return /^\**$/.test(wildcard.slice(mark));
}

export function replaced(run: Run, text: string, pattern: RegExp, replacement: string): string {
  if (/\$(?![$&]|\d(?!\d))[\d{`'+_]/.test(replacement)) unresolved();
  return text.replace(pattern, (...found: unknown[]) => {
    const groups = found.slice(0, -2) as (string | undefined)[];
    run.allocateText(replacement.length * (groups[0]!.length + 1));
    return replacement.replace(/\$([$&\d])/g, (whole, mark: string) => {
      const index = mark === '&' ? 0 : Number(mark);
      return mark === '$' ? '$' : index < groups.length ? (groups[index] ?? '') : whole;
    });
  });
}
