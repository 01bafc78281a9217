import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkConformance } from '../../../src/engine/conformance/conformance.js';
import { dependenciesOf } from '../../../src/engine/dependencies.js';
import { revdsc, scratch } from '../../support/cli.js';
import { loadContent, registry } from '../../support/load.js';
import { describeWith, sharedFile } from '../../support/needs.js';
import { compileScript } from '../../support/powershell.js';
import { operate } from './operate.js';

const DOMAIN = 'DC=fernhill,DC=test';
const STAFF = `OU=Staff,${DOMAIN}`;
const SID = 'S-1-5-21-1-2-3';
const dnOf = (name: string) => `CN=${name},${STAFF}`;
const entry =
  (kind: string) =>
  (name: string, more = {}) => ({ dn: dnOf(name), objectClass: [kind], sAMAccountName: name, ...more });
const [user, group] = [entry('user'), entry('group')];
const directory = (...entries: object[]) => ({ directory: { entries } });
const keyOf = (UserName: string) => ({ DomainName: 'fernhill.test', UserName });

const FERNHILL = directory(
  {
    dn: DOMAIN,
    objectClass: ['domainDNS'],
    objectSid: SID,
    pwdProperties: 1,
    minPwdLength: 12,
    maxPwdAge: '-9223372036854775808',
  },
  { dn: STAFF, objectClass: ['organizationalUnit'], description: 'People', protectedFromAccidentalDeletion: true },
  user('ana', {
    userAccountControl: 512,
    objectSid: `${SID}-1101`,
    pwdLastSet: '134423194443051430',
    cannotChangePassword: false,
  }),
  user('bo', {
    userAccountControl: 514,
    objectSid: `${SID}-1102`,
    manager: dnOf('ana'),
    proxyAddresses: ['SMTP:bo@fernhill.test'],
  }),
  entry('computer')('PC1', { sAMAccountName: 'PC1$', userAccountControl: 4098, managedBy: dnOf('ana') }),
  group('ops', { groupType: -2147483646, member: [dnOf('ana'), dnOf('PC1'), dnOf('dev')], managedBy: dnOf('bo') }),
  group('dev', { groupType: 8, member: [dnOf('ops')] }),
  group('Domain Admins', { groupType: -2147483646, objectSid: `${SID}-512`, member: [dnOf('bo')] }),
);

async function stateOf(type: string, ...entries: object[]) {
  return (await loadContent(directory(...entries))).statesOf(type)[0];
}

