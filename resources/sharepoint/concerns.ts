import { wordsIn, type ConcernRules } from '../../src/kit-internal.js';

export const farmConcerns: ConcernRules = {
  privileges:
    wordsIn(`SPFarmAdministrators SPShellAdmins SPWebAppPolicy SP*Permission* SPServiceAppSecurity SPAppPrincipal
    SPCacheAccounts SPServiceIdentity SPSite.*OwnerAlias SPWeb.UniquePermissions SP*.ServiceAccount SP*.ApplicationPoolAccount
    SPList.*Security SPProjectServerGroup`),
  authentication:
    wordsIn(`SP*Authentication SPTrusted* SPManagedAccount SPSecurityTokenServiceConfig SPAuthenticationRealm
    SPCertificate* SPPasswordChangeSettings SPSecureStoreServiceApp SPAzureAccessControlServiceAppProxy SP*.AllowAnonymous
    SP*.UseClassic SP*.AllowLegacyEncryption SP*.UseTLS SP*.CertificateThumbprint SP*.CentralAdministrationAuth SP*.SecurityValidation*`),
  data: wordsIn(`SPContentDatabase SPDatabaseAAG SPIrmSettings SPAntivirusSettings SPWebAppSiteUseAndDeletion SP*.*Database*
    SP*.*RecycleBin* SPList.*Version* SPSite.Url SPWeb.Url SPWebApplication.WebAppUrl`),
};
