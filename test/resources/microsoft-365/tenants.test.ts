import { cpSync, readFileSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diff, exportSources, loadConfiguration, renderComparison } from '../../../src/api.js';
import { writeFiles } from '../../../src/io/output.js';
import { remediate } from '../../../src/jobs/remediate.js';
import { revdsc, scratch } from '../../support/cli.js';
import { describeWith, sharedFile } from '../../support/needs.js';
import { runPowerShell } from '../../support/powershell.js';

const id = (tenant: string, n: number) => `${tenant.repeat(8)}-0000-4000-8000-${String(n).padStart(12, '0')}`;
const group = (name: string, ownId: string, more = '') =>
  `AADGroup '${name} ${ownId}' { DisplayName = '${name}'; MailNickname = 'g'; Id = '${ownId}'; MailEnabled = $false; SecurityEnabled = $true; SIGN_IN; ${more} }`;
const assigned = (groupId: string, name?: string, target = 'group') =>
  `MSFT_DeviceManagementConfigurationPolicyAssignments { dataType = '#microsoft.graph.${target}AssignmentTarget'; groupId = '${groupId}'; ${name ? `groupDisplayName = '${name}'` : ''} }`;
const policy = (ownId: string, assignments: string[], more = '') =>
  `IntuneSettingCatalogASRRulesPolicyWindows10 p { DisplayName = 'Rules'; Identity = '${ownId}'; Assignments = @(${assignments.join('\n')}); SIGN_IN; ${more} }`;

/** An export of the tenant of this letter. Without a letter, it has no sign-in and no name. */
function tenant(letter: string, blocks: string[], version = '1.26.603.1') {
  const signIn = letter ? `TenantId = '${letter}.test'; ApplicationId = '${id(letter, 99)}'` : '';
  const text = `Configuration T { Import-DscResource -ModuleName Microsoft365DSC -ModuleVersion ${version}
    Node localhost {\n${blocks.join('\n').replaceAll('SIGN_IN;', signIn && `${signIn};`)}\n} }`;
  return join(scratch({ 't.ps1': text }), 't.ps1');
}

const changesOf = async (a: string, b: string) =>
  (await diff(a, b)).comparison.changes.map(({ change, key, properties }) =>
    [change, key, ...properties.map(({ path }) => path)].join(' '),
  );

const textOf = (folder: string) =>
  readdirSync(folder)
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('\n');

async function repair(a: string, b: string, options: Record<string, any> = {}) {
  const result = await remediate(await diff(a, b, { ...options, inFirstNames: true }), options);
  const folder = scratch();
  await writeFiles(result.files.map((file) => ({ ...file, path: join(folder, file.path) })));
  const blocks = result.configuration.instances.map(({ properties }) => properties as Record<string, any>);
  return { ...result, blocks, folder, text: textOf(folder) };
}

