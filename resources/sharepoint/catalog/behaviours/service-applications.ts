// SharePointDsc: service applications, with user profiles and Project Server. Search has a file of its own.
import {
  SETTING,
  allFilled,
  cannotChange,
  cannotClear,
  cannotRemove,
  changesByRemoving,
  defaults,
  destroys,
  isOneOf,
  itemsOf,
  joinFacts,
  memberList,
  names,
  neverTestsTrue,
  onlyAdds,
  onlyAtCreation,
  range,
  refuses,
  refusesBeside,
  refusesEmpty,
  refusesWhenAbsent,
  repairsUnlessOff,
  requires,
  requiresOneOf,
  restates,
  rowsOf,
  sees,
  textOf,
  wholeOrParts,
  type Facts,
} from './rules.js';

const OWNER = names('ServiceAppName SearchServiceAppName UserProfileService UserProfileServiceAppName');

const HOLDS_ITS_SETTINGS: Facts = {
  holds: [{ address: 'Name', held: { '*': (state) => OWNER.flatMap((name) => textOf(state[name]) ?? []) } }],
};

export const APPLICATION = joinFacts(destroys('the service application and its proxy'), HOLDS_ITS_SETTINGS);
const POOL_ONLY: Facts[] = [APPLICATION, sees('ApplicationPool')];

const TERM_SET = 'TermStore TermGroup TermSet';
const PROFILE_RIGHTS = 'CreatePersonalSite FollowAndEditProfile UseTagsAndNotes';
const MEMBERS = 'Members MembersToInclude MembersToExclude';
const WORD_SETTINGS = `ApplicationPool DatabaseName DatabaseServer SupportedFileFormats DisableEmbeddedFonts
  MaximumMemoryUsage RecycleThreshold DisableBinaryFileScan ConversionProcesses JobConversionFrequency
  NumberOfConversionsPerProcess TimeBeforeConversionIsMonitored MaximumConversionAttempts MaximumSyncConversionRequests
  KeepAliveTimeout MaximumConversionTime`;
const WORK_INTERVALS = `MinimumTimeBetweenEwsSyncSubscriptionSearches MinimumTimeBetweenProviderRefreshes
  MinimumTimeBetweenSearchQueries`;

const APPLICATIONS: Record<string, Facts[]> = {
  SPAccessServiceApp: [APPLICATION, sees('DatabaseServer'), onlyAtCreation('DatabaseServer')],
  SPAccessServices2010: POOL_ONLY,
  SPAppManagementServiceApp: POOL_ONLY,
  SPBCSServiceApp: [...POOL_ONLY, requires('DatabaseName DatabaseServer')],
  SPExcelServiceApp: [APPLICATION, onlyAtCreation('ApplicationPool')],
  SPMachineTranslationServiceApp: [APPLICATION, sees('ApplicationPool DatabaseName DatabaseServer')],
  SPManagedMetaDataServiceApp: [
    APPLICATION,
    sees(`ApplicationPool ProxyName ContentTypeHubUrl ContentTypePushdownEnabled ContentTypeSyndicationEnabled
      DefaultLanguage Languages TermStoreAdministrators`),
    cannotClear('ProxyName Languages', 'the service application cannot be without it'),
  ],
  SPManagedMetaDataServiceAppDefault: [],
  SPPerformancePointServiceApp: POOL_ONLY,
  SPPowerPointAutomationServiceApp: [
    APPLICATION,
    refusesWhenAbsent(`ApplicationPool ProxyName CacheExpirationPeriodInSeconds MaximumConversionsPerWorker
      WorkerKeepAliveTimeoutInSeconds WorkerProcessCount WorkerTimeoutInSeconds`),
    refusesEmpty('ApplicationPool'),
    requires('ApplicationPool'),
    changesByRemoving('ProxyName', 'Set removes the proxy and creates it again'),
    cannotClear('ProxyName', 'Set passes over an empty name'),
  ],
  SPPublishServiceApplication: [destroys("other farms' access to the service application")],
  SPSecureStoreServiceApp: [
    APPLICATION,
    sees('ApplicationPool DatabaseName DatabaseServer'),
    cannotChange('DatabaseName DatabaseServer', 'Set throws rather than move to another database'),
  ],
  SPServiceAppPool: [
    destroys('the application pool'),
    {
      holds: [
        {
          address: 'Name',
          // A web application's pool is one of IIS, though it may have the same name.
          held: { '*': (state) => (state.WebAppUrl === undefined ? textOf(state.ApplicationPool) : undefined) },
          mustBeEmpty: true,
        },
      ],
    },
  ],
  SPServiceAppProxyGroup: [
    memberList('ServiceAppProxies'),
    cannotRemove('Set does not look up the group that it should remove'),
  ],
  SPServiceAppSecurity: [wholeOrParts('Members'), requiresOneOf(MEMBERS, (value) => value !== undefined)],
  SPStateServiceApp: [APPLICATION, sees('')],
  SPSubscriptionSettingsServiceApp: POOL_ONLY,
  SPUsageApplication: [APPLICATION, sees('UsageLogCutTime UsageLogLocation UsageLogMaxFileSizeKB UsageLogMaxSpaceGB')],
  SPVisioServiceApp: POOL_ONLY,
  SPWordAutomationServiceApp: [
    destroys('the service application, its proxy and its database'),
    HOLDS_ITS_SETTINGS,
    sees(`${WORD_SETTINGS} UseSQLAuthentication DatabaseCredentials`),
    refusesWhenAbsent(WORD_SETTINGS),
    refusesEmpty('ApplicationPool DatabaseName'),
    requires('ApplicationPool DatabaseName'),
    range('MaximumMemoryUsage', 10, 100),
    range('RecycleThreshold', 1, 1000),
    range('ConversionProcesses', 1, 1000),
    range('JobConversionFrequency', 1, 59),
    range('TimeBeforeConversionIsMonitored', 1, 60),
    range('MaximumConversionAttempts', 1, 10),
    range('MaximumSyncConversionRequests', 1, 60),
    range('KeepAliveTimeout', 10, 60),
    range('MaximumConversionTime', 60, 3600),
    neverTestsTrue('UseSQLAuthentication DatabaseCredentials', 'Test compares it, but Get does not return it'),
    cannotChange(
      'DisableEmbeddedFonts DisableBinaryFileScan',
      'Set can only turn it on',
      ({ state }, property) => state[property!] === false,
    ),
    cannotClear('SupportedFileFormats DatabaseServer', 'Set passes over an empty value'),
  ],
  SPWorkManagementServiceApp: [
    APPLICATION,
    sees(`ApplicationPool ${WORK_INTERVALS} NumberOfSubscriptionSyncsPerEwsSyncRun
      NumberOfUsersEwsSyncWillProcessAtOnce NumberOfUsersPerEwsSyncBatch`),
    requires('ApplicationPool'),
    cannotChange(WORK_INTERVALS, 'Get reads it in minutes, but Set writes it in days'),
  ],
};

