import { describe, expect, it } from 'vitest';
import { selectionOf } from '../../../src/engine/select.js';
import { boxes } from './boxes.js';
import { applyTo } from './support.js';

describe('order', () => {
  it('creates prerequisites first and removes them last', async () => {
    const { log, apply } = boxes();
    const { dump } = await apply([], '{Name: a, Inside: b}, {Name: b, Inside: c}, {Name: c}');
    await apply(dump.boxes, '', { prune: true });
    expect(log).toEqual(['create c', 'create b', 'create a', 'remove a', 'remove b', 'remove c']);
  });

  it('moves what stays out of what goes', async () => {
    const start = [{ name: 'old' }, { name: 'new' }, { name: 'a', inside: 'old', note: 'kept' }];
    const { dump } = await boxes().apply(start, '{Name: new}, {Name: a, Inside: new}', { prune: true });
    expect(dump.boxes).toEqual([{ name: 'new' }, { name: 'a', inside: 'new', note: 'kept' }]);
  });

  it('creates instances that need each other', async () => {
    const { dump } = await boxes().apply([], '{Name: a, Friend: b}, {Name: b, Friend: a}');
    expect(dump.boxes).toHaveLength(2);
    expect(dump.boxes).toEqual(
      expect.arrayContaining([
        { name: 'a', friend: 'b' },
        { name: 'b', friend: 'a' },
      ]),
    );
  });
});

describe('refusals', () => {
  it('names every create-only property that differs', async () => {
    await expect(
      boxes().apply(
        [
          { name: 'a', size: 1 },
          { name: 'b', size: 1 },
        ],
        '{Name: a, Size: 2}, {Name: b, Size: 3}',
      ),
    ).rejects.toThrow(/update Box a: Size differs, and can be set only when.*\n.*update Box b/);
  });

  it('fails when set does not reach the state, or crashes', async () => {
    const apply = (update: unknown) => boxes({ update }).apply([{ name: 'a' }], '{Name: a, Colour: red}');
    await expect(apply(() => undefined)).rejects.toThrow('Colour still differs after set');
    await expect(apply(() => JSON.parse('{').x)).rejects.toThrow('cannot update Box a: resource Box failed');
  });

  it('refuses an expression, unless it is ignored', async () => {
    const rows = '{Name: a, Colour: {$expression: $Colour}}';
    await expect(boxes().apply([], rows)).rejects.toThrow(/Colour is an expression.*--ignore Box.Colour/);
    expect((await boxes().apply([], rows, { ignore: ['Box.Colour'] })).dump.boxes).toEqual([{ name: 'a' }]);
    await expect(boxes().apply([], '{Name: {$expression: $x}, Ensure: Absent}')).rejects.toThrow(
      'its key is an expression',
    );
  });

  it('refuses to create what lacks a required property', async () => {
    await expect(applyTo({}, 'resources:\n  SPSite: [{Url: "https://a"}]')).rejects.toThrow(
      'lacks OwnerAlias, which is required',
    );
  });

  it('says what a removal takes with it, and spares what is ignored', async () => {
    const start = [{ name: 'a' }, { name: 'b', inside: 'a' }];
    const absent = '{Name: a, Ensure: Absent}';
    expect((await boxes().apply(start, absent)).warnings).toEqual(['what is removed takes its content with it: 1 Box']);
    await expect(boxes().apply(start, absent, { ignore: ['Box/b'] })).rejects.toThrow('Box b is ignored or excluded');
  });
});

it("goes by a resource's own test", async () => {
  const { apply } = boxes({ test: (desired: any) => (desired.Colour === 'any' ? [] : [{ path: 'Colour' }]) });
  expect((await apply([{ name: 'a', colour: 'red' }], '{Name: a, Colour: any}')).steps).toEqual([]);
});

it('lets a resource say that Absent means a part of an instance', async () => {
  const start = { nodes: [{ name: 'app01', environment: [{ name: 'Path', value: 'C:\\a;C:\\b' }] }] };
  const desired = "resources:\n  Environment: [{Name: Path, Value: 'C:\\a', Path: true, Ensure: Absent}]";
  const { dump } = await applyTo(start, desired);
  expect(dump.nodes[0].environment).toEqual([{ name: 'Path', value: 'C:\\b' }]);
  expect((await applyTo(dump, desired)).steps).toEqual([]);
});

