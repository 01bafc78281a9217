// The facts are from CISA's SCuBA baselines for Exchange Online, SharePoint and the security suite.
import type { CheckedInstances, PlatformCheck } from '../../../src/kit.js';
import { conditionalAccessChecks } from './conditional-access.js';
import { has, scuba } from './settings.js';

/** A value that is a mistake wherever it stands. */
interface Mistake {
  type: string;
  property: string;
  value: string | boolean;
  /** What follows from it, as a clause. */
  effect: string;
  unless?(checked: CheckedInstances): boolean;
}

function settingCheck(facts: Omit<PlatformCheck, 'types' | 'run'>, ...mistakes: Mistake[]): PlatformCheck {
  return {
    ...facts,
    types: [...new Set(mistakes.map(({ type }) => type))] as [string, ...string[]],
    *run(checked) {
      for (const { type, property, value, effect, unless } of mistakes) {
        if (unless?.(checked)) continue;
        for (const instance of checked.instancesOf(type)) {
          if (!has(instance, property, value)) continue;
          const subject = instance.schema.find('IsSingleInstance') ? type : `${type} ${instance.key}`;
          yield { type, subject, message: `${property} is ${value}, so ${effect}` };
        }
      }
    },
  };
}

const ANYONE = 'ExternalUserAndGuestSharing';
const ONEDRIVE_LINKS = 'OneDrive allows links that need no sign-in';

/** A site cannot share more widely than its tenant. */
const tenantForbidsAnyone = (checked: CheckedInstances): boolean =>
  checked
    .instancesOf('SPOSharingSettings')
    .some((settings) =>
      ['Disabled', 'ExistingExternalUserSharingOnly', 'ExternalUserSharingOnly'].some((level) =>
        has(settings, 'SharingCapability', level),
      ),
    );

export const checks: PlatformCheck[] = [
  ...conditionalAccessChecks,
  settingCheck(
    {
      id: 'm365-smtp-auth',
      severity: 'warning',
      title: 'SMTP AUTH is on for the whole tenant',
      advice: `Turn it off for the tenant, and on only for the mailboxes that need it. ${scuba('MS.EXO.5.1v1')}`,
    },
    {
      type: 'EXOTransportConfig',
      property: 'SmtpClientAuthenticationDisabled',
      value: false,
      effect: 'any mailbox may send through SMTP AUTH',
    },
  ),
  settingCheck(
    {
      id: 'm365-external-forwarding',
      severity: 'error',
      title: 'Mail may be forwarded outside automatically',
      advice: `Turn automatic forwarding off, except to named domains that need it. ${scuba('MS.EXO.1.1v2')}`,
    },
    {
      type: 'EXORemoteDomain',
      property: 'AutoForwardEnabled',
      value: true,
      effect: 'this remote domain allows automatic forwarding',
    },
    {
      type: 'EXOHostedOutboundSpamFilterPolicy',
      property: 'AutoForwardingMode',
      value: 'On',
      effect: 'this policy lets forwarded mail out',
    },
  ),
  settingCheck(
    {
      id: 'm365-anonymous-sharing',
      severity: 'error',
      title: 'Files can be shared with anyone',
      advice: `Limit sharing to existing guests, or to your own organization. ${scuba('MS.SHAREPOINT.1.1v1 and MS.SHAREPOINT.1.2v1')}`,
    },
    {
      type: 'SPOSharingSettings',
      property: 'SharingCapability',
      value: ANYONE,
      effect: 'SharePoint allows links that need no sign-in',
    },
    ...[
      { type: 'SPOSharingSettings', property: 'MySiteSharingCapability', effect: ONEDRIVE_LINKS },
      { type: 'SPOTenantSettings', property: 'OneDriveSharingCapability', effect: ONEDRIVE_LINKS },
      { type: 'SPOSite', property: 'SharingCapability', effect: 'this site allows links that need no sign-in' },
    ].map((mistake) => ({ ...mistake, value: ANYONE, unless: tenantForbidsAnyone })),
  ),
  settingCheck(
    {
      id: 'm365-auditing-off',
      severity: 'error',
      title: 'Auditing is off',
      advice: `Turn on the unified audit log and mailbox auditing. ${scuba('MS.SECURITYSUITE.5.1v1 and MS.EXO.13.1v1')}`,
    },
    {
      type: 'O365AdminAuditLogConfig',
      property: 'UnifiedAuditLogIngestionEnabled',
      value: 'Disabled',
      effect: 'the unified audit log records nothing',
    },
    { type: 'EXOOrganizationConfig', property: 'AuditDisabled', value: true, effect: 'no mailbox is audited' },
    {
      type: 'EXOMailboxAuditBypassAssociation',
      property: 'AuditBypassEnabled',
      value: true,
      effect: 'what this account does in mailboxes is not audited',
    },
  ),
];
