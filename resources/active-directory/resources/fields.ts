// How properties lie in attributes.
import { assign, z, type Context } from '../../../src/kit.js';
import { markKnown, markUnknown } from '../model/entries.js';
import type { Entry } from '../model/section.js';

export type Values = Record<string, unknown>;

export interface Fields {
  read(entry: Entry, state: Values, context: Context): void;
  write(entry: Entry, desired: Values): void;
}

/** An optional property of one type for each name in a table. */
export function shapeOf<Name extends string, Type extends z.ZodType>(
  table: Record<Name, unknown>,
  type: Type,
): Record<Name, z.ZodOptional<Type>> {
  const optional = z.optional(type);
  return Object.fromEntries(Object.keys(table).map((name) => [name, optional])) as Record<Name, typeof optional>;
}

/** Properties that are one attribute each. */
export function plainFields(table: Record<string, string>, { lists = false } = {}): Fields {
  const properties = Object.keys(table);
  const attributes = Object.values(table);
  return {
    read(entry, state, context) {
      for (let index = 0; index < attributes.length; index++) {
        const value = entry[attributes[index]!];
        if (value === undefined) continue;
        if (lists || !Array.isArray(value)) state[properties[index]!] = value;
        else if (value.length < 2) state[properties[index]!] = value[0];
        else context.warn(`has several values of ${attributes[index]}, where DSC takes one; they are left out`, entry);
      }
    },
    write(entry, desired) {
      for (let index = 0; index < attributes.length; index++) {
        const value = desired[properties[index]!];
        if (value !== undefined) assign(entry, attributes[index]!, Array.isArray(value) ? [...value] : value);
      }
    },
  };
}

/** The values that a property has for the patterns of its bits. */
export type Bits = [pattern: number, value: boolean | string][];

export const flag = (bit: number): Bits => [
  [bit, true],
  [0, false],
];

/** Properties that share the bits of one attribute. `initial` is the attribute of a new entry. */
export function bitFields(attribute: string, initial: number, table: Record<string, Bits>): Fields {
  const fields = Object.entries(table).map(([property, bits]) => ({
    property,
    bits,
    mask: bits.reduce((mask, [pattern]) => mask | pattern, 0),
  }));
  return {
    read(entry, state) {
      const number = entry[attribute] as number | undefined;
      if (number === undefined) return;
      for (const { property, bits, mask } of fields) {
        for (const choice of bits) if ((number & mask) === choice[0]) state[property] = choice[1];
      }
    },
    write(entry, desired) {
      const wasUnread = entry[attribute] === undefined;
      const unnamed: string[] = [];
      for (const { property, bits, mask } of fields) {
        const choice = bits.find(([, value]) => value === desired[property]);
        if (!choice) unnamed.push(property);
        else {
          entry[attribute] = (((entry[attribute] as number | undefined) ?? initial) & ~mask) | choice[0];
          markKnown(entry, property);
        }
      }
      if (wasUnread && entry[attribute] !== undefined) markUnknown(entry, unnamed);
    },
  };
}

const DISABLED = 0x2;
const NORMAL_ACCOUNT = 0x200;
const WORKSTATION_ACCOUNT = 0x1000;

const ENABLED: Bits = [
  [0, true],
  [DISABLED, false],
];

export const USER_FLAGS = {
  Enabled: ENABLED,
  PasswordNeverExpires: flag(0x10000),
  PasswordNotRequired: flag(0x20),
  AllowReversiblePasswordEncryption: flag(0x80),
  SmartcardLogonRequired: flag(0x40000),
  TrustedForDelegation: flag(0x80000),
  AccountNotDelegated: flag(0x100000),
};

export const userFlags = bitFields('userAccountControl', NORMAL_ACCOUNT, USER_FLAGS);
export const computerFlags = bitFields('userAccountControl', WORKSTATION_ACCOUNT, { Enabled: ENABLED });

const GLOBAL = 0x2;
const SECURITY = 1 << 31;

export const groupFlags = bitFields('groupType', SECURITY | GLOBAL, {
  GroupScope: [
    [GLOBAL, 'Global'],
    [0x4, 'DomainLocal'],
    [0x8, 'Universal'],
  ],
  Category: [
    [SECURITY, 'Security'],
    [0, 'Distribution'],
  ],
});
