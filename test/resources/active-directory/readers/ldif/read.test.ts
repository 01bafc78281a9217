import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { MAX_LINE_BYTES } from '../../../../../resources/active-directory/readers/ldif/lines.js';
import { readLdif } from '../../../../../resources/active-directory/readers/ldif/read.js';
import { Diagnostics, Input, RevdscError } from '../../../../../src/index.js';
import { revdsc, scratch } from '../../../../support/cli.js';
import { loadContent } from '../../../../support/load.js';
import { describeWith, sharedFile } from '../../../../support/needs.js';

const DOMAIN = 'DC=fernhill,DC=test';
const entry =
  (kind: string) =>
  (name: string, ...lines: string[]) =>
    [`dn: CN=${name},${DOMAIN}`, `objectClass: ${kind}`, `sAMAccountName: ${name}`, ...lines, '', ''].join('\n');
const [user, group] = [entry('user'), entry('group')];
const header = (filter = '(objectclass=*)', requesting = 'ALL', base = DOMAIN, scope = 'subtree') =>
  `# extended LDIF\n#\n# LDAPv3\n# base <${base}> with scope ${scope}\n# filter: ${filter}\n# requesting: ${requesting}\n#\n\n`;
const trailer = (result = '0 Success', more = '') => `# search result\nsearch: 2\nresult: ${result}\n${more}\n`;
const load = (content: string | Buffer) => loadContent(content, 'a.ldif');
const entriesOf = async (input: Input) => ((await readLdif(input, new Diagnostics())).data as any).directory.entries;

