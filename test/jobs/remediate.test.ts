import { join } from 'node:path';
import { expect, it } from 'vitest';
import { compare } from '../../src/engine/compare/compare.js';
import { Diagnostics, Input, formatProblem } from '../../src/index.js';
import { diff } from '../../src/jobs/diff.js';
import { remediate } from '../../src/jobs/remediate.js';
import { applyTo, stateOf } from '../engine/apply/support.js';
import { scratch } from '../support/cli.js';
import { registry } from '../support/load.js';
import { describeWith } from '../support/needs.js';
import { compileScript } from '../support/powershell.js';

const domain = 'DC=fern,DC=test';
const unit = (name: string) => ({ dn: `OU=${name},${domain}`, objectClass: ['organizationalUnit'] });
const user = (name: string, ou: string, more = {}) => ({
  dn: `CN=${name},OU=${ou},${domain}`,
  objectClass: ['user'],
  sAMAccountName: name,
  userAccountControl: 512,
  title: 'Clerk',
  ...more,
});
const a = {
  directory: { entries: [unit('Old'), unit('Inner,OU=Old'), user('ann', 'Inner,OU=Old'), user('bo', 'Old')] },
};
const b = { directory: { entries: [unit('New'), user('ann', 'New'), user('cy', 'New')] } };

async function remediation(from: object | string, to: object | string, allowDestroy = ['*']) {
  const diagnostics = new Diagnostics();
  const [first, second] = [from, to].map((source) =>
    typeof source === 'string'
      ? Input.ofBytes('snapshot.yaml', source)
      : Input.ofBytes('dump.json', JSON.stringify(source)),
  );
  const compared = await diff(first!, second!, { registry, inFirstNames: true, ignoreFile: false });
  const { files, configuration } = await remediate(compared, { diagnostics, allowDestroy });
  const texts = Object.fromEntries(files.map(({ path, content }) => [path, [...(content as string)].join('')]));
  const blocks = configuration.instances.map(({ properties }) => properties);
  return { texts, blocks, script: texts['Remediate.ps1']!, warnings: diagnostics.warnings.map(formatProblem) };
}

it('names only what differs, and removes last and innermost first', async () => {
  const { script } = await remediation(a, b);
  const blocks = [...script.matchAll(/^ +(AD\w+) '(.*)'\r?\n +\{([^}]*)\}/gm)].map(([, , name, body]) => ({
    name: name!,
    body: body!,
  }));
  const at = (part: string) => blocks.findIndex(({ name }) => name.includes(part));
  expect(blocks).toHaveLength(6);
  expect(blocks[at('ann')]!.body.match(/\w+(?= +=)/g)).toEqual([
    'DomainName',
    'UserName',
    'Path',
    'Enabled',
    'DependsOn',
  ]);
  const old = blocks.findIndex(({ body }) => /Name += 'Old'/.test(body));
  expect([at('New') < at('ann'), at('ann') < at('Inner'), at('Inner') < old, at('bo') < old]).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

it('takes A to B when it is applied', async () => {
  const { dump } = await applyTo(a, (await remediation(a, b)).script);
  expect(compare(await stateOf(dump), await stateOf(b)).changes).toEqual([]);
});

it('writes the script even if all steps are by hand, and ends it with them and the summary', async () => {
  const from = {
    resources: { SPWebAppPolicy: [{ WebAppUrl: 'https://a' }], SPQuotaTemplate: [{ Name: 'q', StorageMaxInMB: 1 }] },
  };
  const { script, warnings } = await remediation(from, {
    resources: { SPWebAppPolicy: [], SPQuotaTemplate: [{ Name: 'q' }] },
  });
  expect(warnings).toEqual([
    expect.stringMatching(/^by hand: change StorageMaxInMB of SPQuotaTemplate q: /),
    expect.stringMatching(/^by hand: remove SPWebAppPolicy https:..a: /),
  ]);
  expect(script).toContain(
    [...warnings, 'Plan: 0 to add, 0 to change, 0 to destroy, 2 by hand.'].map((line) => `# ${line}\n`).join(''),
  );
});

describeWith(['pwsh'], 'in PowerShell', () => {
  it('compiles', async () => {
    const folder = scratch((await remediation(a, b)).texts);
    expect(
      JSON.stringify(await compileScript(join(folder, 'Remediate.ps1'))).match(/Ensure = \\"Absent/g),
    ).toHaveLength(3);
  });
});
