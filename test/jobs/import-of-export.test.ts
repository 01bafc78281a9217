import { expect, it } from 'vitest';
import { Input, diff, hasDifferences, importSources } from '../../src/index.js';
import { exported } from '../support/export.js';
import { registry } from '../support/load.js';

it('does not take the built-in accounts that an export left out for removed, once it is a dump again', async () => {
  const user = (name: string, rid: number) => ({
    dn: `CN=${name},CN=Users,DC=wren,DC=test`,
    objectClass: ['user'],
    sAMAccountName: name,
    objectSid: `S-1-5-21-1-2-3-${rid}`,
  });
  const source = { directory: { entries: [user('Guest', 501), user('ana', 1105)] } };
  const { dump } = await importSources((await exported(source, { formats: ['yaml'] })).output, { registry });
  const [from, to] = [source, dump].map((one) => Input.ofBytes('dump.json', JSON.stringify(one)));
  const { comparison } = await diff(from!, to!, { registry });
  expect(comparison.uncompared).toMatchObject([{ type: 'ADUser', cause: 'left-out' }]);
  expect(hasDifferences(comparison)).toBe(false);
});
