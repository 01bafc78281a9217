import { describe, expect, it } from 'vitest';
import {
  publish,
  refreshAll,
  republish,
  unpublish,
} from '../../../../resources/sharepoint/resources/hub/publishing.js';
import { sync } from '../../../../resources/sharepoint/resources/hub/sync.js';
import { DEALS, HUB, INTRANET, TEAMS, example, named, type Example } from '../example.js';

const idOf = (farm: Example, name: string) => named(farm.hub.contentTypes, name).id;
const entryOf = (farm: Example, name: string) =>
  farm.hubSite.sharedPackages.find((entry: any) => entry.packageId === idOf(farm, name));
const published = async (farm: Example) => (await farm.states('SPPublishedContentType')).map(({ Name }) => Name).sort();

function withRiskOnPitch() {
  const farm = example();
  named(farm.hub.contentTypes, 'Pitch Document').fieldLinks.push({
    id: named(farm.hub.fields, 'RiskRating').id,
    name: 'RiskRating',
  });
  return farm;
}
const linksOf = (type: any) => type.fieldLinks.map(({ name }: any) => name);

describe('publishing', () => {
  it('adds an entry for a set and for its allowed types, later than every stamp', () => {
    const farm = example();
    expect(farm.run((context) => publish(context, ['due diligence']))).toEqual([
      `${HUB}: publish Due Diligence`,
      `${HUB}: publish Diligence Report`,
    ]);
    expect(entryOf(farm, 'Due Diligence')).toEqual({
      packageId: idOf(farm, 'Due Diligence'),
      packageType: '{B4AD3A44-D934-4C91-8D1F-463ACEADE443}',
      termStoreId: farm.hubSite.sharedPackages[0].termStoreId,
      termStoreName: 'Managed Metadata',
      unpublished: false,
      modified: '2024-03-04T10:00:01Z',
    });
  });

  it('allows only publish without a live entry, and only republish and unpublish with one', () => {
    const farm = example();
    expect(() => farm.run((context) => publish(context, ['Pitchbook']))).toThrow('already published; use republish');
    expect(() => farm.run((context) => republish(context, ['Due Diligence']))).toThrow('not published; use publish');
    expect(() => farm.run((context) => unpublish(context, ['Due Diligence']))).toThrow('is not published');
    expect(() => farm.run((context) => publish(context, ['Nothing']))).toThrow('has no content type Nothing');
  });

  it('updates the entry in place on unpublish, and again on publish', () => {
    const farm = example();
    const entry = entryOf(farm, 'Pitchbook');
    farm.run((context) => unpublish(context, ['Pitchbook']));
    expect(entry).toMatchObject({ unpublished: true, modified: '2024-03-04T10:00:01Z' });
    expect(() => farm.run((context) => republish(context, ['Pitchbook']))).toThrow('use publish');
    farm.run((context) => publish(context, ['Pitchbook']));
    expect(entry.unpublished).toBe(false);
    expect(farm.hubSite.sharedPackages).toHaveLength(2);
  });

  it('needs a site that a service application names and that has the feature', () => {
    const farm = example();
    expect(() => farm.set('SPPublishedContentType', { HubUrl: DEALS, Id: idOf(farm, 'Pitchbook') })).toThrow(
      'is no content type hub',
    );
    farm.hubSite.features.pop();
    expect(() => farm.run((context) => publish(context, ['Due Diligence']))).toThrow('ContentTypeHub is not active');
  });

  it('takes the feature for the hub where the dump has no service applications', async () => {
    const farm = example();
    delete farm.dump.resources;
    expect(await published(farm)).toEqual(['Pitch Document', 'Pitchbook']);
  });

  it('passes over packages of another kind', async () => {
    const farm = example();
    entryOf(farm, 'Pitchbook').packageType = '{00000000-0000-0000-0000-000000000001}';
    expect(await published(farm)).toEqual(['Pitch Document']);
  });
});

