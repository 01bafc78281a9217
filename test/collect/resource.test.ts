import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { environmentFor } from '../../src/collect/resource/host.js';
import { revdsc, scratch } from '../support/cli.js';
import { describeWith } from '../support/needs.js';

const SCHEMA = `
class Farm_Gate { [Key] String Side; [Write] UInt32 Width; };
[ClassVersion("1.0.0"), FriendlyName("Field")]
class Farm_Field : OMI_BaseResource {
  [Key] String Name;
  [Write] String Region;
  [Write] String Crop;
  [Write] UInt64 Seeds;
  [Write] Boolean Fenced;
  [Write] String Tags[];
  [Write, EmbeddedInstance("Farm_Gate")] String Gates[];
  [Write, EmbeddedInstance("MSFT_Credential")] String Owner;
  [Write] String Password;
  [Write, ValueMap{"Present","Absent"}, Values{"Present","Absent"}] String Ensure;
};`;

const FIELD = `
function Get-TargetResource {
  [CmdletBinding()] param([Parameter(Mandatory)] [string] $Name, [string] $Region, [string] $Password, [ciminstance[]] $Gates)
  Write-Host 'noise'; 'stray output'
  switch -CaseSensitive ($Name) {
    gone { return @{ Name = $Name; Ensure = 'Absent'; Crop = 'stale' } }
    locked { throw "Wrong: $Password" }
    soft { Write-Error 'Half read' }
    slow { Start-Sleep 600 }
    quits { [Environment]::Exit(7) }
  }
  if ($env:BROKEN -eq $Name) { throw 'Flooded' }
  @{
    Name = $Name; Ensure = 'Present'; Crop = $(if ($env:CROP) { $env:CROP } else { 'rye' }); Fenced = 'False'; Tags = 'one'
    Seeds = [uint64]::MaxValue; Password = 'MARKER'
    Owner = [pscredential]::new('FH\\ana', (ConvertTo-SecureString MARKER -AsPlainText -Force))
    Gates = $(if ($Gates) { $Gates } else { @{ Side = 'north'; Width = 3.0 } })
  }
}
function Set-TargetResource { throw 'Set was called' }`;

const BARN = `
enum Roof { Tin; Thatch }
[DscResource()]
class Barn {
  [DscProperty(Key)] [string] $Name
  [DscProperty(Mandatory)] [bool] $Heated
  [DscProperty()] [Roof] $Roof
  [DscProperty()] [string] $Paint
  [Barn] Get() { $this.Roof = 'Thatch'; return $this }
  [bool] Test() { return $true }
  [void] Set() { throw 'Set was called' }
}`;

const modules = scratch({
  'Fields/1.0/Fields.psd1': "@{ ModuleVersion = '1.0' }",
  'Fields/2.0/Fields.psd1': "@{ ModuleVersion = '2.0' }",
  'Fields/2.0/DSCResources/Farm_Field/Farm_Field.schema.mof': SCHEMA,
  'Fields/2.0/DSCResources/Farm_Field/Farm_Field.psm1': FIELD,
  'Barns/Barns.psd1': "@{ ModuleVersion = '1.0'; RootModule = 'Barns.psm1'; DscResourcesToExport = 'Barn' }",
  'Barns/Barns.psm1': BARN,
});

const run = (cwd: string, args: string[], env = {}) => revdsc([...args, '--module-path', modules], { cwd, env });
const collect = (cwd: string, args: string[], env = {}) => run(cwd, ['collect', 'resource', ...args], env);
const propertiesOf = (json: string) => JSON.parse(json).map(({ properties }: any) => properties);

