// A module's code is never evaluated, so its brackets, words and strings are all that is needed of it.
import { Scanner, isDoubleQuote, isLineBreak, isSingleQuote } from '../script/read/syntax/scanner.js';
import { Source } from '../script/read/syntax/source.js';
import { GRAMMAR } from '../script/read/syntax/statements.js';
import { hereString, quotedString } from '../script/read/syntax/strings.js';

export type Part =
  | { kind: 'word' | 'string' | 'symbol'; text: string }
  | { kind: 'end'; text: '' }
  | { kind: '(' | '[' | '{'; text: ''; parts: Part[] };

const CLOSERS = { '(': ')', '[': ']', '{': '}' } as const;
const WORD = /(?:[^\s()[\]{},;:='"‘’‚‛“”„`]|`.)+/y;

const isQuote = (code: number): boolean => isSingleQuote(code) || isDoubleQuote(code);

function partsUntil(scanner: Scanner, closer: string, openedAt: number): Part[] {
  const parts: Part[] = [];
  scanner.descend();
  for (scanner.skipSpace(); scanner.next !== closer; scanner.skipSpace()) {
    const { next, at } = scanner;
    if (next === '') scanner.fail(`the ${closer} that closes this is missing`, openedAt);
    if (isQuote(scanner.code()) || (next === '@' && isQuote(scanner.code(1)))) {
      const read = next === '@' ? hereString(scanner) : quotedString(scanner);
      parts.push({ kind: 'string', text: read.kind === 'constant' ? String(read.value) : scanner.source.slice(read) });
    } else if (next === '(' || next === '[' || next === '{') {
      scanner.at++;
      parts.push({ kind: next, text: '', parts: partsUntil(scanner, CLOSERS[next], at) });
    } else if (next === ';' || isLineBreak(scanner.code())) {
      scanner.at++;
      parts.push({ kind: 'end', text: '' });
    } else {
      const word = scanner.match(WORD);
      parts.push(word ? { kind: 'word', text: word } : { kind: 'symbol', text: scanner.text[scanner.at++]! });
    }
  }
  scanner.at++;
  return scanner.ascend(parts);
}

export function outlineOf(text: string, file: string): Part[] {
  return partsUntil(new Scanner(new Source(file, text), GRAMMAR), '', 0);
}

export function inside(part: Part | undefined): Part[] {
  return part && 'parts' in part ? part.parts : [];
}
