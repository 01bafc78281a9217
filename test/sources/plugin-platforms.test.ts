import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as api from '../../src/index.js';
import { revdsc, scratch } from '../support/cli.js';

const { Diagnostics, Input, createRegistry, defineCollection, defineList, definePlatform, formatProblem, key, z } = api;

it('exports and diffs a made-up platform with its own reader, from one file', () => {
  const cwd = scratch({
    'lockers.ts': `import { defineList, definePlatform, key, z } from 'revdsc';
      const locker = defineList({ name: 'Locker', module: 'LockerDsc', section: 'lockers', schema: z.object({ Name: key(z.string()) }) });
      export default definePlatform({
        name: 'lockers',
        resources: [locker],
        readers: [
          {
            name: 'locker list',
            detect: (file) => file.headText.startsWith('LOCKERS'),
            read: (file) => ({ lockers: file.text().split('\\n').slice(1).filter(Boolean).map((name) => ({ name })) }),
          },
        ],
      });`,
    'a.txt': 'LOCKERS\nA1\nA2\n',
    'b.txt': 'LOCKERS\nA1\nB7\n',
  });
  const run = (line: string) => revdsc([...line.split(' '), '--plugin', 'lockers.ts'], { cwd });
  expect(run('export a.txt -o out --name Office').status).toBe(0);
  expect(readFileSync(join(cwd, 'out', 'Office.Configuration.ps1'), 'utf8')).toMatch(/Locker 'A2'/);
  expect(run('diff a.txt out/snapshot.yaml').status).toBe(0);
  expect(run('diff a.txt b.txt')).toMatchObject({ status: 1, stdout: expect.stringMatching(/- A2[^]*\+ B7/) });
});

const schema = z.object({ Name: key(z.string()), Floor: z.int32().optional() });
const facts = { name: 'Locker', module: 'LockerDsc', schema };
const section = { name: 'lockers', schema: z.array(z.looseObject({})), empty: () => [] };
const check = { id: 'full', severity: 'error', title: 'Full', advice: 'Empty it.', run: () => [] };
const list = (more = {}) => defineList({ ...facts, section: 'lockers', ...more } as any);
const collection = (more = {}) =>
  defineCollection<any, any>({
    ...facts,
    section,
    items: (context) => context.section(section) ?? [],
    read: (item) => ({ Name: item.name, Floor: item.floor }),
    create: ({ Name }, context) => (context.ensure<any[]>(section)[context.section(section)!.length] = { name: Name }),
    update: (item, { Floor }) => (item.floor = Floor),
    remove: () => undefined,
    ...more,
  });
const plain = (more = {}) => ({ ...facts, section, list: () => [{ Name: 'A1' }], get: (k) => k, set() {}, ...more });
const platform = (parts: object) => definePlatform({ name: 'office', ...parts });
const withResource = (resource: unknown) => platform({ resources: [resource] });
const withOverlay = (parts: object) => platform({ overlays: [{ module: 'ActiveDirectoryDsc', ...parts }] });
const fail = () => {
  throw new Error('no key');
};

