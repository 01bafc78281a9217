import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { cliPath, revdsc, scratch } from '../support/cli.js';
import { wordsOf } from '../support/pages.js';

const page = readFileSync('docs/extending/plugins.md', 'utf8');
// A block is a file if the sentence before it ends in the file's name.
const files = Object.fromEntries(
  Array.from(page.matchAll(/`([\w/.]+\.\w+)`:\n\n```\w+\n([^]*?)^```$/gm), ([, name, text]) => [name, text]),
);

// To bring the page up to date: npx vitest run test/docs/plugins.test.ts -u
it('shows what its commands print', async () => {
  const cwd = scratch(files);
  const statuses: unknown[] = [];
  const renewed = page.replace(/(```console\n\$ revdsc (.*)\n)[^]*?(?=^```$)/gm, (_, before: string, line: string) => {
    const { status, stdout, stderr } = revdsc(wordsOf(line), { cwd });
    statuses.push(status);
    return before + (stdout + stderr).replaceAll('\r', '').replaceAll('fix\\', 'fix/');
  });
  await expect(renewed).toMatchFileSnapshot('../../docs/extending/plugins.md');
  expect(statuses).toEqual([0, 0, 1, 1, 1, 2]);
});

it('has a test that its resource passes', () => {
  const cwd = scratch(files);
  const { outputFiles } = buildSync({
    entryPoints: [join(cwd, 'desk.test.ts')],
    bundle: true,
    packages: 'external',
    format: 'esm',
    write: false,
  });
  const library = JSON.stringify(pathToFileURL(join(dirname(cliPath), 'index.js')));
  const input = outputFiles[0]!.text.replaceAll('"revdsc"', library);
  expect(input).toContain('assert.deepEqual(await checkConformance(');
  expect(() => execFileSync(process.execPath, ['--input-type=module'], { cwd, input })).not.toThrow();
});
