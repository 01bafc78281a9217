import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { sharePointResources } from '../../../../resources/sharepoint/resources/index.js';
import { SHAREPOINT_DSC_TYPES } from '../../../../resources/sharepoint/collector/index.js';
import { coverageOf } from '../../../../src/model/coverage.js';
import type { ClassSchema, PropertySchema } from '../../../../src/model/schema.js';
import { loadContent, registry } from '../../../support/load.js';
import { describeWith } from '../../../support/needs.js';
import { runCollector } from '../../../support/servers.js';

const SITE = 'https://portal.fernhill.test';
const HOSTED = 'https://hosted.fernhill.test';
const NAMES: Record<string, string> = {
  WebAppUrl: SITE,
  WebAppName: 'Portal',
  ServiceAppName: 'SPSearchServiceApp Name',
  SearchServiceAppName: 'SPSearchServiceApp Name',
  UserProfileService: 'SPUserProfileServiceApp Name',
  UserProfileServiceAppName: 'SPUserProfileServiceApp Name',
  ServiceAppProxyGroup: 'SPServiceAppProxyGroup Name',
  IssuerName: 'SPTrustedIdentityTokenIssuer Name',
  RealmUrl: `${SITE}/realm`,
  SiteUrl: HOSTED,
  SPSiteUrl: HOSTED,
  ScopeUrl: 'Global',
  Extension: 'XLSX',
  Key: 'Region',
};

function valueOf(owner: string, property: PropertySchema): unknown {
  const { name, type, values } = property;
  if (property.class) return rowOf(owner, property.class);
  if (type === 'credential') return 'FH\\svc';
  if (values) return values.includes('Present') ? 'Present' : values.includes('Intranet') ? 'Intranet' : values[0];
  return type === 'string' ? (NAMES[name] ?? `${owner} ${name}`) : type === 'boolean' ? true : 7;
}

/** A value for every property that is state. */
function rowOf(owner: string, { properties }: ClassSchema) {
  const state = properties.filter(
    ({ signIn, secret, includes, excludes }) => !(signIn || secret || includes || excludes),
  );
  return Object.fromEntries(state.map((one) => [one.name, one.list ? [valueOf(owner, one)] : valueOf(owner, one)]));
}

const types = SHAREPOINT_DSC_TYPES.map((name) => registry.require(name));
const farmWide = types.filter(({ traits }) => traits.scope === 'environment');
const resources: any = Object.fromEntries(farmWide.map((schema) => [schema.name, [rowOf(schema.name, schema)]]));
resources.SPPublishServiceApplication[0].Name = NAMES.ServiceAppName;
resources.SPManagedAccount[0].Account = resources.SPManagedAccount[0].AccountName;
resources.SPSiteUrl[0].Url = HOSTED;
resources.SPLogLevel[0].Name = 'Changed log levels';
resources.SPService.push({ Name: 'Off', Ensure: 'Absent' });
resources.SPTimerJobState.push({ TypeName: 'Farm.Job', WebAppUrl: 'N/A', Enabled: false });
resources.SPSearchAuthoritativePage.push({
  ServiceAppName: NAMES.ServiceAppName,
  Path: `${SITE}/old`,
  Action: 'Demoted',
  Ensure: 'Present',
});
for (const type in resources)
  if (/^SPProject/.test(type) && resources[type][0].Url) resources[type][0].Url = `${SITE}/pwa`;
// The module's Get does not read these, and what the stand-in makes up for them must not reach the dump.
delete resources.SPUserProfileProperty[0].PropertyMappings;
delete resources.SPUserProfileSyncConnection[0].Port;

const blobCache = rowOf('SPBlobCacheSettings', registry.require('SPBlobCacheSettings'));
const onServer = {
  SPBlobCacheSettings: ['Default', 'Intranet'].map((Zone) => ({ ...blobCache, Zone })),
  SPUserProfileSyncService: [{ UserProfileServiceAppName: NAMES.UserProfileService, Ensure: 'Present' }],
};

const roles = ['SharePoint', 'Custom'];
const sites = [SITE, HOSTED, 'https://plain.fernhill.test'].map((url) => ({
  url,
  hostHeader: url !== SITE,
}));
const farm = (tables: object, more: object = {}) => ({
  nodes: [{ name: 'SP01', roles }],
  sharepoint: {
    centralAdminUrl: 'https://admin.fernhill.test',
    webApplications: [{ url: SITE, name: 'Portal', sites }],
  },
  resources: tables,
  ...more,
});

