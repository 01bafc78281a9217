import { describe, expect, it } from 'vitest';
import { registry } from '../../../../support/load.js';
import { CLIENT, DEALS, DEAL_DOCUMENT, EMEA, GROUPING, PITCHBOOK, PITCHBOOKS } from '../../farm.js';
import { PITCH_DOCUMENT, RETENTION, SETS, STAGE, TITLE, testFarm } from '../../farm.js';
import { differences, open } from '../../open.js';

const deal = { Url: DEALS, Name: 'Deal Document', Id: DEAL_DOCUMENT };
const pitchbook = { Url: DEALS, Name: 'Pitchbook', Id: PITCHBOOK };
const names = (items: any[]) => items.map(({ name }) => name);
const retention = (years: number) => ({
  Namespace: RETENTION,
  Xml: `<Retention xmlns="${RETENTION}"><Years>${years}</Years></Retention>`,
});

describe('a new content type', () => {
  it("inherits its parent's links, documents and receivers, from a web above too", () => {
    const { dump, root, emea } = testFarm();
    open(dump).set('SPContentType', { Url: EMEA, Name: 'Teaser', Id: `${PITCH_DOCUMENT}01` });
    const { fieldLinks, xmlDocuments, receivers } = root.contentTypes[1];
    expect(emea.contentTypes).toEqual([
      { id: `${PITCH_DOCUMENT}01`, name: 'Teaser', fieldLinks, xmlDocuments, receivers },
    ]);
    expect(emea.contentTypes[0].fieldLinks[0]).not.toBe(fieldLinks[0]);
  });

  it.each([
    [{ Url: DEALS, Name: 'A', Id: `${DEAL_DOCUMENT}0707` }, /needs its parent content type/],
    [{ Url: DEALS, Name: 'A', Id: '0x010100AB' }, /malformed/],
    [{ Url: EMEA, Name: 'pitchbook', Id: '0x01010C' }, /has the ID or name of Pitchbook/],
    [{ Url: `${DEALS}/gone`, Name: 'A', Id: '0x01010C' }, /no site or web at/],
    [{ Url: DEALS, Name: 'A', Id: '0x01010C', XmlDocuments: [{ Namespace: 'u', Xml: '<a' }] }, /not well-formed/],
  ])('is refused, and changes nothing: %j', (desired, cause) => {
    const { dump } = testFarm();
    expect(() => open(dump).set('SPContentType', desired)).toThrow(cause);
    expect(dump).toEqual(testFarm().dump);
  });

  it('comes after its parent, whatever their names', async () => {
    const { dump, emea } = testFarm();
    const rows = [
      { Url: EMEA, Name: 'A', Id: '0x01010C01' },
      { Url: EMEA, Name: 'B', Id: '0x01010C' },
    ];
    await open(dump).applyRows({ SPContentType: rows });
    expect(names(emea.contentTypes)).toEqual(['B', 'A']);
  });

  it('renames the type that has its ID', () => {
    const { dump, root } = testFarm();
    open(dump).set('SPContentType', { ...deal, Name: 'Deal Paper' });
    expect(names(root.contentTypes)).toEqual(['Deal Paper', 'Pitch Document', 'Pitchbook']);
  });

  it('leaves the former name free, to be removed or to be given to another type', () => {
    const { dump, root } = testFarm();
    const [resource, context] = [registry.resource('SPContentType')!, open(dump).context('SPContentType')];
    resource.set({ ...deal, Name: 'Deal Paper' }, context);
    expect(resource.get(deal, context)).toBeUndefined();
    resource.set({ ...deal, Ensure: 'Absent' }, context);
    resource.set({ ...deal, Id: '0x0101EE' }, context);
    expect(names(root.contentTypes)).toEqual(['Deal Paper', 'Pitch Document', 'Pitchbook', deal.Name]);
  });
});

