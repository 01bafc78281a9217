import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { revdsc, scratch } from '../../../support/cli.js';
import { loadContent } from '../../../support/load.js';
import { describeWith } from '../../../support/needs.js';
import { SAMBA_NEEDS, startSamba } from './samba.js';
import { runCollector } from '../../../support/servers.js';

const DOMAIN = 'DC=contoso,DC=test';
const STAFF = `OU=Staff,${DOMAIN}`;
const USERS = 1005;
const READER_PASSWORD = 'Rr1-only-for-this-test';
const userDn = (number: number) => `CN=User ${number},${STAFF}`;
const numbers = Array.from({ length: USERS }, (_, number) => number);

const POPULATION = [
  `dn: ${STAFF}\nobjectClass: organizationalUnit`,
  ...numbers.map((n) => `dn: ${userDn(n)}\nobjectClass: user\nsAMAccountName: u${n}\ndepartment: Plants`),
  `dn: CN=Supplier,${STAFF}\nobjectClass: contact`,
  `dn: CN=All,${STAFF}\nobjectClass: group\nsAMAccountName: All\n${numbers.map((n) => `member: ${userDn(n)}`).join('\n')}`,
  `dn: CN=Mixed,${STAFF}\nobjectClass: group\nsAMAccountName: Mixed\nmember: CN=Supplier,${STAFF}\nmember: ${userDn(1)}\nmember: ${userDn(9)}`,
  `dn: ${userDn(9)}\nchangetype: modify\nreplace: description\ndescription:: ${Buffer.from('Zoë’s\r\nnote').toString('base64')}`,
  `dn: CN=Reader,CN=Users,${DOMAIN}\nobjectClass: user\nsAMAccountName: reader\nuserAccountControl: 512\nunicodePwd:: ${Buffer.from(`"${READER_PASSWORD}"`, 'utf16le').toString('base64')}`,
].join('\n\n');