describe('LDIF', () => {
  it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'windows-1252'])(
    "reads ldifde's form in %s",
    async (encoding) => {
      const text = `\n${user('zoë', 'changetype: add', 'INFO:: ', ' b25lDQp0', ' d28=', 'description: 5 €', '  a day')}`;
      const { statesOf } = await load(iconv.encode(text.replaceAll('\n', '\r\n'), encoding, { addBOM: true }));
      expect(statesOf('ADUser')).toMatchObject([{ UserName: 'zoë', Notes: 'one\r\ntwo', Description: '5 € a day' }]);
    },
  );

  it('gives back any text, folded anywhere', async () => {
    const text = fc.string({ unit: 'binary', minLength: 1 }).filter((value) => !value.includes('\0'));
    await fc.assert(
      fc.asyncProperty(text, fc.integer({ min: 1, max: 80 }), async (info, width) => {
        const plain = /^[ :<]|[\r\n]/.test(info) ? `info:: ${Buffer.from(info).toString('base64')}` : `info: ${info}`;
        const folded = Buffer.from(plain)
          .toString('latin1')
          .match(new RegExp(`[^]{1,${width}}`, 'g'))!
          .join('\n ');
        expect((await entriesOf(Input.ofBytes('a', Buffer.from(user('a', folded), 'latin1'))))[0].info).toBe(info);
      }),
    );
  });

  it.each(['utf-8', 'utf-16le'] as const)('reads across the chunks of a file in %s', async (encoding) => {
    const names = Array.from({ length: 9000 }, (_, number) => `u${number}`);
    const text = names.map((name) => user(name, `info: ${'😀'.repeat(40)}`, ` ${name}`)).join('');
    const folder = scratch({ 'a.ldif': Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, encoding) });
    const entries = await entriesOf(Input.ofFile(join(folder, 'a.ldif')));
    expect(entries.map(({ info }: any) => info)).toEqual(names.map((name) => '😀'.repeat(40) + name));
  });

  it('takes the members that ldifde -m adds at the end', async () => {
    const addition = `dn: cn=G,${DOMAIN}\nchangetype: modify\nadd: member\nmember: CN=a,${DOMAIN}\n-\n\n`;
    expect((await load(group('g') + user('a') + addition)).statesOf('ADGroup')[0].Members).toEqual(['a']);
  });

  it('takes a list in ranges as whole only if all are there', async () => {
    const ranges = ['0-0', '1-*'].map((range, at) => `member;range=${range}: CN=${'ab'[at]},${DOMAIN}`);
    const groupWith = async (...lines: string[]) =>
      (await load(user('a') + user('b') + group('g', ...lines))).statesOf('ADGroup')[0];
    expect((await groupWith(...ranges)).Members).toEqual(['a', 'b']);
    for (const range of ranges) {
      const { Members, MembersToInclude } = await groupWith('member:', range);
      expect([Members, MembersToInclude.length]).toEqual([undefined, 1]);
    }
  });

  it('knows that a group is empty only if members were asked for', async () => {
    const members = async (text: string) => (await load(text)).statesOf('ADGroup')[0].Members;
    expect(await members(header() + group('g') + trailer())).toEqual([]);
    expect(
      await members(header('(objectClass=group)', 'memberOf sAMAccountName') + group('g') + trailer()),
    ).toBeUndefined();
    expect(await members(group('g'))).toBeUndefined();
  });

  it.each([
    [header('(&(objectCategory=person)(objectClass=user))'), ['ADUser'], []],
    [header('(|(objectClass=user)(objectClass=group))'), ['ADComputer', 'ADGroup', 'ADUser'], []],
    [header('(&(objectClass=user)(l=Oslo))'), ['ADUser'], ['ADUser']],
    [header('(objectCategory=person)', 'ALL', `OU=a,${DOMAIN}`), ['ADUser'], ['ADUser']],
    [header('(objectCategory=person)', 'ALL', DOMAIN, 'oneLevel'), ['ADUser'], ['ADUser']],
  ])('records what the search covered: %#', async (head, collected, gaps) => {
    const { configuration } = await load(head + user('a') + trailer());
    expect(configuration.collected!.map(({ type }) => type)).toEqual(collected);
    expect(configuration.gaps.map(({ type }) => type)).toEqual(gaps);
  });

  it('takes an entry that holds all others as the base', async () => {
    const text = `dn: OU=a,${DOMAIN}\nobjectClass: organizationalUnit\n\n${user('b').replace(DOMAIN, `OU=a,${DOMAIN}`)}`;
    expect((await load(text)).configuration.gaps[0]!.reason).toBe(`only OU=a,${DOMAIN} was searched`);
  });

  it('reports a removal inside the base, and none outside it', () => {
    const inside = (name: string) => user(name).replace(DOMAIN, `OU=a,${DOMAIN}`);
    const part = header('(objectCategory=person)', 'ALL', `OU=a,${DOMAIN}`) + inside('kept') + trailer();
    const cwd = scratch({ 'all.ldif': inside('kept') + inside('gone') + user('outside'), 'part.ldif': part });
    const { changes } = JSON.parse(revdsc(['diff', 'all.ldif', 'part.ldif', '--format', 'json'], { cwd }).stdout);
    expect(changes).toMatchObject([{ key: 'fernhill.test|gone', change: 'removed' }]);
  });

  it('keeps no secret, and other attributes for plugins', async () => {
    const text = user('a', 'unicodePwd:: TUFSS0VS', 'ms-Mcs-AdmPwd: MARKER', 'constructor: x', 'uid: 1', 'uid: 2');
    expect(await entriesOf(Input.ofBytes('a', text))).toEqual([
      { dn: `CN=a,${DOMAIN}`, objectClass: ['user'], sAMAccountName: 'a', constructor: 'x', uid: ['1', '2'] },
    ]);
  });

  it.each([
    [header() + user('a') + trailer('4 Size limit exceeded'), /a.ldif:15: the search stopped at a limit/],
    [header() + trailer('1 Operations error'), /failed with LDAP result 1/],
    [`${user('a')}Size limit exceeded (4)\n`, /a.ldif:5: the search stopped at a limit/],
    [header() + user('a'), /ends before the search did/],
    [header() + user('a') + trailer('0 Success', 'pagedresults: cookie=MQA=\n'), /ends before the search did/],
    [`${user('a')}# pagedresults: cookie=MQA=\n`, /ends before the search did/],
    [user('a', 'MARKER'), /a.ldif:4: is not LDIF here/],
    [user('a', 'info:: MARKER!'), /a.ldif:4: .*not valid base64/],
    [user('a', 'info:< file:///MARKER'), /a.ldif:4: .*does not follow/],
    [user('a', 'objectSid:: AAAA'), /a.ldif:4: objectSid is not a SID/],
    [user('a', 'dn: CN=b'), /a.ldif:4: .*no empty line/],
    [user('a', '', 'info: MARKER'), /a.ldif:5: .*outside any entry/],
    [user('a', 'changetype: delete'), /a.ldif:4: describes a change/],
    [user('a') + user('b', 'userAccountControl: on'), /a.ldif:5: userAccountControl is "on"/],
    [user('a') + user('A'), /a.ldif:5: has the same key as a.ldif:1/],
  ])('refuses a faulty file: %#', async (text, cause) => {
    const error = await load(text).catch((thrown) => thrown);
    expect(error.message).toMatch(cause);
    expect(error.message).not.toContain('MARKER');
  });

  it('takes a space after a class or number for none, and refuses lines that end in CR alone', async () => {
    const text = `dn: CN=a,${DOMAIN}\nobjectClass: user \nsAMAccountName: a\nuserAccountControl: 514 \ntitle: Chief \n`;
    expect((await load(text)).statesOf('ADUser')).toMatchObject([{ Enabled: false, JobTitle: 'Chief ' }]);
    await expect(load(text.replaceAll('\n', '\r'))).rejects.toThrow('ends its lines with CR alone');
  });

  it('refuses an endless line', async () => {
    await expect(load(user('a', `info: ${'x'.repeat(MAX_LINE_BYTES + (2 << 20))}`))).rejects.toThrow(
      /:4: has a line of more/,
    );
  });

  it('answers any damage with a result or a clear error', async () => {
    const descriptor = 'nTSecurityDescriptor:: AQAEgAAAAAAAAAAAAAAAABQAAAAEABwAAQAAAAEAFABAAAEAAQEAAAAAAAEAAAAA';
    const sound =
      header() +
      user('a', descriptor, 'objectSid:: AQEAAAAAAAEAAAAA') +
      group('g', `member;range=0-*: CN=a,${DOMAIN}`) +
      trailer();
    const pieces = [
      '\n',
      '\n ',
      '\r',
      ':',
      '::',
      '#',
      '-\n',
      ';',
      '\\',
      '=',
      '\0',
      'dn: ',
      '\nchangetype: modify\n',
      '/',
      'A',
    ];
    const edit = fc.tuple(
      fc.nat(sound.length),
      fc.nat(3),
      fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: 'binary', maxLength: 3 })),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
        const text = edits.reduce((so, [at, cut, piece]) => so.slice(0, at) + piece + so.slice(at + cut), sound);
        const error = await load(text).then(
          () => undefined,
          (thrown) => thrown,
        );
        if (error)
          expect([error instanceof RevdscError, /resource \w+ failed/.test(error.message)]).toEqual([true, false]);
      }),
      { numRuns: 1500 },
    );
  });
});