describeWith(['pwsh'], 'collect resource', () => {
  it('finds an installed resource, and prints its instance without secrets', () => {
    const args = ['collect', 'resource', 'field', 'name=East', 'Region=Dales', '--format', 'json'];
    const { status, stdout, stderr } = revdsc(args, { env: { PSModulePath: modules } });
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toContain('"Seeds": 18446744073709551615');
    expect(propertiesOf(stdout)).toEqual([
      {
        ...{ Name: 'East', Region: 'Dales', Crop: 'rye', Seeds: 2 ** 64, Fenced: false, Tags: ['one'] },
        Gates: [{ $class: 'Farm_Gate', Side: 'north', Width: 3 }],
        ...{ Owner: { $credential: 'FH\\ana' }, Password: { $credential: 'Password' }, Ensure: 'Present' },
      },
    ]);
  });

  it('passes the keys of a CSV as data, and goes on after one that fails', () => {
    const names = ['$(New-Item ran)', "'; New-Item ran; '", '2024-03-31T08:00:00Z', 'Zoë’s "\u{1f331}"\nsecond line'];
    const rows = [...names, 'gone', 'locked', 'soft'].map((name) => `"${name.replaceAll('"', '""')}"`);
    const cwd = scratch({ 'keys.csv': `#TYPE Selected.Field\r\n"Name"\r\n${rows.join('\r\n')}\r\n` });
    const { status, stdout, stderr } = collect(cwd, ['Field', '--csv', 'keys.csv', '--format', 'json', '--node', 'A'], {
      REVDSC_PASSWORD_PASSWORD: 'MARKER',
    });
    expect(propertiesOf(stdout).map(({ Name }: any) => Name)).toEqual(expect.arrayContaining(names));
    expect(stderr.trim().split('\n')).toEqual([
      'Field gone on A is absent.',
      'error: cannot read Field locked: Wrong: (withheld)',
      'error: cannot read Field soft: Half read',
    ]);
    expect([status, stdout.includes('MARKER'), existsSync(join(cwd, 'ran'))]).toEqual([2, false, false]);
  });

  it('lets test run against the live machine, and never passes what it could not read', () => {
    const desired = (resources: object) => ({
      nodes: [
        { name: 'A', resources },
        { name: 'B', resources },
      ],
    });
    const cwd = scratch({
      'desired.json': desired({
        Field: [{ Name: 'East', Crop: 'rye', Gates: [{ Side: 'west', Width: 2 }] }, { Name: 'gone' }],
        Barn: [{ Name: 'Old', Heated: false, Roof: 'Thatch', Paint: 'red' }],
      }),
    });
    const drift = (env: object) => {
      const collected = collect(cwd, ['--desired', 'desired.json', '--node', 'a', '-o', 'live.json'], env);
      const { changes, uncompared } = JSON.parse(
        run(cwd, ['test', 'live.json', '--desired', 'desired.json', '--format', 'json']).stdout,
      );
      return [
        collected.status,
        changes.map(({ key, change, properties = [] }: any) =>
          [key, change, ...properties.map(({ path }: any) => path)].join(' '),
        ),
        uncompared.map(({ type, node }: any) => `${type} ${node}`).sort(),
      ];
    };
    // A Get() that returns $this must not hand the desired Paint back.
    const always = ['Old changed Paint', 'gone added Name'];
    expect(drift({ CROP: 'oats' })).toEqual([0, [always[0], 'East changed Crop', always[1]], ['Barn B', 'Field B']]);
    expect(drift({ BROKEN: 'East' })).toEqual([2, always, ['Barn B', 'Field A', 'Field B']]);
    expect(drift({})).toEqual([0, always, ['Barn B', 'Field B']]);
    expect(readFileSync(join(cwd, 'live.json'), 'utf8')).not.toMatch(/MARKER|Flooded|stale/);
  });

  it('gives up on a resource that hangs', () => {
    const { status, stderr } = collect(scratch(), ['Field', 'Name=slow', '--timeout', '1']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('Field slow: no answer in 1 seconds')]);
  });

  it('reads the other types after one that ends PowerShell', () => {
    const resources = { Field: [{ Name: 'quits' }], Service: [{ Name: 'W3SVC' }] };
    const { stderr } = collect(scratch({ 'd.json': { resources } }), ['--desired', 'd.json'], {
      PSModulePath: modules,
    });
    expect(stderr).toContain('Field quits: PowerShell ended with status 7');
    expect(stderr).toContain('Service W3SVC: The module PSDscResources is not installed');
  });
});

describe('collect resource, before PowerShell is needed', () => {
  const cwd = scratch({ 'bad.csv': 'Name;Seeds\na;1\nb;many\n', 'other.yaml': 'a: 1' });
  writeFileSync(
    join(cwd, 'far.json'),
    JSON.stringify({ nodes: [{ name: 'FAR', resources: { Field: [{ Name: 'a' }] } }] }),
  );

  it.each([
    [['Field'], /Field.Name is missing; it is a key/],
    [['Field', 'Nmae=a'], /did you mean Name/],
    [['Field', 'Name=a', 'Password=MARKER'], /set REVDSC_PASSWORD_PASSWORD instead/],
    [['Field', 'Name=a', 'MARKER'], /argument 2 after the type is not Name=Value/],
    [['Group', 'GroupName=a', 'Credential=ana'], /needs its password in REVDSC_PASSWORD_CREDENTIAL/],
    [['Field', '--csv', 'bad.csv'], /bad.csv:3: Field.Seeds is "many"/],
    [['Field', 'Name=a', '-o', 'other.yaml'], /other.yaml: is not a JSON dump/],
    [['--desired', 'far.json'], /other servers.*FAR.*--node/],
    [['Field', 'Name=a'], /cannot start no-such-shell: it was not found/],
  ])('refuses %j', (args, cause) => {
    const { status, stderr } = collect(cwd, [...args, '--powershell', 'no-such-shell']);
    expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
    expect(stderr).not.toContain('MARKER');
  });

  it("keeps PowerShell 7's modules from Windows PowerShell", () => {
    const seven = ['C:\\Users\\a\\Documents\\PowerShell\\Modules', 'c:\\program files\\powershell\\7\\Modules'];
    const five = [
      'C:\\Program Files\\WindowsPowerShell\\Modules',
      'C:\\Windows\\system32\\WindowsPowerShell\\v1.0\\Modules',
    ];
    const env = { PSModulePath: [...seven, ...five].join(';') };
    expect(environmentFor('powershell.exe', env)).toEqual({ PSModulePath: five.join(';') });
    expect(environmentFor('pwsh', env)).toEqual(env);
  });
});
