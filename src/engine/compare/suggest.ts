import type { Comparison, Mapping, MappingSuggestion } from '../../model/comparison.js';
import type { Instance } from '../../model/configuration.js';
import { addTo } from '../../model/groups.js';
import { textMapper } from './mapping.js';

/** A mapping is suggested only if it pairs at least this many instances, as fewer may be chance. */
const FEWEST_PAIRS = 3;
const MOST_SUGGESTIONS = 4;
/** Candidates come from this many keys of each type on each side; all keys then count towards the best. */
const SAMPLE = 300;
const LONGEST_NAME_IN_WORDS = 5;

/** The instances of one type that have no partner, each as its node and key. */
interface Unpaired {
  from: string[];
  to: string[];
}

/** Without trailing slashes, and with `DC=contoso,DC=com` as the domain name that a mapping would take. */
const plainKey = (key: string): string =>
  key
    .replace(/\/(?=$|\|)/g, '')
    .replace(/\bDC=[^,|]+(, *DC=[^,|]+)+/gi, (domain) => domain.slice(3).replace(/, *DC=/gi, '.'));

/** What must be the same for two instances of a type to pair. */
export const pairingText = ({ schema, node, key }: Instance): string =>
  `${schema.traits.scope === 'environment' ? '' : (node ?? '')}\n${plainKey(key)}`;

function unpairedOf({ changes }: Comparison): Unpaired[] {
  const byType = new Map<string, Unpaired>();
  for (const { type, from, to } of changes) {
    if (from && to) continue;
    if (!byType.has(type)) byType.set(type, { from: [], to: [] });
    byType.get(type)![from ? 'from' : 'to'].push(pairingText((from ?? to)!));
  }
  return [...byType.values()].filter(({ from, to }) => from.length > 0 && to.length > 0);
}

/** Each name in a text, such as `contoso` or `contoso.com`, and what is left of the text without it. */
function* namesIn(text: string): Iterable<{ name: string; rest: string }> {
  const words = [...text.slice(0, 400).matchAll(/[\p{L}\p{N}]+/gu)].map(
    ({ 0: word, index }) => [index, index + word.length] as const,
  );
  for (const [first, [start]] of words.entries()) {
    for (const [offset, [from, end]] of words.slice(first, first + LONGEST_NAME_IN_WORDS).entries()) {
      if (offset > 0 && !(words[first + offset - 1]![1] === from - 1 && '.-_'.includes(text[from - 1]!))) break;
      const name = text.slice(start, end);
      yield { name, rest: `${text.slice(0, start)}\0${text.slice(end).replaceAll(name, '\0')}`.toLowerCase() };
    }
  }
}

/** The replacements that turn the most keys into keys of the other side; of equals, the whole name before a part. */
function candidatesOf(unpaired: Unpaired[]): Mapping[] {
  const votes = new Map<string, Mapping & { count: number }>();
  for (const { from, to } of unpaired) {
    const fillings = new Map<string, string[]>();
    for (const text of to.slice(0, SAMPLE)) for (const { name, rest } of namesIn(text)) addTo(fillings, rest, name);
    for (const text of from.slice(0, SAMPLE)) {
      for (const { name, rest } of namesIn(text)) {
        const others = fillings.get(rest) ?? [];
        // If many names could replace this one, as in a list of user names, none of them is a likely mapping.
        for (const other of others.length > 10 ? [] : others) {
          const id = `${name}\0${other}`.toLowerCase();
          if (!votes.has(id)) votes.set(id, { from: name, to: other, count: 0 });
          votes.get(id)!.count++;
        }
      }
    }
  }
  const size = ({ from, to }: Mapping): number => from.length + to.length;
  return [...votes.values()].sort((a, b) => b.count - a.count || size(b) - size(a)).slice(0, 3);
}

/** What is still without a partner after a mapping, and how many it paired. */
function tryOut(mapping: Mapping, unpaired: Unpaired[]): { pairs: number; left: Unpaired[] } {
  const map = textMapper([mapping]);
  let pairs = 0;
  const left = unpaired.map(({ from, to }) => {
    const waiting = new Map(to.map((text) => [text.toLowerCase(), text]));
    const unpaired = from.map(map).filter((text) => !waiting.delete(text.toLowerCase()));
    pairs += from.length - unpaired.length;
    return { from: unpaired, to: [...waiting.values()] };
  });
  return { pairs, left };
}

/** The mappings that would pair many removed instances with added ones. */
export function suggestMappings(comparison: Comparison): MappingSuggestion[] {
  const suggestions: MappingSuggestion[] = [];
  let unpaired = unpairedOf(comparison);
  while (suggestions.length < MOST_SUGGESTIONS) {
    const trials = candidatesOf(unpaired).map(({ from, to }) => ({ from, to, ...tryOut({ from, to }, unpaired) }));
    const [best] = trials.sort((a, b) => b.pairs - a.pairs);
    if (!best || best.pairs < FEWEST_PAIRS) break;
    const { left, ...suggestion } = best;
    suggestions.push(suggestion);
    unpaired = left;
  }
  return suggestions;
}
