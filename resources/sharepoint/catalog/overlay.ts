import {
  CASELESS,
  DN,
  EXACT,
  GUID,
  KEY,
  OPTION,
  ORDERED,
  SECRET,
  URL,
  each,
  joinTypes,
  listWithParts,
  nameOf,
} from '../../../src/kit-internal.js';
import type { Overlay, Reference, Roles, TypeOverlay } from '../../../src/kit.js';
import { isTypeName } from '../model/type-names.js';
import { RUN_AS, sharePointDscBehaviours } from './behaviours/sharepoint-dsc.js';

const APPLICATIONS_WITH_PROXY_NAME = `SPAppManagementServiceApp SPBCSServiceApp SPMachineTranslationServiceApp
  SPManagedMetaDataServiceApp SPPerformancePointServiceApp SPPowerPointAutomationServiceApp SPProjectServerServiceApp
  SPSearchServiceApp SPSecureStoreServiceApp SPStateServiceApp SPUserProfileServiceApp SPVisioServiceApp
  SPWorkManagementServiceApp`;
const APPLICATIONS = `${APPLICATIONS_WITH_PROXY_NAME} SPAccessServiceApp SPAccessServices2010 SPExcelServiceApp
  SPSubscriptionSettingsServiceApp SPUsageApplication SPWordAutomationServiceApp`;
const APPLICATION_TYPES = APPLICATIONS.split(/\s+/);

const urlOf = (...references: Reference[]): Roles => ({ ...URL, references });
const withFarm = (...types: string[]): TypeOverlay => ({ after: ['SPFarm', ...types] });

const ACCOUNT = nameOf('SPManagedAccount');
const APPLICATION = nameOf(...APPLICATION_TYPES);
const PROXY = nameOf(...APPLICATIONS_WITH_PROXY_NAME.split(/\s+/).map((type) => ({ type, by: 'ProxyName' })));
const PROFILES = nameOf('SPUserProfileServiceApp');
const QUOTA = nameOf('SPQuotaTemplate');
const SEARCH = nameOf('SPSearchServiceApp');
const WEB_APP = urlOf({ type: 'SPWebApplication', by: 'WebAppUrl' });
const SITE = urlOf({ type: 'SPSite', within: true });
/** SPUrlZone, whose numbers are not in the order of the schemas' lists. */
const URL_ZONE: Roles = { numbers: ['Default', 'Intranet', 'Internet', 'Custom', 'Extranet'] };
const WRITE_ONLY_SECRET: Roles = { ...SECRET, ...OPTION };

const ON_EACH_SERVER = each<TypeOverlay>(
  `SPBlobCacheSettings SPConfigWizard SPDistributedCacheService SPDocIcon SPFarm SPInstall SPInstallLanguagePack
   SPInstallPrereqs SPProductUpdate SPServiceInstance SPUserProfileSyncService`,
  { scope: 'node' },
);

// As in SharePointDsc's own export, but with webs and features in the default mode, as site content needs them.
const MODES = joinTypes(
  each(
    `SPDatabaseAAG SPDocIcon SPFeature SPOfficeOnlineServerBinding SPPasswordChangeSettings SPRemoteFarmTrust
     SPSearchCrawlDatabase SPSearchCrawlerImpactRule SPSearchCrawlRule SPSearchResultSource SPServiceAppSecurity
     SPTrustedIdentityTokenIssuer SPTrustedIdentityTokenIssuerProviderRealms SPUserProfileProperty SPUserProfileSection
     SPUserProfileServiceAppPermissions SPUserProfileSyncConnection SPWeb SPWebAppBlockedFileTypes SPWebAppGeneralSettings
     SPWebApplicationExtension SPWebAppProxyGroup SPWebAppSiteUseAndDeletion SPWebAppThrottlingSettings
     SPWebAppWorkflowSettings`,
    { mode: 'default' },
  ),
  each('SPHealthAnalyzerRuleState SPSearchFileType SPSearchManagedProperty SPTimerJobState', { mode: 'full' }),
);

