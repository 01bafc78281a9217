// Pairs of dumps that differ at random, in the ways that the real modules are known to find hard.
import fc from 'fast-check';

type Item = Record<string, any>;
type Pair = [before: Item | undefined, after: Item | undefined];

const DOMAIN = 'DC=fernhill,DC=test';
const oneOf = fc.constantFrom;
const text = oneOf(undefined, 'North', 'NORTH', 'South', "It's $5", 'two\r\nlines');
const someOf = <T>(...items: T[]) => fc.shuffledSubarray(items);

/** An item before and after. Each field changes one time in three, and now and then the item comes or goes. */
function changing(fields: Record<string, fc.Arbitrary<unknown>>, lasting = false): fc.Arbitrary<Pair> {
  const item = fc.record<Item>(fields, { noNullPrototype: true });
  const changes = fc.array(fc.nat(2), { minLength: Object.keys(fields).length, maxLength: Object.keys(fields).length });
  return fc.tuple(item, item, changes, fc.nat(7)).map(([before, other, changes, fate]) => {
    const after = Object.fromEntries(
      Object.keys(fields).map((name, at) => [name, (changes[at] ? before : other)[name]]),
    );
    return [fate === 0 && !lasting ? undefined : before, fate === 1 && !lasting ? undefined : after];
  });
}

const named = (names: string[], item: fc.Arbitrary<Pair>) =>
  fc.tuple(...names.map((name) => item.map((pair) => pair.map((side) => side && { ...side, name }) as Pair)));

/** One side of each list, without the items that it lacks. */
const sideOf = (lists: Record<string, Pair[]>, side: number): Record<string, Item[]> =>
  Object.fromEntries(Object.entries(lists).map(([list, pairs]) => [list, pairs.flatMap((pair) => pair[side] ?? [])]));

const USERS = ['ana', 'ben', 'cy', 'dee', "o'hara"];
const SITES = ['Leeds', 'York', 'Hull'];
const unit = oneOf('Staff', 'Depot');
const unitFields = { description: text, protectedFromAccidentalDeletion: fc.boolean() };

function directoryDump({
  units,
  users,
  groups,
  computers,
  policy,
  sites,
  subnets,
  links,
  policies,
  accounts,
}: Record<string, Item[]>) {
  const dnOf = ({ name, cn, unit }: Item) => `CN=${cn ? `${name} ${cn}` : name},OU=${unit},${DOMAIN}`;
  const link = (name: string) => users!.filter((user) => user.name === name).map(dnOf);
  const account = (objectClass: string, item: Item, more: Item) => {
    const { name, cn: _cn, unit: _unit, ...attributes } = item;
    return { dn: dnOf(item), objectClass: [objectClass], sAMAccountName: name, ...attributes, ...more };
  };
  const rows = (items: Item[] | undefined, key = 'Name') => items!.map(({ name, ...row }) => ({ [key]: name, ...row }));
  return {
    directory: {
      entries: [
        ...policy!.map(({ name: _name, ...settings }) => ({ dn: DOMAIN, objectClass: ['domainDNS'], ...settings })),
        ...units!.map(({ name, ...settings }) => ({
          dn: `OU=${name},${DOMAIN}`,
          objectClass: ['organizationalUnit'],
          ...settings,
        })),
        ...users!.map((user) => account('user', user, { manager: link(user.manager)[0] })),
        ...groups!.map((group) =>
          account('group', group, { member: group.member.flatMap(link), managedBy: link(group.managedBy)[0] }),
        ),
        ...computers!.map((computer) =>
          account('computer', computer, {
            sAMAccountName: `${computer.name}$`,
            userAccountControl: 4096,
            servicePrincipalName: computer.servicePrincipalName.map((service: string) => `${service}/${computer.name}`),
          }),
        ),
      ],
    },
    resources: {
      ADReplicationSite: rows(sites),
      ADReplicationSubnet: rows(subnets),
      ADReplicationSiteLink: rows(links),
      ADFineGrainedPasswordPolicy: rows(policies),
      ADManagedServiceAccount: rows(accounts, 'ServiceAccountName'),
    },
  };
}

