import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compare } from '../../src/engine/compare/compare.js';
import { Diagnostics, Input, formatProblem } from '../../src/index.js';
import { diff } from '../../src/jobs/diff.js';
import { remediate } from '../../src/jobs/remediate.js';
import { applyTo, snapshotOf, stateOf } from '../engine/apply/support.js';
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

const directory = (...entries: object[]) => ({ directory: { entries } });
const sid = (rid: number) => ({ objectSid: `S-1-5-21-1-2-3-${rid}` });

describe.each([
  ['a dump', (dump: object) => dump],
  ['a snapshot', snapshotOf],
])('towards %s', (_, asGoal) => {
  it('tells a rename by the SID, and keeps the old name in references', async () => {
    const state = (name: string) =>
      directory(user(name, 'Staff', sid(1101)), user('bo', 'Staff', { manager: `CN=${name},OU=Staff,${domain}` }), {
        dn: `CN=Team,${domain}`,
        objectClass: ['group'],
        sAMAccountName: 'Team',
        member: [`CN=${name},OU=Staff,${domain}`],
      });
    const { blocks, warnings } = await remediation(state('ann'), await asGoal(state('anna')), []);
    expect(blocks).toEqual([]);
    expect(warnings).toEqual([
      expect.stringMatching(/^by hand: rename ADUser fern.test.ann to fern.test.anna: .* CommonName/),
    ]);
  });

  it('moves nothing that lies in a renamed unit', async () => {
    const guid = (last: number) => ({ objectGUID: `00000000-0000-0000-0000-00000000000${last}` });
    const state = (name: string) =>
      directory(
        { ...unit(name), ...guid(1) },
        { ...unit(`Inner,OU=${name}`), ...guid(2) },
        user('ann', `Inner,OU=${name}`),
        user('bo', name, { manager: `CN=ann,OU=Inner,OU=${name},${domain}` }),
      );
    const { blocks, warnings } = await remediation(state('Old'), await asGoal(state('New')));
    expect(blocks).toEqual([]);
    expect(warnings).toEqual([
      expect.stringMatching(/^by hand: rename ADOrganizationalUnit Old\|DC=fern,DC=test to New\|/),
    ]);
  });

  it('clears what is not set', async () => {
    const goal = await asGoal(directory(user('ann', 'Staff', { title: undefined })));
    expect((await remediation(directory(user('ann', 'Staff')), goal)).blocks).toMatchObject([{ JobTitle: '' }]);
  });
});

it.each([
  ['a table', { resources: { ADUser: [{ DomainName: 'fern.test', UserName: 'ann' }] } }],
  ['a baseline', 'resources:\n  ADUser:\n    - { DomainName: fern.test, UserName: ann }\n'],
  ['a source that did not read it', directory(user('ann', 'Staff', { title: undefined, unknown: ['JobTitle'] }))],
])('does not clear what %s lacks', async (_, goal) => {
  expect((await remediation(directory(user('ann', 'Staff')), goal)).blocks).toEqual([]);
});

it('takes the same distinguished name for a rename, unless the SIDs differ', async () => {
  const stepsFor = async (before: object, after: object) => {
    const goal = directory(user('ann', 'Staff', { sAMAccountName: 'anna', ...after }));
    return (await remediation(directory(user('ann', 'Staff', before)), goal)).warnings;
  };
  expect(await stepsFor(sid(1101), {})).toEqual([expect.stringMatching(/^by hand: rename/)]);
  expect(await stepsFor(sid(1101), sid(1102))).toEqual([expect.stringMatching(/^by hand: add .* has its name until/)]);
});

describeWith(['pwsh'], 'in PowerShell', () => {
  it('compiles', async () => {
    const folder = scratch((await remediation(a, b)).texts);
    expect(
      JSON.stringify(await compileScript(join(folder, 'Remediate.ps1'))).match(/Ensure = \\"Absent/g),
    ).toHaveLength(3);
  });
});
