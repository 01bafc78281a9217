// What running the real ActiveDirectoryDsc showed, as cases that need no PowerShell.
import { describe, expect, it } from 'vitest';
import { activeDirectoryBehaviours } from '../../../resources/active-directory/catalog/behaviours.js';
import catalog from '../../../resources/active-directory/catalog/ActiveDirectoryDsc.json' with { type: 'json' };
import { remediationBlocks, scriptBlocks } from '../../support/blocks.js';

const DOMAIN = 'DC=mill,DC=test';
const directory = (...entries: object[]) => ({ directory: { entries } });
const account = (kind: string, name: string, more: object) => ({
  dn: `CN=${name},${DOMAIN}`,
  objectClass: [kind],
  sAMAccountName: name,
  ...more,
});
const user = (name: string, more = {}) => account('user', name, { userAccountControl: 514, ...more });
const group = (more = {}) => account('group', 'Millers', { groupType: -2147483646, member: [], ...more });
const computer = (more = {}) => account('computer', 'pc', { sAMAccountName: 'pc$', userAccountControl: 4096, ...more });
const unit = (more = {}) => ({
  dn: `OU=Loft,${DOMAIN}`,
  objectClass: ['organizationalUnit'],
  protectedFromAccidentalDeletion: false,
  ...more,
});
const change = (before: object, after: object) => remediationBlocks(directory(before), directory(after));
const onlyByHand = (pattern: RegExp) => ({ blocks: [], steps: [expect.stringMatching(pattern)] });

it('has an entry for every resource of the module, at its version', () => {
  expect(Object.keys(activeDirectoryBehaviours).sort()).toEqual(catalog.resources.map(({ name }) => name).sort());
  for (const { version } of Object.values(activeDirectoryBehaviours)) expect(version).toBe(catalog.version);
});

describe('entries of the directory', () => {
  const jo = { DomainName: 'mill.test', UserName: 'jo' };
  const loft = { Name: 'Loft', Path: DOMAIN };

  it.each([
    [
      'a disabled user stays disabled',
      user('jo', { title: 'Miller' }),
      user('jo'),
      { ...jo, JobTitle: '', Enabled: false },
    ],
    [
      'a unit stays unprotected',
      unit(),
      unit({ description: 'Sacks' }),
      { ...loft, Description: 'Sacks', ProtectedFromAccidentalDeletion: false },
    ],
    [
      'a unit is given no empty description',
      unit(),
      unit({ protectedFromAccidentalDeletion: true }),
      { ...loft, ProtectedFromAccidentalDeletion: true },
    ],
    [
      "a computer's block lacks the names that would blind its Test",
      computer({ servicePrincipalName: ['HOST/pc'] }),
      computer({ servicePrincipalName: ['HOST/pc'], location: 'Loft' }),
      { ComputerName: 'pc', Location: 'Loft' },
    ],
  ])('%s', async (_, before, after, block) => {
    expect(await change(before, after)).toEqual({ blocks: [block], steps: [] });
  });

  it.each([
    [/JobTitle .* letter case/, user('jo', { title: 'miller' }), user('jo', { title: 'Miller' })],
    [/ChangePasswordAtLogon/, user('jo', { pwdLastSet: '0' }), user('jo', { pwdLastSet: '1' })],
    [/Notes .* empty text/, group({ info: 'Old' }), group()],
    [/Location .* empty value/, computer({ location: 'Loft' }), computer()],
    [/Description .* empty value/, unit({ description: 'Sacks' }), unit()],
  ])('by hand: %s', async (step, before, after) => {
    expect(await change(before, after)).toEqual(onlyByHand(step));
  });

  it('asks for the password of a new user who is enabled, and never resets it', async () => {
    const added = async (userAccountControl: number) =>
      (await remediationBlocks(directory(), directory(user('jo', { userAccountControl })))).blocks[0];
    expect(await added(512)).toMatchObject({ Password: { $credential: 'jo' }, PasswordNeverResets: true });
    expect(await added(514)).not.toHaveProperty('Password');
    expect(await added(544)).not.toHaveProperty('Password');
  });

  it('moves a group, but does not rename it in the same block', async () => {
    const { blocks, steps } = await remediationBlocks(
      directory(unit(), group()),
      directory(unit(), group({ dn: `CN=Mill staff,OU=Loft,${DOMAIN}` })),
    );
    expect(blocks).toEqual([{ GroupName: 'Millers', Path: `OU=Loft,${DOMAIN}` }]);
    expect(steps).toEqual([expect.stringContaining('CommonName of ADGroup Millers')]);
  });

  it('moves users who manage each other or themselves, and names no place before it exists', async () => {
    const staff = (place: string, managers: Record<string, string>) => {
      const dnOf = (name: string) => `CN=${name},${place}${DOMAIN}`;
      return directory(
        unit(),
        ...Object.entries(managers).map(([name, manager]) => user(name, { dn: dnOf(name), manager: dnOf(manager) })),
      );
    };
    for (const managers of [{ jo: 'jo' }, { jo: 'sam', sam: 'jo' }, { al: 'sam', jo: 'al', sam: 'jo' }] as Record<
      string,
      string
    >[]) {
      const { blocks, steps } = await remediationBlocks(staff('', managers), staff('OU=Loft,', managers));
      expect(steps).toEqual([expect.stringMatching(/Manager .* circle/)]);
      const moved: string[] = [];
      for (const { UserName, Manager } of blocks) {
        if (Manager) expect(moved).toContain(Manager);
        moved.push(`CN=${UserName},OU=Loft,${DOMAIN}`);
      }
      expect(moved).toHaveLength(Object.keys(managers).length);
    }
  });

  it('adds no member whose name has an apostrophe', async () => {
    const member = user("o'neil");
    const result = await remediationBlocks(
      directory(member, group()),
      directory(member, group({ member: [member.dn] })),
    );
    expect(result).toEqual(onlyByHand(/Members .* apostrophe/));
  });

  it('removes no unit that holds an account', async () => {
    const held = user('jo', { dn: `CN=jo,OU=Loft,${DOMAIN}` });
    const { blocks, steps } = await remediationBlocks(directory(unit(), held), directory(), ['ADOrganizationalUnit']);
    expect(blocks).toEqual([]);
    expect(steps).toContainEqual(expect.stringMatching(/remove ADOrganizationalUnit .* holds ADUser/));
  });

  it.each([
    [5000, 1],
    [5001, 0],
  ])('a group of %i members gets %i blocks', async (size, count) => {
    const Members = Array.from({ length: size }, (_, index) => `u${index}`);
    const { blocks } = await scriptBlocks({ resources: { ADGroup: [{ GroupName: 'All', Members }] } }, 'onboard');
    expect(blocks).toHaveLength(count);
  });

  it("onboards a computer without the names that would hide the rest's drift", async () => {
    const { blocks, warnings } = await scriptBlocks(
      directory(computer({ servicePrincipalName: ['HOST/pc'] })),
      'onboard',
    );
    expect(blocks[0]).not.toHaveProperty('ServicePrincipalNames');
    expect(warnings).toEqual([expect.stringContaining('ServicePrincipalNames of ADComputer pc')]);
  });
});

