// Replaces a text word by word and leaves its punctuation, so that a URL stays a URL and a name is the same in all of them.
// Revealing runs the same code with the opposite swap. That works because a stand-in has the shape of what it replaces.
import { memoised } from '../../model/groups.js';
import type { Swap } from './stand-ins.js';
import type { Vocabulary } from './vocabulary.js';

export type KeptAs = 'allowed value' | 'number' | 'product' | 'likeness' | 'syntax' | 'schema' | 'chosen';

/** A letter may be encoded as in a URL, a DN, XML or JSON, and is then a part of its word all the same. */
const ENCODED_LETTER = String.raw`%[c-e][\da-f](?:%[89ab][\da-f])+|\\[c-e][\da-f](?:\\[89ab][\da-f])+|&#(?:x[\da-f]{3,5}|x[c-f][\da-f]|19\d|[2-9]\d\d|\d{4,6});|\\u(?!00[0-7])[\da-f]{4}`;
export const WORD_PATTERN = String.raw`(?:[\p{L}\p{M}\p{N}]|${ENCODED_LETTER})+`;
const WORD = new RegExp(WORD_PATTERN, 'giu');
const SPACE_OR_WORD = new RegExp(`%20|${WORD_PATTERN}`, 'giu');
const PLAIN_WORD = /^[a-z\d]+$/i;

