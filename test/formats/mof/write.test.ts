import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { planOf } from '../../../src/engine/plan.js';
import { mofScalar } from '../../../src/formats/mof/literals.js';
import { parseMof } from '../../../src/formats/mof/parse.js';
import { mofFiles } from '../../../src/formats/mof/write.js';
import { quote } from '../../../src/formats/script/quote.js';
import { Diagnostics } from '../../../src/index.js';
import { writeFiles } from '../../../src/io/output.js';
import { exportFiles } from '../../../src/jobs/export-files.js';
import { scratch } from '../../support/cli.js';
import { exported } from '../../support/export.js';
import { loadContent } from '../../support/load.js';
import { describeWith } from '../../support/needs.js';
import { compileScript, runPowerShell } from '../../support/powershell.js';

const awkward = fc
  .array(fc.oneof(fc.constantFrom(...'\\"\'\n\r\t\x01$`é€😀', '*/', '//', '\\n'), fc.string({ maxLength: 3 })), {
    maxLength: 8,
  })
  .map((parts) => parts.join('').replace(/\r+\n/g, '\n'));
const texts = fc.sample(awkward, 40);

const WEB_APP = 'https://hub.contoso.test';
const DUMP = {
  name: 'Contoso',
  nodes: [
    {
      name: 'APP01',
      resources: { Registry: [{ Key: 'HKLM:\\Software\\C', ValueName: '', ValueData: ['b', 'a', 'b'] }] },
    },
    { name: 'WFE01', resources: { WindowsFeature: [{ Name: 'Web-Server', DisplayName: 'read-only' }] } },
  ],
  resources: {
    ADGroup: texts.map((Notes, index) => ({
      GroupName: `g${100 + index}`,
      Notes,
      Members: [`g${101 + index}`, 'ana'],
    })),
    SPQuotaTemplate: [{ Name: 'Small', StorageMaxInMB: 4294967295 }],
    SPSearchAuthoritativePage: [{ ServiceAppName: 'Search', Path: WEB_APP, Level: 2, Action: 'Authoratative' }],
    SPWebAppAuthentication: [{ WebAppUrl: WEB_APP, DefaultSettings: {} }],
    SPWebAppPolicy: [
      {
        WebAppUrl: WEB_APP,
        Members: ['a', 'b'].map((Username) => ({
          Username,
          PermissionLevel: ['Full Read'],
          ActAsSystemAccount: false,
        })),
      },
    ],
    SPWebAppThrottlingSettings: [{ WebAppUrl: WEB_APP, HappyHour: { Hour: 3, Minute: 0, Duration: 1 } }],
  },
};

async function written(dump: unknown, options = {}, name = 'dump.json') {
  const { configuration } = await loadContent(dump, name);
  const files = mofFiles(planOf(configuration), 'Contoso', options);
  return { configuration, files: Object.fromEntries(files.map(({ path, content }) => [path, [...content].join('')])) };
}

/** Every resource as the file has it, without the schema's help: aliases followed, and names sorted. */
function contentOf(text: string) {
  const { instances } = parseMof(text, 'mof');
  const expand = (value) => {
    if (Array.isArray(value)) return value.map(expand);
    if (value?.kind === 'alias') return expand(instances.find(({ alias }) => alias === value.name));
    if (value?.kind !== 'instance') return value;
    const kept = value.properties.filter(({ name }) => name !== 'SourceInfo');
    return { class: value.className, ...Object.fromEntries(kept.map(({ name, value }) => [name, expand(value)])) };
  };
  return instances.map(expand).filter(({ ResourceID }) => ResourceID);
}

