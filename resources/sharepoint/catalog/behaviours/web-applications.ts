// SharePointDsc: web applications and their settings.
import { isNested, type NestedInstance, type Rewrite, type Situation, type Value } from '../../../../src/kit.js';
import {
  SETTING,
  allFilled,
  cannotChange,
  cannotClear,
  cannotCreate,
  changesByRemoving,
  defaults,
  destroys,
  isEmpty,
  isFilled,
  isOneOf,
  itemsOf,
  memberList,
  names,
  numberOf,
  placesOf,
  portOf,
  range,
  refuses,
  refusesBeside,
  refusesEmpty,
  removalNeeds,
  repairsUnlessOff,
  requires,
  requiresOneOf,
  restates,
  rowsOf,
  sees,
  wholeOrParts,
  type Facts,
} from './rules.js';

const TLS = 'CertificateThumbprint UseServerNameIndication AllowLegacyEncryption';
export const AUTHENTICATION_ZONES = 'Default Intranet Internet Extranet Custom';
const ZONE_SETTINGS = AUTHENTICATION_ZONES.replace(/\w+/g, '$&Settings');
const PERMISSIONS = 'ListPermissions SitePermissions PersonalPermissions';
const SUITE_BAR = `SuiteNavBrandingLogoNavigationUrl SuiteNavBrandingLogoTitle SuiteNavBrandingLogoUrl
  SuiteNavBrandingText SuiteBarBrandingElementHtml`;

const isGiven = (value: Value | undefined): boolean => value !== undefined;

const IIS_BINDING: Facts[] = [
  // Set hands the whole binding to SharePoint again on every change.
  restates(`Port HostHeader ${TLS}`),
  refusesEmpty('CertificateThumbprint'),
  refuses(
    'AllowLegacyEncryption',
    'Set throws on it unless the server runs Windows Server 2022',
    ({ node }) => !/\b2022\b/.test(node?.os ?? ''),
  ),
  refuses(
    'CertificateThumbprint UseServerNameIndication',
    'Set throws on it before SharePoint Subscription Edition, which needs Windows Server 2019 or later',
    ({ node }) => /\b20(08|12|16)\b/.test(node?.os ?? ''),
  ),
];

/** What each method of authentication must have, and all that it may have besides. */
const METHODS: Record<string, [needed: string, optional: string]> = {
  windowsauthentication: ['WindowsAuthMethod', 'UseBasicAuth'],
  fba: ['MembershipProvider RoleProvider', ''],
  federated: ['AuthenticationProvider', ''],
};
const METHOD_PROPERTIES = names(
  'WindowsAuthMethod UseBasicAuth MembershipProvider RoleProvider AuthenticationProvider',
);
const methodOf = (row: NestedInstance): (typeof METHODS)[string] | undefined =>
  METHODS[String(row.AuthenticationMethod).toLowerCase()];

/** Takes out of each zone the properties of other methods: those that say something, or those that do not. */
function otherMethodsProperties(loses: boolean): Rewrite {
  const without = (row: NestedInstance): NestedInstance => {
    const allowed = methodOf(row)?.flatMap(names) ?? METHOD_PROPERTIES;
    const goes = ([name, value]: [string, Value]): boolean =>
      METHOD_PROPERTIES.includes(name) && !allowed.includes(name) && Boolean(value) === loses;
    const entries = Object.entries(row);
    return entries.some(goes) ? (Object.fromEntries(entries.filter((entry) => !goes(entry))) as NestedInstance) : row;
  };
  return {
    write(block) {
      const zones = names(AUTHENTICATION_ZONES).filter((zone) =>
        rowsOf(block[zone]).some((row) => without(row) !== row),
      );
      if (zones.length === 0) return undefined;
      return Object.fromEntries(zones.map((zone) => [zone, rowsOf(block[zone]).map(without)]));
    },
    reason: 'Set refuses a property that belongs to another method of authentication',
    loses,
  };
}

const ITEM_RIGHTS = `Manage Lists,Override List Behaviors,Add Items,Edit Items,Delete Items,Approve Items,Open Items,
  View Versions,Delete Versions,Create Alerts,Manage Permissions,Manage Web Site,Add and Customize Pages,Manage Alerts,
  Manage Personal Views,Add/Remove Personal Web Parts,Update Personal Web Parts`;

