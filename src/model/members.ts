// How the items of two lists are told apart and paired.
import { canonicalText, fingerprint, keyText, textKindOf } from './canonical.js';
import { nestedSchema, type PropertySchema } from './schema.js';
import { isNested, ownInAnyCase, type NestedInstance, type Value } from './values.js';

/** An item and its place in its list. */
export interface Member {
  value: Value;
  index: number;
}

export interface Leftovers {
  from: Member[];
  to: Member[];
}

/** Pairs the items of two lists that have the same label, and removes them from the lists. Items without a label stay. */
export function takePairs(
  { from, to }: Leftovers,
  labelOf: (value: Value) => string | undefined,
  paired: (from: Member, to: Member) => void,
): Leftovers {
  const waiting = new Map<string | undefined, Member[]>();
  for (const member of from.toReversed()) {
    const label = labelOf(member.value);
    const alike = waiting.get(label);
    if (alike) alike.push(member);
    else waiting.set(label, [member]);
  }
  const unpaired = to.filter((member) => {
    const label = labelOf(member.value);
    const partner = label === undefined ? undefined : waiting.get(label)?.pop();
    if (partner) paired(partner, member);
    return !partner;
  });
  return { from: [...waiting.values()].flat().sort((a, b) => a.index - b.index), to: unpaired };
}

/** Pairs as many items of two lists as possible, where one item may fit several, and removes them from the lists. */
export function takeFitting<T>(
  { from, to }: { from: T[]; to: T[] },
  fits: (from: T, to: T) => boolean,
  paired: (from: T, to: T) => void,
): { from: T[]; to: T[] } {
  const partners = new Map<T, T>();
  const place = (wanted: T, tried: Set<T>): boolean => {
    const partner =
      from.find((item) => !partners.has(item) && fits(item, wanted)) ??
      from.find(
        (item) =>
          partners.has(item) && !tried.has(item) && fits(item, wanted) && place(partners.get(item)!, tried.add(item)),
      );
    if (partner !== undefined) partners.set(partner, wanted);
    return partner !== undefined;
  };
  const unpaired = to.filter((wanted) => !place(wanted, new Set()));
  for (const [item, wanted] of partners) paired(item, wanted);
  return { from: from.filter((item) => !partners.has(item)), to: unpaired };
}

// Most nested classes declare no key. A guess only decides how a difference is shown, never whether there is one.
const LIKELY_NAMES = [
  /^(Key|Identity|Name|UserName)$/i,
  /^(DisplayName|Title|Id|Url|Path)$/i,
  /(Name|Id|Identity|Url)$/i,
];

export interface Naming {
  /** Equal for two states of one member. */
  identity(member: Value): string | undefined;
  display(member: Value): string;
  /** Every member has a name, and no two of one list have the same. */
  tellsApart: boolean;
}

/** What names the members of these lists: the keys of their class, or else a property that tells them apart. */
export function namingOf(property: PropertySchema, ...lists: Value[][]): Naming | undefined {
  const first = lists.find((list) => list.length > 0)?.[0];
  if (!isNested(first) || !lists.every((list) => list.every(isNested))) return undefined;
  const schema = nestedSchema(property, first.$class);
  const valueOf = (member: Value, { name }: PropertySchema): Value | undefined =>
    ownInAnyCase(member as NestedInstance, name) as Value | undefined;
  const by = (keys: readonly PropertySchema[]): Naming => {
    const kinds = keys.map((key) => textKindOf({ ...key, key: true }));
    const parts = (member: Value): string[] => keys.map((key) => keyText(valueOf(member, key)));
    const identity = (member: Value): string | undefined =>
      keys.some((key) => valueOf(member, key) !== undefined)
        ? JSON.stringify(parts(member).map((part, at) => canonicalText(part, kinds[at]!)))
        : undefined;
    const tellsApart = lists.every((list) => {
      const identities = new Set(list.map(identity));
      const complete = list.every((member) => keys.every((key) => valueOf(member, key) !== undefined));
      return complete && identities.size === list.length;
    });
    return { identity, display: (member) => parts(member).join('|'), tellsApart };
  };
  if (schema.keys.length > 0) return by(schema.keys);
  return LIKELY_NAMES.flatMap((likely) => Object.keys(first).filter((name) => likely.test(name)))
    .filter((name) => typeof first[name] !== 'object')
    .map((name) => by([schema.property(name)]))
    .find(({ tellsApart }) => tellsApart);
}

/** Removes from two lists the items that both have. */
export function takeEqual(
  from: Value[],
  to: Value[],
  property: PropertySchema,
  paired: (from: Member, to: Member) => void,
): Leftovers {
  const members = (list: Value[]): Member[] => list.map((value, index) => ({ value, index }));
  return takePairs({ from: members(from), to: members(to) }, (value) => fingerprint(value, property), paired);
}
