import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { createRegistry } from '../../src/index.js';
import { revdsc, scratch } from '../support/cli.js';
import { exported } from '../support/export.js';
import { describeWith, sharedFile } from '../support/needs.js';

const SCHEMA = `[FriendlyName("Till")] class X_Till : OMI_BaseResource { [Key] string Name; [Write] string Password; };
  [FriendlyName("PendingReboot")] class X_Reboot : OMI_BaseResource { [Key] string Name; };`;
const MODULES = {
  'TillDsc/1.9.0/TillDsc.psd1': "@{ ModuleVersion = '1.9.0' }",
  'TillDsc/1.10.0/TillDsc.psd1': `@{ ModuleVersion = '1.10.0' # RequiredModules = 'Spare'
    RequiredModules = 'Base',
      @{ ModuleName = 'Exact'; RequiredVersion = '1.0' }
    Tags = 'Spare' }`,
  'TillDsc/1.10.0/DSCResources/a/a.schema.mof': SCHEMA,
  'TillDsc/1.10.0/en-US/Zoë.txt': 'é',
  'Base/Base.psd1': "@{ ModuleVersion = '1.0'; RequiredModules = @('TillDsc') }",
  'Exact/1.0/Exact.psd1': "@{ ModuleVersion = '1.0' }",
  'Exact/2.0/Exact.psd1': "@{ ModuleVersion = '2.0' }",
  'Spare/Spare.psd1': "@{ ModuleVersion = '1.0' }",
};
const script = (blocks = "Till a { Name = 'a' }") =>
  `Configuration Shop { Import-DscResource -ModuleName TillDsc -ModuleVersion 1.9.0\n Node a { ${blocks} } }`;

async function pack(source: string, folder = scratch(MODULES)) {
  const modulePaths = [folder];
  const result = await exported(source, {
    formats: ['guest'],
    modulePaths,
    registry: await createRegistry({ modulePaths }),
  });
  return { ...result, bytes: readFileSync(join(result.output, 'Shop.zip')) };
}

it('packs the MOF, the highest version of its module and all that this requires, in the same bytes each time', async () => {
  const { bytes, warnings } = await pack(script());
  const files = Object.fromEntries(
    Object.entries(unzipSync(bytes)).map(([name, data]) => [name, Buffer.from(data).toString()]),
  );
  expect(Object.keys(files).sort()).toEqual([
    'Modules/Base/Base.psd1',
    'Modules/Exact/Exact.psd1',
    'Modules/TillDsc/DSCResources/a/a.schema.mof',
    'Modules/TillDsc/TillDsc.psd1',
    'Modules/TillDsc/en-US/Zoë.txt',
    'Shop.metaconfig.json',
    'Shop.mof',
  ]);
  expect(files['Modules/Exact/Exact.psd1']).toContain('1.0');
  expect(files['Shop.mof']).toContain('ModuleVersion = "1.10.0"');
  expect(JSON.parse(files['Shop.metaconfig.json']!)).toEqual({ Type: 'Audit', Version: '1.0.0' });
  expect(warnings).toEqual([expect.stringContaining('uses TillDsc 1.9.0')]);
  expect((await pack(script())).bytes).toEqual(bytes);
});

it('warns of a restart', async () =>
  expect((await pack(script("PendingReboot a { Name = 'a' }"))).warnings[0]).toContain(
    'PendingReboot a on a asks for a restart',
  ));

it.each([
  ["Till a { Name = 'a'; Password = 'secret' }", 'Password needs a password'],
  ["Service a { Name = 'a' }", 'cannot hold PSDesiredStateConfiguration, and it has Service'],
  ["TimeZone a { IsSingleInstance = 'Yes'; TimeZone = 'UTC' }", 'ComputerManagementDsc is not under --module-path'],
])('refuses %s', (blocks, message) => expect(pack(script(blocks))).rejects.toThrow(message));

it('refuses more than 100 MB', async () => {
  const folder = scratch({ ...MODULES, 'Base/large.bin': '' });
  truncateSync(join(folder, 'Base/large.bin'), 100 * 1024 * 1024);
  await expect(pack(script(), folder)).rejects.toThrow('at most 100 MB');
});

describeWith(['../shared'], 'the shared cases', () => {
  it.each([
    ['two.yaml', 0, /N\.kiosk01\.zip, N\.kiosk02\.zip/],
    ['in-box.ps1', 2, /WaitForAll[^]*PSDesiredStateConfiguration/],
  ])('%s exits with %i', (name, status, text) => {
    const [source, modules] = [name, 'modules'].map((one) => sharedFile('cases/policy/guest', one));
    const result = revdsc([
      'export',
      source!,
      '-o',
      scratch(),
      '--name',
      'N',
      '--format',
      'guest',
      '--module-path',
      modules!,
    ]);
    expect([result.status, result.stdout + result.stderr]).toEqual([status, expect.stringMatching(text)]);
  });
});
