// A .reg file, as the Registry Editor writes and imports it.
import { RevdscError, type Place } from '../../../src/kit.js';
import { Policy, type ReadFile } from './policy.js';
import { REG, numberValue, valueOfBytes } from './registry-value.js';
import { keyPath } from './registry-writes.js';

const STRING = String.raw`"([^"\\]*(?:\\.[^"\\]*)*)"`;
const END = String.raw`[ \t]*(?:;[^\n]*)?(?=\n|$)`;
const sticky = (source: string): RegExp => new RegExp(source, 'iy');

const BLANK = /\s+|;[^\n]*/y;
const HEADER = sticky(String.raw`(Windows Registry Editor Version 5\.00|REGEDIT4)${END}`);
// A name may have brackets of its own, so the key ends at the first one that ends the line.
const KEY = sticky(String.raw`\[(-?)([^\n]*?)\]${END}`);
const NAME = sticky(String.raw`(?:@|${STRING})[ \t]*=[ \t]*`);
const TEXT = sticky(STRING + END);
const DELETION = sticky(`-${END}`);
const DWORD = sticky(String.raw`dword:[ \t]*([\da-f]{1,8})${END}`);
const HEX = sticky(String.raw`hex(?:\(([\da-f]{1,8})\))?:`);
const HEX_LINE = /([\da-f, \t]*)(?:(\\)[ \t]*)?(?:;[^\n]*)?(?:\n|$)/iy;

const unescaped = (text: string): string => text.replace(/\\(["\\])/g, '$1');

class Scanner {
  #at = 0;
  #line = 1;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  get place(): Place {
    return { file: this.file, line: this.#line };
  }

  take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.text) ?? undefined;
    this.#at += match?.[0].length ?? 0;
    this.#line += (match?.[0].split('\n').length ?? 1) - 1;
    return match;
  }

  /** Passes over blank lines and comments, and tells whether anything follows. */
  hasMore(): boolean {
    while (this.take(BLANK));
    return this.#at < this.text.length;
  }
}

/** Undefined if the bytes are damaged or cut short. */
function takeBytes(scanner: Scanner): Buffer | undefined {
  let list = '';
  for (let line = scanner.take(HEX_LINE); line; line = scanner.hasMore() ? scanner.take(HEX_LINE) : undefined) {
    list += line[1];
    if (line[2]) continue;
    const bytes = list.trim() === '' ? [] : list.split(',').map((byte) => byte.trim());
    const isWhole = bytes.every((byte) => /^[\da-f]{1,2}$/i.test(byte));
    return isWhole ? Buffer.from(bytes.map((byte) => parseInt(byte, 16))) : undefined;
  }
  return undefined;
}

function readValue(scanner: Scanner, path: readonly string[], name: string, isAnsi: boolean, policy: Policy): void {
  const { place } = scanner;
  const { registry } = policy;
  if (scanner.take(DELETION)) return registry.write(path, { name, place });
  const text = scanner.take(TEXT)?.[1];
  if (text !== undefined)
    return registry.write(path, { name, place, value: { type: 'String', data: [unescaped(text)] } });
  const digits = scanner.take(DWORD)?.[1];
  if (digits) return registry.write(path, { name, place, value: numberValue('DWord', BigInt(`0x${digits}`)) });

  const hex = scanner.take(HEX);
  const bytes = hex && takeBytes(scanner);
  if (!bytes)
    throw new RevdscError(
      `the data of ${name || '@'} is damaged or cut short; expected "text", dword:, hex: or -`,
      place,
    );
  const type = hex[1] === undefined ? REG.BINARY : parseInt(hex[1], 16);
  const value = valueOfBytes(type, bytes, isAnsi ? 'windows-1252' : 'utf-16le');
  registry.write(path, value ? { name, place, value } : { name, place, unstated: { type, bytes } });
}

export const read: ReadFile = (file, policy) => {
  const scanner = new Scanner(file.text().replace(/\r\n?/g, '\n'), file.name);
  let isAnsi = false;
  let path: string[] | undefined;
  let isDeleted = false;
  while (scanner.hasMore()) {
    const { place } = scanner;
    // Exports that were joined into one file repeat the header.
    const header = scanner.take(HEADER)?.[1];
    if (header) {
      isAnsi = /^REGEDIT4/i.test(header);
      continue;
    }
    const key = scanner.take(KEY);
    if (key) {
      path = keyPath(key[2]!);
      if (!path) throw new RevdscError('has no known hive; expected one such as HKEY_LOCAL_MACHINE, in full', place);
      isDeleted = key[1] === '-';
      if (isDeleted) policy.registry.deleteKey(path, place);
      else policy.registry.createKey(path, place);
      continue;
    }
    const name = scanner.take(NAME);
    if (!name) throw new RevdscError('is damaged; expected [a key], "a name"= or a comment', place);
    if (!path) throw new RevdscError('is a value before the first key', place);
    // The Registry Editor passes over the values under a key that it deletes.
    readValue(scanner, path, unescaped(name[1] ?? ''), isAnsi, isDeleted ? new Policy(policy.context) : policy);
  }
};
