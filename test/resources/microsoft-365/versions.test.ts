import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { snapshotText } from '../../../src/formats/snapshot/write.js';
import { Input, createRegistry, importSources, loadConfiguration } from '../../../src/index.js';
import { scratch } from '../../support/cli.js';
import { loadContent, registry } from '../../support/load.js';
import { NEW, OLD, compared, script, text } from './exports.js';

// Its key is Id in the older version, and DisplayName in the newer.
const review = (id = 'one') => `AADAccessReviewDefinition r { Id = '${id}'; DisplayName = 'Guests' }`;
const OLD_TEAMS = "TeamsFederationConfiguration t { Identity = 'Global'; AllowTeamsConsumer = $true }";
const NEW_TEAMS = "TeamsFederationConfiguration t { IsSingleInstance = 'Yes'; AllowTeamsConsumer = $false }";

async function keysOf(content: unknown) {
  const { configuration, warnings } = await loadContent(content);
  return [...configuration.instances.map(({ key }) => key), ...warnings];
}

describe('the version that a source is read with', () => {
  it.each([
    ['1.23.215.1', 'one'],
    ['1.25.611.1', 'one'],
    ['1.25.1203.1', 'Guests'],
    ['1.27.101.1', 'Guests'],
  ])('is the nearest to %s', async (version, key) => {
    expect(await keysOf(script(review(), version))).toEqual([key]);
    expect(await keysOf(`# Generated with Microsoft365DSC version ${version}\n${script(review())}`)).toEqual([key]);
  });

  it('is the imported one, whatever a comment says', async () => {
    expect(await keysOf(`# Generated with Microsoft365DSC version ${NEW}\n${script(review(), OLD)}`)).toEqual(['one']);
  });

  it('is the one that fits best if it names none, and the newer on a tie', async () => {
    expect(await keysOf(script(review()))).toEqual(['Guests']);
    expect(await keysOf(script(`${review()}\n${OLD_TEAMS}`))).toEqual(['one', 'Global']);
    expect(await keysOf({ resources: { TeamsFederationConfiguration: [{ Identity: 'Global' }] } })).toEqual(['Global']);
  });

  it('lends a type that it lacks from the other, but not a property', async () => {
    expect(await keysOf(script("EXOMailTips m { IsSingleInstance = 'Yes' }", NEW))).toEqual(['Yes']);
    const newer = "TeamsFederationConfiguration t { Identity = 'Global'; BlockAllSubdomains = $true }";
    expect(await keysOf(script(newer, OLD))).toEqual(['Global', expect.stringContaining('BlockAllSubdomains')]);
  });

  it('is remembered by a snapshot of a part that would fit either', async () => {
    const { configuration } = await loadContent(script(`${review()}\n${OLD_TEAMS}`));
    const part = { ...configuration, instances: configuration.instances.slice(0, 1) };
    expect(await keysOf([...snapshotText(part)].join(''))).toEqual(['one']);
  });

  it('may be one of --module-path, which leaves older sources to the catalog', async () => {
    const folder = scratch({
      'Microsoft365DSC/1.28.101.1/DSCResources/A/A.schema.mof': `[FriendlyName("AADAccessReviewDefinition")]
        class MSFT_A : OMI_BaseResource { [Key] String DisplayName; [Key] String Id; };`,
    });
    const newer = await createRegistry({ modulePaths: [join(folder, 'Microsoft365DSC')] });
    const keyOf = async (version?: string) =>
      (await loadConfiguration(text(script(review(), version)), { registry: newer })).instances[0]!.key;
    expect([await keyOf('1.28.101.1'), await keyOf(), await keyOf(OLD)]).toEqual(['Guests|one', 'Guests|one', 'one']);
  });

  it.each([OLD, NEW])('survives a dump, for %s', async (version) => {
    const scep = "IntuneDeviceConfigurationScepCertificatePolicyWindows10 s { DisplayName = 'S' }";
    const source = script(`${version === OLD ? OLD_TEAMS : NEW_TEAMS}\n${scep}`, version);
    const { dump } = await importSources([text(source)], { registry });
    const { summary } = await compared(Input.ofBytes('dump.json', JSON.stringify(dump)), text(source));
    expect(summary).toEqual({ added: 0, removed: 0, changed: 0, same: 2 });
  });
});

describe('between versions', () => {
  it.each([
    ['a type that became single-instance', OLD_TEAMS, NEW_TEAMS, ['AllowTeamsConsumer']],
    ['a former key that both have', review('one'), review('two'), ['Id']],
    ['a key that was renamed', "AzureSubscription s { Name = 'A' }", "AzureSubscription s { DisplayName = 'A' }", []],
  ])('%s pairs by the newer key', async (_, older, newer, paths) => {
    expect((await compared(text(script(older, OLD)), text(script(newer, NEW)))).paths).toEqual(paths);
    expect((await compared(text(script(newer, NEW)), text(script(older, OLD)))).paths).toEqual(paths);
  });
});
