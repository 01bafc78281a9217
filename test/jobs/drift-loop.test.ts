import { cpSync, existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyToDump } from '../../src/jobs/apply.js';
import { diff } from '../../src/jobs/diff.js';
import { driftHistory } from '../../src/jobs/drift-history.js';
import { onboard } from '../../src/jobs/onboard.js';
import { acceptDrift } from '../../src/jobs/onboarded/accept.js';
import { rebuildScript } from '../../src/jobs/onboarded/rebuild.js';
import { remediate } from '../../src/jobs/remediate.js';
import { driftToRevert } from '../../src/jobs/revert-drift.js';
import { examine, testState } from '../../src/jobs/test.js';
import { Diagnostics } from '../../src/model/problems.js';
import { renderComparison } from '../../src/reports/render.js';
import { revdsc, scratch } from '../support/cli.js';
import { registry } from '../support/load.js';
import { describeWith } from '../support/needs.js';
import { KEYS, onTerminal } from '../support/terminal.js';

const [MONDAY, FRIDAY] = ['examples/drift/monday.json', 'examples/drift/friday.json'];
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const edit = (file: string, from: string, to: string) => writeFileSync(file, read(file).replace(from, to));
const contents = (folder: string) => readdirSync(folder).map((name) => [name, read(folder, name)]);

async function onboarded() {
  const output = scratch();
  await onboard(MONDAY, { registry, output });
  return output;
}

async function warningsOf(work: (options: any) => Promise<unknown>) {
  const diagnostics = new Diagnostics();
  await work({ registry, diagnostics });
  return diagnostics.warnings.map(({ message }) => message).join('\n');
}

async function reverting(source: string, desired: string, options = {}) {
  const sources = driftToRevert(await examine(source, desired, { registry, ...options }));
  const { configuration, steps } = await remediate(sources, options);
  const blocks = configuration.instances.map(({ key, node, properties }) => [`${key} on ${node}`, properties]);
  return { blocks: Object.fromEntries(blocks), byHand: steps.map(({ action, key }) => `${action} ${key}`) };
}

describe('test --remediate', () => {
  it('spares what is unmanaged, and the servers and members that the folder ignores', async () => {
    const folder = await onboarded();
    writeFileSync(join(folder, '.revdscignore'), 'Service on WEB01\nADGroup.Members[newhire]/Payroll');
    expect(await reverting(FRIDAY, folder, { allowDestroy: ['*'] })).toEqual({
      blocks: {
        'Payroll on dc01': { GroupName: 'Payroll', Members: ['amara', 'newhire'] },
        'W3SVC on web02': { Name: 'W3SVC', StartupType: 'Automatic', State: 'Running' },
      },
      byHand: [],
    });
  });

  it('removes an unmanaged user only if strict and allowed', async () => {
    const { blocks, byHand } = await reverting(FRIDAY, await onboarded(), {
      strict: true,
      allowDestroy: ['ADUser/*visitor'],
    });
    expect(blocks['alder.test|visitor on dc01'].Ensure).toBe('Absent');
    expect(byHand).toEqual(['remove alder.test|newhire']);
  });

  it('does not write into an onboarded folder', async () => {
    const folder = await onboarded();
    const { status, stderr } = revdsc(['test', FRIDAY, '--desired', folder, '--remediate', folder]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('is an onboarded folder')]);
  });
});

it('counts unmanaged instances, and shows unwanted ones only if it looked for them', async () => {
  const folder = await onboarded();
  const test = async (options = {}) => (await testState(FRIDAY, folder, { registry, ...options })).comparison;
  const report = async (options = {}) => [...(await renderComparison(await test(options), 'markdown'))].join('');
  expect((await test({ ignore: ['ADUser/*visitor'] })).unmanaged).toBe(1);
  expect(await report()).toMatch(/2 instances are not managed[^]*\| Missing \| Drifted \|/);
  expect(await report({ strict: true })).toContain('| Missing | Unwanted | Drifted |');
});

