import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseEntries } from '../../../resources/group-policy/readers/registry-pol.js';
import { Input, RevdscError } from '../../../src/index.js';
import { describeWith, sharedFile } from '../../support/needs.js';
import {
  audit,
  dword,
  guid,
  inf,
  item,
  pol,
  policyFolder,
  preferences,
  qword,
  readPolicy,
  reg,
  sz,
  type Entry,
} from './files.js';

const read = (content: string | Buffer) => readPolicy(Input.ofBytes('policy', content));

/** Each instance of Registry on one line. */
async function registryOf(content: string | Buffer) {
  const { statesOf, byHand } = await read(content);
  const lines = statesOf('Registry').map(({ Key, ValueName, ValueType, ValueData, Ensure }) =>
    [`${Key}|${ValueName}`, Ensure === 'Absent' && Ensure, ValueType, ValueData && JSON.stringify(ValueData)]
      .filter(Boolean)
      .join(' '),
  );
  return [...lines, ...byHand.map((key) => `by hand: ${key}`)];
}

describe('Registry.pol', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a];[é\u3b00\u5d3b\\ ') });
  const bytes = fc.uint8Array().map((array) => Buffer.from(array));
  const entries = fc.array(
    fc.tuple(
      text.map((key) => `K${key}`),
      text,
      fc.constantFrom(0, 1, 2, 3, 7, 9),
      bytes,
    ),
    { maxLength: 5 },
  );

  it('gives back every entry, whatever its data holds', () => {
    fc.assert(
      fc.property(entries, (all) => {
        expect(parseEntries(pol(...all), 'a.pol').map(Object.values)).toEqual(all);
      }),
    );
  });

  it('is an error wherever it is cut inside an entry', () => {
    const all: Entry[] = [
      ['K', 'a', 1, sz('];')],
      ['K', 'b', 3, Buffer.from([1])],
      ['K', '', 4, dword(1)],
    ];
    const whole = pol(...all);
    const ends = [0, 1, 2].map((count) => pol(...all.slice(0, count)).length);
    for (let size = 0; size < whole.length; size++)
      if (!ends.includes(size))
        expect(() => parseEntries(whole.subarray(0, size), 'a.pol')).toThrow(/^a.pol: is cut short/);
  });

  it('is read to its last byte or refused, whichever bytes are damaged', () => {
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(entries, damage, (all, changes) => {
        const file = pol(...all);
        for (const [at, byte] of changes) file[at % file.length] = byte;
        let found;
        try {
          found = parseEntries(file, 'a.pol');
        } catch (error) {
          return error instanceof RevdscError;
        }
        return pol(...found.map((entry) => Object.values(entry) as Entry)).equals(file);
      }),
      { numRuns: 2000 },
    );
  });

  it('keeps every digit, the order of a list and the last of two entries', async () => {
    const { statesOf } = await read(
      pol(
        ['K', 'a', 11, qword(2n ** 63n + 1n)],
        ['K', 'b', 7, sz('y', 'x', 'y', '')],
        ['K', 'c', 4, dword(1)],
        ['k', 'C', 4, dword(-2)],
      ),
    );
    expect(statesOf('RegistryPolicyFile').map(({ ValueData }) => ValueData)).toEqual([
      ['-9223372036854775807'],
      ['y', 'x', 'y'],
      ['-2'],
    ]);
  });

  it('leaves to Registry or an administrator what the module cannot write', async () => {
    const file = pol(
      ['K', '', 1, sz('x')],
      ['K', 'b', 3, Buffer.from([10])],
      ['K', 'c', 8, dword(1)],
      ['L', '', 0, sz()],
    );
    expect(await registryOf(file)).toEqual([
      'HKLM:\\K| String ["x"]',
      'HKLM:\\K|b Binary ["0a"]',
      'HKLM:\\L|',
      'by hand: HKLM:\\K\\c',
    ]);
  });

  it('names a value that a later instruction deletes', async () => {
    const names = ['a', 'b', '**delvals.', 'b', 'c', '**del.C', '**del.d', 'd'];
    expect((await read(pol(...names.map((name): Entry => ['K', name, 1, sz(' ')])))).byHand).toEqual(['K\\a', 'K\\c']);
  });
});

