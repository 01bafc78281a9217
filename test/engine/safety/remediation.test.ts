import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compare, type CompareOptions } from '../../../src/engine/compare/compare.js';
import { planRemediation } from '../../../src/engine/remediation/plan-remediation.js';
import { describeStep } from '../../../src/model/behaviour.js';
import { stateOf } from '../apply/support.js';
import { registry } from './made-up.js';

const NONE = { Dock: [], Boat: [], Sign: [], Crane: [], Hook: [] };

async function plan(a: object, b: object, { allow = [] as string[], whole = true, rules = {} as CompareOptions } = {}) {
  const [from, to] = [
    await stateOf({ resources: { ...NONE, ...a } }, registry),
    await stateOf({ resources: { ...NONE, ...b } }, registry),
  ];
  const sources = {
    from,
    to,
    comparison: compare(from, to, rules),
    basis: { goal: to, compareWith: (goal: typeof to) => compare(from, goal, rules), omitsOnlyUnset: () => whole },
  };
  const { configuration, steps, summary } = planRemediation(sources, allow);
  const { instances } = configuration;
  return { blocks: instances.map(({ properties }) => properties), instances, steps: steps.map(describeStep), summary };
}

const boat = (more = {}) => ({ Name: 'b', Locked: false, Engine: 'off', ...more });
const change = (before: object, after: object, how?: Parameters<typeof plan>[2]) =>
  plan({ Boat: [boat(before)] }, { Boat: [boat(after)] }, how);
const restated = { Name: 'b', Locked: false, Engine: 'as is' };

describe('a change', () => {
  it.each([
    ['restates defaults', { Motto: 'x', Log: 'l' }, { Motto: 'y', Log: 'l' }, { Motto: 'y' }],
    [
      'restates what it needs',
      { Warning: '1', Limit: '9' },
      { Warning: '2', Limit: '9' },
      { Warning: '2', Limit: '9' },
    ],
    ['writes what is otherwise left alone', {}, { Engine: 'on' }, { Engine: 'on' }],
    ['clears text and lists', { Motto: 'x', Crew: ['a'] }, {}, { Motto: '', Crew: [] }],
    ['changes case where Test sees it', { Log: 'a' }, { Log: 'A' }, { Log: 'A' }],
  ])('%s', async (_, before, after, block) => {
    expect(await change(before, after)).toMatchObject({ steps: [], summary: { add: 0, change: 1, destroy: 0 } });
    expect((await change(before, after)).blocks).toEqual([{ ...restated, ...block }]);
  });

  it.each([
    [{ Motto: 'x' }, { Motto: 'X' }, /Motto .* only in letter case/],
    [{ Crew: ['a', 'b'] }, { Crew: ['b', 'a'] }, /Crew .* only in the order/],
    [{ Hull: 'oak' }, { Hull: 'ash' }, /Hull .* for good/],
    [{ Flag: 'red' }, {}, /Flag .* needs a flag/],
    [{ Flag: 'red' }, { Flag: '' }, /Flag .* needs a flag/],
    [{}, { Locked: undefined }, /Locked .* no way to say/],
    [{}, { Log: 'a\r\nb' }, /Log .* CRLF/],
    [{ Hull: 'steel' }, { Hull: 'steel', Sail: 'red' }, /Sail .* no sail/],
    [{ Locked: undefined }, { Locked: undefined, Log: 'a' }, /Log .* would also make Locked true/],
  ])('from %j to %j is by hand', async (before, after, step) => {
    expect(await change(before, after)).toMatchObject({ blocks: [], steps: [expect.stringMatching(step)] });
  });

  it('does not clear what the goal merely does not mention', async () => {
    const { blocks, steps } = await change({ Motto: 'x' }, { Log: 'l' }, { whole: false });
    expect(blocks).toEqual([{ ...restated, Log: 'l' }]);
    expect(steps).toEqual([expect.stringMatching(/Motto .* does not mention it/)]);
  });

  it('restates an ignored difference as it is', async () => {
    const { blocks } = await change({}, { Locked: true, Log: 'l' }, { rules: { ignore: ['Boat.Locked'] } });
    expect(blocks).toEqual([{ ...restated, Log: 'l' }]);
  });

  it('that Set makes by removing needs leave, and an empty holder', async () => {
    const [a, b] = [{ Dock: [{ Name: 'd', Depth: '1' }] }, { Dock: [{ Name: 'd', Depth: '2' }] }];
    expect((await plan(a, b)).steps).toEqual([
      expect.stringMatching(/Depth .* digs a new dock, so it needs --allow-destroy/),
    ]);
    expect((await plan(a, b, { allow: ['Dock'] })).summary).toEqual({ add: 1, change: 0, destroy: 1, byHand: 0 });
    const Boat = [boat({ Dock: 'd' })];
    expect(await plan({ ...a, Boat }, { ...b, Boat }, { allow: ['*'] })).toMatchObject({
      blocks: [],
      steps: [expect.stringMatching(/holds Boat b/)],
    });
  });
});

it('adds nothing that needs what has to be added by hand', async () => {
  const { blocks, steps } = await plan(
    {},
    { Dock: [{ Name: 'd', Paint: 'gold' }], Boat: [boat({ Dock: 'd' }), boat({ Name: 'c', Tows: 'b' })] },
  );
  expect(blocks).toEqual([]);
  expect(steps).toEqual(
    [/Boat b: it needs Dock d/, /Boat c: it needs Boat b/, /no gold/].map((step) => expect.stringMatching(step)),
  );
});

