import { describe, expect, it } from 'vitest';
import { Input, diff } from '../../src/index.js';
import { loadContent, registry } from '../support/load.js';

const script = (blocks: string, before = '') => `${before}\nConfiguration C { Node localhost {\n${blocks}\n} }`;
const warningsOf = async (blocks: string, before?: string) =>
  (await loadContent(script(blocks, before), 'a.ps1')).warnings.join('\n');
const site = (value: string) => `SPSite A { Url = 'https://a.test'; OwnerAlias = 'a'; QuotaTemplate = ${value} }`;
const value = (data: string) =>
  `Registry A { Key = 'HKLM:\\A'; ValueName = 'a'; ValueType = 'DWord'; ValueData = ${data} }`;
const DATA = "$Farm = @{ Quota = 'Small' }; $Name = 'a'";

describe('a script that does not say what was meant', () => {
  it.each([
    ['System.Object[]', /a\.ps1:3:1: this line is System\.Object\[\], the name of a \.NET type/],
    [site('System.Collections.Hashtable'), /QuotaTemplate is System\.Collections\.Hashtable, the name/],
    [site('"Microsoft.SharePoint.Administration.SPQuota"'), /QuotaTemplate is "Microsoft.*type name/],
    [site('"Microsoft.Graph.PowerShell.Models.MicrosoftGraphUser"'), /type name/],
    [site('"$Farm.Quota"'), /quotes around QuotaTemplate expand only the variable \$Farm/],
    [site('"$ConfigurationData.NonNodeData.Quota"'), /expand only the variable \$ConfigurationData/],
    [value("'00ff00ff'"), /hexadecimal ValueData 00ff00ff without Hex/],
    [value("'0x10'; Hex = $false"), /without Hex/],
  ])('is warned of: %s', async (blocks, warning) => expect(await warningsOf(blocks, DATA)).toMatch(warning));

  it.each([
    site('"$Name.txt"'),
    site('"$($Farm.Quota).x"'),
    value("'ff'; Hex = $true"),
    value("'-16'"),
    "SPTimerJobState A { TypeName = 'Microsoft.SharePoint.Administration.SPDeadSiteDeleteJobDefinition'; WebAppUrl = 'N/A' }",
  ])('has look-alikes: %s', async (blocks) => expect(await warningsOf(blocks, DATA)).toBe(''));
});

describe('a time that is typed as text', () => {
  const clock = (time: string) => `TeamsUpdateManagementPolicy A { Identity = 'Global'; UpdateTimeOfDay = '${time}' }`;
  const rootKey = (time: string) => `ADKDSKey A { EffectiveTime = '${time}' }`;
  const expiry = (time: string) =>
    `AADApplication A { DisplayName = 'A'; KeyCredentials = @(MSFT_MicrosoftGraphkeyCredential { KeyId = 'k'; EndDateTime = '${time}' }) }`;

  it.each([
    [clock, '6:00 PM', '18:00', true],
    [clock, '12:30\u202fa.m.', '00.30', true],
    [clock, '6:00 PM', '6:00 AM', false],
    [rootKey, '2031-01-03T08:00:00.0000000Z', '2031-01-03T08:00:00Z', true],
    [expiry, '2031-03-04T18:00:00.0000000Z', '2031-03-04T19:00:00+01:00', true],
    [expiry, '2031-03-04T18:00:00Z', '2031-03-04T18:00:00+01:00', false],
  ])('is compared by its meaning: %#', async (block, a, b, same) => {
    const [from, to] = [a, b].map((time) => Input.ofBytes('a.ps1', script(block(time))));
    expect((await diff(from!, to!, { registry })).comparison.changes.length === 0).toBe(same);
  });
});

it('leaves out per-user services, by their type or else by their template', async () => {
  const service = (Name: string, ServiceType?: unknown) => ({ Name, Status: 4, StartType: 2, ServiceType });
  const { statesOf } = await loadContent([
    service('Vendor_4a1f2', 224),
    service('Other_4a1f2', 'Unknown'),
    service('WpnUserService_4a1f2'),
    service('WpnUserService', 96),
    service('Rota_2024', 16),
  ]);
  expect(statesOf('Service').map(({ Name }) => Name)).toEqual(['Rota_2024', 'WpnUserService']);
});

it('warns of the loser of a replication conflict', async () => {
  const entries = [{ dn: 'CN=Ana\\0ACNF:0b7f6c1e,DC=contoso,DC=test', objectClass: ['user'], sAMAccountName: 'ana' }];
  expect((await loadContent({ directory: { entries } })).warnings.join()).toContain('replication conflict');
});