describe('a security template', () => {
  const SYSTEM = 'MACHINE\\Software\\Microsoft\\Windows\\CurrentVersion\\Policies\\System';
  const SAM = 'MACHINE\\System\\CurrentControlSet\\Control\\Lsa\\RestrictRemoteSAM';
  const KERBEROS = `${SYSTEM}\\Kerberos\\Parameters\\SupportedEncryptionTypes`;
  const values = (line: string) => inf(`[registry values]\r\n${line}`);

  it.each([
    [`${SYSTEM}\\legalnoticetext=7,a"," b";" c,,d ; a comment`, 'a, b; c\n\nd'],
    [`${SYSTEM}\\LegalNoticeCaption=1,"say ""a=b"""`, 'say "a=b"'],
    [`${SYSTEM}\\InactivityTimeoutSecs=4,900`, '900'],
    [`${KERBEROS}=4,2147483632`, ['AES256_HMAC_SHA1', 'FUTURE']],
    ['MACHINE\\System\\CurrentControlSet\\Services\\LanManServer\\Parameters\\NullSessionPipes=7,', ''],
    [
      `${SAM}=1,"O:BAG:BAD:(D;;RC;;;S-1-5-7)(A;;RC;;;BA)"`,
      [
        { Permission: 'Deny', Identity: 'S-1-5-7' },
        { Permission: 'Allow', Identity: 'S-1-5-32-544' },
      ],
    ],
  ])('has the option %s', async (line, value) => {
    expect(Object.values((await read(values(line))).statesOf('SecurityOption')[0])).toMatchObject([
      'SecurityOption',
      value,
    ]);
  });

  it.each([
    [`${KERBEROS}=4,56`, 'DWord ["56"]'],
    [`${KERBEROS}=4,0`, 'DWord ["0"]'],
    [`${SYSTEM}\\EnableLUA=4,4294967295`, 'DWord ["-1"]'],
    [`${SYSTEM}\\EnableLUA=1,"1"`, 'String ["1"]'],
    [`${SAM}=1,"O:BAG:BAD:(A;;RC;;;AU)"`, 'String ["O:BAG:BAD:(A;;RC;;;AU)"]'],
    ['MACHINE\\K\\List=7,', 'MultiString []'],
    [`${SYSTEM}\\InactivityTimeoutSecs=4,599941`, 'by hand: [registry values] MACHINE'],
  ])('has no option for %s', async (line, expected) => {
    expect(await registryOf(values(line))).toEqual([expect.stringContaining(expected)]);
  });

  it('names what the module lacks or refuses', async () => {
    const { byHand, statesOf } = await read(
      inf(
        '[System Access]\nLockoutDuration = -1\n[Kerberos Policy]\nMaxClockSkew = 5\n[Privilege Rights]\nSeNew =\n[Event Audit]\nAuditDSAccess = 3',
      ),
    );
    expect(byHand).toEqual([
      '[Event Audit] AuditDSAccess',
      '[Privilege Rights] SeNew',
      '[System Access] LockoutDuration',
    ]);
    expect(Object.values(statesOf('AccountPolicy')[0])).toEqual(['AccountPolicy', 5]);
  });
});

