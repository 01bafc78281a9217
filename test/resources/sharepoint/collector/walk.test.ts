import { createHash } from 'node:crypto';
import { beforeAll, expect, it } from 'vitest';
import { sharePointResources } from '../../../../resources/sharepoint/resources/index.js';
import { describeWith } from '../../../support/needs.js';
import { collectFarms, compareWith, readJson } from './support.js';

const production = readJson('examples/production.json');
const test = readJson('examples/test.json');
const INTRANET = 'https://intranet.contoso.example';
const TEAMS = 'https://teams.contoso.example';
const DEALS = `${TEAMS}/sites/deals`;

const sitesOf = (farm: any) => farm.webApplications.flatMap(({ sites }: any) => sites);
const siteAt = (farm: any, url: string) => sitesOf(farm).find((site: any) => site.url === url);
const webAt = (farm: any, url: string) => siteAt(farm, url).webs[0];
const deny = (url: string, member = '*') => `[StandIn.Farm]::Deny('${url}', '${member}')`;

function edited(edit: (farm: any) => void) {
  const dump = structuredClone(production);
  edit(dump.sharepoint);
  return dump;
}

const withoutSubweb = edited((farm) => siteAt(farm, DEALS).webs.pop());

const receiver = {
  type: 'ItemAdded',
  class: 'Contoso.Audit',
  assembly: 'Contoso',
  name: 'Audit',
  sequence: 5,
  synchronization: 'Asynchronous',
};

/** What the examples have none of. */
const richer = edited((farm) => {
  const site = siteAt(farm, DEALS);
  const [web, subweb] = site.webs;
  const [pitchbooks] = web.lists;
  farm.hostHeaderManagedPaths = [{ name: 'own', explicit: true }];
  farm.features = [{ name: 'FarmWide', version: '2.0.0.0' }];
  farm.webApplications[1].contentDatabases[0].enabled = false;
  farm.featureDefinitions[2].elements.modules[0].files[0].properties = { Title: 'Room' };
  site.savedListTemplates = [
    { name: 'Deals.stp', title: 'Deals', featureId: '00bfea71-de22-43b2-a848-c05709900100', templateType: 100 },
  ];
  site.features.push({ id: 'aaaaaaaa-1111-4111-8111-111111111111', version: '1.0.0.0' });
  Object.assign(web.properties, { Count: '1', Keys: 'a "b" ü 😀', keys2: '' });
  web.receivers = [{ ...receiver, type: 'WebDeleting' }];
  pitchbooks.receivers = [receiver, { ...receiver, sequence: 6 }];
  pitchbooks.contentTypes[1].fieldLinks[0].defaultValue = 'a < b';
  Object.assign(pitchbooks.fields[0], {
    attributes: { MaxLength: '40' },
    innerXml: '<Validation Message="No">=1</Validation>',
  });
  Object.assign(pitchbooks.views[1], {
    query: '<OrderBy><FieldRef Name="Client"/></OrderBy>',
    groupDescending: ['Grouping'],
    collapse: true,
    groupLimit: 7,
    scope: 'RecursiveAll',
    toolbar: 'Freeform',
    toolbarXml: '<HTML>New</HTML>',
  });
  web.webParts.push({
    page: 'Loose/Page.aspx',
    title: 'Note',
    type: 'Microsoft.SharePoint.WebPartPages.ContentEditorWebPart',
    zone: 'Top',
    order: 2,
    xml: '<WebPart xmlns="http://schemas.microsoft.com/WebPart/v2"><Title>Note</Title></WebPart>',
  });
  subweb.features = [{ name: 'ContosoDealRoom', version: '1.2.0.0' }];
  subweb.lists = [{ ...webAt(farm, INTRANET).lists[2], url: 'SitePages', contentTypes: [] }];
  const page = {
    url: 'SitePages/DealRoom.aspx',
    type: 'GhostableInLibrary',
    source: 'ContosoDealRoom\\Pages\\DealRoom.aspx',
    sha256: createHash('sha256').update('The content of DealRoom.aspx').digest('hex'),
  };
  subweb.files = [{ ...page, properties: { Title: 'Room' } }];
  // This one was left behind when its feature was deactivated.
  web.files = [{ ...page, type: 'Ghostable' }];
  const { forms } = webAt(farm, INTRANET);
  forms.push(...[1, 2, 3].map((number) => ({ ...forms[0], url: `Expenses/Old/${number}.xml` })));
  const hostNamed = structuredClone(siteAt(farm, TEAMS));
  hostNamed.url = hostNamed.webs[0].url = 'https://own.contoso.example';
  farm.webApplications[1].sites.push({ ...hostNamed, hostHeader: true });
});