const HEALTH_JOB = 'Microsoft.SharePoint.Administration.Health.SPHealthAnalyzerJobDefinition';
const job = (TypeName: string, WebAppUrl: string) => ({ TypeName, WebAppUrl, Enabled: true });
const resultSource = (Name: string, more = {}) => ({ ...resources.SPSearchResultSource[0], Name, ...more });

/** Instances that a farm has, and that the collector must neither write nor take as absent. */
const UNREADABLE = {
  SPFarmPropertyBag: [
    { Key: 'SmtpPassword', Value: 'MARKER' },
    { Key: 'EncryptionKey', Value: 'MARKER' },
    { Key: 'Crm', Value: 'Server=sql;Pwd=MARKER' },
    { Key: 'Settings', Value: '<a><password>MARKER</password></a>' },
    { Key: 'SharePointContentDsc template|memo|sites', Value: 'Present' },
  ],
  SPWebAppPropertyBag: [{ WebAppUrl: SITE, Key: 'Feed', Value: 'https://ana:MARKER@feed.fernhill.test' }],
  SPTimerJobState: [job(HEALTH_JOB, 'N/A'), job('Twice', SITE), job('Both', 'N/A')],
  SPSearchResultSource: [
    resultSource('Web', { ConnectionUrl: 'https://find.fernhill.test/?q={searchTerms}&key=MARKER' }),
  ],
  SPUserProfileSection: resources.SPUserProfileSection,
  SPDatabaseAAG: resources.SPDatabaseAAG,
};
/** And some that it has no way to find. */
const UNFOUND = {
  SPSearchResultSource: [resultSource('Of a site', { ScopeName: 'SPSite', ScopeUrl: SITE }), resultSource('Pages')],
  SPLogLevel: [{ ...resources.SPLogLevel[0], Name: 'Ours' }],
  SPService: [{ Name: 'Hidden' }],
  SPWorkflowService: resources.SPWorkflowService,
};
const partial = farm(
  {
    ...UNREADABLE,
    ...{ SPLogLevel: [], SPService: [], SPWorkflowService: [], SPProjectServerLicense: [] },
    SPTimerJobState: [...UNREADABLE.SPTimerJobState, job('Both', SITE)],
    SPSearchServiceApp: resources.SPSearchServiceApp,
    SPUserProfileServiceApp: ['A', 'B'].map((Name) => ({ ...resources.SPUserProfileServiceApp[0], Name })),
  },
  {
    nodes: [{ name: 'SP01', roles, denied: ['Get-SPDatabase'] }],
    farmObjects: {
      'Get-SPTimerJob': [job('Twice', SITE)],
      'Get-SPEnterpriseSearchResultSource': [{ Name: 'Pages', BuiltIn: true }],
    },
  },
);