describe('audit.csv', () => {
  it('goes by GUID and number in any language', async () => {
    const { statesOf, byHand } = await read(
      [
        'Ordinateur,Cible,Sous-catégorie,GUID,Inclusion,Exclusion,Valeur',
        `PC,Système,Ouvrir la session,${guid('15')},Échec,,2`,
        `PC,Système,Fermer la session,${guid('16')},Pas d’audit,,0`,
        `PC,S-1-5-21-1-2-3-500,Ouvrir la session,${guid('15')},Succès,,1`,
        `PC,Système,Nouveau,${guid('FF')},Succès,,1`,
        'PC,,Option:AuditBaseObjects,,Activé,,1',
        'PC,,FileGlobalSacl,,,,S:(AU;SA;FA;;;WD)',
      ].join('\n'),
    );
    expect(statesOf('AuditPolicyGUID')).toMatchObject([
      { Name: 'Logoff', AuditFlag: 'No Auditing' },
      { Name: 'Logon', AuditFlag: 'Failure' },
    ]);
    expect(statesOf('AuditPolicyOption')).toEqual([{ Name: 'AuditBaseObjects', Value: 'Enabled' }]);
    expect(byHand).toEqual(['FileGlobalSacl', `Nouveau ${guid('FF')}`, 'Ouvrir la session for S-1-5-21-1-2-3-500']);
  });
});

describe('Registry.xml', () => {
  const text = 'name="a" type="REG_SZ" value="x"';
  const FILTER = '<Filters><FilterRunOnce id="1"/></Filters>';
  it.each([
    [item('name="a" type="REG_QWORD" value="0000000100000000"'), ['HKLM:\\K|a QWord ["4294967296"]']],
    [
      item('name="a" type="REG_MULTI_SZ" value="b c a"', '<Values><Value>b c</Value><Value>a</Value></Values>'),
      ['HKLM:\\K|a MultiString ["b c","a"]'],
    ],
    [item(`${text} default="1"`, '', '<Filters/>'), ['HKLM:\\K| String ["x"]']],
    [item('action="D" default="1"'), ['HKLM:\\K| Absent String']],
    [item(text) + item('action="D" name=""'), ['HKLM:\\K| Absent']],
    [item('action="R" name=""'), ['HKLM:\\K|', 'by hand: HKLM:\\K']],
    [`<Collection disabled="1"><Collection>${item(text)}</Collection></Collection>`, []],
    [`<Collection>${item(text)}${FILTER}</Collection>`, ['by hand: HKEY_LOCAL_MACHINE\\K\\a']],
    [item(`action="C" ${text}`), ['by hand: HKEY_LOCAL_MACHINE\\K\\a']],
    [
      item('name="a" type="REG_DWORD" bitfield="1"', '<SubProp id="b" value="1" mask="1"/>'),
      ['by hand: HKEY_LOCAL_MACHINE\\K\\a'],
    ],
  ])('reads %s', async (body, expected) => expect(await registryOf(preferences(body))).toEqual(expected));
});

describe('a .reg file', () => {
  it.each([
    ['[HKEY_USERS\\a[1]]\n"x\\"="="\\\\" ; note', ['HKUS:\\a[1]|x"= String ["\\\\"]']],
    ['[HKEY_USERS\\a]\n"x"="1"\n"X"=dword:2\n@=-', ['HKUS:\\a| Absent String', 'HKUS:\\a|X DWord ["2"]']],
    ['[HKEY_USERS\\a\\b]\n"x"="1"\n[-HKEY_USERS\\A]\n"y"="2"', ['HKUS:\\a| Absent']],
    ['[-HKEY_USERS\\a]\n[HKEY_USERS\\a\\b]\n"x"=hex:', ['HKUS:\\a\\b|x Binary [""]', 'by hand: HKUS:\\a']],
    ['[HKEY_USERS\\a]\n"x"=hex(0):\n"y"=hex(7):00,00', ['HKUS:\\a|y MultiString []', 'by hand: HKUS:\\a\\x']],
    ['REGEDIT4\n[HKEY_USERS\\a]\n"x"=hex(2):80,\\\n  61,00', ['HKUS:\\a|x ExpandString ["€a"]']],
  ])('reads %j', async (body, expected) => expect(await registryOf(reg(body))).toEqual(expected));
});

