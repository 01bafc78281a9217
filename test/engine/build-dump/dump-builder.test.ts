import { describe, expect, it } from 'vitest';
import { boxes } from '../apply/boxes.js';
import { applyTo, snapshotOf, stateOf } from '../apply/support.js';

describe('an empty dump', () => {
  it('gets a table where the platform cannot hold the state', async () => {
    const { apply } = boxes();
    const { dump, tabled } = await apply(undefined, '{Name: a, Inside: elsewhere}');
    expect(dump).toEqual({ resources: { Box: [{ Name: 'a', Inside: 'elsewhere' }] } });
    expect(tabled).toMatchObject([{ section: 'boxes', cause: expect.stringContaining('there is no box elsewhere') }]);
    await expect(boxes().apply([], '{Name: a, Inside: elsewhere}')).rejects.toThrow('there is no box elsewhere');
  });

  it.each(
    Object.entries({
      'sign-in properties of a modelled type': {
        resources: { ADUser: [{ DomainName: 'a.test', UserName: 'x', PsDscRunAsCredential: 'A\\b' }] },
      },
      'an environment-wide type on a node': {
        nodes: [{ name: 'dc01', roles: ['dc'], resources: { ADGroup: [{ GroupName: 'g' }] } }],
      },
      'rows that are absent': {
        nodes: [{ name: 'a', resources: { WindowsFeature: [{ Name: 'DNS', Ensure: 'Absent' }] } }],
      },
      gaps: {
        name: 'N',
        gaps: [{ type: 'SPQuotaTemplate', reason: 'access denied' }],
        resources: { SPQuotaTemplate: [] },
      },
      'a node type outside any node': { nodes: [{ name: 'a' }], resources: { Service: [{ Name: 'W3SVC' }] } },
    }),
  )('exports the same snapshot with %s', async (_, source) => {
    const snapshot = await snapshotOf(source);
    expect(await snapshotOf((await applyTo({}, snapshot)).dump)).toBe(snapshot);
  });

  it('is the only kind that takes the name and the empty sections', async () => {
    const start = { resources: { SPQuotaTemplate: [] } };
    const desired = await snapshotOf({ name: 'N', nodes: [{ name: 'a', services: [] }] });
    expect((await applyTo(start, desired)).dump).toEqual(start);
    expect((await stateOf((await applyTo({}, desired)).dump)).collected).toEqual([{ type: 'Service', node: 'a' }]);
  });
});
