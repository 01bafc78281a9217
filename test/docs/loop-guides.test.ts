import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { revdsc, scratch } from '../support/cli.js';
import { blocksOf, wordsOf } from '../support/pages.js';

const pageOf = (name: string) => readFileSync(`docs/guides/${name}.md`, 'utf8');

it.each([
  ['keep-in-line', 'drift'],
  ['fleets', 'fleet'],
])('the commands of %s print what the guide shows', (name, examples) => {
  const cwd = scratch();
  cpSync(join('examples', examples), join(cwd, 'examples', examples), { recursive: true });
  const commands = [...pageOf(name).matchAll(/^(?:\$ revdsc (.*)\n((?:(?!\$ |```).*\n)*)|revdsc (.*))/gm)];
  expect(commands.length).toBeGreaterThan(2);
  for (const [, line, shown, silent] of commands) {
    const { status, stdout, stderr } = revdsc(wordsOf((line ?? silent)!), { cwd });
    expect(status, stderr).toBeLessThan(2);
    if (line) expect(stdout + stderr).toContain(shown!.replace(/^\.\.\.\n/, ''));
  }
});

it('shows the baseline that it uses', () => {
  expect(blocksOf(pageOf('fleets'), 'yaml')).toEqual([readFileSync('examples/fleet/baseline.yaml', 'utf8')]);
});
