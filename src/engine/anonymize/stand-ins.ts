// Stand-ins are drawn at random, so that nothing but the key leads from one to its name.
import { randomFillSync } from 'node:crypto';

export const KINDS = ['words', 'numbers', 'ids', 'networks', 'contents'] as const;
export type Kind = (typeof KINDS)[number];

/** Each name as it was spelled, and its stand-in. */
export type Pairs = Record<Kind, [name: string, standIn: string][]>;

/** Gives a name its stand-in, or a stand-in its name. `make` proposes the stand-in of an encoded file. */
export type Swap = (kind: Kind, text: string, make?: () => string | undefined) => string;

/** No word that is meant has this shape by chance, so a stand-in is easy to tell in the lab. */
export const STAND_IN_SHAPE = '[jkqvxz](?:[aeiou][b-z]){0,9}[aeiou]?[2-9]';
const STAND_IN = new RegExp(`^${STAND_IN_SHAPE}$`, 'i');

const STARTS = [...'jkqvxz'].flatMap((first) => [...'aeiou'].map((second) => first + second));
const LONGEST_WORD = 7;
const pool = new Uint16Array(4096);
let drawn = pool.length;

function below(limit: number): number {
  if (drawn === pool.length) [drawn] = [0, randomFillSync(pool)];
  return pool[drawn++]! % limit;
}

const oneOf = (characters: string): string => characters[below(characters.length)]!;

function drawText(length: number, characters: string): string {
  let text = '';
  while (text.length < length) text += oneOf(characters);
  return text;
}

const isPrivateNetwork = (network: string): boolean => /^(10\.|192\.168$|172\.(1[6-9]|2\d|3[01])$)/.test(network);

/** `attempt` counts the draws that were taken already. */
const DRAW: Record<Kind, (name: string, attempt: number, start?: string) => string> = {
  // No longer than the name while there is room, as account and computer names have limits.
  words(name, attempt, start) {
    const length = Math.max(Math.min(name.length, LONGEST_WORD), 2) + (attempt >> 2);
    let word = start ?? oneOf('jkqvxz');
    while (word.length < length - 1) word += oneOf(word.length % 2 === 1 ? 'aeiou' : 'bdfghjlmnprstvwz');
    return word + oneOf('23456789');
  },
  numbers: (name) => (name[0] === '0' ? '0' : oneOf('123456789')) + drawText(name.length - 1, '0123456789'),
  ids(name, attempt) {
    const hex = '0123456789abcdef';
    // With a letter and a digit it is read as an ID again, and has a letter case.
    return attempt > 50 ? drawText(name.length, hex) : oneOf('abcdef') + drawText(name.length - 2, hex) + below(10);
  },
  // A lab must not call a stranger, so no stand-in is routed on the internet.
  networks(name, attempt) {
    if (attempt > 50) return `${240 + below(15)}.${below(256)}`;
    return isPrivateNetwork(name) ? `10.${below(256)}` : `100.${64 + below(64)}`;
  },
  contents: () => Buffer.from(`Content withheld by revdsc: ${drawText(12, '0123456789')}`).toString('base64'),
};

const ENCODED = /(?:[%\\][\da-f]{2})+|&#(x?)([\da-f]+);|\\u([\da-f]{4})/gi;

/** One spelling for a word in any case, and with its letters encoded as in a URL, a DN, XML or JSON. */
export function folded(word: string): string {
  const plain = !/[%\\&]/.test(word)
    ? word
    : word.replace(ENCODED, (found, x?: string, entity?: string, unit?: string) => {
        if (!entity && !unit) return Buffer.from(found.replace(/[%\\]/g, ''), 'hex').toString();
        return String.fromCodePoint(Math.min(parseInt((entity ?? unit)!, x === '' ? 10 : 16), 0x10ffff));
      });
  return plain.toLowerCase();
}

function inCaseOf(model: string, text: string): string {
  if (model === model.toLowerCase()) return text;
  return model === model.toUpperCase() ? text.toUpperCase() : text.charAt(0).toUpperCase() + text.slice(1);
}