describe('identity', () => {
  it('pairs by Id within a tenant, so names that change places are two changes', async () => {
    const [a, b] = [
      tenant('a', [group('X', id('a', 1)), group('Y', id('a', 2))]),
      tenant('a', [group('Y', id('a', 1)), group('X', id('a', 2))]),
    ];
    expect(await changesOf(a, b)).toEqual(['changed X|g DisplayName', 'changed Y|g DisplayName']);
  });

  it('sees an object that was made again within a tenant, but not across tenants', async () => {
    const a = tenant('a', [group('X', id('a', 1))]);
    expect(await changesOf(a, tenant('a', [group('X', id('a', 2))]))).toEqual(['changed X|g Id']);
    expect(await changesOf(a, tenant('b', [group('X', id('b', 2))]))).toEqual([]);
  });

  it('takes sources without a name for one tenant only if they share an Id', async () => {
    const a = tenant('', [group('X', id('a', 1)), group('Y', id('a', 2))]);
    expect(await changesOf(a, tenant('', [group('X', id('a', 1)), group('Y', id('a', 3))]))).toEqual([
      'changed Y|g Id',
    ]);
    expect(await changesOf(a, tenant('', [group('X', id('b', 1)), group('Y', id('b', 2))]))).toEqual([]);
  });

  it('pairs a type whose key is an Id by its name across tenants', async () => {
    const of = (letter: string, text: string) =>
      tenant(
        letter,
        [
          `AADAccessReviewDefinition r { Id = '${id(letter, 1)}'; DisplayName = 'Guests'; DescriptionForAdmins = '${text}'; SIGN_IN; }`,
        ],
        '1.24.1016.1',
      );
    expect(await changesOf(of('a', 'x'), of('b', 'y'))).toEqual([`changed ${id('a', 1)} DescriptionForAdmins`]);
    expect((await repair(of('a', 'x'), of('b', 'y'))).blocks).toMatchObject([
      { Id: id('a', 1), DescriptionForAdmins: 'y' },
    ]);
  });

  it('pairs across tenants and versions, where only the older key is an Id', async () => {
    const of = (letter: string, version: string, names: string[]) =>
      tenant(
        letter,
        names.map(
          (name, at) =>
            `AADAccessReviewDefinition ${name} { Id = '${id(letter, at)}'; DisplayName = '${name}'; SIGN_IN; }`,
        ),
        version,
      );
    for (const version of ['1.24.1016.1', '1.26.603.1'])
      expect(await changesOf(of('a', '1.24.1016.1', ['X', 'Y']), of('b', version, ['Y', 'X']))).toEqual([]);
  });

  it('compares a reference by the name beside it, else by its object, else by its Id', async () => {
    const a = tenant('a', [group('X', id('a', 1)), policy(id('a', 2), [assigned(id('a', 1), 'X')])]);
    const b = (target: string) => tenant('b', [group('X', id('b', 1)), policy(id('b', 2), [assigned(target)])]);
    expect(await changesOf(a, b(id('b', 1)))).toEqual([]);
    expect(await changesOf(a, b(id('b', 7)))).toHaveLength(1);
  });

  it('finds the same changes across tenants as within one, and writes no Id of the other tenant', async () => {
    const state = fc.uniqueArray(fc.integer({ min: 1, max: 5 }), { minLength: 1 });
    const of = (letter: string, groups: number[]) =>
      tenant(letter, [
        ...groups.map((n) => group(`G${n}`, id(letter, n), `MembershipRule = 'in ${id(letter, groups[0]!)}'`)),
        policy(
          id(letter, 9),
          groups.map((n) => assigned(id(letter, n), n % 2 ? `G${n}` : undefined)),
        ),
      ]);
    await fc.assert(
      fc.asyncProperty(state, state, async (before, after) => {
        const a = of('a', before);
        const summaryAgainst = async (letter: string) => (await diff(a, of(letter, after))).comparison.summary;
        expect(await summaryAgainst('b')).toEqual(await summaryAgainst('a'));
        expect((await repair(a, of('b', after))).text).not.toMatch(/bbbbbbbb|b\.test/);
      }),
      { numRuns: 15 },
    );
  });
});

