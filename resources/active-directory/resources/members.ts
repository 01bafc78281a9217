// Group membership as ActiveDirectoryDsc sees it, which is what Get-ADGroupMember returns.
import { RevdscError, addTo, canonicalDn, type Context, type PropertyDifference } from '../../../src/kit.js';
import { accountFinder } from './spellings.js';
import { guidOf, isUnknown, kindOf, markKnown, relativeId, sidOf } from '../model/entries.js';
import type { Entry } from '../model/section.js';
import { treeOf, type Tree } from '../model/tree.js';

export const MEMBERSHIP_ATTRIBUTES = ['SamAccountName', 'DistinguishedName', 'ObjectGUID', 'SID'] as const;
type Naming = (typeof MEMBERSHIP_ATTRIBUTES)[number];

export interface Membership {
  MembershipAttribute?: Naming | null;
  Members?: string[] | null;
  MembersToInclude?: string[] | null;
  MembersToExclude?: string[] | null;
}

interface Member {
  /** As `member` has it. */
  link: string;
  entry: Entry | undefined;
}

const DOMAIN_USERS = 513;
const DOMAIN_COMPUTERS = 515;
/** Accounts join these by being created: Domain Users, Guests, Computers, Controllers and read-only ones. */
const DEFAULT_PRIMARY_GROUPS = new Set([DOMAIN_USERS, 514, DOMAIN_COMPUTERS, 516, 521]);
const FOREIGN_PRINCIPAL = /^CN=(S-1-[\d-]+),\s*CN=ForeignSecurityPrincipals,/i;

/** By the group's SID, the accounts that have an unusual primary group. `member` does not list them. */
function primaryMembers(context: Context): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const entry of treeOf(context).entries) {
    const id = entry.primaryGroupID;
    const group =
      id === undefined || DEFAULT_PRIMARY_GROUPS.has(id) ? undefined : sidOf(entry)?.replace(/\d+$/, `${id}`);
    if (group) addTo(groups, group, entry);
  }
  return groups;
}

function primaryMembersOf(group: Entry, context: Context): Entry[] {
  const sid = sidOf(group) ?? '';
  const accounts = context.cached(primaryMembers).get(sid) ?? [];
  return accounts.filter(({ primaryGroupID }) => primaryGroupID === relativeId(sid));
}

const memberOf = (link: string, tree: Tree): Member => ({ link, entry: tree.find(link) });
const isContact = ({ entry }: Member): boolean => entry !== undefined && kindOf(entry) === 'contact';
const identityOf = ({ link, entry }: Member): Entry | string => entry ?? canonicalDn(link);

function membersOf(group: Entry, context: Context): Member[] {
  const tree = treeOf(context);
  const listed = (group.member ?? []).map((link) => memberOf(link, tree));
  const primary = primaryMembersOf(group, context).map((entry) => ({ link: entry.dn, entry }));
  return primary.length === 0 ? listed : [...new Map([...listed, ...primary].map((m) => [identityOf(m), m])).values()];
}

function nameOf({ link, entry }: Member, naming: Naming): string | undefined {
  switch (naming) {
    case 'SamAccountName':
      return entry ? entry.sAMAccountName : link.includes('=') ? undefined : link;
    case 'DistinguishedName':
      return link.includes('=') && !link.startsWith('<') ? link : entry?.dn;
    case 'SID':
      return (entry && sidOf(entry)) ?? FOREIGN_PRINCIPAL.exec(link)?.[1] ?? /^<SID=(.*)>$/.exec(link)?.[1];
    default:
      return (entry && guidOf(entry)) ?? /^<GUID=(.*)>$/.exec(link)?.[1];
  }
}

function namesOf(members: Member[], naming: Naming): string[] | undefined {
  const names = members.map((member) => nameOf(member, naming));
  return names.includes(undefined) ? undefined : (names as string[]);
}

/** The module takes one kind of name for all of a group's members. Only its SID finds a trusted domain's account. */
function namingsFor(members: Member[]): readonly Naming[] {
  const trusted = members.some(({ link }) => link.startsWith('CN=S-1-5-21-') && FOREIGN_PRINCIPAL.test(link));
  return trusted ? ['SID', ...MEMBERSHIP_ATTRIBUTES] : MEMBERSHIP_ATTRIBUTES;
}

/** Where the list is not whole, it is `MembersToInclude`, so that applying it removes no one. */
export function readMembership(group: Entry, state: Membership, context: Context): void {
  const all = membersOf(group, context);
  const members = all.filter((member) => !isContact(member));
  if (members.length < all.length)
    context.warn('has contacts among its members, which ActiveDirectoryDsc cannot manage; they are left out', group);
  const sid = sidOf(group);
  const whole = !isUnknown(group, 'Members') && !(sid && DEFAULT_PRIMARY_GROUPS.has(relativeId(sid)));
  if (!whole && members.length === 0) return;

  for (const naming of namingsFor(members)) {
    const names = namesOf(members, naming);
    if (!names) continue;
    if (naming !== 'SamAccountName') state.MembershipAttribute = naming;
    state[whole ? 'Members' : 'MembersToInclude'] = names;
    return;
  }
  throw new RevdscError('has members that the directory lacks, named in more than one way; use one kind of name');
}

