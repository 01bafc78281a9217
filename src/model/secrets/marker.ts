/** What stands where a secret was, in memory and in every output. */
export const WITHHELD = '(withheld)';

// Earlier releases and the collectors write the other three. They count only where a secret would stand.
const MARKERS = new Set([WITHHELD, '(removed)', '********', `password=${WITHHELD}`]);

export function isMarker(text: string): boolean {
  return MARKERS.has(text);
}

export function hasMarker(value: unknown): value is string {
  return typeof value === 'string' && value.length >= WITHHELD.length && value.includes(WITHHELD);
}

// Noncharacters, which Unicode sets aside for a program's own use.
const OPENING = '\ufdd0\ufdee';
const CLOSING = '\ufdef\ufdd1';
const EDGES = new RegExp(`(${OPENING}|${CLOSING})`);

/** For a reader that works values out: flags a secret, so that it is found in any text that is built from it. */
export function flagged(secret: string): string {
  return OPENING + unflagged(secret) + CLOSING;
}

export function isFlagged(value: unknown): boolean {
  return typeof value === 'string' && EDGES.test(value);
}

export function unflagged(text: string): string {
  return isFlagged(text) ? text.replaceAll(OPENING, '').replaceAll(CLOSING, '') : text;
}

/** The start and end of a secret in a text. */
export type Span = [start: number, end: number];

/** Where the flagged secrets are once the flags are gone. One that was cut runs to the text's edge. */
export function flaggedSpans(text: string): Span[] {
  const spans: Span[] = [];
  let [at, start] = [0, 0];
  let isOpen = false;
  for (const piece of text.split(EDGES)) {
    if (piece === OPENING) [start, isOpen] = [isOpen ? start : at, true];
    else if (piece === CLOSING) {
      spans.push([start, at]);
      isOpen = false;
    } else at += piece.length;
  }
  return isOpen ? [...spans, [start, at]] : spans;
}
