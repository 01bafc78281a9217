import type { Note } from '../../../../model/configuration.js';
import { own, setOwn } from '../../../../model/values.js';
import { unary } from './expressions.js';
import { PlainEntries, allEntries, plainEntry, plainValue } from './plain.js';
import { NAME, isDoubleQuote, isSingleQuote, type Scanner, type Spelling } from './scanner.js';
import { scriptBlock } from './script-blocks.js';
import { quotedString } from './strings.js';
import type { Block, Entry, Syntax } from './tree.js';

const TYPE = /(?:[\w.]+\\)?[A-Za-z_]\w*(?=[\s{'"#<(]|$)/y;
const NEXT_KEY = /[A-Za-z_]\w*[ \t]*=/y;
const NEXT_NESTED = /[A-Za-z_]\w*\s*\{/y;
const BRACE = /\{/y;
const COMMA = /,/y;
const LONGEST_INDENT = 200;

/** Commands without a hyphen that take a script block. */
const COMMANDS = new Set(['icm', 'powershell', 'pwsh']);

/** Takes a word that could be the type of a resource or nested instance. */
export function mayStartBlock(scanner: Scanner): string | undefined {
  const start = scanner.at;
  const word = scanner.inConfiguration ? scanner.match(TYPE) : undefined;
  if (word === undefined) return undefined;
  const folded = word.toLowerCase();
  if (!COMMANDS.has(folded) && !scanner.functionNames.has(folded)) return word.slice(word.indexOf('\\') + 1);
  scanner.at = start;
  return undefined;
}

function entryValue(scanner: Scanner, name: string, start: number): Syntax {
  if (scanner.atEnd || scanner.sees(NEXT_KEY)) scanner.fail(`${name} has no value`, start);
  // The code of a Script resource holds commands, not resources.
  const { inConfiguration } = scanner;
  if (scanner.next === '{') scanner.inConfiguration = false;
  const value = scanner.grammar.statement(scanner);
  scanner.inConfiguration = inConfiguration;
  scanner.skipSpace();
  if (!scanner.atEnd && scanner.text[value.end - 1] !== '}') {
    const code = scanner.text.charCodeAt(value.end - 1);
    const hint = isSingleQuote(code) || isDoubleQuote(code) ? '; a quote inside a string must be doubled' : '';
    scanner.fail(`unexpected text after the value of ${name}${hint}`);
  }
  return value;
}

/** A key that is a word. An export gives each block its keys in the same order, so the next one can be foreseen. */
function wordKey(scanner: Scanner, previous: Spelling | undefined): Spelling | undefined {
  const expected = previous?.next;
  if (expected && scanner.code(expected.text.length) <= 0x20 && scanner.take(expected.text)) return expected;
  const word = scanner.match(NAME);
  const spelling = word === undefined ? undefined : scanner.spelling(word);
  if (previous) previous.next = spelling;
  return spelling;
}

function computedKey(scanner: Scanner): Syntax {
  return isSingleQuote(scanner.code()) || isDoubleQuote(scanner.code()) ? quotedString(scanner) : unary(scanner);
}

/** After the opening brace of a hashtable or a block; takes the closing one. Simple literals go to `plain`, if given. */
export function entriesUntilBrace(scanner: Scanner, openedAt: number, plain?: PlainEntries): Entry[] {
  const entries: Entry[] = [];
  const outerMarks = scanner.markCount;
  let word: Spelling | undefined;
  for (scanner.skipSeparators(); !scanner.atEnd; scanner.skipSeparators()) {
    const start = scanner.at;
    word = wordKey(scanner, word);
    const computed = word ? undefined : computedKey(scanner);
    const quoted = computed?.kind === 'constant' && typeof computed.value === 'string' ? computed.value : undefined;
    const spelling = word ?? (quoted === undefined ? undefined : scanner.spelling(quoted));
    if (spelling?.use.table === openedAt) scanner.fail(`${spelling.text} is given twice`, start);
    scanner.skipSpace();
    // The word is not named: after a stray quote it is part of a value.
    if (scanner.code() !== 0x3d) scanner.fail('expected = after the name of a property');
    scanner.at++;
    scanner.skipLines();
    const literal = plain && word && plainValue(scanner);
    if (spelling) scanner.mark(spelling, openedAt);
    if (word && plain?.add(word, literal, start)) continue;
    if (literal !== undefined) entries.push(plainEntry(word!.text, literal, start));
    else
      entries.push({
        start,
        key: spelling?.text ?? computed!,
        value: entryValue(scanner, word?.text ?? 'this key', start),
      });
  }
  scanner.close('}', openedAt);
  scanner.unmark(outerMarks);
  return entries;
}

/** Whether a note has a line to itself, just above a property. */
function standsAbove(text: string, at: number, entry: Entry | undefined): boolean {
  const before = text.slice(Math.max(0, at - LONGEST_INDENT), at);
  return entry !== undefined && /[\r\n][ \t]*$/.test(before) && /^.*[\r\n]\s*$/.test(text.slice(at, entry.start));
}

/** A note belongs to the property that it stands above, follows or stands in, and otherwise to the whole block. */
function takeNotes(scanner: Scanner, block: Block): Record<string, Note> | undefined {
  if (scanner.notes.length === 0) return undefined;
  const { start, end } = block;
  const entries = allEntries(block);
  let notes: Record<string, Note> | undefined;
  let index = entries.length - 1;
  while ((scanner.notes.at(-1)?.at ?? -1) > start) {
    const { at, note } = scanner.notes.pop()!;
    while (index >= 0 && entries[index]!.start > at) index--;
    const next = entries[index + 1];
    const key = standsAbove(scanner.text, at, next) ? next!.key : at < end ? entries[index]?.key : undefined;
    const name = typeof key === 'string' ? key : '';
    const later = own((notes ??= {}), name);
    if (!later || note.level <= later.level) setOwn(notes, name, note);
  }
  return notes;
}

function blockBody(scanner: Scanner, type: string, name: Syntax | undefined, start: number): Block {
  const plain = name && new PlainEntries();
  const entries = entriesUntilBrace(scanner, scanner.at - 1, plain);
  plain?.finish(scanner.layouts);
  return { kind: 'block', start, end: scanner.at, type, name, entries, plain, notes: undefined };
}

/** PowerShell refuses commas between nested instances, but real exports have them. */
function nestedInstances(scanner: Scanner, first: Block): Syntax {
  const items = [first];
  while (scanner.matchAfterLines(COMMA)) {
    scanner.skipLines();
    const start = scanner.at;
    if (!scanner.sees(NEXT_NESTED)) break;
    const type = scanner.match(NAME)!;
    scanner.open('{', type);
    items.push(blockBody(scanner, type, undefined, start));
  }
  return items.length === 1 ? first : { kind: 'list', start: first.start, end: items.at(-1)!.end, items };
}

/** The node, resource or nested instances whose type and name were just read, if a brace follows. */
export function blockAfter(
  scanner: Scanner,
  type: string,
  name: Syntax | undefined,
  start: number,
): Syntax | undefined {
  if (type.toLowerCase() === 'node') {
    if (!name) scanner.fail('Node has no name', start);
    const script = scriptBlock(scanner, 'the name of the node');
    return { kind: 'node', start, end: scanner.at, names: name, script };
  }
  if (!scanner.matchAfterLines(BRACE)) return undefined;
  const block = blockBody(scanner, type, name, start);
  if (!name) return nestedInstances(scanner, block);
  scanner.skipSpace();
  block.notes = takeNotes(scanner, block);
  return block;
}