/** Each permission, and those that cannot be had without it. All need `Open`. */
const NEEDED_BY: Record<string, string> = {
  'Edit Items': 'Approve Items',
  'View Items': `${ITEM_RIGHTS},Use Client Integration Features`,
  'Open Items': 'View Versions,Manage Permissions',
  'View Versions': 'Delete Versions,Manage Permissions',
  'Create Alerts': 'Manage Alerts',
  'Add and Customize Pages': 'Manage Web Site',
  'Browse Directories': 'Manage Permissions,Manage Web Site,Add and Customize Pages,Enumerate Permissions',
  'View Pages': `${ITEM_RIGHTS},View Items,View Web Analytics Data,Create Subsites,Apply Themes and Borders,
    Apply Style Sheets,Create Groups,Browse Directories,Use Self-Service Site Creation,Enumerate Permissions`,
  'Enumerate Permissions': 'Manage Permissions,Manage Web Site',
  'Browse User Information': `Manage Permissions,Create Subsites,Manage Web Site,Create Groups,
    Use Self-Service Site Creation,Enumerate Permissions,Edit Personal User Information`,
  'Use Remote Interfaces': 'Use Client Integration Features',
  'Update Personal Web Parts': 'Add/Remove Personal Web Parts',
};

function lacksNeededPermission({ state }: Situation): boolean {
  const granted = names(PERMISSIONS).flatMap((list) => itemsOf(state[list]));
  const has = (permission: string): boolean => granted.some((one) => isOneOf(one, permission.trim()));
  if (granted.length > 0 && !has('Open')) return true;
  return Object.entries(NEEDED_BY).some(([needed, by]) => !has(needed) && by.split(',').some(has));
}

