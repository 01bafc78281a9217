import { describe, expect, it } from 'vitest';
import { checkSources } from '../../../src/index.js';
import { registry } from '../../support/load.js';
import { NEW, OLD, script, text } from './exports.js';

const policy = (name: string, settings: Record<string, string>) =>
  `AADConditionalAccessPolicy ${name} { ${Object.entries({
    DisplayName: `'${name}'`,
    State: "'enabled'",
    IncludeUsers: "@('All')",
    IncludeApplications: "@('All')",
    ...settings,
  })
    .map((entry) => entry.join(' = '))
    .join('; ')} }\n`;
const block = (more = {}) =>
  policy('Block', { ClientAppTypes: "@('exchangeActiveSync', 'other')", BuiltInControls: "@('block')", ...more });
const mfa = (more = {}) => policy('Mfa', { ClientAppTypes: "@('all')", BuiltInControls: "@('mfa')", ...more });
const single = (type: string, settings: string) => `${type} s { IsSingleInstance = 'Yes'; ${settings} }\n`;
const ANYONE = "SharingCapability = 'ExternalUserAndGuestSharing'";
const SITE = `SPOSite s { Url = 'https://elm.test'; Title = 't'; Owner = 'o'; TimeZoneId = 4; ${ANYONE} }\n`;

describe.each([OLD, NEW])('the findings in an export of %s', (version) => {
  it.each([
    [block() + mfa(), ''],
    [block() + mfa({ BuiltInControls: '@()', AuthenticationStrength: "'Phishing-resistant MFA'" }), ''],
    [block() + mfa({ ExcludeUsers: '@("rescue@$OrganizationName")' }), ''],
    [block() + mfa({ State: '$env:STATE' }), ''],
    [mfa(), 'legacy-authentication'],
    [block({ ClientAppTypes: "@('other')" }) + mfa(), 'legacy-authentication'],
    [block({ State: "'enabledForReportingButNotEnforced'" }) + mfa(), 'legacy-authentication policy-not-enforced'],
    [block() + mfa({ State: "'disabled'" }), 'admin-mfa policy-not-enforced'],
    [block() + mfa({ IncludeUsers: '@()', IncludeRoles: "@('Global Administrator')" }), 'admin-mfa'],
    [block() + mfa({ ExcludeRoles: "@('Exchange Administrator')" }), 'admin-mfa'],
    [block() + mfa({ SignInRiskLevels: "@('high')" }), 'admin-mfa'],
    [block() + mfa({ BuiltInControls: "@('mfa', 'compliantDevice')", GrantControlOperator: "'OR'" }), 'admin-mfa'],
    [mfa({ State: "'disabled'" }) + single('AADSecurityDefaults', 'IsEnabled = $true'), 'policy-not-enforced'],
    [single('AADSecurityDefaults', 'IsEnabled = $false'), ''],
    ["EXORemoteDomain d { Identity = 'Default'; AutoForwardEnabled = $true }", 'external-forwarding'],
    ["EXORemoteDomain d { Identity = 'Default'; AutoForwardEnabled = $false }", ''],
    ["EXOHostedOutboundSpamFilterPolicy p { Identity = 'P'; AutoForwardingMode = 'On' }", 'external-forwarding'],
    [single('EXOTransportConfig', 'SmtpClientAuthenticationDisabled = $false'), 'smtp-auth'],
    [single('SPOSharingSettings', ANYONE), 'anonymous-sharing'],
    [SITE, 'anonymous-sharing'],
    [SITE + single('SPOSharingSettings', "SharingCapability = 'Disabled'"), ''],
    [single('O365AdminAuditLogConfig', "UnifiedAuditLogIngestionEnabled = 'Disabled'"), 'auditing-off'],
    [single('EXOOrganizationConfig', 'AuditDisabled = $true'), 'auditing-off'],
    ['AADLocker l { Name = "x" }', ''],
  ])('case %#', async (blocks, ids) => {
    const { findings } = await checkSources(text(script(blocks, version)), { registry });
    expect(
      findings
        .map(({ id }) => id.replace('m365-', ''))
        .sort()
        .join(' '),
    ).toBe(ids);
    for (const { advice } of findings) expect(advice).toContain('CISA SCuBA');
  });
});