const GUID = String.raw`[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}`;
const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1?\d?\d)`;
const LETTER = String.raw`[a-z\d\u00c0-\u1fff]`;
const alone = (pattern: string): string => `(?:(?<!${LETTER}|%)|(?<=%20))(?:${pattern})(?!${LETTER})`;

/** What is not words. The first that matches at a position counts. */
const SHAPES = {
  guid: alone(GUID),
  sid: alone(String.raw`S-1-\d+(?:-\d+)+`),
  time: alone(
    String.raw`(?:\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{4})(?:[T ]\d\d?[:-]\d\d(?:[:-]\d\d(?:\.\d+)?)?(?:Z| [AP]M|[+-]\d\d:\d\d)?)?(?!-\d)|\d{14}\.0Z`,
  ),
  hardware: alone(String.raw`[\da-f]{2}(?:[:-][\da-f]{2}){5}`),
  version: String.raw`(?<=version=["']?)\d+(?:\.\d+)+`,
  address: alone(String.raw`(?<!(?<!${LETTER})\d+\.)${OCTET}(?:\.${OCTET}){3}(?!\.\d)`),
  longAddress: alone(String.raw`[\da-f]{4}(?:(?::[\da-f]{1,4}){7}|(?::[\da-f]{1,4}){0,6}::(?:[\da-f]{1,4}:?){0,6})`),
  phone: alone(String.raw`(?=(?:[ ()-]{0,2}\d){7})\d+(?:[ ()-]{1,2}\d+)+(?!\.\d)|\d{3}\.\d{3}\.\d{4}`),
  port: String.raw`(?<=(?:${LETTER}|[*\]]):)\d{5}(?![a-z\d@])`,
  numberInJson: String.raw`(?<=":)\d+(?=[,}])`,
  escape: String.raw`&(?:amp|lt|gt|quot|apos|nbsp|#x[\da-f]{1,2}(?<!x[c-f].)|#1[0-8]\d|#\d\d?);|%(?!20)[0-7][\da-f]|_x00[\da-f]{2}_`,
} as const;
const SHAPE_NAMES = Object.keys(SHAPES) as (keyof typeof SHAPES)[];

/** A quick test, which every text with one of the shapes passes. */
const MAY_HAVE_SHAPE = /[%&]|_x0|[\da-f]-[\da-f]|\d[ ()./-]{1,2}\d|:[\da-f:]/i;

const DN_ESCAPE = /(\\(?:[0-7][\da-f]|\\))/i;
const JSON_ESCAPE = /(\\(?:[\\bfnrt]|u00[0-7][\da-f]))/i;

function escapesIn(text: string): RegExp | undefined {
  if (/^\s*(\{\s*"|\[\s*[{"])/.test(text)) return JSON_ESCAPE;
  return /(^|[/:,])(CN|OU)=/i.test(text) ? DN_ESCAPE : undefined;
}

/** Most texts that repeat, such as a domain or a container, do so soon. */
const MOST_RECENT = 8192;

/** A tag, or what lies between two separators, with the sign after it that makes it the name of a setting. */
const PART = new RegExp(
  String.raw`<[/?]?[\p{L}\p{M}\p{N}_.:-]+|DC=(?:com|net|org|local)(?![^,;\]])|(?:${ENCODED_LETTER}|[^\\/,=|;:@"'<>\r\n\t(){}[\]])+(?:=|"?:)?`,
  'giu',
);

const isId = (word: string): boolean => /^(?=.*\d)(?=.*[a-f])[\da-f]{10,}$/i.test(word);
const isDigits = (word: string): boolean => /^\d+$/.test(word);

/** Shorter numbers in a text are counts, years and the like. */
const SHORTEST_SERIAL = 5;

/** Puts characters back between the separators that `model` has. */
function inLayoutOf(model: string, characters: string): string {
  let at = 0;
  return model.replace(/[\da-f]+/gi, ({ length }) => characters.slice(at, (at += length)));
}

export class TextRenamer {
  /** The texts that stayed, and why. */
  readonly kept = new Map<string, KeptAs>();
  readonly #shapes: RegExp;
  readonly #codes: RegExp;
  readonly #recent = new Map<string, string>();

  constructor(
    private readonly swap: Swap,
    private readonly vocabulary: Vocabulary,
    /** Whether a word is replaced even inside a text that looks like a product's. */
    private readonly isOwnersWord: (word: string) => boolean,
  ) {
    const codes = vocabulary.codes.map(({ pattern }) => pattern.source);
    this.#codes = new RegExp(codes.join('|'), 'i');
    this.#shapes = new RegExp([...codes, ...Object.values(SHAPES)].map((source) => `(${source})`).join('|'), 'gi');
  }

  keep(text: string, reason: KeptAs): string {
    if (!this.kept.has(text)) this.kept.set(text, reason);
    return text;
  }

  /** Any text. What it gives depends on nothing but the text. */
  text(text: string): string {
    if (PLAIN_WORD.test(text) && !this.#codes.test(text)) return this.#renamePart(text);
    let renamed = this.#recent.get(text);
    if (renamed !== undefined) return renamed;
    if (this.#recent.size === MOST_RECENT) this.#recent.clear();
    const escape = text.includes('\\') ? escapesIn(text) : undefined;
    this.#recent.set(text, (renamed = escape ? this.#around(escape, text) : this.#unescaped(text)));
    return renamed;
  }

  /** A person's details, of which no word or number stays. */
  personal(text: string): string {
    return text.replace(WORD, (word, at: number) => {
      if (word === 'withheld' && text[at - 1] === '(') return this.keep(word, 'syntax');
      return isDigits(word) ? this.swap('numbers', word) : this.swap(isId(word) ? 'ids' : 'words', word);
    });
  }

  /** A text that only a pattern says is a product's. The owner may have made it, so the owner's names go. */
  productText(text: string): string {
    const renamed = text.replace(WORD, (word) => (this.isOwnersWord(word) ? this.#word(word) : word));
    return this.keep(renamed, 'likeness');
  }

  /** PowerShell. Its variables are renamed as names are, and so still agree with each other. */
  code(code: string): string {
    const pieces = code.split(/(`[a-z0]|(?<=[$.:[-])[a-z]+(?![\p{L}\p{N}])|\b[a-z]+(?=-[A-Z]|\s*[({]))/iu);
    let renamed = '';
    let text = '';
    for (const [at, piece] of pieces.entries()) {
      if (at % 2 === 0 || (piece[0] !== '`' && !this.vocabulary.codeWords.has(piece.toLowerCase()))) text += piece;
      else [renamed, text] = [renamed + this.text(text) + this.keep(piece, 'syntax'), ''];
    }
    return renamed + this.text(text);
  }

  /** A file in base64. One that is text is renamed inside, and any other is withheld whole. */
  encoded(text: string): string {
    return this.swap('contents', text, () => {
      const bytes = Buffer.from(text, 'base64');
      const encoding = bytes[1] === 0 || bytes[1] === 0xfe ? 'utf16le' : 'utf8';
      const content = bytes.toString(encoding);
      const isText = !/[^\P{C}\t\r\n\ufeff]|\ufffd/u.test(content);
      if (!isText || Buffer.from(content, encoding).toString('base64') !== text) return undefined;
      return Buffer.from(this.text(content), encoding).toString('base64');
    });
  }

  #around(escape: RegExp, text: string): string {
    return text
      .split(escape)
      .map((piece, at) => (at % 2 === 1 ? this.keep(piece, 'syntax') : this.#unescaped(piece)))
      .join('');
  }

  #unescaped(text: string): string {
    if (!MAY_HAVE_SHAPE.test(text) && !this.#codes.test(text)) return this.#parts(text);
    let renamed = '';
    let end = 0;
    // `matchAll` would copy this large pattern for each text.
    for (let match; (match = this.#shapes.exec(text));) {
      const position = match.findIndex((group, at) => at > 0 && group !== undefined) - 1;
      renamed += this.#parts(text.slice(end, match.index)) + this.#shaped(match[0], position);
      end = match.index + match[0].length;
    }
    return renamed + this.#parts(text.slice(end));
  }

  #shaped(text: string, position: number): string {
    const { codes } = this.vocabulary;
    const code = codes[position];
    if (code) return code.rename ? code.rename(text, (id) => this.#id(id)) : this.productText(text);
    switch (SHAPE_NAMES[position - codes.length]) {
      case 'guid':
      case 'hardware':
        return inLayoutOf(text, this.#id(text.replace(/[:-]/g, '')));
      case 'sid':
        // The long numbers are the domain's. The last says which of its accounts is meant, built in or not.
        return text.replace(/\d{7,}/g, (digits) => this.swap('numbers', digits));
      case 'phone':
        if (text.replace(/\D/g, '').length < 7) return this.#parts(text);
        return text.replace(/\d+/g, (digits) => this.swap('numbers', digits));
      case 'address':
        return this.#address(text);
      case 'longAddress':
        return text.replace(/(?<=:)[\da-f]{3,4}/gi, (group) => this.swap('ids', group));
      case 'escape':
        return this.keep(text, 'syntax');
      default:
        return this.keep(text, 'number');
    }
  }

  #id(id: string): string {
    const isOwn = id.length === 32 && this.vocabulary.isOwnId(id.toLowerCase());
    return isOwn ? this.keep(id, 'product') : this.swap('ids', id);
  }

  /** The first two numbers are replaced, so an address stays in its subnet. */
  #address(address: string): string {
    if (/^(0|127|169\.254|22[4-9]|23\d|255)\.|^\d+\.0\.0\.0$/.test(address)) return this.keep(address, 'number');
    return address.replace(/^\d+\.\d+/, (network) => this.swap('networks', network));
  }

  #parts(text: string): string {
    return PLAIN_WORD.test(text) ? this.#renamePart(text) : text.replace(PART, this.#part);
  }

  readonly #part = memoised((part: string) => this.#renamePart(part));

  #renamePart(part: string): string {
    const { names, allowed, syntax, endings } = this.vocabulary;
    if (part[0] === '<') return part.replace(WORD, (word) => this.#inSyntax(word));
    if (/^DC=./i.test(part)) return this.keep(part, 'syntax');
    const isSetting = part.endsWith('=') || part.endsWith(':');
    const bare = isSetting ? part.replace(/(=|"?:)$/, '') : part;
    const phrase = (bare.includes('%') ? bare.replaceAll('%20', ' ') : bare).trim().toLowerCase();
    if (allowed.has(phrase)) return this.keep(part, 'chosen');
    if (isSetting && syntax.has(phrase)) return this.keep(part, 'syntax');
    if (names.has(phrase)) return this.keep(part, 'product');
    if (PLAIN_WORD.test(part)) return this.#word(part);
    return part.replace(SPACE_OR_WORD, (word, at: number) => {
      if (word === '%20') return word;
      if (part[at - 1] === '.' && endings.has(word.toLowerCase())) return this.keep(word, 'syntax');
      return isSetting && at + word.length === bare.length ? this.#inSyntax(word) : this.#word(word);
    });
  }

  #inSyntax(word: string): string {
    return this.vocabulary.syntax.has(word.toLowerCase()) ? this.keep(word, 'syntax') : this.#word(word);
  }

  #word(word: string): string {
    if (isDigits(word)) return word.length < SHORTEST_SERIAL ? word : this.swap('numbers', word);
    if (word.length === 1 && word < '\x80') return word;
    return word.length >= 10 && isId(word) ? this.#id(word) : this.swap('words', word);
  }
}
