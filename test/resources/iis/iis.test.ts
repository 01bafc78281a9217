import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from '../../../resources/iis/readers/values.js';
import { quote } from '../../../src/formats/script/quote.js';
import { revdsc, scratch } from '../../support/cli.js';
import { exported } from '../../support/export.js';
import { loadContent } from '../../support/load.js';
import { describeWith, sharedFile } from '../../support/needs.js';
import { compileScript, runPowerShell } from '../../support/powershell.js';

const EXAMPLE = readFileSync('examples/iis/applicationHost.config', 'utf8');
const ROOT = '<application path="/"><virtualDirectory path="/" physicalPath="D:\\a" /></application>';
const config = ({ pools = '', sites = '', rest = '' }) =>
  `<configuration><system.applicationHost><applicationPools>${pools}</applicationPools><sites>${sites}</sites></system.applicationHost>${rest}</configuration>`;
const site = (inner: string, name = 'A') => `<site name="${name}" id="1">${ROOT}${inner}</site>`;
const application = (path: string) =>
  `<application path="${path}"><virtualDirectory path="/" physicalPath="D:\\b" /></application>`;
const bindings = (...all: string[]) => `<bindings>${all.map((one) => `<binding ${one} />`).join('')}</bindings>`;
const signIn = (path: string, inner: string) =>
  `<location path="${path}"><system.webServer><security><authentication>${inner}</authentication></security></system.webServer></location>`;
const read = (parts: Parameters<typeof config>[0]) => loadContent(config(parts), 'applicationHost.config');
const scriptOf = (files: Record<string, string>) => Object.entries(files).find(([name]) => name.endsWith('.ps1'))![1];

describe('pools', () => {
  it("inherit from the defaults, then from IIS's schema", async () => {
    const schedule = (inner: string) =>
      `<recycling><periodicRestart><schedule>${inner}</schedule></periodicRestart></recycling>`;
    const { statesOf, warnings } = await read({
      pools: `<add name="A" managedRuntimeVersion="">${schedule('<remove value="1:00:00" /><add value="3:00:00" />')}</add>
        <add name="B"><processModel identityType="2" /><cpu processorGroup="0" /></add>
        <applicationPoolDefaults managedRuntimeVersion="v4.0">${schedule('<add value="01:00:00" />')}</applicationPoolDefaults>`,
    });
    expect(statesOf('WebAppPool')).toMatchObject([
      { managedRuntimeVersion: '', restartSchedule: ['03:00:00'], restartTimeLimit: '1.05:00:00', queueLength: 1000 },
      {
        managedRuntimeVersion: 'v4.0',
        restartSchedule: ['01:00:00'],
        identityType: 'NetworkService',
        logEventOnRecycle: 'Time,Memory,PrivateMemory',
      },
    ]);
    expect(warnings).toEqual([]);
  });

  it('spell a time so that .NET reads the same seconds', () => {
    fc.assert(
      fc.property(fc.nat(9999), fc.nat(59), fc.nat(59), (hours, minutes, seconds) => {
        const spelled = parse(`${hours}:${minutes}:${seconds}`, 'time', 'time', () => undefined) as string;
        const [, d = 0, h, m, s] = /^(?:([1-9]\d*)\.)?([01]\d|2[0-3]):([0-5]\d):([0-5]\d)$/.exec(spelled)!;
        expect([Number(d) * 24 + Number(h), Number(m), Number(s)]).toEqual([hours, minutes, seconds]);
      }),
    );
  });
});

describe('sites', () => {
  it('inherit authentication through each location, and name one that no instance states', async () => {
    const { statesOf, warnings } = await read({
      sites: site(application('/x/y')),
      rest:
        signIn('', '<basicAuthentication enabled="true" />') +
        signIn('a/X', '<anonymousAuthentication enabled="false" />') +
        signIn('A/x/y', '<windowsAuthentication enabled="true" />'),
    });
    expect(statesOf('WebSite')[0].AuthenticationInfo).toMatchObject({
      Anonymous: true,
      Basic: true,
      Digest: false,
      Windows: false,
    });
    expect(statesOf('WebApplication')[0].AuthenticationInfo).toMatchObject({
      Anonymous: false,
      Basic: true,
      Windows: true,
    });
    expect(warnings).toEqual([expect.stringContaining('anonymousAuthentication.enabled of location a/X')]);
  });

  it.each([
    ['protocol="https" bindingInformation="*:443:"', ['certificate']],
    ['protocol="ftp" bindingInformation="*:21:"', ['protocol']],
    ['protocol="https" bindingInformation="*:443:a" sslFlags="33"', ['certificate', 'sslFlags']],
  ])('leave all bindings out of the script for %s', async (binding, causes) => {
    const { files, warnings } = await exported(
      config({ sites: site(bindings('protocol="http" bindingInformation="*:80:"', binding)) }),
    );
    expect(scriptOf(files)).not.toMatch(/BindingInfo +=/);
    expect(files['snapshot.yaml']).toContain('Port: 80');
    const warning = warnings.find((one) => one.includes('by hand: set BindingInfo'))!;
    expect(['certificate', 'protocol', 'sslFlags'].filter((cause) => warning.includes(cause))).toEqual(causes);
  });

  it('keep a binding whole where the module would join its parts otherwise', async () => {
    const all = [':80:a', '[2001:DB8::1]:81:', '[::1]:82:b'].map(
      (text) => `protocol="http" bindingInformation="${text}"`,
    );
    const { statesOf } = await read({ sites: site(bindings(...all)) });
    const texts = statesOf('WebSite')[0].BindingInfo.map(
      (one) => one.BindingInformation ?? `${one.IPAddress} ${one.Port} ${one.HostName}`,
    );
    expect(texts.sort()).toEqual([':80:a', '::1 82 b', '[2001:DB8::1]:81:']);
  });

  it('get no log setting whose Set would change another', async () => {
    const { files } = await exported(config({ sites: '<siteDefaults><logFile logFormat="IIS" /></siteDefaults>' }));
    expect(scriptOf(files)).toMatch(/LogFormat +=/);
    expect(scriptOf(files)).not.toMatch(/(LogFlags|LogTruncateSize) +=/);
  });
});

