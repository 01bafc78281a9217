// What the Test and Set of each resource in ActiveDirectoryDsc do.
import { givenEmpty, isEmpty, textOf, textsOf, without } from '../../../src/kit-internal.js';
import type { Behaviour, Removal, Rule, Situation } from '../../../src/kit.js';

/** Every resource compares as PowerShell does. */
const READ: Behaviour = { version: '6.7.0', ignoresCase: true, ignoresOrder: true };

/** The default of `MaxGroupOrMemberEntries` in Active Directory Web Services. */
const MOST_MEMBERS = 5000;

/** A cleared attribute is read back as `$null`, which most resources take to differ from `''` and `@()`. */
function neverEmpty(...properties: string[]): Pick<Behaviour, 'cannotClear' | 'neverTestsTrue'> {
  const reason = 'Test never takes a missing attribute for an empty value';
  return { cannotClear: [{ properties, reason }], neverTestsTrue: [{ properties, when: givenEmpty, reason }] };
}

const renameAfterMove: Rule = {
  properties: ['CommonName'],
  when: ({ changed }) => changed.has('Path'),
  reason: 'Set moves the object first, and then fails to rename it in its old place',
};

/** A row can record that a thing is not there, yet every block of these resources asks for it. */
const notThere = (property: string, what: string): Rule => ({
  when: { [property]: [false, 'False'] },
  reason: `${property} is false, and any block would ${what}`,
});

const cannotRemove = (what: string): Removal[] => [{ refused: `Set cannot ${what}` }];

const losesItems = ({ before, state }: Situation, property: string | undefined): boolean =>
  without(before?.[property!], state[property!]).length > 0;

