import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, cpSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cliPath, scratch } from './cli.js';

/** The arguments of a command line as the docs write one: words, and text in double quotes. */
export function wordsOf(line: string) {
  return line.match(/(?:"[^"]*"|[^\s"])+/g)!.map((word) => word.replaceAll('"', ''));
}

/** The code of a Markdown page's fenced blocks in one language. */
export function blocksOf(page: string, language: string) {
  return Array.from(page.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, 'gm')), ([, code]) => code!);
}

/** A command of a `console` block with the output shown under it. */
const STEP = /^\$ (.*)\n((?:(?!\$ |```).*\n)*)/gm;

/** Runs the command line with both of its streams in one file, so that they mix as on a terminal. */
async function onTerminal(args: string[], cwd: string) {
  const screen = join(scratch(), 'screen');
  const fd = openSync(screen, 'a');
  const env = { ...process.env, FORCE_COLOR: undefined };
  const [status] = await once(
    spawn(process.execPath, [cliPath, ...args], { cwd, env, stdio: ['ignore', fd, fd] }),
    'close',
  );
  closeSync(fd);
  return { status, printed: readFileSync(screen, 'utf8').replaceAll('\r', '') };
}

/** Whether a page shows this output, where a line `...` stands for any number of lines. */
function shows(shown: string, printed: string) {
  const pieces = shown.split(/^\.\.\.\n/m).map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${pieces.join('(?:.*\\n)*')}$`).test(printed);
}

/**
 * Follows a page in a folder as a reader would, and returns the page with what its commands really print.
 * Besides revdsc, a page may use `cd` and `cp`. A command may fail only where the page shows an error.
 */
export async function followed(page: string, cwd: string) {
  const steps: string[] = [];
  for (const [step, line, shown = ''] of page.matchAll(STEP)) {
    const [program, ...args] = wordsOf(line!);
    let renewed = step;
    if (program === 'cd') cwd = join(cwd, args[0]!);
    else if (program === 'cp') cpSync(join(cwd, args[0]!), join(cwd, args[1]!));
    else {
      assert.equal(program, 'revdsc');
      const { status, printed } = await onTerminal(args, cwd);
      assert.equal(status !== 0 && status !== 1, /^error: /m.test(shown), `${step}ended with ${status}:\n${printed}`);
      if (!shows(shown, printed)) renewed = `$ ${line}\n${printed}`;
    }
    steps.push(renewed);
  }
  return page.replace(STEP, () => steps.shift()!);
}
