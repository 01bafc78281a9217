import { RevdscError, sameName, type Place } from '../../../src/kit.js';
import type { Kind } from './schema.js';

export type Parsed = string | number | boolean | string[];

const twoDigits = (number: number): string => String(number).padStart(2, '0');

/** IIS takes `29:00:00` for 29 hours. .NET, and so the module, would take it for 29 days. */
function timeSpan(text: string): string | undefined {
  const parts = /^(?:(\d{1,8})[.:])?(\d{1,8}):(\d{1,8}):(\d{1,8})$/.exec(text);
  if (!parts) return undefined;
  const total = [86400, 3600, 60, 1].reduce((sum, seconds, at) => sum + seconds * Number(parts[at + 1] ?? 0), 0);
  const days = Math.floor(total / 86400);
  const clock = [Math.floor(total / 3600) % 24, Math.floor(total / 60) % 60, total % 60].map(twoDigits).join(':');
  return days > 0 ? `${days}.${clock}` : clock;
}

const numberOf = (text: string): number | undefined =>
  /^(\d{1,15}|0x[\da-f]{1,12})$/i.test(text) ? Number(text) : undefined;

function valueOf(text: string, kind: Exclude<Kind, 'text'>): Parsed | undefined {
  if (kind === 'flag') return /^(true|false)$/i.test(text) ? sameName(text, 'true') : undefined;
  if (kind === 'number') return numberOf(text);
  if (kind === 'time') return timeSpan(text);
  const names = Object.entries('choices' in kind ? kind.choices : kind.flags);
  const named = (word: string): number | undefined =>
    names.find(([name]) => sameName(name, word))?.[1] ?? numberOf(word);
  if ('choices' in kind) return names.find(([, number]) => number === named(text))?.[0];
  const given = (text.match(/[^\s,]+/g) ?? []).map(named);
  const all = names.reduce((bits, [, bit]) => bits | bit, 0);
  if (given.some((bits) => bits === undefined || bits > all || (bits & ~all) !== 0)) return undefined;
  return names.filter(([, bit]) => given.some((bits) => bits! & bit)).map(([name]) => name);
}

function expected(kind: Exclude<Kind, 'text'>): string {
  if (typeof kind === 'string')
    return { flag: 'true or false', number: 'a whole number', time: 'a time such as 1.05:00:00' }[kind];
  return 'choices' in kind
    ? `one of ${Object.keys(kind.choices).join(', ')}`
    : `any of ${Object.keys(kind.flags).join(', ')}`;
}

/** An attribute's value in the one spelling that the module compares with. */
export function parse(text: string, kind: Kind, name: string, place: () => Place | undefined): Parsed {
  if (kind === 'text') return text;
  const value = valueOf(text.trim(), kind);
  if (value !== undefined) return value;
  throw new RevdscError(`${name} is ${JSON.stringify(text.slice(0, 60))}; expected ${expected(kind)}`, place());
}