export const WEB_APPLICATIONS: Record<string, Facts[]> = {
  SPAlternateUrl: [
    defaults('Internal', false),
    cannotChange('Internal', 'Set does not turn a public URL into an internal one, or back'),
    {
      removal: [
        {
          when: { Zone: 'Default', Internal: [false, null] },
          refused: 'a web application must keep a public URL in its default zone',
        },
      ],
    },
    SETTING,
  ],
  SPAppStoreSettings: [],
  SPBlobCacheSettings: [sees('EnableCache Location MaxSizeInGB MaxAgeInSeconds')],
  SPCacheAccounts: [
    sees('SuperUserAlias SuperReaderAlias SetWebAppPolicy'),
    repairsUnlessOff('SetWebAppPolicy', 'gives both accounts a policy on the web application'),
  ],
  SPDesignerSettings: [cannotChange('SettingsScope', 'it chooses which object the settings are of')],
  SPOutgoingEmailSettings: [{ defaults: { UseTLS: false, SMTPPort: 25 } }],
  SPSelfServiceSiteCreation: [
    sees(`Enabled OnlineEnabled ShowStartASiteMenuItem CreateIndividualSite ParentSiteUrl CustomFormUrl ManagedPath
      AlternateUrl UserExperienceVersion PolicyOption RequireSecondaryContact`),
    defaults('UserExperienceVersion', 'Modern'),
    restates('ShowStartASiteMenuItem'),
    refusesEmpty('ManagedPath AlternateUrl'),
    refusesBeside('ManagedPath', 'AlternateUrl'),
    refuses('ShowStartASiteMenuItem', 'the resource refuses it while Enabled is false', {
      Enabled: false,
      ShowStartASiteMenuItem: true,
    }),
    {
      neverTestsTrue: [
        {
          when: ({ purpose, state }) =>
            purpose === 'onboard' && state.Enabled === false && state.ShowStartASiteMenuItem !== false,
          reason: 'while Enabled is false, Test wants ShowStartASiteMenuItem to be false too',
        },
      ],
    },
    cannotChange(
      `OnlineEnabled CreateIndividualSite ParentSiteUrl CustomFormUrl ManagedPath AlternateUrl UserExperienceVersion
       PolicyOption RequireSecondaryContact`,
      'Test does not look at it while Enabled is false',
      ({ state, changed }) => state.Enabled === false && !changed.has('Enabled'),
    ),
  ],
  SPWebAppAuthentication: [
    refusesEmpty(AUTHENTICATION_ZONES),
    refuses(
      AUTHENTICATION_ZONES,
      'Set refuses a method of authentication without its WindowsAuthMethod or providers',
      ({ state }, zone) => rowsOf(state[zone!]).some((row) => !allFilled(row, methodOf(row)?.[0] ?? '')),
    ),
    requiresOneOf(`${AUTHENTICATION_ZONES} ${ZONE_SETTINGS}`),
    { rewrites: [otherMethodsProperties(false), otherMethodsProperties(true)] },
  ],
  SPWebAppBlockedFileTypes: [
    wholeOrParts('Blocked', 'EnsureBlocked EnsureAllowed'),
    requiresOneOf('Blocked EnsureBlocked EnsureAllowed', isGiven),
  ],
  SPWebAppClientCallableSettings: [wholeOrParts('ProxyLibraries')],
  SPWebAppGeneralSettings: [
    refusesEmpty('DefaultQuotaTemplate'),
    cannotChange('PresenceEnabled', 'Set looks for it under another name, and so never sets it'),
  ],
  SPWebAppHttpThrottlingMonitor: [
    SETTING,
    { defaults: { CounterInstance: '', IsDescending: false } },
    refusesEmpty('HealthScoreBuckets'),
    requires('HealthScoreBuckets'),
    removalNeeds('CounterInstance IsDescending'),
    cannotChange('Category Counter CounterInstance', 'Set adds a second monitor and leaves the first'),
    refuses('', 'Set throws unless HealthScoreBuckets are in the order that IsDescending says', ({ action, state }) => {
      // Set takes a single bucket for a descending list.
      const [first, second = -Infinity] = itemsOf(state.HealthScoreBuckets).map(numberOf);
      return action !== 'remove' && first !== undefined && first > second !== (state.IsDescending === true);
    }),
  ],
  SPWebApplication: [
    sees(`ApplicationPool DatabaseName SiteDataServers ${TLS}`),
    ...IIS_BINDING,
    refusesEmpty('DatabaseName'),
    { needs: { DatabaseName: ['DatabaseServer'] }, identifiedBy: ['WebAppUrl'] },
    cannotCreate('SiteDataServers', 'Set does not use it when it creates the web application', ({ state }) =>
      isFilled(state.SiteDataServers),
    ),
    {
      rewrites: [
        {
          when: ({ state, changed }) => isEmpty(state.SiteDataServers) && !changed.has('SiteDataServers'),
          write: { SiteDataServers: undefined },
          reason: 'given SiteDataServers, Test looks at nothing else, not even whether the web application exists',
        },
        {
          when: ({ purpose, state }) => purpose === 'onboard' && isFilled(state.SiteDataServers),
          write: { SiteDataServers: undefined },
          reason: 'given SiteDataServers, Test looks at nothing else',
          loses: true,
        },
      ],
    },
    destroys('the web application and its IIS sites, and takes its content databases out of the farm'),
    {
      holds: [
        { address: 'WebAppUrl', below: 'url', held: { '*': placesOf } },
        { address: 'Name', held: { SPAlternateUrl: 'WebAppName' } },
      ],
    },
  ],
  SPWebApplicationAppDomain: [
    restates('Port SSL'),
    changesByRemoving('AppDomain Port SSL', "Set removes the zone's app domain and adds it again"),
  ],
  SPWebApplicationExtension: [
    sees(`AllowAnonymous ${TLS}`),
    ...IIS_BINDING,
    {
      rewrites: [
        {
          when: ({ action, state }) =>
            action !== 'remove' && state.Port === undefined && portOf(state.Url) !== portOf(state.WebAppUrl),
          write: (_block, { state }) => ({ Port: portOf(state.Url) }),
          reason: "Set takes an omitted Port from WebAppUrl, not from the extension's own Url",
        },
      ],
      identifiedBy: ['Url'],
    },
    destroys("the zone's IIS site and its web.config"),
  ],
  // Test takes an omitted list of domains for an empty one.
  SPWebAppPeoplePickerSettings: [defaults('SearchActiveDirectoryDomains', [])],
  SPWebAppPermissions: [
    { restates: 'all' },
    refuses(PERMISSIONS, 'the resource refuses it beside AllPermissions', { AllPermissions: true }),
    refuses(
      '',
      'the resource throws unless it has AllPermissions, or a permission in each of the three lists',
      ({ state }) => state.AllPermissions !== true && !allFilled(state, PERMISSIONS),
    ),
    refuses('', 'the resource refuses a permission without those that it depends on', lacksNeededPermission),
  ],
  SPWebAppPolicy: [
    restates('SetCacheAccountsPolicy'),
    // Leaving out only that member would have Set delete its policy.
    refuses(
      'Members MembersToInclude',
      'Set refuses ActAsSystemAccount beside any level but Full Control',
      ({ state }, list) =>
        rowsOf(state[list!]).some(
          (member) =>
            member.ActAsSystemAccount === true &&
            itemsOf(member.PermissionLevel).some((level) => !isOneOf(level, 'Full Control')),
        ),
    ),
    memberList('Members'),
    { needs: { SetCacheAccountsPolicy: names('Members MembersToInclude MembersToExclude') } },
  ],
  SPWebAppPropertyBag: [SETTING, defaults('Value', '')],
  SPWebAppProxyGroup: [],
  SPWebAppSiteUseAndDeletion: [
    range('UnusedSiteNotificationsBeforeDeletion', 2, 168),
    requires('UnusedSiteNotificationsBeforeDeletion'),
  ],
  SPWebAppSuiteBar: [defaults(SUITE_BAR, ''), requiresOneOf(SUITE_BAR, isGiven)],
  SPWebAppThrottlingSettings: [
    refuses('HappyHour', 'Set needs an Hour and a Duration of up to 23, and a Minute of up to 59', ({ state }) => {
      const hour = state.HappyHour;
      return (
        isNested(hour) && !(numberOf(hour.Hour) < 24 && numberOf(hour.Duration) < 24 && numberOf(hour.Minute) < 60)
      );
    }),
    cannotClear('HappyHour', 'Set has no way to take it away'),
  ],
  SPWebAppWorkflowSettings: [],
};
