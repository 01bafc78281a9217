import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { allRows, countChosen, flagsText, pickedOf, toggled } from '../../src/cli/pick/choice.js';
import { loadConfiguration } from '../../src/index.js';
import { treeOf, type Branch } from '../../src/jobs/tree.js';
import { revdsc, scratch } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { wordsOf } from '../support/pages.js';
import { KEYS, onTerminal } from '../support/terminal.js';

const source = resolve('examples/production.json');

it('names the flags to use where there is no terminal', () => {
  const { status, stderr } = revdsc(['get', source, '--pick']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('choose with --node, --under or --include')]);
});

it('leaves the rest of a branch checked when one row in it is unchecked, and lets headings narrow each other', async () => {
  const rows = allRows(treeOf((await loadConfiguration(source)).instances, { withKeys: true }));
  const checked = ['Servers (--node)', 'prd-dc01', 'prd-app01', 'Service'].reduce(
    (so, label) =>
      toggled(
        rows.find(({ branch }) => branch.label === label)!,
        so,
      ),
    new Set<Branch>(),
  );
  expect(flagsText(pickedOf(checked))).toBe('--node prd-sql01 --node prd-wfe01 --node prd-wfe02 --include Service');
  expect(countChosen(checked)).toBe(5);
});

describeWith(['script'], 'on a terminal', () => {
  it('searches, checks, and prints flags that give the same export', async () => {
    const cwd = scratch();
    const terminal = onTerminal(['export', source, '-o', 'picked', '--pick'], { cwd });
    expect(await terminal.waitFor('Enter ends.')).toContain('[ ] prd-wfe01 (7)');
    terminal.type('accounts', KEYS.space);
    await terminal.waitFor('7 instances chosen.');
    terminal.type(KEYS.enter);
    const { status, screen } = await terminal.end();
    const flags = /To repeat this choice, use: (.*)/.exec(screen)?.[1];
    expect([status, flags]).toEqual([0, '--under "OU=Service Accounts,OU=Contoso,DC=contoso,DC=example"']);
    revdsc(['export', source, '-o', 'repeated', ...wordsOf(flags!)], { cwd });
    const [picked, repeated] = ['picked', 'repeated'].map((name) =>
      readFileSync(join(cwd, name, 'snapshot.yaml'), 'utf8'),
    );
    expect(picked).toBe(repeated);
  });

  it('keeps the prompt out of a redirected result, under a supervisor too', async () => {
    // A source of this name has no known size, so the work moves to a second process.
    const cwd = scratch({ 'farm.dump': readFileSync(source) });
    const terminal = onTerminal(['get', 'farm.dump', '--pick', '--format', 'json'], { cwd, redirect: '> out.json' });
    await terminal.waitFor('Enter ends.');
    terminal.type(KEYS.down, KEYS.down, KEYS.space, KEYS.enter);
    expect((await terminal.end()).screen).toContain('use: --node prd-dc01');
    expect(JSON.parse(readFileSync(join(cwd, 'out.json'), 'utf8'))).toMatchObject([
      { node: 'prd-dc01' },
      { node: 'prd-dc01' },
    ]);
  });

  it('takes no empty choice, and writes nothing after Ctrl-C', async () => {
    const cwd = scratch();
    const terminal = onTerminal(['onboard', source, '-o', 'out', '--pick'], { cwd });
    await terminal.waitFor('Enter ends.');
    terminal.type(KEYS.enter);
    await terminal.waitFor('Check something');
    terminal.type(KEYS.interrupt);
    expect([(await terminal.end()).status, existsSync(join(cwd, 'out'))]).toEqual([2, false]);
  });
});