describe('every format', () => {
  it.each([[pol()], [inf('')], [audit()], [preferences('')], [reg('')]])(
    'may have no settings: %#',
    async (content) => {
      expect((await read(content)).configuration.instances).toEqual([]);
    },
  );

  it.each([
    [pol(['K', 'a', 4, Buffer.alloc(3)]), 'policy: is damaged: a number has 3 bytes'],
    [inf('[System Access]\nNewGuestName = "Vis'), 'policy:4: has a quotation mark'],
    [inf('[System Access]\nMinimumPass'), 'policy:4: is no setting'],
    [inf('[Registry Values]\nMACHINE\\K\\a=4'), 'policy:4: MACHINE\\K\\a lacks its type or its data'],
    [audit(`,System,Logon,${guid('15')},Succ`), 'policy:2: has 5 fields'],
    [audit(`,System,Logon,${guid('15')},Success,,`), 'policy:2: Logon has no number'],
    [preferences(item('name="a" type="REG_DWORD" value="100000000"')), 'no REG_DWORD in hexadecimal'],
    [reg('[HKEY_USERS\\a]\n"x"=hex:01,\\'), 'policy:4: the data of x is damaged'],
    [reg('[HKEY_USERS\\a]\n"x"="cut'), 'policy:4: the data of x is damaged'],
    [reg('[HKLM\\a]'), 'policy:3: has no known hive'],
  ])('is an error when it is damaged: %#', async (content, message) => expect(read(content)).rejects.toThrow(message));
});

describe('a folder', () => {
  it('has a file that is damaged if its name and content disagree', async () => {
    await expect(readPolicy(policyFolder({ 'Machine/Registry.pol': 'not a policy' }))).rejects.toThrow(
      'Registry.pol: is damaged',
    );
  });

  it('names its scripts without reading them, and a half that is disabled', async () => {
    const options = '<GroupPolicyCoreSettings><Options>3</Options></GroupPolicyCoreSettings>';
    const { byHand, configuration } = await readPolicy(
      policyFolder({
        'Backup.xml': `<GroupPolicyBackupScheme><GroupPolicyObject>${options}</GroupPolicyObject></GroupPolicyBackupScheme>`,
        'DomainSysvol/GPO/User/Scripts/Logon/a.reg': reg('[HKEY_USERS\\a]'),
        'DomainSysvol/GPO/User/Scripts/scripts.ini': '\ufeff\r\n',
      }),
    );
    expect([byHand, configuration.instances]).toEqual([['User/Scripts/Logon/a.reg', 'GPO status (User)'], []]);
  });
});

describeWith(['../shared'], 'the shared cases', () => {
  const readCase = (name: string) => readPolicy(sharedFile('cases', 'policy', name));
  const dataOf = (states: any[]) =>
    Object.fromEntries(states.map((one) => [one.ValueName, one.ValueData?.join() ?? one.Ensure]));

  it('gpo', async () => {
    const { statesOf, warnings, configuration } = await readCase('gpo');
    expect(dataOf(statesOf('RegistryPolicyFile'))).toMatchObject({ Timeout: '-1', Order: 'b,a,b' });
    expect(dataOf(statesOf('Registry'))).toMatchObject({ Seal: '0aff00', Idle: '16', Old: 'Absent' });
    expect(statesOf('AuditPolicyGUID').map(({ Name, AuditFlag }) => `${Name}: ${AuditFlag}`)).toEqual([
      'File Share: No Auditing',
      'Logon: Success And Failure',
      'Plug and Play Events: Success',
    ]);
    for (const name of ['MinimumPasswordLength', '[File Security]', 'Lobby', 'Groups.xml'])
      expect(warnings).toContain(name);
    expect(JSON.stringify(configuration.byHand) + warnings).not.toContain('MARKER');
  });

  it('both', async () => expect((await readCase('both')).warnings).toContain('Zoom'));
  it('cut.pol', () => expect(readCase('cut.pol')).rejects.toThrow('cut.pol: is cut short'));

  it('tweaks.reg', async () => {
    const states = (await readCase('tweaks.reg')).statesOf('Registry');
    expect(states.filter(({ Ensure }) => Ensure === 'Present')).toHaveLength(8);
    expect(dataOf(states)).toMatchObject({ Retries: '16', Quota: '4294967296', Proxy: 'Absent', '': 'Absent' });
  });
});
