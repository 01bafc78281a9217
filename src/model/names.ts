import { createHash } from 'node:crypto';
import { groupBy } from './groups.js';

/** What DSC allows as the name of a resource, class or property. */
export const IDENTIFIER = /^[A-Za-z_]\w*$/;

const SPELLED_OUT: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  Æ: 'Ae',
  ø: 'o',
  Ø: 'O',
  ł: 'l',
  Ł: 'L',
  đ: 'd',
  Đ: 'D',
};

/** Latin letters without their accents, for names that must be ASCII. */
export function unaccented(text: string): string {
  if (!/[^\0-\x7f]/.test(text)) return text;
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[ßæÆøØłŁđĐ]/g, (letter) => SPELLED_OUT[letter]!);
}

export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 6);
}

/**
 * Makes names distinct in any case. All that share a name get a hash of their identity, not a number,
 * so that a name stays when other items come and go.
 */
export function distinctNames<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  identityOf: (item: Item) => string,
  separator: string,
): string[] {
  const names = items.map(nameOf);
  const folded = names.map((name) => name.toLowerCase());
  if (!folded.includes('') && new Set(folded).size === names.length) return names;
  const byName = groupBy(names.keys(), (index) => folded[index]!);
  const taken = new Set<string>();
  for (const [name, sharers] of byName) {
    if (sharers.length === 1 && name !== '') continue;
    const repeats = new Map<string, number>();
    for (const index of sharers) {
      const hashed = (name && names[index] + separator) + shortHash(identityOf(items[index]!));
      let unique = hashed;
      while (byName.has(unique.toLowerCase()) || taken.has(unique.toLowerCase())) {
        repeats.set(hashed, (repeats.get(hashed) ?? 1) + 1);
        unique = hashed + separator + repeats.get(hashed);
      }
      taken.add(unique.toLowerCase());
      names[index] = unique;
    }
  }
  return names;
}

/** `CONTOSO\svc_web` gives `ContosoSvcWeb`. Only ASCII letters and digits are kept. */
export function pascalCase(text: string): string {
  const words = unaccented(text).match(/[A-Za-z\d]+/g) ?? [];
  return words
    .map((word) => word[0]!.toUpperCase() + (/[a-z]/.test(word) ? word : word.toLowerCase()).slice(1))
    .join('');
}