const secretive = edited((farm) => {
  const web = webAt(farm, INTRANET);
  Object.assign(web.properties, { SmtpPassword: 'MARKER', crm: 'Server=a;Pwd=MARKER', tokenOfCrm: 'MARKER' });
  farm.featureDefinitions[0].properties = { ApiKey: 'MARKER' };
  web.dataConnections[0].select.webUrl = 'https://me:MARKER@intranet.contoso.example';
  web.dataConnections[1].select.connectionString = 'Data Source=a;Password="MARKER;MARKER";User ID=me';
  web.dataConnections[1].explicit = { credentialType: 'SQL', userId: 'me', password: 'MARKER' };
  web.webParts = [{ page: 'default.aspx', title: 'Data', xml: '<WebPart><DbPassword>MARKER</DbPassword></WebPart>' }];
});

describeWith(['pwsh'], "the collector's walk of a farm", () => {
  let runs: ReturnType<typeof collectFarms>;

  beforeAll(() => {
    runs = collectFarms({
      production: { farm: production },
      test: { farm: test },
      richer: { farm: richer },
      secretive: { farm: secretive },
      deniedRoot: { farm: withoutSubweb, before: deny(`site:${TEAMS}`) },
      deniedParts: {
        farm: production,
        before: [
          deny(`${INTRANET}/Lists/Clients`),
          deny(`${INTRANET}/Expenses`, 'GetItems'),
          deny(`${INTRANET}/sites/hub`, 'Fields'),
          deny(`${DEALS}/emea`),
          deny(`${DEALS}/Pitchbooks`, 'Views'),
          deny(`site:${TEAMS}`, 'AllWebs'),
          deny(`site:${INTRANET}/sites/hub`, 'Features'),
          deny('', 'Features'),
        ].join('\n'),
      },
      deniedDefinitions: { farm: richer, before: deny('', 'FeatureDefinitions') },
      unlisted: { farm: richer, before: deny(`application:${TEAMS}/`, 'Sites') },
      damaged: {
        farm: edited((farm) =>
          webAt(farm, DEALS).webParts.push({
            page: 'default.aspx',
            title: 'Lost',
            type: 'Microsoft.SharePoint.WebPartPages.ErrorWebPart',
          }),
        ),
        before: `$web = Get-SPWeb ${INTRANET}
          foreach ($url in 'Data Connections/Clients.udcx', 'FormServerTemplates/Expenses-1.xsn') {
            $null = [StandIn.Builder]::PutFile($web, $url, [Text.Encoding]::UTF8.GetBytes('<MARKER></a>'))
          }
          $web.Dispose()`,
      },
      changedStock: {
        farm: production,
        before: `$web = Get-SPWeb ${DEALS}
          $field = $web.Lists['Pitchbooks'].Fields['Title']
          $field.SchemaXml = $field.SchemaXml.Replace('DisplayName="Title"', 'DisplayName="Deal" Version="1"')
          $web.Dispose()`,
      },
      oneSite: { farm: withoutSubweb, limits: `-Site ${DEALS.toUpperCase()}/` },
      oneApplication: { farm: richer, limits: '-WebApplication Intranet' },
      mistyped: { farm: production, limits: `-WebApplication https://nowhere -Site ${TEAMS}/sites/none` },
    });
  });

  it.each([
    ['production', production],
    ['test', test],
    ['richer', richer],
  ])('gives back the %s farm', async (name, dump) => {
    const { changes, unknown, same } = await compareWith(dump, runs[name].path);
    expect({ changes, unknown, said: runs[name].said }).toEqual({ changes: [], unknown: [], said: [] });
    expect(same).toBeGreaterThan(90);
  });

  it('reads every type that a farm holds', async () => {
    const held = sharePointResources.map(({ name }) => name).filter((name) => name !== 'SPTargetedDocumentTemplate');
    expect((await compareWith(richer, runs.richer.path)).types).toEqual(expect.arrayContaining(held));
  });

  it('closes all that it opens, also after errors, and holds one site at a time', () => {
    for (const [name, { open, mostOpen }] of Object.entries(runs)) {
      expect([name, open]).toEqual([name, 0]);
      // A site, a web, and a web part manager with its own web.
      expect(mostOpen).toBeLessThanOrEqual(4);
    }
  });

  it("marks what is SharePoint's own, until someone changes it", async () => {
    const web = webAt(runs.production.farm, DEALS);
    const marked = (items: any[], field: string) => items.filter(({ builtIn }) => builtIn).map((item) => item[field]);
    expect(marked(web.fields, 'name')).toEqual(['Title', 'ContentType', 'Modified']);
    expect(marked(web.contentTypes, 'name')).toContain('Document Set');
    expect(marked(web.lists, 'url')).toEqual(['_catalogs/lt', 'FormServerTemplates']);
    expect((await compareWith(production, runs.changedStock.path)).changes).toEqual([
      `added SPListColumn ${DEALS}/Pitchbooks|Title`,
    ]);
  });

  it('writes no secret, and nothing that was filled into a form', () => {
    expect(runs.secretive.text).not.toMatch(/MARKER|what the user filled in/);
    expect(webAt(runs.secretive.farm, INTRANET).dataConnections[1]).toMatchObject({
      select: { connectionString: 'Data Source=a;Password=********;User ID=me' },
      explicit: { userId: 'me', password: '********' },
    });
  });

  it('takes a denied site as unknown, and still sees a loss in the site below its URL', async () => {
    const { changes, unknown } = await compareWith(production, runs.deniedRoot.path);
    expect(runs.deniedRoot.said).toEqual([expect.stringContaining(`of ${TEAMS}: Access is denied`)]);
    expect(changes).toEqual([`removed SPWeb ${DEALS}/emea`]);
    expect(unknown).toEqual(expect.arrayContaining([`SPSite ${TEAMS}`, `SPSiteColumn ${TEAMS}|Client`]));
    expect(unknown.filter((line) => /intranet|deals/.test(line))).toEqual([]);
  });

  it('takes each part that is denied as unknown, and reads the rest', async () => {
    const { changes, unknown, same } = await compareWith(production, runs.deniedParts.path);
    expect(changes).toEqual([]);
    expect(unknown).toEqual(
      expect.arrayContaining([
        `SPList ${INTRANET}/Lists/Clients`,
        `SPListColumn ${INTRANET}/Lists/Clients|Sector`,
        `SPFormLink ${INTRANET}/Expenses/2023-0417.xml`,
        `SPSiteColumn ${INTRANET}/sites/hub|RiskRating`,
        `SPWeb ${DEALS}/emea`,
        `SPListView ${DEALS}/Pitchbooks|By Grouping`,
        `SPContentType ${TEAMS}|Pitchbook`,
      ]),
    );
    expect(same).toBeGreaterThan(60);
  });

  it('does not know the files of features that it could not read', async () => {
    const { changes, unknown } = await compareWith(richer, runs.deniedDefinitions.path);
    // Nor can it then tell which columns and types are SharePoint's own.
    expect(changes.filter((line) => !line.startsWith('added'))).toEqual([]);
    expect(unknown).toContain(`SPProvisionedFile ${DEALS}/emea|SitePages/DealRoom.aspx`);
  });

  it('takes even host-named sites as unknown when the sites cannot be listed', async () => {
    const { changes, unknown } = await compareWith(richer, runs.unlisted.path);
    expect(changes).toEqual([]);
    expect(unknown).toEqual(expect.arrayContaining([`SPSite ${DEALS}`, 'SPSite https://own.contoso.example']));
  });

  it('records a damaged file or web part, without quoting it', async () => {
    const { changes, unknown } = await compareWith(production, runs.damaged.path);
    expect(changes).toEqual([]);
    expect(unknown.sort()).toEqual([
      `SPDataConnectionFile ${INTRANET}/Data Connections/Clients.udcx`,
      `SPFormTemplate ${INTRANET}/FormServerTemplates/Expenses-1.xsn`,
      `SPWebPart ${DEALS}|default.aspx|Pitchbooks`,
    ]);
    expect(runs.damaged.said).toHaveLength(3);
    expect(runs.damaged.text).not.toContain('MARKER');
  });

  it('limited to a site, sees a loss in it and knows nothing of the others', async () => {
    const { changes, unknown } = await compareWith(production, runs.oneSite.path);
    expect(runs.oneSite.said).toEqual([]);
    expect(changes).toEqual([`removed SPWeb ${DEALS}/emea`]);
    expect(unknown).toEqual(expect.arrayContaining(['SPWebApplication Intranet', `SPSite ${TEAMS}`]));
    expect(unknown.filter((line) => line.includes('deals'))).toEqual([]);
  });

  it('limited to a web application, knows nothing of the sites of the others', async () => {
    const { changes, unknown } = await compareWith(richer, runs.oneApplication.path);
    expect(changes).toEqual([]);
    expect(unknown).toContain('SPSiteColumn https://own.contoso.example|Client');
    expect(unknown.filter((line) => /intranet/i.test(line))).toEqual([]);
  });

  it('says so when a limit names nothing, and then reads no site', () => {
    expect(runs.mistyped.said).toEqual([expect.stringContaining('nowhere'), expect.stringContaining('sites/none')]);
    expect(sitesOf(runs.mistyped.farm).filter(({ urlOnly }: any) => !urlOnly)).toEqual([]);
  });
});
