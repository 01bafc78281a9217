import { cpSync, existsSync, readFileSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../support/cli.js';
import { blocksOf, followed } from '../support/pages.js';

const pagesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`);
const manual = pagesIn('docs');
const textOf = (page: string) => readFileSync(page, 'utf8');
const proseOf = (page: string) => textOf(page).replace(/^```[^]*?^```$/gm, '');

function linksOf(page: string) {
  const links = proseOf(page)
    .replace(/`[^`\n]*`/g, 'code')
    .matchAll(/\]\((?![a-z]+:)([^)#]*)(?:#([^)]*))?\)/g);
  return Array.from(links, ([, path, anchor]) => ({
    file: path ? posix.join(posix.dirname(page), decodeURI(path)) : page,
    anchor,
  }));
}

/** As GitHub names headings. */
function anchorsOf(page: string) {
  return Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

it.each(['README.md', ...manual, ...pagesIn('examples'), ...pagesIn('resources')])(
  'the links of %s lead somewhere',
  (page) => {
    const broken = linksOf(page).filter(
      ({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor)),
    );
    expect(broken).toEqual([]);
  },
);

it('the README leads to every page', () => {
  const linked = linksOf('README.md').map(({ file }) => file);
  expect(manual.filter((page) => !linked.includes(page))).toEqual([]);
});

// The plugin guide brings its own files, and has its own test.
const withCommands = ['README.md', ...manual].filter(
  (page) => page !== 'docs/extending/plugins.md' && blocksOf(textOf(page), 'console').length > 0,
);

// To bring the pages up to date: npx vitest run test/docs -u
it.concurrent.for(withCommands)('%s shows what its commands print in a fresh clone', async (page, { expect }) => {
  const clone = scratch();
  cpSync('examples', join(clone, 'examples'), { recursive: true });
  await expect(await followed(textOf(page), clone)).toMatchFileSnapshot(`../../${page}`);
});

it('the guide to fleets shows the baseline that it uses', () => {
  expect(blocksOf(textOf('docs/guides/fleets.md'), 'yaml')).toEqual([textOf('examples/fleet/baseline.yaml')]);
});
