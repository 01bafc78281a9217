import { WITHHELD, flagged, flaggedSpans, isFlagged, isMarker, unflagged, type Span } from './marker.js';
import { isSecretSetting } from './names.js';
import { MAY_HOLD_SECRET, makesSecret, makesSecretFromText, secretSpans } from './rules.js';

/** A text with its secrets taken out. */
export interface WithheldText {
  /** The text with a marker in the place of each secret. */
  shown: string;
  /** One for each marker; undefined where the source had only a marker itself. */
  secrets: (string | undefined)[];
}

export function partWhole(text: string): WithheldText {
  return { shown: WITHHELD, secrets: [isMarker(text) ? undefined : unflagged(text)] };
}

function joined(spans: Span[]): Span[] {
  const result: Span[] = [];
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else if (end > start) result.push([start, end]);
  }
  return result;
}

/** Undefined for a text that has no secret and no marker. `names` are what its value is called.
 * Without `searching`, only the markers count. */
export function partText(
  written: string,
  names: readonly string[] = [],
  options?: { searching: false },
): WithheldText | undefined {
  for (const name of names) if (isSecretSetting(name, unflagged(written))) return partWhole(written);
  if (written.length < 4 || !MAY_HOLD_SECRET.test(written)) return undefined;
  if (isMarker(written)) return partWhole(written);
  const text = unflagged(written);
  const found = options ? [] : [...secretSpans(text), ...(text === written ? [] : flaggedSpans(written))];
  for (let at = -1; (at = text.indexOf(WITHHELD, at + 1)) >= 0;) found.push([at, at + WITHHELD.length]);
  const spans = joined(found);
  if (spans.length === 0) return text === written ? undefined : { shown: text, secrets: [] };
  const parted: WithheldText = { shown: '', secrets: [] };
  let at = 0;
  for (const [start, end] of spans) {
    const secret = text.slice(start, end);
    parted.shown += text.slice(at, start) + WITHHELD;
    parted.secrets.push(isMarker(secret) ? undefined : secret);
    at = end;
  }
  parted.shown += text.slice(at);
  return parted;
}

/** The text with a marker in the place of each secret. Give the value's `name`, if it has one. It can be run twice. */
export function withhold(text: string, name?: string): string {
  return partText(text, name === undefined ? [] : [name])?.shown ?? text;
}

/** For a reader: text in a variable or parameter that is named like a secret is one in every value that uses it. */
export function flaggedByName<T>(name: string, value: T): T | string {
  return typeof value === 'string' && value !== WITHHELD && isSecretSetting(name, value) ? flagged(value) : value;
}

/** The text with as many of its secrets put back as are known. */
export function rejoin({ shown, secrets }: WithheldText): string {
  return shown.split(WITHHELD).reduce((text, piece, at) => text + (secrets[at - 1] ?? WITHHELD) + piece);
}

const STATED = /(?:pass(?:word|phrase|wd)?|secret|pwd?)(?:['"]?\s*=\s*@?['"]\s*|[: ]\s*['"]?)\(withheld\)/i;

/** Code that makes a secure string, or assigns a password, is likely to pass it on in ways that no rule follows. */
export function codeStatesSecret(code: string): boolean {
  return makesSecretFromText(code) || STATED.test(withhold(code));
}

/** For PowerShell that is kept as it was read, where a marker cannot take the place of a part. */
export function expressionMayHoldSecret(expression: string): boolean {
  return isFlagged(expression) || makesSecret(expression) || partText(expression) !== undefined;
}
