// What reading and running the real modules showed, as cases that need neither.
import { describe, expect, it } from 'vitest';
import { declared, remedied } from './scripts.js';

const APP = 'https://portal.lab.test';
const SITE = `${APP}/sites/team`;
const ONE = { IsSingleInstance: 'Yes' };
const table = (type: string, rows: object | object[], os = 'Windows Server 2019 Standard') => ({
  nodes: [{ name: 'sp01', roles: ['SharePoint'], os }],
  resources: { [type]: [rows].flat() },
});
const application = { Name: 'Portal', WebAppUrl: APP, ApplicationPool: 'Sites', ApplicationPoolAccount: 'LAB\\web' };
const source = { Name: 'Files', ServiceAppName: 'Search', Addresses: ['https://files.lab.test/'] };
const issuer = {
  Name: 'Partners',
  Description: 'Sign-in',
  IdentifierClaim: 'mail',
  ClaimsMappings: [{ Name: 'Mail', IncomingClaimType: 'mail' }],
};
const solution = { Name: 'a.wsp', LiteralPath: 'C:\\a.wsp', Version: '3.0.0.0', Deployed: false };

describe('an export', () => {
  // The type, a row, the properties that are left out with a warning, and those that are left out as empty.
  it.each<[string, object, string[], string[]]>([
    [
      'SPWebApplication',
      { ...application, AllowLegacyEncryption: false, SiteDataServers: [] },
      ['AllowLegacyEncryption'],
      ['SiteDataServers'],
    ],
    [
      'SPSearchContentSource',
      { ...source, ContentSourceType: 'Website', ContinuousCrawl: false, LimitPageDepth: 2, LimitServerHops: 1 },
      ['ContinuousCrawl', 'LimitServerHops'],
      [],
    ],
    [
      'SPSearchContentSource',
      { ...source, ContentSourceType: 'FileShare', CrawlSetting: 'Custom', LimitPageDepth: 2 },
      ['CrawlSetting', 'LimitPageDepth'],
      [],
    ],
    [
      'SPSearchCrawlRule',
      {
        Path: 'https://a/*',
        ServiceAppName: 'Search',
        RuleType: 'ExclusionRule',
        AuthenticationType: 'DefaultRuleAccess',
        CertificateName: '',
      },
      ['AuthenticationType'],
      ['CertificateName'],
    ],
    [
      'SPTrustedSecurityTokenIssuer',
      {
        Name: 'Apps',
        MetadataEndPoint: 'https://a/m',
        SigningCertificateFilePath: 'C:\\a.cer',
        RegisteredIssuerNameRealm: '',
      },
      ['SigningCertificateFilePath'],
      ['RegisteredIssuerNameRealm'],
    ],
    [
      'SPTrustedSecurityTokenIssuer',
      { Name: 'Apps', MetadataEndPoint: '', SigningCertificateFilePath: 'C:\\a.cer' },
      [],
      ['MetadataEndPoint'],
    ],
    [
      'SPTrustedIdentityTokenIssuer',
      {
        ...issuer,
        Realm: '',
        DefaultClientIdentifier: 'id',
        MetadataEndPoint: 'https://a/m',
        SignOutUrl: 'https://a/out',
      },
      ['SignOutUrl'],
      ['Realm'],
    ],
    ['SPIrmSettings', { ...ONE, UseADRMS: true, RMSserver: 'https://rms' }, ['RMSserver'], []],
    [
      'SPIncomingEmailSettings',
      {
        ...ONE,
        Ensure: 'Present',
        UseAutomaticSettings: true,
        ServerDisplayAddress: 'lab.test',
        DropFolder: 'C:\\drop',
        ServerAddress: '',
      },
      ['DropFolder'],
      ['ServerAddress'],
    ],
    ['SPQuotaTemplate', { Name: 'Open', StorageMaxInMB: 0, StorageWarningInMB: 500 }, ['StorageWarningInMB'], []],
    ['SPWebAppGeneralSettings', { WebAppUrl: APP, DefaultQuotaTemplate: '', RSS: true }, [], ['DefaultQuotaTemplate']],
    [
      'SPWebAppBlockedFileTypes',
      { WebAppUrl: APP, Blocked: ['exe'], EnsureBlocked: [], EnsureAllowed: [] },
      [],
      ['EnsureBlocked', 'EnsureAllowed'],
    ],
    [
      'SPUserProfileProperty',
      { Name: 'Born', UserProfileService: 'Profiles', Type: 'Date', TermSet: 'Years', TermGroup: '' },
      ['TermSet'],
      ['TermGroup'],
    ],
    ['SPSite', { Url: SITE, OwnerAlias: 'LAB\\ann', Name: "Ann's team", Description: 'Ours' }, ['Name'], []],
  ])('leaves out what %s refuses (%#)', async (type, row, warned, silent) => {
    const { blocks, warnings } = await declared(table(type, row));
    expect(
      Object.keys(row)
        .filter((name) => !(name in blocks[0]))
        .sort(),
    ).toEqual([...warned, ...silent].sort());
    expect(warnings.flatMap((warning) => /left out: (\w+) of/.exec(warning)?.[1] ?? []).sort()).toEqual(warned);
  });

  it.each<[string, object, string]>([
    [
      'SPOutgoingEmailSettings',
      { WebAppUrl: APP, SMTPServer: 'smtp', FromAddress: 'a@lab.test', ReplyToAddress: '', CharacterSet: '65001' },
      'empty value',
    ],
    ['SPFarmAdministrators', { ...ONE, Members: [] }, 'one of Members'],
    ['SPMinRoleCompliance', { ...ONE, State: 'NonCompliant' }, 'NonCompliant'],
    ['SPSite', { Url: SITE, OwnerAlias: "LAB\\o'neil" }, 'apostrophe'],
    [
      'SPWebAppPermissions',
      {
        WebAppUrl: APP,
        ListPermissions: ['Edit Items'],
        SitePermissions: ['Open'],
        PersonalPermissions: ['Manage Personal Views'],
      },
      'depends on',
    ],
  ])('has no block for a %s that the module throws on', async (type, row, reason) => {
    const { blocks, warnings } = await declared(table(type, row));
    expect(blocks).toEqual([]);
    expect(warnings).toContainEqual(expect.stringContaining(reason));
  });

  it.each<[string, object, object]>([
    ['SPIrmSettings', { ...ONE, UseADRMS: true }, { Ensure: 'Present' }],
    ['SPSitePropertyBag', { Url: SITE, Key: 'cost', Value: '7' }, { Ensure: 'Present' }],
    ['SPManagedAccount', { AccountName: 'LAB\\web' }, { Account: { $credential: 'LAB\\web' } }],
    [
      'SPWebApplicationExtension',
      { WebAppUrl: APP, Zone: 'Intranet', Name: 'Inside', Url: 'http://portal:8080' },
      { Port: '8080' },
    ],
    [
      'SPShellAdmins',
      {
        ...ONE,
        Databases: [
          { Name: 'A', Members: [] },
          { Name: 'B', Members: ['LAB\\dba'] },
        ],
      },
      { Databases: [{ Name: 'B' }] },
    ],
  ])('writes a %s as the module needs it', async (type, row, expected) => {
    expect((await declared(table(type, row))).blocks).toMatchObject([expected]);
  });

  it('keeps AllowLegacyEncryption for Windows Server 2022', async () => {
    const dump = table(
      'SPWebApplication',
      { ...application, AllowLegacyEncryption: true },
      'Windows Server 2022 Datacenter',
    );
    expect((await declared(dump)).blocks).toMatchObject([{ AllowLegacyEncryption: true }]);
  });

  it("runs a table's row as its own account, else the setup account, else one that it asks for", async () => {
    const rows = [{ Name: 'A', PsDscRunAsCredential: 'LAB\\own' }, { Name: 'B' }];
    const accounts = async (dump) =>
      (await declared(dump)).blocks.map((block) => block.PsDscRunAsCredential.$credential);
    const dump = table('SPQuotaTemplate', rows);
    expect(await accounts({ ...dump, sharepoint: { setupAccount: 'LAB\\setup' } })).toEqual(['LAB\\own', 'LAB\\setup']);
    expect(await accounts(dump)).toEqual(['LAB\\own', 'SetupAccount']);
  });
});

