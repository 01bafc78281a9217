// The bytes that the examples give for every command and format, as checksums. After a change that is meant, record
// them again with `npx vitest run test/recorded-outputs.test.ts -u`. REVDSC_RECORD=<folder> keeps the files, to diff.
import { createHash } from 'node:crypto';
import { cpSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { revdsc, scratch } from './support/cli.js';

const MAP = '--map contoso.example=contoso.test --map prd=tst';
const SITE = 'https://teams.contoso.example/sites/deals';
const REPORTS = ['txt', 'json', 'md', 'html', 'csv', 'xml', 'xlsx'];
const COMMANDS = 'export get diff onboard test apply monitor import check report resources collect sharepoint'.split(
  ' ',
);

/** Each runs in one folder, in this order, so that later ones can read what earlier ones wrote. */
const LINES = [
  '--help',
  ...[...COMMANDS, 'collect ldap', 'sharepoint activate'].map((command) => `${command} --help`),
  'export production.json -o all --format ps1,yaml,dsc3',
  'export test.json -o split --format yaml --split --mode full',
  'export production.json -o mof --format mof --include ADUser --include Registry',
  'export production.json -o standalone --standalone --pin-modules --param Sql=prd-sql01',
  `export production.json -o azure --azure-automation ${MAP}`,
  `export production.json -o feature --format feature --url ${SITE}`,
  'export plugin/office.json --plugin plugin/printers.ts -o printers',
  ...['ps1', 'yaml', 'json'].map((format) => `get test.json --format ${format}`),
  ...['all/Production.ps1', 'all/Production.dsc.yaml', 'mof', 'split'].map((source) => `get ${source} --format json`),
  `get feature --url ${SITE} --format json`,
  ...REPORTS.map((ending) => `diff production.json test.json ${MAP} -o diff.${ending}`),
  'diff production.json test.json all --include AD*',
  `diff production.json test.json ${MAP} --remediate remediation --allow-destroy SP*`,
  'onboard production.json -o desired',
  'test production.json --desired desired --strict',
  `test test.json --desired desired ${MAP} --format json`,
  `apply test.json --desired production.json ${MAP} --what-if`,
  'import all/snapshot.yaml -o imported.json',
  'import production.json -o joined.json',
  ...['txt', 'json', 'html'].map((ending) => `check production.json -o findings.${ending}`),
  ...['md', 'html', 'xlsx'].map((ending) => `report production.json -o report.${ending}`),
  ...['', '--format json', '--format markdown', '--json-schema', 'ADUser', 'SPList', '--new Printer'].map(
    (flags) => `resources ${flags}`,
  ),
  'collect script -o Collect.ps1',
  'sharepoint republish production.json Pitchbook --what-if',
  'sharepoint assign-prefixes production.json -o prefixes.json',
  `sharepoint deactivate production.json ContosoDealTypes --url ${SITE} -o deactivated.json`,
  `sharepoint write-connection production.json ${MAP} -o connections`,
  ...['bash', 'powershell'].map((shell) => `completion ${shell}`),
];

it('gives the recorded bytes for the examples', { timeout: 600_000 }, async () => {
  const cwd = scratch();
  cpSync('examples', cwd, { recursive: true });
  const given = new Set(readdirSync(cwd, { recursive: true }));
  for (const line of LINES) {
    const { status, stdout, stderr } = revdsc(line.trim().split(' '), { cwd });
    expect(status, `${line}\n${stderr}`).toBeLessThan(2);
    writeFileSync(
      join(cwd, `${line.trim().replace(/\W+/g, '_').slice(0, 90)}.printed`),
      `${status}\n${stderr}\n${stdout}`,
    );
  }
  if (process.env.REVDSC_RECORD) cpSync(cwd, process.env.REVDSC_RECORD, { recursive: true });

  const checksums = (readdirSync(cwd, { recursive: true }) as string[])
    .filter((name) => !given.has(name) && statSync(join(cwd, name)).isFile())
    .map((name) => [
      name.replaceAll('\\', '/'),
      createHash('sha256')
        .update(readFileSync(join(cwd, name)))
        .digest('hex'),
    ])
    .map(([name, checksum]) => `${name} ${checksum!.slice(0, 16)}\n`);
  await expect(checksums.sort().join('')).toMatchFileSnapshot('fixtures/recorded-outputs.txt');
});
