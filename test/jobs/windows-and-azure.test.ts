import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { asciiJson } from '../../src/io/encode.js';
import { findInstances } from '../../src/jobs/get.js';
import { revdsc, scratch } from '../support/cli.js';
import { exported } from '../support/export.js';
import { loadContent, registry } from '../support/load.js';
import { describeWith } from '../support/needs.js';

const DUMP = { resources: { ADUser: [{ DomainName: 'larch.test', UserName: 'ana', Surname: 'Müller 😀' }] } };

describe("Windows' own resources", () => {
  const SERVICE = "Service S { Name = 'Spooler'; State = 'Running' }";
  const FILE = "File F { DestinationPath = 'C:\\a' }";
  const script = (modules, ...blocks) =>
    `Configuration C {\n${[...modules.map((name) => `Import-DscResource -ModuleName ${name}`), ...blocks].join('\n')}\n}`;
  const mof = (module, version) => `
    instance of MSFT_FileDirectoryConfiguration as $a { ResourceID = "[File]F"; DestinationPath = "C:\\\\a"; ModuleName = "PSDesiredStateConfiguration"; ModuleVersion = "0.0"; };
    instance of MSFT_ServiceResource as $b { ResourceID = "[Service]S"; Name = "Spooler"; ModuleName = "${module}"; ModuleVersion = "${version}"; };
    instance of OMI_ConfigurationDocument { Version = "2.0.0"; Name = "C"; };`;
  const importsOf = ({ files }) => files['C.ps1'].match(/(?<=Import-DscResource -ModuleName ).*/g);
  const [WINDOWS, SUCCESSOR] = ["'PSDesiredStateConfiguration'", "'PSDscResources'"];

  it.each([
    [script([], SERVICE), [WINDOWS]],
    [script(['psdesiredstateconfiguration'], SERVICE, FILE), [WINDOWS]],
    [script(['PSDesiredStateConfiguration -ModuleVersion 1.1'], SERVICE), [`${WINDOWS} -ModuleVersion '1.1'`]],
    [script(['ActiveDirectoryDsc'], SERVICE, FILE, "ADGroup G { GroupName = 'g' }"), ["'ActiveDirectoryDsc'", WINDOWS]],
    [script(['PSDscResources'], SERVICE, FILE), [SUCCESSOR]],
    [script(['PSDscResources', 'PSDesiredStateConfiguration -ModuleVersion 1.1'], SERVICE, FILE), [SUCCESSOR]],
    [mof('PSDesiredStateConfiguration', '1.0'), [WINDOWS]],
    [mof('PSDscResources', '2.12.0.0'), [`${SUCCESSOR} -ModuleVersion '2.12.0.0'`]],
  ])('stay with their module, and a script imports one of the two (%#)', async (source, imports) => {
    const first = await exported(source);
    expect(importsOf(first)).toEqual(imports);
    for (const name of ['C.ps1', 'snapshot.yaml'])
      expect(importsOf(await exported(first.files[name]))).toEqual(imports);
  });

  it.each([
    [[], "WindowsFeature F { Name = 'Web-Server'; Source = 'D:\\sxs' }", false],
    [[], "WindowsOptionalFeature F { Name = 'TelnetClient'; Ensure = 'Enable' }", false],
    [[], "WindowsOptionalFeature F { Name = 'TelnetClient'; Ensure = 'On' }", true],
    [['PSDscResources'], "WindowsFeature F { Name = 'Web-Server'; Source = 'D:\\sxs' }", true],
  ])('draw a warning only for what the imported module does not take (%#)', async (modules, block, warns) => {
    const { warnings } = await exported(script(modules, block));
    expect(warnings.some((warning) => warning.includes('the catalog lacks'))).toBe(warns);
  });

  it('still diff clean against their source where the script departs from it', async () => {
    const source = script(
      [],
      "Registry R { Key = 'HKLM:\\A'; ValueName = 'N'; ValueType = 'Dword'; ValueData = '4294967295' }",
    );
    const { files, configuration } = await exported(source);
    const back = await loadContent(files['C.ps1']);
    expect(back.statesOf('Registry')).toEqual([configuration.instances[0].properties]);
  });

  it('keep their class and module in a MOF and in DSC v3', async () => {
    const { files } = await exported(script([], "WindowsProcess P { Path = 'a.exe'; Arguments = '' }"), {
      formats: ['mof', 'dsc3'],
    });
    expect(files['localhost.mof']).toMatch(
      /MSFT_ProcessResource[^]*"PSDesiredStateConfiguration";\s+ModuleVersion = "1.1"/,
    );
    expect(files['C.dsc.yaml']).toContain('type: PSDesiredStateConfiguration/WindowsProcess');
    expect(importsOf(await exported(files['C.dsc.yaml']))).toEqual([WINDOWS]);
  });

  it.each([
    ["Service S { Name = 'Spooler'; State = 'Ignore' }", 'does not take the State of Service Spooler'],
    [
      `${SERVICE}\nxMsiPackage M { Path = 'a.msi'; ProductId = '{5F0D2B8A-0000-0000-0000-000000000001}' }`,
      'Windows has no MsiPackage',
    ],
  ])('give way, with a warning, where they cannot do what is asked (%#)', async (blocks, cause) => {
    const result = await exported(script([], blocks));
    expect(importsOf(result)).toEqual([SUCCESSOR]);
    expect(result.warnings).toContainEqual(expect.stringContaining(cause));
  });
});

