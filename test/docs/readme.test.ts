import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { revdsc, scratch } from '../support/cli.js';
import { blocksOf, wordsOf } from '../support/pages.js';

const readme = readFileSync('README.md', 'utf8');
const [exportCommand, testCommand] = blocksOf(readme, 'sh')[0]!.replace(/ +#.*/g, '').split('\n');

function clone() {
  const folder = scratch();
  cpSync('examples', join(folder, 'examples'), { recursive: true });
  return folder;
}

// scripts/check-install.js runs this command whole, in a fresh clone.
it('the first command writes the files that the page names', () => {
  const cwd = clone();
  const [, args] = /^npm ci && node bin\/revdsc\.js (.*)/.exec(exportCommand!)!;
  expect(revdsc(wordsOf(args!), { cwd }).status).toBe(0);
  const named = Array.from(readme.matchAll(/`(out\/[^`]+)`/g), ([, path]) => path!);
  expect(named).not.toEqual([]);
  expect(named.filter((path) => !existsSync(join(cwd, path)))).toEqual([]);
});

it('CI runs the tests with the command that the page gives', () => {
  // CI adds variables and flags, so that it builds only once.
  const steps = readFileSync('.ci/run', 'utf8')
    .replace(/^\w+=\S+ | --.*/gm, '')
    .split('\n');
  expect(steps).toEqual(expect.arrayContaining(testCommand!.split(' && ')));
});
