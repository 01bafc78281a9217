import type { Input } from '../../io/input.js';

export interface RootElement {
  /** Without its prefix. */
  name: string;
  /** The start tag, as far as the first bytes have it. */
  tag: string;
  /** What stands before it. */
  prolog: string;
}

/** A file's root element as its first bytes show it, which tells the format without parsing. */
export function rootElementOf(input: Input): RootElement | undefined {
  const text = input.headText;
  if (!/^\s*<[?!\p{L}_]/u.test(text)) return undefined;
  for (const match of text.matchAll(
    /<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)|<(?:[\w.-]+:)?([\p{L}_][^\s/>]*)(?:[^>"']|"[^"]*"|'[^']*')*/gu,
  )) {
    if (match[1]) return { name: match[1], tag: match[0], prolog: text.slice(0, match.index) };
  }
  return undefined;
}