/** Setup installs these Windows services, and they can start only once the server is in a farm. */
const OWN_SERVICES =
  `SPAdminV4 SPCache SPInsights SPSearchHostController SPTimerV4 SPTraceV4 SPUserCodeV4 SPWriterV4 OSearch1?
  DCLauncher1? DCLoadBalancer1? Project*Service1? AppFabricCachingService FIMService FIMSynchronizationService`
    .split(/\s+/)
    .map((name) => `Service/${name}`);

const ORDER = joinTypes(each(APPLICATIONS, { follows: ['SPServiceAppPool', 'SPServiceInstance', 'SPFarmSolution'] }), {
  SPInstallPrereqs: { after: [] },
  SPInstall: { after: ['SPInstallPrereqs'], creates: OWN_SERVICES },
  SPInstallLanguagePack: { after: ['SPInstall'] },
  SPProductUpdate: { after: ['SPInstall', 'SPInstallLanguagePack'] },
  SPFarm: {
    after: ['SPInstall', 'SPInstallLanguagePack', 'SPProductUpdate'],
    creates: OWN_SERVICES,
  },
  SPServiceAppPool: { follows: ['SPManagedAccount'] },
  SPFarmSolution: { follows: ['SPManagedAccount', 'SPServiceAppPool'] },
  SPWebApplication: { follows: ['SPManagedAccount', 'SPServiceAppPool', 'SPFarmSolution', ...APPLICATION_TYPES] },
  SPSite: { follows: ['SPWebApplication', 'SPManagedPath', 'SPContentDatabase'] },
  SPFeature: { follows: ['SPFarmSolution'] },
  SPAppDomain: withFarm('SPAppManagementServiceApp', 'SPSubscriptionSettingsServiceApp'),
  ...each('SPAppCatalog SPWebApplicationAppDomain', { follows: ['SPAppDomain'] }),
  ...each('SPDatabaseAAG SPShellAdmins', { follows: ['SPContentDatabase', ...APPLICATION_TYPES] }),
  ...each('SPSearchContentSource SPSearchIndexPartition SPSearchManagedProperty', { follows: ['SPSearchTopology'] }),
  SPOfficeOnlineServerSupressionSettings: withFarm('SPOfficeOnlineServerBinding'),
  SPProjectServerLicense: withFarm('SPProjectServerServiceApp'),
  SPUsageDefinition: withFarm('SPUsageApplication'),
  SPWebAppAuthentication: { follows: ['SPWebApplicationExtension'] },
});