describe('remediation', () => {
  it('asks for an account where the first source has no sign-in', async () => {
    const { blocks, text } = await repair(
      tenant('', [group('X', id('a', 1))]),
      tenant('b', [group('X', id('b', 1)), group('Y', id('b', 2))]),
    );
    expect(blocks).toMatchObject([{ DisplayName: 'Y', Credential: { $credential: 'Credential' } }]);
    expect(text).not.toMatch(/bbbbbbbb|TenantId|-UserName/);
  });

  it('keeps what is ignored or not mentioned', async () => {
    const a = tenant('a', [group('X', id('a', 1), "Description = 'old'; Visibility = 'Private'; Owners = @('ana')")]);
    const b = tenant('b', [group('X', id('b', 1), "Description = 'new'; Visibility = 'Public'")]);
    expect((await repair(a, b, { ignore: ['AADGroup.Visibility'] })).blocks).toMatchObject([
      { Id: id('a', 1), Description: 'new', Visibility: 'Private', Owners: ['ana'], TenantId: 'a.test' },
    ]);
  });

  it('leaves a reference without a name to be made by hand, and the whole policy if that is an exclusion', async () => {
    const a = tenant('a', [policy(id('a', 2), [assigned(id('a', 1), 'X')], "Description = 'old'")]);
    const b = (target: string) =>
      tenant('b', [policy(id('b', 2), [assigned(id('b', 7), undefined, target)], "Description = 'new'")]);
    const included = await repair(a, b('group'));
    expect(included.blocks).toMatchObject([{ Description: 'new', Assignments: [{ groupId: id('a', 1) }] }]);
    expect(included.steps).toMatchObject([{ property: 'Assignments' }]);
    expect(included.text).not.toContain('bbbbbbbb');
    expect((await repair(a, b('exclusionGroup'))).summary).toMatchObject({ change: 0, byHand: 1 });
  });

  it('neither adds nor removes an object that shares its name, and removes another by its Id', async () => {
    const one = tenant('a', [group('X', id('a', 1))]);
    const three = tenant('a', [group('X', id('a', 1)), group('X', id('a', 2)), group('Y', id('a', 3))]);
    const removing = await repair(three, one, { allowDestroy: ['*'] });
    expect(removing.blocks).toMatchObject([{ DisplayName: 'Y', Id: id('a', 3), Ensure: 'Absent' }]);
    expect(removing.steps[0]!.reason).toContain(id('a', 2));
    const adding = await repair(one, three);
    expect(adding.blocks.map(({ DisplayName, Id }) => [DisplayName, Id])).toEqual([['Y', undefined]]);
    expect(adding.steps).toMatchObject([{ action: 'add', key: 'X|g' }]);
  });
});

describe('a clone', () => {
  it('names the objects that were not chosen, and can be exported again', async () => {
    const a = tenant('a', [
      group('X', id('a', 1)),
      policy(id('a', 2), [assigned(id('a', 1))], `Description = 'ana_a.test'`),
    ]);
    const [output, again] = [scratch(), scratch()];
    await exportSources(a, { output, map: ['a.test=b.test'], include: ['Intune*'] });
    expect(textOf(output)).not.toMatch(/aaaaaaaa|a\.test/);
    expect(textOf(output)).toContain('groupDisplayName: X');
    await exportSources(join(output, 'snapshot.yaml'), { output: again });
    expect(textOf(again)).toBe(textOf(output));
    expect(readFileSync(join(output, 'T.ps1'), 'utf8')).not.toContain('b.test');
  });

  it('asks for the Id of an exclusion that has no name, rather than widen the policy', async () => {
    const output = scratch();
    const a = tenant('a', [
      policy(id('a', 2), [assigned(id('a', 7), undefined, 'exclusionGroup'), assigned(id('a', 8))]),
    ]);
    const { configuration } = await exportSources(a, { output, map: ['a.test=b.test'] });
    expect(configuration.instances[0]!.properties.Assignments).toMatchObject([
      { groupId: { $expression: '$IdOfAssignments1' } },
    ]);
    expect(textOf(output)).toContain('[Parameter(Mandatory)] $IdOfAssignments1');
    expect(textOf(output)).toContain('by hand: set Assignments');
    expect(textOf(output)).not.toContain('aaaaaaaa');
  });

  it('is not made by a mapping that leaves the name', async () => {
    const output = scratch();
    await exportSources(tenant('a', [group('X', id('a', 1))]), { output, map: ['X=Y'] });
    const { instances } = await loadConfiguration(join(output, 'T.ps1'));
    expect(instances[0]!.properties).toMatchObject({ DisplayName: 'Y', Id: id('a', 1), ApplicationId: id('a', 99) });
  });
});

it('renames a row of a dump that has the Id under another name', async () => {
  const row = {
    DisplayName: 'X',
    MailNickname: 'g',
    Id: id('a', 1),
    MailEnabled: false,
    SecurityEnabled: true,
    Description: 'kept',
  };
  const dump = join(scratch({ 'dump.json': { resources: { AADGroup: [row] } } }), 'dump.json');
  expect(revdsc(['apply', dump, '--desired', tenant('', [group('Y', id('a', 1))])]).status).toBe(0);
  expect(JSON.parse(readFileSync(dump, 'utf8')).resources.AADGroup).toEqual([{ ...row, DisplayName: 'Y' }]);
});