describe('what no resource states', () => {
  const secrets = config({
    pools: `<add name="A" managedRuntimeVersion="v1.1"><processModel userName="a" password="MARKER" />
      <environmentVariables><add name="DB_PASSWORD" value="MARKER" /></environmentVariables></add>`,
    sites: site('<limits maxConnections="5" maxUrlSegments="32" />'),
    rest: `<configProtectedData><providers><add name="a" sessionKey="MARKER" /></providers></configProtectedData>
      <connectionStrings><add name="a" connectionString="Server=a;Password=MARKER" /></connectionStrings>
      <webFarms><webFarm name="f" adminPassword="MARKER" other="[enc:a:MARKER:enc]" /></webFarms><!-- MARKER -->
      ${signIn('A', '<anonymousAuthentication userName="b" password="MARKER" />')}`,
  });

  it('is named, without its secrets', async () => {
    const { files, warnings } = await exported(secrets);
    for (const name of ['managedRuntimeVersion', 'environmentVariables', 'limits.maxConnections', 'webFarms'])
      expect(warnings.join()).toContain(name);
    expect(JSON.stringify([files, warnings])).not.toMatch(/MARKER|maxUrlSegments/);
  });

  it('is compared', () => {
    const folder = scratch({
      'a.config': EXAMPLE,
      'b.config': EXAMPLE.replace('Browse enabled="false"', 'Browse enabled="true"'),
    });
    expect(revdsc(['diff', join(folder, 'a.config'), join(folder, 'b.config')])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('directoryBrowse'),
    });
  });

  describeWith(['pwsh'], 'the collector', () => {
    it('takes the file without its secrets, nothing without IIS, and fails where it may not read', async () => {
      const at = 'System32/inetsrv/config/applicationHost.config';
      const folders = [scratch({ [at]: secrets }), scratch(), scratch({ [`${at}/a folder cannot be opened`]: '' })];
      const [text, none, denied] = JSON.parse(
        runPowerShell(`. ${quote(join(process.cwd(), 'templates/iis/collector/Iis.ps1'))}
          ConvertTo-Json @(foreach ($env:windir in ${folders.map(quote).join(',')}) { try { "$((Read-IisFiles a).text)" } catch { 'failed' } })`),
      );
      expect([text.includes('MARKER'), none, denied]).toEqual([false, '', 'failed']);
      const { configuration } = await loadContent({
        nodes: [{ name: 'web', $files: { IIS: [{ name: 'a.config', text }] } }],
      });
      expect(configuration.instances.map(({ schema, node }) => `${schema.name} ${node}`)).toContain('WebSite web');
    });
  });
});

it.each([
  [EXAMPLE.slice(0, 900), 'applicationHost.config:'],
  [config({ pools: '<add name="A" queueLength="many" />' }), 'queueLength is "many"; expected a whole number'],
  [config({ pools: '<add name="A" /><add name="a" />' }), 'repeats a'],
  [config({ sites: '<site id="1" />' }), 'this <site> has no name'],
])('refuses a damaged file (%#)', (text, message) =>
  expect(loadContent(text, 'applicationHost.config')).rejects.toThrow(message),
);

describeWith(['pwsh', '../shared'], 'the shared case', () => {
  it('compiles, with effective values', () => {
    const output = scratch();
    const { stderr } = revdsc(['export', sharedFile('cases/policy/iis'), '-o', output, '--name', 'Web']);
    expect(stderr).toMatch(/by hand: set BindingInfo[^]*web\.config/);
    const mof = compileScript(join(output, 'Web.ps1')).files['localhost.mof']!;
    expect(mof.match(/ Name = "media"/g)).toHaveLength(2);
    expect(mof).toContain('queueLength = 2000');
    expect(mof).not.toContain('MARKER');
  });
});
