import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { revdsc, scratch } from '../support/cli.js';

const PAGE = 'docs/platforms/sharepoint/publish-a-document-set.md';
const SESSION = /(?<=```console\n)\$ revdsc (.*)\n[^]*?(?=```\n)/g;

// To bring the page up to date: npx vitest run test/docs/publish-a-document-set.test.ts -u
it(`${PAGE} shows what its commands print`, async () => {
  const production = readFileSync('examples/production.json');
  const cwd = scratch({ 'farm.json': production, 'examples/production.json': production });
  const statuses: unknown[] = [];
  const page = readFileSync(PAGE, 'utf8').replace(SESSION, (_, command: string) => {
    const words = command.match(/"[^"]*"|\S+/g)!.map((word) => word.replaceAll('"', ''));
    const { status, stdout, stderr } = revdsc(words, { cwd });
    statuses.push(status);
    return `$ revdsc ${command}\n${stdout}${stderr}`;
  });
  await expect(page).toMatchFileSnapshot(`../../${PAGE}`);
  expect(statuses).toEqual([0, 0, 0, 1, 0, 0, 1, 0, 0]);
}, 120_000);