it('names the versions that a MOF pins', async () => {
  const { notes } = await exported(DUMP, { formats: ['mof'] });
  const { version } = registry.require('ADUser').module;
  expect(notes).toEqual([expect.stringMatching(`ActiveDirectoryDsc ${version}.*--module-path`)]);
});

describeWith(['openssl'], 'a certificate for the passwords', () => {
  const DOCUMENTS = 'extendedKeyUsage=1.3.6.1.4.1.311.80.1';

  it.each([
    [['keyUsage=critical,keyEncipherment,dataEncipherment', DOCUMENTS], undefined],
    [['keyUsage=keyEncipherment,dataEncipherment', `${DOCUMENTS},serverAuth`], undefined],
    [['keyUsage=keyEncipherment', DOCUMENTS], /lacks the key usage Data Encipherment, which/],
    [
      ['keyUsage=digitalSignature,keyEncipherment', 'extendedKeyUsage=serverAuth'],
      /Data Encipherment and the purpose Document Encryption/,
    ],
    [[], /Key Encipherment.*Data Encipherment.*Document Encryption/],
  ])('gets one warning if DSC will not take it (%#)', async (extensions, warning) => {
    const certificate = join(scratch(), 'dsc.cer');
    const request = 'req -x509 -newkey rsa:1024 -nodes -subj /CN=dsc -outform der'.split(' ');
    const added = extensions.flatMap((one) => ['-addext', one]);
    execFileSync('openssl', [...request, '-keyout', `${certificate}.key`, '-out', certificate, ...added], {
      stdio: 'ignore',
    });
    const { warnings } = await exported({ nodes: [{ name: 'a' }, { name: 'b' }] }, { certificate });
    expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });
});

describe('Azure Automation', () => {
  it.each([
    [{ name: 'Group' }, undefined, 'GroupConfiguration'],
    [{ name: 'ADUser' }, undefined, 'ADUserConfiguration'],
    [{}, 'a'.repeat(70), 'a'.repeat(64)],
  ])('gets a file that is named as its configuration is (%#)', async (options, name, expected) => {
    const { files } = await exported({ ...DUMP, name }, { ...options, azureAutomation: true });
    expect(files[`${expected}.ps1`]).toContain(`\nConfiguration ${expected}\n`);
  });

  it('refuses a name that is too long for it', () =>
    expect(exported(DUMP, { name: 'a'.repeat(65), azureAutomation: true })).rejects.toThrow('at most 64 characters'));

  it('has its own steps after onboarding, and its last day', () => {
    const flags = ['--azure-automation', '--lcm-mode', 'ApplyAndAutoCorrect', '--frequency', '30'];
    const { stdout } = revdsc(['onboard', 'dump.json', '-o', 'out', ...flags], { cwd: scratch({ 'dump.json': DUMP }) });
    expect(stdout).toMatch(
      /modules.*: ActiveDirectoryDsc\n.*Import-AzAutomationDscConfiguration.*\n.*-ConfigurationData/,
    );
    expect(stdout).toContain('-ConfigurationMode ApplyAndAutoCorrect -ConfigurationModeFrequencyMins 30');
    expect(stdout).toContain('30 September 2027');
    expect(stdout).not.toContain('Start-DscConfiguration');
  });
});

describe("output that passes through PowerShell's pipe", () => {
  const cwd = scratch({ 'dump.json': DUMP, 'empty.json': { resources: { ADUser: [] } } });

  it.each([
    ['get', 'dump.json', '--format', 'json'],
    ['import', 'dump.json', '-o', '-'],
    ['diff', 'empty.json', 'dump.json', '--format', 'json'],
  ])('is ASCII from %s, and means the same', (...args) => {
    const { stdout } = revdsc(args, { cwd });
    expect(stdout).toMatch(/^[\n -~]+$/);
    expect(JSON.stringify(JSON.parse(stdout))).toContain('Müller 😀');
  });

  it('keeps any text', () =>
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (text) => JSON.parse(asciiJson(JSON.stringify(text))) === text),
    ));

  it('is not needed for get, which writes a file that Windows PowerShell reads as UTF-8', () => {
    expect(revdsc(['get', 'dump.json', '-o', 'ana.ps1'], { cwd })).toMatchObject({ status: 0, stdout: '' });
    expect(readFileSync(join(cwd, 'ana.ps1'), 'utf8')).toMatch(/^\ufeffADUser[^]*Müller/);
  });
});

it('takes ? for the pipe sign in a key, which cmd would act on', async () => {
  const { configuration } = await loadContent(DUMP);
  expect(findInstances(configuration, registry.require('ADUser'), ['larch.test?ana'])).toHaveLength(1);
});
