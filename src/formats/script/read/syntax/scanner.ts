import { Layouts } from '../../../../model/compact.js';
import type { Note } from '../../../../model/configuration.js';
import { MAX_SYNTAX_DEPTH } from '../limits.js';
import type { Source } from './source.js';
import type { ConfigurationSyntax, Entry, Syntax } from './tree.js';

export const NAME = /[\p{L}_][\p{L}\p{Nd}_]*/uy;
const WIDE_SPACE = /[\p{Z}\x85]/u;
const REST_OF_LINE = /[^\r\n]*/y;
const NOTE = /^###\s*(L\d)\s*(?:\|(.*))?$/is;

export const isSingleQuote = (code: number): boolean => code === 0x27 || (code >= 0x2018 && code <= 0x201b);
export const isDoubleQuote = (code: number): boolean => code === 0x22 || (code >= 0x201c && code <= 0x201e);
export const isLineBreak = (code: number): boolean => code === 0x0a || code === 0x0d;

export function isSpace(code: number): boolean {
  if (code < 0x80) return code === 0x20 || code === 0x09 || code === 0x0b || code === 0x0c;
  return WIDE_SPACE.test(String.fromCharCode(code));
}

/** A key as it is spelt. Sharing these makes a large script's keys cheap to compare and to store. */
export interface Spelling {
  text: string;
  /** Its own among those of the script. */
  number: number;
  /** It is not DependsOn, which a row holds apart. */
  isProperty: boolean;
  /** Common to all the spellings of one key: where the table starts that last had it. */
  use: { table: number };
  /** The key that followed it last. */
  next: Spelling | undefined;
}

/** A string or an expression can hold whole statements. Their parsers reach those of the larger parts through this. */
export interface Grammar {
  statement(scanner: Scanner): Syntax;
  statementsUntil(scanner: Scanner, closer: ')' | '}' | '', openedAt: number): Syntax[];
  bracedStatements(scanner: Scanner, after: string): Syntax[];
  entriesUntilBrace(scanner: Scanner, openedAt: number): Entry[];
  expression(scanner: Scanner, commas?: boolean): Syntax;
}

/**
 * The position in a script. What a character means in PowerShell depends on what the parser expects,
 * so the parser asks for each token by its kind.
 */
export class Scanner {
  readonly text: string;
  at = 0;
  /** Whether `Word name { }` is a resource here. */
  inConfiguration = false;
  readonly configurations: ConfigurationSyntax[] = [];
  readonly functionNames = new Set<string>();
  /** Blueprint notes that no resource has taken yet. */
  readonly notes: { at: number; note: Note }[] = [];
  readonly layouts = new Layouts();
  markCount = 0;
  readonly #marked: Spelling['use'][] = [];
  readonly #formerTables: number[] = [];
  #lastNoteAt = -1;
  #depth = 0;
  readonly #spellings = new Map<string, Spelling>();

  constructor(
    readonly source: Source,
    readonly grammar: Grammar,
  ) {
    this.text = source.text;
  }

  /** The next character, or the empty string at the end. */
  get next(): string {
    return this.text.charAt(this.at);
  }

  code(ahead = 0): number {
    const at = this.at + ahead;
    return at < this.text.length ? this.text.charCodeAt(at) : -1;
  }

  fail(message: string, at = this.at): never {
    return this.source.fail(message, at);
  }

  /** Passes spaces, comments and line continuations, but no line break. */
  skipSpace(): void {
    for (;;) {
      const { text } = this;
      let { at } = this;
      while (at < text.length && text.charCodeAt(at) === 0x20) at++;
      this.at = at;
      const code = this.code();
      if (code === 0x23) this.#lineComment();
      else if (code === 0x3c && this.code(1) === 0x23) this.#blockComment();
      else if (code === 0x60 && (isLineBreak(this.code(1)) || isSpace(this.code(1))))
        this.at += this.code(1) === 0x0d && this.code(2) === 0x0a ? 3 : 2;
      else if (isSpace(code)) this.at++;
      else return;
    }
  }

  skipLines(): void {
    for (this.skipSpace(); isLineBreak(this.code()); this.skipSpace()) this.at++;
  }

  skipSeparators(): void {
    for (this.skipSpace(); isLineBreak(this.code()) || this.code() === 0x3b; this.skipSpace()) this.at++;
  }

  /** Whether a statement ends here. */
  get atEnd(): boolean {
    const code = this.code();
    return code === 0x3b || isLineBreak(code) || code === 0x7d || code === 0x29 || code === -1;
  }

  /** Takes what a sticky pattern matches. */
  match(pattern: RegExp): string | undefined {
    const start = this.at;
    if (!this.sees(pattern)) return undefined;
    this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.text);
  }

  take(token: string): boolean {
    if (!this.text.startsWith(token, this.at)) return false;
    this.at += token.length;
    return true;
  }

  /** Takes a token that may stand on a later line. Without it, the position stays. */
  matchAfterLines(pattern: RegExp): string | undefined {
    const before = this.at;
    this.skipLines();
    const token = this.match(pattern);
    if (token === undefined) this.at = before;
    return token;
  }

  /** Takes an opening bracket and returns its offset. */
  open(bracket: string, after: string): number {
    this.skipLines();
    if (!this.take(bracket)) this.fail(`expected ${bracket} after ${after}`);
    return this.at - 1;
  }

  close(bracket: string, openedAt: number): void {
    this.skipLines();
    if (this.take(bracket)) return;
    if (this.next === '') this.fail(`the ${bracket} that closes this is missing`, openedAt);
    this.fail(`expected ${bracket} to close what starts on line ${this.source.place(openedAt).line}`);
  }

  descend(): void {
    if (++this.#depth > MAX_SYNTAX_DEPTH) this.fail(`is nested more than ${MAX_SYNTAX_DEPTH} levels deep`);
  }

  ascend<T>(parsed: T): T {
    this.#depth--;
    return parsed;
  }

  spelling(text: string): Spelling {
    let spelling = this.#spellings.get(text);
    if (!spelling) {
      const folded = text.toLowerCase();
      const use = folded === text ? { table: -1 } : this.spelling(folded).use;
      spelling = { text, number: this.#spellings.size, isProperty: folded !== 'dependson', next: undefined, use };
      this.#spellings.set(text, spelling);
    }
    return spelling;
  }

  /** Notes that a table has a key. */
  mark({ use }: Spelling, table: number): void {
    this.#marked[this.markCount] = use;
    this.#formerTables[this.markCount++] = use.table;
    use.table = table;
  }

  /** At the end of a table, puts back the marks of the table around it. */
  unmark(count: number): void {
    while (this.markCount > count) this.#marked[--this.markCount]!.table = this.#formerTables[this.markCount]!;
  }

  #lineComment(): void {
    const { at } = this;
    const note = NOTE.exec(this.match(REST_OF_LINE)!);
    // Looking ahead passes a comment twice.
    if (!note || at <= this.#lastNoteAt) return;
    this.#lastNoteAt = at;
    this.notes.push({ at, note: { level: note[1]!.toUpperCase(), reason: note[2]?.trim() ?? '' } });
  }

  #blockComment(): void {
    const end = this.text.indexOf('#>', this.at + 2);
    if (end < 0) this.fail('the #> that closes this comment is missing');
    this.at = end + 2;
  }
}
