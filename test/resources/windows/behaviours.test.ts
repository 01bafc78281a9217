// What running the real PSDscResources showed, as cases that need no PowerShell.
import { describe, expect, it } from 'vitest';
import catalog from '../../../resources/windows/catalog/PSDscResources.json' with { type: 'json' };
import { windowsBehaviours } from '../../../resources/windows/catalog/behaviours.js';
import { remediationBlocks, scriptBlocks } from '../../support/blocks.js';

const server = (list: string, ...items: unknown[]) => ({ nodes: [{ name: 'web', [list]: items.filter(Boolean) }] });

/** Changes one item of a list. Without `before` it is added, and without `after` it is removed. */
const changer = (list: string, base: object) => (before?: object, after?: object, allow?: string[]) =>
  remediationBlocks(
    server(list, before && { ...base, ...before }),
    server(list, after && { ...base, ...after }),
    allow,
  );

const onlyByHand = (pattern: RegExp) => ({ blocks: [], steps: [expect.stringMatching(pattern)] });

it('has an entry for every resource of the module, at its version', () => {
  expect(Object.keys(windowsBehaviours).sort()).toEqual(
    catalog.resources.flatMap((one) => ('composite' in one ? [] : one.name)).sort(),
  );
  for (const { version } of Object.values(windowsBehaviours)) expect(version).toBe(catalog.version);
});

describe('Service', () => {
  const base = { name: 'Pump', startType: 'Manual', status: 'Stopped', account: 'LocalSystem' };
  const change = changer('services', base);

  it.each([
    [{}, { displayName: 'Water pump' }, { DisplayName: 'Water pump', State: 'Ignore' }],
    [{}, { startType: 'Automatic' }, { StartupType: 'Automatic', State: 'Ignore' }],
    [{ startType: 'Automatic', status: 'Running' }, { startType: 'Automatic' }, { State: 'Stopped' }],
    [{}, { account: 'MILL\\pump' }, { Credential: { $credential: 'MILL\\pump' }, State: 'Ignore' }],
    [{ account: 'MILL\\pump' }, {}, { BuiltInAccount: 'LocalSystem', State: 'Ignore' }],
  ])('goes from %j to %j', async (before, after, block) => {
    expect(await change(before, after)).toEqual({ blocks: [{ Name: 'Pump', ...block }], steps: [] });
  });

  it.each([
    [{ description: 'Old' }, {}, /Description .* empty text/],
    [{ startType: 'Disabled' }, { startType: 'Disabled', status: 'Running' }, /State .* cannot be started/],
    [{}, { status: 'Paused' }, /State .* only start or stop/],
    [{ account: 'MILL\\pump' }, { account: 'MILL\\pump$' }, /Credential .* managed account/],
    [undefined, {}, /add Service Pump .* without its Path/],
    [{}, undefined, /remove Service Pump .* --allow-destroy/],
  ])('from %j to %j is by hand', async (before, after, step) => {
    expect(await change(before, after)).toEqual(onlyByHand(step));
  });

  it('cannot be stopped and made automatic at once', async () => {
    const { blocks, steps } = await change({ status: 'Running' }, { startType: 'Automatic' });
    expect(blocks).toEqual([{ Name: 'Pump', StartupType: 'Automatic', State: 'Ignore' }]);
    expect(steps).toEqual([expect.stringContaining('State of Service Pump')]);
  });

  it.each([
    ['Automatic', 'Running', 'Running', 'Running'],
    ['Automatic', 'Stopped', 'Ignore', 'Ignore'],
    ['Manual', 'Running', 'Running', 'Ignore'],
    ['Manual', 'Stopped', 'Stopped', 'Ignore'],
    ['Disabled', 'Running', 'Ignore', 'Ignore'],
  ])('%s and %s is exported as %s and onboarded as %s', async (startType, status, exported, onboarded) => {
    const dump = server('services', { ...base, startType, status });
    expect((await scriptBlocks(dump, 'export')).blocks[0].State).toBe(exported);
    expect((await scriptBlocks(dump, 'onboard')).blocks[0].State).toBe(onboarded);
  });

  it.each(['NT SERVICE\\Pump', 'nt service\\pump', 'MILL\\pump$', 'pump$@mill.test'])(
    'asks for no password of %s',
    async (account) => {
      const { blocks, warnings } = await scriptBlocks(server('services', { ...base, account }), 'onboard');
      expect(blocks[0]).not.toHaveProperty('Credential');
      expect(warnings).toEqual([expect.stringContaining('Service Pump')]);
    },
  );
});