describe('tables', () => {
  const changeRow = (type: string, base: object, before: object, after: object, allow?: string[]) =>
    remediationBlocks(
      { resources: { [type]: [{ ...base, ...before }] } },
      { resources: { [type]: [{ ...base, ...after }] } },
      allow,
    );

  it('a subnet keeps its location and description', async () => {
    const subnet = { Name: '10.0.0.0/8', Location: 'Loft', Description: 'Wired' };
    const { blocks } = await changeRow('ADReplicationSubnet', subnet, { Site: 'Leeds' }, { Site: 'York' });
    expect(blocks).toEqual([{ ...subnet, Site: 'York' }]);
  });

  it('a site link keeps its options', async () => {
    const link = {
      Name: 'Ring',
      OptionChangeNotification: true,
      OptionTwoWaySync: false,
      OptionDisableCompression: false,
    };
    const { blocks } = await changeRow('ADReplicationSiteLink', link, { Cost: 100 }, { Cost: 50 });
    expect(blocks).toEqual([{ ...link, Cost: 50 }]);
  });

  it('a service account changes its type only when it may be destroyed', async () => {
    const retype = (allow?: string[]) =>
      changeRow(
        'ADManagedServiceAccount',
        { ServiceAccountName: 'pump', Description: 'Pump' },
        { AccountType: 'Standalone' },
        { AccountType: 'Group' },
        allow,
      );
    expect(await retype()).toEqual(onlyByHand(/new SID.*--allow-destroy/));
    expect((await retype(['*'])).blocks).toEqual([
      { ServiceAccountName: 'pump', AccountType: 'Group', Description: 'Pump' },
    ]);
  });

  it('a permission gains rights and loses none', async () => {
    const none = '00000000-0000-0000-0000-000000000000';
    const entry = {
      Path: DOMAIN,
      IdentityReference: 'MILL\\jo',
      AccessControlType: 'Allow',
      ObjectType: none,
      InheritedObjectType: none,
      ActiveDirectorySecurityInheritance: 'None',
    };
    const [few, more] = [{ ActiveDirectoryRights: ['Delete'] }, { ActiveDirectoryRights: ['Delete', 'WriteOwner'] }];
    expect((await changeRow('ADObjectPermissionEntry', entry, few, more)).blocks).toEqual([{ ...entry, ...more }]);
    expect(await changeRow('ADObjectPermissionEntry', entry, more, few)).toEqual(onlyByHand(/never takes one away/));
  });

  it('a feature that is off gets no block, which would enable it for good', async () => {
    const feature = {
      FeatureName: 'Recycle Bin Feature',
      ForestFQDN: 'mill.test',
      EnterpriseAdministratorCredential: 'MILL\\admin',
    };
    const blocksOf = async (Enabled: boolean) =>
      (await scriptBlocks({ resources: { ADOptionalFeature: [{ ...feature, Enabled }] } }, 'onboard')).blocks;
    expect(await blocksOf(false)).toEqual([]);
    expect(await blocksOf(true)).toHaveLength(1);
  });
});
