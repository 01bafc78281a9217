import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createRegistry } from '../../src/index.js';
import { scratch } from '../support/cli.js';
import { registry as plain } from '../support/load.js';

const withOverlay = (overlay: string) =>
  createRegistry({ plugins: [join(scratch({ 'a.mjs': `export default ${overlay};` }), 'a.mjs')] });

describe("a plugin's overlay for a built-in module", () => {
  it.each([
    ['a declared type', 'Microsoft365DSC', 'AADGroup', 'Owners', 'Members'],
    ['a modelled type', 'ActiveDirectoryDsc', 'ADUser', 'Path', 'Manager'],
  ])('adds roles to %s, and keeps those that it had', async (_, module, type, property, other) => {
    const types = { [type.toLowerCase()]: { properties: { [property.toUpperCase()]: { secret: true } } } };
    const [before, after] = [plain, await withOverlay(JSON.stringify({ module, types }))].map((one) =>
      one.require(type),
    );
    expect(before!.find(property)).not.toMatchObject({ secret: true });
    expect(before!.find(property)!.references).not.toEqual([]);
    expect(after!.find(property)).toMatchObject({ secret: true, references: before!.find(property)!.references });
    expect(after!.find(other)!.references).toEqual(before!.find(other)!.references);
    expect(after!.properties.map(({ name }) => name)).toEqual(before!.properties.map(({ name }) => name));
  });

  it.each([
    ['ActiveDirectoryDsc', 'ADUser'],
    ['SharePointDsc', 'SPSearchServiceApp'],
    ['SharePointContentDsc', 'SPList'],
  ])('adds once to the behaviour of %s %s, and its removal counts first', async (module, type) => {
    const added = { version: '9', refuses: [{ reason: 'ours' }], removal: [{ refused: 'never' }] };
    const registry = await withOverlay(JSON.stringify({ module, behaviours: { [type]: added } }));
    const before = plain.require(type).traits.behaviour!;
    expect(before).toBeDefined();
    expect(registry.require(type).traits.behaviour).toEqual({
      ...before,
      version: '9',
      refuses: [...(before.refuses ?? []), ...added.refuses],
      removal: [...added.removal, ...(before.removal ?? [])],
    });
    expect((await createRegistry()).require(type).traits.behaviour).toEqual(before);
  });

  it('keeps the former names and the rule of the built-in one', async () => {
    const registry = await withOverlay(`{ module: 'sharepointdsc', types: {}, formerNames: (type) => ['Old' + type],
      rule: ({ name }) => (name === 'Url' ? { createOnly: true } : undefined) }`);
    expect(['xSPWeb', 'OldSPWeb'].map((name) => registry.find(name)?.name)).toEqual(['SPWeb', 'SPWeb']);
    expect(registry.require('SPWeb').find('Url')).toMatchObject({ text: 'url', createOnly: true });
  });
});
