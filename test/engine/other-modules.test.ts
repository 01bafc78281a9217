import { expect, it } from 'vitest';
import { exported } from '../support/export.js';
import { loadContent } from '../support/load.js';

const script = (module: string, properties: string) =>
  `Configuration C { Import-DscResource -ModuleName ${module}\nNode localhost { Disk a { ${properties} } } }`;

it("keeps a resource that merely has a known one's name with its own module", async () => {
  const { files } = await exported(script('WrenDsc', "Name = 'a'; Colour = 'red'"));
  expect(files['C.ps1']).toContain("-ModuleName 'WrenDsc'");
  expect(files['C.ps1']).not.toContain('StorageDsc');
  const { configuration } = await loadContent(files['snapshot.yaml'], 'snapshot.yaml');
  expect(configuration.instances).toMatchObject([{ key: 'a', schema: { module: { name: 'WrenDsc' } } }]);
});

it('takes it for the known one where the script imports that module', async () => {
  const { configuration } = await loadContent(script('StorageDsc', "DriveLetter = 'D'; DiskId = '1'"), 'a.ps1');
  expect(configuration.instances).toMatchObject([{ key: 'D', schema: { inferred: false } }]);
});
