import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compare } from '../../../src/engine/compare/compare.js';
import { planOf } from '../../../src/engine/plan.js';
import { Diagnostics, Input, formatProblem, loadConfiguration } from '../../../src/index.js';
import { exportFiles } from '../../../src/jobs/export-files.js';
import { resourceReference } from '../../../src/jobs/resources/reference.js';
import { stateOf } from '../apply/support.js';
import { registry } from './made-up.js';

async function fitted(resources: object, purpose: 'export' | 'onboard' = 'export') {
  const diagnostics = new Diagnostics();
  const { nodes } = planOf(await stateOf({ resources }, registry), { purpose, diagnostics });
  const blocks = nodes[0]!.steps.map(({ instance }) => instance.properties);
  return { blocks, warnings: diagnostics.warnings.map(formatProblem) };
}

const boat = (Name: string, more = {}) => ({ Name, Locked: false, Engine: 'off', ...more });

it('leaves out what Set refuses, and warns unless it is empty', async () => {
  const Boat = [
    boat('a', { Hull: 'Steel', Sail: 'red' }),
    boat('b', { Hull: 'steel', Sail: '' }),
    boat('c', { Sail: 'red' }),
  ];
  const { blocks, warnings } = await fitted({ Boat });
  expect(blocks.map(({ Sail }) => Sail)).toEqual([undefined, undefined, 'red']);
  expect(warnings).toEqual(['left out: Sail of Boat a: steel boats have no sail']);
});

it('keeps text with CRLF in an export, and does not manage it when onboarding', async () => {
  const resources = {
    Boat: [boat('a', { Log: '1\r\n2' })],
    Dock: [
      { Name: 'd', Notes: '1\r\n2' },
      { Name: 'e', Address: '1\r\n2' },
    ],
  };
  const exported = await fitted(resources);
  expect(exported.blocks).toHaveLength(3);
  expect(exported.warnings).toEqual([
    expect.stringMatching(/^Log of Boat a is written/),
    expect.stringMatching(/^Notes of Dock d/),
  ]);

  // Without Notes, Set would empty them. Test never looks at Address.
  const { blocks, warnings } = await fitted(resources, 'onboard');
  expect(blocks).toEqual([boat('a'), { Name: 'e', Address: '1\r\n2' }]);
  expect(warnings).toEqual([
    expect.stringMatching(/^not managed: Log of Boat a/),
    expect.stringMatching(/^not managed: Dock d/),
  ]);
});

it('asks for an account where a block has none to run as', async () => {
  const { blocks } = await fitted({ Office: [{ Name: 'a' }, { Name: 'b', PsDscRunAsCredential: 'PORT\\bo' }] });
  expect(blocks.map((block) => block.PsDscRunAsCredential)).toEqual([
    { $credential: 'HarbourMaster' },
    { $credential: 'PORT\\bo' },
  ]);
});

it('leaves one reference of each circle to be set by hand, so that all can be created in order', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.nat(7), { minLength: 8, maxLength: 8 }), async (tows) => {
      const { blocks, warnings } = await fitted({
        Boat: tows.map((other, at) => boat(`b${at}`, { Tows: `b${other}` })),
      });
      const created = new Set<unknown>([undefined]);
      for (const { Name, Tows } of blocks) {
        expect(created).toContain(Tows);
        created.add(Name);
      }
      const after = (start: number, steps: number): number => (steps === 0 ? start : after(tows[start]!, steps - 1));
      const circles = new Set(tows.map((_, at) => Math.min(...tows.map((_, steps) => after(at, 8 + steps)))));
      expect(warnings).toEqual([...circles].map(() => expect.stringMatching(/^by hand: set Tows of Boat/)));
    }),
    { numRuns: 30 },
  ));

describe.each([
  ['ps1', 'Port.ps1'],
  ['mof', 'localhost.mof'],
  ['dsc3', 'Port.dsc.yaml'],
] as const)('the closing comments of %s', (format, path) => {
  const resources = {
    Boat: [boat('a', { Engine: 'idle', Hull: 'steel', Sail: 'red', Tows: 'a' }), boat('b', { Log: '1\r\n2' })],
    Dock: [{ Name: 'd', Notes: '1\r\n2' }],
    Office: [{ Name: 'o' }],
  };
  async function differences(edit = (text: string) => text) {
    const source = await stateOf({ resources }, registry);
    const { files } = await exportFiles(source, { name: 'Port', formats: [format], purpose: 'onboard' });
    const text = [...(files.find((file) => file.path === path)!.content as string)].join('');
    expect(text).toContain('by hand: set Tows of Boat a');
    const read = await loadConfiguration(Input.ofBytes(path, edit(text)), { registry });
    return compare(source, read, { signIn: true }).changes.flatMap(({ change, properties }) => [
      change,
      ...properties.map(({ path }) => path),
    ]);
  }

  it('let it diff clean against its source', async () => expect(await differences()).toEqual([]));

  it('do not hide an edit to a rewritten value', async () =>
    expect(await differences((text) => text.replace('as is', 'racing'))).toContain('Engine'));
});

it('shows the entry of a type, or that it has none', () => {
  expect(resourceReference(registry, { type: 'Boat' })).toContain(
    'Sail is left out of scripts when Hull is steel: steel boats have no sail.',
  );
  expect(JSON.parse(resourceReference(registry, { type: 'Dock' }, 'json')).behaviour).toMatchObject({
    version: '1.0',
    facts: expect.arrayContaining([
      { kind: 'removal', text: 'Removing it destroys the quay, and needs --allow-destroy.' },
    ]),
  });
  expect(resourceReference(registry, { type: 'Crane' })).toContain('Its code was not read');
});
