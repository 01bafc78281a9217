import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkConformance } from '../../../src/engine/conformance/conformance.js';
import { revdsc, scratch } from '../../support/cli.js';
import { loadContent, registry } from '../../support/load.js';
import { describeWith, sharedFile } from '../../support/needs.js';
import { compileScript } from '../../support/powershell.js';
import { operate } from '../active-directory/operate.js';

const KEY = 'HKLM:\\Software\\Fernhill';
const node = (sections: object) => ({ nodes: [{ name: 'app01', ...sections }] });

const APP01 = node({
  features: [
    { name: 'Web-Server', installed: true, subFeatures: ['Web-WebServer'] },
    { name: 'Web-WebServer', installed: true, subFeatures: ['Web-Asp'] },
    { name: 'Web-Asp', installed: false },
  ],
  services: [
    { name: 'W3SVC', startType: 2, status: 4, account: 'NT AUTHORITY\\Network Service', dependencies: ['WAS'] },
    { name: 'WAS', startType: 'Manual', status: 'Paused', account: 'FERNHILL\\svc', path: 'C:\\was.exe' },
  ],
  registry: [
    { key: KEY },
    { key: KEY, name: 'Bytes', type: 3, data: [0, 16, 255] },
    { key: KEY, name: 'Count', type: 'DWord', data: 16 },
    { key: KEY, name: 'Mask', type: 'QWord', data: '0xffffffffffffffff', hex: true },
    { key: KEY, name: 'Order', type: 'MultiString', data: ['b', 'a', 'b'] },
    { key: KEY, name: 'Home', type: 'ExpandString', data: '%SystemRoot%' },
  ],
  environment: [{ name: 'Path', value: 'C:\\a;C:\\b' }],
  users: [
    { name: 'Guest', sid: 'S-1-5-21-1-2-3-501', disabled: true },
    { name: 'backup', sid: 'S-1-5-21-1-2-3-1001', fullName: 'Backup', passwordNeverExpires: true },
  ],
  groups: [{ name: 'Administrators', sid: 'S-1-5-32-544', members: ['backup', 'FERNHILL\\ops'] }],
});

describe('Windows resources', () => {
  it('conform', () => {
    const { checked, faults } = checkConformance(registry, APP01, { sample: 6 });
    expect(faults).toEqual([]);
    expect(checked).toEqual({ WindowsFeature: 2, Service: 2, Registry: 6, Environment: 1, User: 2, Group: 1 });
  });

  it("read a node's sections", async () => {
    const { statesOf, configuration } = await loadContent(APP01);
    expect(statesOf('Service')).toEqual([
      {
        Name: 'W3SVC',
        StartupType: 'Automatic',
        State: 'Running',
        BuiltInAccount: 'NetworkService',
        Dependencies: ['WAS'],
      },
      {
        Name: 'WAS',
        StartupType: 'Manual',
        State: 'Ignore',
        Credential: { $credential: 'FERNHILL\\svc' },
        Path: 'C:\\was.exe',
      },
    ]);
    const data = statesOf('Registry').map(({ ValueData }) => ValueData?.join());
    expect(data).toEqual([undefined, '0010ff', '16', '%SystemRoot%', '0xffffffffffffffff', 'b,a,b']);
    expect(configuration.instances.filter(({ builtIn }) => builtIn).map(({ key }) => key)).toEqual([
      'Administrators',
      'Guest',
    ]);
  });

  it.each([
    ['DWord', '4294967296', /fit in 32 bits/],
    ['DWord', 'ten', /decimal number/],
    ['Binary', 'xyz', /hexadecimal/],
    ['String', ['a', 'b'], /one item/],
  ])('refuse a %s of %j', async (type, data, cause) => {
    await expect(loadContent(node({ registry: [{ key: KEY, type, data }] }))).rejects.toThrow(cause);
  });

  it('compare registry data by what it means', () => {
    const { differing } = operate(APP01);
    const test = (ValueName: string, ValueData: string[], Hex?: boolean) =>
      differing('Registry', { Key: 'HKEY_LOCAL_MACHINE\\software\\Fernhill\\', ValueName, ValueData, Hex }).length;
    expect([test('Count', ['0x10'], true), test('Mask', ['-1']), test('Bytes', ['0x0010FF'])]).toEqual([0, 0, 0]);
    expect([test('Count', ['16'], true), test('Order', ['a', 'b', 'b'])]).toEqual([1, 1]);
  });

  it('add and remove single folders of a path', () => {
    const { get, set, differing } = operate(APP01);
    const steps: [object, string][] = [
      [{ Value: 'c:\\A;C:\\c' }, 'C:\\a;C:\\b;C:\\c'],
      [{ Value: 'C:\\B', Ensure: 'Absent' }, 'C:\\a;C:\\c'],
    ];
    for (const [change, value] of steps) {
      const desired = { Name: 'PATH', Path: true, ...change };
      expect(differing('Environment', desired)).toEqual(['Value']);
      set('Environment', desired);
      expect([get('Environment', desired).Value, differing('Environment', desired)]).toEqual([value, []]);
    }
  });

  it('install sub-features at any depth', () => {
    const { get, set, differing } = operate(APP01);
    const desired = { Name: 'Web-Server', IncludeAllSubFeature: true };
    expect(differing('WindowsFeature', desired)).toEqual(['IncludeAllSubFeature']);
    set('WindowsFeature', desired);
    expect([get('WindowsFeature', { Name: 'Web-Asp' })?.Ensure, differing('WindowsFeature', desired)]).toEqual([
      'Present',
      [],
    ]);
  });

  it("leave a service's state alone for Ignore", () => {
    const { get, set, differing } = operate(APP01);
    expect(differing('Service', { Name: 'W3SVC', State: 'Ignore' })).toEqual([]);
    set('Service', {
      Name: 'W3SVC',
      State: 'Ignore',
      Credential: { $credential: 'FERNHILL\\web' },
      BuiltInAccount: null,
    });
    expect(get('Service', { Name: 'W3SVC' })).toMatchObject({
      State: 'Running',
      Credential: { $credential: 'FERNHILL\\web' },
    });
  });
});

describeWith(['../shared'], 'registry values in a table', () => {
  it('stay distinct, in order and exact', async () => {
    const { statesOf } = await loadContent(readFileSync(sharedFile('cases', 'export', 'registry.json')));
    expect(Object.fromEntries(statesOf('Registry').map((state) => [state.ValueName, state.ValueData]))).toEqual({
      '': ['default'],
      Big: ['18446744073709551615'],
      None: [],
      Order: ['b', 'a', 'b'],
      Zero: ['00'],
    });
  });
});

describeWith(['pwsh'], 'Windows resources in PowerShell', () => {
  it('compile to a MOF with the same state', () => {
    const cwd = scratch({ 'app01.json': APP01 });
    revdsc(['export', 'app01.json', '-o', '.', '--name', 'App', '--mode', 'full'], { cwd });
    const { folder } = compileScript(join(cwd, 'App.ps1'));
    expect(revdsc(['diff', 'app01.json', join(folder, 'app01.mof'), '--mode', 'full'], { cwd })).toMatchObject({
      status: 0,
    });
  });
});
