import type { Collector } from '../../../src/kit-internal.js';

/** The types that the SharePointDsc*.ps1 files read by calling SharePointDsc's own Get-TargetResource. */
export const SHAREPOINT_DSC_TYPES = `
  SPAccessServiceApp SPAccessServices2010 SPAlternateUrl SPAntivirusSettings SPAppCatalog SPAppDomain
  SPAppManagementServiceApp SPAppStoreSettings SPAuthenticationRealm SPAzureAccessControlServiceAppProxy
  SPBCSServiceApp SPBlobCacheSettings SPCacheAccounts SPCertificateSettings SPDatabaseAAG SPDesignerSettings
  SPDiagnosticLoggingSettings SPDiagnosticsProvider SPDistributedCacheClientSettings SPDistributedCacheService
  SPExcelServiceApp SPFarm SPFarmAdministrators SPFarmPropertyBag SPFarmSolution SPHealthAnalyzerRuleState
  SPIncomingEmailSettings SPInfoPathFormsServiceConfig SPIrmSettings SPLogLevel SPMachineTranslationServiceApp
  SPManagedAccount SPManagedMetaDataServiceApp SPManagedMetaDataServiceAppDefault SPOAppPrincipalMgmtServiceAppProxy
  SPOfficeOnlineServerBinding SPOfficeOnlineServerSupressionSettings SPOutgoingEmailSettings SPPasswordChangeSettings
  SPPerformancePointServiceApp SPPowerPointAutomationServiceApp SPProjectServerAdditionalSettings
  SPProjectServerADResourcePoolSync SPProjectServerLicense SPProjectServerPermissionMode SPProjectServerServiceApp
  SPProjectServerTimeSheetSettings SPProjectServerUserSyncSettings SPProjectServerWssSettings
  SPPublishServiceApplication SPQuotaTemplate SPSearchAuthoritativePage SPSearchContentSource SPSearchCrawlDatabase
  SPSearchCrawlerImpactRule SPSearchCrawlMapping SPSearchCrawlRule SPSearchFileType SPSearchIndexPartition
  SPSearchManagedProperty SPSearchMetadataCategory SPSearchResultSource SPSearchServiceApp SPSearchServiceSettings
  SPSearchTopology SPSecureStoreServiceApp SPSecurityTokenServiceConfig SPSelfServiceSiteCreation SPService
  SPServiceAppPool SPServiceAppProxyGroup SPServiceAppSecurity SPServiceIdentity SPServiceInstance
  SPSessionStateService SPShellAdmins SPSiteUrl SPStateServiceApp SPSubscriptionSettingsServiceApp SPTimerJobState
  SPTrustedIdentityTokenIssuer SPTrustedIdentityTokenIssuerProviderRealms SPTrustedRootAuthority
  SPTrustedSecurityTokenIssuer SPUsageApplication SPUsageDefinition SPUserProfileProperty SPUserProfileSection
  SPUserProfileServiceApp SPUserProfileServiceAppPermissions SPUserProfileSyncConnection SPUserProfileSyncService
  SPVisioServiceApp SPWebAppAuthentication SPWebAppBlockedFileTypes SPWebAppClientCallableSettings
  SPWebAppGeneralSettings SPWebApplicationAppDomain SPWebApplicationExtension SPWebAppPeoplePickerSettings
  SPWebAppPermissions SPWebAppPolicy SPWebAppPropertyBag SPWebAppProxyGroup SPWebAppSiteUseAndDeletion
  SPWebAppSuiteBar SPWebAppThrottlingSettings SPWebAppWorkflowSettings SPWordAutomationServiceApp SPWorkflowService
  SPWorkManagementServiceApp
`
  .trim()
  .split(/\s+/);

const filesIn = (folder: string, names: string[]): string[] => names.map((name) => `sharepoint/${folder}/${name}.ps1`);

export const farmCollector: Collector = {
  onThisServer: [
    ...filesIn('collector', ['SharePointDscKeys', 'SharePointDscFarm', 'SharePointDscServices', 'SharePointDsc']),
    // Content is read by the same code as in the shipped module, so that a dump and the module's Test agree.
    ...filesIn('SharePointContentDsc/Read', [
      'Columns',
      'Connections',
      'ContentTypes',
      'FeatureElements',
      'FeatureLists',
      'FeatureModules',
      'Features',
      'Files',
      'InfoPath',
      'Lists',
      'Objects',
      'Secrets',
      'Sites',
      'WebParts',
      'Xml',
    ]),
    ...filesIn('collector', ['Farm', 'FarmFeatures', 'FarmFiles', 'FarmWebs']),
  ],
  types: SHAREPOINT_DSC_TYPES,
};