describe('a mistake in a platform', () => {
  it.each<[unknown, string]>([
    [definePlatform({} as any), 'platform without a name: name is missing; expected text'],
    [platform({ resource: [] }), 'office: resource is not a part that a plugin can give; did you mean resources?'],
    [platform({ writers: [] }), 'writers is not a part that a plugin can give; it can give name, resources, readers'],
    [platform({ load: fail }), 'load is not a part that a plugin can give'],
    [platform({ resources: list() }), 'office: resources is an object; expected a list'],
    [platform({ resources: [undefined] }), 'office: resources[0] is missing; expected an object'],
    [platform({ resources: [section] }), 'resource lockers needs a module'],
    [platform({ readers: [{ name: 'a', read: fail }] }), 'readers[0].detect is missing; expected a function'],
    [platform({ readers: [{ name: 'a', detect: /x/, read: fail }] }), 'readers[0].detect is an object; expected a f'],
    [platform({ checks: [check] }), 'checks[0].types is missing; expected a list of the types that it reads'],
    [withResource(list({ checks: [{ ...check, severity: 'high' }] })), 'checks[0].severity is "high"; expected one of'],
    [withResource(list({ checks: check })), 'resource Locker: checks is an object; expected a list'],
    [withResource(list({ cheks: [] })), 'resource Locker: cheks is not a known field; did you mean checks?'],
    [withResource(list({ scope: 'server' })), 'scope is "server"; expected one of node, environment'],
    [withResource(list({ fields: { Floor: 1 } })), 'resource Locker: fields.Floor is 1; expected text'],
    [withResource(list({ section })), 'resource Locker has no proper section; defineList takes the name of a list'],
    [withResource(list({ schema: undefined })), 'resource Locker needs a schema'],
    [withResource(list({ schema: z.object({ Name: z.string }) })), 'Locker.Name is no zod schema'],
    [withResource(collection({ items: [] })), 'resource Locker: items is a list; expected a function'],
    [withResource(collection({ update: undefined })), 'resource Locker: update is missing; expected a function'],
    [withResource(collection({ read: async () => ({}) })), 'resource Locker: read is async'],
    [
      withResource(collection({ section: { ...section, empty: [] } })),
      'section lockers: empty is a list; expected a f',
    ],
    [
      withResource(plain({ section: { ...section, schema: z.array(z.object({ a: z.string })) } })),
      'section lockers: schema.a is no zod schema',
    ],
    [withOverlay({ module: undefined }), 'overlay without a module: module is missing'],
    [withOverlay({ behaviors: {} }), 'behaviors is not a known field; did you mean behaviours?'],
    [withOverlay({ properties: { Pin: { secert: true } } }), 'Pin.secert is not a known field; did you mean secret?'],
    [
      withOverlay({ behaviours: { ADUser: { version: '1', removal: {} } } }),
      'ADUser.removal is an object; expected a l',
    ],
    [{ ...list(), name: undefined }, 'resource without a name needs a name'],
    [42, 'exports no resource, overlay or platform'],
  ])('is an error that names the plugin and the field (%#)', async (plugin, message) => {
    const error = await createRegistry({ plugins: [plugin as any] }).catch((thrown) => thrown);
    expect(error.message).toContain(message);
    expect(error.message).toMatch(/^plugins\[0\]: /);
  });
});

const dump = (floor: number, name = 'A1') => Input.ofBytes('dump.json', JSON.stringify({ lockers: [{ name, floor }] }));
const jobs = {
  load: (registry) => api.loadConfiguration(dump(1), { registry }),
  diff: (registry) => api.diff(dump(1), dump(2), { registry }),
  check: (registry) => api.checkSources(dump(1), { registry }),
  test: (registry) => api.testState(dump(1), dump(2), { registry }),
};

