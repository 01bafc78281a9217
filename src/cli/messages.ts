// What both a command and its supervisor write to standard error.
import { isatty } from 'node:tty';
import { TERMINAL_VARIABLE } from './supervisor/variables.js';

export const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;

/** Input may hold escape sequences, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(
    /[\0-\x08\x0b-\x1f\x7f-\x9f]/g,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

export function isTerminal(): boolean {
  return isatty(2) && process.env.TERM !== 'dumb';
}

function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? !/^(0|false)$/.test(FORCE_COLOR) : process.env[TERMINAL_VARIABLE] === 'true' || isTerminal();
}

const COLORS = { error: 31, warning: 33 };
const colored = wantsColor();

export function labelled(label: keyof typeof COLORS, message: string): string {
  return `${colored ? `\x1b[${COLORS[label]}m${label}:\x1b[39m` : `${label}:`} ${printable(message)}\n`;
}

export const OUT_OF_MEMORY = 'the input needs more memory than there is; take it in parts, or allow more memory';

/** What V8 says when input passes one of its own limits. */
const ENGINE_LIMITS: [RegExp, string][] = [
  [/call stack size/, 'the input is nested too deeply, or has too long a list, to be worked on'],
  [
    /Invalid string length|string longer than/,
    'a text would be longer than 511 MB, the limit; take the input in parts',
  ],
  [/(Map|Set) maximum size/, 'the input has more than 16 million of one thing, the limit; take it in parts'],
  [/allocation failed|Failed to allocate|ENOMEM/, OUT_OF_MEMORY],
];

export function describeFailure(error: unknown): string {
  if (error instanceof Error && error.name === 'RevdscError') return error.message;
  if (error instanceof Error && process.env.REVDSC_DEBUG) return `revdsc failed unexpectedly: ${error.stack}`;
  const detail = error instanceof Error ? error.message : String(error);
  const known = ENGINE_LIMITS.find(([pattern]) => pattern.test(detail));
  return known?.[1] ?? `revdsc failed unexpectedly: ${detail}. Set REVDSC_DEBUG=1 to see where`;
}