const PROPERTIES: Record<string, Record<string, Roles>> = {
  ...each(
    `SPProjectServerAdditionalSettings SPProjectServerGlobalPermissions SPProjectServerPermissionMode
     SPProjectServerTimeSheetSettings SPProjectServerUserSyncSettings SPProjectServerWssSettings SPSitePropertyBag`,
    { Url: SITE },
  ),

  SPAlternateUrl: { WebAppName: nameOf('SPWebApplication') },
  SPAppCatalog: { SiteUrl: SITE },
  SPCacheAccounts: { ...each('SuperUserAlias SuperReaderAlias', CASELESS), SetWebAppPolicy: OPTION },
  SPCertificate: { CertificatePassword: WRITE_ONLY_SECRET },
  SPConfigWizard: each('DatabaseUpgradeDays DatabaseUpgradeTime', OPTION),
  SPDatabaseAAG: { DatabaseName: nameOf('SPContentDatabase'), AGName: CASELESS, FileShare: OPTION },
  SPDistributedCacheService: {
    ServerProvisionOrder: { ...ORDERED, ...CASELESS, ...OPTION },
    CreateFirewallRules: OPTION,
  },
  SPFarm: {
    ...each('FarmConfigDatabaseName AdminContentDatabaseName DatabaseServerCertificateHostName', CASELESS),
    ApplicationCredentialKey: WRITE_ONLY_SECRET,
    SkipRegisterAsDistributedCacheHost: OPTION,
  },
  SPFarmAdministrators: listWithParts('Members', CASELESS),
  SPFarmSolution: { WebAppUrls: WEB_APP, LiteralPath: CASELESS },
  SPFeature: { Url: urlOf({ type: 'SPWeb' }, { type: 'SPSite' }, ...WEB_APP.references!) },
  SPInstallLanguagePack: each('BinaryInstallDays BinaryInstallTime', OPTION),
  SPManagedAccount: { Account: OPTION },
  SPManagedMetaDataServiceApp: { TermStoreAdministrators: CASELESS },
  SPManagedMetaDataServiceAppDefault: each('DefaultSiteCollectionProxyName DefaultKeywordProxyName', PROXY),
  // This one is a path below the web application, not an address.
  SPManagedPath: { RelativeUrl: CASELESS },
  SPOfficeOnlineServerBinding: { DnsName: CASELESS },
  SPOutgoingEmailSettings: { SMTPServer: CASELESS },
  SPProductUpdate: each('BinaryInstallDays BinaryInstallTime ShutdownServices', OPTION),
  SPProjectServerADResourcePoolSync: { Url: SITE, GroupNames: CASELESS },
  SPProjectServerGroup: { Url: SITE, ADGroup: CASELESS, ...listWithParts('Members', CASELESS) },
  SPProjectServerLicense: { ProductKey: WRITE_ONLY_SECRET },
  SPPublishServiceApplication: { Name: APPLICATION },
  SPRemoteFarmTrust: { LocalWebAppUrl: WEB_APP },
  SPSearchAuthoritativePage: { Path: URL },
  SPSearchContentSource: { Addresses: URL, LOBSystemSet: ORDERED },
  SPSearchCrawlMapping: { Target: URL },
  SPSearchIndexPartition: each('Servers RootDirectory', CASELESS),
  SPSearchManagedProperty: { CrawledProperties: ORDERED },
  SPSearchResultSource: { ScopeUrl: SITE, SearchServiceAppName: SEARCH },
  SPSearchTopology: each(
    'Admin Crawler ContentProcessing AnalyticsProcessing QueryProcessing IndexPartition FirstPartitionDirectory',
    CASELESS,
  ),
  SPSecureStoreServiceApp: { MasterKey: WRITE_ONLY_SECRET },
  SPServiceAppProxyGroup: listWithParts('ServiceAppProxies', PROXY),
  SPServiceAppSecurity: { ServiceAppName: APPLICATION, ...listWithParts('Members', CASELESS) },
  SPServiceIdentity: { ManagedAccount: ACCOUNT },
  SPShellAdmins: { ...listWithParts('Members', CASELESS), ExcludeDatabases: CASELESS },
  SPSite: {
    Url: urlOf({ type: 'SPWebApplication', by: 'WebAppUrl', within: true }),
    ContentDatabase: nameOf('SPContentDatabase'),
    HostHeaderWebApplication: WEB_APP,
    ...each('OwnerAlias SecondaryOwnerAlias Template', CASELESS),
  },
  SPSiteUrl: { Url: SITE, ...each('Intranet Internet Extranet Custom', URL) },
  SPTrustedIdentityTokenIssuerProviderRealms: {
    IssuerName: nameOf('SPTrustedIdentityTokenIssuer'),
    ...listWithParts('ProviderRealms', {}),
  },
  SPTrustedSecurityTokenIssuer: each('RegisteredIssuerNameIdentifier RegisteredIssuerNameRealm', GUID),
  SPUserProfileServiceApp: { MySiteHostLocation: urlOf({ type: 'SPSite' }), UpdateProxyGroup: OPTION },
  SPUserProfileServiceAppPermissions: {
    ProxyName: PROXY,
    ...each('CreatePersonalSite FollowAndEditProfile UseTagsAndNotes', CASELESS),
  },
  SPUserProfileSyncConnection: { ...each('IncludedOUs ExcludedOUs', DN), ...each('Forest Server', CASELESS) },
  SPUserProfileSyncService: { UserProfileServiceAppName: PROFILES, RunOnlyWhenWriteable: OPTION },
  SPWeb: { Url: urlOf({ type: 'SPWeb', within: true }, ...SITE.references!), Template: CASELESS },
  SPWebAppBlockedFileTypes: listWithParts('Blocked', CASELESS, ['EnsureBlocked', 'EnsureAllowed']),
  SPWebAppClientCallableSettings: listWithParts('ProxyLibraries', CASELESS),
  SPWebAppGeneralSettings: { DefaultQuotaTemplate: QUOTA },
  SPWebAppHttpThrottlingMonitor: { HealthScoreBuckets: ORDERED },
  // Its pool is one of IIS, not an SPServiceAppPool.
  SPWebApplication: {
    ApplicationPool: { references: undefined },
    ApplicationPoolAccount: ACCOUNT,
    WebAppUrl: { references: undefined },
    Path: CASELESS,
  },
  SPWebApplicationExtension: { Path: CASELESS },
  SPWebAppPolicy: { ...listWithParts('Members', {}), SetCacheAccountsPolicy: OPTION },
  SPWorkflowService: { SPSiteUrl: SITE },
};

