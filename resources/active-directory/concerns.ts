import { wordsIn, type ConcernRules } from '../../src/kit-internal.js';

export const directoryConcerns: ConcernRules = {
  privileges: wordsIn(`ADGroup.Members* ADGroup.Category ADGroup.ManagedBy ADObjectPermissionEntry ADDomainTrust
    ADManagedServiceAccount.ManagedPasswordPrincipals AD*.*Delegat* AD*.sIDHistory AD*.primaryGroupID AD*.adminCount
    AD*.nTSecurityDescriptor AD*.memberOf *.gPLink *.msDS-AllowedToActOnBehalfOfOtherIdentity`),
  authentication:
    wordsIn(`AD*PasswordPolicy ADServicePrincipalName ADKDSKey ADObjectEnabledState AD*.Enabled* AD*.*Password*
    AD*.SmartcardLogonRequired AD*.userAccountControl AD*.ServicePrincipalNames AD*.*EncryptionType* AD*.accountExpires
    AD*.LogonWorkstations`),
  data: wordsIn('ADOptionalFeature ADOrganizationalUnit.ProtectedFromAccidentalDeletion'),
};
