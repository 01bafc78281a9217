import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { revdsc, scratch } from '../support/cli.js';
import { describeWith, sharedFile } from '../support/needs.js';
import { compileScripts, readMofWithPowerShell } from '../support/powershell.js';

function exportCase(name: string, ...flags: string[]) {
  const out = join(scratch(), 'out');
  return {
    out,
    ...revdsc(['export', sharedFile('cases/export', `${name}.json`), '-o', out, '--name', 'Case', ...flags]),
  };
}

describeWith(['../shared'], 'cases that export refuses', () => {
  it('names both rows that have one key, and writes nothing', () => {
    const { status, stderr, out } = exportCase('same-key');
    expect(status).toBe(2);
    expect(stderr).toMatch(/SPContentDatabase\[1\].*SPContentDatabase\[0\]/);
    expect(existsSync(out)).toBe(false);
  });

  it('reports all wrong values with their paths', () => {
    const { status, stderr } = exportCase('wrong-values');
    expect(status).toBe(2);
    expect(stderr.trim().split('\n')).toEqual([
      expect.stringMatching(/SPAlternateUrl\[0\].Zone is "Outside".*Default, Intranet, Extranet, Custom, Internet/),
      expect.stringContaining('SPAlternateUrl[1].Url is missing'),
      expect.stringContaining('SPQuotaTemplate[0].StorageMaxInMB is "lots"'),
    ]);
  });
});

describeWith(['../shared', 'pwsh'], 'cases that export compiles', () => {
  const names = ['quotes', 'names', 'accounts', 'secrets', 'two-servers', 'not-set', 'registry'];
  const runs: Record<string, ReturnType<typeof exportCase> & { mof: any[]; script: string }> = {};

  beforeAll(() => {
    const exported = names.map((name) => exportCase(name, ...(name === 'two-servers' ? ['--param', 'Sql=sql-a'] : [])));
    const scripts = exported.map(({ out }) => join(out, 'Case.ps1'));
    const mofs = readMofWithPowerShell(compileScripts(scripts).map(({ folder }) => join(folder, 'localhost.mof')));
    names.forEach(
      (name, at) => (runs[name] = { ...exported[at]!, mof: mofs[at]!, script: readFileSync(scripts[at]!, 'utf8') }),
    );
  });

  it('brings every quote to the MOF unchanged', () => {
    const { resources } = JSON.parse(readFileSync(sharedFile('cases/export/quotes.json'), 'utf8'));
    const { mof } = runs.quotes!;
    expect(mof.filter(({ Key }) => Key)).toMatchObject(resources.SPFarmPropertyBag);
    expect(mof.at(-1).Members).toMatchObject(resources.SPWebAppPolicy[0].Members.toReversed());
  });

  it('gives distinct names, and makes inner units depend on their parents', () => {
    const { mof } = runs.names!;
    const nameOf = (id: string) => mof.find(({ ResourceID }) => ResourceID === id).Name;
    expect(new Set(mof.map(({ ResourceID }) => ResourceID.toLowerCase())).size).toBe(9);
    expect(
      mof.filter(({ DependsOn }) => DependsOn).map(({ Name, DependsOn }) => [Name, ...DependsOn.map(nameOf)]),
    ).toEqual([
      ['Bins', 'Parts, Used'],
      ['Staff', '[Old] Zürich'],
      ['Staff', 'The "Annex"'],
    ]);
  });

  it('has one credential for each account', () => {
    const { mof, script } = runs.accounts!;
    expect(script.match(/Get-Credential -UserName '(?!SetupAccount)/g)).toHaveLength(5);
    const account = mof.find(({ AccountName }) => AccountName === 'EAST\\svc');
    expect(mof.find(({ Name }) => Name === 'Services').DependsOn).toEqual([account.ResourceID]);
  });

  it('writes and prints no secret', () => {
    const { out, stdout, stderr } = runs.secrets!;
    expect(
      [stdout, stderr, ...readdirSync(out).map((name) => readFileSync(join(out, name), 'utf8'))].join(),
    ).not.toContain('MARKER');
    expect(stderr).toContain('in the clear');
  });

  it('lifts a server only where it is a whole word', () => {
    const { mof, script } = runs['two-servers']!;
    expect(mof.map(({ DatabaseServer }) => DatabaseServer)).toEqual(['sql-a\\two', 'sql-a', 'sql-archive']);
    expect(script.match(/NonNodeData\.Sql/g)).toHaveLength(2);
    expect(script).toContain("'sql-archive'");
  });

  it('leaves out what is not set, and keeps what is empty unless the module refuses it', () => {
    const { stderr, script } = runs['not-set']!;
    expect(stderr).toContain('TimeZone is -1');
    expect(script).not.toMatch(/TimeZone|RSS/);
    expect(script).toMatch(/Members += @\(\)/);
    expect(script).not.toMatch(/Description += ''/);
    expect(script).toContain('"source":{"Description":""}');
  });

  it('keeps registry values whole', () => {
    const data = Object.fromEntries(runs.registry!.mof.map(({ ValueName, ValueData = [] }) => [ValueName, ValueData]));
    expect(data).toEqual({
      '': ['default'],
      Zero: ['00'],
      None: [],
      Big: ['0xffffffffffffffff'],
      Order: ['b', 'a', 'b'],
    });
  });
});
