import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { exportSources, loadConfiguration, onboard } from '../../../src/index.js';
import { acceptDrift } from '../../../src/jobs/onboarded/accept.js';
import { scratch } from '../../support/cli.js';
import { loadContent, registry } from '../../support/load.js';

const quotas = (...names: string[]) => ({ resources: { SPQuotaTemplate: names.map((Name) => ({ Name })) } });
const SOURCE = 'test/fixtures/released/imported.json';

async function onboarded() {
  const folder = scratch({ 'a.json': quotas('a', 'b'), 'b.json': quotas('a', 'c') });
  await onboard(join(folder, 'a.json'), { registry, output: folder });
  return { folder, text: () => readFileSync(join(folder, 'desired.yaml'), 'utf8') };
}

describe('a snapshot that is cut short', () => {
  it('is refused wherever the cut is', async () => {
    const text = (await onboarded()).text().trimEnd();
    for (let length = 0; length < text.length; length++) {
      const cause = text.slice(0, length).includes('formatVersion') ? 'is cut short' : 'desired.yaml';
      await expect(loadContent(text.slice(0, length), 'desired.yaml')).rejects.toThrow(cause);
    }
  });

  it.each([
    ['a row is deleted', (text: string) => text.replace('    - Name: b\n', ''), 1],
    ['a row is appended', (text: string) => `${text}    - Name: c\n`, 3],
    ['a tool rewrites it', (text: string) => stringify(parse(text)), 2],
    ['its line endings change', (text: string) => text.replaceAll('\n', '\r\n').trimEnd(), 2],
  ])('is not one where %s', async (_, edit, count) => {
    const { configuration } = await loadContent(edit((await onboarded()).text()), 'desired.yaml');
    expect(configuration.instances).toHaveLength(count);
  });

  it('is still noticed after drift is accepted', async () => {
    const { folder, text } = await onboarded();
    await acceptDrift(folder, ['*'], { registry, sources: [join(folder, 'b.json')], strict: true });
    expect(text()).toMatch(/- Name: c\n# End of the snapshot.\n$/);
  });

  it.each([
    ['ADUser.yaml', 'lists the part ADUser.yaml, which is missing', 'is cut short'],
    ['_environment.yaml', 'whose _environment.yaml is missing', 'is cut short'],
  ])('is noticed in %s of a split one', async (name, missing, cut) => {
    const output = scratch();
    await exportSources(SOURCE, { registry, output, formats: ['yaml'], split: true });
    const part = join(output, 'snapshot', name);
    writeFileSync(part, readFileSync(part).subarray(0, -40));
    await expect(loadConfiguration(output, { registry })).rejects.toThrow(cut);
    rmSync(part);
    await expect(loadConfiguration(output, { registry })).rejects.toThrow(missing);
  });
});
