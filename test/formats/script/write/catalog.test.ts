import { join } from 'node:path';
import { expect, it } from 'vitest';
import { planOf } from '../../../../src/engine/plan.js';
import { importsOf } from '../../../../src/formats/script/write/imports.js';
import { scriptFiles } from '../../../../src/formats/script/write/index.js';
import { Diagnostics } from '../../../../src/index.js';
import { writeFiles } from '../../../../src/io/output.js';
import type { ClassSchema, PropertySchema } from '../../../../src/kit.js';
import { scratch } from '../../../support/cli.js';
import { loadContent, registry } from '../../../support/load.js';
import { describeWith } from '../../../support/needs.js';
import { compileScript, readMofWithPowerShell } from '../../../support/powershell.js';

const MODULES = ['SharePointDsc', 'ActiveDirectoryDsc', 'PSDscResources', 'Microsoft365DSC'];

function sampleItem(property: PropertySchema, depth: number): unknown {
  if (property.type === 'credential') return { $credential: 'CONTOSO\\svc' };
  if (property.class) return sampleRow(property.class, depth + 1);
  if (property.values) return property.values.at(-1);
  if (property.type === 'boolean') return true;
  if (property.type === 'datetime') return '2024-03-31T08:00:00Z';
  return property.type === 'string' ? `${property.name} text` : property.type.startsWith('real') ? 1.5 : 7;
}

function sampleRow(schema: ClassSchema, depth = 0) {
  const allNested = schema.properties.every((one) => one.class);
  const mandatory = (one: PropertySchema) => one.key || one.required || (allNested && one === schema.properties[0]);
  const properties = schema.properties.filter(
    (one) => !one.readOnly && (mandatory(one) || (!one.check && (depth < 2 || !one.class))),
  );
  return Object.fromEntries(
    properties.map((one) => [one.name, one.list ? [sampleItem(one, depth)] : sampleItem(one, depth)]),
  );
}

describeWith(['pwsh'], 'the catalog against the real schemas', () => {
  it('compiles an instance of every type, with every property', async () => {
    const schemas = registry
      .names()
      .map((name) => registry.require(name, { Microsoft365DSC: '1.24.1016.1' }))
      .filter(
        ({ module, traits }) => MODULES.includes(module.name) && !traits.composite && module.version !== '1.26.603.1',
      );
    const resources = Object.fromEntries(schemas.map((schema) => [schema.name, [sampleRow(schema)]]));
    const output = scratch();
    // A plan without a purpose keeps what the modules' Set would refuse, such as properties that exclude each other.
    const plan = planOf((await loadContent({ resources })).configuration);
    const script = scriptFiles(plan, importsOf(plan.configuration, undefined), {
      name: 'All',
      diagnostics: new Diagnostics(),
    });
    await writeFiles(script.files.map((file) => ({ ...file, path: join(output, file.path) })));

    const { folder, files } = compileScript(join(output, 'All.ps1'));
    const [mof] = readMofWithPowerShell([join(folder, 'localhost.mof')]);
    const blocks = files['localhost.mof']!.split(/^instance of /m);
    expect(mof).toHaveLength(130 + 24 + 12 + 391);
    for (const instance of mof!) {
      const type = /^\[(\w+)\]/.exec(instance.ResourceID)![1]!;
      // PowerShell's MOF reader does not hand out a lone embedded instance, which a credential is too.
      const block = blocks.find((text) => text.includes(`ResourceID = "[${type}]`))!;
      const embedded = [...block.matchAll(/^\s*(\w+) = \$\w+ref;/gm)].map(([, name]) => name);
      expect([...Object.keys(instance), ...embedded], type).toEqual(
        expect.arrayContaining(Object.keys(resources[type]![0]!)),
      );
    }
  });
});
