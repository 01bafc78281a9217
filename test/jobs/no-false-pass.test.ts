import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Input, createRegistry, defineList, diff, exportSources, key, load } from '../../src/index.js';
import { onboard, testState, z } from '../../src/index.js';
import { snapshotText } from '../../src/formats/snapshot/write.js';
import { monitor } from '../../src/jobs/monitor.js';
import { revdsc } from '../support/cli.js';
import { loadContent, registry } from '../support/load.js';

const json = (content: unknown) => Input.ofBytes('state.json', JSON.stringify(content));
const yaml = (text: string) => Input.ofBytes('desired.yaml', text);
const scratch = () => mkdtempSync(join(tmpdir(), 'verdict-'));

const account = (name: string, more = {}) => ({
  dn: `CN=${name} Doe,OU=Staff,DC=contoso,DC=test`,
  objectClass: ['user'],
  sAMAccountName: name,
  ...more,
});
const DIRECTORY = {
  directory: {
    entries: [
      account('intern', { userPrincipalName: 'i.doe@mail.test' }),
      account('temp'),
      { ...account('Payroll'), objectClass: ['group'], member: [account('intern').dn] },
    ],
  },
};
const SERVER = {
  nodes: [
    {
      name: 'app01.contoso.test',
      features: [{ name: 'Telnet-Client' }],
      groups: [{ name: 'Operators', members: ['CONTOSO\\ana', 'helpdesk'] }],
    },
  ],
};

async function verdict(state: Input, desired: string, options = {}) {
  const { inDesiredState, comparison } = await testState(state, yaml(desired), { registry, ...options });
  return { holds: inDesiredState, reasons: comparison.uncompared.map(({ reason }) => reason).join() };
}

describe('a rule that cannot apply', () => {
  const noFeature = (node: string) =>
    `nodes:\n  - name: ${node}\n    resources:\n      WindowsFeature:\n        - {Name: XPS-Viewer, Ensure: Absent}\n`;

  it('fails on a node that the source lacks, and suggests the nearest', async () => {
    expect((await verdict(json(SERVER), noFeature('APP01.contoso.test'))).holds).toBe(true);
    expect(await verdict(json(SERVER), noFeature('app01'))).toEqual({
      holds: false,
      reasons: 'the source has no node app01; did you mean app01.contoso.test?',
    });
  });

  it.each([
    ['ADUser', 'DomainName: contoso.test, UserName: gone', true],
    ['ADUser', 'DomainName: CONTOSO, UserName: intern', false],
    ['ADOrganizationalUnit', 'Name: Old, Path: "DC=contoso,DC=tset"', false],
  ])('fails in a domain that the source lacks: %s %s', async (type, keys, holds) => {
    const result = await verdict(json(DIRECTORY), `resources:\n  ${type}:\n    - {${keys}, Ensure: Absent}\n`);
    expect(result).toEqual({ holds, reasons: holds ? '' : expect.stringContaining('did you mean contoso.test?') });
  });
});

describe('the spellings of an account', () => {
  const rule = (text: string, type = 'ADGroup', name = 'Payroll') =>
    `resources:\n  ${type}:\n    - GroupName: ${name}\n      ${text}\n`;
  const INTERN = [
    'CONTOSO\\intern',
    'contoso.test\\Intern',
    'intern@contoso.test',
    'I.Doe@mail.test',
    account('intern').dn,
  ];

  it.each(INTERN)('match %s in a directory, and never pass against its snapshot', async (name) => {
    expect((await verdict(json(DIRECTORY), rule(`Members: ['${name}']`))).holds).toBe(true);
    const excluded = rule(`MembersToExclude: ['${name}']`);
    expect((await verdict(json(DIRECTORY), excluded)).holds).toBe(false);
    const snapshot = [...snapshotText((await loadContent(DIRECTORY)).configuration)].join('');
    expect((await verdict(yaml(snapshot), excluded)).holds).toBe(false);
  });

  it.each([
    ['CONTOSO\\temp', true],
    ['OLDNAME\\intern', false],
  ])('decide whether %s is excluded', async (name, holds) => {
    expect((await verdict(json(DIRECTORY), rule(`MembersToExclude: ['${name}']`))).holds).toBe(holds);
  });

  it.each([
    ['ana', false],
    ['.\\helpdesk', false],
    ['ana@contoso.test', false],
    ['FABRIKAM\\ana', true],
    ['CONTOSO\\bo', true],
  ])('decide whether %s is excluded from a local group', async (name, holds) => {
    const desired = rule(`MembersToExclude: ['${name}']`, 'Group', 'Operators');
    expect((await verdict(json(SERVER), desired)).holds).toBe(holds);
  });

  it.each([
    ['MembersToExclude: intern, temp', /"intern, temp" as one item/],
    ["MembersToInclude: ['intern; temp']", /as one item/],
    ['Members:', /Members has no value/],
  ])('refuse %s', async (text, cause) => {
    await expect(verdict(json(DIRECTORY), rule(text))).rejects.toThrow(cause);
  });
});