describe('prune', () => {
  const quota = (Name: string, more = {}) => ({ Name, ...more });
  const start = {
    resources: {
      SPQuotaTemplate: [quota('a', { StorageMaxInMB: 5, StorageWarningInMB: 4 }), quota('b'), quota('c')],
      ADReplicationSite: [{ Name: 'Leeds' }],
    },
  };
  const rows = 'resources:\n  SPQuotaTemplate: [{Name: a, StorageMaxInMB: 6}]';

  it('leaves the types and properties that a baseline does not speak of', async () => {
    const { dump } = await applyTo(start, rows, { prune: true });
    expect(dump.resources).toEqual({
      ...start.resources,
      SPQuotaTemplate: [quota('a', { StorageMaxInMB: 6, StorageWarningInMB: 4 })],
    });
  });

  it.each(['nodes: [{name: a, resources: {Service: [{Name: x}]}}]', 'resources: {Service: [{Name: x}]}'])(
    'leaves the servers that a baseline does not name: %s',
    async (baseline) => {
      const node = (name: string, ...services: string[]) => ({ name, services: services.map((name) => ({ name })) });
      const { dump } = await applyTo({ nodes: [node('a', 'x', 'y'), node('b', 'x', 'y')] }, baseline, { prune: true });
      expect(dump.nodes).toEqual([node('a', 'x'), node('b', 'x', 'y')]);
    },
  );

  it('clears what a whole export lacks', async () => {
    const { dump } = await applyTo(start, `selection: {mode: default}\n${rows}`, { prune: true });
    expect(dump.resources.SPQuotaTemplate).toEqual([quota('a', { StorageMaxInMB: 6 })]);
  });

  it.each([
    ['left out of its export', 'selection: {exclude: [SPQuotaTemplate/b]}\n', {}],
    ['in a gap', 'gaps: [{type: SPQuotaTemplate, where: {property: Name, value: b}, reason: locked}]\n', {}],
    ['ignored', '', { ignore: ['SPQuotaTemplate/b'] }],
    ['excluded', '', { selection: selectionOf({ exclude: ['*/b'] }) }],
  ])('spares what is %s', async (_, head, rules) => {
    const { dump } = await applyTo(start, head + rows, { prune: true, ...rules });
    expect(dump.resources.SPQuotaTemplate.map(({ Name }: any) => Name)).toEqual(['a', 'b']);
  });
});

describe('lists and nested instances', () => {
  const member = (Username: string, more = {}) => ({ Username, PermissionLevel: ['Full Read'], ...more });
  const start = {
    resources: {
      SPWebAppPolicy: [
        { WebAppUrl: 'https://a', Members: [member('ann', { ActAsSystemAccount: true }), member('bo')] },
      ],
    },
  };
  const membersAfter = async (fields: string) => {
    const { dump } = await applyTo(start, `resources:\n  SPWebAppPolicy: [{WebAppUrl: 'https://a/', ${fields}}]`);
    const [{ WebAppUrl, Members, ...rest }] = dump.resources.SPWebAppPolicy;
    expect([WebAppUrl, rest]).toEqual(['https://a', {}]);
    return Members.map(({ $class, ...one }: any) => one);
  };

  it('resolves what to include and exclude', async () => {
    expect(
      await membersAfter(
        'MembersToInclude: [{Username: cy, PermissionLevel: [Full Read]}], MembersToExclude: [{Username: BO}]',
      ),
    ).toEqual([member('ann', { ActAsSystemAccount: true }), member('cy')]);
  });

  it('keeps the nested properties that the desired state does not name', async () => {
    expect(await membersAfter('Members: [{Username: ann, PermissionLevel: [Deny All]}]')).toEqual([
      member('ann', { ActAsSystemAccount: true, PermissionLevel: ['Deny All'] }),
    ]);
  });
});

it('changes a row in the spelling that it has', async () => {
  const start = { resources: { spquotatemplate: { name: 'A', storagemaxinmb: '5', Ticket: { id: 7 } } } };
  const { dump } = await applyTo(start, 'resources:\n  SPQuotaTemplate: [{Name: a, StorageMaxInMB: 6}]');
  expect(dump.resources).toEqual({ SPQuotaTemplate: [{ name: 'A', storagemaxinmb: 6, Ticket: { id: 7 } }] });
});
