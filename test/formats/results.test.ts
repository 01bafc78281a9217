import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { Diagnostics, Input, diff, testState } from '../../src/index.js';
import { exportFiles } from '../../src/jobs/export-files.js';
import { loadContent, registry } from '../support/load.js';

const native = (colour: string) => ({
  name: 'Theme',
  type: 'Microsoft.Windows/Registry',
  result: { actualState: { keyPath: 'HKCU\\Software\\Contoso', valueName: 'Theme', valueData: { String: colour } } },
});
const results = (...items: object[]) => ({ metadata: {}, results: items, messages: [], hadErrors: false });
const file = (name: string, text: string) => Input.ofBytes(name, text);
const json = (content: unknown) => file('state.json', JSON.stringify(content));

const BOOKKEEPING = {
  ModuleName: 'PSDscResources',
  ModuleVersion: '2.12.0.0',
  ConfigurationName: 'Web',
  DependsOn: null,
};
const VARIABLE = { Name: 'SHIFT', Value: '[night]', Ensure: 'Present' };
const document = (resources: object[]) =>
  stringify({ $schema: 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json', resources });

describe('the results of dsc', () => {
  it('show a changed value, in JSON against YAML', async () => {
    const yaml = (colour: string) => file('state.yaml', stringify(results(native(colour))));
    expect((await diff(json(results(native('blue'))), yaml('blue'), { registry })).comparison.changes).toEqual([]);
    const { comparison } = await diff(json(results(native('blue'))), yaml('green'), { registry });
    expect(comparison.changes).toMatchObject([{ change: 'changed', properties: [{ from: 'blue', to: 'green' }] }]);
  });

  it('are read through groups and adapters, and hold no expressions', async () => {
    const adapted = { name: 'Shift', type: 'PSDscResources/Environment', properties: { ...BOOKKEEPING, ...VARIABLE } };
    const adapter = {
      name: 'Classic',
      type: 'Microsoft.Windows/WindowsPowerShell',
      result: { actualState: { result: [adapted] } },
    };
    const group = { name: 'All', type: 'Microsoft.DSC/Group', result: [adapter, native('blue')] };
    const { statesOf } = await loadContent(results(group));
    expect(statesOf('Environment')).toEqual([VARIABLE]);
    expect(statesOf('Microsoft.Windows.Registry')).toHaveLength(1);
  });

  it('give the state after a set', async () => {
    const result = { beforeState: { name: 'a', size: 1 }, afterState: { name: 'a', size: 2 } };
    const { statesOf } = await loadContent(results({ name: 'a', type: 'Contoso/Disk', result }));
    expect(statesOf('Disk')).toEqual([{ name: 'a', size: 2 }]);
  });

  it('can be tested against the document that they answer', async () => {
    const { name, type, result } = native('blue');
    const desired = file('d.dsc.yaml', document([{ name, type, properties: { ...result.actualState, _exist: true } }]));
    expect((await testState(json(results(native('blue'))), desired, { registry })).inDesiredState).toBe(true);
    expect((await testState(json(results(native('red'))), desired, { registry })).inDesiredState).toBe(false);
  });

  it('do not show that what they lack is absent', async () => {
    const desired = file('d.yaml', 'resources:\n  WindowsFeature:\n    - {Name: Telnet-Client, Ensure: Absent}\n');
    const feature = { name: 'a', type: 'PSDscResources/WindowsFeature', result: { actualState: { Name: 'DNS' } } };
    for (const item of [native('blue'), feature])
      expect((await testState(json(results(item)), desired, { registry })).inDesiredState).toBe(false);
  });

  it.each([
    [{ ...results(native('blue')), hadErrors: true }, /hadErrors is true/],
    [{ ...results(native('blue')), executionInformation: { executionType: 'whatIf' } }, /--what-if/],
    [native('blue').result, /does not tell the resource's type/],
    ['actualState:\n  name: a\n---\nactualState:\n  name: b\n', /does not tell the resource's type/],
    [results({ name: 'a', type: 'A/B', result: { actualState: { InDesiredState: true } } }), /has no state of A\/B/],
    [results({ name: 'a', type: 'A/B', result: { actualState: { x: { $expression: 'rm' } } } }), /not allowed/],
    [stringify({ results: [native('blue')] }), /cut short/],
  ])('are refused where they are no whole state: %#', async (content, cause) => {
    await expect(loadContent(content)).rejects.toThrow(cause);
  });
});

describe('the output of Get-DscConfiguration', () => {
  const cim = { CimClass: { CimSuperClassName: 'OMI_BaseResource' }, CimInstanceProperties: ['Name = "x"'] };
  const row = (ResourceId: string, state: object) => ({ ...cim, ...BOOKKEEPING, ResourceId, ...state });

  it('is read by the type in each ResourceId, also where it looks like a service', async () => {
    const service = { Name: 'Spooler', StartupType: 'Manual' };
    const { statesOf, configuration, warnings } = await loadContent([
      row('[Service]Print', { ...service, Credential: { UserName: null, Password: null }, PSComputerName: 'web01' }),
      row('[Environment]Shift', { ...VARIABLE, DependsOn: ['[Service]Print'], PSComputerName: 'web01' }),
    ]);
    expect([statesOf('Service'), statesOf('Environment'), warnings]).toEqual([[service], [VARIABLE], []]);
    expect(configuration.instances[0]).toMatchObject({ node: 'web01', dependsOn: [{ key: 'Spooler' }] });
  });

  it('has nested instances, unless -Depth was too low', async () => {
    const member = {
      CimSystemProperties: { ClassName: 'MSFT_SPWebPolicyPermissions' },
      CimInstanceProperties: [{ Name: 'Username', Value: 'CONTOSO\\audit' }],
    };
    const policy = (one: unknown) => row('[SPWebAppPolicy]Hub', { WebAppUrl: 'https://hub.test', Members: [one] });
    expect((await loadContent(policy(member))).statesOf('SPWebAppPolicy')[0].Members).toEqual([
      { $class: 'MSFT_SPWebPolicyPermissions', Username: 'CONTOSO\\audit' },
    ]);
    await expect(loadContent(policy('MSFT_SPWebPolicyPermissions'))).rejects.toThrow(/Members is not data.*-Depth/);
  });
});

describe('a DSC v3 document', () => {
  const load = (...resources: object[]) => loadContent(document(resources), 'a.dsc.yaml');

  it('keeps the letter case of a native key, and may name a prerequisite by its bare name', async () => {
    const { configuration } = await load(
      { name: 'depot', type: 'Microsoft.WinGet/Source', properties: { name: 'depot' } },
      { name: 'depot', type: 'Microsoft.WinGet/Package', dependsOn: ['depot'], properties: { id: 'Rota' } },
    );
    expect(configuration.instances).toMatchObject([
      { properties: { id: 'Rota' }, dependsOn: [{ type: 'Source', key: 'depot' }] },
      { properties: { name: 'depot' } },
    ]);
  });

  it('has text where a bracket starts no call', async () => {
    const { statesOf, warnings } = await load({ name: 'a', type: 'A/B', properties: { Name: 'a', Version: '[2,3)' } });
    expect(statesOf('B')).toEqual([{ Name: 'a', Version: '[2,3)' }]);
    expect(warnings[0]).toMatch(/Version that starts with \[/);
  });

  it('never has its functions written into a script', async () => {
    const { configuration } = await load({ name: 'a', type: 'A/B', properties: { Name: 'a', Path: "[envvar('X')]" } });
    await expect(exportFiles(configuration, { allowExpressions: true })).rejects.toThrow(/calls a DSC v3 function/);
  });

  it('with two states of one key gives a script that is said not to compile', async () => {
    const group = (Notes: string) => ({
      name: Notes,
      type: 'ActiveDirectoryDsc/ADGroup',
      properties: { GroupName: 'G', Notes },
    });
    const diagnostics = new Diagnostics();
    await exportFiles((await load(group('day'), group('night'))).configuration, { diagnostics });
    expect(diagnostics.warnings[0]!.message).toMatch(/different Notes, so a script will not compile/);
  });
});
