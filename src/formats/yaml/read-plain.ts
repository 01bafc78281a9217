// Reads the form that write.ts writes, and marks each field or item that is in another form as odd.
// A test holds it to the yaml package's results.
import { MAX_JSON_NESTING } from '../json.js';
import { Layouts, withField } from '../../model/compact.js';
import type { JsonObject } from '../../model/values.js';
import { SURELY_PLAIN, isPlainScalar, plainValue } from './scalars.js';

export interface ParsedYaml {
  value: unknown;
  /** Where each mapping in a list starts in the text. */
  offsets: Map<object, number>;
}

/** A field or an item whose lines are left to the full parser. Its value goes to `holder[slot]`. */
export interface OddPart {
  start: number;
  end: number;
  indent: number;
  depth: number;
  holder: object;
  slot: string | number;
}

export interface PlainParts extends ParsedYaml {
  /** In the order of the text. */
  oddParts: OddPart[];
}

const NOT_PLAIN = new Error('not the plain form');
const KEY = /[A-Za-z_$][\w$]*:(?=[ \n]|$)/y;
const [SPACE, HASH] = [32, 35];
/** What may follow a key whose value is on the lines below. */
const NO_VALUE = / +(?:#.*)?(?=\n|$)/y;

interface Key {
  name: string;
  /** With its colon and a space. */
  start: string;
  number: number;
  next: Key | undefined;
  /** How many mappings had begun when it was last met. */
  lastMapping: number;
}

function newKey(name: string, number: number): Key {
  return { name, start: `${name}: `, number, next: undefined, lastMapping: 0 };
}

class PlainReader {
  readonly offsets = new Map<object, number>();
  readonly oddParts: OddPart[] = [];
  readonly #hasTabs: boolean;
  readonly #keys = new Map<string, Key>();
  /** For each depth, a key that stands before the first. */
  readonly #firstKeys: Key[] = [];
  readonly #layouts = new Layouts();
  #mappings = 0;
  /** The current line: where its content starts and ends, and its indentation, which is -1 past the last line. */
  #start = 0;
  #end = -1;
  #indent = 0;

  constructor(private readonly text: string) {
    this.#hasTabs = text.includes('\t');
  }

  document(): JsonObject {
    this.#advance();
    if (this.#indent === 0 && this.text.startsWith('---\n', this.#start)) this.#advance();
    const value = this.#mapping(0, 0);
    if (this.#indent !== -1) throw NOT_PLAIN;
    return value;
  }

  #nextLine(): boolean {
    const { text } = this;
    const lineStart = this.#end + 1;
    if (lineStart >= text.length) return false;
    let start = lineStart;
    while (text.charCodeAt(start) === SPACE) start++;
    const end = text.indexOf('\n', start);
    this.#start = start;
    this.#end = end < 0 ? text.length : end;
    this.#indent = start - lineStart;
    return true;
  }

  #advance(): void {
    while (this.#nextLine()) if (this.#start < this.#end && this.text[this.#start] !== '#') return;
    this.#indent = -1;
  }

  /** Goes past the field or item at `start`, which could not be read, and notes it as odd. */
  #skip(error: unknown, start: number, indent: number, where: Pick<OddPart, 'depth' | 'holder' | 'slot'>): null {
    if (error !== NOT_PLAIN) throw error;
    const { text, oddParts } = this;
    const isField = typeof where.slot === 'string';
    this.#end = start - 1;
    this.#nextLine();
    do this.#advance();
    while (this.#indent > indent || (isField && this.#indent === indent && text[this.#start] === '-'));
    while (oddParts.length > 0 && oddParts.at(-1)!.start >= start) oddParts.pop();
    oddParts.push({ start, end: this.#indent < 0 ? text.length : this.#start - this.#indent, indent, ...where });
    return null;
  }

  #keyEnd(): number {
    KEY.lastIndex = this.#start;
    return KEY.test(this.text) ? KEY.lastIndex : -1;
  }

  /** The key on the current line. Rows are alike, so it is most often the one that followed `previous` last time. */
  #keyAfter(previous: Key): Key {
    const { text } = this;
    const { next } = previous;
    if (next && text.startsWith(next.start, this.#start)) return next;
    const keyEnd = this.#keyEnd();
    if (keyEnd < 0) throw NOT_PLAIN;
    const name = text.slice(this.#start, keyEnd - 1);
    if (name in Object.prototype) throw NOT_PLAIN;
    let key = this.#keys.get(name);
    if (!key) this.#keys.set(name, (key = newKey(name, this.#keys.size)));
    return (previous.next = key);
  }

  #mapping(indent: number, depth: number): JsonObject {
    if (depth > MAX_JSON_NESTING) throw NOT_PLAIN;
    const mapping: JsonObject = {};
    const serial = ++this.#mappings;
    const firstOdd = this.oddParts.length;
    let layout = 0;
    let count = 0;
    let previous = (this.#firstKeys[depth] ??= newKey('', 0));
    do {
      if (this.#indent !== indent) throw NOT_PLAIN;
      previous = this.#keyAfter(previous);
      const key = previous.name;
      const start = this.#start;
      // Only a key that was met since this mapping began can be a repeat.
      if (previous.lastMapping >= serial && key in mapping) throw NOT_PLAIN;
      previous.lastMapping = this.#mappings;
      layout = withField(layout, previous.number);
      count++;
      try {
        mapping[key] = this.#fieldValue(start + key.length + 1, indent, depth);
        if (this.#indent > indent) throw NOT_PLAIN;
      } catch (error) {
        mapping[key] = this.#skip(error, start, indent, { depth, holder: mapping, slot: key });
      }
    } while (this.#indent >= indent);
    const compact = this.#layouts.compact(mapping, layout, count);
    if (compact !== mapping)
      for (const part of this.oddParts.slice(firstOdd)) if (part.holder === mapping) part.holder = compact;
    return compact;
  }

  #fieldValue(keyEnd: number, indent: number, depth: number): unknown {
    const { text } = this;
    if (keyEnd < this.#end) {
      const first = text.charCodeAt(keyEnd + 1);
      NO_VALUE.lastIndex = keyEnd;
      if (first > HASH || !NO_VALUE.test(text)) return this.#scalar(keyEnd + 1, indent);
    }
    this.#advance();
    // Many tools put the dashes of a list right under its key.
    if (this.#indent >= indent && text[this.#start] === '-') return this.#list(this.#indent, depth + 1);
    if (this.#indent <= indent) throw NOT_PLAIN;
    return this.#mapping(this.#indent, depth + 1);
  }

  #list(indent: number, depth: number): unknown[] {
    const items: unknown[] = [];
    do {
      const [start, slot] = [this.#start, items.length];
      try {
        items[slot] = this.#item(indent, depth);
        if (this.#indent > indent) throw NOT_PLAIN;
      } catch (error) {
        items[slot] = this.#skip(error, start, indent, { depth, holder: items, slot });
      }
    } while (this.#indent === indent && this.text[this.#start] === '-');
    return items;
  }

  #item(indent: number, depth: number): unknown {
    if (!this.text.startsWith('- ', this.#start)) throw NOT_PLAIN;
    const start = (this.#start += 2);
    if (this.#keyEnd() < 0) return this.#scalar(start, indent);
    const mapping = this.#mapping((this.#indent += 2), depth + 1);
    this.offsets.set(mapping, start);
    return mapping;
  }

  #scalar(start: number, indent: number): unknown {
    const written = this.text.slice(start, this.#end);
    if (this.#hasTabs && written.includes('\t')) throw NOT_PLAIN;
    if (written === '|' || written === '|-') return this.#block(indent + 2) + (written === '|' ? '\n' : '');
    this.#advance();
    if (written === 'false' || written === 'true') return written === 'true';
    if (SURELY_PLAIN.test(written)) return written;
    if (isPlainScalar(written)) return plainValue(written);
    if (written === '[]') return [];
    if (written === '{}') return {};
    if (written.length > 1 && written[0] === "'" && written.endsWith("'")) {
      const inner = written.slice(1, -1);
      if (!inner.replaceAll("''", '').includes("'")) return inner.replaceAll("''", "'");
    }
    if (written[0] !== '"') throw NOT_PLAIN;
    try {
      return JSON.parse(written);
    } catch {
      throw NOT_PLAIN;
    }
  }

  #block(indent: number): string {
    const lines: string[] = [];
    let end = this.#end;
    for (; this.#nextLine(); end = this.#end) {
      const blank = this.#start === this.#end;
      if (lines.length === 0 ? blank || this.#indent !== indent : blank && this.#indent > 0) throw NOT_PLAIN;
      if (this.text[this.#start] === '\t') throw NOT_PLAIN;
      if (!blank && this.#indent < indent) break;
      lines.push(blank ? '' : this.text.slice(this.#start - this.#indent + indent, this.#end));
    }
    while (lines.at(-1) === '') lines.pop();
    if (lines.length === 0 || end === this.text.length) throw NOT_PLAIN;
    this.#end = end;
    this.#advance();
    return lines.join('\n');
  }
}

/** Undefined if the text is not in the plain form even at its top. Its line breaks must be line feeds. */
export function readPlainParts(text: string): PlainParts | undefined {
  if (text.includes('\r')) return undefined;
  const reader = new PlainReader(text);
  try {
    return { value: reader.document(), offsets: reader.offsets, oddParts: reader.oddParts };
  } catch (error) {
    if (error === NOT_PLAIN) return undefined;
    throw error;
  }
}
