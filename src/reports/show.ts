// Values as people read them.
import { isCredential, isNested, type Value } from '../model/values.js';

/** How much of a long list or text a report shows. */
export interface Limits {
  items: number;
  characters: number;
}

export const BRIEF: Limits = { items: 10, characters: 160 };
export const AMPLE: Limits = { items: 500, characters: 4000 };
export const WHOLE: Limits = { items: Infinity, characters: Infinity };

const NOT_SET = '(not set)';

export const figure = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const counted = (count: number, noun: string): string => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

// Control and invisible characters: a terminal obeys some, XML forbids most, and others hide a difference or reverse text.
const UNSEEN = /[\p{Cc}\p{Cs}\xa0\xad\u061c\u200b\u200e\u200f\u2028-\u202f\u2060-\u2069\ufeff\ufffe\uffff]/gu;
const NAMED: Record<string, string> = { '\n': '<LF>', '\r': '<CR>', '\t': '<TAB>' };

/** Text on one line, with a name in the place of each character that cannot be seen. */
export function visible(text: string): string {
  return text.replace(
    UNSEEN,
    (unseen) => NAMED[unseen] ?? `<U+${unseen.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}>`,
  );
}

/** The part of a text that starts at `start`, with an ellipsis at each cut. */
export function clip(text: string, length: number, start = 0): string {
  if (text.length <= length) return text;
  const from = Math.min(start, text.length - length);
  const part = text.slice(from, from + length).replace(/^\p{Cs}|\p{Cs}$/gu, '');
  return `${from > 0 ? '…' : ''}${part}${from + length < text.length ? '…' : ''}`;
}

/** Clips texts so that the first place where they differ can be seen. */
export function clipAlike(texts: string[], length: number): string[] {
  if (texts.every((text) => text.length <= length)) return texts;
  const [first] = texts as [string];
  let shared = 0;
  while (shared < first.length && texts.every((text) => text[shared] === first[shared])) shared++;
  const start = shared < length * 0.75 || texts.every((text) => text === first) ? 0 : shared - Math.floor(length / 4);
  return texts.map((text) => clip(text, length, start));
}

/** A value on one line. Text is quoted, so that its type and its spaces show. */
export function showValue(value: Value | undefined, limits: Limits, withClass = false): string {
  if (value === undefined) return NOT_SET;
  if (typeof value === 'string') return `"${visible(clip(value, limits.characters))}"`;
  if (typeof value !== 'object') return String(value);
  const show = (part: Value): string => showValue(part, limits, withClass);
  if (Array.isArray(value)) {
    const more = value.length > limits.items ? [`… ${figure(value.length - limits.items)} more`] : [];
    return `[${[...value.slice(0, limits.items).map(show), ...more].join(', ')}]`;
  }
  if (isNested(value)) {
    const { $class, ...members } = value;
    const parts = Object.entries(members).map(([name, member]) => `${visible(name)} = ${show(member)}`);
    return `${withClass ? `${visible($class)} ` : ''}{ ${parts.join('; ')} }`;
  }
  if (isCredential(value)) return `credential ${visible(value.$credential)}`;
  return `expression ${visible(clip(value.$expression, limits.characters))}`;
}

/** Shows values that differ, in as much detail as it takes for them not to look alike. */
export function showApart(values: (Value | undefined)[], limits: Limits, distinct = values.length): string[] {
  const plain = values.map((value) => showValue(value, limits));
  const cutShort = values.some((value) => typeof value === 'string' && value.length > limits.characters);
  if (!cutShort && new Set(plain).size >= distinct) return plain;
  return clipAlike(
    values.map((value) => showValue(value, WHOLE, true)),
    limits.characters,
  );
}
