import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { revdsc, scratch } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { compileScripts, readMofWithPowerShell, runPowerShell } from '../support/powershell.js';

const farmRow = (ServerRole: string) => ({
  IsSingleInstance: 'Yes',
  FarmConfigDatabaseName: 'Config',
  DatabaseServer: 'sql01',
  AdminContentDatabaseName: 'Admin',
  RunCentralAdmin: ServerRole === 'Application',
  FarmAccount: 'CONTOSO\\farm',
  Passphrase: 'never written',
  ServerRole,
});
const farm = {
  name: 'Contoso',
  nodes: [
    {
      name: 'WFE01',
      roles: ['SharePoint'],
      os: 'Windows Server 2019',
      patches: ['KB2', 'KB1'],
      resources: { SPFarm: [farmRow('WebFrontEnd')] },
    },
    { name: 'ASQL', sqlVersion: '15.0.4355.3', resources: { WindowsFeature: [{ Name: 'NET-Framework-Core' }] } },
    { name: 'SPAPP01', roles: ['SharePoint'], resources: { SPFarm: [farmRow('Application')] } },
  ],
  resources: {
    SPServiceAppPool: [{ Name: 'Services', ServiceAccount: 'CONTOSO\\svc' }],
    SPManagedAccount: [{ AccountName: 'CONTOSO\\svc', Account: 'CONTOSO\\svc' }],
  },
};

function exported(dump: unknown, flags: string[] = [], files: Record<string, unknown> = {}) {
  const cwd = scratch({ 'dump.json': dump, ...files });
  const run = revdsc(['export', 'dump.json', '-o', 'out', ...flags], { cwd });
  const path = (name: string) => join(cwd, 'out', name);
  return { ...run, cwd, path, read: (name: string) => readFileSync(path(name), 'utf8') };
}