const SID = /^S-1(-\d+){2,}$/i;
const GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Each kind of name shows by its form. A SID may be a foreign principal's, whose entry the directory can lack. */
function desiredMembers(names: string[], present: Member[], context: Context): Member[] {
  const tree = treeOf(context);
  let bySid: Map<string | undefined, Member> | undefined;
  return names.map((name) => {
    if (GUID.test(name)) return memberOf(`<GUID=${name}>`, tree);
    if (!SID.test(name)) return { link: name, entry: tree.find(name) ?? context.cached(accountFinder).find(name) };
    bySid ??= new Map(present.map((member) => [nameOf(member, 'SID'), member]));
    return bySid.get(name.toUpperCase()) ?? memberOf(`<SID=${name}>`, tree);
  });
}

export function writeMembership(group: Entry, desired: Membership, context: Context): void {
  const { Members, MembersToInclude, MembersToExclude } = desired;
  if (Members === undefined && !MembersToInclude && !MembersToExclude) return;
  const present = membersOf(group, context);
  const named = (names: string[] | null | undefined): Member[] => desiredMembers(names ?? [], present, context);

  const kept = Members === undefined ? present : [...present.filter(isContact), ...named(Members)];
  const members = new Map([...kept, ...named(MembersToInclude)].map((member) => [identityOf(member), member]));
  for (const member of named(MembersToExclude)) members.delete(identityOf(member));
  for (const account of primaryMembersOf(group, context)) {
    if (!members.delete(account))
      account.primaryGroupID = kindOf(account) === 'computer' ? DOMAIN_COMPUTERS : DOMAIN_USERS;
  }
  group.member = [...members.values()].map((member) => nameOf(member, 'DistinguishedName') ?? member.link);
  if (Members !== undefined) markKnown(group, 'Members');
}

/** Decides by the members themselves, however each side names them. What may be so, but is not known, fails. */
export function reconcileMembership(
  state: Membership,
  desired: Membership,
  group: Entry,
  context: Context,
): PropertyDifference[] {
  const present = membersOf(group, context).filter((member) => !isContact(member));
  const identities = new Set(present.map(identityOf));
  const named = (names: string[] | null | undefined): Member[] => desiredMembers(names ?? [], present, context);
  const isMember = (member: Member): boolean => identities.has(identityOf(member));
  const whole = !isUnknown(group, 'Members');
  const strangers = new Set(present.filter(({ entry }) => !entry).map(formOf));
  // Two that the dump lacks may be one account under two kinds of name.
  const mayBeStranger = (member: Member): boolean =>
    [...strangers].some((form) => form !== formOf(member)) || (strangers.size > 0 && /^[^=]*[\\@]/.test(member.link));
  // A domain's NetBIOS name need not follow from its DNS name, so an unknown prefix may well be this domain's.
  const hasNamesake = ({ link }: Member): boolean =>
    context
      .cached(accountFinder)
      .namesakes(link)
      .some((entry) => identities.has(entry));
  const mayBeMember = (member: Member): boolean =>
    !whole || isMember(member) || (!member.entry && (mayBeStranger(member) || hasNamesake(member)));

  const names = namesOf(present, desired.MembershipAttribute ?? 'SamAccountName');
  if (names && whole) state.Members = names;
  const members = named(desired.Members);
  if (whole && members.every(isMember) && new Set(members.map(identityOf)).size === identities.size)
    delete desired.Members;

  const asking = (
    path: keyof Membership,
    asks: 'included' | 'excluded',
    fails: (member: Member) => boolean,
  ): PropertyDifference[] => {
    const to = (desired[path] ?? []) as string[];
    const failing = named(to).map(fails);
    const [added, from] = [to.filter((_, at) => failing[at]), to.filter((_, at) => !failing[at])];
    desired[path] = undefined;
    return added.length > 0 ? [{ path, from, to, added, removed: [], asks }] : [];
  };
  desired.MembershipAttribute = undefined;
  return [
    ...asking('MembersToInclude', 'included', (member) => !isMember(member)),
    ...asking('MembersToExclude', 'excluded', mayBeMember),
  ];
}

function formOf(member: Member): Naming | undefined {
  return (['SID', ...MEMBERSHIP_ATTRIBUTES] as const).find((naming) => nameOf(member, naming) !== undefined);
}
