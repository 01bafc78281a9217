// What one entry says by itself.
import { RevdscError, firstRdn, parentDn } from '../../../src/kit.js';
import { guidText, protectionsOf, sidText, type Protections } from './binary.js';
import type { Entry, Kind } from './section.js';

type EntryKind = Kind | 'contact' | 'other';

// A class comes before those that it derives from: a managed service account is a computer, and a computer a user.
const CLASSES: [string, EntryKind][] = [
  ['msDS-DelegatedManagedServiceAccount', 'other'],
  ['msDS-GroupManagedServiceAccount', 'other'],
  ['msDS-ManagedServiceAccount', 'other'],
  ['computer', 'computer'],
  ['inetOrgPerson', 'user'],
  ['user', 'user'],
  ['group', 'group'],
  ['organizationalUnit', 'organizationalUnit'],
  ['domainDNS', 'domainDNS'],
  ['contact', 'contact'],
];
const RANKS = new Map<string, number>([
  ...CLASSES.flatMap(([name], rank): [string, number][] => [
    [name, rank],
    [name.toLowerCase(), rank],
  ]),
  ...['top', 'person', 'organizationalPerson'].map((name): [string, number] => [name, CLASSES.length]),
]);

export function kindOf({ objectClass, isDeleted }: Entry): EntryKind {
  let best = CLASSES.length;
  for (const name of objectClass) best = Math.min(best, RANKS.get(name) ?? RANKS.get(name.toLowerCase()) ?? best);
  return isDeleted === true ? 'other' : (CLASSES[best]?.[1] ?? 'other');
}

export function sidOf({ objectSid }: Entry): string | undefined {
  if (objectSid === undefined || objectSid.startsWith('S-')) return objectSid;
  return sidText(Buffer.from(objectSid, 'base64'));
}

export function guidOf({ objectGUID }: Entry): string | undefined {
  return objectGUID?.endsWith('==') ? guidText(Buffer.from(objectGUID, 'base64')) : objectGUID;
}

export function relativeId(sid: string): number {
  return Number(sid.slice(sid.lastIndexOf('-') + 1));
}

/** The accounts of trusts, domain controllers and read-only domain controllers, in `userAccountControl`. */
const SYSTEM_ACCOUNTS = 0x800 | 0x2000 | 0x4000000;
const FIRST_ORDINARY_RID = 1000;

export function isBuiltIn(entry: Entry): boolean {
  if (entry.isCriticalSystemObject === true || (entry.userAccountControl ?? 0) & SYSTEM_ACCOUNTS) return true;
  const sid = sidOf(entry);
  if (sid !== undefined) return relativeId(sid) < FIRST_ORDINARY_RID;
  return /^(OU=Domain Controllers|CN=[^,]*,CN=Builtin),DC=/i.test(entry.dn);
}

export function protection(entry: Entry, name: keyof Protections): boolean | undefined {
  const descriptor = entry.nTSecurityDescriptor;
  return (
    (entry[name] as boolean | undefined) ??
    (descriptor ? protectionsOf(Buffer.from(descriptor, 'base64'))?.[name] : undefined)
  );
}

export function accountNameOf({ sAMAccountName }: Entry): string {
  if (sAMAccountName) return sAMAccountName;
  throw new RevdscError('has no sAMAccountName, which is its key; export that attribute too');
}

/** The part of a distinguished name that names its domain, or nothing. */
export function domainDnOf(dn: string): string {
  let domain = '';
  for (let rest = dn; rest !== ''; rest = parentDn(rest)) {
    if (!/^\s*DC\s*=/i.test(rest)) domain = '';
    else domain ||= rest;
  }
  return domain;
}

export function dnsNameOf(dn: string): string {
  const labels: string[] = [];
  for (let rest = domainDnOf(dn); rest !== ''; rest = parentDn(rest)) labels.push(firstRdn(rest).value);
  return labels.join('.');
}

export function isUnknown(entry: Entry, property: string): boolean {
  return entry.unknown?.includes(property) ?? false;
}

/** Readers share one list among entries, so it is replaced and never changed. */
export function markUnknown(entry: Entry, properties: readonly string[]): void {
  if (properties.length > 0) entry.unknown = [...new Set([...(entry.unknown ?? []), ...properties])];
}

export function markKnown(entry: Entry, property: string): void {
  if (!isUnknown(entry, property)) return;
  entry.unknown = entry.unknown!.filter((name) => name !== property);
  if (entry.unknown.length === 0) delete entry.unknown;
}
