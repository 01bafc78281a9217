import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkConformance } from '../../../src/engine/conformance/conformance.js';
import { Registry, defineList, key, z, type Resource } from '../../../src/index.js';
import { ENVIRONMENTS } from '../../support/environments.js';
import { registry } from '../../support/load.js';

const sound = defineList({
  name: 'Share',
  module: 'Files',
  section: 'shares',
  schema: z.object({ Name: key(z.string()), Path: z.string().optional(), Hidden: z.boolean().optional() }),
});
const dump = {
  shares: [
    { name: 'a', path: 'C:\\a', hidden: true },
    { name: 'b', path: 'C:\\b', hidden: false },
  ],
};
const faultsOf = (changes: Partial<Resource>) =>
  checkConformance(new Registry().add({ ...sound, ...changes }), dump).faults.join('\n');

describe('the conformance suite', () => {
  it('passes a sound resource, and leaves the dump alone', () => {
    const before = structuredClone(dump);
    expect(checkConformance(new Registry().add(sound), dump)).toEqual({ checked: { Share: 2 }, faults: [] });
    expect(dump).toEqual(before);
  });

  const broken: Record<string, Partial<Resource>> = {
    'list does not give the keys': { list: () => [{ Name: 'a' }] },
    'get and list disagree': { get: (wanted, context) => ({ ...sound.get(wanted, context), Path: 'x' }) },
    'test fails on what get returned': { test: () => [{ path: 'Path' }] },
    'changes the dump, so what-if would': {
      get(wanted, context) {
        context.dump.touched = true;
        return sound.get(wanted, context);
      },
    },
    'test fails after set of Hidden': {
      set: (desired, context) => sound.set({ ...desired, Hidden: undefined }, context),
    },
    'a second set of': {
      set(desired, context) {
        sound.set(desired, context);
        context.dump.version = Number(context.dump.version ?? 0) + 1;
      },
    },
    'still there after set of Ensure = Absent': {
      set: (desired, context) => sound.set({ ...desired, Ensure: undefined }, context),
    },
    'absent after set has made it again': {
      set: (desired, context) => sound.get(desired, context) && sound.set(desired, context),
    },
    'resource Share failed': { set: (desired: any) => desired.Missing.length },
    'shares cannot be rebuilt': {
      set(desired, context) {
        const isFirst = context.section(sound.section!)?.toString() === '';
        sound.set(isFirst ? { ...desired, Path: 'c:\\A', Name: 'A' } : desired, context);
      },
    },
  };
  it.each(Object.entries(broken))('finds: %s', (fault, changes) => expect(faultsOf(changes)).toContain(fault));

  it('does not pass a type that it had nothing to try on', () => {
    expect(checkConformance(new Registry().add(sound), { shares: [] }, { types: ['Share'] }).faults).toEqual([
      'Share: the dump has no instance to check',
    ]);
  });
});

describe('the built-in resources conform', () => {
  it('on the example', () => {
    const { checked, faults } = checkConformance(
      registry,
      JSON.parse(readFileSync('examples/production.json', 'utf8')),
      { sample: 2 },
    );
    expect(faults).toEqual([]);
    expect(Object.keys(checked).length).toBeGreaterThan(25);
  });

  it.each(['directory', 'nodes', 'farm'])('on random environments: %s', (kind) => {
    for (const sample of fc.sample(ENVIRONMENTS[kind]!, 3))
      expect(checkConformance(registry, sample as never, { sample: 2 }).faults).toEqual([]);
  });
});
