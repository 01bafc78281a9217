import { isDoubleQuote, isLineBreak, isSingleQuote, isSpace, type Scanner } from './scanner.js';
import { constant, type Syntax, type Variable } from './tree.js';

const VARIABLE_NAME = /[$^?]|[\p{L}\p{Nd}_](?:[\p{L}\p{Nd}_?]|:(?!:))*|:(?!:)[\p{L}\p{Nd}_?]+/uy;
const BRACED_NAME = /\{(?:[^}`]|`[^])*\}/y;
const CODE_POINT = /u\{[\da-fA-F]{1,6}\}/y;
const HERE_HEADER = /[^\S\r\n]*(?:\r\n?|\n)/y;
const SINGLE_HERE_END = /(?:\r\n?|\n)['‘-‛]@/g;
const DOUBLE_HERE_END = /(?:\r\n?|\n)["“-„]@/y;
/** Those of Windows PowerShell, in which `e is the letter. */
const ESCAPES: Record<string, string> = {
  0: '\0',
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** At `$` or `@`. Undefined, with the position kept, if no name follows. */
export function variable(scanner: Scanner): Variable | undefined {
  const start = scanner.at++;
  const braced = scanner.match(BRACED_NAME);
  if (!braced && scanner.next === '{') scanner.fail('the } that closes this variable name is missing', start);
  const path = braced?.slice(1, -1).replace(/`([^])/g, '$1') ?? scanner.match(VARIABLE_NAME);
  if (path === undefined) {
    scanner.at = start;
    return undefined;
  }
  const colon = path.indexOf(':');
  const written = colon > 0 ? path.slice(colon + 1) : path;
  if (written === '') scanner.fail('this variable has no name; before a colon, write it as ${name}', start);
  const scope = colon > 0 ? path.slice(0, colon).toLowerCase() : '';
  const splatted = scanner.text[start] === '@';
  const name = written.toLowerCase();
  return { kind: 'variable', start, end: scanner.at, name: name === 'psitem' ? '_' : name, written, scope, splatted };
}

export function subexpression(scanner: Scanner): Syntax {
  const start = scanner.at;
  scanner.at += 2;
  const body = scanner.grammar.statementsUntil(scanner, ')', start);
  return { kind: 'subexpression', start, end: scanner.at, body };
}

/** Gathers the text and the variables of a string that expands. */
class Parts {
  readonly #parts: (string | Syntax)[] = [];
  text = '';

  constructor(private readonly scanner: Scanner) {}

  /** Takes one character, escape, variable or subexpression. */
  takeNext(): void {
    const { scanner } = this;
    const code = scanner.code();
    const inner = code !== 0x24 ? undefined : scanner.code(1) === 0x28 ? subexpression(scanner) : variable(scanner);
    if (inner) {
      this.#parts.push(this.text, inner);
      this.text = '';
    } else if (code === 0x60 && scanner.code(1) !== -1) this.#escape();
    else this.text += scanner.text[scanner.at++];
  }

  /** After the opening quote; takes the closing one. */
  takeDoubleQuoted(start: number): void {
    const { scanner } = this;
    for (;;) {
      const from = scanner.at;
      let code = scanner.code();
      while (code !== 0x24 && code !== 0x60 && code !== -1 && !isDoubleQuote(code))
        code = (scanner.at++, scanner.code());
      this.text += scanner.text.slice(from, scanner.at);
      if (code === -1) scanner.fail('the quote that closes this string is missing', start);
      if (isDoubleQuote(code) && (scanner.at++, !isDoubleQuote(scanner.code()))) return;
      this.takeNext();
    }
  }

  finish(start: number, bare = false): Syntax {
    const end = this.scanner.at;
    if (this.#parts.length === 0) return constant(this.text, start, end);
    return { kind: 'template', start, end, parts: [...this.#parts, this.text], bare };
  }

  #escape(): void {
    const { scanner } = this;
    const start = scanner.at++;
    const codePoint = scanner.match(CODE_POINT);
    if (codePoint) {
      const value = parseInt(codePoint.slice(2), 16);
      if (value > 0x10ffff) scanner.fail('this escape is beyond the last Unicode character', start);
      this.text += String.fromCodePoint(value);
    } else {
      const character = scanner.text[scanner.at++]!;
      this.text += ESCAPES[character] ?? character;
    }
  }
}

function singleQuotedText(scanner: Scanner): string {
  const { text, at: start } = scanner;
  let value = '';
  for (let from = start + 1, at = from; at < text.length; at++) {
    if (!isSingleQuote(text.charCodeAt(at))) continue;
    value += text.slice(from, at);
    from = scanner.at = ++at;
    if (!isSingleQuote(scanner.code())) return value;
  }
  return scanner.fail('the quote that closes this string is missing', start);
}

/** At a quote of any kind. */
export function quotedString(scanner: Scanner): Syntax {
  const start = scanner.at;
  if (isSingleQuote(scanner.code())) return constant(singleQuotedText(scanner), start, scanner.at);
  const parts = new Parts(scanner);
  scanner.at++;
  parts.takeDoubleQuoted(start);
  return parts.finish(start);
}

/** At `@'` or `@"`. */
export function hereString(scanner: Scanner): Syntax {
  const start = scanner.at;
  const unclosed = (): never => scanner.fail('this here-string is not closed; its end must start a line', start);
  const isLiteral = isSingleQuote(scanner.code(1));
  scanner.at += 2;
  if (!scanner.match(HERE_HEADER)) scanner.fail('nothing may follow the start of a here-string on its line');
  const from = scanner.at;
  if ((isLiteral ? isSingleQuote : isDoubleQuote)(scanner.code()) && scanner.code(1) === 0x40)
    return constant('', start, (scanner.at += 2));
  if (isLiteral) {
    SINGLE_HERE_END.lastIndex = from;
    const end = SINGLE_HERE_END.exec(scanner.text) ?? unclosed();
    return constant(scanner.text.slice(from, end.index), start, (scanner.at = SINGLE_HERE_END.lastIndex));
  }
  const parts = new Parts(scanner);
  while (!isLineBreak(scanner.code()) || !scanner.match(DOUBLE_HERE_END)) {
    if (scanner.next === '') unclosed();
    parts.takeNext();
  }
  return parts.finish(start);
}

export function endsWord(code: number): boolean {
  return code === -1 || isSpace(code) || isLineBreak(code) || '{}();,|&'.includes(String.fromCharCode(code));
}

/** A command's name or an argument without quotes, which may still hold quoted parts and variables. */
export function bareWord(scanner: Scanner): Syntax {
  const start = scanner.at;
  const parts = new Parts(scanner);
  for (let code = scanner.code(); !endsWord(code); code = scanner.code()) {
    if (code === 0x60 && isLineBreak(scanner.code(1))) break;
    if (isSingleQuote(code)) parts.text += singleQuotedText(scanner);
    else if (isDoubleQuote(code)) parts.takeDoubleQuoted(scanner.at++);
    else parts.takeNext();
  }
  if (scanner.at === start)
    scanner.fail(scanner.next === '' ? 'the script ends too early' : `unexpected ${scanner.next}`);
  return parts.finish(start, true);
}
