import { describe, expect, it } from 'vitest';
import { declaredContent } from '../../../../resources/sharepoint/resources/features/declared-content.js';
import { farmOfContent } from '../../../../resources/sharepoint/model/index.js';
import { compare } from '../../../../src/engine/compare/compare.js';
import { Input, importSources } from '../../../../src/index.js';
import { DEALS, EMEA, INTRANET, PITCHBOOKS, testFarm } from '../farm.js';
import { differences, open } from '../open.js';

describe('what is known', () => {
  it('has no gaps where every list is there', () => expect(open(testFarm().dump).state().gaps).toEqual([]));

  it('takes a missing list as unknown, and an empty one as none', () => {
    const [unknown, none] = [testFarm(), testFarm()];
    delete unknown.list.views;
    none.list.views = [];
    unknown.emea.lists.push({ url: 'Other', contentTypes: [], fields: [], views: [], receivers: [] });
    expect(open(unknown.dump).state().gaps).toEqual([
      { type: 'SPListView', where: { property: 'ListUrl', value: PITCHBOOKS }, reason: 'the dump has no views there' },
    ]);
    expect(differences(testFarm().dump, unknown.dump)).toEqual([`added SPList ${EMEA}/Other`]);
    expect(differences(testFarm().dump, none.dump)).toHaveLength(2);
  });

  it('does not call a type collected that no holder has', () => {
    const { dump, list } = testFarm();
    delete list.views;
    expect(
      open(dump)
        .state()
        .collected!.map(({ type }) => type),
    ).not.toContain('SPListView');
  });

  it('takes all in a site that could not be read as unknown', () => {
    const { dump, farm, application } = testFarm();
    application.sites.pop();
    farm.gaps = [{ url: DEALS, reason: 'Access denied' }];
    expect(differences(testFarm().dump, dump)).toEqual([]);
  });

  it('still sees a removal in a site below a root site that could not be read', () => {
    const { dump, farm, application, list } = testFarm();
    application.sites.shift();
    farm.gaps = [{ url: INTRANET, reason: 'Access denied' }];
    list.views.pop();
    expect(differences(testFarm().dump, dump)).toEqual([`removed SPListView ${PITCHBOOKS}|By Grouping`]);
  });

  it('still sees a removal in a web below one whose lists are unknown', () => {
    const [before, after] = [testFarm(), testFarm()];
    before.emea.lists.push({ url: 'Other', views: [{ title: 'All' }] });
    after.emea.lists.push({ url: 'Other', views: [] });
    delete after.root.lists;
    expect(differences(before.dump, after.dump)).toEqual([`removed SPListView ${EMEA}/Other|All`]);
  });

  it('limits a recorded gap to its types', () => {
    const { dump, farm } = testFarm();
    farm.gaps = [{ url: INTRANET, types: ['splist'], reason: 'Timed out' }];
    expect(
      open(dump)
        .state()
        .gaps.map(({ type }) => type),
    ).toEqual(['SPList']);
  });

  it('knows that a new web is empty', () => {
    const farm = open(testFarm().dump);
    farm.set('SPWeb', { Url: `${DEALS}/apac` });
    farm.set('SPList', { Url: `${DEALS}/apac/Docs`, WebUrl: `${DEALS}/apac` });
    expect(farm.state().gaps).toEqual([]);
  });
});

describe('content of which only the site URL is known', () => {
  const packaged = (change: (parts: any) => unknown = () => undefined) => {
    const parts = testFarm();
    change(parts);
    const featureDefinitions = [parts.core, parts.pitchbookFeature];
    return { sharepoint: { featureDefinitions, ...farmOfContent(DEALS, declaredContent(featureDefinitions)) } };
  };
  const drift = (farm: object, desired: object) =>
    compare(open(farm).state(), open(desired).state(), { partial: true }).changes.flatMap(
      ({ change, key, properties }) => (change === 'removed' ? [] : `${key} ${properties.map(({ path }) => path)}`),
    );

  it('has no web application, site or web', () => {
    const { instances, collected } = open(packaged()).state();
    const types = [...instances.map(({ schema }) => schema.name), ...collected!.map(({ type }) => type)];
    expect(types.filter((type) => /^SP(WebApplication|Site|Web)$/.test(type))).toEqual([]);
    expect(types).toContain('SPContentType');
  });

  it('is met by a farm whose types also have what they inherit', () => {
    expect(drift(testFarm().dump, packaged())).toEqual([]);
    const { dump, root } = testFarm();
    root.contentTypes[1].fieldLinks.pop();
    expect(drift(dump, packaged())).toEqual([`${DEALS}|Pitch Document FieldLinksToInclude`]);
  });

  it('differs from its next version', () => {
    const next = packaged(({ core }) => core.elements.fields.pop());
    expect(differences(packaged(), next)).toEqual([
      'changed SPFeatureDefinition Fernhill_Core Elements',
      `removed SPSiteColumn ${DEALS}|DealStage`,
    ]);
  });

  it('can be built in an empty dump', () => {
    const built = {};
    expect(open(built).apply(open(packaged()).state(), { complete: true }).tabled).toEqual([]);
    expect(differences(packaged(), built)).toEqual([]);
  });

  it('inherits when it is applied to a farm', () => {
    const { dump, root } = testFarm();
    root.contentTypes.length = 1;
    root.lists = root.webParts = [];
    open(dump).apply(open(packaged()).state());
    const { fieldLinks, xmlDocuments, declared } = root.contentTypes[1];
    expect([fieldLinks.map(({ name }: any) => name), xmlDocuments.length, declared]).toEqual([
      ['Title', 'Client', 'Grouping'],
      1,
      undefined,
    ]);
  });
});

it('keeps secrets out of instances, warnings and imported dumps', async () => {
  const { dump, application, root, core } = testFarm();
  application.dsc = { DatabaseCredentials: { UserName: 'sa', Password: 'MARKER' } };
  root.properties = { CrmPassword: 'MARKER', Crm: 'Server=x;Pwd=MARKER' };
  core.properties = { ApiKey: 'MARKER' };
  const xml = `<w a="x;Password=MARKER;y" UserPassword='MARKER'><property name="Password" type="string">MARKER</property><Password>MARKER</Password></w>`;
  root.webParts.push({ page: 'a.aspx', title: 'CRM', xml });
  core.elements.modules[0].files[0].webParts = [{ title: 'CRM', xml }];
  const opened = open(dump);
  expect(
    JSON.stringify([opened.state().instances.map(({ properties }) => properties), opened.warnings()]),
  ).not.toContain('MARKER');
  const imported = JSON.stringify((await importSources(Input.ofBytes('farm.json', JSON.stringify(dump)))).dump);
  expect(imported).not.toContain('MARKER');
  expect(imported).toContain('x;Password=(withheld);y');
});
