import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { RevdscError, childPath } from '../model/problems.js';
import { exactInteger, setOwn, type JsonObject } from '../model/values.js';

export const MAX_JSON_NESTING = 256;

/** How many names the objects in a value have in all. Infinity if it is nested more than `levels` deep. */
function countNames(value: unknown, levels: number): number {
  if (typeof value !== 'object' || value === null) return 0;
  if (levels === 0) return Infinity;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += countNames(item, levels - 1);
  else for (const name in value) count += 1 + countNames((value as JsonObject)[name], levels - 1);
  return count;
}

const [SPACE, QUOTE, BACKSLASH, COLON] = [32, 34, 92, 58];

/** No fewer than the names in valid JSON, and quick: it also counts a text that starts with a colon, such as "::1". */
function estimateWrittenNames(text: string): number {
  let count = 0;
  for (let colon = text.indexOf(':'); colon >= 0; colon = text.indexOf(':', colon + 1)) {
    let before = colon - 1;
    while (text.charCodeAt(before) <= SPACE) before--;
    if (text.charCodeAt(before) === QUOTE) count++;
  }
  return count;
}

function countWrittenNames(text: string): number {
  let count = 0;
  for (let quoted = false, at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) quoted = !quoted;
    else if (code === BACKSLASH) at++;
    else if (code === COLON && !quoted) count++;
  }
  return count;
}

/** Parses JSON as people and PowerShell write it: with comments, trailing commas and integers of any size. */
export function parseJson(text: string, file: string): unknown {
  // JSON.parse would round such a number. One inside a string only costs time.
  if (!/[:,[]\s*-?\d{16}/.test(text)) {
    try {
      const value: unknown = JSON.parse(text);
      // JSON.parse keeps only the last of a name that is given twice, which leaves fewer than the text has.
      const names = countNames(value, MAX_JSON_NESTING - 1);
      if (names === estimateWrittenNames(text) || names === countWrittenNames(text)) return value;
    } catch {
      // Its message quotes the text, which may be a secret.
    }
  }
  return parseLeniently(text, file);
}

function parseLeniently(text: string, file: string): unknown {
  const jsonc = createRequire(import.meta.url)('jsonc-parser') as typeof Jsonc;
  const root: unknown[] = [];
  const open: (unknown[] | JsonObject)[] = [root];
  let name = '';
  const add = (value: unknown): void => {
    const parent = open.at(-1)!;
    if (Array.isArray(parent)) parent.push(value);
    else setOwn(parent, name, value);
  };
  const begin = (value: unknown[] | JsonObject, line: number, column: number): void => {
    add(value);
    if (open.push(value) > MAX_JSON_NESTING) fail(`is nested more than ${MAX_JSON_NESTING} levels deep`, line, column);
  };
  const fail = (message: string, line: number, column: number, path?: string): never => {
    throw new RevdscError(message, { file, line: line + 1, column: column + 1, path });
  };
  jsonc.visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, column) => begin({}, line, column),
      onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty(property, _offset, _length, line, column, pathOf) {
        name = property;
        if (!Object.hasOwn(open.at(-1)!, name)) return;
        fail('is given twice; join the two, or remove one', line, column, [...pathOf(), name].reduce(childPath, ''));
      },
      onLiteralValue(value: unknown, offset, length) {
        const digits = typeof value === 'number' && length > 15 ? text.slice(offset, offset + length) : '';
        add(/^-?\d+$/.test(digits) ? exactInteger(BigInt(digits)) : value);
      },
      onError(code, _offset, _length, line, column) {
        const cause = jsonc
          .printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
        fail(`is not valid JSON: ${cause}`, line, column);
      },
    },
    { allowTrailingComma: true },
  );
  return root[0];
}

/** Like `JSON.stringify` with two spaces, but a bigint is written as its digits. */
export function stringifyJson(value: unknown, indent: number | string = 2): string {
  try {
    return JSON.stringify(value, undefined, indent);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const mark = `bigint-${Math.random()}:`;
    const text = JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? mark + part : part), indent);
    return text.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1');
  }
}
