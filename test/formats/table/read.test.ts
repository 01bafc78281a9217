import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { revdsc, scratch } from '../../support/cli.js';
import { loadContent } from '../../support/load.js';
import { describeWith } from '../../support/needs.js';
import { runPowerShell } from '../../support/powershell.js';

const DOMAIN = 'DC=fernhill,DC=test';
const sid = (rid: number) => ({ BinaryLength: 28, AccountDomainSid: 'S-1-5-21-1-2-3', Value: `S-1-5-21-1-2-3-${rid}` });
const object =
  (ObjectClass: string) =>
  (Name: string, more = {}) => ({
    DistinguishedName: `CN=${Name},${DOMAIN}`,
    Name,
    ObjectClass,
    SamAccountName: Name,
    SID: sid(1105),
    ...more,
  });
const [user, group] = [object('user'), object('group')];
const csv = (...lines: string[]) => loadContent(`${lines.join('\r\n')}\r\n`, 'a.csv');

describe('the Active Directory cmdlets', () => {
  it('says only what the default properties tell', async () => {
    const { statesOf, configuration } = await loadContent(
      user('ana', { Enabled: false, GivenName: null, Surname: 'Ruiz' }),
    );
    const place = { CommonName: 'ana', Path: DOMAIN, DistinguishedName: `CN=ana,${DOMAIN}` };
    expect(statesOf('ADUser')).toEqual([
      { DomainName: 'fernhill.test', UserName: 'ana', Surname: 'Ruiz', Enabled: false, ...place },
    ]);
    expect(configuration.collected).toEqual([{ type: 'ADUser', node: null }]);
  });

  it('takes an attribute under either of its names, once', async () => {
    const spns = { servicePrincipalName: ['HTTP/a'], ServicePrincipalNames: { value: ['HTTP/a'], Count: 1 } };
    const more = {
      l: 'Oslo',
      City: 'Oslo',
      Title: 'Lead',
      userAccountControl: 66048,
      CannotChangePassword: true,
      thumbnailPhoto: [1, 2, 3],
    };
    const { statesOf } = await loadContent([user('ana', { ...spns, ...more })]);
    expect(statesOf('ADUser')).toMatchObject([
      {
        City: 'Oslo',
        JobTitle: 'Lead',
        ServicePrincipalNames: ['HTTP/a'],
        PasswordNeverExpires: true,
        CannotChangePassword: true,
        ThumbnailPhoto: 'AQID',
      },
    ]);
  });

  it('reads enumerations as numbers, and marks what is built in', async () => {
    const groups = [
      group('a', { GroupScope: 0, GroupCategory: 1 }),
      group('b', { GroupScope: 2, GroupCategory: 0, SID: sid(519) }),
    ];
    const { configuration } = await loadContent(groups);
    expect(
      configuration.instances.map(({ properties: { GroupScope, Category, Members }, builtIn }) => [
        GroupScope,
        Category,
        Members,
        builtIn,
      ]),
    ).toEqual([
      ['DomainLocal', 'Security', undefined, undefined],
      ['Universal', 'Distribution', undefined, true],
    ]);
  });

  it('knows that a group is empty only if members were asked for', async () => {
    const members = async (more: object) =>
      (await loadContent([group('a', { Members: [], ...more })])).statesOf('ADGroup')[0].Members;
    expect(await members({})).toBeUndefined();
    expect(await members({ PropertyNames: ['Members', 'Name'] })).toEqual([]);
  });

  it('joins the files of users and groups', () => {
    const cwd = scratch({
      'ad/users.json': [user('ana')],
      'ad/groups.json': group('ops', { Members: `CN=ana,${DOMAIN}` }),
    });
    const { stdout } = revdsc(['get', 'ad', 'ADGroup', '--format', 'json'], { cwd });
    expect(JSON.parse(stdout)[0].properties.Members).toEqual(['ana']);
  });

  it.each([
    [
      [group('a', { Members: 'Microsoft.ActiveDirectory.Management.ADPropertyValueCollection' })],
      /\[0\].*higher -Depth/,
    ],
    [[group('a', { Members: `CN=a,${DOMAIN} CN=b,${DOMAIN}` })], /run together.*higher -Depth/],
    [[user('a', { ServicePrincipalNames: 'HTTP/a HTTP/b' })], /run together/],
    [[user('a'), '@{Name=b}'], /\[1\].*higher -Depth/],
    [[group('a', { GroupScope: 7 })], /GroupScope is "7"; expected one of/],
    [[user('a', { Enabled: 'perhaps' })], /Enabled is "perhaps"/],
    [[{ SamAccountName: 'a', Enabled: true }], /no DistinguishedName/],
    [[{ DistinguishedName: `CN=a,${DOMAIN}`, Name: 'a' }], /select ObjectClass too/],
    [[{ Name: 'a', Status: 4, ServicesDependedOn: 'RPCSS http' }], /higher -Depth/],
    [[{ Name: 'a', Status: 9 }], /status is "9"/],
  ])('refuses what it cannot be sure of: %#', async (objects, cause) => {
    await expect(loadContent(objects)).rejects.toThrow(cause);
  });

  it('reads Export-Csv with a #TYPE line and semicolons, where lists are lost', async () => {
    const { statesOf, warnings } = await csv(
      '#TYPE Selected.Microsoft.ActiveDirectory.Management.ADGroup',
      '"DistinguishedName";"SamAccountName";"Description";"Members"',
      `"CN=a,${DOMAIN}";"a";"x; ""y""\r\nz";"Microsoft.ActiveDirectory.Management.ADPropertyValueCollection"`,
    );
    expect(statesOf('ADGroup')[0]).toMatchObject({ Description: 'x; "y"\r\nz' });
    expect(statesOf('ADGroup')[0]).not.toHaveProperty('Members');
    expect(warnings[0]).toMatch(/cannot write a list/);
  });

  it('reads units and computers', async () => {
    const { statesOf } = await csv(
      'DistinguishedName,SamAccountName,ProtectedFromAccidentalDeletion,Enabled',
      `"OU=a,${DOMAIN}",,True,`,
      `"CN=PC1,${DOMAIN}",PC1$,,False`,
    );
    expect(statesOf('ADOrganizationalUnit')).toMatchObject([{ Name: 'a', ProtectedFromAccidentalDeletion: true }]);
    expect(statesOf('ADComputer')).toMatchObject([{ ComputerName: 'PC1', EnabledOnCreation: false }]);
  });

  it('names the line of a faulty row, and warns of letters that ASCII lost', async () => {
    const head = ['#TYPE x', 'DistinguishedName,SamAccountName,Enabled'];
    await expect(csv(...head, `"CN=a,${DOMAIN}",a,True`, `"CN=b,${DOMAIN}",b,So`)).rejects.toThrow(
      /a.csv:4: Enabled is "So"/,
    );
    await expect(csv(...head, `"CN=a,${DOMAIN}",a`)).rejects.toThrow(/a.csv:3: .*fewer fields/);
    expect((await csv(...head, `"CN=Zo?,${DOMAIN}",m?ller,True`)).warnings[0]).toMatch(/-Encoding UTF8/);
  });
});