export const sharePointDsc: Overlay = {
  module: 'SharePointDsc',
  hostRole: 'SharePoint',
  isTypeName,
  behaviours: sharePointDscBehaviours,
  traits: { runAs: RUN_AS, scope: 'environment', ...withFarm() },
  // The module began as xSharePoint.
  formerNames: (type) => [`x${type}`],
  rule({ name, type, values }) {
    if (type !== 'string') return undefined;
    if (name === 'Zone' && values?.includes('Extranet')) return URL_ZONE;
    // An identity provider takes its endpoints to the letter.
    if (/^(SignInUrl|SignOutUrl|ProviderSignOutUri|AuthorizationEndPointUri)$/.test(name)) return EXACT;
    if (/Ur[il]$/i.test(name)) return URL;
    return /(Database|DB)(Name|Server)$|Thumbprint$/.test(name) ? CASELESS : undefined;
  },
  properties: {
    ApplicationPool: nameOf('SPServiceAppPool'),
    ...each('AppDomain HostHeader', CASELESS),
    ...each('DatabaseCredentials Force UseSQLAuthentication', OPTION),
    QuotaTemplate: QUOTA,
    ServiceAccount: ACCOUNT,
    ServiceAppName: SEARCH,
    ServiceAppProxyGroup: nameOf('SPServiceAppProxyGroup'),
    UserProfileService: PROFILES,
    WebAppUrl: WEB_APP,
  },
  types: joinTypes(
    ON_EACH_SERVER,
    MODES,
    ORDER,
    { SPSite: { container: true } },
    { SPFarm: { standalone: { ServerRole: 'SingleServerFarm', RunCentralAdmin: true } } },
    Object.fromEntries(Object.entries(PROPERTIES).map(([type, properties]) => [type, { properties }])),
  ),
  classes: {
    MSFT_SPDatabasePermissions: { Name: nameOf('SPContentDatabase'), ...listWithParts('Members', CASELESS) },
    MSFT_SPExcelFileLocation: { Address: URL },
    MSFT_SPProxyLibraryEntry: { AssemblyName: KEY },
    MSFT_SPServiceAppSecurityEntry: { Username: KEY, AccessLevels: CASELESS },
    MSFT_SPUserProfilePropertyMapping: {
      ConnectionName: { ...KEY, ...nameOf('SPUserProfileSyncConnection') },
      Direction: KEY,
    },
    MSFT_SPWebAppAuthenticationMode: {
      AuthenticationMethod: KEY,
      AuthenticationProvider: { ...KEY, ...nameOf('SPTrustedIdentityTokenIssuer') },
    },
    MSFT_SPWebAppPPSearchDomain: { FQDN: KEY, IsForest: KEY },
    MSFT_SPWebAppSiteDataServers: { Zone: KEY },
    MSFT_SPWebPolicyPermissions: { Username: KEY },
  },
};