describe('a rule for one member or server', () => {
  const names = fc.subarray(['ann', 'bo', 'cy', 'di', 'ed']);
  const groupOf = (Members: string[]) => ({ resources: { ADGroup: [{ GroupName: 'Staff on Leave', Members }] } });
  const membersIn = async (file: string) =>
    (await diff(file, file, { registry })).from.instances[0]!.properties.Members;

  it('moves just that member, in accept, remediation and apply', async () => {
    await fc.assert(
      fc.asyncProperty(names, names, names, async (wanted, actual, named) => {
        const folder = scratch({
          'old.json': groupOf(wanted),
          'new.json': groupOf(actual),
          'copy.json': groupOf(actual),
        });
        const [old, now, copy, output] = ['old.json', 'new.json', 'copy.json', 'out'].map((name) =>
          join(folder, name),
        ) as [string, string, string, string];
        const rules = ['nobody', ...named].map((name) => `ADGroup.Members[${name}]/Staff on Leave`);
        const mixed = [
          ...wanted.filter((name) => !named.includes(name)),
          ...actual.filter((name) => named.includes(name)),
        ].sort();

        const { comparison } = await diff(now, old, { registry, ignore: rules, inFirstNames: true });
        expect(comparison.changes[0]?.to!.properties.Members ?? actual).toHaveLength(mixed.length);
        await applyToDump(copy, old, { registry, ignore: rules });
        expect(await membersIn(copy)).toEqual(mixed);
        await onboard(old, { registry, output });
        await acceptDrift(output, rules, { registry, sources: [now] });
        expect(await membersIn(join(output, 'desired.yaml'))).toEqual(mixed);
      }),
      { numRuns: 12 },
    );
  });

  it('accepts one item of a list of members to include, and one nested member', async () => {
    const policy = (...Members: object[]) => [{ WebAppUrl: 'https://a.test', Members }];
    const [ann, bo] = ['ann', 'bo'].map((Username) => (PermissionLevel: string) => ({ Username, PermissionLevel }));
    const folder = scratch({
      'settings.yaml': 'formatVersion: 1\nmode: ApplyAndMonitor\nfrequencyMinutes: 15\nsource: [dump.json]',
      'desired.yaml': `resources:\n  ADGroup: [{ GroupName: ops, MembersToInclude: [ann, bo, cy] }]\n  SPWebAppPolicy: ${JSON.stringify(policy(ann!('Full Read'), bo!('Full Read')))}\n`,
      'dump.json': {
        resources: {
          ADGroup: [{ GroupName: 'ops', Members: ['ann'] }],
          SPWebAppPolicy: policy(ann!('Full Control'), bo!('Full Control')),
        },
      },
    });
    await acceptDrift(folder, ['ADGroup.MembersToInclude[bo]', 'SPWebAppPolicy.Members[ann]'], { registry });
    const { comparison } = await testState(join(folder, 'dump.json'), folder, { registry });
    expect(comparison.changes.flatMap(({ properties }) => properties)).toMatchObject([
      { path: 'MembersToInclude', to: ['ann', 'cy'], added: ['cy'] },
      { path: 'Members[bo].PermissionLevel' },
    ]);
  });

  it.each([
    ['ADGroup.Members[newhir]/Payroll', 'ADGroup.Members[newhire]/Payroll'],
    ['ADGroup/Payrol', 'ADGroup/Payroll'],
    ['Service/W3SVC on web2', 'Service/W3SVC on web02'],
  ])('%s matches nothing, and the warning names %s', async (rule, nearest) => {
    const folder = await onboarded();
    expect(await warningsOf((options) => acceptDrift(folder, [rule], { ...options, sources: [FRIDAY] }))).toContain(
      `the nearest is ${nearest}`,
    );
    expect(await warningsOf((options) => testState(FRIDAY, folder, { ...options, ignore: [rule] }))).toContain(
      `the nearest difference is ${nearest}`,
    );
  });
});

it('writes nothing with --what-if', async () => {
  const folder = await onboarded();
  const before = contents(folder);
  const { files } = await acceptDrift(folder, ['*'], { registry, sources: [FRIDAY], whatIf: true });
  expect([files, contents(folder)]).toEqual([['desired.yaml', 'Alder.ps1'], before]);
});