describe('SPPublishedContentType', () => {
  it('publishes a set with its allowed types, and unpublishes when absent', async () => {
    const farm = example();
    await farm.apply({ SPPublishedContentType: [{ HubUrl: HUB, Id: idOf(farm, 'Due Diligence') }] });
    expect(await published(farm)).toEqual(['Diligence Report', 'Due Diligence', 'Pitch Document', 'Pitchbook']);
    await farm.apply({ SPPublishedContentType: [{ HubUrl: HUB, Id: idOf(farm, 'Pitchbook'), Ensure: 'Absent' }] });
    expect(entryOf(farm, 'Pitchbook').unpublished).toBe(true);
  });

  it('refuses a type that the hub lacks', () => {
    expect(() => example().set('SPPublishedContentType', { HubUrl: HUB, Id: '0x0101AA' })).toThrow(
      'has no content type 0x0101AA',
    );
  });

  it('can copy a hub whose set is published without an allowed type', async () => {
    const [source, target] = [example(), example()];
    entryOf(source, 'Pitch Document').unpublished = true;
    const [{ Name, ...state }] = await source.states('SPPublishedContentType');
    expect(state.UnpublishedAllowedTypes).toEqual([idOf(source, 'Pitch Document')]);
    target.hubSite.sharedPackages = [];
    await target.apply({ SPPublishedContentType: [state] });
    expect(await published(target)).toEqual([Name]);
  });

  it('stays, as an orphan, when its type is deleted', async () => {
    const farm = example();
    const Id = idOf(farm, 'Pitchbook');
    farm.set('SPContentType', { Url: HUB, Name: 'Pitchbook', Ensure: 'Absent' });
    expect(await farm.states('SPPublishedContentType')).toContainEqual(expect.objectContaining({ Id, Orphaned: true }));
  });
});

describe('sync', () => {
  it('takes nothing that is as old as the stamp', () => {
    expect(withRiskOnPitch().run(sync)).toEqual({ done: [], failed: [] });
  });

  it('gives each subscriber read-only copies and their columns, advances its stamp and keeps the entries', () => {
    const farm = example();
    farm.run((context) => publish(context, ['Due Diligence']));
    expect(farm.run(sync).done).toHaveLength(6);
    for (const web of [farm.intranet, farm.teams, farm.deals]) {
      expect(named(web.contentTypes, 'Due Diligence')).toEqual({
        ...named(farm.hub.contentTypes, 'Due Diligence'),
        readOnly: true,
      });
      expect(named(web.fields, 'RiskRating').choices).toEqual(['Low', 'Medium', 'High']);
      expect(web.properties.metadatatimestamp).toMatch(/^[0-9a-f]{32}\|2024-03-04T10:00:02Z$/);
    }
    expect(farm.hubSite.sharedPackages).toHaveLength(4);
    expect(farm.run(sync).done).toEqual([]);
    expect(farm.findings('*')).toEqual([]);
  });

  it('leaves a copy that cannot be edited', async () => {
    const edit = {
      SPContentType: [{ Url: TEAMS, Name: 'Pitchbook', Id: idOf(example(), 'Pitchbook'), Description: 'Mine' }],
    };
    await expect(example().apply(edit)).rejects.toThrow('read-only');
  });

  it('takes everything on a new site, with the template, and after refresh all', () => {
    const farm = withRiskOnPitch();
    Object.assign(farm.teams, { properties: {}, fields: [], contentTypes: [], templateFiles: [] });
    expect(farm.run(sync).done).toEqual([`${TEAMS}: add Pitch Document`, `${TEAMS}: add Pitchbook`]);
    expect(farm.teams.templateFiles).toEqual([
      { ...farm.hub.templateFiles[0], source: `${HUB}/_cts/Pitch Document/Pitch.dotx` },
    ]);
    expect(farm.run((context) => refreshAll(context, { url: INTRANET }))).toHaveLength(1);
    expect(farm.intranet.properties.metadatatimestamp).toBe('');
    expect(farm.run(sync).done).toEqual([`${INTRANET}: update Pitch Document`]);
  });

  it.each([
    [true, ['Client', 'Grouping', 'RiskRating']],
    ['False', ['Client', 'Grouping']],
  ])('with push-down %s, gives the list %j', (option, links) => {
    const farm = withRiskOnPitch();
    farm.service.ContentTypePushdownEnabled = option;
    farm.run((context) => republish(context, ['Pitch Document']));
    farm.run(sync);
    expect(linksOf(named(farm.deals.contentTypes, 'Pitch Document'))).toContain('RiskRating');
    expect(linksOf(named(farm.deals.lists[0].contentTypes, 'Pitch Document'))).toEqual(links);
  });

  it('makes the copies of an unpublished type local', () => {
    const farm = example();
    farm.run((context) => unpublish(context, ['Pitchbook']));
    expect(farm.run(sync).done).toContain(`${TEAMS}: make Pitchbook local`);
    expect(named(farm.teams.contentTypes, 'Pitchbook')).toEqual({
      ...named(farm.hub.contentTypes, 'Pitchbook'),
      readOnly: false,
    });
  });

  it('brings a parent that the subscriber lacks', () => {
    const farm = example();
    farm.hub.contentTypes.push({ id: `${idOf(farm, 'Diligence Report')}01`, name: 'Tax Report' });
    farm.run((context) => publish(context, ['Tax Report']));
    expect(farm.run((context) => sync(context, { url: DEALS })).done).toEqual([
      `${DEALS}: add Diligence Report`,
      `${DEALS}: add Tax Report`,
    ]);
  });

  it('fails only the site that has the name, and keeps its stamp', () => {
    const farm = example();
    const stamp = farm.teams.properties.metadatatimestamp;
    farm.teams.contentTypes.push({ id: '0x0101AB', name: 'Diligence Report' });
    farm.run((context) => publish(context, ['Diligence Report']));
    expect(farm.run(sync)).toEqual({
      done: [`${INTRANET}: add Diligence Report`, `${DEALS}: add Diligence Report`],
      failed: [`${TEAMS}: cannot take Diligence Report: it has another content type named Diligence Report`],
    });
    expect(farm.teams.properties.metadatatimestamp).toBe(stamp);
  });

  it('reaches only the web applications that have the connection, and none if it does not consume', () => {
    const farm = example();
    farm.dump.resources.SPServiceAppProxyGroup = [{ Name: 'Partners', ServiceAppProxies: ['Search Proxy'] }];
    farm.dump.resources.SPWebAppProxyGroup = [{ WebAppUrl: TEAMS, ServiceAppProxyGroup: 'Partners' }];
    expect(farm.run(refreshAll).map((line) => line.split(': ')[0])).toEqual([INTRANET]);
    farm.service.ContentTypeSyndicationEnabled = false;
    expect(farm.run(sync).done).toEqual([]);
  });

  it.each(['03/04/2024 10:00:00', '2024-03-04 10:00:00Z'])('reads the stamp %s', (time) => {
    const farm = withRiskOnPitch();
    farm.teams.properties.metadatatimestamp = `${'a'.repeat(32)}|${time}`;
    expect(farm.run(sync).done).toEqual([]);
  });
});