describe('a function of a plugin', () => {
  it.each<[keyof typeof jobs, unknown, string]>([
    [
      'load',
      collection({ items: () => ({ a: 1 }) }),
      'resource Locker: items returned an object with a; expected a list',
    ],
    ['load', collection({ items: () => undefined }), 'resource Locker: items returned nothing; expected a list'],
    ['load', collection({ items: () => Promise.reject(new Error()) }), 'resource Locker: items returned a promise'],
    ['load', collection({ read: () => 'hunter2' }), 'resource Locker: read returned text; expected an object'],
    ['load', collection({ read: fail }), 'resource Locker: read failed: no key'],
    ['load', collection({ read: undefined }), 'resource Locker: read is missing; expected a function'],
    [
      'load',
      plain({ list: () => ['A1'] }),
      'resource Locker: list returned a list that holds text; expected an object',
    ],
    [
      'load',
      plain({
        *list() {
          yield fail();
        },
      }),
      'resource Locker: list failed: no key',
    ],
    ['load', plain({ get: () => [] }), 'resource Locker: get returned a list'],
    ['load', list({ collected: fail }), 'resource Locker: collected failed: no key'],
    ['load', list({ gaps: () => 5 }), 'resource Locker: gaps returned a number'],
    [
      'load',
      plain({ section: { ...section, schema: z.array(z.string as any) } }),
      'section lockers: schema is no zod schema',
    ],
    [
      'diff',
      plain({ section: { ...section, unmodelled: () => ({ found: new Set([1]) }) } }),
      'section lockers: unmodelled returned an object with found',
    ],
    ['test', list({ test: () => false }), 'resource Locker: test returned false; expected a list'],
    [
      'diff',
      collection({ section: { ...section, unmodelled: () => [] } }),
      'section lockers: unmodelled returned a list',
    ],
    [
      'check',
      list({ checks: [{ ...check, run: () => ['bad'] }] }),
      'resource Locker: checks[0].run returned a list that',
    ],
    [
      'check',
      platform({ resources: [list()], checks: [{ ...check, types: ['Locker'], run: fail }] }),
      'platform office: checks[0].run failed',
    ],
  ])('is named when it throws or returns the wrong thing (%#)', async (job, plugin, message) => {
    const registry = await createRegistry({ plugins: [plugin as any] });
    await expect(jobs[job](registry)).rejects.toThrow(`plugin plugins[0]: ${message}`);
  });

  it('is not taken to refuse a change when it crashes', async () => {
    const registry = await createRegistry({ plugins: [collection({ update: fail })] });
    const lockers = [1, 2].map((floor) => ({ name: `A${floor}`, floor }));
    const { faults } = await api.checkConformance({ lockers }, { registry, types: ['Locker'] });
    expect(faults.join()).toContain('resource Locker: update failed: no key');
  });
});

describe('what is exported by itself', () => {
  async function open(...plugins: any[]) {
    const diagnostics = new Diagnostics();
    const registry = await createRegistry({ plugins, diagnostics });
    const { instances } = await jobs.load(registry);
    return { registry, keys: instances.map((one) => one.key), warnings: diagnostics.warnings.map(formatProblem) };
  }

  it('loads in spite of a mistake, with a warning', async () => {
    expect(await open(list({ cheks: [], after: 'ADUser', test: 'none', mode: null }))).toMatchObject({
      keys: ['A1'],
      warnings: [
        'plugins[0]: resource Locker: cheks is not a known field; did you mean checks?',
        'plugins[0]: resource Locker: after is "ADUser"; expected a list',
        'plugins[0]: resource Locker: test is "none"; expected a function',
      ],
    });
  });

  it('may be an instance of a class, with helpers of its own', async () => {
    class Locker {
      #names = ['C3'];
      name = 'Locker';
      module = 'LockerDsc';
      schema = schema;
      section = section;
      helper = 1;
      list() {
        return this.#names.map((Name) => ({ Name }));
      }
      get(keys) {
        return keys;
      }
      set() {}
    }
    expect(await open(new Locker())).toMatchObject({ keys: ['C3'], warnings: [] });
  });

  it('counts once when a platform has it too, and still shares its section', async () => {
    const [locker, desk] = [collection(), collection({ name: 'Desk' })];
    const { registry, keys } = await open(locker, platform({ resources: [locker, desk] }));
    expect(keys).toEqual(['A1', 'A1']);
    expect(registry.sections().filter(({ name }) => name === 'lockers')).toHaveLength(1);
  });

  it('warns of the names in an overlay that match nothing', async () => {
    const types = { ADUsr: {}, ADGroup: { properties: { Note: { secret: true } } } };
    const { warnings } = await open(list(), { module: 'ActiveDirectoryDsc', types }, { module: 'NoDsc', types });
    expect(warnings).toEqual([
      expect.stringContaining('types.ADUsr is no resource of that module; did you mean ADUser?'),
      expect.stringContaining('types.ADGroup.properties.Note is no property; did you mean Notes?'),
      expect.stringContaining('overlay for NoDsc: no such module is known'),
    ]);
  });
});