const USER_PROFILES: Record<string, Facts[]> = {
  SPUserProfileProperty: [
    refusesEmpty(TERM_SET),
    refuses(
      TERM_SET,
      'Set takes a term set only with its group and store, and only for a Type of text',
      ({ state }) =>
        !allFilled(state, TERM_SET) || !isOneOf(state.Type, 'String (Single Value)', 'String (Multi Value)'),
    ),
    { needs: Object.fromEntries(names(TERM_SET).map((name) => [name, names(`Type ${TERM_SET}`)])) },
    refuses('PropertyMappings', 'Set refuses two mappings of one connection', ({ state }) => {
      const connections = rowsOf(state.PropertyMappings).map((row) => String(row.ConnectionName).toLowerCase());
      return new Set(connections).size < connections.length;
    }),
    onlyAdds('PropertyMappings', 'ConnectionName'),
    onlyAtCreation('Type Length UserProfileService'),
    cannotChange('IsAlias', 'Set never writes it'),
    destroys('the property, and its value in every profile'),
  ],
  SPUserProfileSection: [sees('DisplayName DisplayOrder'), destroys('the section')],
  SPUserProfileServiceApp: [
    APPLICATION,
    sees('EnableNetBIOS NoILMUsed MySiteHostLocation SiteNamingConflictResolution UpdateProxyGroup'),
    repairsUnlessOff('UpdateProxyGroup', "moves the service application to its proxy's group", { trueMeansDue: true }),
    onlyAtCreation('MySiteHostLocation'),
    refusesEmpty('MySiteHostLocation'),
    refuses('SiteNamingConflictResolution', 'Set refuses it without MySiteHostLocation', { MySiteHostLocation: null }),
    { needs: { SiteNamingConflictResolution: ['MySiteHostLocation'] } },
  ],
  SPUserProfileServiceAppPermissions: [
    requires(PROFILE_RIGHTS),
    cannotClear(PROFILE_RIGHTS, "the resource says 'None' for nobody"),
    refuses('', 'the resource refuses Everyone and None in one list', ({ state }) =>
      names(PROFILE_RIGHTS).some((list) =>
        ['Everyone', 'None'].every((word) => itemsOf(state[list]).some((item) => isOneOf(item, word))),
      ),
    ),
  ],
  SPUserProfileSyncConnection: [
    // Test sees ExcludedOUs and Server on SharePoint 2013 alone.
    sees('Forest UserProfileService UseSSL UseDisabledFilter IncludedOUs'),
    restates('Port UseSSL UseDisabledFilter'),
    defaults('ExcludedOUs', []),
    onlyAtCreation('Forest UserProfileService UseSSL UseDisabledFilter'),
    cannotRemove('Set deletes a connection only if it is to another forest than the one named'),
  ],
  SPUserProfileSyncService: [sees('RunOnlyWhenWriteable'), destroys('the running service, which Set stops')],
};

const PROJECT_SERVER: Record<string, Facts[]> = {
  SPProjectServerAdditionalSettings: [],
  SPProjectServerADResourcePoolSync: [SETTING, refusesEmpty('GroupNames'), requires('GroupNames')],
  SPProjectServerGlobalPermissions: [],
  SPProjectServerGroup: [
    refusesEmpty('ADGroup'),
    refusesBeside(MEMBERS, 'ADGroup'),
    wholeOrParts('Members'),
    destroys('the group, and the permissions that it was given'),
  ],
  SPProjectServerLicense: [sees(''), requires('ProductKey'), destroys("the farm's licence for Project Server")],
  SPProjectServerPermissionMode: [
    changesByRemoving('PermissionMode', "a change of mode discards the site's security settings"),
  ],
  SPProjectServerServiceApp: POOL_ONLY,
  SPProjectServerTimeSheetSettings: [],
  SPProjectServerUserSyncSettings: [],
  SPProjectServerWssSettings: [],
};

export const SERVICE_APPLICATIONS = { ...APPLICATIONS, ...USER_PROFILES, ...PROJECT_SERVER };