describe('export', () => {
  it('writes a marked script whose header describes the servers, and lists the accounts', () => {
    const { stdout, read } = exported(farm);
    expect(read('Contoso.ps1')).toMatch(
      /^\ufeff# Contoso.*# ASQL\n#  +SQL Server: 15.0.4355.3\n.*Windows Server 2019\n.*KB1\n.*KB2\n/s,
    );
    expect(stdout).toMatch(/-CredsContosoFarm +CONTOSO\\farm\n.*CONTOSO\\svc\n +-CredsPassphrase/);
  });

  it('says what it left out, and warns of a glob that matches nothing', () => {
    const { stdout, stderr, read } = exported(farm, [
      '--exclude',
      'SPManagedAccount/contoso\\*',
      '--exclude',
      'SPFram',
    ]);
    expect(stdout).toContain('Left out (by --exclude): 1 SPManagedAccount');
    expect(stderr).toContain('--exclude SPFram matches nothing; did you mean SPFarm?');
    expect(read('Contoso.ps1')).not.toContain('[SPManagedAccount]');
  });

  it('goes on past a faulty row only when asked, and records that the rest is not all', () => {
    const dump = { resources: { SPQuotaTemplate: [{ Name: 'Bad', StorageMaxInMB: 'lots' }, { Name: 'Good' }] } };
    expect(existsSync(exported(dump).path(''))).toBe(false);
    const { status, stderr, read } = exported(dump, ['--keep-going']);
    expect(status).toBe(2);
    expect(stderr).toContain('SPQuotaTemplate[0].StorageMaxInMB');
    expect(read('snapshot.yaml')).toMatch(/gaps:\n +- type: SPQuotaTemplate\n.*Name: Good\n# End/s);
  });

  it('splits the snapshot, reads it back as the same, and leaves no file of an earlier export', () => {
    const { cwd, path, read } = exported(farm);
    const whole = read('snapshot.yaml');
    revdsc(['export', 'dump.json', '-o', 'out', '--split'], { cwd });
    expect(existsSync(path('snapshot.yaml'))).toBe(false);
    expect(revdsc(['get', 'out', '--format', 'yaml'], { cwd }).stdout).toBe(whole);
    revdsc(['export', 'dump.json', '-o', 'out', '--split', '--include', 'SPFarm'], { cwd });
    expect(readdirSync(path('snapshot'))).toEqual(['SPFarm.yaml', '_environment.yaml']);
  });

  it('never replaces its source', () => {
    const { cwd } = exported(farm);
    expect(revdsc(['export', 'out/snapshot.yaml', '-o', 'out'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is a source'),
    });
  });

  it('takes templates from a folder, and names the one that fails', () => {
    const template = '{{type}} {{name}} { {{#each properties}}{{name}} = {{value}}; {{/each}} }\n';
    expect(exported(farm, ['--templates', 't'], { 't/instance.hbs': template }).read('Contoso.ps1')).toContain(
      "WindowsFeature 'NET-Framework-Core' { Name = 'NET-Framework-Core';",
    );
    const { stderr, path } = exported(farm, ['--templates', 't'], { 't/instance.hbs': '{{nmae}}' });
    expect(stderr).toMatch(/instance.hbs: the template failed: "nmae" not defined/);
    expect(existsSync(path(''))).toBe(false);
  });

  it.each([
    ['an expression in a dump', { resources: { SPQuotaTemplate: [{ Name: { $expression: 'calc' } }] } }, 'never code'],
    [
      'an expression in a snapshot',
      'resources:\n  SPQuotaTemplate:\n    - Name: {$expression: calc}\n',
      '--allow-expressions',
    ],
    ['code as a type', 'relaxed: true\nresources:\n  "calc; X":\n    - Name: a\n', 'not a legal resource name'],
    [
      'code as a class',
      'relaxed: true\nresources:\n  X:\n    - {Name: a, B: {$class: "calc; Y"}}\n',
      'not a legal class name',
    ],
    ['a path as a node', { nodes: [{ name: '..\\x' }] }, "cannot be a node's name"],
    ['a missing required property', 'resources:\n  SPServiceAppPool:\n    - Name: a\n', 'lacks ServiceAccount'],
  ])('refuses %s', (_, source, message) => {
    const { status, stderr, path } = exported(source);
    expect([status, existsSync(path(''))]).toEqual([2, false]);
    expect(stderr).toContain(message);
  });
});

describeWith(['openssl'], 'export --certificate', () => {
  it('names the certificate, gives the nodes its thumbprint, and allows no clear password', () => {
    const file = join(scratch(), 'dsc.cer');
    const usages = ['keyUsage=keyEncipherment,dataEncipherment', 'extendedKeyUsage=1.3.6.1.4.1.311.80.1'];
    execFileSync(
      'openssl',
      [
        'req',
        '-x509',
        '-newkey',
        'rsa:2048',
        '-nodes',
        '-subj',
        '/CN=dsc',
        '-keyout',
        `${file}.key`,
        '-out',
        file,
      ].concat(usages.flatMap((usage) => ['-addext', usage])),
      { stdio: 'ignore' },
    );
    const { stderr, read } = exported(farm, ['--certificate', file]);
    expect(stderr).not.toContain('warning');
    expect(read('ConfigurationData.psd1')).toContain(`= '${file}'`);
    expect(read('ConfigurationData.psd1')).not.toContain('PlainText');
    expect(read('Contoso.ps1')).toContain(
      `CertificateID = '${new X509Certificate(readFileSync(file)).fingerprint.replaceAll(':', '')}'`,
    );
    expect(exported(farm, ['--certificate', `${file}.key`]).stderr).toContain('is not a certificate');
  });
});

describeWith(['pwsh'], 'exported scripts in real PowerShell', () => {
  it('have farm-wide resources on one server, fold onto one, and take any name and any number of nodes', () => {
    const many = {
      name: 'group',
      nodes: Array.from({ length: 130 }, (_, n) => ({
        name: `n${n}`,
        resources: { User: [{ UserName: 'a', Password: 'x' }] },
      })),
    };
    const hollow = { resources: { AADAccessReviewDefinition: [{ Id: 'a', DisplayName: 'a', ScopeValue: {} }] } };
    const [spread, folded, wide, empty] = compileScripts([
      exported(farm).path('Contoso.ps1'),
      exported(farm, ['--standalone']).path('Contoso.ps1'),
      exported(many).path('group.ps1'),
      exported(hollow).path('Exported.ps1'),
      exported({}).path('Exported.ps1'),
    ]);
    expect([wide, empty].map((one) => Object.keys(one!.files).length)).toEqual([130, 1]);
    const [app, web, alone] = readMofWithPowerShell([
      join(spread!.folder, 'SPAPP01.mof'),
      join(spread!.folder, 'WFE01.mof'),
      join(folded!.folder, 'localhost.mof'),
    ]);
    expect(app!.map(({ ResourceID, DependsOn = [] }) => [ResourceID, ...DependsOn])).toEqual([
      ['[SPFarm]SPFarm'],
      ['[SPManagedAccount]CONTOSO-svc', '[SPFarm]SPFarm'],
      ['[SPServiceAppPool]Services', '[SPManagedAccount]CONTOSO-svc'],
    ]);
    expect(web).toMatchObject([{ ServerRole: 'WebFrontEnd' }]);
    expect(alone).toMatchObject([{ Name: 'NET-Framework-Core' }, { ServerRole: 'SingleServerFarm' }, {}, {}]);
  });

  it('run unattended with credentials as parameters, or with Automation assets', () => {
    const [plain, azure] = [exported(farm), exported(farm, ['--azure-automation'])];
    runPowerShell(`
      function New-Account($name) { [pscredential]::new($name, (ConvertTo-SecureString "for $name" -AsPlainText -Force)) }
      & '${plain.path('Contoso.ps1')}' -OutputPath '${plain.path('mof')}' -CredsContosoFarm (New-Account f) -CredsContosoSvc (New-Account s) -CredsPassphrase (New-Account p) -CredsSetupAccount (New-Account a)
      function global:Get-AutomationPSCredential($Name) { New-Account $Name }
      . '${azure.path('Contoso.ps1')}'
      Contoso -OutputPath '${azure.path('mof')}' -ConfigurationData (Import-PowerShellDataFile '${azure.path('ConfigurationData.psd1')}')`);
    expect(plain.read('mof/SPAPP01.mof')).toContain('Password = "for p"');
    expect(azure.read('mof/SPAPP01.mof')).toContain('Password = "for CredsPassphrase"');
  });
});
