// How the values of LDAP attributes go into an entry of the dump, whichever tool delivered them.
import { isUtf8 } from 'node:buffer';
import { ATTRIBUTES, changesByItself, isSecretAttribute, type Syntax } from '../../model/attributes.js';
import { guidText, protectionsOf, sidText } from '../../model/binary.js';
import type { Entry } from '../../model/section.js';
import { Layouts, withField } from '../../../../src/kit-internal.js';
import { RevdscError, memoised, own, setOwn } from '../../../../src/kit.js';
import type { SetAside } from './set-aside.js';

export interface Attribute {
  name: string;
  /** `other` is read by no built-in resource, and kept for plugins. */
  syntax: Syntax | 'other' | 'dropped';
  /** Set for a part of a long list, such as `member;range=0-1499`. The last part has no `to`. */
  range?: { from: number; to: number | undefined };
  /** Its first values, so that entries share the text of a class or department. */
  seen?: Map<string, string>;
  repeats?: number;
  /** Takes the values that do not go into the entry. */
  aside?: SetAside;
}

/** Counters, times, back links and copies of the name: a third of an export, and none of it configuration. */
const BOOKKEEPING =
  /^(cn|ou|dc|name|distinguishedName|memberOf|directReports|managedObjects|objectCategory|instanceType|sAMAccountType|codePage|countryCode|when(Created|Changed)|uSN\w+|lastLog\w+|logonCount|dSCorePropagationData)$/i;

const KNOWN = new Map([...ATTRIBUTES].map(([name, syntax]) => [name.toLowerCase(), { name, syntax }]));

function describe(written: string): Attribute {
  const [, base = '', options = ''] = /^([^;]*)([^]*)$/.exec(written)!;
  const range = /^;range=(\d+)-(\d+|\*)$/i.exec(options);
  const plain = range || /^(;binary)?$/i.test(options);
  const name = plain ? base : written;
  const dropped = BOOKKEEPING.test(base) || isSecretAttribute(base) || /^(dn|unknown|domainName)$/i.test(name);
  return {
    ...(KNOWN.get(name.toLowerCase()) ?? { name, syntax: dropped ? 'dropped' : 'other' }),
    ...(range && { range: { from: Number(range[1]), to: range[2] === '*' ? undefined : Number(range[2]) } }),
  };
}

/** Tells an attribute by its name in any case. Each reader has its own, so that names are not kept for ever. */
export function attributeNamer(aside?: SetAside): (written: string) => Attribute {
  return memoised((written) => {
    const attribute = describe(written);
    if (aside && !changesByItself(attribute.name) && !/^dn$/i.test(attribute.name)) attribute.aside = aside;
    return attribute;
  });
}

export const isBinary = ({ syntax }: Attribute): boolean => syntax === 'bytes' || syntax === 'sid' || syntax === 'guid';

function store(entry: Entry, { name, syntax }: Attribute, value: unknown): void {
  const earlier = syntax === 'other' ? own(entry, name) : entry[name];
  if (Array.isArray(earlier)) earlier.push(value);
  else if (earlier !== undefined) setOwn(entry, name, [earlier, value]);
  else setOwn(entry, name, syntax === 'list' ? [value] : value);
}

const MOST_SHARED_VALUES = 1000;

function shared(attribute: Attribute, text: string): string {
  const seen = (attribute.seen ??= new Map());
  // An attribute whose first values hardly repeat, such as a mail address, is not worth the search.
  if (text.length > 200 || (seen.size === MOST_SHARED_VALUES && (attribute.repeats ?? 0) < seen.size / 10)) return text;
  const earlier = seen.get(text);
  if (earlier !== undefined) attribute.repeats = (attribute.repeats ?? 0) + 1;
  if (earlier === undefined && seen.size < MOST_SHARED_VALUES) seen.set(text, text);
  return earlier ?? text;
}

/** A value that is not of its attribute's type is kept as text, for the dump's check to report. */
export function addText(entry: Entry, attribute: Attribute, written: string): void {
  const { name, syntax } = attribute;
  // A space at the end is a part of a text, but not of a number, flag or class.
  const isWord = syntax === 'integer' || syntax === 'boolean' || name === 'objectClass' || name === 'pwdLastSet';
  const text = isWord ? written.trim() : written;
  if (text === '') return;
  if (syntax === 'dropped') return attribute.aside?.add(entry, name, text);
  if (syntax === 'integer' && /^-?\d{1,15}$/.test(text)) store(entry, attribute, Number(text));
  else if (syntax === 'boolean' && /^(true|false)$/i.test(text)) store(entry, attribute, text.length === 4);
  else store(entry, attribute, shared(attribute, text));
}

function addBinary(entry: Entry, attribute: Attribute, bytes: Buffer): void {
  // A descriptor is larger than all the rest of its entry, so only what it means is kept.
  if (attribute.name === 'nTSecurityDescriptor') {
    attribute.aside?.add(entry, attribute.name, bytes);
    const protections = protectionsOf(bytes);
    if (!protections) return;
    entry.cannotChangePassword = protections.cannotChangePassword;
    entry.protectedFromAccidentalDeletion = protections.protectedFromAccidentalDeletion;
    return;
  }
  const { name, syntax } = attribute;
  const text = syntax === 'sid' ? sidText(bytes) : syntax === 'guid' ? guidText(bytes) : bytes.toString('base64');
  if (text === undefined) throw new RevdscError(`${name} is not a ${syntax.toUpperCase()}`);
  store(entry, attribute, text);
}

export function addBytes(entry: Entry, attribute: Attribute, bytes: Buffer): void {
  if ((attribute.syntax === 'dropped' && !attribute.aside) || bytes.length === 0) return;
  if (isBinary(attribute)) addBinary(entry, attribute, bytes);
  else if (isUtf8(bytes) && !bytes.includes(0)) addText(entry, attribute, bytes.toString());
  else if (attribute.syntax === 'other' || attribute.syntax === 'dropped')
    attribute.aside?.add(entry, attribute.name, bytes);
  else throw new RevdscError(`${attribute.name} is not text in UTF-8`);
}

/** Not a literal with `dn` in it, as only an object that starts empty can take a layout of `compacted`. */
export function newEntry(dn: string): Entry {
  const entry = {} as Entry;
  entry.dn = dn;
  return entry;
}

const layouts = new Layouts();

/** A finished entry in a fraction of the memory. */
export function compacted(entry: Entry): Entry {
  let [layout, count] = [0, 0];
  for (const name in entry) {
    layout = withField(layout, (name.length << 16) + (name.charCodeAt(0) << 8) + name.charCodeAt(name.length - 1));
    count++;
  }
  if (entry.objectClass) entry.objectClass = entry.objectClass.slice();
  return layouts.compact(entry, layout, count);
}

/** Follows the parts in which a list came, to tell whether it is whole. */
export function isWholeRange(parts: Iterable<NonNullable<Attribute['range']>>): boolean {
  let next: number | undefined = 0;
  for (const { from, to } of [...parts].sort((a, b) => a.from - b.from)) {
    if (next === undefined || from > next) break;
    next = to === undefined ? undefined : to + 1;
  }
  return next === undefined;
}