describe('an onboarding script', () => {
  it.each<[string, object, object]>([
    ['SPSite', { Url: SITE, OwnerAlias: 'LAB\\ann' }, { CreateDefaultGroups: false }],
    [
      'SPCacheAccounts',
      { WebAppUrl: APP, SuperUserAlias: 'LAB\\a', SuperReaderAlias: 'LAB\\b' },
      { SetWebAppPolicy: false },
    ],
    [
      'SPSearchServiceApp',
      { Name: 'Search', ApplicationPool: 'Pool', FixFarmAccountPermissions: true },
      { FixFarmAccountPermissions: false },
    ],
  ])('turns off what %s would repair unasked', async (type, row, expected) => {
    expect((await declared(table(type, row), 'onboard')).blocks).toMatchObject([expected]);
  });

  it('does not let SiteDataServers hide the rest of a web application from Test', async () => {
    const row = { ...application, SiteDataServers: [{ Zone: 'Default', Uri: ['https://crawl'] }] };
    const { blocks, warnings } = await declared(table('SPWebApplication', row), 'onboard');
    expect(blocks[0]).not.toHaveProperty('SiteDataServers');
    expect(warnings).toContainEqual(expect.stringContaining('not managed: SiteDataServers'));
  });
});

describe('a remediation', () => {
  const changed = (type: string, row: object, change: object, allowDestroy?: string[]) =>
    remedied(table(type, row), table(type, { ...row, ...change }), allowDestroy);

  it.each<[string, object, object, object]>([
    [
      'SPQuotaTemplate',
      { Name: 'Q', StorageMaxInMB: 900, StorageWarningInMB: 100 },
      { StorageWarningInMB: 200 },
      { StorageMaxInMB: 900 },
    ],
    ['SPFarmSolution', solution, { Deployed: true }, { Version: '3.0.0.0' }],
    ['SPSite', { Url: SITE, OwnerAlias: 'LAB\\ann' }, { OwnerAlias: 'LAB\\bo' }, { CreateDefaultGroups: false }],
    [
      'SPWebAppSuiteBar',
      { WebAppUrl: APP, SuiteNavBrandingText: 'Lab', SuiteNavBrandingLogoTitle: 'A' },
      { SuiteNavBrandingLogoTitle: 'B' },
      { SuiteNavBrandingText: 'Lab' },
    ],
    [
      'SPSearchContentSource',
      {
        ...source,
        ContentSourceType: 'SharePoint',
        CrawlSetting: 'CrawlSites',
        ContinuousCrawl: true,
        Priority: 'Normal',
      },
      { Priority: 'High' },
      { Addresses: source.Addresses, ContinuousCrawl: true },
    ],
  ])('restates what Set of %s would overwrite or needs', async (type, row, change, restated) => {
    expect(await changed(type, row, change)).toMatchObject({ blocks: [{ ...change, ...restated }], steps: [] });
  });

  it.each<[string, object, object]>([
    ['SPWebApplication', { ...application, AllowAnonymous: false }, { AllowAnonymous: true }],
    ['SPSite', { Url: SITE, OwnerAlias: 'LAB\\ann', Name: 'Old' }, { Name: 'New' }],
    ['SPContentDatabase', { Name: 'C', WebAppUrl: APP, DatabaseServer: 'sql1' }, { DatabaseServer: 'sql2' }],
    ['SPManagedPath', { WebAppUrl: APP, RelativeUrl: 'teams', HostHeader: false, Explicit: false }, { Explicit: true }],
    ['SPFarmSolution', solution, { Version: '4.0.0.0' }],
    ['SPWebAppGeneralSettings', { WebAppUrl: APP, PresenceEnabled: true }, { PresenceEnabled: false }],
    ['SPSiteUrl', { Url: SITE, Intranet: 'https://in', Extranet: 'https://a' }, { Extranet: 'https://b' }],
    ['SPListView', { ListUrl: `${SITE}/Lists/A`, Name: 'All', Page: 'A.aspx' }, { Page: 'B.aspx' }],
    ['SPContentType', { Url: SITE, Name: 'Memo', Id: '0x0101AB', ReadOnly: true, Group: 'A' }, { Group: 'B' }],
  ])('leaves by hand, with any flag, what Set of %s cannot change', async (type, row, change) => {
    const { blocks, steps } = await changed(type, row, change, ['*']);
    expect(blocks).toEqual([]);
    expect(steps).toEqual([expect.stringMatching(new RegExp(`^change ${type} .* ${Object.keys(change)[0]}$`))]);
  });

  it('deploys a solution in the version that it has, where the upgrade is by hand', async () => {
    const { blocks, steps } = await changed('SPFarmSolution', solution, { Deployed: true, Version: '4.0.0.0' });
    expect(blocks).toMatchObject([{ Deployed: true, Version: '3.0.0.0' }]);
    expect(steps).toEqual(['change SPFarmSolution a.wsp Version']);
  });

  it('deactivates a feature for its version only when allowed', async () => {
    const feature = { Name: 'Look', Url: SITE, FeatureScope: 'Site', Version: '1.0.0.0' };
    expect((await changed('SPFeature', feature, { Version: '2.0.0.0' })).blocks).toEqual([]);
    expect((await changed('SPFeature', feature, { Version: '2.0.0.0' }, ['SPFeature'])).blocks).toHaveLength(1);
  });

  it('takes a web application with a new name for a rename', async () => {
    const { blocks, steps } = await changed('SPWebApplication', application, { Name: 'Home' }, ['*']);
    expect({ blocks, steps }).toEqual({ blocks: [], steps: ['rename SPWebApplication Portal'] });
  });

  it('removes an alternate URL freely, but not the public URL of the default zone', async () => {
    const urls = ['Default', 'Custom'].map((Zone) => ({ WebAppName: 'Portal', Zone, Url: `https://${Zone}` }));
    const { blocks, steps } = await remedied(table('SPAlternateUrl', urls), table('SPAlternateUrl', []));
    expect(blocks).toMatchObject([{ Zone: 'Custom', Ensure: 'Absent' }]);
    expect(steps).toHaveLength(1);
  });

  const site = { Url: SITE, OwnerAlias: 'LAB\\ann', ContentDatabase: 'Used' };
  const path = { WebAppUrl: APP, Explicit: false, HostHeader: false };
  const list = { WebUrl: SITE, TemplateType: 100 };
  it.each<[string, object, object, object]>([
    ['SPContentDatabase', { Name: 'Used', WebAppUrl: APP }, { Name: 'Spare', WebAppUrl: APP }, { SPSite: [site] }],
    ['SPManagedPath', { ...path, RelativeUrl: 'sites' }, { ...path, RelativeUrl: 'site' }, { SPSite: [site] }],
    ['SPWebApplication', application, { ...application, Name: 'Other', WebAppUrl: `${APP}:8443` }, { SPSite: [site] }],
    [
      'SPWeb',
      { Url: `${SITE}/a` },
      { Url: `${SITE}/ab` },
      { SPList: [{ ...list, Url: `${SITE}/a/Lists/L`, WebUrl: `${SITE}/a` }] },
    ],
    [
      'SPServiceAppPool',
      { Name: 'Used', ServiceAccount: 'LAB\\a' },
      { Name: 'Sites', ServiceAccount: 'LAB\\a' },
      { SPWebApplication: [application], SPVisioServiceApp: [{ Name: 'Visio', ApplicationPool: 'Used' }] },
    ],
  ])('destroys no %s that holds what the goal keeps', async (type, used, spare, kept) => {
    const dumpWith = (rows: object[]) => ({ resources: { ...kept, [type]: rows } });
    const { blocks, steps } = await remedied(dumpWith([used, spare]), dumpWith([]), ['*']);
    const [[name, value]] = Object.entries(spare).filter(([name, value]) => used[name] !== value);
    expect(blocks).toMatchObject([{ type, [name]: value, Ensure: 'Absent' }]);
    expect(steps).toEqual([expect.stringContaining(`remove ${type}`)]);
  });
});