describe('the script of an onboarded folder', () => {
  const isStale = async (folder: string) =>
    /is stale/.test(await warningsOf((options) => testState(MONDAY, folder, options)));

  it('is stale after an edit of a value, until it is rebuilt', async () => {
    const folder = await onboarded();
    edit(join(folder, 'desired.yaml'), 'GroupName: Payroll', 'GroupName: Payroll # checked');
    expect(await isStale(folder)).toBe(false);
    edit(join(folder, 'desired.yaml'), 'GroupScope: Global', 'GroupScope: Universal');
    expect(await isStale(folder)).toBe(true);
    edit(join(folder, 'Alder.ps1'), '# ', '# mine\n# ');
    expect(await rebuildScript(folder, { registry })).toEqual(['Alder.ps1']);
    expect(read(folder, 'Alder.ps1')).toContain("'Universal'");
    expect(read(folder, 'Alder.ps1.1.bak')).toContain('# mine');
    expect(await isStale(folder)).toBe(false);
  });

  it.each([
    ['is written again, with a copy, if the first release wrote it', false],
    ['is left alone if its blocks were edited since the first release wrote it', true],
  ])('%s', async (_, isEdited) => {
    const root = scratch();
    cpSync('test/fixtures/released', root, { recursive: true });
    const [folder, script] = [join(root, 'onboarded'), join(root, 'onboarded', 'Larkspur.ps1')];
    if (isEdited) edit(script, "@('ines')", "@('ines', 'mine')");
    expect(await isStale(folder)).toBe(isEdited);
    const before = read(script);
    edit(join(root, 'inputs', 'larkspur.json'), '"Disabled"', '"Manual"');
    await acceptDrift(folder, ['*'], { registry });
    expect(read(script).includes("'Manual'")).toBe(!isEdited);
    expect(read(isEdited ? script : `${script}.1.bak`)).toBe(before);
    expect(existsSync(join(folder, 'ConfigurationData.psd1.1.bak'))).toBe(false);
  });
});

it('names the flags to use where --review has no terminal', async () => {
  const { status, stderr } = revdsc(['onboard', FRIDAY, '-o', await onboarded(), '--review']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/needs a terminal.*--accept.*--what-if/)]);
});

describeWith(['script'], '--review', () => {
  it('asks about each member and property, and accepts only those', async () => {
    const folder = await onboarded();
    const terminal = onTerminal(['onboard', FRIDAY, '-o', folder, '--review']);
    const answers = [
      ['add "newhire"', 1],
      ['add "visitor"', 0],
      ['[3/6] Service W3SVC on web01', 2],
    ] as const;
    for (const [question, steps] of answers) {
      await terminal.waitFor(question);
      await terminal.waitFor('Stop here');
      terminal.type(KEYS.down.repeat(steps), KEYS.enter);
    }
    expect(await terminal.end()).toMatchObject({ status: 0, screen: expect.stringContaining('Drift is left in 3') });
    expect(read(folder, 'desired.yaml').match(/newhire|visitor|Manual/g)).toEqual(['newhire']);
  });

  it('writes nothing after Ctrl-C', async () => {
    const folder = await onboarded();
    const before = contents(folder);
    const terminal = onTerminal(['onboard', FRIDAY, '-o', folder, '--review']);
    await terminal.waitFor('Stop here');
    terminal.type(KEYS.down, KEYS.enter);
    await terminal.waitFor('add "visitor"');
    terminal.type(KEYS.interrupt);
    expect((await terminal.end()).status).toBe(2);
    expect(contents(folder)).toEqual(before);
  });
});

describe('history', () => {
  const changes = [{ type: 'Service', node: 'a', key: 'Spooler', change: 'added', properties: [] }];
  const EVENTS: Record<string, object> = {
    d: { event: 'drift', changes },
    c: { event: 'corrected', changes },
    o: { event: 'in-desired-state' },
    e: { event: 'error' },
    u: { event: 'drift', uncompared: [{ type: 'Service', node: 'a' }] },
  };
  const dayOf = (day: number) => `2026-03-0${day}T06:00:00.000Z`;
  const logOf = (days: string, end = '') => {
    const lines = [...days].map((day, at) => `${JSON.stringify({ time: dayOf(at + 1), ...EVENTS[day] })}\r\n`);
    return join(scratch({ log: lines.join('') + end }), 'log');
  };

  it.each([
    ['oddod', { since: dayOf(5), times: 2, checks: 3, firstSeen: dayOf(2) }],
    ['deud', { since: dayOf(1), times: 1, checks: 2 }],
    ['dcdc', { since: null, times: 2, lastSeen: dayOf(3) }],
  ])('of the checks %s', async (days, record) => {
    expect((await driftHistory([logOf(days)])).drift).toMatchObject([record]);
  });

  it('names a damaged line', async () => {
    await expect(driftHistory([logOf('dd', '{"time":')])).rejects.toThrow(/log:3: is not a whole line/);
  });
});