describe('Registry', () => {
  const Key = 'HKLM:\\Software\\Mill';
  const change = changer('registry', { key: Key, name: 'Speed' });
  const value = (type: string, data: unknown) => ({ type, data });

  it.each([
    [value('DWord', 2), { ValueType: 'DWord', ValueData: ['2'] }],
    [value('DWord', 2147483648), { ValueType: 'DWord', ValueData: ['0x80000000'], Hex: true }],
    [value('QWord', '18446744073709551615'), { ValueType: 'QWord', ValueData: ['0xffffffffffffffff'], Hex: true }],
  ])('overwrites a value with %j', async (after, block) => {
    const { blocks, steps } = await change(value('DWord', 1), after);
    expect({ blocks, steps }).toEqual({ blocks: [{ Key, ValueName: 'Speed', Force: true, ...block }], steps: [] });
  });

  it.each([
    [value('String', 'fast'), value('String', 'Fast')],
    [value('String', 'fast'), value('ExpandString', 'fast')],
    [value('String', '5'), value('DWord', 5)],
    [value('MultiString', ['a', 'b']), value('MultiString', ['b', 'a'])],
    [value('Binary', '0102'), value('Binary', '0201')],
  ])('from %j to %j is by hand', async (before, after) => {
    expect(await change(before, after)).toEqual(onlyByHand(/only in type, case or order/));
  });

  it('removes a default value and leaves its key', async () => {
    const removal = { blocks: [{ Key, ValueName: '', ValueType: 'String', Ensure: 'Absent' }], steps: [] };
    const before = { name: '', ...value('String', 'mill.exe') };
    expect(await change(before, undefined)).toEqual(removal);
    expect(await change(before, { name: '' })).toEqual(removal);
  });

  it('removes by a drive, and never by a wildcard', async () => {
    const byHive = await change({ key: 'HKEY_LOCAL_MACHINE\\Software\\Mill', ...value('DWord', 1) });
    expect(byHive.blocks).toEqual([{ Key, ValueName: 'Speed', Ensure: 'Absent' }]);
    expect(await change({ name: '\\\\*\\SYSVOL', ...value('DWord', 1) }, undefined, ['*'])).toEqual(
      onlyByHand(/wildcards/),
    );
  });

  it('removes a key only when allowed, and only if nothing in it stays', async () => {
    const inside = { key: 'HKEY_LOCAL_MACHINE\\Software\\Mill\\Wheel', name: 'Size', ...value('DWord', 1) };
    expect(await change({ name: '' })).toEqual(onlyByHand(/--allow-destroy/));
    expect((await change({ name: '' }, undefined, ['Registry'])).blocks).toEqual([
      { Key, ValueName: '', Force: true, Ensure: 'Absent' },
    ]);
    const holding = await remediationBlocks(server('registry', { key: Key }, inside), server('registry', inside), [
      '*',
    ]);
    expect(holding).toEqual(onlyByHand(/holds .*Wheel.* stays/));
  });
});

describe('Environment', () => {
  const change = changer('environment', { name: 'FLOUR' });

  it("is changed and removed for the machine, whatever DSC's process has", async () => {
    const Target = ['Machine'];
    expect((await change({ value: 'rye' }, { value: 'Rye' })).blocks).toEqual([
      { Name: 'FLOUR', Value: 'Rye', Target },
    ]);
    expect((await change({ value: '%TEMP%' })).blocks).toEqual([{ Name: 'FLOUR', Target, Ensure: 'Absent' }]);
  });

  it.each([
    [{ value: 'rye' }, { value: '' }, /empty value/],
    [undefined, { value: '' }, /a value/],
    [{ value: 'rye' }, { value: '%TEMP%\\rye' }, /expands/],
  ])('from %j to %j is by hand', async (before, after, step) => {
    expect(await change(before, after)).toEqual(onlyByHand(step));
  });
});

it('leaves a deleted account out of a local group', async () => {
  const { blocks, warnings } = await scriptBlocks(
    server('groups', { name: 'Millers', members: ['MILL\\jo', 'S-1-5-21-1-2-3-1104'] }),
    'onboard',
  );
  expect(blocks[0].Members).toEqual(['MILL\\jo']);
  expect(warnings).toEqual([expect.stringContaining('no longer exists')]);
});
