import {
  CASELESS,
  DN,
  GUID,
  OPTION,
  SIGN_IN,
  each,
  joinTypes,
  listWithParts,
  nameOf,
} from '../../../src/kit-internal.js';
import type { Overlay, Roles } from '../../../src/kit.js';
import { activeDirectoryBehaviours } from './behaviours.js';
import { domainOf } from '../model/domain-of.js';

const IN_X_ACTIVE_DIRECTORY = each(
  `ADComputer ADDomain ADDomainController ADDomainDefaultPasswordPolicy ADDomainTrust ADForestProperties ADGroup ADKDSKey
   ADManagedServiceAccount ADObjectEnabledState ADObjectPermissionEntry ADOrganizationalUnit ADReplicationSite
   ADReplicationSiteLink ADReplicationSubnet ADServicePrincipalName ADUser WaitForADDomain`,
  true,
);

const PRINCIPAL = nameOf({ type: 'ADUser', by: 'UserName' }, 'ADGroup', 'ADComputer', 'ADManagedServiceAccount');
const CONTAINER: Roles = {
  ...DN,
  references: [{ type: 'ADOrganizationalUnit', by: 'DistinguishedName', within: true }],
};
const SITE = nameOf('ADReplicationSite');
const READ_ONLY_CONTROLLER = each(
  'DelegatedAdministratorAccountName AllowPasswordReplicationAccountName DenyPasswordReplicationAccountName',
  CASELESS,
);

const suffixes = (list: string): Record<string, Roles> =>
  listWithParts(list, CASELESS, [`${list}ToAdd`, `${list}ToRemove`]);

/** The Windows services that can start only once the server is a domain controller. */
const OWN_SERVICES = ['ADWS', 'DFSR', 'DNS', 'IsmServ', 'Kdc', 'Netlogon', 'NTDS'].map((name) => `Service/${name}`);

export const activeDirectoryDsc: Overlay = {
  module: 'ActiveDirectoryDsc',
  behaviours: activeDirectoryBehaviours,
  hostRole: 'DomainController',
  traits: { domainOf, scope: 'environment', after: ['ADDomain', 'WaitForADDomain'] },
  formerNames: (type) => (IN_X_ACTIVE_DIRECTORY[type] ? [`x${type}`] : undefined),
  properties: {
    Credential: { ...SIGN_IN, formerNames: ['DomainAdministratorCredential'] },
    TargetCredential: { ...SIGN_IN, formerNames: ['TargetDomainAdministratorCredential'] },
    ...each('DomainController EnterpriseAdministratorCredential', SIGN_IN),
    ...each('RestoreFromRecycleBin MembershipAttribute', OPTION),
    ...each('DatabasePath LogPath SysvolPath UserPrincipalName ServicePrincipalNames', CASELESS),
    ...each('DistinguishedName Manager ManagedBy', DN),
    Path: CONTAINER,
  },
  types: joinTypes(
    each('ADDomain ADDomainController ADDomainControllerProperties WaitForADDomain', { scope: 'node' }),
    each('ADDomain ADDomainController', { creates: OWN_SERVICES }),
    {
      ADComputer: { properties: { DnsHostName: CASELESS, ...each('RequestFile EnabledOnCreation', OPTION) } },
      ADDomain: {
        after: [],
        properties: {
          ...each('ParentDomainName DomainNetBiosName', CASELESS),
          DnsDelegationCredential: SIGN_IN,
          SuppressReboot: OPTION,
        },
      },
      ADDomainController: { properties: { SiteName: SITE, InstallationMediaPath: OPTION, ...READ_ONLY_CONTROLLER } },
      ADDomainTrust: { properties: { AllowTrustRecreation: OPTION } },
      ADFineGrainedPasswordPolicy: { properties: { Subjects: PRINCIPAL } },
      ADForestProperties: {
        properties: { ...suffixes('ServicePrincipalNameSuffix'), ...suffixes('UserPrincipalNameSuffix') },
      },
      ADGroup: { properties: listWithParts('Members', PRINCIPAL) },
      ADKDSKey: {
        properties: { EffectiveTime: { text: 'date' }, ...each('AllowUnsafeEffectiveTime ForceRemove', OPTION) },
      },
      ADManagedServiceAccount: {
        after: ['ADDomain', 'WaitForADDomain', 'ADKDSKey'],
        properties: { ManagedPasswordPrincipals: PRINCIPAL },
      },
      ADObjectEnabledState: { properties: { Identity: nameOf('ADComputer') } },
      ADObjectPermissionEntry: {
        follows: ['ADUser', 'ADGroup', 'ADComputer'],
        properties: each('ObjectType InheritedObjectType', GUID),
      },
      ADReadOnlyDomainControllerAccount: { properties: { SiteName: SITE, ...READ_ONLY_CONTROLLER } },
      ADReplicationSite: { properties: { RenameDefaultFirstSiteName: OPTION } },
      ADReplicationSiteLink: {
        properties: {
          SitesIncluded: { ...SITE, includes: 'SitesIncluded' },
          SitesExcluded: { ...CASELESS, excludes: 'SitesIncluded' },
        },
      },
      ADReplicationSubnet: { properties: { Site: SITE } },
      ADServicePrincipalName: { properties: { Account: PRINCIPAL } },
      ADUser: { properties: each('Password PasswordAuthentication PasswordNeverResets', OPTION) },
      WaitForADDomain: {
        after: ['ADDomain'],
        properties: { SiteName: CASELESS, ...each('WaitTimeout RestartCount WaitForValidCredentials', OPTION) },
      },
    },
  ),
};