describeWith(['../shared'], "a real directory's LDIF", () => {
  it('has the stated objects and values', async () => {
    const { configuration, statesOf, warnings } = await load(readFileSync(sharedFile('samples', 'ad', 'contoso.ldif')));
    const own = (type: string) =>
      configuration.instances.filter(({ schema, builtIn }) => schema.name === type && !builtIn);
    expect([configuration.instances.length, warnings, configuration.gaps]).toEqual([58, [], []]);
    expect(['ADOrganizationalUnit', 'ADUser', 'ADGroup', 'ADComputer'].map((type) => own(type).length)).toEqual([
      7, 4, 3, 1,
    ]);
    expect(
      statesOf('ADOrganizationalUnit')
        .filter(({ Name }) => /Staff|,/.test(Name))
        .map(({ Name }) => Name),
    ).toEqual(['Parts, Used', 'Staff', 'Staff']);
    expect(own('ADUser').map(({ properties }) => properties)).toMatchObject([
      {
        UserName: 'JSmith',
        Enabled: true,
        PasswordNeverExpires: true,
        Notes: 'First line\r\nSecond line',
        EmployeeID: '00042',
      },
      { UserName: 'mvoss', CannotChangePassword: false },
      { UserName: 'sp_farm' },
      { UserName: 'zoneil', Enabled: false, CommonName: 'O’Neil, Zoë' },
    ]);
    expect(own('ADGroup').map(({ properties }) => properties)).toMatchObject([
      {
        GroupName: 'Intranet Readers',
        GroupScope: 'DomainLocal',
        Category: 'Security',
        Members: ['mvoss', 'Plant Team'],
      },
      { GroupName: 'Newsletter', GroupScope: 'Universal', Category: 'Distribution', Members: [] },
      { GroupName: 'Plant Team' },
    ]);
    expect(statesOf('ADDomainDefaultPasswordPolicy')).toMatchObject([
      { MaxPasswordAge: 42 * 24 * 60, LockoutDuration: 30 },
    ]);
  });
});