describe('a file that was edited by hand', () => {
  const [header, row] = ['"Name","Status","StartType"', '"W3SVC","Running","Manual"'];
  const service = { Name: 'W3SVC', State: 'Running', StartupType: 'Manual' };

  it.each([
    ['a line of spaces', [header, '  ', row]],
    ['a space after each comma', [header, row].map((line) => line.replaceAll(',', ', '))],
    ['words for names', ['name,STATUS,Start Type', row]],
    ['a title', ['Services of APP01, March', '', header, row]],
  ])('may have %s', async (_, lines) => {
    expect((await csv(...lines)).statesOf('Service')).toEqual([service]);
  });

  it('may not have a row that is cut short', () =>
    expect(csv(header, row, '"Spooler","Stopped"')).rejects.toThrow('a.csv:3: is not valid CSV'));

  it('may start with a comment', async () => {
    const json = `// APP01\r\n/* March */ [{ "Name": "W3SVC", "Status": 4, "StartType": 3 }]`;
    expect((await loadContent(json)).statesOf('Service')).toEqual([service]);
  });

  it('is a script if its table is only a text in one', async () => {
    const script = `Configuration C { Widget w { Name = '\nName,Status\n' } }`;
    expect((await loadContent(script, 'c.ps1')).statesOf('Widget')).toHaveLength(1);
  });

  it('says which objects no resource reads', async () => {
    const { warnings } = await loadContent([user('ana', { Enabled: true }), object('usr')('bo')]);
    expect(warnings).toEqual([expect.stringContaining('their ObjectClass is "usr"')]);
  });
});