export const directories = fc
  .record({
    policy: named(
      ['domain'],
      changing(
        { minPwdLength: oneOf(8, 14), pwdProperties: oneOf(0, 1, 17), minPwdAge: oneOf('0', '-864000000000') },
        true,
      ),
    ),
    units: fc
      .tuple(named(['Staff', 'Depot'], changing(unitFields, true)), named(['Spare'], changing(unitFields)))
      .map((lists) => lists.flat()),
    users: named(
      USERS,
      changing({
        unit,
        cn: oneOf(undefined, 'Smith'),
        userAccountControl: oneOf(512, 514, 0x10200, 0x40202),
        title: text,
        department: text,
        manager: oneOf(undefined, 'ana', 'ben'),
        proxyAddresses: someOf('smtp:a@fernhill.test', 'smtp:b@fernhill.test'),
      }),
    ),
    groups: named(
      ['Readers', 'Editors', 'Typists'],
      changing({
        unit,
        cn: oneOf(undefined, 'team'),
        groupType: oneOf(-2147483646, -2147483644, 8),
        description: text,
        info: text,
        managedBy: oneOf(undefined, 'ana', 'cy'),
        member: someOf(...USERS),
      }),
    ),
    computers: named(['pc1', 'pc2'], changing({ unit, location: text, servicePrincipalName: someOf('HOST', 'HTTP') })),
    sites: named(SITES, changing({ Description: text }, true)),
    subnets: named(
      ['10.1.0.0/16', '10.2.0.0/16'],
      changing({ Site: oneOf(...SITES), Location: text, Description: text }),
    ),
    links: named(
      ['Ring'],
      changing({
        Cost: oneOf(100, 50),
        SitesIncluded: fc.subarray(SITES, { minLength: 2 }),
        OptionChangeNotification: fc.boolean(),
        OptionTwoWaySync: fc.boolean(),
        OptionDisableCompression: fc.boolean(),
      }),
    ),
    policies: named(
      ['Admins'],
      changing({ Precedence: oneOf(10, 20), MinPasswordLength: oneOf(16, 20), Description: text }),
    ),
    accounts: named(['crawl'], changing({ AccountType: fc.constant('Standalone'), Description: text })),
  })
  .map((lists) => ({ before: directoryDump(sideOf(lists, 0)), after: directoryDump(sideOf(lists, 1)) }));

const registryValue = oneOf<Item[]>(
  ...['North', 'NORTH', '5', ''].map((data) => ({ type: 'String', data })),
  { type: 'ExpandString', data: 'North' },
  ...[5, 0, 4294967295].map((data) => ({ type: 'DWord', data })),
  { type: 'DWord', data: '0x10', hex: true },
  { type: 'QWord', data: '18446744073709551615' },
  ...[['a', 'b'], ['b', 'a'], ['a'], []].map((data) => ({ type: 'MultiString', data })),
  ...['0102', '0201', 'ff'].map((data) => ({ type: 'Binary', data })),
);

function serverDump({ services, registry, environment, users, groups, features }: Record<string, Item[]>) {
  const isThere = (member: string) => member.includes('\\') || users!.some(({ name }) => name === member);
  const key = 'HKLM:\\Software\\Fernhill';
  return {
    nodes: [
      {
        name: 'app01',
        features,
        services,
        registry: [
          { key, name: 'Kept', type: 'String', data: 'yes' },
          ...registry!.map(({ name, value }) => ({ key, name, ...value })),
        ],
        environment,
        users,
        groups: groups!.map((group) => ({ ...group, members: group.members.filter(isThere) })),
      },
    ],
  };
}

export const servers = fc
  .record({
    features: named(['Web-Server', 'DNS'], changing({})),
    services: named(
      ['Importer', 'Indexer', 'Mailer', 'Faxing', 'Crawler'],
      changing({
        path: oneOf('C:\\one.exe', 'C:\\two.exe'),
        startType: oneOf('Automatic', 'Manual', 'Disabled'),
        status: oneOf('Running', 'Stopped'),
        description: text,
        account: oneOf(
          'LocalSystem',
          'NT Authority\\NetworkService',
          'FERNHILL\\mailer',
          'FERNHILL\\crawl$',
          'NT SERVICE\\Own',
        ),
        dependencies: someOf('RpcSs', 'Tcpip'),
      }),
    ),
    registry: named(['', 'One', 'Two', 'Three', 'Four', 'Five', 'T*'], changing({ value: registryValue })),
    environment: named(
      ['STAGE', 'SCRATCH', 'HOME'],
      changing({ value: oneOf('blue', 'Blue', 'green', '%SystemRoot%\\Temp', '') }),
    ),
    users: named(
      ['operator', 'backup'],
      changing({ fullName: text, disabled: fc.boolean(), passwordNeverExpires: fc.boolean() }),
    ),
    groups: named(
      ['Operators', 'Viewers'],
      changing({ description: text, members: someOf('operator', 'backup', 'FERNHILL\\ana') }),
    ),
  })
  .map((lists) => ({ before: serverDump(sideOf(lists, 0)), after: serverDump(sideOf(lists, 1)) }));
