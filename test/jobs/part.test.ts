import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as api from '../../src/index.js';
import { serversOf } from '../../src/jobs/diff-nodes.js';
import { diff } from '../../src/jobs/diff.js';
import { instancesText } from '../../src/jobs/get.js';
import { importToFile } from '../../src/jobs/import.js';
import { scratch } from '../support/cli.js';
import { registry } from '../support/load.js';

const production = resolve('examples/production.json');
const dump = (content: object) => join(scratch({ 'dump.json': content }), 'dump.json');
const site = (Url: string, more = {}) => ({ Url, OwnerAlias: 'C\\a', ...more });
const user = (UserName: string, Path: string, more = {}) => ({ DomainName: 'c.test', UserName, Path, ...more });

const RESOURCES = {
  SPWebApplication: ['a', 'b'].map((Name) => ({
    Name,
    WebAppUrl: `https://${Name}`,
    ApplicationPool: 'p',
    ApplicationPoolAccount: 'C\\w',
  })),
  SPAlternateUrl: [{ WebAppName: 'a', Zone: 'Extranet', Url: 'https://outside' }],
  SPSite: [
    site('https://a/sites/hr'),
    site('https://a/sites/hr2'),
    site('https://b/sites/x'),
    site('https://named', { HostHeaderWebApplication: 'https://a' }),
  ],
  SPWeb: [{ Url: 'https://a/sites/hr/pay' }, { Url: 'https://named/team' }],
  ADOrganizationalUnit: [
    { Name: 'A, B', Path: 'DC=c,DC=test' },
    { Name: 'B', Path: 'DC=c,DC=test' },
  ],
  ADUser: [
    user('ann', 'OU=A\\, B,DC=c,DC=test', { CommonName: 'Ann Lee' }),
    user('bob', 'OU=B,DC=c,DC=test', { Manager: 'CN=Ann Lee,OU=A\\, B,DC=c,DC=test' }),
  ],
};
const server = (name: string, ...services: string[]) => ({
  name,
  os: 'Windows',
  resources: { Service: services.map((Name) => ({ Name })) },
});
const NODES = [server('web01', 'W3SVC'), server('web02', 'W3SVC', 'Fax'), server('sql01', 'MSSQLSERVER')];
const source = dump({ nodes: NODES, resources: RESOURCES });

async function exported(from: string, choice: object) {
  const output = scratch();
  const { configuration, leftOut } = await api.exportSources(from, { registry, output, name: 'Part', ...choice });
  const keys = configuration.instances.map(({ key, node }) => (node ? `${key}@${node}` : key));
  return { keys, leftOut, snapshot: join(output, 'snapshot.yaml'), script: join(output, 'Part.ps1') };
}

describe('a choice', () => {
  it.each([
    [{ node: ['WEB*'] }, ['Fax@web02', 'W3SVC@web01', 'W3SVC@web02']],
    [{ node: ['web*'], include: ['Service/Fax'] }, ['Fax@web02']],
    [{ under: ['HTTPS://A:443/sites/hr/'] }, ['https://a/sites/hr', 'https://a/sites/hr/pay']],
    [
      { under: ['https://a'], exclude: ['SPSite'] },
      ['a|Extranet|https://outside', 'https://a/sites/hr/pay', 'https://named/team', 'a'],
    ],
    [{ under: ['ou=a\\2C b, dc=c, dc=test'] }, ['A, B|DC=c,DC=test', 'c.test|ann']],
    [
      { include: ['ADUser/*bob'], withDependencies: true },
      ['A, B|DC=c,DC=test', 'B|DC=c,DC=test', 'c.test|ann', 'c.test|bob'],
    ],
    [
      { under: ['https://a/sites/hr/pay'], withDependencies: true, exclude: ['SPWebApplication'] },
      ['https://a/sites/hr', 'https://a/sites/hr/pay'],
    ],
  ])('%j takes %j', async (choice, keys) => expect((await exported(source, choice)).keys).toEqual(keys));

  it.each([
    [{ node: ['web01', 'sq101'] }, '--node sq101 matches no server; did you mean sql01?'],
    [{ under: ['/sites/hr2'] }, 'nothing lies under /sites/hr2; did you mean https://a/sites/hr2?'],
    [{ node: ['web01'], under: ['https://a'] }, 'which narrow each other'],
  ])('%j is an error in every job', async (choice, message) => {
    const options = { registry, ...choice };
    await expect(exported(source, choice)).rejects.toThrow(message);
    await expect(api.diff(source, source, options)).rejects.toThrow(message);
    await expect(api.testState(source, source, options)).rejects.toThrow(message);
    await expect(api.report(source, options)).rejects.toThrow(message);
    await expect(api.getInstances(source, 'Service', options)).rejects.toThrow(message);
    await expect(api.onboard(source, { ...options, output: scratch() })).rejects.toThrow(message);
  });

  it('counts the prerequisites that it leaves out', async () => {
    const { leftOut } = await exported(source, { under: ['https://a/sites/hr/pay'] });
    const needed = leftOut.flatMap(({ type, prerequisites }) => (prerequisites ? `${prerequisites} ${type}` : []));
    expect(needed).toEqual(['1 SPSite', '1 SPWebApplication']);
  });
});

