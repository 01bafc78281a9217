// Shorthands for the overlays.
import type { Reference, Roles, TypeOverlay } from '../../kit.js';

export const CASELESS: Roles = { text: 'caseless' };
export const DN: Roles = { text: 'dn' };
export const EXACT: Roles = { text: 'exact' };
export const GUID: Roles = { text: 'guid' };
export const KEY: Roles = { key: true };
export const OPTION: Roles = { option: true };
export const ORDERED: Roles = { ordered: true };
export const SECRET: Roles = { secret: true };
export const SIGN_IN: Roles = { signIn: true };
export const URL: Roles = { text: 'url' };

/** The name of an instance of one of these types. */
export function nameOf(...targets: (string | Reference)[]): Roles {
  return { ...CASELESS, references: targets.map((type) => (typeof type === 'string' ? { type } : type)) };
}

export const wordsIn = (text: string): string[] => text.match(/\S+/g) ?? [];

/** Says the same of each of these names, which are separated by white space. */
export function each<T>(names: string, value: T): Record<string, T> {
  return Object.fromEntries(wordsIn(names).map((name) => [name, value]));
}

/** A list, and the two that name items which it must and must not have. */
export function listWithParts(
  list: string,
  roles: Roles,
  [included, excluded] = [`${list}ToInclude`, `${list}ToExclude`],
): Record<string, Roles> {
  return { [list]: roles, [included]: { ...roles, includes: list }, [excluded]: { text: roles.text, excludes: list } };
}

/** Joins tables that may each say something of one type. */
export function joinTypes(...tables: Record<string, TypeOverlay>[]): Record<string, TypeOverlay> {
  const joined: Record<string, TypeOverlay> = {};
  for (const [name, type] of tables.flatMap((table) => Object.entries(table))) {
    joined[name] = { ...joined[name], ...type, properties: { ...joined[name]?.properties, ...type.properties } };
  }
  return joined;
}
