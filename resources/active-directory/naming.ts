// What every domain has. The names are the English ones: a translated built-in group is replaced like any other.
import type { Naming } from '../../src/kit-internal.js';
import { guidOf, protection, sidOf } from './model/entries.js';
import type { Directory } from './model/section.js';

const ACCOUNTS = `Administrator, Guest, krbtgt, DefaultAccount, Access Control Assistance Operators, Account Operators
  Administrators, Allowed RODC Password Replication Group, Backup Operators, Cert Publishers
  Certificate Service DCOM Access, Cloneable Domain Controllers, Cryptographic Operators
  Denied RODC Password Replication Group, DHCP Administrators, DHCP Users, Distributed COM Users, DnsAdmins
  DnsUpdateProxy, Domain Admins, Domain Computers, Domain Controllers, Domain Guests, Domain Users, Enterprise Admins
  Enterprise Domain Controllers, Enterprise Key Admins, Enterprise Read-only Domain Controllers, Event Log Readers
  Group Policy Creator Owners, Guests, Hyper-V Administrators, IIS_IUSRS, Incoming Forest Trust Builders, Key Admins
  Network Configuration Operators, Performance Log Users, Performance Monitor Users
  Pre-Windows 2000 Compatible Access, Print Operators, Protected Users, RAS and IAS Servers, RDS Endpoint Servers
  RDS Management Servers, RDS Remote Access Servers, Read-only Domain Controllers, Remote Desktop Users
  Remote Management Users, Replicator, Schema Admins, Server Operators, Storage Replica Administrators
  Terminal Server License Servers, Users, Windows Authorization Access Group, Self`;

const CONTAINERS = `Builtin, Computers, Configuration, Default-First-Site-Name, DEFAULTIPSITELINK, Deleted Objects
  ForeignSecurityPrincipals, LostAndFound, Managed Service Accounts, NTDS Quotas, NTDS Settings, Policies, Program Data
  RID Set, Schema, Sites, Subnets, System, Password Settings Container, NTDS, SYSVOL, NETLOGON`;

/** The first part of a service principal name. */
const SERVICE_CLASSES = 'HOST, HTTP, ldap, GC, cifs, kadmin, changepw, MSSQLSvc, TERMSRV, WSMAN, RestrictedKrbHost';

/** The GUIDs of the schema's classes, attributes and rights end alike. */
const SCHEMA_ID =
  /(11d0a28500aa003049e2|11d0a76800aa006e0529|11d0981900aa0040529b|11d1f79f00c04fc2dcd2|11d[0-2][\da-f]{4}00c04f[\da-f]{6})$/;

/** A SID, a GUID and the flags of a security descriptor are read from bytes, which are withheld whole. */
function withoutBytes({ entries }: Directory): void {
  for (const entry of entries) {
    if (entry.objectSid !== undefined) entry.objectSid = sidOf(entry);
    if (entry.objectGUID !== undefined) entry.objectGUID = guidOf(entry);
    if (entry.nTSecurityDescriptor === undefined) continue;
    entry.cannotChangePassword = protection(entry, 'cannotChangePassword');
    entry.protectedFromAccidentalDeletion = protection(entry, 'protectedFromAccidentalDeletion');
    delete entry.nTSecurityDescriptor;
  }
}

export default {
  names: `${ACCOUNTS}, ${CONTAINERS}, ${SERVICE_CLASSES}`,
  values: {
    'node.roles': ['DomainController'],
    'directory.objectClass': [
      `top, person, organizationalPerson, user, inetOrgPerson, computer, group, contact, organizationalUnit, container
      domain, domainDNS, builtinDomain, foreignSecurityPrincipal, groupPolicyContainer, trustedDomain, leaf, site, subnet
      siteLink, msDS-GroupManagedServiceAccount, msDS-ManagedServiceAccount, msDS-DelegatedManagedServiceAccount
      msDS-PasswordSettings`,
    ],
    'directory.unknown': [/^[A-Z][A-Za-z]+$/],
    'directory.operatingSystem': [/^Windows (Server )?(\d+|XP)( R2)?( (Standard|Datacenter|Enterprise|Pro))?$/],
    'ADUser.PreferredLanguage directory.preferredLanguage': [/^[a-z]{2}-[A-Z]{2}$/],
    'ADOptionalFeature.FeatureName': ['Recycle Bin Feature, Privileged Access Management Feature'],
  },
  isOwnId: (id) => SCHEMA_ID.test(id),
  personal: `ADUser.OtherName ADUser.POBox ADUser.City ADUser.State ADUser.Office directory.sn directory.l directory.st
    directory.postOfficeBox directory.physicalDeliveryOfficeName directory.middleName`,
  fields: `accountExpires adminCount badPasswordTime badPwdCount cn co codePage countryCode creationTime dc
    distinguishedName dSCorePropagationData forceLogoff fSMORoleOwner gPLink gPOptions instanceType lastLogoff lastLogon
    lastLogonTimestamp localPolicyFlags lockoutTime logonCount logonHours mailNickname memberOf ms-DS-MachineAccountQuota
    msDS-AllowedToDelegateTo msDS-AllowedToActOnBehalfOfOtherIdentity msDS-Behavior-Version name nextRid objectCategory
    operatingSystem operatingSystemVersion otherMobile otherTelephone otherWellKnownObjects ou rIDManagerReference
    rIDSetReferences sAMAccountType serverReferenceBL showInAdvancedViewOnly sIDHistory systemFlags uid uidNumber
    gidNumber userCertificate uSNChanged uSNCreated wellKnownObjects whenChanged whenCreated`,
  prepare: { directory: withoutBytes },
} satisfies Naming;
