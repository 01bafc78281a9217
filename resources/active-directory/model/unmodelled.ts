// What a directory holds that no property of ActiveDirectoryDsc shows.
import { canonicalDn, firstRdn, memoised, setOwn, type UnmodelledData } from '../../../src/kit.js';
import { COMPUTER_LISTS, COMPUTER_TEXT, GROUP_TEXT, POLICY_COUNTS, POLICY_INTERVALS } from './attributes.js';
import { USER_LISTS, USER_TEXT, changesByItself, isSecretAttribute } from './attributes.js';
import { guidOf, isUnknown, kindOf, sidOf } from './entries.js';
import type { Directory, Entry, Kind } from './section.js';

const attributesOf = (...tables: Record<string, string>[]): string[] => tables.flatMap(Object.values);

const SHOWN: Record<Kind, string[]> = {
  user: [...attributesOf(USER_TEXT, USER_LISTS), 'sAMAccountName', 'domainName', 'cannotChangePassword'],
  group: [...attributesOf(GROUP_TEXT), 'sAMAccountName', 'member'],
  computer: [...attributesOf(COMPUTER_TEXT, COMPUTER_LISTS), 'sAMAccountName'],
  organizationalUnit: ['description', 'protectedFromAccidentalDeletion'],
  domainDNS: attributesOf(POLICY_COUNTS, POLICY_INTERVALS),
};

/** For each attribute that is a set of flags, the bits that properties show or that the kind of entry implies. */
const SHOWN_BITS: Partial<Record<Kind, Record<string, number>>> = {
  user: { userAccountControl: 0x1d02a2, 'msDS-SupportedEncryptionTypes': 0x20000 },
  computer: { userAccountControl: 0x1002 },
  group: { groupType: 0x8000000e },
  domainDNS: { pwdProperties: 0x11 },
};

const ACCOUNT_FLAGS: Record<number, string> = {
  0x1: 'SCRIPT',
  0x2: 'ACCOUNTDISABLE',
  0x8: 'HOMEDIR_REQUIRED',
  0x10: 'LOCKOUT',
  0x20: 'PASSWD_NOTREQD',
  0x40: 'PASSWD_CANT_CHANGE',
  0x80: 'ENCRYPTED_TEXT_PWD_ALLOWED',
  0x100: 'TEMP_DUPLICATE_ACCOUNT',
  0x200: 'NORMAL_ACCOUNT',
  0x800: 'INTERDOMAIN_TRUST_ACCOUNT',
  0x1000: 'WORKSTATION_TRUST_ACCOUNT',
  0x2000: 'SERVER_TRUST_ACCOUNT',
  0x10000: 'DONT_EXPIRE_PASSWORD',
  0x20000: 'MNS_LOGON_ACCOUNT',
  0x40000: 'SMARTCARD_REQUIRED',
  0x80000: 'TRUSTED_FOR_DELEGATION',
  0x100000: 'NOT_DELEGATED',
  0x200000: 'USE_DES_KEY_ONLY',
  0x400000: 'DONT_REQ_PREAUTH',
  0x800000: 'PASSWORD_EXPIRED',
  0x1000000: 'TRUSTED_TO_AUTH_FOR_DELEGATION',
  0x4000000: 'PARTIAL_SECRETS_ACCOUNT',
};

const BITS = Array.from({ length: 32 }, (_, at) => 2 ** at);
const flagsOf = memoised((names: Record<number, string> | undefined) =>
  memoised((bits: number) => BITS.filter((bit) => bits & bit).map((bit) => names?.[bit] ?? `0x${bit.toString(16)}`)),
);

/** One export lists the classes that an entry's class derives from, and another does not. */
const IMPLIED_CLASS = /^(top|person|organizationalPerson|user|computer|group|organizationalUnit|domain|domainDNS)$/i;
const isImplied = memoised((name: string) => IMPLIED_CLASS.test(name));
const FOREVER = '-9223372036854775808';
const NONE: string[] = [];

/** How an attribute is compared: not at all, or as what this makes of its value. */
type Treatment = ((value: unknown, entry: Entry) => unknown) | null;

function treatmentOf(kind: Kind | undefined, name: string): Treatment {
  if (name === 'dn' || name === 'unknown' || changesByItself(name)) return null;
  if (name === 'objectGUID') return (_, entry) => guidOf(entry);
  // Every domain has the same SIDs for its built-in groups, so they do not tell one environment from another.
  if (name === 'objectSid') return (_, entry) => (sidOf(entry)?.startsWith('S-1-5-21-') ? sidOf(entry) : undefined);
  if (name === 'objectClass')
    return (value) =>
      (value as string[]).every(isImplied) ? NONE : (value as string[]).filter((one) => !isImplied(one));
  // The properties are in whole minutes.
  if (kind === 'domainDNS' && attributesOf(POLICY_INTERVALS).includes(name))
    return (ticks) => (BigInt(ticks as string) % 600_000_000n === 0n || ticks === FOREVER ? undefined : ticks);
  if (kind && SHOWN[kind].includes(name))
    // A property takes one text, and so leaves out an attribute that has several.
    return /^(description|postOfficeBox|o)$/.test(name)
      ? (value) => (Array.isArray(value) && value.length > 1 ? value : undefined)
      : null;
  const shownBits = kind && SHOWN_BITS[kind]?.[name];
  if (shownBits || name === 'userAccountControl') {
    const flags = flagsOf(name === 'userAccountControl' ? ACCOUNT_FLAGS : undefined);
    return (value) => flags((value as number) & ~(shownBits ?? 0));
  }
  if (name === 'pwdLastSet') return (value) => (value === '0' && kind !== 'user' ? value : undefined);
  if (/^accountExpires$/i.test(name)) return expiryOf;
  return (value) => (typeof value === 'number' ? String(value) : value);
}