describe('an exported part', () => {
  const grown = {
    nodes: [server('web01', 'W3SVC', 'New'), server('web02', 'W3SVC', 'Fax', 'New'), NODES[2], server('web03', 'New')],
    resources: {
      ...RESOURCES,
      SPAlternateUrl: [
        ...RESOURCES.SPAlternateUrl,
        ...['a', 'b'].map((WebAppName) => ({ WebAppName, Zone: 'Custom', Url: `https://new-${WebAppName}` })),
      ],
      SPWeb: [...RESOURCES.SPWeb, { Url: 'https://a/sites/hr/new' }, { Url: 'https://b/sites/x/new' }],
    },
  };

  it.each([
    [{ node: ['web01'] }, ['New']],
    [{ under: ['https://a/sites/hr'], withDependencies: true }, ['https://a/sites/hr/new']],
    [{ under: ['https://a'] }, ['a|Custom|https://new-a', 'https://a/sites/hr/new']],
  ])('%j counts and prunes only what is new inside it', async (choice, keys) => {
    const { snapshot, script } = await exported(source, choice);
    for (const part of [snapshot, script]) {
      const { changes } = (await api.diff(dump(grown), part, { registry })).comparison;
      expect(changes.map(({ key }) => key)).toEqual(keys);
    }
    const { plan } = await api.applyToDump(dump(grown), snapshot, { registry, prune: true, whatIf: true });
    expect(plan.changes.map(({ key }) => key).sort()).toEqual(keys);
  });

  it('covers no more after it is exported again, renamed or imported', async () => {
    const first = await exported(source, { under: ['https://a/sites/hr'], withDependencies: true });
    const users = await exported(source, { include: ['ADUser/*ann'], withDependencies: true });
    const imported = join(scratch(), 'imported.json');
    await importToFile([first.snapshot], imported, { registry });
    const parts = [
      (await exported(first.snapshot, { under: ['https://a'] })).snapshot,
      (await exported(users.snapshot, { include: ['ADOrganizationalUnit'] })).snapshot,
      imported,
    ];
    for (const part of parts) expect((await api.diff(source, part, { registry })).comparison.changes).toEqual([]);
    const renamed = await exported(source, { node: ['web0?'], map: ['web01=lab1'] });
    expect(readFileSync(renamed.snapshot, 'utf8')).toContain('node:\n    - lab1\n    - web02\n');
  });

  it('has the count that the tree gives, and diffs clean against the example farm', async () => {
    const flatten = (branch: api.Outline): api.Outline[] => [branch, ...branch.children.flatMap(flatten)];
    const branches = flatten(await api.outline(production, { registry })).filter(
      ({ choice }) => choice && choice.flag !== 'include',
    );
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...branches), fc.boolean(), async ({ choice, count }, withDependencies) => {
        const { keys, snapshot } = await exported(production, {
          [choice!.flag]: [choice!.value],
          withDependencies,
          formats: ['yaml'],
        });
        if (!withDependencies) expect(keys).toHaveLength(count);
        expect(api.hasDifferences((await api.diff(snapshot, production, { registry })).comparison)).toBe(false);
      }),
      { numRuns: 6 },
    );
  });
});

it('compares two servers of one source', async () => {
  const [a, b] = await serversOf(source, ['web02', 'web01'], { registry });
  const { changes, summary } = (await diff(a!.source, b!.source, { registry })).comparison;
  expect([changes.map(({ change, key }) => `${change} ${key}`), summary.same]).toEqual([['removed Fax'], 1]);
  await expect(serversOf(source, ['sql*'], { registry })).rejects.toThrow('name two or more');
});

describe('get', () => {
  it.each([
    [{ where: ['ANN'] }, ['c.test|ann']],
    [{ where: ['an'] }, []],
    [{ where: ['Path=ou=b,*'] }, ['c.test|bob']],
    [{ where: ['ann'], withDependencies: true }, ['A, B|DC=c,DC=test', 'c.test|ann']],
    [{ under: ['OU=B,DC=c,DC=test'] }, ['c.test|bob']],
  ])('%j finds %j', async (options, keys) => {
    expect((await api.getInstances(source, 'aduser', { registry, ...options })).map(({ key }) => key)).toEqual(keys);
  });

  it('writes CSV in which no text is a formula', async () => {
    const from = dump({ resources: { ADGroup: [{ GroupName: '=1+1', Members: ['ann', 'bob'] }] } });
    const text = [...instancesText(await api.loadConfiguration(from, { registry }), 'csv')].join('');
    expect(parse(text, { bom: true, columns: true })).toMatchObject([
      { ResourceType: 'ADGroup', GroupName: "'=1+1", Members: 'ann\nbob' },
    ]);
  });
});

describe('find', () => {
  it('finds an account by its distinguished name too', async () => {
    const found = await api.findText(source, 'C\\ann', { registry });
    expect(found.map(({ key, path }) => `${key} ${path}`)).toEqual(['c.test|ann UserName', 'c.test|bob Manager']);
  });

  it('searches what no resource models, but never a secret', async () => {
    const from = dump({ nodes: [{ name: 'web01', backup: { target: 'nas07', password: 'hunter2-Secret' } }] });
    expect(await api.findText(from, 'NAS0?', { registry })).toMatchObject([{ path: 'target', value: 'nas07' }]);
    expect(await api.findText(from, 'hunter2', { registry })).toEqual([]);
  });
});