describe('writing MOF', () => {
  it('writes a file for each node, which reads back as the same', async () => {
    const { files, configuration } = await written(DUMP);
    expect(Object.keys(files)).toEqual(['APP01.mof', 'WFE01.mof']);
    expect(files['WFE01.mof']).not.toContain('read-only');
    const back = await loadContent(files['APP01.mof']);
    const states = ({ instances }) =>
      instances.filter(({ node }) => node !== 'WFE01').map(({ properties }) => properties);
    expect(states(back.configuration)).toEqual(states(configuration));
    expect(back.configuration.collected).toContainEqual({ type: 'ADGroup', node: null });
  });

  it.each([
    [2, 'real32', '2.0'],
    [1e21, 'real64', '1.0e+21'],
    [-1e-7, 'real64', '-1.0e-7'],
    [18446744073709551615n, 'uint64', '18446744073709551615'],
    ['2024-03-31T08:00:00.25Z', 'datetime', '"20240331080000.250000+000"'],
    ["'", 'char16', "'\\x0027'"],
    ['a\r\nb\rc', 'string', '"a\\nb\\rc"'],
  ])('writes %s as a %s', (value, type, text) => expect(mofScalar(value, type)).toBe(text));

  it('marks text beyond ASCII, and says how to save it for Windows', async () => {
    const diagnostics = new Diagnostics();
    const { files } = await written(DUMP, { diagnostics });
    expect(Object.values(files).map((text) => text[0])).toEqual(['\ufeff', '/']);
    expect(diagnostics.warnings[0].message).toMatch(/^APP01.mof .*UTF-16/);
  });

  it.each([
    [
      { resources: { ADGroup: [{ GroupName: 'a', Credential: 'C\\x' }] } },
      'ADGroup a as MOF: Credential needs a password',
    ],
    [{ resources: { SPProjectServerLicense: [{ IsSingleInstance: 'Yes', ProductKey: 'k' }] } }, '--format ps1'],
    [{ resources: { ADGroup: [{ GroupName: 'a', Notes: 'a\0b' }] } }, 'NUL'],
    [{ nodes: [{ name: '../up' }] }, /name/],
    ['resources:\n  ADGroup:\n    - GroupName: a\n      Notes: { $expression: $x }\n', 'Notes is an expression'],
    ['instance of X { ResourceID = "[Widget]a"; Name = "a"; };', '--module-path'],
  ])('refuses what a MOF cannot hold (%#)', (source, message) => expect(written(source)).rejects.toThrow(message));
});

describeWith(['pwsh'], 'written MOF, against PowerShell', () => {
  it('has what the script compiles to', async () => {
    const { files, configuration } = await exported(DUMP, { formats: ['mof'], name: 'Contoso' });
    const folder = scratch();
    const script = await exportFiles(configuration, { formats: ['ps1'] });
    await writeFiles(script.files.map((file) => ({ ...file, path: join(folder, file.path) })));
    const compiled = compileScript(join(folder, 'Contoso.ps1')).files;
    expect(Object.keys(compiled).sort()).toEqual(Object.keys(files));
    expect(contentOf(files['APP01.mof'])).toHaveLength(46);
    // Only a script can ask for the setup account.
    const withoutAsked = ({ PsDscRunAsCredential: account, ...instance }: any) =>
      account && account.UserName !== 'SetupAccount' ? { ...instance, PsDscRunAsCredential: account } : instance;
    for (const name of Object.keys(files))
      expect(contentOf(files[name])).toEqual(contentOf(compiled[name]).map(withoutAsked));
  });

  it("passes DSC's validator, whose parser reads the same values", async () => {
    const { files } = await written(DUMP, { lcm: { mode: 'ApplyAndMonitor', frequencyMinutes: 30 } });
    expect(Object.keys(files)).toContain('WFE01.meta.mof');
    const folder = scratch({ ...files, 'wrong.txt': files['APP01.mof'].replace('StorageMaxInMB', 'Storage') });
    runPowerShell(`
      Set-Location ${quote(folder)}
      $cache = [Microsoft.PowerShell.DesiredStateConfiguration.Internal.DscClassCache]
      $cache::LoadDefaultCimKeywords()
      foreach ($module in Get-Module -ListAvailable SharePointDsc, ActiveDirectoryDsc, PSDscResources) {
        foreach ($resource in Get-ChildItem (Join-Path $module.ModuleBase DscResources) -Name) {
          $null = $cache::ImportCimKeywordsFromModule($module, $resource, [ref] $null)
        }
      }
      foreach ($file in Get-ChildItem *.mof) { $cache::ValidateInstanceText((Get-Content -Raw $file)) }
      $refused = try { $cache::ValidateInstanceText((Get-Content -Raw wrong.txt)); $false } catch { $true }
      $groups = $cache::ImportInstances((Resolve-Path APP01.mof).Path, 4) | Where-Object GroupName | Sort-Object GroupName
      @{ refused = $refused; notes = $groups.Notes } | ConvertTo-Json | Set-Content read.json`);
    expect(JSON.parse(readFileSync(join(folder, 'read.json'), 'utf8'))).toEqual({ refused: true, notes: texts });
  });
});
