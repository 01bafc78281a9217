import { beforeAll, expect, it } from 'vitest';
import { describeWith } from '../../support/needs.js';
import { runCollector } from '../../support/servers.js';
import { startStandIn } from './ldap/stand-in.js';

const BASE = 'OU=Staff,DC=fernhill,DC=test';
const user = (name: string) => ({ dn: `CN=${name},${BASE}`, objectClass: ['user'], sAMAccountName: name });
const group = { dn: `CN=All,${BASE}`, objectClass: ['group'], sAMAccountName: 'All' };
const part = (range: string, ...names: string[]) => ({
  dn: group.dn,
  [`member;range=${range}`]: names.map((name) => user(name).dn),
});

describeWith(['pwsh', 'ldapsearch'], 'the collector on a directory', () => {
  let results: Awaited<ReturnType<typeof runCollector>>;
  let requested: string[][];

  beforeAll(async () => {
    const runs = [
      [
        { entries: [user('a')], cookie: 'one' },
        { cookie: 'two' },
        { entries: [user('a'), { ...group, ...part('0-1', 'a', 'b') }] },
        { entries: [part('2-3', 'c', 'd')] },
        { entries: [part('4-*', 'e')] },
      ],
      [
        { entries: [user('a')], cookie: 'one' },
        { entries: [user('b')], code: 4 },
      ],
      [{ entries: [{ ...group, ...part('0-1', 'a', 'b') }] }, { entries: [{ dn: group.dn }] }],
      [{ entries: [user('a'), { dn: user('b').dn }] }],
      [{ entries: [user('a')], code: 10 }],
    ];
    const server = await startStandIn(runs.flat());
    const words = runs.map(() => `-Include Directory -DomainController dc1 -SearchBase '${BASE}'`);
    results = await runCollector({ nodes: [{ name: 'HERE' }] }, words, { STAND_IN_LDAP: server.url }).finally(
      server.stop,
    );
    requested = server.requested;
  });

  it('follows pages, even empty ones, and reads a large group in ranges', () => {
    const { dump, said } = results[0]!;
    expect(said.at(-1)).toBe('exit 0');
    expect(requested.slice(3, 5)).toEqual([['member;range=2-*'], ['member;range=4-*']]);
    expect(dump.directory).toEqual({
      searches: [{ classes: ['user', 'group', 'computer', 'organizationalUnit'], base: BASE }],
      entries: [user('a'), { ...group, member: [...'abcde'].map((name) => user(name).dn) }],
    });
  });

  it.each([
    [1, /size limit/i],
    [2, /member of CN=All.* broke off after 2 values/],
    [3, /may see CN=b.* but not read it/],
    [4, /referral/i],
  ])('writes no part of a directory that it could not read in full: %i %s', (run, reason) => {
    const { dump, said } = results[run]!;
    expect([said.at(-1), dump.directory]).toEqual(['exit 2', undefined]);
    expect(dump.gaps).toContainEqual({ type: 'ADUser', reason: expect.stringMatching(reason) });
  });
});