describe('a change', () => {
  const change = {
    ...deal,
    FieldLinks: [{ Id: TITLE }, { Id: STAGE, Name: 'DealStage' }],
    XmlDocuments: [retention(10)],
  };

  it('stays in the type unless it is pushed down', () => {
    const { dump } = testFarm();
    open(dump).set('SPContentType', change);
    expect(differences(testFarm().dump, dump).map((line) => line.split(' ')[1])).toEqual(['SPContentType']);
  });

  it('reaches children and list copies, overwrites their document, and keeps their own links', () => {
    const { dump, root, list } = testFarm();
    list.contentTypes[1].xmlDocuments = [{ xml: retention(1).Xml }, { xml: '<Own xmlns="urn:own"/>' }];
    open(dump).set('SPContentType', { ...change, DocumentTemplate: 'deal.dotx', PushDown: true });
    for (const child of [root.contentTypes[1], list.contentTypes[1]]) {
      expect(names(child.fieldLinks)).toEqual(['Title', 'Grouping', 'DealStage']);
      expect([child.xmlDocuments[0].xml, child.documentTemplate]).toEqual([retention(10).Xml, 'deal.dotx']);
    }
    expect(list.contentTypes[1].xmlDocuments).toHaveLength(2);
    expect(list.contentTypes[0]).toEqual(testFarm().list.contentTypes[0]);
  });

  it('passes over a sealed child, with a warning', () => {
    const { dump, list } = testFarm();
    list.contentTypes[1].sealed = true;
    const farm = open(dump);
    farm.set('SPContentType', { ...change, PushDown: true });
    expect(names(list.contentTypes[1].fieldLinks)).toEqual(['Title', 'Client', 'Grouping']);
    expect(farm.warnings().join()).toMatch(/not pushed down to Pitch Document/);
  });

  it("is refused in a subscriber's read-only copy, unless that is lifted", () => {
    const { dump, root } = testFarm();
    root.contentTypes[0].readOnly = true;
    const farm = open(dump);
    expect(() => farm.set('SPContentType', { ...deal, Description: 'x' })).toThrow(/read-only; change it on the hub/);
    expect(() => farm.set('SPContentType', { ...deal, Name: 'Renamed' })).toThrow(/read-only/);
    farm.set('SPContentType', { ...deal, Description: 'x', ReadOnly: false });
    expect(root.contentTypes[0].description).toBe('x');
  });

  it('merges receivers, never twice', () => {
    const { dump, root } = testFarm();
    const ReceiversToInclude = [
      { Type: 'ItemAdding', ClassName: 'fernhill.deals.groupingreceiver', Sequence: 5 },
      { Type: 'ItemAdded', ClassName: 'Other' },
    ];
    open(dump).set('SPContentType', { Url: DEALS, Name: 'Pitch Document', ReceiversToInclude });
    expect(root.contentTypes[1].receivers.map(({ type, sequence }: any) => [type, sequence])).toEqual([
      ['ItemAdding', 5],
      ['ItemUpdating', 10100],
      ['ItemAdded', undefined],
    ]);
  });
});

it('removes no type or column that is in use', () => {
  const { dump, root } = testFarm();
  const farm = open(dump);
  const remove = (type: string, Name: string) => () => farm.set(type, { Url: DEALS, Name, Ensure: 'Absent' });
  expect(remove('SPContentType', 'Deal Document')).toThrow(/parent of Pitch Document/);
  expect(remove('SPSiteColumn', 'Grouping')).toThrow(/is in the content type Pitch Document/);
  root.lists = [];
  expect(remove('SPContentType', 'Pitch Document')).toThrow(/allowed in the document set Pitchbook/);
});

it('exports a built-in parent that not every site has', () => {
  const { dump, root } = testFarm();
  root.contentTypes.push(
    { id: '0x0101', name: 'Document', builtIn: true },
    { id: '0x01010E', name: 'Unused', builtIn: true },
    { id: '0x01010F', name: 'Used', builtIn: true },
    { id: '0x01010F01', name: 'Child' },
  );
  const marked = open(dump)
    .state()
    .instances.filter(({ builtIn }) => builtIn);
  expect(marked.map(({ properties }) => properties.Name)).toEqual(['Document', 'Unused']);
});

describe('XML documents', () => {
  it('compare as XML, in base64 too', () => {
    const { dump, root } = testFarm();
    const xml = `<r:Retention xmlns:r='${RETENTION}' LastModified="x">\n <!-- legal -->\n <r:Years>7</r:Years>\n</r:Retention>`;
    root.contentTypes[0].xmlDocuments = [{ xml: Buffer.from(xml).toString('base64') }];
    expect(differences(testFarm().dump, dump)).toEqual([]);
    expect(open(dump).get('SPContentType', deal).XmlDocuments).toEqual([{ Namespace: RETENTION, Xml: xml }]);
    root.contentTypes[0].xmlDocuments = [{ xml: retention(8).Xml }];
    expect(differences(testFarm().dump, dump)).toEqual([
      `changed SPContentType ${DEALS}|Deal Document XmlDocuments[${RETENTION}].Xml`,
    ]);
  });

  it('replace only the document of their namespace', () => {
    const { dump, root } = testFarm();
    root.contentTypes[0].xmlDocuments.push({ xml: '<Own xmlns="urn:own"/>' });
    open(dump).set('SPContentType', { ...deal, XmlDocumentsToInclude: [retention(3)] });
    expect(root.contentTypes[0].xmlDocuments).toEqual([{ xml: retention(3).Xml }, { xml: '<Own xmlns="urn:own"/>' }]);
  });
});

