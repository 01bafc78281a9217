import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readModules } from '../../../src/formats/module/read-module.js';
import { schemaMof } from '../../../src/formats/module/schema-mof.js';
import { moduleFiles } from '../../../src/formats/module/write-module.js';
import { quote } from '../../../src/formats/script/quote.js';
import { createRegistry, credential, defineList, key, nested, readOnly, z } from '../../../src/index.js';
import { findTypes } from '../../../src/jobs/resources/describe.js';
import { scratch } from '../../support/cli.js';
import { describeWith } from '../../support/needs.js';
import { runPowerShell } from '../../support/powershell.js';

const hinge = nested('Shop_Hinge', { Side: z.enum(['Left', "It's right"]) });
const door = nested('Shop_Door', { Name: key(z.string()), Hinges: z.array(hinge).optional() });
const resource = (name: string, shape: object) =>
  defineList({ name, module: 'ShopDsc', section: `${name}s`, schema: z.object({ Name: key(z.string()), ...shape }) });

async function schemasOf(...plugins: ReturnType<typeof resource>[]) {
  return findTypes(await createRegistry({ plugins }), { module: 'ShopDsc' });
}

const shop = await schemasOf(
  resource('Cabinet', {
    Doors: z.array(door).optional().describe('A "quoted" C:\\path, é\nand a second line'),
    Count: z.int32(),
    Account: credential().optional(),
    Serial: readOnly(z.string()),
  }),
  resource('Shed', { Door: door.optional(), Width: z.number().optional() }),
);
const content = findTypes(await createRegistry(), { module: 'SharePointContentDsc' });
const folderOf = (...files: ReturnType<typeof moduleFiles>[]) =>
  scratch(Object.fromEntries(files.flat().map((file) => [file.path, file.content])));

describe('a generated module', () => {
  it('reads back with the types and keys that it was made from', () => {
    const [module] = readModules([folderOf(moduleFiles('ShopDsc', shop))]);
    expect(module).toMatchObject({ name: 'ShopDsc', version: '1.0.0' });
    expect(module.resources[0].properties).toEqual([
      { name: 'Name', type: 'string', key: true },
      {
        name: 'Doors',
        type: 'instance',
        list: true,
        class: 'Shop_Door',
        description: 'A "quoted" C:\\path, é\nand a second line',
      },
      { name: 'Count', type: 'sint32', required: true },
      { name: 'Account', type: 'credential' },
      { name: 'Serial', type: 'string', readOnly: true },
    ]);
  });

  it('is refused where DSC would refuse it', async () => {
    const other = nested('Shop_Door', { Colour: z.string() });
    const clashing = await schemasOf(resource('A', { Door: door }), resource('B', { Door: other }));
    expect(() => moduleFiles('ShopDsc', clashing)).toThrow('B defines Shop_Door otherwise');
    const [listKey] = await schemasOf(resource('A', { Tags: key(z.array(z.string())) }));
    expect(() => schemaMof(listKey)).toThrow('A.Tags cannot be a key');
    const [keyword] = await schemasOf(resource('A', { Scope: z.string() }));
    expect(() => schemaMof(keyword)).toThrow('A.Scope has the name of a MOF keyword');
    expect(() => moduleFiles('../up', shop)).toThrow('not a legal module name');
  });
});

describeWith(['pwsh'], 'a generated module, in PowerShell', () => {
  const inPowerShell = (folder: string, script: string) =>
    runPowerShell(script, { cwd: folder, env: { PSModulePath: [folder, process.env.PSModulePath].join(delimiter) } });

  it('compiles, with classes that resources share', () => {
    const folder = folderOf(moduleFiles('ShopDsc', shop), moduleFiles('SharePointContentDsc', content));
    const sample = ({ type, values, list, class: inner }, depth: number) => {
      if (inner)
        return depth > 3 ? '@()' : `${list ? '@(' : ''}${inner.className} ${block(inner, depth + 1)}${list ? ')' : ''}`;
      if (values) return quote(values[0]);
      return { string: "'x'", boolean: '$true', datetime: "'2024-01-01'" }[type] ?? '1';
    };
    const block = ({ properties }, depth = 0) =>
      `{\n${properties
        .filter(({ type, readOnly }) => type !== 'credential' && !readOnly)
        .map((property) => `${property.name} = ${sample(property, depth)}\n`)
        .join('')}}`;
    inPowerShell(
      folder,
      `Configuration All {
        Import-DscResource -ModuleName ShopDsc
        Import-DscResource -ModuleName SharePointContentDsc
        ${[...shop, ...content].map((schema) => `${schema.name} one ${block(schema)}`).join('\n')}
      }
      All`,
    );
    expect(content.length).toBeGreaterThan(5);
    expect(existsSync(join(folder, 'All', 'localhost.mof'))).toBe(true);
  });

  it("takes a property that has the name of one of PowerShell's variables, without assigning to that", async () => {
    const schemas = await schemasOf(resource('Stall', { Host: z.enum(['Web', 'List']), PID: z.int32().optional() }));
    const files = moduleFiles('ShopDsc', schemas);
    const shared = files.find(({ path }) => path.endsWith('Shared.psm1'));
    shared.content += '\nfunction Test-StallState($Desired) { "$($Desired.Host) $($Desired.PID + 1)" }';
    expect(files.find(({ path }) => path.endsWith('Stall.psm1')).content).not.toMatch(/\$(Host|PID)\b/);
    const output = inPowerShell(
      folderOf(files),
      `Import-Module ./ShopDsc/DscResources/Stall/Stall.psm1
      Test-TargetResource -Name a -Host List -PID 6
      (Get-Command Set-TargetResource).Parameters['Host'].Attributes.Mandatory
      try { Test-TargetResource -Name a -Host Farm } catch { $_.FullyQualifiedErrorId }`,
    );
    expect(output.trim().split(/\r?\n/)).toEqual([
      'List 7',
      'True',
      'ParameterArgumentValidationError,Test-TargetResource',
    ]);
  });

  it('hands its parameters to the shared code', () => {
    const files = moduleFiles('ShopDsc', shop);
    const shared = files.find(({ path }) => path.endsWith('Shared.psm1'));
    shared.content += '\nfunction Get-CabinetState($Desired) { @{ Seen = "$($Desired.Name) $($Desired.Count)" } }';
    const output = inPowerShell(
      folderOf(files),
      `Import-Module ./ShopDsc/DscResources/Cabinet/Cabinet.psm1
      (Get-TargetResource -Name a -Count 7).Seen
      try { Set-TargetResource -Name a -Count 7 -Doors @() } catch { "$_" }`,
    );
    expect(output.trim().split(/\r?\n/)).toEqual(['a 7', 'Write Set-CabinetState in the Shared.psm1 of ShopDsc.']);
  });
});
