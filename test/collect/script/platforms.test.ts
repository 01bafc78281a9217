import { expect, it } from 'vitest';
import { collectorScript } from '../../../src/collect/script.js';
import { createRegistry } from '../../../src/sources/create-registry.js';

it("puts a further platform's code and types where they run", async () => {
  const registry = await createRegistry();
  registry.platforms.push({
    name: 'Lockers',
    collector: () => ({
      onEachServer: [{ region: 'Lockers', code: 'function Read-Lockers {}' }],
      onThisServer: [{ region: 'Locker rooms', code: 'function Read-Rooms {}' }],
      types: ['WindowsProcess'],
    }),
  });
  const [, sent, local] = (await collectorScript(registry)).split(
    /^\$script:ServerCode = \{$|^\. \$script:ServerCode$/m,
  );
  expect(sent).toContain('#region Lockers\nfunction Read-Lockers {}\n#endregion');
  expect(sent).toContain("'WindowsProcess' = [ordered] @{");
  expect(sent).not.toContain('Read-Rooms');
  expect(local).toMatch(/Read-Rooms[^]*#region Main/);
});