describe('comparing nothing', () => {
  it('is an error for globs, unless one of them matches', async () => {
    const compare = (options: object) => diff(json(SERVER), json(SERVER), { registry, ...options });
    await expect(compare({ include: ['Group/Nobody'] })).rejects.toThrow('nothing at all is selected');
    await expect(compare({ exclude: ['*'] })).rejects.toThrow('nothing at all is selected');
    expect((await compare({ include: ['Group/Nobody', 'Group/Op*'] })).comparison.summary.same).toBe(1);
  });

  it('is an error for an export, which writes nothing', async () => {
    const output = join(scratch(), 'out');
    await expect(exportSources(json(SERVER), { registry, output, include: ['Group/x'] })).rejects.toThrow('selected');
    expect(existsSync(output)).toBe(false);
  });

  it('is an error for an empty baseline, an empty dump and a file of which nothing is read', async () => {
    await expect(verdict(json(SERVER), 'resources: {}\n')).rejects.toThrow('names no instance');
    await expect(diff(json({}), json({}), { registry })).rejects.toThrow('nothing was compared');
    await expect(diff(json({ a: 1 }), json({ a: 1 }), { registry })).rejects.toThrow('holds nothing that revdsc reads');
    await expect(onboard(json({ a: 1 }), { registry, output: scratch() })).rejects.toThrow('holds nothing');
  });

  it('is none for two empty tables', async () => {
    const empty = () => json({ resources: { SPSite: [] } });
    expect((await diff(empty(), empty(), { registry })).comparison.changes).toEqual([]);
  });

  it('does not stop git', () => {
    const file = join(scratch(), 'package.json');
    writeFileSync(file, '{"private": true}');
    expect(revdsc(['diff', '--git', 'package.json', file, 'a', '100644', file, 'b', '100644'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('package.json: not compared'),
    });
  });
});

describe("a plugin's list", () => {
  const read = async (row: object, fields?: object) => {
    const schema = z.object({ Name: key(z.string()), Holder: z.string().optional() });
    const lockers = defineList({ name: 'Locker', module: 'LockerDsc', section: 'lockers', schema, fields });
    return load(json({ lockers: [row] }), { registry: (await createRegistry()).add(lockers) });
  };

  it('refuses a property that matches no field', async () => {
    const row = { name: 'A1', heldBy: 'ana' };
    await expect(read(row, { Holdr: 'heldBy' })).rejects.toThrow('Holdr, which is no property; did you mean Holder?');
    await expect(read(row, { Holder: 'heldBi' })).rejects.toThrow('no row has a field heldBi; did you mean heldBy?');
    await expect(read(row)).rejects.toThrow('did you mean heldBy?');
  });

  it.each([{ name: 'A1' }, { name: 'A1', holder: null, colour: 'red' }])('takes one that is not set', async (row) => {
    expect((await read(row)).configuration.instances[0]!.properties).toEqual({ Name: 'A1' });
  });
});

it('monitor says that a correction changed the dump and no server', async () => {
  const [dump, output] = [join(scratch(), 'dump.json'), scratch()];
  writeFileSync(dump, JSON.stringify(SERVER));
  await onboard(dump, { registry, output, lcmMode: 'ApplyAndAutoCorrect' });
  writeFileSync(dump, JSON.stringify(SERVER).replace('helpdesk', 'guest'));
  const events = [];
  for await (const event of monitor(output, { registry, once: true })) events.push(event);
  expect(events.at(-1)).toMatchObject({ event: 'corrected', note: expect.stringContaining('No server was changed') });
});