describe('findings', () => {
  const cases: [string, (farm: Example) => unknown, string][] = [
    ['hub-not-ready', (farm) => farm.hubSite.features.pop(), 'its syndication feature is not active'],
    ['hub-not-ready', (farm) => (farm.service.ContentTypeHubUrl += '2'), 'there is no such site collection'],
    ['hub-orphan', (farm) => farm.hub.contentTypes.splice(1, 1), 'deleted without being unpublished'],
    [
      'hub-allowed-type-unpublished',
      (farm) => (entryOf(farm, 'Pitch Document').unpublished = true),
      'Pitchbook: subscribers do not get Pitch Document',
    ],
    [
      'hub-subscriber-stale',
      (farm) => (farm.teams.properties.metadatatimestamp = `${'a'.repeat(32)}|2024-03-04T09:59:59Z`),
      'yet to take Pitch Document, Pitchbook',
    ],
    [
      'hub-subscriber-stale',
      (farm) => Object.assign(farm.teams, { properties: {}, contentTypes: [] }),
      'it has no stamp',
    ],
    ['hub-copy-differs', (farm) => farm.teams.contentTypes[0].fieldLinks.pop(), 'differs in field Grouping'],
    ['hub-copy-differs', (farm) => farm.teams.fields[1].choices.pop(), 'differs in column DealStage'],
    ['hub-copy-differs', (farm) => (farm.teams.templateFiles[0].sha256 = '00'), 'differs in template file'],
    ['hub-copy-differs', (farm) => farm.teams.contentTypes.pop(), 'it is missing'],
  ];
  it.each(cases)('%s, case %#', (id, spoil, message) => {
    const farm = example();
    expect(farm.findings(id)).toEqual([]);
    spoil(farm);
    expect(farm.findings(id)).toEqual([expect.stringContaining(message)]);
  });

  it('faults neither a hub on another farm nor a copy whose XML is only spelt otherwise', () => {
    const farm = example();
    farm.teams.contentTypes[0].xmlDocuments[0].xml =
      '<r:Retention Years="7" xmlns:r="urn:contoso:records"></r:Retention>';
    expect(farm.findings('hub-*')).toEqual([]);
    farm.service.ContentTypeHubUrl = 'https://services.contoso.example/sites/hub';
    expect(farm.findings('hub-*')).toEqual([]);
  });
});
