import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { describeWith, sharedFile } from '../../../support/needs.js';
import { NEEDS_REAL_MODULES, compileBlocks, faults } from '../../../support/real-modules/index.js';
import { differences, onboarding, remediateAll, runOnWindows, writeScript } from '../stand-ins/real-module/index.js';

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));
const sharedCase = (name: string) => readJson(sharedFile('cases', 'apply', `${name}.json`));

describeWith([...NEEDS_REAL_MODULES, '../shared'], 'remediation, through the real modules', () => {
  const viewer = 'servers/app01/registry/HKLM:\\Software\\';
  const alwaysByHand = [
    'directory/Auditors/description',
    'directory/Editors/member',
    'directory/akhan',
    'directory/arossi',
    'directory/forgetful/pwdlastset',
  ];
  const cases = [
    { name: 'directory', flags: [], left: [...alwaysByHand, 'directory/Typists', 'directory/intern'] },
    { name: 'directory', flags: ['--allow-destroy', 'ADUser'], left: [...alwaysByHand, 'directory/Typists'] },
    { name: 'directory', flags: ['--allow-destroy', '*'], left: alwaysByHand },
    {
      name: 'server',
      flags: [],
      left: [`${viewer}Fernhill/=SearchOrder/data`, `${viewer}Thumbnails`, 'servers/app01/users/contractor'],
    },
    { name: 'server', flags: ['--allow-destroy', '*'], left: [`${viewer}Fernhill/=SearchOrder/data`] },
  ];
  let results: ReturnType<typeof remediateAll>;
  beforeAll(() => {
    results = remediateAll(
      cases.map(({ name, flags }) => ({
        before: sharedCase(`${name}-before`),
        after: sharedCase(`${name}-after`),
        flags,
      })),
    );
  });

  cases.forEach(({ name, flags, left }, index) =>
    it(`leaves of the ${name} only its steps by hand ${flags.join(' ')}`, () => {
      const { tested, applied, goal } = results[index]!;
      expect(faults(tested, false)).toEqual([]);
      expect(faults(applied)).toEqual([]);
      // A new account gets a SID of its own.
      expect(differences(applied.final, goal)).toEqual(
        [...left, ...(name === 'directory' ? ['directory/starter/objectsid'] : [])].sort(),
      );
      expect(differences(applied.initial, applied.final).filter((path) => left.includes(path))).toEqual([]);
    }),
  );
});

describeWith([...NEEDS_REAL_MODULES, '../shared'], 'onboarding and export, through the real modules', () => {
  it('onboarding tests true, changes nothing, and still corrects drift', () => {
    const [source, example] = [sharedCase('onboard'), readJson('examples/production.json')];
    const [ofSource, ofExample] = compileBlocks([onboarding(source).path, onboarding(example).path]);

    const started = structuredClone(source);
    started.nodes[0].services[0].status = 'Running';
    const drifted = structuredClone(source);
    const [server, [ana, readers]] = [drifted.nodes[0], drifted.directory.entries];
    server.services[2].status = 'Stopped';
    server.services[3].startType = 'Manual';
    for (const value of server.registry) value.data = 7;
    server.environment[0].value = 'green';
    ana.department = 'Stores';
    readers.member = [];

    const [forced, forcedExample, withInstaller, corrected] = runOnWindows([
      { nodes: ofSource!, state: source, mode: 'set' },
      { nodes: ofExample!, state: example, mode: 'set' },
      { nodes: ofSource!, state: started, mode: 'test' },
      { nodes: ofSource!, state: drifted },
    ]);
    for (const result of [forced!, forcedExample!, withInstaller!]) {
      expect(faults(result, true)).toEqual([]);
      expect(differences(result.initial, result.final)).toEqual([]);
    }
    expect(forcedExample!.blocks.length).toBeGreaterThan(35);
    expect(faults(corrected!)).toEqual([]);
    expect(corrected!.blocks.filter(({ before }) => !before)).toHaveLength(7);
    expect(differences(corrected!.final, forced!.initial)).toEqual([]);
  });

  it("an export builds the replica's directory from nothing, but for a manager of oneself", () => {
    const replica = sharedCase('replica');
    // An export has no passwords, and the directory enables no new account without one unless it needs none.
    for (const entry of replica.directory.entries) if (entry.userAccountControl) entry.userAccountControl |= 0x20;
    const { path, stderr } = writeScript('Lab', ['export', 'a.json', '-o', 'out', '--name', 'Lab'], {
      'a.json': replica,
    });
    expect(stderr).toMatch(/by hand: set Manager of ADUser fernhill.test\|chief/);
    const [nodes] = compileBlocks([path]);
    const [built, goal] = runOnWindows([
      { nodes: { 'prd-dc': nodes!['prd-dc']! }, state: { nodes: replica.nodes } },
      { nodes: {}, state: replica },
    ]);
    expect(faults(built!, false)).toEqual([]);
    expect(differences(built!.final, goal!.initial)).toEqual(['directory/chief/manager']);
  });
});

describeWith(NEEDS_REAL_MODULES, 'tables of rows, through the real modules', () => {
  it('moves a service principal name, disables a computer, and changes who may use a policy and an account', () => {
    const entries = ['pc1', 'pc2'].map((name) => ({
      dn: `CN=${name},DC=mill,DC=test`,
      objectClass: ['computer'],
      sAMAccountName: `${name}$`,
      userAccountControl: 4096,
    }));
    const users = ['jo', 'sam'].map((name) => ({
      dn: `CN=${name},DC=mill,DC=test`,
      objectClass: ['user'],
      sAMAccountName: name,
      userAccountControl: 512,
    }));
    const dump = (computer: string, user: string, Enabled: boolean) => ({
      directory: { entries: [...entries, ...users] },
      resources: {
        ADServicePrincipalName: [{ ServicePrincipalName: 'HTTP/mill', Account: user }],
        ADObjectEnabledState: [{ Identity: 'pc1', ObjectClass: 'Computer', Enabled }],
        ADFineGrainedPasswordPolicy: [{ Name: 'Admins', Precedence: 10, Subjects: [user] }],
        ADManagedServiceAccount: [
          { ServiceAccountName: 'pump', AccountType: 'Group', ManagedPasswordPrincipals: [computer] },
        ],
      },
    });
    const { tested, applied, goal, byHand } = remediateAll([
      { before: dump('pc1$', 'jo', true), after: dump('pc2$', 'sam', false) },
    ])[0]!;
    expect(byHand).toEqual([]);
    expect(applied.blocks).toHaveLength(4);
    expect([...faults(tested, false), ...faults(applied)]).toEqual([]);
    expect(differences(applied.final, goal)).toEqual([]);
  });
});
