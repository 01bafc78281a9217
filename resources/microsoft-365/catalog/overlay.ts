import {
  CASELESS,
  KEY,
  OPTION,
  ORDERED,
  SECRET,
  SIGN_IN,
  URL,
  each,
  listWithParts,
  nameOf,
} from '../../../src/kit-internal.js';
import { own, type Overlay, type Roles } from '../../../src/kit.js';
import { timeRoles } from './times.js';

const FORMER_NAMES = {
  AADGroup: ['AADMSGroup'],
  AADGroupLifecyclePolicy: ['AADMSGroupLifecyclePolicy'],
  AADUser: ['O365User'],
};

const GROUP = nameOf({ type: 'AADGroup', by: 'DisplayName' });
const USER = nameOf('AADUser');
const SITE: Roles = { ...URL, references: [{ type: 'SPOSite' }] };

/** A rule that belongs to the policy which the given property names. */
const rulesOf = (policies: Record<string, string>, property: string): typeof PROPERTIES =>
  Object.fromEntries(Object.entries(policies).map(([rule, policy]) => [rule, { [property]: nameOf(policy) }]));

const PROPERTIES: Record<string, Record<string, Roles>> = {
  AADAccessReviewDefinition: { StageSettings: ORDERED },
  AADConditionalAccessPolicy: {
    ...each('IncludeUsers ExcludeUsers', USER),
    ...each('IncludeGroups ExcludeGroups', GROUP),
    ...each('IncludeLocations ExcludeLocations', nameOf('AADNamedLocationPolicy')),
    AuthenticationStrength: nameOf('AADAuthenticationStrengthPolicy'),
  },
  AADGroup: { ...each('Owners Members', USER), GroupAsMembers: GROUP, MemberOf: CASELESS },
  AADUser: { Password: OPTION },
  EXOAntiPhishRule: { AntiPhishPolicy: nameOf('EXOAntiPhishPolicy') },
  EXOAvailabilityAddressSpace: { Credentials: SECRET },
  EXOHostedContentFilterRule: { HostedContentFilterPolicy: nameOf('EXOHostedContentFilterPolicy') },
  EXOHostedOutboundSpamFilterRule: { HostedOutboundSpamFilterPolicy: nameOf('EXOHostedOutboundSpamFilterPolicy') },
  EXOMalwareFilterRule: { MalwareFilterPolicy: nameOf('EXOMalwareFilterPolicy') },
  EXOSafeAttachmentRule: { SafeAttachmentPolicy: nameOf('EXOSafeAttachmentPolicy') },
  EXOSafeLinksRule: { SafeLinksPolicy: nameOf('EXOSafeLinksPolicy') },
  IntuneAntivirusPolicyWindows10SettingCatalog: { signatureupdatefallbackorder: ORDERED },
  IntuneDeviceConfigurationDefenderForEndpointOnboardingPolicyWindows10: each(
    'AdvancedThreatProtectionOnboardingBlob AdvancedThreatProtectionOffboardingBlob',
    SECRET,
  ),
  IntuneDeviceConfigurationVpnPolicyWindows10: { DnsSuffixes: ORDERED },
  IntuneDeviceConfigurationWindowsTeamPolicyWindows10: { AzureOperationalInsightsWorkspaceKey: SECRET },
  IntuneEndpointDetectionAndResponsePolicyWindows10: { ConfigurationBlob: SECRET },
  O365Group: each('ManagedBy Members', USER),
  PPTenantIsolationSettings: listWithParts('Rules', {}),
  ...rulesOf(
    {
      SCAutoSensitivityLabelRule: 'SCAutoSensitivityLabelPolicy',
      SCCaseHoldRule: 'SCCaseHoldPolicy',
      SCDeviceConditionalAccessRule: 'SCDeviceConditionalAccessPolicy',
      SCDeviceConfigurationRule: 'SCDeviceConfigurationPolicy',
      SCDLPComplianceRule: 'SCDLPCompliancePolicy',
      SCRetentionComplianceRule: 'SCRetentionCompliancePolicy',
      SCSupervisoryReviewRule: 'SCSupervisoryReviewPolicy',
    },
    'Policy',
  ),
  SCLabelPolicy: { Labels: nameOf('SCSensitivityLabel') },
  SCSensitivityLabel: { ParentId: nameOf('SCSensitivityLabel') },
  SPOApp: { Overwrite: OPTION },
  ...each('SPOHubSite SPOPropertyBag SPOSiteAuditSettings SPOSiteGroup', { Url: SITE }),
  SPOOrgAssetsLibrary: { LibraryUrl: { ...URL, references: [{ type: 'SPOSite', within: true }] } },
  SPOSite: { Url: URL, Owner: USER },
  TeamsAppSetupPolicy: each('PinnedAppBarApps PinnedMessageBarApps', ORDERED),
  TeamsChannel: { TeamName: nameOf('TeamsTeam') },
  TeamsMeetingBroadcastConfiguration: { SdnApiToken: SECRET },
  TeamsTenantDialPlan: { NormalizationRules: ORDERED },
  TeamsUser: { TeamName: nameOf('TeamsTeam'), User: USER },
  TeamsVoiceRoute: { OnlinePstnUsages: nameOf('TeamsPstnUsage') },
  TeamsVoiceRoutingPolicy: { OnlinePstnUsages: { ...ORDERED, ...nameOf('TeamsPstnUsage') } },
};

export const microsoft365Dsc: Overlay = {
  module: 'Microsoft365DSC',
  traits: { scope: 'environment' },
  rule: timeRoles,
  formerNames: (type) => own<string[]>(FORMER_NAMES, type),
  properties: each(
    `Credential ApplicationId ApplicationSecret TenantId CertificateThumbprint CertificatePath CertificatePassword
     ManagedIdentity AccessTokens`,
    SIGN_IN,
  ),
  types: Object.fromEntries(Object.entries(PROPERTIES).map(([type, properties]) => [type, { properties }])),
  classes: {
    MSFT_AADIdentityAPIConnectionCertificate: { Pkcs12Value: SECRET },
    MSFT_DeviceManagementConfigurationPolicyAssignments: { groupDisplayName: GROUP },
    MSFT_MicrosoftGraphapprovalsettings: { ApprovalStages: ORDERED },
    MSFT_PPTenantRule: { TenantName: KEY },
    MSFT_SCLabelLocaleSettings: { localeKey: KEY },
    MSFT_SCLabelSetting: { Key: KEY },
    MSFT_SPOUserProfilePropertyInstance: { Key: KEY },
  },
};