describeWith(SAMBA_NEEDS, 'collect ldap against Samba', () => {
  let samba: Awaited<ReturnType<typeof startSamba>>;
  let cwd: string;
  let url: string;
  let env: Record<string, string>;
  const run = (args: string[], more: Record<string, string> = {}) => revdsc(args, { cwd, env: { ...env, ...more } });
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');

  beforeAll(async () => {
    samba = await startSamba();
    samba.modify(POPULATION);
    samba.addAccessRules(userDn(2), '(OD;;CR;ab721a53-1e2f-11d0-9819-00aa0040529b;;WD)');
    samba.addAccessRules(STAFF, '(D;;SDDT;;;WD)');
    [cwd, url] = [scratch(), `ldaps://${samba.address}`];
    env = {
      REVDSC_LDAP_BIND_DN: 'reader@contoso.test',
      REVDSC_LDAP_PASSWORD: READER_PASSWORD,
      REVDSC_LDAP_CA_FILE: samba.caFile,
      REVDSC_LDAP_SERVER_NAME: samba.serverName,
    };
    expect(run(['collect', 'ldap', url, '-o', 'first.json'])).toMatchObject({ status: 0, stdout: '' });
  }, 400_000);
  afterAll(() => samba?.stop());

  it('reads more than a page, with descriptors, as an ordinary user', async () => {
    const { statesOf } = await loadContent(read('first.json'));
    const users = statesOf('ADUser').filter(({ Path }) => Path === STAFF);
    expect(users).toHaveLength(USERS);
    expect(users.filter((user) => user.CannotChangePassword).map((user) => user.UserName)).toEqual(['u2']);
    expect(users.find((user) => user.UserName === 'u9')).toMatchObject({
      Description: 'Zoë’s\r\nnote',
      Enabled: false,
    });
    const protections = statesOf('ADOrganizationalUnit').map((unit) => [
      unit.Name,
      unit.ProtectedFromAccidentalDeletion,
    ]);
    expect(protections).toEqual([
      ['Domain Controllers', false],
      ['Staff', true],
    ]);
    const members = (name: string) => statesOf('ADGroup').find(({ GroupName }) => GroupName === name).Members;
    expect(members('All')).toHaveLength(USERS);
    expect(members('Mixed')).toEqual(['u1', 'u9']);
    expect(read('first.json')).not.toMatch(new RegExp(`unicodePwd|${READER_PASSWORD}`));
  });

  it('gives the same dump over StartTLS, in other pages', () => {
    const { stdout, stderr } = run(['collect', 'ldap', `ldap://${samba.address}`, '--page-size', '97']);
    expect(stderr).toBe('');
    // In a pipe, what is not ASCII is escaped.
    expect(JSON.stringify(JSON.parse(stdout))).toBe(JSON.stringify(JSON.parse(read('first.json'))));
  });

  it("agrees with ldapsearch's export", () => {
    writeFileSync(
      join(cwd, 'all.ldif'),
      samba.search('-E', 'pr=400/noprompt', '-b', DOMAIN, '*', 'nTSecurityDescriptor'),
    );
    expect(run(['diff', 'first.json', 'all.ldif', '--mode', 'full']).status).toBe(0);
  });

  it("refuses ldapsearch's export when its last page is lost", async () => {
    const whole = samba.search('-E', 'pr=400/noprompt', '-b', STAFF, 'objectClass', 'sAMAccountName');
    const pages = whole.slice(0, whole.lastIndexOf('# extended LDIF'));
    await expect(loadContent(pages)).rejects.toThrow(/ends before the search did/);
  });

  it('records a search base as a gap', async () => {
    const { stdout } = run(['collect', 'ldap', `${url}/${STAFF}`]);
    const { configuration, statesOf } = await loadContent(stdout);
    expect(statesOf('ADUser')).toHaveLength(USERS);
    expect(configuration.gaps).toContainEqual(
      expect.objectContaining({ type: 'ADUser', reason: `only ${STAFF} was searched` }),
    );
    expect(configuration.collected!.map(({ type }) => type)).not.toContain('ADDomainDefaultPasswordPolicy');
  });

  it.each([
    ['ldaps', [], { REVDSC_LDAP_CA_FILE: '', NODE_TLS_REJECT_UNAUTHORIZED: '0' }, /not trusted.*--ca-file/],
    ['ldap', [], { REVDSC_LDAP_CA_FILE: '' }, /cannot start TLS.*not trusted/],
    ['ldaps', ['--server-name', 'dc2.contoso.test'], {}, /another name/],
    ['ldap', [], { REVDSC_LDAP_SERVER_NAME: '' }, /another name/],
    ['ldaps', [], { REVDSC_LDAP_PASSWORD: 'MARKER' }, /name or password is wrong/],
    ['ldaps', [], { REVDSC_LDAP_PASSWORD: '' }, /set REVDSC_LDAP_PASSWORD/],
    ['ldap', ['--allow-cleartext'], {}, /wants an encrypted connection/],
    ['ldaps', ['--base', `OU=Nowhere,${DOMAIN}`], {}, /base does not exist/],
  ])('writes nothing and says why: %s %j %j', (scheme, flags, more, cause) => {
    const { status, stderr } = run(
      ['collect', 'ldap', `${scheme}://${samba.address}`, '-o', 'no.json', ...flags],
      more,
    );
    expect(stderr).toMatch(cause);
    expect(stderr).not.toContain('MARKER');
    expect([status, existsSync(join(cwd, 'no.json'))]).toEqual([2, false]);
  });

  describeWith(['pwsh'], 'and the collector script', () => {
    it('reads the same of the directory', async () => {
      const credential = `([pscredential]::new('reader@contoso.test', (ConvertTo-SecureString $env:READER -AsPlainText -Force)))`;
      const [collected] = await runCollector(
        { nodes: [{ name: 'HERE' }] },
        [`-Include Directory -DomainController dc1 -Credential ${credential}`],
        { STAND_IN_LDAP: `${url}:636`, READER: READER_PASSWORD, LDAPTLS_REQCERT: 'never' },
      );
      expect(collected!.said.at(-1)).toBe('exit 0');
      writeFileSync(join(cwd, 'now.json'), run(['collect', 'ldap', url]).stdout);
      expect(run(['diff', 'now.json', collected!.path, '--mode', 'full'])).toMatchObject({ status: 0 });
    });
  });

  it('reports just the three things that changed since onboarding', () => {
    expect(run(['onboard', 'first.json', '-o', 'managed']).status).toBe(0);
    const drift = (source: string) => {
      const { status, stdout } = run(['test', source, '--desired', 'managed/desired.yaml', '--format', 'json']);
      const changes = JSON.parse(stdout).changes.map(({ type, key, properties }: any) => [
        type,
        key,
        properties.length,
      ]);
      return { status, changes };
    };
    expect(drift('first.json')).toEqual({ status: 0, changes: [] });

    samba.modify(
      [
        `dn: ${userDn(7)}\nchangetype: modify\nreplace: department\ndepartment: Seeds`,
        `dn: CN=Domain Admins,CN=Users,${DOMAIN}\nchangetype: modify\nadd: member\nmember: ${userDn(8)}`,
        `dn: ${DOMAIN}\nchangetype: modify\nreplace: minPwdLength\nminPwdLength: 3`,
      ].join('\n\n'),
    );
    const changes = [
      ['ADDomainDefaultPasswordPolicy', 'contoso.test', 1],
      ['ADGroup', 'Domain Admins', 1],
      ['ADUser', 'contoso.test|u7', 1],
    ];
    run(['collect', 'ldap', url, '-o', 'second.json']);
    expect(drift('second.json')).toEqual({ status: 1, changes });
    expect(drift(url)).toEqual({ status: 1, changes });
  });

  it('monitors a live directory with the settings that onboard recorded', () => {
    const flags = ['--bind-dn', 'reader@contoso.test', '--ca-file', samba.caFile, '--server-name', samba.serverName];
    const passwordOnly = { cwd, env: { REVDSC_LDAP_PASSWORD: READER_PASSWORD } };
    expect(revdsc(['onboard', url, '-o', 'live', ...flags], passwordOnly).status).toBe(0);
    expect(revdsc(['monitor', 'live', '--once'], passwordOnly).status).toBe(0);
    samba.modify(`dn: ${userDn(500)}\nchangetype: delete`);
    const { status, stdout } = revdsc(['monitor', 'live', '--once'], passwordOnly);
    expect([status, stdout]).toEqual([1, expect.stringContaining('u500')]);
  });
});