describe('a removal', () => {
  const a = { Dock: [{ Name: 'd' }, { Name: 'e' }], Boat: [boat({ Dock: 'd' })] };

  it('of a setting is free, unless Set refuses', async () => {
    const { blocks, steps } = await plan(
      { Sign: [{ Name: 's' }, { Name: 't', Text: 'Danger' }] },
      {},
      { allow: ['Sign/t'] },
    );
    expect(blocks).toEqual([{ Name: 's', Ensure: 'Absent' }]);
    expect(steps).toEqual(['by hand: remove Sign t: it is bolted on']);
  });

  it('destroys only what a glob names, and counts what goes with it', async () => {
    expect((await plan(a, {})).summary).toMatchObject({ destroy: 0, byHand: 3 });
    expect(await plan(a, {}, { allow: ['dock/D'] })).toMatchObject({
      blocks: [{ Name: 'd' }],
      summary: { destroy: 2, byHand: 1 },
    });
  });

  it('waits for what moves out', async () => {
    const { instances } = await plan(a, { Dock: [{ Name: 'e' }], Boat: [boat({ Dock: 'e' })] }, { allow: ['*'] });
    expect(instances[1]).toMatchObject({ key: 'd', dependsOn: expect.arrayContaining([{ type: 'Boat', key: 'b' }]) });
  });

  it('spares the holder of what is ignored or was not collected', async () => {
    for (const result of [
      await plan(a, {}, { allow: ['Dock/d'], rules: { ignore: ['Boat'] } }),
      await plan(a, { Boat: undefined }, { allow: ['Dock/d'] }),
    ])
      expect(result).toMatchObject({
        blocks: [],
        steps: expect.arrayContaining([expect.stringMatching(/Dock d: it holds Boat b/)]),
      });
  });

  it('never takes what the goal keeps', () => {
    const harbour = fc.record({
      docks: fc.subarray(['d', 'e', 'f']),
      berths: fc.array(fc.constantFrom('d', 'e', 'f', undefined), { maxLength: 4 }),
    });
    const tables = ({ docks, berths }: { docks: string[]; berths: (string | undefined)[] }) => ({
      Dock: docks.map((Name) => ({ Name })),
      // Without Locked a boat cannot be moved by a script.
      Boat: berths.flatMap((Dock, at) =>
        Dock ? boat({ Name: `b${at}`, Dock, Locked: at % 2 ? undefined : true }) : [],
      ),
    });
    return fc.assert(
      fc.asyncProperty(harbour, harbour, async (first, second) => {
        const { blocks } = await plan(tables(first), tables(second), { allow: ['*'] });
        const gone = blocks.filter(({ Ensure }) => Ensure === 'Absent').map(({ Name }) => Name);
        for (const { Name } of tables(second).Boat) {
          const berth = [...blocks, ...tables(first).Boat].find((one) => one.Name === Name) as { Dock?: string };
          expect(gone).not.toContain(berth.Dock);
        }
      }),
      { numRuns: 60 },
    );
  });
});

describe('a type without an entry', () => {
  const crane = (more: object) => ({ Crane: [{ Name: 'c', Make: 'm', Model: 'x', ...more }] });

  it('is restated whole', async () =>
    expect((await plan(crane({}), crane({ Model: 'y' }))).blocks).toEqual([{ Name: 'c', Make: 'm', Model: 'y' }]));

  it.each([{ Model: 'X' }, { Model: undefined }])('leaves %j to be done by hand', async (after) =>
    expect(await plan(crane({}), crane(after))).toMatchObject({ blocks: [], summary: { byHand: 1 } }),
  );

  it('holds whatever refers to it', async () => {
    const Hook = [{ Name: 'h', Crane: 'c' }];
    expect((await plan({ ...crane({}), Hook }, {}, { allow: ['Crane'] })).blocks).toEqual([]);
    expect((await plan({ ...crane({}), Hook }, {}, { allow: ['*'] })).blocks).toHaveLength(2);
  });
});

describe('a rename', () => {
  const a = { Dock: [{ Name: 'old', Address: '1' }], Boat: [boat({ Dock: 'old' })] };

  it('is by hand with any flag, and the rest is done under the old name', async () => {
    const b = {
      Dock: [{ Name: 'new', Address: '1', Paint: 'red' }],
      Boat: [boat({ Dock: 'new' })],
      Sign: [{ Name: 's', Dock: 'NEW' }],
    };
    const { blocks, steps } = await plan(a, b, { allow: ['*'] });
    expect(steps).toEqual([expect.stringMatching(/^by hand: rename Dock old to new: /)]);
    expect(blocks).toEqual([
      { Name: 'old', Paint: 'red' },
      { Name: 's', Dock: 'old', Ensure: 'Present' },
    ]);
  });

  it('keeps a newcomer from overwriting the object whose key it takes', async () => {
    const b = {
      Dock: [
        { Name: 'new', Address: '1' },
        { Name: 'old', Address: '2', Paint: 'red' },
      ],
      Boat: [boat({ Dock: 'new' })],
    };
    expect(await plan(a, b)).toMatchObject({
      blocks: [],
      steps: [expect.stringMatching(/rename/), expect.stringMatching(/add Dock old: its key is in use/)],
    });
  });
});
