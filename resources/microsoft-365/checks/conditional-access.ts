// The facts are from CISA's SCuBA baseline for Microsoft Entra ID.
import type { Instance } from '../../../src/kit-internal.js';
import { isExpression, sameName, type CheckedInstances, type PlatformCheck } from '../../../src/kit.js';
import { has, scuba, valuesOf } from './settings.js';

const POLICY = 'AADConditionalAccessPolicy';

const PRIVILEGED_ROLES = [
  'Global Administrator',
  'Privileged Role Administrator',
  'User Administrator',
  'SharePoint Administrator',
  'Exchange Administrator',
  'Hybrid Identity Administrator',
  'Application Administrator',
  'Cloud Application Administrator',
];

/** Conditions that limit a policy to some sign-ins, unless they say All. */
const LIMITS =
  'IncludeLocations IncludePlatforms UserRiskLevels SignInRiskLevels InsiderRiskLevels TransferMethods'.split(' ');
const DECIDING = 'State IncludeUsers IncludeRoles IncludeApplications ClientAppTypes BuiltInControls'.split(' ');

const isLimited = (policy: Instance): boolean =>
  LIMITS.some((name) => valuesOf(policy, name).length > 0 && !has(policy, name, 'All') && !has(policy, name, 'none')) ||
  (has(policy, 'DeviceFilterMode', 'include') && valuesOf(policy, 'DeviceFilterRule').length > 0);

/** The policies that are on for every sign-in to every application. Undefined if a lack of one would prove nothing. */
function policiesInForce(checked: CheckedInstances): Instance[] | undefined {
  const policies = checked.instancesOf(POLICY);
  const isUnresolved = (policy: Instance): boolean =>
    DECIDING.some((name) => valuesOf(policy, name).some(isExpression));
  if (!checked.isCollected(POLICY) || policies.some(isUnresolved)) return undefined;
  // Security defaults block legacy authentication, and ask administrators for MFA.
  if (checked.instancesOf('AADSecurityDefaults').some((defaults) => has(defaults, 'IsEnabled', true))) return undefined;
  return policies.filter(
    (policy) => has(policy, 'State', 'enabled') && has(policy, 'IncludeApplications', 'All') && !isLimited(policy),
  );
}

function demandsMfa(policy: Instance): boolean {
  const clients = ['browser', 'mobileAppsAndDesktopClients'];
  const coversClients =
    valuesOf(policy, 'ClientAppTypes').length === 0 ||
    has(policy, 'ClientAppTypes', 'all') ||
    clients.every((client) => has(policy, 'ClientAppTypes', client));
  const others = valuesOf(policy, 'BuiltInControls').filter((one) => typeof one !== 'string' || !sameName(one, 'mfa'));
  const asks = has(policy, 'BuiltInControls', 'mfa') || valuesOf(policy, 'AuthenticationStrength').length > 0;
  // With OR, a compliant device would do in the place of MFA.
  return coversClients && asks && (others.length === 0 || has(policy, 'GrantControlOperator', 'AND'));
}

export const conditionalAccessChecks: PlatformCheck[] = [
  {
    id: 'm365-legacy-authentication',
    severity: 'error',
    title: 'Legacy authentication is not blocked',
    advice: `Turn on a policy that blocks Exchange ActiveSync and other clients for all users and applications. ${scuba('MS.AAD.1.1v1')}`,
    types: [POLICY],
    *run(checked) {
      const policies = policiesInForce(checked);
      const blocks = (client: string): boolean =>
        policies!.some(
          (policy) =>
            has(policy, 'IncludeUsers', 'All') &&
            has(policy, 'BuiltInControls', 'block') &&
            has(policy, 'ClientAppTypes', client),
        );
      const open = policies ? ['exchangeActiveSync', 'other'].filter((client) => !blocks(client)) : [];
      if (open.length === 0) return;
      const message = `no policy that is on blocks these client types for all users: ${open.join(', ')}`;
      yield { subject: 'Conditional access', message };
    },
  },
  {
    id: 'm365-admin-mfa',
    severity: 'error',
    title: 'Administrators can sign in without MFA',
    advice: `Turn on a policy that requires MFA of these roles for all applications, at best a phishing-resistant kind. ${scuba('MS.AAD.3.2v2 and MS.AAD.3.6v1')}`,
    types: [POLICY],
    *run(checked) {
      const policies = policiesInForce(checked)?.filter(demandsMfa);
      const isCovered = (role: string): boolean =>
        policies!.some(
          (policy) =>
            (has(policy, 'IncludeUsers', 'All') || has(policy, 'IncludeRoles', role)) &&
            !has(policy, 'ExcludeRoles', role),
        );
      const open = policies ? PRIVILEGED_ROLES.filter((role) => !isCovered(role)) : [];
      if (open.length > 0)
        yield { subject: 'Conditional access', message: `no policy that is on requires MFA of ${open.join(', ')}` };
    },
  },
  {
    id: 'm365-policy-not-enforced',
    severity: 'warning',
    title: 'A conditional access policy is off, or only reports',
    advice: `Once it is tested, set its State to enabled, or else remove it. ${scuba('Entra ID baseline, "Conditional Access Policies"')}`,
    types: [POLICY],
    *run(checked) {
      for (const policy of checked.instancesOf(POLICY)) {
        if (has(policy, 'State', 'disabled')) yield { subject: policy.key, message: 'is off' };
        if (has(policy, 'State', 'enabledForReportingButNotEnforced'))
          yield { subject: policy.key, message: 'only reports, and enforces nothing' };
      }
    },
  },
];
