import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../../support/cli.js';
import { exported } from '../../support/export.js';
import { loadContent } from '../../support/load.js';
import { describeWith } from '../../support/needs.js';
import { compileScripts } from '../../support/powershell.js';

const script = (modules: string, blocks: string) => `param($OutputPath)
  Configuration C { ${modules && `Import-DscResource -ModuleName ${modules}`}
    Node a { ${blocks} } }
  C -OutputPath $OutputPath -ConfigurationData @{ AllNodes = @(@{ NodeName = 'a'; PSDscAllowPlainTextPassword = $true }) }`;
const importsOf = async (modules: string, blocks: string) =>
  [
    ...(await exported(script(modules, blocks))).files['C.ps1']!.matchAll(
      /^ +Import-DscResource -ModuleName '(\w+)'/gm,
    ),
  ].map(([, name]) => name);

it.each([
  ['', "Service a { Name = 'a' }; File f { DestinationPath = 'C:\\f' }", ['PSDesiredStateConfiguration']],
  ['', "ServiceSet a { Name = 'a', 'b' }", ['PSDesiredStateConfiguration']],
  ['PSDscResources', "ServiceSet a { Name = 'a' }; File f { DestinationPath = 'C:\\f' }", ['PSDscResources']],
  ['WebAdministrationDsc', "WebApplicationHandler a { Name = 'a' }", ['WebAdministrationDsc']],
  ['xWebAdministration', "WebApplicationHandler a { Name = 'a' }", ['xWebAdministration']],
  [
    'xPSDesiredStateConfiguration',
    "xService a { Name = 'a' }; Service b { Name = 'b' }",
    ['PSDesiredStateConfiguration', 'xPSDesiredStateConfiguration'],
  ],
])('a script that imports "%s" keeps its modules for %s', async (modules, blocks, expected) =>
  expect(await importsOf(modules, blocks)).toEqual(expected),
);

it('compares a former name as the present type', async () => {
  const { statesOf } = await loadContent(script('xPSDesiredStateConfiguration', "xService a { Name = 'a' }"));
  expect(statesOf('Service')).toEqual([{ Name: 'a' }]);
});

it('refuses to write a composite resource as MOF', () =>
  expect(exported(script('', "ServiceSet a { Name = 'a' }"), { formats: ['mof'] })).rejects.toThrow('composite'));

describeWith(['pwsh'], 'a script that is exported again', () => {
  it('compiles to the same classes and values', async () => {
    const source = script(
      'xActiveDirectory, xPSDesiredStateConfiguration, PSDscResources, NetworkingDsc',
      `xADUser u { DomainName = 'c.test'; UserName = 'u'; DomainAdministratorCredential = Get-Credential admin }
       xADComputer c { ComputerName = 'c'; Enabled = $false }
       xRegistry r { Key = 'HKLM:\\a'; ValueName = 'x'; ValueData = '1' }
       Registry r { Key = 'HKLM:\\a'; ValueName = 'y'; ValueData = '1' }
       DnsServerAddress d { InterfaceAlias = 'e'; AddressFamily = 'IPv4'; Address = '10.0.0.9', '10.0.0.1' }`,
    );
    const { output } = await exported(source);
    const [before, after] = compileScripts([join(scratch({ 'C.ps1': source }), 'C.ps1'), join(output, 'C.ps1')]).map(
      ({ files }) =>
        files['a.mof']!.split(/^instance of /m)
          .slice(1)
          .map((block) =>
            block
              .replace(/\$\w+ref/g, '')
              .split(';')
              .map((line) => line.replace(/^[^{=]*\{/, (start) => `${start};`))
              .join(';')
              .split(';'),
          )
          .map((lines) =>
            lines
              .map((line) => line.trim())
              .filter((line) => !/^(ResourceID|SourceInfo|DependsOn)/.test(line))
              .sort()
              .join(),
          )
          .sort(),
    );
    expect(before!.length).toBeGreaterThan(5);
    expect(after).toEqual(before);
  });
});