/** `JSmith` and `Jsmith` stay equal without regard to case, and stay two spellings. */
function* spellingsOf(standIn: string, model: string): Iterable<string> {
  yield inCaseOf(model, standIn);
  for (let capitals = 1; capitals <= 256; capitals++) {
    let letter = 0;
    yield standIn.replace(/[a-z]/g, (found) =>
      letter < 8 && (capitals >> letter++) & 1 ? found.toUpperCase() : found,
    );
  }
}

type Pair = Pairs[Kind][number];

class Table {
  readonly #byName = new Map<string, Pair[]>();
  readonly #byStandIn = new Map<string, Pair[]>();

  constructor(
    private readonly kind: Kind,
    readonly pairs: Pair[],
  ) {
    for (const pair of pairs) this.#index(pair, this.#fold(pair[0]));
  }

  #fold(text: string): string {
    return this.kind === 'contents' ? text : folded(text);
  }

  #index(pair: Pair, name: string): void {
    let spellings = this.#byName.get(name);
    if (spellings) spellings.push(pair);
    else this.#byName.set(name, (spellings = [pair]));
    this.#byStandIn.set(this.#fold(pair[1]), spellings);
  }

  #draw(name: string, start?: string): string {
    for (let attempt = 0; ; attempt++) {
      const standIn = DRAW[this.kind](name, attempt, start);
      // The last free number of a length may be the name itself, or another name.
      const isName = attempt < 200 && (standIn === name || this.#byName.has(standIn));
      if (!isName && !this.#byStandIn.has(standIn)) return standIn;
    }
  }

  #respell(text: string, known: readonly Pair[]): string | undefined {
    for (const spelling of spellingsOf(known[0]![1].toLowerCase(), text))
      if (!known.some(([, taken]) => taken === spelling)) return spelling;
    return undefined;
  }

  standInOf(text: string, make?: () => string | undefined, start?: string): string {
    const name = this.#fold(text);
    const known = this.#byName.get(name);
    if (known) for (const pair of known) if (pair[0] === text) return pair[1];
    let standIn = known ? this.#respell(text, known) : make?.();
    standIn ??= this.kind === 'contents' ? this.#draw(name) : inCaseOf(text, this.#draw(name, start));
    const pair: Pair = [text, standIn];
    this.pairs.push(pair);
    this.#index(pair, name);
    return standIn;
  }

  nameOf(text: string): string | undefined {
    const known = this.#byStandIn.get(this.#fold(text));
    if (!known) return undefined;
    return known.find(([, standIn]) => standIn === text)?.[0] ?? inCaseOf(text, this.#fold(known[0]![0]));
  }

  isReplaced(text: string): boolean {
    const name = this.#fold(text);
    return this.#byName.has(name) && !this.#byStandIn.has(name);
  }
}

/** What a key file holds. Hiding adds to the `pairs` that it was made with. */
export class StandIns {
  readonly #tables: Record<Kind, Table>;
  /** The stand-ins that `reveal` has met, and the words that look like one but are not in this key. */
  readonly revealed = new Set<string>();
  readonly unknown = new Set<string>();

  constructor(readonly pairs: Pairs) {
    const tables = KINDS.map((kind) => [kind, new Table(kind, pairs[kind])]);
    this.#tables = Object.fromEntries(tables) as Record<Kind, Table>;
  }

  get size(): number {
    return KINDS.reduce((sum, kind) => sum + this.pairs[kind].length, 0);
  }

  readonly hide: Swap = (kind, text, make) => this.#tables[kind].standInOf(text, make);

  /** Gives the new ones of these words stand-ins that sort as they do, as far as there are starts for them. */
  hideInOrder(words: Iterable<string>): void {
    const sorted = [...new Set([...words].map(folded))].sort();
    for (const [at, word] of sorted.entries())
      this.#tables.words.standInOf(word, undefined, STARTS[Math.min(at, STARTS.length - 1)]);
  }

  readonly reveal: Swap = (kind, text) => {
    const name = this.#tables[kind].nameOf(text);
    if (name !== undefined) this.revealed.add(text);
    else if (kind === 'words' && STAND_IN.test(text)) this.unknown.add(text);
    return name ?? text;
  };

  /** Whether a text has a stand-in, and is not one itself. */
  isReplaced(kind: Kind, text: string): boolean {
    return this.#tables[kind].isReplaced(text);
  }
}
