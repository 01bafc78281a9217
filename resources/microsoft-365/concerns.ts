import { wordsIn, type ConcernRules } from '../../src/kit-internal.js';

export const tenantConcerns: ConcernRules = {
  privileges:
    wordsIn(`AAD*Role* EXO*Role* Intune*Role* SCRoleGroup* EXO*Permission AADAuthorizationPolicy AADPermissionGrantPolicy
    AADGroup.Members AADGroup.Owners AADGroup.*Role* AADUser.Roles AADApplication.Permissions AADApplication.Owners AADServicePrincipal`),
  authentication:
    wordsIn(`AADConditionalAccessPolicy AADAuthentication* AADSecurityDefaults AADNamedLocationPolicy AADToken*
    AADCrossTenantAccess* AADPasswordRuleSettings EXOAuthenticationPolicy* *.*LegacyAuth* *.SmtpClientAuthenticationDisabled`),
  data: wordsIn(`SCDLP* SC*Retention* SCSensitivityLabel SCLabelPolicy SPOSharingSettings SPOAccessControlSettings EXOSharingPolicy
    EXOTransportRule EXORetentionPolicy* *.*AutoForward* *.SharingCapability *.*Audit*`),
};
