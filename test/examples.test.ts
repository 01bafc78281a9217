import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkConformance } from '../src/engine/conformance/conformance.js';
import { example } from './resources/sharepoint/example.js';
import { revdsc, scratch } from './support/cli.js';
import { registry } from './support/load.js';
import { describeWith } from './support/needs.js';
import { compileScripts } from './support/powershell.js';

const MAPS = ['--map', 'contoso.example=contoso.test', '--map', 'prd=tst'];
const CONTENT_TYPES = [
  'SPPublishedContentType',
  'SPDocumentIdSettings',
  'SPDocumentTemplate',
  'SPTargetedDocumentTemplate',
  'SPFormTemplate',
  'SPFormLink',
  'SPDataConnectionFile',
];

describe.each(['production', 'test'])('examples/%s.json', (name) => {
  it('passes the conformance suite', () => {
    const { checked, faults } = checkConformance(registry, example(name).dump, { types: CONTENT_TYPES });
    expect(faults).toEqual([]);
    expect(CONTENT_TYPES.filter((type) => !checked[type])).toEqual([]);
  }, 60_000);

  it('gives the same snapshot after it is applied to an empty dump', () => {
    const cwd = scratch({ 'empty.json': {} });
    copyFileSync(`examples/${name}.json`, join(cwd, 'farm.json'));
    const snapshotOf = (source: string, folder: string) => {
      expect(revdsc(['export', source, '-o', folder, '--name', 'Farm', '--format', 'yaml'], { cwd })).toMatchObject({
        status: 0,
        stderr: '',
      });
      return readFileSync(join(cwd, folder, 'snapshot.yaml'), 'utf8');
    };
    const first = snapshotOf('farm.json', 'a');
    const { status, stderr } = revdsc(['apply', 'empty.json', '--desired', 'a'], { cwd });
    expect([status, stderr]).toEqual([0, expect.not.stringContaining('Tables under')]);
    expect(snapshotOf('empty.json', 'b')).toBe(first);
  }, 60_000);
});

it('finds production clean, and in test the faults that examples/README.md lists', () => {
  expect(revdsc(['check', 'examples/production.json'])).toEqual({ status: 0, stdout: 'No findings.\n', stderr: '' });
  const { status, stdout } = revdsc(['check', 'examples/test.json', '--format', 'json']);
  const listed = [...readFileSync('examples/README.md', 'utf8').matchAll(/^\| `([a-z]+-[a-z-]+)` /gm)].map(
    ([, id]) => id,
  );
  expect(status).toBe(1);
  expect(
    JSON.parse(stdout)
      .findings.map(({ id }: any) => id)
      .sort(),
  ).toEqual(listed.sort());
}, 60_000);

it('brings test to production with apply --prune', () => {
  const copy = join(scratch(), 'test.json');
  expect(revdsc(['diff', 'examples/production.json', 'examples/test.json', ...MAPS]).status).toBe(1);
  expect(
    revdsc(['apply', 'examples/test.json', '--desired', 'examples/production.json', '--prune', '-o', copy, ...MAPS]),
  ).toMatchObject({ status: 0 });
  // No resource installs a patch or a version of SQL Server.
  expect(revdsc(['diff', 'examples/production.json', copy, '--exclude', 'Node', ...MAPS])).toMatchObject({ status: 0 });
}, 60_000);

describeWith(['pwsh', '../shared'], 'the examples in PowerShell', () => {
  it('compile, content included, to MOF files that diff clean against them', () => {
    const names = ['Production', 'Test'];
    const dumpOf = (name: string) => `examples/${name.toLowerCase()}.json`;
    const scripts = names.map((name) => {
      const folder = scratch();
      expect(revdsc(['export', dumpOf(name), '-o', folder]).status).toBe(0);
      return join(folder, `${name}.ps1`);
    });
    for (const [at, { folder, files }] of compileScripts(scripts).entries()) {
      const mof = Object.values(files).join('');
      expect(Object.keys(files)).toHaveLength(5);
      expect([...CONTENT_TYPES, 'SPContentType', 'SPList'].filter((type) => !mof.includes(`"[${type}]`))).toEqual([]);
      expect(revdsc(['diff', dumpOf(names[at]!), folder])).toMatchObject({ status: 0 });
    }
  }, 300_000);
});