describeWith(['pwsh'], 'the collector on SharePointDsc', () => {
  let whole: Awaited<ReturnType<typeof runCollector>>[number];
  let faulty: typeof whole;
  let inPart: typeof whole;

  beforeAll(async () => {
    const faults = {
      SPServiceAppPool: [
        { Name: 'Hidden', ServiceAccount: 'a', Ensure: 'Absent' },
        { Name: 'Bare', Ensure: 'Present' },
        { Name: 'Echo', ServiceAccount: 'revdsc-unknown', Ensure: 'Present' },
      ],
      SPQuotaTemplate: [{ Name: 'Odd', StorageMaxInMB: 0.5, StorageWarningInMB: 3, Colour: 'red' }],
    };
    const nodes = ['SP01', 'SP02'].map((name) => ({ name, roles, resources: onServer }));
    const farms = [farm(resources, { nodes }), farm(faults), partial];
    [whole, faulty, inPart] = (
      await Promise.all(farms.map((one) => runCollector(one, ['-Include SharePointDsc'])))
    ).flat() as any;
  });

  it('finds an instance of each type, and keeps every value', async () => {
    const [real, read] = await Promise.all([loadContent({ resources }), loadContent(whole.text)]);
    const statesOf = (source: typeof real, type: string) =>
      source.statesOf(type).map(({ PsDscRunAsCredential, ...state }) => state);
    expect(whole.said).toEqual([`Wrote ${whole.path}.`, 'exit 0']);
    for (const { name } of farmWide)
      expect.soft(statesOf(read, name), name).toEqual(expect.arrayContaining(statesOf(real, name)));
  });

  it("reads each server's profile synchronization, and the blob cache of this one alone", () => {
    const [here, other] = whole.dump.nodes.map((node: any) => node.resources);
    expect(here).toMatchObject(onServer);
    expect(other).toMatchObject({ SPUserProfileSyncService: onServer.SPUserProfileSyncService });
    expect(other).not.toHaveProperty('SPBlobCacheSettings');
  });

  it('takes what it cannot find or must not read as unknown, and only that', async () => {
    const { configuration, statesOf } = await loadContent(inPart.text);
    const coverage = coverageOf(configuration);
    async function takenAsKnown(tables: object) {
      const { instances } = (await loadContent({ resources: tables })).configuration;
      expect(instances).toHaveLength(Object.values(tables).flat().length);
      return instances.filter((one) => !coverage.gapOf(one)).map(({ schema }) => schema.name);
    }
    expect(await takenAsKnown(UNREADABLE)).toEqual([]);
    expect(await takenAsKnown(UNFOUND)).toEqual([]);
    const absent = {
      SPFarmPropertyBag: resources.SPFarmPropertyBag,
      SPLogLevel: resources.SPLogLevel,
      SPSearchResultSource: resources.SPSearchResultSource,
      SPTimerJobState: [job('Gone', SITE)],
    };
    expect((await takenAsKnown(absent)).sort()).toEqual(Object.keys(absent));
    expect(statesOf('SPTimerJobState').map(({ TypeName }) => TypeName)).toEqual(['Both']);
    expect(statesOf('SPFarmPropertyBag')).toEqual([]);
    expect(inPart.dump.resources).not.toHaveProperty('SPProjectServerLicense');
    expect(inPart.text).not.toContain('MARKER');
  });

  it('warns of failures, but not of what it leaves out on purpose', () => {
    expect(inPart.said.filter((line) => line.startsWith('Not read'))).toEqual([
      'Not read: SPDatabaseAAG: Access to Get-SPDatabase is denied.',
      'Not read: SPUserProfileSection: SharePointDsc cannot tell the properties of several user profile applications apart.',
    ]);
    expect(inPart.said.at(-1)).toBe('exit 2');
  });

  it('takes an answer that cannot be right as unknown, and still writes a dump that loads', async () => {
    const { statesOf, configuration } = await loadContent(faulty.text);
    expect(configuration.gaps.map(({ where, reason }) => `${where!.value}: ${reason}`).sort()).toEqual([
      'Bare: SharePointDsc returned no ServiceAccount.',
      'Echo: SharePointDsc returned no ServiceAccount.',
      'Hidden: The farm has it, but SharePointDsc does not find it.',
    ]);
    expect(statesOf('SPQuotaTemplate')).toEqual([
      { Name: 'Odd', StorageWarningInMB: 3, PsDscRunAsCredential: expect.anything() },
    ]);
    expect(faulty.said).toContain('Not read: SPQuotaTemplate.StorageMaxInMB: it is not a uint32');
    expect(faulty.said).toContain('Colour is not a property of SPQuotaTemplate that revdsc knows, and is left out.');
  });
});

describe('the manual', () => {
  const manual = readFileSync('docs/platforms/sharepoint/collect.md', 'utf8');
  function listedUnder(heading: string, column: number) {
    const [, section] = new RegExp(`# ${heading}\\n(.*?)\\n#`, 's').exec(manual)!;
    const rows = section!.split('\n').filter((line) => line.startsWith('|'));
    return rows.flatMap((row) => row.split('|')[column]!.match(/\bSP\w+/g) ?? []).sort();
  }

  it('lists the types that the collector reads through SharePointDsc', () => {
    expect(listedUnder('Through SharePointDsc', 2)).toEqual(types.map(({ name }) => name).sort());
  });

  it("lists the module's types that it does not read at all", () => {
    const read = new Set([...types, ...sharePointResources].map(({ name }) => name));
    const modules = JSON.parse(readFileSync('resources/sharepoint/catalog/index.json', 'utf8'));
    const all: string[] = modules.find(({ name }: any) => name === 'SharePointDsc').resources;
    expect(listedUnder('Not collected', 1)).toEqual(all.filter((name) => !read.has(name)).sort());
  });
});
