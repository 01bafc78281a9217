// Drives the built command line on a pseudo-terminal. Use it inside `describeWith(['script'], ...)`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { onTestFinished } from 'vitest';
import { cliPath } from './cli.js';

export const KEYS = {
  enter: '\r',
  space: ' ',
  tab: '\t',
  backspace: '\x7f',
  escape: '\x1b',
  interrupt: '\x03',
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
};

const PATIENCE_MS = 20_000;

const quoted = (word: string) => `'${word.replaceAll("'", "'\\''")}'`;

/** Standard output and standard error both come to the screen, unless `redirect` holds something like `> out.txt`. */
export function onTerminal(
  args: string[],
  { cwd, env, redirect = '' }: { cwd?: string; env?: Record<string, string>; redirect?: string } = {},
) {
  const line = `stty cols 120 rows 40; exec ${[process.execPath, cliPath, ...args].map(quoted).join(' ')} ${redirect}`;
  const child = spawn('script', ['-qec', line, '/dev/null'], {
    cwd,
    env: { ...process.env, SHELL: '/bin/sh', TERM: 'xterm', FORCE_COLOR: undefined, ...env },
  });
  onTestFinished(() => void child.kill());
  let [written, seen, ended] = ['', 0, false];
  child.stdout.setEncoding('utf8').on('data', (text: string) => (written += text));
  const closed = once(child, 'close').finally(() => (ended = true));
  const screen = () => stripVTControlCharacters(written).replaceAll('\r', '');

  return {
    /** Waits until the text shows, after all that an earlier call waited for. Returns what was written up to it. */
    async waitFor(wanted: string | RegExp) {
      for (const start = Date.now(); ; await new Promise((resolve) => setTimeout(resolve, 10))) {
        const fresh = screen().slice(seen);
        const match = typeof wanted === 'string' ? wanted : wanted.exec(fresh)?.[0];
        if (match !== undefined && fresh.includes(match)) {
          const shown = fresh.slice(0, fresh.indexOf(match) + match.length);
          seen += shown.length;
          return shown;
        }
        if (ended || Date.now() - start > PATIENCE_MS) throw new Error(`${wanted} did not show in:\n${fresh}`);
      }
    },
    /** A prompt takes keys only once it shows, so wait for it first. */
    type(...keys: string[]) {
      child.stdin.write(keys.join(''));
    },
    /** Waits for the end. `screen` is all that was written, without colours and cursor movements. */
    async end() {
      const [status] = await closed;
      return { status: status as number | null, screen: screen() };
    },
  };
}