it('reports by workload, with names for Ids', async () => {
  const of = (target: number) =>
    tenant('a', [
      group('X', id('a', 1), `Description = '${target}'`),
      group('Y', id('a', 2)),
      policy(id('a', 3), [assigned(id('a', target))]),
    ]);
  const text = await renderComparison((await diff(of(1), of(2))).comparison);
  expect(text).toMatch(/Entra[^]*AADGroup[^]*Intune[^]*IntuneSetting/);
  expect(text).toContain(`"${id('a', 2)}" (Y)`);
});

describeWith(['../shared', 'pwsh'], 'scripts for tenants', () => {
  it('compile, and have the name that the data file or the account gives', async () => {
    const file = (name: string) => sharedFile('cases', 'm365', name);
    const [fernhill, map, data] = [file('fernhill.ps1'), ['fernhill=oakmere'], file('fernhill.psd1')];
    const exported = async (source: string, options = {}) => {
      const output = scratch();
      await exportSources(source, { output, formats: ['ps1'], ...options });
      return join(output, 'M365TenantConfig.ps1');
    };
    const repaired = async (a: string, b: string, options = {}) =>
      join((await repair(a, b, options)).folder, 'Remediate.ps1');
    const scripts = {
      edited: await exported(fernhill),
      namesakes: await exported(file('extra.ps1')),
      clone: await exported(fernhill, { map }),
      account: await exported(file('credential.ps1')),
      drift: await repaired(fernhill, file('oakmere-drift.ps1'), { map }),
      removal: await repaired(file('extra.ps1'), fernhill, { allowDestroy: ['AADGroup/Interns*'] }),
      credential: await repaired(file('credential.ps1'), file('edited.ps1'), { data }),
    };
    const output = scratch();
    // Each script parses every schema of its module, so the module has only those that the scripts use.
    const module = scratch({ 'Microsoft365DSC/Microsoft365DSC.psd1': "@{ ModuleVersion = '1.26.603.1' }" });
    for (const type of new Set(
      (await loadConfiguration(file('extra.ps1'))).instances.map(({ schema }) => schema.className),
    ))
      cpSync(
        sharedFile('schemas-2026', 'Microsoft365DSC', 'DSCResources', type),
        join(module, 'Microsoft365DSC', 'DscResources', type),
        { recursive: true },
      );
    const modules = [process.env.PSModulePath!.split(delimiter)[0], module];
    runPowerShell(
      `function global:Get-Credential { [pscredential]::new('admin@asked.test', (ConvertTo-SecureString x -AsPlainText -Force)) }
      $data = Join-Path (Split-Path '${scripts.edited}') ConfigurationData.psd1
      (Get-Content $data -Raw) -replace 'fernhill', 'edited' | Set-Content $data
      ${Object.entries(scripts)
        .map(
          ([name, path]) =>
            `$null = & '${path}' -OutputPath '${join(output, name)}' ${name === 'clone' ? '-ApplicationId app -CertificateThumbprint print' : ''}`,
        )
        .join('\n')}`,
      { env: { PSModulePath: modules.join(delimiter) } },
    );
    const mof = (name: string) => readFileSync(join(output, name, 'localhost.mof'), 'utf8');
    expect(mof('edited')).toContain('ana@edited.test');
    expect(mof('edited')).not.toContain('fernhill');
    expect(mof('clone')).toContain('ana@oakmere.test');
    expect(mof('clone')).not.toMatch(/fernhill|aaaaaaaa/i);
    expect(mof('account')).toContain('ana@asked.test');
    expect(mof('drift')).toContain('TenantId = "fernhill.test"');
    expect(mof('drift')).not.toMatch(/oakmere|bbbbbbbb/i);
    expect(mof('removal').match(/"Absent"/g)).toHaveLength(1);
    expect(mof('credential')).not.toMatch(/ApplicationId|TenantId|Thumbprint/);
  });
});