describe('reading entries', () => {
  it.each([
    [0x2, 'Enabled', false],
    [0x20, 'PasswordNotRequired', true],
    [0x80, 'AllowReversiblePasswordEncryption', true],
    [0x10000, 'PasswordNeverExpires', true],
    [0x40000, 'SmartcardLogonRequired', true],
    [0x80000, 'TrustedForDelegation', true],
    [0x100000, 'AccountNotDelegated', true],
  ])('takes bit %i of userAccountControl as %s', async (bit, name, value) => {
    const plain = await stateOf('ADUser', user('a', { userAccountControl: 512 }));
    expect(plain[name]).toBe(!value);
    expect(await stateOf('ADUser', user('a', { userAccountControl: 512 | bit }))).toEqual({ ...plain, [name]: value });
  });

  it('says nothing that the entry does not', async () => {
    const expected = { ...keyOf('a'), CommonName: 'a', Path: STAFF, DistinguishedName: dnOf('a') };
    expect(await stateOf('ADUser', user('a'))).toEqual(expected);
    expect(await stateOf('ADGroup', group('g', { unknown: ['Members'] }))).not.toHaveProperty('Members');
  });

  it('never pairs ChangePasswordAtLogon with PasswordNeverExpires, which the module refuses', async () => {
    const state = (userAccountControl: number) => stateOf('ADUser', user('a', { pwdLastSet: 0, userAccountControl }));
    expect((await state(512)).ChangePasswordAtLogon).toBe(true);
    expect(await state(66048)).not.toHaveProperty('ChangePasswordAtLogon');
  });

  it('tells users, computers and managed service accounts apart', async () => {
    const { configuration } = await loadContent(
      directory(
        user('a', { objectClass: ['top', 'inetOrgPerson'] }),
        user('b', { objectClass: ['user', 'Computer'] }),
        user('c', { objectClass: ['user', 'computer', 'msDS-GroupManagedServiceAccount'] }),
        user('d', { isDeleted: 'TRUE' }),
      ),
    );
    expect(configuration.instances.map(({ schema, key }) => `${schema.name} ${key}`)).toEqual([
      'ADComputer b',
      'ADUser fernhill.test|a',
    ]);
  });

  it('names the entry that lacks its key or has a broken descriptor', async () => {
    const dump = directory({ dn: dnOf('a'), objectClass: 'user' }, user('b', { nTSecurityDescriptor: 'AQAEgA==' }));
    await expect(loadContent(dump)).rejects.toThrow(
      /entries\[0\].*no sAMAccountName[^]*entries\[1\].*not a security descriptor/,
    );
  });

  it('infers what must exist first', async () => {
    const dependencies = dependenciesOf((await loadContent(FERNHILL)).configuration.instances);
    const before = (key: string) =>
      [...dependencies]
        .find(([one]) => one.key === key)![1]
        .map((one) => one.key.split('|').at(-1))
        .sort();
    expect(before('fernhill.test|bo')).toEqual([DOMAIN, 'ana']);
    expect(before('ops')).toEqual([DOMAIN, 'PC1', 'ana', 'bo', 'dev']);
  });

  it('drops password attributes from an imported dump', () => {
    const secrets = {
      unicodePwd: 'MARKER',
      'ms-Mcs-AdmPwd': 'MARKER',
      'msLAPS-Password': 'MARKER',
      userPassword: 'MARKER',
    };
    const cwd = scratch({
      'in.json': directory(user('a', { ...secrets, pwdLastSet: '0', cannotChangePassword: true })),
    });
    expect(revdsc(['import', 'in.json', '-o', 'out.json'], { cwd }).status).toBe(0);
    const { entries } = JSON.parse(readFileSync(join(cwd, 'out.json'), 'utf8')).directory;
    expect(entries).toEqual([user('a', { pwdLastSet: '0', cannotChangePassword: true })]);
  });
});

describe('membership', () => {
  const foreign = (sid: string) => `CN=${sid},CN=ForeignSecurityPrincipals,${DOMAIN}`;
  const ana = user('ana', { objectSid: `${SID}-1101` });

  it('names all members by distinguished name where one is not in the dump', async () => {
    const member = [dnOf('ana'), dnOf('elsewhere')];
    expect(await stateOf('ADGroup', ana, group('g', { member }))).toMatchObject({
      MembershipAttribute: 'DistinguishedName',
      Members: member,
    });
  });

  it("names them by SID where one is a trusted domain's", async () => {
    const state = await stateOf('ADGroup', ana, group('g', { member: [dnOf('ana'), foreign('S-1-5-21-7-8-9-1500')] }));
    expect(state).toMatchObject({ MembershipAttribute: 'SID', Members: [`${SID}-1101`, 'S-1-5-21-7-8-9-1500'] });
  });

  it('counts an account whose primary group it is', () => {
    const { get, set } = operate(directory({ ...ana, primaryGroupID: 512 }, group('da', { objectSid: `${SID}-512` })));
    expect(get('ADGroup', { GroupName: 'da' }).Members).toEqual(['ana']);
    set('ADGroup', { GroupName: 'da', Members: [] });
    expect(get('ADGroup', { GroupName: 'da' }).Members).toEqual([]);
  });

  it('never gives Domain Users a list that would empty it', async () => {
    const state = await stateOf('ADGroup', ana, group('du', { objectSid: `${SID}-513`, member: [dnOf('ana')] }));
    expect([state.Members, state.MembersToInclude]).toEqual([undefined, ['ana']]);
  });

  it('tests members however they are named', () => {
    const { differing } = operate(FERNHILL);
    const test = (desired: object) => differing('ADGroup', { GroupName: 'Domain Admins', ...desired });
    expect(test({ MembershipAttribute: 'SID', Members: [`${SID}-1102`] })).toEqual([]);
    expect(test({ MembershipAttribute: 'DistinguishedName', MembersToInclude: [dnOf('BO')], Description: '' })).toEqual(
      [],
    );
    expect(test({ MembershipAttribute: 'SID', MembersToExclude: [`${SID}-1102`] })).toHaveLength(1);
    expect(test({ MembersToInclude: ['ana'] })).toHaveLength(1);
    expect(test({ Members: [] })).toHaveLength(1);
  });

  it('does not pass a test that unknown members could fail', () => {
    const { differing } = operate(directory(ana, group('g', { member: [dnOf('ana')], unknown: ['Members'] })));
    expect(differing('ADGroup', { GroupName: 'g', MembersToInclude: ['ana'] })).toEqual([]);
    expect(differing('ADGroup', { GroupName: 'g', Members: ['ana'] })).toHaveLength(1);
    expect(differing('ADGroup', { GroupName: 'g', MembersToExclude: ['bo'] })).toHaveLength(1);
  });

  it('finds an excluded member whatever kind of name the list has', () => {
    const { differing } = operate(directory(ana, group('g', { member: [dnOf('ana'), dnOf('elsewhere')] })));
    expect(differing('ADGroup', { GroupName: 'g', MembersToExclude: ['ana'] })).toHaveLength(1);
    expect(differing('ADGroup', { GroupName: 'g', MembersToExclude: [dnOf('nobody')] })).toEqual([]);
    // The member that the dump lacks may be this one.
    expect(differing('ADGroup', { GroupName: 'g', MembersToExclude: ['cy'] })).toHaveLength(1);
  });
});

