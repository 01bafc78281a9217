import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Diagnostics, createRegistry, loadConfiguration } from '../../../src/index.js';
import { scratch } from '../../support/cli.js';
import { loadContent, registry } from '../../support/load.js';
import { NEW, OLD, compared, script, text } from './exports.js';

const DATA = `@{ AllNodes = @(@{ NodeName = 'localhost' })
  NonNodeData = @(@{ OrganizationName = 'elm.test'; WifiPassword = 'MARKER-1' }) }`;
const ASSIGNMENT = 'MSFT_DeviceManagementConfigurationPolicyAssignments';
const WIFI = script(
  `$OrganizationName = $ConfigurationData.NonNodeData.OrganizationName
  IntuneWifiConfigurationPolicyWindows10 w {
    DisplayName = "Wi-Fi of $OrganizationName"; Ssid = "$($OrganizationName.Split('.')[0])"; Description = 'costs $5 "$(exit)"'
    Assignments = @(${ASSIGNMENT} { groupDisplayName = 'Staff' })
  }`,
  NEW,
);

describe('the JSON report', () => {
  const block = {
    DisplayName: 'Wi-Fi of $OrganizationName',
    Ssid: "$($OrganizationName.Split('.')[0])",
    Description: 'costs $5 "$(exit)"',
    Assignments: [{ CIMInstance: ASSIGNMENT, groupDisplayName: 'Staff' }],
    ResourceName: 'IntuneWifiConfigurationPolicyWindows10',
  };
  const data = join(scratch({ 'data.psd1': DATA }), 'data.psd1');

  it.each([
    ['with', { data }],
    ['without', {}],
  ])('is the same as its script, %s data', async (_, options) => {
    for (const report of [block, [block]])
      expect((await compared(text(report), text(WIFI), options)).summary).toMatchObject({ same: 1, changed: 0 });
  });

  it('is read in UTF-16', async () => {
    const { statesOf } = await loadContent(Buffer.from(`\ufeff${JSON.stringify([block])}`, 'utf16le'));
    expect(statesOf(block.ResourceName)).toMatchObject([{ Description: block.Description }]);
  });

  it('withholds a secret of the data, and keeps what the data lacks as an expression', async () => {
    const entry = '$ConfigurationData.NonNodeData';
    const report = { ...block, Description: `key ${entry}.WifiPassword`, Ssid: `${entry}.Missing` };
    const { instances } = await loadConfiguration(text(report), { registry, data });
    expect(instances[0]!.properties).toMatchObject({
      Description: 'key (withheld)',
      Ssid: { $expression: `${entry}.Missing` },
    });
  });

  it('names an item without a type, and takes no code', async () => {
    await expect(loadContent([block, { Name: 'x' }])).rejects.toThrow(/\[1\].*no ResourceName/);
    await expect(loadContent({ ...block, Ssid: { $expression: 'exit' } })).rejects.toThrow('starts with $');
  });

  it('leaves a dump that has a ResourceName alone', async () => {
    const rows = [{ ResourceName: 'AADGroup', RuleDefinition: '*' }];
    expect((await loadContent({ resources: { M365DSCRuleEvaluation: rows } })).environment).toBeDefined();
  });
});

describe("Graph's tenant snapshot", () => {
  const snapshot = (resourceType: string, properties: object) => ({ resources: [{ resourceType, properties }] });

  it.each([
    ['microsoft.entra.namedLocationPolicy', 'AADNamedLocationPolicy'],
    ['microsoft.exchange.remotedomain', 'EXORemoteDomain'],
    ['microsoft.intune.devicecategory', 'IntuneDeviceCategory'],
    ['microsoft.teams.meetingpolicy', 'TeamsMeetingPolicy'],
    ['microsoft.securityandcompliance.labelpolicy', 'SCLabelPolicy'],
  ])('reads %s as %s', async (resourceType, type) => {
    const { statesOf, warnings } = await loadContent({ baseline: snapshot(resourceType, {}) });
    expect([statesOf(type), warnings]).toEqual([[{}], []]);
  });

  it('takes nested classes from the schema, and skips annotations at any depth', async () => {
    const { statesOf, warnings } = await loadContent(
      snapshot('microsoft.intune.wificonfigurationpolicywindows10', {
        DisplayName: 'W',
        'Assignments@odata.type': '#Collection',
        Assignments: [{ '@odata.type': '#x', groupDisplayName: 'Staff' }],
      }),
    );
    expect([statesOf('IntuneWifiConfigurationPolicyWindows10'), warnings]).toEqual([
      [{ DisplayName: 'W', Assignments: [{ $class: ASSIGNMENT, groupDisplayName: 'Staff' }] }],
      [],
    ]);
  });

  it('names an unknown type', async () => {
    const { warnings } = await loadContent(snapshot('microsoft.entra.locker', { Name: 'a' }));
    expect(warnings[0]).toContain('microsoft.entra.locker');
    await expect(loadContent(snapshot('locker', {}))).rejects.toThrow('unknown type locker');
  });
});

