import { describe, expect, it } from 'vitest';
import { compare } from '../../../../../src/engine/compare/compare.js';
import { DEALS, PITCHBOOKS, testFarm } from '../../farm.js';
import { differences, open } from '../../open.js';

const grouped = { ListUrl: PITCHBOOKS, Name: 'By Grouping' };
const part = { Url: DEALS, Page: 'SitePages/Home.aspx', Title: 'Current pitchbooks' };

describe('a list', () => {
  it('is not added if one of its content types is missing', () => {
    const { dump } = testFarm();
    const desired = { Url: `${DEALS}/Lists/A`, WebUrl: DEALS, ContentTypes: [{ ParentId: '0x01EE' }] };
    expect(() => open(dump).set('SPList', desired)).toThrow(/needs its parent content type 0x01EE/);
    expect(dump).toEqual(testFarm().dump);
  });

  it('takes only the item security that SharePoint has', async () => {
    const SPList = [{ Url: PITCHBOOKS, WebUrl: DEALS, WriteSecurity: 3 }];
    await expect(open(testFarm().dump).applyRows({ SPList })).rejects.toThrow(/WriteSecurity is 3; expected 1, 2 or 4/);
  });

  it('is built in only while nothing custom is in it', () => {
    const { dump, emea } = testFarm();
    const list = (url: string, fields: object[]) => ({
      url,
      builtIn: true,
      contentTypes: [{ parentId: '0x0101' }],
      fields,
    });
    emea.lists = [list('Stock', [{ name: 'Title', builtIn: true }]), list('Used', [{ name: 'Client' }])];
    const marked = open(dump)
      .state()
      .instances.filter(({ builtIn }) => builtIn);
    expect(marked.map(({ key }) => key.split('/').at(-1))).toEqual(['Stock', 'Stock|Title', 'Stock|Document']);
  });
});

describe('two columns whose names differ in case alone', () => {
  const twins = [
    { name: 'ParentId', id: '1be428c8-2c2d-4e02-970b-6663eb1d7080', type: 'Number' },
    { name: 'ParentID', id: 'fd447db5-3908-4b47-8f8c-a5895ed0aa6a', type: 'Lookup' },
  ];
  const farmWith = (fields: object[]) => {
    const { dump, root, list } = testFarm();
    for (const holder of [root, list]) holder.fields.push(...structuredClone(fields));
    return dump;
  };

  it('are two instances, in any input order, and a change in either is seen', () => {
    const farm = open(farmWith(twins));
    expect(farm.get('SPSiteColumn', { Url: DEALS, Name: 'ParentID' }).Type).toBe('Lookup');
    expect(farm.get('SPListColumn', { ListUrl: PITCHBOOKS, Name: 'ParentId (2)' }).Type).toBe('Number');
    expect(differences(farmWith(twins), farmWith([...twins].reverse()))).toEqual([]);
    expect(differences(farmWith(twins), farmWith([{ ...twins[0], type: 'Text' }, twins[1]!]))).toEqual([
      `changed SPListColumn ${PITCHBOOKS}|ParentId (2) Type`,
      `changed SPSiteColumn ${DEALS}|ParentId (2) Type`,
    ]);
  });

  it('are created under their own names', () => {
    const { dump, root } = testFarm();
    open(dump).apply(open(farmWith(twins)).state());
    expect(root.fields.slice(-2)).toEqual([twins[1], twins[0]]);
  });
});

it('tells a managed metadata column from the hidden one that has its ID for a name, whichever comes first', () => {
  const taxonomy = { Url: DEALS, Name: 'Topic', Id: 'e1a5b98c-dd71-426d-acb6-e478c7a5882f' };
  const note = { Url: DEALS, Name: 'e1a5b98cdd71426dacb6e478c7a5882f', Id: 'f863b38b-fb31-4f7b-8c45-3b9b5a0b1a01' };
  for (const columns of [
    [taxonomy, note],
    [note, taxonomy],
  ]) {
    const { dump, root } = testFarm();
    for (const column of columns) open(dump).set('SPSiteColumn', column);
    expect(root.fields.slice(-2)).toEqual(columns.map(({ Name, Id }) => ({ name: Name, id: Id })));
  }
});