describe('set', () => {
  it('conforms', () => {
    const { checked, faults } = checkConformance(registry, FERNHILL);
    expect(faults).toEqual([]);
    expect(Object.keys(checked)).toHaveLength(5);
  });

  it('changes only the bits that it is asked to', () => {
    const { set, dump } = operate(directory(user('a', { userAccountControl: 0x400200 })));
    set('ADUser', { ...keyOf('a'), Enabled: false, PasswordNeverExpires: true });
    expect(dump.directory.entries[0].userAccountControl).toBe(0x410202);
  });

  it('has links follow a rename, and go with a removal', () => {
    const { get, set } = operate(FERNHILL);
    set('ADUser', { ...keyOf('ana'), CommonName: 'Ruiz, Ana', Path: DOMAIN });
    expect(get('ADUser', keyOf('bo')).Manager).toBe(`CN=Ruiz\\, Ana,${DOMAIN}`);
    expect(get('ADGroup', { GroupName: 'ops' }).Members).toEqual(['ana', 'PC1$', 'dev']);
    set('ADUser', { ...keyOf('ana'), Ensure: 'Absent' });
    expect(get('ADUser', keyOf('bo')).Manager).toBeUndefined();
    expect(get('ADGroup', { GroupName: 'ops' }).Members.sort()).toEqual(['PC1$', 'dev']);
  });

  it.each([
    ['ADOrganizationalUnit', { Name: 'Staff', Path: DOMAIN, Ensure: 'Absent' }, /not empty/],
    ['ADUser', { ...keyOf('bo'), CommonName: 'ANA' }, /already named/],
    ['ADUser', keyOf('ops'), /is taken/],
    ['ADUser', { ...keyOf('cy'), Path: 'DC=other,DC=test' }, /lies in other.test/],
    ['ADUser', { ...keyOf('cy'), ChangePasswordAtLogon: true, PasswordNeverExpires: true }, /never expires/],
    ['ADGroup', { GroupName: 'new', Path: 'Staff' }, /expected a distinguished name/],
  ])('refuses what a directory would, and changes nothing: %s %j', (type, desired, cause) => {
    const { set, dump } = operate(FERNHILL);
    expect(() => set(type, desired)).toThrow(cause);
    expect(dump).toEqual(FERNHILL);
  });

  it('writes the password policy as the directory has it', () => {
    const { set, dump } = operate({});
    set('ADDomainDefaultPasswordPolicy', { DomainName: 'fernhill.test', MinPasswordAge: 1440, MaxPasswordAge: 0 });
    expect(dump.directory.entries).toMatchObject([
      { dn: DOMAIN, minPwdAge: '-864000000000', maxPwdAge: '-9223372036854775808' },
    ]);
  });

  it('keeps a group right through any renames, removals and changes of members', () => {
    const name = fc.constantFrom('a', 'b', 'c', 'd');
    const step = fc.record({ action: fc.constantFrom('rename', 'remove', 'join', 'leave'), name, tag: fc.string() });
    fc.assert(
      fc.property(fc.array(step, { maxLength: 30 }), (steps) => {
        const { get, set } = operate(directory(group('g')));
        const expected = new Set<string>();
        for (const { action, name, tag } of steps) {
          if (action === 'rename') set('ADUser', { ...keyOf(name), CommonName: name + tag, Path: STAFF });
          if (action === 'join') set('ADGroup', { GroupName: 'g', MembersToInclude: [name] });
          if (action === 'leave') set('ADGroup', { GroupName: 'g', MembersToExclude: [name] });
          if (action === 'join') expected.add(name);
          if (action === 'leave' || (action === 'remove' && get('ADUser', keyOf(name)))) expected.delete(name);
          if (action === 'remove') set('ADUser', { ...keyOf(name), Ensure: 'Absent' });
        }
        expect(get('ADGroup', { GroupName: 'g' }).Members.sort()).toEqual([...expected].sort());
      }),
    );
  });
});

