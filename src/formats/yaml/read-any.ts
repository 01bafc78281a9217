import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  parseDocument,
  type Document,
  type ErrorCode,
  type Node,
  type YAMLMap,
} from 'yaml';
import { RevdscError, type Diagnostics } from '../../model/problems.js';
import { isObject, setOwn, type JsonObject } from '../../model/values.js';
import { MAX_JSON_NESTING } from '../json.js';
import { positionFinder } from '../positions.js';
import type { ParsedYaml, PlainParts } from './read-plain.js';
import { plainValue } from './scalars.js';

/** How many values the aliases of one file may stand for. */
export const MAX_ALIASED_VALUES = 1_000_000;
/** A long text counts as several. */
const CHARACTERS_A_VALUE = 256;

// The package's own messages may quote the text, which may be a secret.
const CAUSES: Partial<Record<ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape; use single quotes',
  BAD_INDENT: 'the indentation does not match, or a bracket is not closed',
  BAD_SCALAR_START: 'a value that starts with this character needs quotes',
  BLOCK_AS_IMPLICIT_KEY: 'a value with ": " in it needs quotes, or the next line is indented too far',
  MISSING_CHAR: 'a quote, colon, comma or dash is missing',
  MULTILINE_IMPLICIT_KEY: 'a colon is missing, or the indentation does not match',
  MULTIPLE_DOCS: 'a second document starts here',
  RESOURCE_EXHAUSTION: `it is nested more than ${MAX_JSON_NESTING} levels deep`,
  TAB_AS_INDENT: 'indent with spaces, not tabs',
};

/** People put a space after the `#` of a comment, and none in `Room #4` or `#ff0000`. */
const GLUED_COMMENT = /[ \t]*#(?:[^\s#]|[ \t]*\d+[ \t]*$)/my;

class Converter {
  /** Where the text that is being converted starts in the file. */
  base = 0;
  readonly #anchors = new Map<string, Node>();
  #aliased = 0;

  /** Where a `#` ends a value although it looks like a part of it. */
  readonly cuts: { name: string; offset: number }[] = [];

  constructor(
    private readonly text: string,
    private readonly fail: (message: string, offset: number) => never,
    readonly offsets = new Map<object, number>(),
  ) {}

  value(written: unknown, depth: number, viaAlias: boolean): unknown {
    if (written === null) return null;
    const node = written as Node;
    const offset = node.range?.[0] ?? 0;
    if (depth > MAX_JSON_NESTING) this.fail(`is nested more than ${MAX_JSON_NESTING} levels deep`, offset);
    if (viaAlias) this.#aliased += 1 + (isScalar(node) ? Math.floor(node.source!.length / CHARACTERS_A_VALUE) : 0);
    if (this.#aliased > MAX_ALIASED_VALUES) {
      this.fail(`its aliases stand for more than ${MAX_ALIASED_VALUES} values, which is the limit`, offset);
    }
    if (isAlias(node)) {
      const target = this.#anchors.get(node.source);
      return target
        ? this.value(target, depth + 1, true)
        : this.fail('a value that starts with * needs quotes', offset);
    }
    if (node.anchor && !viaAlias) this.#anchors.set(node.anchor, node);
    if (node.tag && node.tag !== 'tag:yaml.org,2002:str') this.fail('a value that starts with ! needs quotes', offset);
    if (isSeq(node)) return node.items.map((item) => this.value(item, depth + 1, viaAlias));
    if (isMap(node)) return this.#mapping(node, depth, viaAlias);
    if (node.anchor && node.source === '') this.fail('a value that starts with & needs quotes', offset);
    return node.type === 'PLAIN' && !node.tag ? plainValue(node.source!) : node.source;
  }

  noteCuts(name: string, written: unknown): void {
    for (const node of isSeq(written) ? written.items : [written]) {
      if (!isScalar(node) || node.type !== 'PLAIN' || typeof plainValue(node.source!) === 'boolean') continue;
      const offset = (GLUED_COMMENT.lastIndex = this.base + node.range![1]);
      if (GLUED_COMMENT.test(this.text)) this.cuts.push({ name, offset });
    }
  }

  #mapping(node: YAMLMap, depth: number, viaAlias: boolean): JsonObject {
    const mapping: JsonObject = {};
    const merged: unknown[] = [];
    this.offsets.set(mapping, this.base + node.range![0]);
    for (const { key, value } of node.items) {
      if (!isScalar(key)) return this.fail('a key must be a name', node.range![0]);
      const name = key.source!;
      if (Object.hasOwn(mapping, name)) this.fail(`${name} is given twice`, key.range![0]);
      if (!viaAlias) this.noteCuts(name, value);
      const converted = this.value(value, depth + 1, viaAlias);
      if (name === '<<' && key.type === 'PLAIN') merged.push(...[converted].flat());
      else setOwn(mapping, name, converted);
    }
    for (const defaults of merged) {
      if (!isObject(defaults)) this.fail('<< takes a mapping, or an alias of one', node.range![0]);
      for (const [name, value] of Object.entries(defaults))
        if (!Object.hasOwn(mapping, name)) setOwn(mapping, name, value);
    }
    return mapping;
  }
}

// The package's check for repeated keys is quadratic.
const parse = (text: string): Document =>
  parseDocument(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });

function warnOfCuts({ cuts }: Converter, text: string, file: string, diagnostics: Diagnostics | undefined): void {
  for (const { name, offset } of cuts) {
    const message = `${name} ends at a #, which starts a comment; put the value in quotes, or a space and words after the #`;
    diagnostics?.warnOnce(`${file} ${message}`, message, () => ({ file, line: positionFinder(text)(offset).line }));
  }
}

const UNREADABLE = new Error('the part cannot be read alone');

/** Reads each odd part by itself. Returns false if one has a fault, which only reading the whole text can explain. */
export function fillOddParts(text: string, plain: PlainParts, file: string, diagnostics?: Diagnostics): boolean {
  const fail = (): never => {
    throw UNREADABLE;
  };
  const converter = new Converter(text, fail, plain.offsets);
  try {
    for (const { start, end, indent, depth, holder, slot } of plain.oddParts) {
      const { contents, errors } = parse(' '.repeat(indent) + text.slice(start, end));
      const isField = typeof slot === 'string';
      if (errors.length > 0 || !(isField ? isMap(contents) : isSeq(contents))) return false;
      converter.base = start - indent;
      if (!isField) converter.noteCuts('an item', contents);
      const [value, ...more] = Object.values(converter.value(contents, depth, false) as object) as unknown[];
      if (more.length > 0) return false;
      Reflect.set(holder, slot, value);
    }
  } catch (error) {
    if (error === UNREADABLE) return false;
    throw error;
  }
  warnOfCuts(converter, text, file, diagnostics);
  return true;
}

/** Reads YAML as people write it. Scalars are typed as `plainValue` does it. */
export function readAnyYaml(text: string, file: string, diagnostics?: Diagnostics): ParsedYaml {
  const fail = (message: string, offset: number): never => {
    throw new RevdscError(message, { file, ...positionFinder(text)(offset) });
  };
  const document = parse(text);
  const [error] = document.errors;
  if (error) {
    const cause = CAUSES[error.code] ?? error.code.toLowerCase().replaceAll('_', ' ');
    fail(`is not valid YAML: ${cause}`, error.pos[0]);
  }
  const converter = new Converter(text, fail);
  const value = converter.value(document.contents, 0, false);
  warnOfCuts(converter, text, file, diagnostics);
  return { value, offsets: converter.offsets };
}
