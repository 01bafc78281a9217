import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { diff, exportSources, getInstances, hasDifferences, loadConfiguration, testState } from '../src/index.js';
import { acceptDrift } from '../src/jobs/onboarded/accept.js';
import { scratch } from './support/cli.js';
import { registry } from './support/load.js';

const released = (name: string) => join('test/fixtures/released', name);
const stateOf = async (name: string, type: string) =>
  (await getInstances(released(name), type, { registry })).map(({ properties }) => properties);
const drift = async (current: string, desired: string) =>
  (await testState(current, desired, { registry })).comparison.changes.map(({ type, key }) => `${type} ${key}`);

const WITH_FARM = [
  'imported.json',
  'export/snapshot.yaml',
  'export/Larkspur.ps1',
  'export/Larkspur.dsc.yaml',
  'split',
  'onboarded',
  'onboarded/Larkspur.ps1',
];

describe('files of the first release', () => {
  it.each([...WITH_FARM, 'applied.json', 'mof'])('%s opens whole', async (name) => {
    const { instances } = await loadConfiguration(released(name), { registry });
    const types = ['ADGroup', 'ADOrganizationalUnit', 'ADUser', 'Registry', 'SPFarm', 'Service', 'Service'];
    expect(instances.map(({ schema }) => schema.name).sort()).toEqual(
      types.filter((type) => name !== 'mof' || type !== 'SPFarm'),
    );
    expect(await stateOf(name, 'ADUser')).toMatchObject([{ UserName: 'ines', Description: 'Two\nlines' }]);
    expect(await stateOf(name, 'ADGroup')).toMatchObject([{ GroupName: 'Sales', Members: ['ines'] }]);
    expect(await stateOf(name, 'Registry')).toMatchObject([{ ValueData: ["Grüße # 'a'"] }]);
    expect(await stateOf(name, 'Service')).toMatchObject([
      { Name: 'Spooler', StartupType: name === 'applied.json' ? 'Manual' : 'Disabled' },
      { Name: 'W32Time', StartupType: 'Automatic' },
    ]);
  });

  it.each([
    ...WITH_FARM.map((name) => [name, 'larkspur.json']),
    ['connections.json', 'connections.json'],
    ['connections/snapshot.yaml', 'connections.json'],
    ['connections/Connections.ps1', 'connections.json'],
    ['code/snapshot.yaml', 'Code.ps1'],
    ['code/Code.ps1', 'Code.ps1'],
  ])('%s diffs clean against %s', async (name, source) => {
    const { comparison } = await diff(released(`inputs/${source}`), released(name), { registry });
    expect(comparison.changes).toEqual([]);
    expect(hasDifferences(comparison)).toBe(false);
  });

  it.each([
    ['imported.json', /Passphrase +=.*\$Creds/],
    ['export/snapshot.yaml', /Passphrase +=.*\$Creds/],
    ['export/Larkspur.dsc.yaml', /Passphrase +=.*\$Creds/],
    ['connections.json', / Password +=.*\$Creds/],
    ['connections/snapshot.yaml', /ConnectionPassword +=.*\$Creds/],
    ['code/snapshot.yaml', /SetScript +=.*\$Creds/],
  ])('what stands for a secret in %s is still asked for', async (name, asked) => {
    const output = scratch();
    const { files } = await exportSources(released(name), { registry, output, formats: ['ps1'] });
    const scripts = files.filter((file) => /^[^/]*\.ps1$/.test(file));
    const text = scripts.map((file) => readFileSync(join(output, file), 'utf8')).join('');
    expect(text).toMatch(asked);
    expect(text).not.toContain('(removed)');
  });

  it('an onboarded folder finds drift and takes it in', async () => {
    const folder = scratch();
    cpSync(released('onboarded'), folder, { recursive: true });
    expect(await drift(released('imported.json'), folder)).toEqual([]);
    expect(await drift(released('applied.json'), folder)).toEqual(['Service Spooler']);
    await acceptDrift(folder, ['*'], { registry, sources: [released('applied.json')] });
    expect(await drift(released('applied.json'), folder)).toEqual([]);
  });
});
