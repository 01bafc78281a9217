import { describe, expect, it, onTestFinished } from 'vitest';
import { collectDirectory, directoryDumpText } from '../../../../resources/active-directory/ldap/collect.js';
import { passwordFor, settingsOf } from '../../../../resources/active-directory/ldap/settings.js';
import { scratch } from '../../../support/cli.js';
import { startStandIn, type Answer } from './stand-in.js';

const account = { bindDn: 'reader@fernhill.test', password: 'MARKER' };
const user = (name: string) => ({ dn: `CN=${name},DC=fernhill,DC=test`, objectClass: 'user', sAMAccountName: name });
const group = { ...user('all'), objectClass: 'group' };
const members = (from: number, to: number) => Array.from({ length: to - from }, (_, n) => user(`u${from + n}`).dn);

async function collect(answers: Answer[], options = {}, serverOptions = {}) {
  const server = await startStandIn(answers, serverOptions);
  onTestFinished(server.stop);
  const dump = collectDirectory(server.url, { ...account, allowCleartext: true, ...options });
  return { server, dump };
}

describe('collectDirectory', () => {
  it('goes on past an empty page, and reports progress', async () => {
    const seen: number[] = [];
    const pages = [{ entries: [user('b')], cookie: '1' }, { cookie: '2' }, { entries: [user('a')] }];
    const dump = await (await collect(pages, { onProgress: (count: number) => seen.push(count) })).dump;
    expect(dump.directory.entries.map((entry) => entry.sAMAccountName)).toEqual(['a', 'b']);
    expect(seen).toEqual([1, 1, 2]);
    expect(JSON.parse([...directoryDumpText(dump)].join(''))).toEqual(dump);
  });

  it('reads a large group range by range', async () => {
    const { server, dump } = await collect([
      { entries: [{ ...group, member: [], 'member;range=0-1499': members(0, 1500) }] },
      { entries: [{ dn: group.dn, 'member;range=1500-2999': members(1500, 3000) }] },
      { entries: [{ dn: group.dn, 'member;range=3000-*': members(3000, 3200) }] },
    ]);
    expect((await dump).directory.entries[0]!.member).toEqual(members(0, 3200).sort());
    expect(server.requested.slice(1)).toEqual([['member;range=1500-*'], ['member;range=3000-*']]);
  });

  it('asks for no password attribute, and keeps none that it is given', async () => {
    const { server, dump } = await collect([{ entries: [{ ...user('a'), 'ms-Mcs-AdmPwd': 'x', userPassword: 'x' }] }]);
    expect((await dump).directory.entries).toEqual([{ ...user('a'), objectClass: ['user'] }]);
    const policy = ['maxPwdAge', 'minPwdAge', 'minPwdLength', 'pwdHistoryLength', 'pwdLastSet', 'pwdProperties'];
    expect(server.requested[0]!.filter((name) => /\*|pwd|passw|cred|key/i.test(name)).sort()).toEqual(policy);
  });

  it.each<[Answer[], RegExp]>([
    [[{ entries: [user('a')], code: 4 }], /size limit/],
    [[{ entries: [user('a')], cookie: '1' }, { code: 3 }], /time limit/],
    [[{ entries: [user('a')], instead: 'hang up' }], /connection was lost/],
    [[{ entries: [user('a')], cookie: '1' }, { instead: 'say nothing' }], /no answer in 2 seconds/],
    [[{ entries: [{ ...group, 'member;range=0-1': members(0, 2) }] }, { entries: [{ dn: group.dn }] }], /broke off/],
    [[{ entries: [{ dn: group.dn }] }], /not read it/],
    [[{}], /sees no user/],
  ])('fails instead of giving a short dump: %#', async (answers, cause) => {
    await expect((await collect(answers, { timeout: 2 })).dump).rejects.toThrow(cause);
  });

  it.each([2, 0])('sends no password when StartTLS does not come about (result %i)', async (startTls) => {
    const { server, dump } = await collect([], { allowCleartext: false, timeout: 1 }, { startTls });
    await expect(dump).rejects.toThrow(/cannot start TLS/);
    expect(server.received()).toContain('1.3.6.1.4.1.1466.20037');
    expect(server.received()).not.toContain('MARKER');
  });
});

describe('settingsOf', () => {
  it('takes a bare host as LDAPS, and a path as the base', () => {
    expect(settingsOf('dc1.fernhill.test', account)).toMatchObject({
      url: 'ldaps://dc1.fernhill.test',
      security: 'ldaps',
    });
    expect(settingsOf('ldap://dc1/OU=Zü%20rich,DC=a', account)).toMatchObject({
      security: 'startTls',
      base: 'OU=Zü rich,DC=a',
    });
  });

  it.each([
    ['ldaps://ana:MARKER@dc1', {}, /takes no name or password/],
    ['ldaps://ana:a=MARKER@dc1', {}, /address of a directory/],
    ['https://dc1', {}, /address of a directory is/],
    ['ldaps://dc1/DC=a??sub?(cn=x)', {}, /address of a directory is/],
    ['ldaps://dc1:3269', {}, /global catalog/],
    ['dc1', { bindDn: '' }, /--bind-dn/],
    ['dc1', { timeout: 'soon' }, /--timeout must be/],
    ['dc1', { caFile: `${scratch({ 'ca.pem': 'MARKER' })}/ca.pem` }, /holds no certificate/],
  ])('refuses %s %j', (address, options, cause) => {
    const settle = () => settingsOf(address, { ...account, ...options });
    expect(settle).toThrow(cause);
    expect(settle).not.toThrow(/MARKER/);
  });

  it('refuses an empty password, which would sign in anonymously', async () => {
    await expect(passwordFor(settingsOf('dc1', account), { password: '' })).rejects.toThrow(/no password/);
  });
});