/** The attribute counts 100 nanoseconds since 1601, and has two ways to say never. */
function expiryOf(value: unknown): unknown {
  const ticks = String(value);
  if (ticks === '0' || ticks === '9223372036854775807') return 'never';
  if (!/^\d{11,15}0000$/.test(ticks)) return value;
  const date = new Date(Number(ticks.slice(0, -4)) + Date.UTC(1601, 0));
  return Number.isNaN(date.getTime()) ? value : date.toISOString().replace('.000', '');
}

const treatmentsOf = memoised((kind: Kind | undefined) => memoised((name: string) => treatmentOf(kind, name)));

function fieldsOf(entry: Entry, kind: Kind | undefined): Record<string, unknown> {
  const treatments = treatmentsOf(kind);
  const fields: Record<string, unknown> = {};
  for (const name in entry) {
    const value = treatments(name)?.(entry[name], entry);
    if (value !== undefined) setOwn(fields, name, value);
  }
  return fields;
}

const FROM_DESCRIPTOR = ['nTSecurityDescriptor', 'cannotChangePassword', 'protectedFromAccidentalDeletion'];

/** `memberOf` repeats what groups say, except of those that the source lacks or whose members it does not tell. */
export function backLinkTrimmer(entries: readonly Entry[]): (fields: Record<string, unknown>) => void {
  let told: Set<string> | undefined;
  const isTold = memoised((link: string) => {
    told ??= new Set(
      entries.filter((one) => kindOf(one) === 'group' && !isUnknown(one, 'Members')).map(({ dn }) => canonicalDn(dn)),
    );
    return told.has(canonicalDn(link));
  });
  return (fields) => {
    const name = fields.memberOf !== undefined ? 'memberOf' : fields.MemberOf !== undefined ? 'MemberOf' : undefined;
    if (!name) return;
    const links = fields[name];
    fields[name] = (Array.isArray(links) ? links : [links]).filter((link) => link !== '' && !isTold(String(link)));
  };
}

function* foundIn(entries: Entry[], isInstance: (item: object) => boolean): UnmodelledData['found'] {
  const contacts = new Set(entries.filter((entry) => kindOf(entry) === 'contact').map(({ dn }) => canonicalDn(dn)));
  const trimBackLinks = backLinkTrimmer(entries);
  for (const entry of entries) {
    const kind = isInstance(entry) ? (kindOf(entry) as Kind) : undefined;
    const fields = fieldsOf(entry, kind);
    trimBackLinks(fields);
    if (kind === 'group' && contacts.size > 0) {
      const members = entry.member?.filter((link) => contacts.has(canonicalDn(link)));
      if (members?.length) fields.member = members;
    }
    // The module names a computer by its account, which need not be its common name.
    if (kind === 'computer' && entry.sAMAccountName) {
      const { value: cn } = firstRdn(entry.dn);
      if (`${cn}$`.toLowerCase() !== entry.sAMAccountName.toLowerCase()) Object.assign(fields, { cn });
    }
    yield kind ? { item: entry, fields } : { type: 'DirectoryEntry', key: entry.dn, source: entry, fields };
  }
}

export function unmodelledOf({ entries, searches }: Directory, isInstance: (item: object) => boolean): UnmodelledData {
  const whole = searches?.filter(({ filtered, modelledOnly }) => !filtered && !modelledOnly) ?? [{ base: undefined }];
  const isBelow = (dn: string, base: string): boolean => `,${canonicalDn(dn)}`.endsWith(`,${canonicalDn(base)}`);
  return {
    origin: searches?.length && searches.every(({ modelledOnly }) => modelledOnly) ? 'modelled attributes' : undefined,
    types: { DirectoryEntry: 'dn' },
    covers: (dn) => whole.some(({ base }) => !base || isBelow(dn, base)),
    identifiers: ['objectSid', 'objectGUID'],
    // A dump that revdsc wrote has no secret attributes.
    isIncidental: (name) => FROM_DESCRIPTOR.includes(name) || isSecretAttribute(name),
    isSecret: isSecretAttribute,
    found: foundIn(entries, isInstance),
  };
}