describe('a view', () => {
  it('groups alike whether the dump has GroupBy in the query or beside it, and takes a toolbar in any case', () => {
    const { dump, list } = testFarm();
    const { groupBy, collapse, ...view } = list.views[1];
    list.views[1] = {
      ...view,
      toolbar: 'STANDARD',
      query: `<GroupBy Collapse="FALSE"><FieldRef Name="Grouping"/></GroupBy> ${view.query}`,
    };
    expect(differences(testFarm().dump, dump)).toEqual([]);
    open(dump).set('SPListView', { ...grouped, Query: '<Where />' });
    expect(list.views[1]).toMatchObject({ query: '<Where />', groupBy, collapse });
  });

  it('keeps the order of its fields', () => {
    const { dump, list } = testFarm();
    list.views[0].fields.reverse();
    expect(differences(testFarm().dump, dump)).toEqual([`changed SPListView ${PITCHBOOKS}|All Pitchbooks Fields`]);
  });

  it('takes the default from the other views', () => {
    const { dump, list } = testFarm();
    open(dump).set('SPListView', { ...grouped, Default: true });
    expect(list.views.map((view: any) => !!view.default)).toEqual([false, true]);
  });

  it('is numbered where it shares its title, in any input order', () => {
    const { dump, list } = testFarm();
    list.views.unshift({ title: 'By Grouping', url: 'Forms/Z.aspx' });
    expect(open(dump).get('SPListView', { ...grouped, Name: 'By Grouping (2)' }).Page).toBe('Forms/Z.aspx');
  });
});

describe('a list view web part', () => {
  it('starts with a copy of its view, which later changes do not reach', () => {
    const { dump, root, list } = testFarm();
    const farm = open(dump);
    farm.set('SPWebPart', { ...part, Title: 'New', List: 'Pitchbooks', SourceView: 'by grouping' });
    const { title: _title, url: _url, ...before } = structuredClone(list.views[1]);
    farm.set('SPListView', { ...grouped, Fields: ['Client'] });
    expect(root.webParts[1].view).toEqual(before);
    expect(() => farm.set('SPWebPart', { ...part, Title: 'B', List: 'Pitchbooks', SourceView: 'Gone' })).toThrow(
      /no view Gone/,
    );
  });

  it('is in the desired state on a farm that does not record the view that it was made from', () => {
    const { dump, root } = testFarm();
    delete root.webParts[0].sourceView;
    expect(compare(open(dump).state(), open(testFarm().dump).state(), { partial: true }).changes).toEqual([]);
  });

  it('has its toolbar set on the copy', () => {
    const { dump, root, list } = testFarm();
    const farm = open(dump);
    farm.set('SPWebPart', { ...part, Toolbar: 'Freeform', ToolbarXml: '<HTML>New</HTML>' });
    expect(root.webParts[0].view).toMatchObject({ toolbar: 'Freeform', toolbarXml: '<HTML>New</HTML>' });
    expect(list.views[1].toolbar).toBe('Standard');
    farm.set('SPWebPart', { ...part, Toolbar: 'None' });
    expect(root.webParts[0].view).not.toHaveProperty('toolbarXml');
  });
});

describe('an event receiver', () => {
  it.each([
    [1, 'ItemAdding'],
    ['3', 'ItemDeleting'],
    [10002, 'ItemUpdated'],
    ['itemadded', 'ItemAdded'],
  ])('has the type %s as %s', (type, name) => {
    const { dump, list } = testFarm();
    list.receivers[0].type = type;
    expect(open(dump).keys('SPEventReceiver')).toContain(`${PITCHBOOKS}|${name}|Fernhill.Deals.HoldReceiver`);
  });

  it('that is registered twice is one instance, and apply removes the second', () => {
    const { dump, list } = testFarm();
    list.receivers.push({ ...list.receivers[0], sequence: 20000 });
    expect(differences(testFarm().dump, dump)).toEqual([
      expect.stringMatching(/^changed SPEventReceiver .* Duplicates$/),
    ]);
    open(dump).apply(open(testFarm().dump).state());
    expect(list.receivers).toEqual(testFarm().list.receivers);
  });
});
