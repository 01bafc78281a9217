import wildcard from 'wildcard-match';
import { addTo, memoised } from './groups.js';

export const isLiteral = (glob: string): boolean => !/[*?]/.test(glob);

/** `*` is any text and `?` one character, in any case. All else is literal, as keys hold `\`, `[` and `|`. */
export function globMatcher(glob: string): (text: string) => boolean {
  if (isLiteral(glob)) {
    const folded = glob.toLowerCase();
    return (text) => text.toLowerCase() === folded;
  }
  const literalBackslashes = glob.replaceAll('\\', '\\\\').replace(/\*+/g, '*');
  const { regexp } = wildcard(literalBackslashes, { separator: false, flags: 'is' });
  return (text) => regexp.test(text);
}

/** Finds the items whose glob matches a text. Those without wildcards are looked up, so thousands cost no more than one. */
export function globIndex<Item>(items: readonly Item[], globOf: (item: Item) => string): (text: string) => Item[] {
  const literals = new Map<string, Item[]>();
  const patterns: { item: Item; matches: (text: string) => boolean }[] = [];
  for (const item of items) {
    const glob = globOf(item);
    if (isLiteral(glob)) addTo(literals, glob.toLowerCase(), item);
    else patterns.push({ item, matches: globMatcher(glob) });
  }
  return (text) => {
    const found = (literals.size > 0 && literals.get(text.toLowerCase())?.slice()) || [];
    for (const { item, matches } of patterns) if (matches(text)) found.push(item);
    return found;
  };
}

/** Splits `Type/key` at its first slash; a key may hold more. */
export function splitGlob(glob: string): { type: string; key: string | undefined } {
  const slash = glob.indexOf('/');
  return slash < 0 ? { type: glob, key: undefined } : { type: glob.slice(0, slash), key: glob.slice(slash + 1) };
}

/** Whether any of the globs, each `Type` or `Type/key`, matches. */
export function instanceMatcher(globs: readonly string[]): (type: string, key: string) => boolean {
  const byType = globIndex(globs.map(splitGlob), ({ type }) => type);
  const byKey = memoised((type: string) => globIndex(byType(type), ({ key = '*' }) => key));
  return (type, key) => byKey(type)(key).length > 0;
}

/** Whether the globs match all of a type's instances, or could match some. */
export function reachOf(globs: readonly string[], type: string): 'all' | 'some' | 'none' {
  const applicable = globs.map(splitGlob).filter((glob) => globMatcher(glob.type)(type));
  if (applicable.length === 0) return 'none';
  return applicable.some(({ key = '*' }) => /^\*+$/.test(key)) ? 'all' : 'some';
}
