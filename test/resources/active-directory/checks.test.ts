import { describe, expect, it } from 'vitest';
import { Input, checkSources } from '../../../src/index.js';
import { registry } from '../../support/load.js';

const found = async (source: unknown) => {
  const input = Input.ofBytes('a', typeof source === 'string' ? source : JSON.stringify(source));
  return (await checkSources(input, { registry })).findings.map(({ id, subject }) => `${id} ${subject}`);
};
const account = (objectClass: string, sAMAccountName: string, userAccountControl: number) => ({
  dn: `CN=${sAMAccountName.replace('$', '')},DC=wren,DC=test`,
  objectClass: [objectClass],
  sAMAccountName,
  userAccountControl,
});
const policy = (settings: object) => ({
  resources: { ADDomainDefaultPasswordPolicy: [{ DomainName: 'wren.test', ...settings }] },
});

describe('the findings of a directory', () => {
  it('name accounts that are easy to take over', async () => {
    const entries = [
      account('user', 'kiosk', 0x220),
      account('user', 'old', 0x400200),
      account('user', 'web', 0x80200),
      account('user', 'radius', 0x280),
      account('computer', 'app1$', 0x81000),
    ];
    expect(await found({ directory: { entries } })).toEqual([
      'directory-no-password wren.test|kiosk',
      'directory-no-preauthentication old',
      'directory-reversible-password wren.test|radius',
      'directory-unconstrained-delegation wren.test|web',
      'directory-unconstrained-delegation app1$',
    ]);
  });

  it('spare what Windows itself sets up, and disabled accounts', async () => {
    const entries = [
      account('user', 'Guest', 0x10222),
      account('user', 'PARTNER$', 0x820),
      account('user', 'left', 0x480202),
      account('computer', 'dc1$', 0x82000),
    ];
    expect(await found({ directory: { entries } })).toEqual([]);
  });

  it.each([{ MinPasswordLength: 7 }, { ComplexityEnabled: false }, { LockoutThreshold: 0 }])('name %o', async (weak) =>
    expect(await found(policy(weak))).toEqual(['directory-weak-password-policy wren.test']),
  );

  it('make no guess about what a policy does not say', async () =>
    expect(await found(policy({ MinPasswordLength: 14 }))).toEqual([]));

  it('are made of a snapshot too', async () => {
    const snapshot = 'resources:\n  ADUser:\n    - { DomainName: wren.test, UserName: a, PasswordNotRequired: true }\n';
    expect(await found(snapshot)).toEqual(['directory-no-password wren.test|a']);
  });
});