describe('a composite resource', () => {
  const COMPOSITE = `Configuration Mail { param ($Region)
    Import-DscResource -ModuleName Microsoft365DSC
    EXORemoteDomain d { Identity = 'Default'; AutoForwardEnabled = $ConfigurationData.NonNodeData.Forward } }`;
  const project = (data: string, files = {}) =>
    join(
      scratch({
        'Tenant.ps1': `Configuration T { Import-DscResource -ModuleName Elm
          Node localhost { Mail m { Region = 'eu' } } }
          T -ConfigurationData .\\Data.psd1`,
        'Data.psd1': `@{ AllNodes = @(); NonNodeData = @{ ${data} } }`,
        ...files,
      }),
      'Tenant.ps1',
    );
  const module = { 'Modules/Elm/1.0/DSCResources/Mail/Mail.schema.psm1': COMPOSITE };

  it('is expanded from a module beside the script, or on the module path', async () => {
    const beside = await compared(project('Forward = $false', module), project('Forward = $true', module));
    const given = await createRegistry({ modulePaths: [join(scratch(module), 'Modules')] });
    const onPath = await compared(project('Forward = $false'), project('Forward = $true'), { registry: given });
    expect([beside.paths, onPath.paths]).toEqual([['AutoForwardEnabled'], ['AutoForwardEnabled']]);
  });

  it.each(['Forward = $true', '', "Forward = $false; Password = 'MARKER'"])(
    'is not compared without its module, if the other data is @{ %s }',
    async (other) => {
      const { uncompared, summary } = await compared(project('Forward = $false'), project(other));
      expect([uncompared, summary.same]).toMatchObject([[{ type: 'Mail', cause: 'not-collected' }], 0]);
      expect(uncompared[0]!.reason).not.toContain('MARKER');
    },
  );

  it('is compared as a block if the data is the same, after any mapping', async () => {
    const { uncompared, summary } = await compared(project("Site = 'elm'"), project("Site = 'oak'"), {
      map: ['elm=oak'],
    });
    expect([uncompared, summary.same]).toEqual([[], 1]);
  });
});

describe('a split export', () => {
  const [a, b, c] = ['a', 'b', 'c'].map((name) => `IntuneDeviceCategory ${name} { DisplayName = '${name}' }\n`);
  const parts = { 'M365TenantConfig_1.ps1': script(a!, NEW), 'M365TenantConfig_2.ps1': script(b!, NEW) };

  it.each([
    [{}, 'a b'],
    [{ 'Whole.ps1': script(a! + b!, NEW) }, 'a b'],
    [{ 'Whole.ps1': script(a! + b! + c!, NEW) }, 'a b c'],
  ])('has each instance once (%#)', async (whole, keys) => {
    const diagnostics = new Diagnostics();
    const { instances } = await loadConfiguration(scratch({ ...parts, ...whole }), { registry, diagnostics });
    expect([instances.map(({ key }) => key).join(' '), diagnostics.warnings]).toEqual([keys, []]);
  });
});

it('withholds the entries of the configuration data that are named like secrets, and no others', async () => {
  const entries = "SecretForHr = 'MARKER-1'; Passwords = @('MARKER-2'); PasswordResetUrl = 'https://elm.test'";
  const data = join(scratch({ 'data.psd1': `@{ AllNodes = @(); NonNodeData = @{ ${entries} } }` }), 'data.psd1');
  const block = `$d = $ConfigurationData.NonNodeData
    IntuneDeviceCategory c { Description = "$($d.SecretForHr), $($d.Passwords[0]), $($d.PasswordResetUrl)" }`;
  const { instances } = await loadConfiguration(text(script(block, NEW)), { registry, data });
  expect(instances[0]!.properties.Description).toBe('(withheld), (withheld), https://elm.test');
});

describe.each([OLD, NEW])('secrets in an export of %s', (version) => {
  it.each([
    'IntuneDeviceConfigurationDefenderOnboardingPolicyWindows10 d { AdvancedThreatProtectionOffboardingBlob = "MARKER" }',
    'IntuneRenamedAgain d { DisplayName = "d"; AdvancedThreatProtectionOnboardingBlob = "MARKER" }',
    'IntuneEndpointDetectionAndResponsePolicyWindows10 d { ConfigurationBlob = "MARKER" }',
    'TeamsMeetingBroadcastConfiguration t { SdnApiToken = "MARKER" }',
    `AADRemoteNetwork n { DeviceLinks = @(MSFT_AADRemoteNetworkDeviceLink { TunnelConfiguration =
      MSFT_AADRemoteNetworkDeviceLinkTunnelConfiguration { ZoneRedundancyPreSharedKey = "MARKER" } }) }`,
    `IntuneAppConfigurationDevicePolicy p { Settings = @(MSFT_MicrosoftGraphappConfigurationSettingItem {
      AppConfigKey = "apiToken"; AppConfigKeyValue = "MARKER" }) }`,
  ])('are withheld (%#)', async (block) => {
    const { instances } = (await loadContent(script(block, version))).configuration;
    expect(JSON.stringify(instances[0]!.properties)).toMatch(/^(?!.*MARKER).*(\$credential|withheld)/);
  });
});