describe('a document set', () => {
  it('has its settings as properties, whatever namespace the children are in', () => {
    const { dump, root } = testFarm();
    root.contentTypes[2].xmlDocuments[1].xml = `<SharedFields xmlns="${SETS}/sharedfields"><SharedField id="${GROUPING}"/></SharedFields>`;
    expect(open(dump).get('SPContentType', pitchbook)).toMatchObject({
      AllowedContentTypes: [PITCH_DOCUMENT],
      SharedFields: [GROUPING],
      WelcomePageFields: [CLIENT, STAGE],
      DefaultDocuments: [{ Name: 'Cover.docx', ContentTypeId: PITCH_DOCUMENT }],
      AddSetName: true,
      XmlDocuments: [],
    });
  });

  it('keeps LastModified when a setting changes, and gives a new document one', () => {
    const { dump, root } = testFarm();
    const set = root.contentTypes[2];
    set.xmlDocuments.length = 1;
    open(dump).set('SPContentType', { ...pitchbook, AllowedContentTypes: ['0x0101'], SharedFields: [STAGE] });
    expect(set.xmlDocuments[0].xml).toContain(
      'LastModified="03/04/2024 09:15:00"><AllowedContentType id="0x0101" /></',
    );
    expect(set.xmlDocuments[1].xml).toMatch(/sharedfields" LastModified="01\/01\/0001/);
  });

  it('shows a document that says more than the properties can, and the welcome page view, as XML', () => {
    const { dump, root } = testFarm();
    root.contentTypes[2].xmlDocuments = [
      { xml: `<SharedFields xmlns="${SETS}/sharedfields"><SharedField id="${CLIENT}" extra="1"/></SharedFields>` },
      { xml: `<WelcomePageView xmlns="${SETS}/welcomepageview" ViewId="1"/>` },
    ];
    const { SharedFields, XmlDocuments } = open(dump).get('SPContentType', pitchbook);
    expect([SharedFields, XmlDocuments.length]).toEqual([undefined, 2]);
  });
});

describe("a list's copy", () => {
  it('is compared by parent and name, not by its ID', () => {
    const { dump, list } = testFarm();
    list.contentTypes[0].id = `${PITCHBOOK}00${'7'.repeat(32)}`.toLowerCase();
    expect(differences(testFarm().dump, dump)).toEqual([]);
    list.contentTypes[0].id = `0x0120D52000${'7'.repeat(32)}`;
    expect(differences(testFarm().dump, dump)).toContain(`changed SPListContentType ${PITCHBOOKS}|Pitchbook ParentId`);
  });

  it("is a child of the site's type, and the first is the default", () => {
    const { dump, list, root } = testFarm();
    const ContentTypes = [{ ParentId: DEAL_DOCUMENT }, { ParentId: PITCHBOOK }];
    const kept = list.contentTypes[0];
    open(dump).set('SPList', { Url: PITCHBOOKS, ContentTypes });
    expect(names(list.contentTypes)).toEqual(['Deal Document', 'Pitchbook']);
    expect(list.contentTypes[0].id).toMatch(new RegExp(`^${DEAL_DOCUMENT}00[0-9A-F]{32}$`));
    expect(list.contentTypes[0].fieldLinks).toEqual(root.contentTypes[0].fieldLinks);
    expect(list.contentTypes[1]).toBe(kept);
  });

  it("has its own links, defaults and template, which leave the site's type alone", () => {
    const { dump } = testFarm();
    const own = { DocumentTemplate: 'own.dotx', FieldLinksToInclude: [{ Id: CLIENT, DefaultValue: 'Acme' }] };
    open(dump).set('SPListContentType', { ListUrl: PITCHBOOKS, Name: 'Pitch Document', ...own });
    expect(differences(testFarm().dump, dump)).toEqual([
      `changed SPListContentType ${PITCHBOOKS}|Pitch Document DocumentTemplate FieldLinks[${CLIENT}].DefaultValue`,
    ]);
  });
});

describe('a column', () => {
  it('is pushed down to lists on request', () => {
    const { dump, list } = testFarm();
    const farm = open(dump);
    farm.set('SPSiteColumn', { Url: DEALS, Name: 'Client', Title: 'Customer' });
    expect(list.fields[0].title).toBe('Client');
    farm.set('SPSiteColumn', { Url: DEALS, Name: 'Client', Title: 'Buyer', PushDown: true });
    expect(list.fields[0].title).toBe('Buyer');
  });

  it('is compared without where it is stored, which set keeps', () => {
    const { dump, list } = testFarm();
    Object.assign(list.fields[0].attributes, { ColName: 'nvarchar7', StaticName: 'Client' });
    expect(differences(testFarm().dump, dump)).toEqual([]);
    open(dump).set('SPListColumn', { ListUrl: PITCHBOOKS, Name: 'Client', Attributes: [] });
    expect(list.fields[0].attributes).toEqual({ ColName: 'nvarchar7', StaticName: 'Client' });
  });
});
