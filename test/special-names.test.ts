// Names that a JavaScript object has already, in every place where input gives a name.
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import * as revdsc from '../src/index.js';
import { REPORT_FORMATS } from '../src/reports/formats.js';
import { scratch } from './support/cli.js';

const { Input, diff, exportSources, getInstances, hasDifferences, loadConfiguration } = revdsc;

const inherited = () => [Object.prototype, Object, Object.prototype.toString].map((holder) => Reflect.ownKeys(holder));
const pristine = inherited();
afterEach(() => expect(inherited()).toEqual(pristine));

describe.each(['__proto__', 'constructor', 'toString'])('%s', (name) => {
  const dumpOf = (value: string) => ({
    nodes: [{ name, resources: { Environment: [{ Name: name, Value: value }] } }],
    directory: {
      entries: [
        {
          dn: `CN=${name},DC=contoso,DC=test`,
          objectClass: ['group'],
          sAMAccountName: name,
          groupType: -2147483646,
          description: value,
          [name]: value,
        },
      ],
    },
    [name]: { [name]: value },
  });
  const source = (value: string) => Input.ofBytes('dump.json', JSON.stringify(dumpOf(value)));

  it('is a node, key and value in every format', async () => {
    const output = scratch();
    const { configuration } = await exportSources(source(name), {
      output,
      name: 'C',
      formats: ['ps1', 'yaml', 'mof', 'dsc3'],
    });
    expect(configuration.instances.map(({ key }) => key)).toEqual([name, name]);
    for (const file of ['C.ps1', 'snapshot.yaml', `${name}.mof`, 'C.dsc.yaml']) {
      const { comparison } = await diff(source(name), join(output, file));
      expect([file, hasDifferences(comparison), comparison.summary.same]).toEqual([file, false, 2]);
    }
  });

  it('is in every report', async () => {
    const { comparison } = await diff(source('old'), source('new'));
    // The variable, the group, and the section that no resource reads.
    expect(comparison.summary.changed).toBe(3);
    const texts = await Promise.all([
      ...REPORT_FORMATS.map((format) => revdsc.renderComparison(comparison, format)),
      revdsc.report(source('a')),
      revdsc.report(source('a'), { format: 'html' }),
    ]);
    for (const text of texts) expect(text.replaceAll('\\_', '_')).toContain(name);
  });

  it('survives apply, as a section and an attribute that no resource reads', async () => {
    const dump = join(scratch({ 'dump.json': dumpOf('old') }), 'dump.json');
    await revdsc.applyToDump(dump, source('new'));
    const applied = JSON.parse(Input.ofFile(dump).text());
    expect(Object.entries(applied)).toContainEqual([name, { [name]: 'old' }]);
    expect(Object.entries(applied.directory.entries[0])).toEqual(
      expect.arrayContaining([
        [name, 'old'],
        ['description', 'new'],
      ]),
    );
  });

  it('is a property, variable and hash key of a script', async () => {
    const script = (value: string) =>
      Input.ofBytes(
        'a.ps1',
        `Configuration C { Import-DscResource -ModuleName Other\n$${name} = @{ ${name} = '${value}' }\nNode localhost { Thing ${name} { Name = 'a'; ${name} = $${name}.${name} } } }`,
      );
    expect(Object.entries((await getInstances(script('x'), 'Thing'))[0]!.properties)).toContainEqual([name, 'x']);
    const output = scratch();
    await exportSources(script('x'), { output, formats: ['ps1', 'yaml', 'dsc3'] });
    for (const file of ['C.ps1', 'snapshot.yaml', 'C.dsc.yaml']) {
      const { comparison } = await diff(join(output, file), script('y'));
      expect([file, comparison.changes[0]?.properties]).toMatchObject([file, [{ path: name, from: 'x', to: 'y' }]]);
    }
  });

  it.each([
    [
      'a.ldif',
      `dn: CN=${name},DC=contoso,DC=test\nobjectClass: group\nobjectClass: ${name}\nsAMAccountName: ${name}\n${name.replaceAll('_', '')}: x\n`,
    ],
    ['a.csv', `DN,objectClass,sAMAccountName,${name}\n"CN=${name},DC=contoso,DC=test",group,${name},x\n`],
    ['a.yaml', `resources: { ADGroup: [&${name} { GroupName: ${name} }] }`],
  ])('is read from %s', async (file, text) => {
    expect((await loadConfiguration(Input.ofBytes(file, text))).instances.map(({ key }) => key)).toEqual([name]);
  });

  it.each([
    ['a type', { resources: { [name]: [{}] } }],
    ['a property', { resources: { ADGroup: [{ GroupName: 'a', [name]: { Description: 'x' } }] } }],
    ['a choice', { resources: { ADGroup: [{ GroupName: 'a', GroupScope: name }] } }],
  ])('is refused like any other unknown name of %s', async (_, dump) => {
    const outcomeOf = async (text: string) => {
      const diagnostics = new revdsc.Diagnostics();
      const error = await loadConfiguration(Input.ofBytes('a.json', text), { diagnostics }).then(
        () => undefined,
        (thrown) => thrown,
      );
      return [error?.message, ...diagnostics.warnings.map(revdsc.formatProblem)]
        .join('\n')
        .replace(/; did you mean.*/g, '');
    };
    const text = JSON.stringify(dump);
    expect(await outcomeOf(text)).toBe((await outcomeOf(text.replaceAll(name, 'Unheard'))).replaceAll('Unheard', name));
    expect(await outcomeOf(text)).toContain(name);
  });
});
