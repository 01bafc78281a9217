import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { revdsc, scratch } from '../support/cli.js';
import { blocksOf, wordsOf } from '../support/pages.js';

it('prints what the guide shows', () => {
  const cwd = scratch();
  cpSync('examples/production.json', join(cwd, 'examples/production.json'));
  const blocks = blocksOf(readFileSync('docs/guides/choose-a-part.md', 'utf8'), 'console');
  const steps = blocks.join('').split(/^\$ /m).slice(1);
  expect(steps).not.toEqual([]);
  for (const step of steps) {
    const [line, ...shown] = step.split('\n');
    const { status, stdout } = revdsc(wordsOf(line!).slice(1), { cwd });
    expect([line, status]).not.toEqual([line, 2]);
    for (const part of shown.join('\n').split('...\n')) expect(stdout).toContain(part);
  }
});