const user: Behaviour = {
  ...READ,
  defaults: { Enabled: true },
  cannotChange: [
    { properties: ['ChangePasswordAtLogon'], reason: 'Set writes it only when it creates the account' },
    {
      properties: ['CommonName'],
      when: ({ changed, before }) => changed.has('Path') && /[,+"\\<>;]|^[# ]| $/.test(textOf(before?.CommonName)),
      reason: 'Set moves the account first, and then fails to find an old name that has to be escaped',
    },
  ],
  cannotClear: [{ properties: ['Path', 'CommonName'], reason: 'every account has one' }],
  mustExistFirst: ['Manager'],
  refuses: [
    { properties: ['Password'], when: { Enabled: false }, reason: 'Test refuses a password for a disabled account' },
    {
      properties: ['ChangePasswordAtLogon'],
      when: { ChangePasswordAtLogon: true, PasswordNeverExpires: true },
      reason: 'Test refuses it for a password that never expires',
    },
  ],
  rewrites: [
    {
      when: ({ action, initialPassword }) => action === 'add' || initialPassword === true,
      write: (block) =>
        Object.fromEntries(Object.keys(block).flatMap((name) => (isEmpty(block[name]) ? [[name, undefined]] : []))),
      reason: 'the directory refuses an empty attribute in a new account',
    },
    {
      when: ({ action, state, initialPassword }) =>
        (action === 'add' || initialPassword === true) &&
        state.Ensure !== 'Absent' &&
        state.Enabled !== false &&
        !state.PasswordNotRequired &&
        !state.Password,
      write: (block, { initialPassword }) => ({
        Password: { $credential: initialPassword ? 'Initial password' : textOf(block.UserName) },
        PasswordNeverResets: true,
      }),
      reason: 'the directory does not enable a new account that has no password, so the script asks for one',
    },
  ],
  removal: [{ destroys: 'the account, its SID and its memberships' }],
};

const GROUP_TEXT = ['CommonName', 'Path', 'Description', 'DisplayName', 'ManagedBy', 'Notes', 'AdminDescription'];
const MEMBER_LISTS = ['Members', 'MembersToInclude', 'MembersToExclude'];

/** Set looks each member up with a filter in single quotes, and does not escape the name. */
const quotedMember: Rule = {
  properties: MEMBER_LISTS,
  when: ({ before, state }, list) =>
    [...without(state[list!], before?.[list!]), ...without(before?.[list!], state[list!])].some((name) =>
      name.includes("'"),
    ),
  reason: 'Set fails to look up a member whose name has an apostrophe',
};

const group: Behaviour = {
  ...READ,
  needs: Object.fromEntries(MEMBER_LISTS.map((list) => [list, ['MembershipAttribute']])),
  cannotChange: [renameAfterMove, quotedMember],
  cannotClear: [{ properties: GROUP_TEXT, reason: 'Test and Set refuse empty text' }],
  cannotCreate: [quotedMember],
  mustExistFirst: ['ManagedBy', 'Members', 'MembersToInclude'],
  refuses: [
    {
      when: ({ state, before }) =>
        [state, before].some((side) => textsOf(side?.Members ?? side?.MembersToInclude).length > MOST_MEMBERS),
      reason: 'Test calls Get-ADGroupMember, which fails above 5,000 members',
    },
    { properties: GROUP_TEXT, when: givenEmpty, reason: 'Test and Set refuse empty text' },
    {
      properties: ['MembersToInclude', 'MembersToExclude'],
      when: ({ state }) => state.Members !== undefined,
      reason: 'Test and Set refuse it beside Members',
    },
  ],
  neverTestsTrue: [{ properties: ['RestoreFromRecycleBin'], reason: 'Test compares this option as if it were state' }],
  removal: [{ destroys: 'the group, its SID and the access that was granted to it' }],
};

const computer: Behaviour = {
  ...READ,
  ...neverEmpty('Path', 'Location', 'DnsHostName', 'UserPrincipalName', 'DisplayName', 'Description', 'Manager'),
  cannotChange: [
    { properties: ['EnabledOnCreation', 'RequestFile'], reason: 'Set uses it only when it creates the account' },
  ],
  mustExistFirst: ['Manager'],
  rewrites: [
    {
      when: ({ purpose, state }) => purpose === 'onboard' && state.ServicePrincipalNames !== undefined,
      write: { ServicePrincipalNames: undefined },
      reason: 'with ServicePrincipalNames, Test overlooks drift in every other property',
      loses: true,
    },
  ],
  removal: [{ destroys: "the account, its SID and the computer's place in the domain" }],
};

const QUOTED = 'Test fails to look up a name that has a quotation mark';
const isQuoted = ({ state }: Situation): boolean => textOf(state.Name).includes('"');

const organizationalUnit: Behaviour = {
  ...READ,
  defaults: { Description: '', ProtectedFromAccidentalDeletion: true },
  cannotClear: [
    {
      properties: ['Description'],
      when: ({ changed }) => !changed.has('ProtectedFromAccidentalDeletion'),
      reason: 'Test never takes a missing attribute for an empty value',
    },
  ],
  refuses: [{ when: (situation) => situation.action === 'remove' && isQuoted(situation), reason: QUOTED }],
  neverTestsTrue: [{ when: isQuoted, reason: QUOTED }],
  rewrites: [
    {
      write: (block) => (block.Description === '' ? { Description: undefined } : undefined),
      reason: 'Set clears an omitted description, whereas an empty one never tests true',
    },
  ],
  removal: [{ destroys: 'the unit, with its permissions and its links to Group Policy' }],
  holds: [
    {
      address: 'dn',
      held: {
        ADUser: 'Path',
        ADGroup: 'Path',
        ADComputer: 'Path',
        ADOrganizationalUnit: 'Path',
        ADManagedServiceAccount: 'Path',
      },
      below: 'dn',
      mustBeEmpty: true,
    },
  ],
};

const SERVICE_ACCOUNT = [
  'CommonName',
  'Path',
  'Description',
  'DisplayName',
  'KerberosEncryptionType',
  'TrustedForDelegation',
];

const managedServiceAccount: Behaviour = {
  ...READ,
  ...neverEmpty('CommonName', 'Path', 'Description', 'DisplayName', 'KerberosEncryptionType'),
  needs: {
    ManagedPasswordPrincipals: ['MembershipAttribute'],
    AccountType: [...SERVICE_ACCOUNT, 'ManagedPasswordPrincipals', 'MembershipAttribute'],
  },
  cannotChange: [renameAfterMove],
  changesByRemoving: [{ properties: ['AccountType'], reason: 'Set removes the account and creates it with a new SID' }],
  mustExistFirst: ['ManagedPasswordPrincipals'],
  refuses: [
    {
      properties: ['ManagedPasswordPrincipals'],
      when: { AccountType: 'Standalone' },
      reason: 'Set fails on it for a standalone account',
    },
  ],
  removal: [{ destroys: 'the account, its SID and its password' }],
};

const READ_ONLY_SETTINGS = [
  'DelegatedAdministratorAccountName',
  'AllowPasswordReplicationAccountName',
  'DenyPasswordReplicationAccountName',
];

const domainController: Behaviour = {
  ...READ,
  ...neverEmpty('SiteName', 'DelegatedAdministratorAccountName'),
  testSees: ['SiteName', 'IsGlobalCatalog', 'FlexibleSingleMasterOperationRole', ...READ_ONLY_SETTINGS],
  needs: Object.fromEntries(READ_ONLY_SETTINGS.map((name) => [name, ['ReadOnlyReplica', 'SiteName']])),
  cannotChange: [
    {
      properties: ['FlexibleSingleMasterOperationRole'],
      when: losesItems,
      reason: 'Set moves a role to this controller, and never away from it',
    },
  ],
  refuses: [
    notThere('Ensure', 'promote the server'),
    {
      properties: READ_ONLY_SETTINGS,
      when: { ReadOnlyReplica: [false, null] },
      reason: 'Test and Set refuse it unless ReadOnlyReplica is true',
    },
    {
      when: { ReadOnlyReplica: true, SiteName: null },
      reason: 'Test and Set refuse a read-only controller without a site',
    },
  ],
  removal: cannotRemove('demote a domain controller'),
};

const SUFFIXES = ['ServicePrincipalNameSuffix', 'UserPrincipalNameSuffix'];

const forestProperties: Behaviour = {
  ...READ,
  cannotChange: [
    { properties: SUFFIXES, when: ({ state }, list) => isEmpty(state[list!]), reason: 'Test overlooks an empty list' },
  ],
  refuses: SUFFIXES.map((list) => ({
    properties: [`${list}ToAdd`, `${list}ToRemove`],
    when: ({ state }) => !isEmpty(state[list]),
    reason: `Test refuses it beside ${list}`,
  })),
};

const siteLink: Behaviour = {
  ...READ,
  ...neverEmpty('Description'),
  defaults: { OptionChangeNotification: false, OptionTwoWaySync: false, OptionDisableCompression: false },
  cannotChange: [{ properties: ['SitesIncluded'], when: { SitesIncluded: null }, reason: 'a link needs a site' }],
  cannotCreate: [{ when: { SitesIncluded: null }, reason: 'a link needs a site' }],
  mustExistFirst: ['SitesIncluded'],
  removal: [{ destroys: 'the link, and the replication that runs over it' }],
};

export const activeDirectoryBehaviours: Record<string, Behaviour> = {
  ADComputer: computer,
  ADDomain: {
    ...READ,
    testSees: [],
    refuses: [
      notThere('DomainExist', 'create the domain'),
      {
        properties: ['ParentDomainName', 'DomainNetBiosName', 'DatabasePath', 'LogPath', 'SysvolPath'],
        when: givenEmpty,
        reason: 'Test and Set refuse empty text',
      },
    ],
    removal: cannotRemove('remove a domain'),
  },
  ADDomainController: domainController,
  ADDomainControllerProperties: READ,
  ADDomainDefaultPasswordPolicy: READ,
  ADDomainFunctionalLevel: READ,
  ADDomainTrust: {
    ...READ,
    changesByRemoving: [{ properties: ['TrustType'], reason: 'Set removes the trust and creates it again' }],
    rewrites: [
      {
        write: (block, { action, before }) =>
          action === 'change' && block.TrustType !== before?.TrustType ? { AllowTrustRecreation: true } : undefined,
        reason: 'Set refuses to change the type of a trust without AllowTrustRecreation',
      },
    ],
    removal: [{ destroys: 'the trust, and all access across it' }],
  },
  ADFineGrainedPasswordPolicy: {
    ...READ,
    ...neverEmpty('DisplayName', 'Description', 'Subjects'),
    mustExistFirst: ['Subjects'],
    removal: [{ destroys: "the policy, so that its subjects fall back on the domain's" }],
  },
  ADForestFunctionalLevel: READ,
  ADForestProperties: forestProperties,
  ADGroup: group,
  ADKDSKey: {
    ...READ,
    testSees: [],
    cannotCreate: [
      {
        when: { AllowUnsafeEffectiveTime: [false, null] },
        reason: 'Set refuses a time in the past without AllowUnsafeEffectiveTime',
      },
    ],
    removal: [{ destroys: 'the key, and with it the passwords of group managed service accounts' }],
  },
  ADManagedServiceAccount: managedServiceAccount,
  ADObjectEnabledState: READ,
  ADObjectPermissionEntry: {
    ...READ,
    defaults: { ActiveDirectoryRights: ['GenericAll'] },
    cannotChange: [
      { properties: ['ActiveDirectoryRights'], when: losesItems, reason: 'Set adds rights and never takes one away' },
    ],
    removal: [{ setting: true }],
  },
  ADOptionalFeature: {
    ...READ,
    refuses: [notThere('Enabled', 'enable the feature for good')],
    removal: cannotRemove('disable an optional feature'),
  },
  ADOrganizationalUnit: organizationalUnit,
  ADReadOnlyDomainControllerAccount: {
    ...READ,
    ...neverEmpty('DelegatedAdministratorAccountName'),
    testSees: ['SiteName', 'IsGlobalCatalog', ...READ_ONLY_SETTINGS],
    refuses: [notThere('Ensure', 'create the account')],
    removal: cannotRemove('remove the account'),
  },
  ADReplicationSite: {
    ...READ,
    ...neverEmpty('Description'),
    removal: [{ destroys: 'the site, with its settings and its links to Group Policy' }],
    holds: [
      {
        address: 'Name',
        held: {
          ADReplicationSubnet: 'Site',
          ADReplicationSiteLink: (link) => textsOf(link.SitesIncluded),
          ADDomainController: 'SiteName',
          ADReadOnlyDomainControllerAccount: 'SiteName',
        },
        mustBeEmpty: true,
      },
    ],
  },
  ADReplicationSiteLink: siteLink,
  ADReplicationSubnet: {
    ...READ,
    defaults: { Location: '', Description: '' },
    refuses: [{ when: { Site: null }, reason: 'Test and Set refuse a subnet without a site' }],
    removal: [{ destroys: 'the subnet, so that its computers lose their site' }],
  },
  ADServicePrincipalName: {
    ...READ,
    defaults: { Account: '' },
    cannotClear: [{ properties: ['Account'], reason: 'Set refuses a name without an account' }],
    cannotCreate: [{ when: { Account: null }, reason: 'Set refuses a name without an account' }],
    mustExistFirst: ['Account'],
    removal: [{ setting: true }],
  },
  ADUser: user,
  WaitForADDomain: { ...READ, testSees: [] },
};
