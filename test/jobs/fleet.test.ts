import { join } from 'node:path';
import { expect, it } from 'vitest';
import { testState } from '../../src/jobs/test.js';
import { renderComparison } from '../../src/reports/render.js';
import { useBrowser } from '../support/browser.js';
import { scratch } from '../support/cli.js';
import { registry } from '../support/load.js';
import { describeWith, sharedFile } from '../support/needs.js';

const server = (name: string, startType = 'Disabled') => ({
  name,
  services: [{ name: 'Spooler', startType, status: 'Stopped' }],
});
const tables = (StartupType = 'Disabled') => ({ resources: { Service: [{ Name: 'Spooler', StartupType }] } });

async function fleetTest(sources: object[], baseline: object = tables(), options = {}) {
  const folder = scratch({
    ...Object.fromEntries(sources.map((one, at) => [`${at}.json`, one])),
    'baseline.json': baseline,
  });
  const files = sources.map((_, at) => join(folder, `${at}.json`));
  return (await testState(files, join(folder, 'baseline.json'), { registry, eachNode: true, ...options })).comparison;
}

const outcomesOf = async (...given: Parameters<typeof fleetTest>) => {
  const { nodes, settings } = (await fleetTest(...given)).fleet!;
  return Object.fromEntries(nodes.map(({ name }, at) => [name, settings[0]!.outcomes[at]]));
};

const FLEET = [{ nodes: [server('a'), server('b', 'Manual'), { name: 'c' }] }];

it('holds every server to a baseline with no node, or with one of any name', async () => {
  for (const baseline of [tables(), { nodes: [{ name: 'b', ...tables() }] }, { nodes: [server('model')] }])
    expect(await outcomesOf(FLEET, baseline)).toEqual({ a: 'pass', b: 'changed', c: 'uncompared' });
});

it('applies other flags to each server', async () => {
  expect(await outcomesOf(FLEET, tables(), { ignore: ['Service on b'] })).toMatchObject({ a: 'pass', b: 'skipped' });
  expect(await outcomesOf(FLEET, tables(), { node: ['b'] })).toEqual({ a: 'skipped', b: 'changed', c: 'skipped' });
});

it('tests once what belongs to no server', async () => {
  const baseline = {
    nodes: [{ name: 'model', resources: { ...tables().resources, ADGroup: [{ GroupName: 'Ops' }] } }],
  };
  const { changes } = await fleetTest([{ nodes: [server('a'), server('b')], resources: { ADGroup: [] } }], baseline);
  expect(changes).toMatchObject([{ type: 'ADGroup', node: null, change: 'added' }]);
});

it('takes one file without a name for a server of its own', async () => {
  expect(await outcomesOf([{ nodes: [{ name: 'a' }] }, tables('Manual')])).toEqual({
    a: 'uncompared',
    localhost: 'changed',
  });
});

it.each([
  [FLEET, { nodes: [server('x'), server('y')] }, /has x, y/],
  [[{ resources: { ADGroup: [] } }], tables(), /sources have none/],
  [[tables(), { nodes: [server('localhost')] }], tables(), /without names.*0\.json, .*1\.json/],
])('refuses what it cannot test: %#', async (sources, baseline, message) => {
  await expect(fleetTest(sources, baseline)).rejects.toThrow(message);
});

describeWith(['../shared'], 'the shared fleet', () => {
  it.each(['baseline.yaml', 'baseline.ps1'])('against %s', async (name) => {
    const [servers, baseline] = ['servers.json', name].map((file) => sharedFile('cases/policy/fleet', file));
    const { comparison } = await testState(servers!, baseline!, { registry, eachNode: true });
    expect(comparison.changes.map(({ node, change }) => `${node} ${change}`)).toEqual(['web02 added', 'web02 changed']);
    expect(comparison.uncompared).toMatchObject([{ node: 'web03', type: 'Service' }]);
  });
});

describeWith(['chromium'], 'the table of servers against settings', () => {
  const open = useBrowser();

  it('has every server, those that fail first, and fits a printed page', async () => {
    const nodes = Array.from({ length: 30 }, (_, at) => server(`web${at + 10}`, at === 29 ? 'Manual' : 'Disabled'));
    const html = [...(await renderComparison(await fleetTest([{ nodes }]), 'html'))].join('');
    const { page, incidents } = await open(html, { viewport: { width: 718, height: 1000 } });
    await page.emulateMedia({ media: 'print' });
    const servers = await page.locator('.grid thead th').allTextContents();
    expect([servers.length, servers[0]]).toEqual([30, 'web39']);
    expect(await page.locator('.grid tbody td').first().getAttribute('title')).toBe('drifted');
    const { x, width } = (await page.locator('.grid table').first().boundingBox())!;
    expect(x + width).toBeLessThan(718);
    expect(incidents).toEqual([]);
  });
});
