import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { diff, exportSources } from '../../../src/api.js';
import { scratch } from '../../support/cli.js';
import { inf, pol, policyFolder, reg, sz } from './files.js';

async function exported(source: string, options = {}) {
  const output = scratch();
  await exportSources(source, { output, name: 'Policy', ...options });
  return output;
}

const compared = async (...sources: [string, string]) => {
  const [a, b] = await Promise.all(sources.map(async (source) => join(await exported(source), 'Policy.ps1')));
  return (await diff(a!, b!)).comparison;
};

it('shows a deletion that only one of two exported scripts has', async () => {
  const file = (more: string) =>
    join(scratch({ 'a.reg': reg(`[HKEY_LOCAL_MACHINE\\Software\\Larch]\r\n"Kept"="a"\r\n${more}`) }), 'a.reg');
  const { changes } = await compared(file(''), file('"Old"=-'));
  expect(changes).toMatchObject([{ type: 'Registry', key: expect.stringContaining('Old') }]);
});

it('says that the steps by hand of two exported scripts are not compared', async () => {
  const policy = (length: number) =>
    policyFolder({
      'Machine/Microsoft/Windows NT/SecEdit/GptTmpl.inf': inf(
        `[System Access]\r\nPasswordComplexity = 1\r\nMinimumPasswordLength = ${length}`,
      ),
    });
  expect((await compared(policy(16), policy(20))).passedOver).toMatchObject(
    [0, 1].map((source) => ({ cause: 'not-held', source, type: 'StepByHand' })),
  );
});

it('keeps the instructions to delete in an anonymized policy', async () => {
  const key = 'Software\\Policies\\Larch';
  const source = policyFolder({
    'Machine/Registry.pol': pol([`${key}\\List`, '**delvals.', 1, sz(' ')], [key, '**del.Larch', 1, sz(' ')]),
  });
  const output = await exported(source, { anonymize: join(scratch(), 'key') });
  const snapshot = readFileSync(join(output, 'snapshot.yaml'), 'utf8');
  expect(snapshot).toContain("'**delvals.'");
  expect(snapshot).toMatch(/'\*\*del\.\w+'/);
  expect(snapshot).not.toMatch(/larch/i);
});
