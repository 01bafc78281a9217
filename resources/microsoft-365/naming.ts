// What every tenant has. Many properties take one of a few values that their schemas do not list.
import type { Naming } from '../../src/kit-internal.js';

const ROLES = `Application Administrator, Authentication Administrator, Billing Administrator
  Cloud Application Administrator, Compliance Administrator, Conditional Access Administrator, Directory Readers
  Exchange Administrator, Global Administrator, Global Reader, Groups Administrator, Helpdesk Administrator
  Intune Administrator, License Administrator, Password Administrator, Privileged Authentication Administrator
  Privileged Role Administrator, Reports Reader, Security Administrator, Security Operator, Security Reader
  SharePoint Administrator, Teams Administrator, User Administrator, Organization Management, Recipient Management`;

const POLICIES = `Global, Default Policy, OwaMailboxPolicy-Default, Default Sharing Policy, Default Role Assignment Policy
  Office365 AntiPhish Default, Default MRM Policy, DefaultFullAccessPolicy, DefaultFullAccessWithNotificationPolicy
  AdminOnlyAccessPolicy, Built-In Protection Policy`;

const VALUES = `Office365, AllTrusted, GuestsOrExternalUsers, MicrosoftAdminPortals, all_users, notConfigured, NotSet
  Everyone, EveryoneInCompany, EveryoneInCompanyExcludingGuests, EnabledUserOverride, DisabledUserOverride, Unified
  DynamicMembership, Private, Public, HiddenMembership, browser, mobileAppsAndDesktopClients, exchangeActiveSync, mfa
  compliantDevice, domainJoinedDevice, approvedApplication, compliantApplication, passwordChange, android, iOS, macOS
  linux, windowsPhone, Microsoft Graph, Quarantine, MoveToJmf, NoAction, Enable, Disable, Enforce, Audit, AuditOnly
  AzureADMyOrg, AzureADMultipleOrgs, Delegated, AppOnly, Exchange, SharePoint, OneDriveForBusiness, AllowFullAccess
  AllowLimitedAccess, BlockAccess, PreserveDSNBody, UseExchangeDSNs, DoNotConvert, MayCreate, MustCreate, NoCreate`;

/** Microsoft's own applications, such as Graph, and the built-in authentication strengths. */
const OWN_ID = /^0000[\da-f]{4}0(000|ff1)0{4}(c000|ce00)0{12}$|^000000[\da-f]{2}0{4}0ff1ce0{14}$/;

const SETTING_ID = /^(device|user)_vendor_msft_[\w~]+$/;

export default {
  names: `${ROLES}, ${POLICIES}, ${VALUES}`,
  values: {
    '*.odataType *.dataType': [/^#microsoft\.graph\.\w+$/],
    '*.SettingDefinitionId': [SETTING_ID],
    '*.PublicCdnAllowedFileTypes': [/^((CSS|EOT|GIF|ICO|JPEG|JPG|JS|MAP|PNG|SVG|TTF|WOFF2?)(,|$))+$/i],
    '*.AuthenticationStrength': ['Multifactor authentication, Passwordless MFA, Phishing-resistant MFA'],
    '*.OmaUri': [/^\.\/(Device\/|User\/)?Vendor\/MSFT\/[A-Za-z/]+$/],
    '*.PreferredLanguage *.Language *.Locale': [/^[a-z]{2}-[A-Z]{2}$/],
    '*.Template': [
      /^(STS|GROUP|SITEPAGEPUBLISHING|TEAMCHANNEL|SRCHCEN|SPSMSITEHOST|APPCATALOG|REDIRECTSITE|EHS|POINTPUBLISHINGHUB|POINTPUBLISHINGTOPIC)#\d+$/i,
    ],
  },
  // A choice in the settings catalog is its setting's ID and a number.
  defines: (place, text) => /\.value$/i.test(place) && SETTING_ID.test(text),
  syntax: 'Tag',
  codeWords: `OrganizationName TenantId ApplicationId ApplicationSecret CertificateThumbprint CertificatePath Credscredential
    GlobalAdminAccount ManagedIdentity AccessTokens`,
  codes: [{ pattern: /(?:(?:-my|-admin)?\.sharepoint|(?:\.mail)?\.onmicrosoft|\.mail\.protection\.outlook)\.com\b/ }],
  isOwnId: (id) => OWN_ID.test(id),
  personal: 'AADUser.City AADUser.State AADUser.Office',
} satisfies Naming;
