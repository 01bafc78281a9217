import { isoDate } from './dates.js';
import { canonicalDn, parentDn } from './dn.js';
import { nestedSchema, type ClassSchema, type PropertySchema, type TextKind } from './schema.js';
import { isCredential, isExpression, isNested, own, type Properties, type Value } from './values.js';

const GUID = /^[{(]?([0-9a-f]{8})-?([0-9a-f]{4})-?([0-9a-f]{4})-?([0-9a-f]{4})-?([0-9a-f]{12})[})]?$/;

/** Orders text by code unit, so that no locale has a say. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Orders names as people look them up; case only breaks ties. */
export function compareNames(a: string, b: string): number {
  return compareText(a.toLowerCase(), b.toLowerCase()) || compareText(a, b);
}

export function sameName(a: string, b: string): boolean {
  return a === b || a.toLowerCase() === b.toLowerCase();
}

function decodeEscapes(escapes: string): string {
  try {
    return decodeURI(escapes);
  } catch {
    return escapes;
  }
}

export function canonicalUrl(url: string): string {
  const decoded = url.includes('%') ? url.replace(/(?:%[0-9a-f]{2})+/gi, decodeEscapes) : url;
  let folded = decoded.toLowerCase();
  if (folded.includes(':', 6))
    folded = folded.replace(/^(?:(http:\/\/[^/]+):80|(https:\/\/[^/]+):443)(?=\/|$)/, '$1$2');
  return folded.length > 1 && folded.endsWith('/') ? folded.slice(0, -1) : folded;
}

/** One spelling for all the texts that mean the same. */
export function canonicalText(text: string, kind: TextKind): string {
  // The DSC compiler turns CRLF into LF, so line endings never count.
  const plain = text.includes('\r') ? text.replace(/(?<!\r)\r+\n/g, '\n') : text;
  switch (kind) {
    case 'exact':
      return plain;
    case 'caseless':
      return plain.toLowerCase();
    case 'url':
      return canonicalUrl(plain);
    case 'dn':
      return canonicalDn(plain);
    case 'guid':
      return plain.toLowerCase().replace(GUID, '$1-$2-$3-$4-$5');
    case 'date':
      return isoDate(plain) ?? plain;
    default:
      return kind(plain);
  }
}

/** The URL or distinguished name one level above a canonical one, if there is any. */
export function containerOf(canonical: string, kind: TextKind): string | undefined {
  if (kind === 'dn') return parentDn(canonical) || undefined;
  const slash = canonical.lastIndexOf('/');
  return kind === 'url' && slash > canonical.indexOf('://') + 2 ? canonical.slice(0, slash) : undefined;
}

export function textKindOf(property: PropertySchema): TextKind {
  if (property.text) return property.text;
  if (property.type === 'datetime') return 'date';
  return property.key || property.values ? 'caseless' : 'exact';
}

/** Equal for two values of a property exactly when they mean the same. */
export function fingerprint(value: Value, property: PropertySchema): string {
  if (typeof value === 'string') return `'${canonicalText(value, textKindOf(property))}`;
  if (typeof value !== 'object') return `#${value}`;
  if (Array.isArray(value)) {
    const items = value.map((item) => fingerprint(item, property));
    return JSON.stringify(property.ordered ? items : items.sort());
  }
  if (isNested(value)) {
    const schema = nestedSchema(property, value.$class);
    const parts = [value.$class.toLowerCase()];
    for (const name of Object.keys(value)) {
      const member = name === '$class' ? undefined : schema.property(name);
      if (member && !member.readOnly) parts.push(`${name.toLowerCase()}=${fingerprint(value[name]!, member)}`);
    }
    return `{${JSON.stringify(parts.sort())}`;
  }
  if (isExpression(value)) return `$${canonicalText(value.$expression, 'exact')}`;
  // A secret's label is ours, and its value is never read.
  return property.secret ? '@' : `@${value.$credential.toLowerCase()}`;
}

/** A value on one line, as it stands in a key. */
export function keyText(value: Value | undefined): string {
  if (typeof value !== 'object') return value === undefined ? '' : String(value);
  if (Array.isArray(value)) return value.map(keyText).join(',');
  if (isNested(value)) return Object.values(value).slice(1).map(keyText).join(',');
  return isCredential(value) ? value.$credential : value.$expression;
}

function keyValue(properties: Readonly<Properties>, property: PropertySchema): Value | undefined {
  // Old exports lack keys such as IsSingleInstance, which can have only one value.
  return own(properties, property.name) ?? (property.values?.length === 1 ? property.values[0] : undefined);
}

/** The key as people see it: `contoso.test|JSmith`. */
export function displayKey(schema: ClassSchema, properties: Readonly<Properties>): string {
  return schema.keys.map((property) => keyText(keyValue(properties, property))).join('|');
}

/** `JSmith`, of the key `contoso.test|JSmith`. */
export function lastKeyPart(key: string): string {
  return key.slice(key.lastIndexOf('|') + 1);
}

/** Equal for two instances of a type exactly when all their keys mean the same. */
export function identityOf(schema: ClassSchema, properties: Readonly<Properties>): string {
  const { keys } = schema;
  const partOf = (property: PropertySchema): string => {
    const text = canonicalText(keyText(keyValue(properties, property)), textKindOf(property));
    return text.includes('\0') ? text.replaceAll('\0', '\0\x01') : text;
  };
  return keys.length === 1 ? partOf(keys[0]!) : keys.map(partOf).join('\0\0');
}