describe('csvde', () => {
  it('reads lists, escapes and hexadecimal values', async () => {
    const { statesOf, configuration } = await csv(
      'DN,objectClass,sAMAccountName,sn,homeDirectory,member,objectSid,userAccountControl,groupType',
      String.raw`"CN=Ruiz\\, Ana,${DOMAIN}",user,ana,X'5a6fc3ab',\\\\files\\ana\;1,,,514,`,
      String.raw`"CN=Bo\, B,${DOMAIN}",top;user,bo,a;b,\\files\bo`,
      String.raw`"CN=ops,${DOMAIN}",group,ops,,,"CN=Ruiz\\, Ana,${DOMAIN};CN=Bo\, B,${DOMAIN}",X'01020000000000052000000020020000',,-2147483643`,
    );
    expect(statesOf('ADUser')).toMatchObject([
      { CommonName: 'Ruiz, Ana', Surname: 'Zoë', HomeDirectory: '\\\\files\\ana;1', Enabled: false },
      { CommonName: 'Bo, B', Surname: 'a;b', HomeDirectory: '\\\\files\\bo' },
    ]);
    expect(configuration.instances[0]).toMatchObject({
      builtIn: true,
      properties: { Members: ['ana', 'bo'], GroupScope: 'DomainLocal' },
    });
  });
});

describe('Get-Service and Get-WindowsFeature', () => {
  it('puts services on their machines', async () => {
    const { configuration } = await loadContent([
      {
        CanStop: true,
        DependentServices: [{ Name: 'x' }],
        MachineName: '.',
        ServiceName: 'a',
        ServicesDependedOn: [{ ServiceName: 'b' }],
        Status: 4,
        StartType: 2,
      },
      { MachineName: 'app01', Name: 'b', ServicesDependedOn: [], Status: 1, StartType: 0 },
      {
        PSComputerName: 'APP01',
        Name: 'c',
        State: 'Start Pending',
        Status: 'OK',
        StartMode: 'Auto',
        StartName: 'LocalSystem',
      },
    ]);
    expect(configuration.instances.map(({ node, properties }) => [node, properties])).toEqual([
      ['localhost', { Name: 'a', StartupType: 'Automatic', State: 'Running', Dependencies: ['b'] }],
      ['APP01', { Name: 'b', State: 'Stopped' }],
      ['APP01', { Name: 'c', StartupType: 'Automatic', State: 'Ignore', BuiltInAccount: 'LocalSystem' }],
    ]);
  });

  it('takes the features that are installed', async () => {
    const names = ({ statesOf }: any) => statesOf('WindowsFeature').map(({ Name }: any) => Name);
    expect(
      names(
        await loadContent([
          { Name: 'a', InstallState: 1 },
          { Name: 'b', InstallState: 5 },
        ]),
      ),
    ).toEqual(['a']);
    expect(names(await csv('"Name","Installed"', '"a","False"', '"b","True"'))).toEqual(['b']);
  });

  it('leaves a dump alone that has such names further down', async () => {
    const { statesOf } = await loadContent({ name: 'x', nodes: [{ name: 'a', services: [{ name: 's', status: 4 }] }] });
    expect(statesOf('Service')).toEqual([{ Name: 's', State: 'Running' }]);
  });
});

describeWith(['pwsh'], 'what PowerShell itself writes', () => {
  it("reads .NET's enumerations and awkward text alike from JSON and CSV", async () => {
    const cwd = scratch();
    runPowerShell(
      `$services = foreach ($type in 2, 3, 4) { [pscustomobject]@{
         Name = "s$type"; DisplayName = "Zo$([char]0xEB); ""a"",\`nb"
         Status = [ServiceProcess.ServiceControllerStatus]@{ 2 = 'Running'; 3 = 'Paused'; 4 = 'Stopped' }[$type]
         StartType = [ServiceProcess.ServiceStartMode]@{ 2 = 'Automatic'; 3 = 'Manual'; 4 = 'Disabled' }[$type] } }
       $services | ConvertTo-Json | Out-File a.json -Encoding Unicode
       $services | Export-Csv a.csv -IncludeTypeInformation -Delimiter ';' -Encoding utf8BOM`,
      { cwd },
    );
    const DisplayName = 'Zoë; "a",\nb';
    for (const name of ['a.json', 'a.csv']) {
      expect((await loadContent(readFileSync(join(cwd, name)))).statesOf('Service')).toEqual([
        { Name: 's2', DisplayName, StartupType: 'Automatic', State: 'Running' },
        { Name: 's3', DisplayName, StartupType: 'Manual', State: 'Ignore' },
        { Name: 's4', DisplayName, StartupType: 'Disabled', State: 'Stopped' },
      ]);
    }
  });
});
