import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratch } from '../support/cli.js';
import { followed } from '../support/pages.js';

const page = readFileSync('docs/extending/plugins.md', 'utf8');
// A block is a file if the sentence before it ends in the file's name.
const files = Object.fromEntries(
  Array.from(page.matchAll(/`([\w/.]+\.\w+)`:\n\n```\w+\n([^]*?)^```$/gm), ([, name, text]) => [name, text]),
);

// To bring the page up to date: npx vitest run test/docs/plugins.test.ts -u
it('shows what its commands print', async () => {
  await expect(await followed(page, scratch(files))).toMatchFileSnapshot('../../docs/extending/plugins.md');
});
