// Which LDAP attribute holds which property of ActiveDirectoryDsc. Each table is in writing order.

export const USER_TEXT = {
  UserPrincipalName: 'userPrincipalName',
  DisplayName: 'displayName',
  GivenName: 'givenName',
  Initials: 'initials',
  Surname: 'sn',
  Description: 'description',
  StreetAddress: 'streetAddress',
  POBox: 'postOfficeBox',
  City: 'l',
  State: 'st',
  PostalCode: 'postalCode',
  Country: 'c',
  Department: 'department',
  Division: 'division',
  Company: 'company',
  Office: 'physicalDeliveryOfficeName',
  JobTitle: 'title',
  EmailAddress: 'mail',
  EmployeeID: 'employeeID',
  EmployeeNumber: 'employeeNumber',
  HomeDirectory: 'homeDirectory',
  HomeDrive: 'homeDrive',
  HomePage: 'wWWHomePage',
  ProfilePath: 'profilePath',
  LogonScript: 'scriptPath',
  Notes: 'info',
  OfficePhone: 'telephoneNumber',
  MobilePhone: 'mobile',
  Fax: 'facsimileTelephoneNumber',
  HomePhone: 'homePhone',
  Pager: 'pager',
  IPPhone: 'ipPhone',
  Manager: 'manager',
  LogonWorkstations: 'userWorkstations',
  Organization: 'o',
  OtherName: 'middleName',
  AdminDescription: 'adminDescription',
  PhoneticDisplayName: 'msDS-PhoneticDisplayName',
  PreferredLanguage: 'preferredLanguage',
  SimpleDisplayName: 'displayNamePrintable',
  ThumbnailPhoto: 'thumbnailPhoto',
} as const;

export const USER_LISTS = { ServicePrincipalNames: 'servicePrincipalName', ProxyAddresses: 'proxyAddresses' } as const;

export const GROUP_TEXT = {
  Description: 'description',
  DisplayName: 'displayName',
  ManagedBy: 'managedBy',
  Notes: 'info',
  AdminDescription: 'adminDescription',
} as const;

export const COMPUTER_TEXT = {
  Location: 'location',
  DnsHostName: 'dNSHostName',
  UserPrincipalName: 'userPrincipalName',
  DisplayName: 'displayName',
  Description: 'description',
  Manager: 'managedBy',
} as const;

export const COMPUTER_LISTS = { ServicePrincipalNames: 'servicePrincipalName' } as const;

/** Negative counts of 100 nanoseconds. */
export const POLICY_INTERVALS = {
  LockoutDuration: 'lockoutDuration',
  LockoutObservationWindow: 'lockOutObservationWindow',
  MinPasswordAge: 'minPwdAge',
  MaxPasswordAge: 'maxPwdAge',
} as const;

export const POLICY_COUNTS = {
  LockoutThreshold: 'lockoutThreshold',
  MinPasswordLength: 'minPwdLength',
  PasswordHistoryCount: 'pwdHistoryLength',
} as const;

/** `texts` is multi-valued in the directory, but one text to the DSC module. */
export type Syntax = 'text' | 'texts' | 'list' | 'integer' | 'boolean' | 'bytes' | 'sid' | 'guid';

const allOf = (syntax: Syntax, ...tables: Record<string, string>[]): [string, Syntax][] =>
  tables.flatMap((table) => Object.values(table).map((attribute): [string, Syntax] => [attribute, syntax]));

/** Every attribute that a resource reads. 64-bit integers are text, as JSON's readers would round them. */
export const ATTRIBUTES: ReadonlyMap<string, Syntax> = new Map([
  ...allOf('text', USER_TEXT, GROUP_TEXT, COMPUTER_TEXT, POLICY_INTERVALS),
  ...allOf('list', USER_LISTS),
  ...allOf('integer', POLICY_COUNTS),
  ...Object.entries<Syntax>({
    objectClass: 'list',
    sAMAccountName: 'text',
    description: 'texts',
    postOfficeBox: 'texts',
    o: 'texts',
    member: 'list',
    pwdLastSet: 'text',
    userAccountControl: 'integer',
    groupType: 'integer',
    primaryGroupID: 'integer',
    pwdProperties: 'integer',
    'msDS-SupportedEncryptionTypes': 'integer',
    isCriticalSystemObject: 'boolean',
    isDeleted: 'boolean',
    objectSid: 'sid',
    objectGUID: 'guid',
    thumbnailPhoto: 'bytes',
    nTSecurityDescriptor: 'bytes',
  }),
]);

/** Logon times, counters, replication stamps, back links, and copies of the name or of another attribute. */
const CHANGES_BY_ITSELF = new RegExp(
  `^(${[
    'lastLog\\w+|logonCount|badPwdCount|badPasswordTime|lockoutTime|msDS-(Last|Failed)\\w*InteractiveLogon\\w*',
    'when(Created|Changed)|(create|modify)TimeStamp|creationTime|uSN\\w+|dSCorePropagationData|modifiedCount\\w*|nextRid',
    'repl(PropertyMetaData|UpToDateVector)|reps(From|To)|dSASignature|rID(NextRID|AvailablePool|\\w*AllocationPool|UsedPool)',
    'msDS-(User-Account-Control-Computed|UserPasswordExpiryTimeComputed|KeyVersionNumber|GenerationId|ManagedPassword\\w*Id)',
    'ms-Mcs-AdmPwd\\w*|msLAPS-\\w+',
    'directReports|managedObjects|masteredBy|msDs-masteredBy|msDS-IsDomainFor|serverReferenceBL',
    // The cmdlets' names for the same.
    'Created|Modified|PasswordLastSet|BadLogonCount|LastBadPasswordAttempt|AccountLockoutTime|CanonicalName|sDRightsEffective',
    'cn|ou|dc|name|distinguishedName|objectCategory|instanceType|sAMAccountType',
  ].join('|')})$`,
  'i',
);

export const changesByItself = (attribute: string): boolean => CHANGES_BY_ITSELF.test(attribute);

const SOUNDS_SECRET = /pwd|passw|secret|credential|^msFVE-|^msKds-|^msTPM-|^msPKI|trustAuth|Value$|PKCS12|key/i;

/** Whether an attribute may hold a password, a hash or a key. In doubt it does, unless a resource reads it. */
export function isSecretAttribute(name: string): boolean {
  return SOUNDS_SECRET.test(name) && !ATTRIBUTES.has(name) && name !== 'cannotChangePassword';
}
