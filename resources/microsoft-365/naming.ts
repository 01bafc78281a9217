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
  AzureADMyOrg, AzureADMultipleOrgs, Delegated, AppOnly, Exchange, SharePoint, OneDriveForBusiness`;

/** Microsoft's own applications, such as Graph, and the built-in authentication strengths. */
const OWN_ID = /^0000[\da-f]{4}0(000|ff1)0{4}(c000|ce00)0{12}$|^000000[\da-f]{2}0{4}0ff1ce0{14}$/;

export default {
  names: `${ROLES}, ${POLICIES}, ${VALUES}`,
  values: {
    '*.odataType *.dataType': [/^#microsoft\.graph\.\w+$/],
    '*.SettingDefinitionId *.SettingValueTemplateId': [/^(device|user)_vendor_msft_\w+$/],
    '*.OmaUri': [/^\.\/(Device\/|User\/)?Vendor\/MSFT\/[A-Za-z/]+$/],
    '*.PreferredLanguage *.Language *.Locale': [/^[a-z]{2}-[A-Z]{2}$/],
    '*.Template': [
      /^(STS|GROUP|SITEPAGEPUBLISHING|TEAMCHANNEL|SRCHCEN|SPSMSITEHOST|APPCATALOG|REDIRECTSITE|EHS)#\d+$/i,
    ],
  },
  syntax: 'Tag',
  codeWords: `OrganizationName TenantId ApplicationId ApplicationSecret CertificateThumbprint CertificatePath Credscredential
    GlobalAdminAccount ManagedIdentity AccessTokens`,
  codes: [{ pattern: /(?:(?:-my|-admin)?\.sharepoint|(?:\.mail)?\.onmicrosoft|\.mail\.protection\.outlook)\.com\b/ }],
  isOwnId: (id) => OWN_ID.test(id),
  personal: 'AADUser.City AADUser.State AADUser.Office',
} satisfies Naming;