describeWith(['../shared'], 'the resources and the real modules', () => {
  const sample = sharedFile('samples', 'ad', 'contoso.ldif');
  const TYPES = ['ADUser', 'ADGroup', 'ADComputer', 'ADOrganizationalUnit', 'ADDomainDefaultPasswordPolicy'];

  it.each(TYPES)("%s has the module's properties and no others", (type) => {
    const mof = readFileSync(
      sharedFile('schemas', 'ActiveDirectoryDsc', 'DSCResources', `MSFT_${type}`, `MSFT_${type}.schema.mof`),
      'utf8',
    );
    const real = [...mof.matchAll(/^\s*\[(Key|Write|Read).*\] (\w+) (\w+)(\[\])?;/gm)].map(
      ([, role, kind, name, list]) => `${role} ${kind!.toLowerCase()} ${name}${list ?? ''}`,
    );
    const ours = registry
      .require(type)
      .properties.slice(0, -1)
      .map(
        ({ key, readOnly, type, name, list }) =>
          `${key ? 'Key' : readOnly ? 'Read' : 'Write'} ${type.replace('credential', 'string')} ${name}${list ? '[]' : ''}`,
      );
    expect(ours.sort()).toEqual(real.sort());
  });

  it('conform on a real directory', async () => {
    const { environment } = await loadContent(readFileSync(sample));
    expect(checkConformance(registry, environment!.dump).faults).toEqual([]);
  });

  it.each(['default', 'full'])('rebuild a real directory from its snapshot in %s mode', (mode) => {
    const cwd = scratch({ 'empty.json': {} });
    const snapshot = (source: string, folder: string) => {
      revdsc(['export', source, '-o', folder, '--mode', mode, '--format', 'yaml'], { cwd });
      return readFileSync(join(cwd, folder, 'snapshot.yaml'), 'utf8');
    };
    const first = snapshot(sample, 'a');
    expect(revdsc(['apply', 'empty.json', '--desired', 'a/snapshot.yaml'], { cwd }).status).toBe(0);
    expect(JSON.parse(readFileSync(join(cwd, 'empty.json'), 'utf8')).directory.entries.length).toBeGreaterThan(40);
    expect(snapshot('empty.json', 'b')).toBe(first);
  });

  describeWith(['pwsh'], 'in PowerShell', () => {
    it("compiles a real directory's script", () => {
      const cwd = scratch();
      revdsc(['export', sample, '-o', '.', '--name', 'Contoso', '--mode', 'full'], { cwd });
      const { folder } = compileScript(join(cwd, 'Contoso.ps1'));
      expect(revdsc(['diff', sample, join(folder, 'localhost.mof'), '--mode', 'full'], { cwd })).toMatchObject({
        status: 0,
      });
    });
  });
});
