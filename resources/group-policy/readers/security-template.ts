// GptTmpl.inf, as MS-GPSB defines it, and what `secedit /export` writes.
import { RevdscError, ownInAnyCase, type Place } from '../../../src/kit.js';
import {
  ACCESS_OPTIONS,
  ACCOUNT_POLICIES,
  ENCRYPTION_TYPES,
  LOGON_MESSAGE,
  REGISTRY_OPTIONS,
  REMOTE_SAM,
  isRange,
  type Form,
  type Option,
} from '../tables/security-options.js';
import { USER_RIGHTS } from '../tables/user-rights.js';
import { parseInf, type Line } from './inf.js';
import type { Policy, ReadFile } from './policy.js';
import { REG, numberValue, type RegistryValue } from './registry-value.js';

type Setting = Line & { key: string };

/** Puts a setting into the policy, or returns why it is a step by hand. */
type Section = (setting: Setting, policy: Policy) => string | undefined;

const NO_RESOURCE = 'SecurityPolicyDsc has no such setting';

const lookUp = <T>(table: Record<string, T> | undefined, name: string): T | undefined =>
  table && (ownInAnyCase(table, name) as T | undefined);

const integerOf = (text: string): bigint | undefined => (/^(-?\d+|0x[\da-f]+)$/i.test(text) ? BigInt(text) : undefined);

const outsideOf = ([least, most]: readonly [number, number]): string =>
  `SecurityPolicyDsc takes only a number from ${least} to ${most}`;

/** Undefined if the module has no such choice, or does not take the number. */
function choiceOf(form: Form, text: string): string | number | undefined {
  if (form === 'text') return text;
  const number = Number(integerOf(text));
  if (!isRange(form)) return form[number];
  return number >= form[0] && number <= form[1] ? number : undefined;
}

const accessSection: Section = ({ section, key, items, place }, policy) => {
  const accountPolicy = lookUp(lookUp(ACCOUNT_POLICIES, section), key);
  const option = accountPolicy ?? (/^System Access$/i.test(section) ? lookUp(ACCESS_OPTIONS, key) : undefined);
  if (!option) return NO_RESOURCE;
  const [property, form] = option;
  const text = items.join();
  const value = choiceOf(form, property === 'Maximum_Password_Age' && text === '-1' ? '0' : text);
  if (value === undefined) return isRange(form) ? outsideOf(form) : 'SecurityPolicyDsc has no such choice';
  policy.setProperty(accountPolicy ? 'AccountPolicy' : 'SecurityOption', property, value, place);
  return undefined;
};

function encryptionTypes(flags: Form, number: bigint | undefined): string[] | undefined {
  if (!number) return undefined;
  const set = Object.entries(flags).filter(([bits]) => (number & BigInt(bits)) === BigInt(bits));
  return set.reduce((sum, [bits]) => sum + BigInt(bits), 0n) === number
    ? set.map(([, name]) => name as string)
    : undefined;
}

/** The module writes one owner and one right, and knows no short name of an account but BA. */
function remoteSamAccess(descriptor: string): object[] | undefined {
  const entry = /\(([AD]);;RC;;;(BA|S-1-[\d-]+)\)/g;
  const access = Array.from(descriptor.matchAll(entry), ([, kind, sid]) => ({
    Permission: kind === 'A' ? 'Allow' : 'Deny',
    Identity: sid === 'BA' ? 'S-1-5-32-544' : sid,
  }));
  return access.length > 0 && descriptor.replace(entry, '') === 'O:BAG:BAD:' ? access : undefined;
}

function optionValue([property, form, type]: Option, items: readonly string[]): unknown {
  if (property === LOGON_MESSAGE) return items.join('\n');
  if (property === REMOTE_SAM) return remoteSamAccess(items.join());
  if (property === ENCRYPTION_TYPES) return encryptionTypes(form, integerOf(items.join()));
  // The module has one text for a list, in which every comma ends an item.
  if (type === REG.MULTI_SZ && items.some((item) => /[,;]/.test(item))) return undefined;
  return choiceOf(form, items.join())?.toString();
}

function registryValue(type: number, items: string[]): RegistryValue | undefined {
  const text = items.join();
  if (type === REG.SZ) return { type: 'String', data: [text] };
  if (type === REG.EXPAND_SZ) return { type: 'ExpandString', data: [text] };
  if (type === REG.MULTI_SZ) return { type: 'MultiString', data: text === '' ? [] : items };
  if (type === REG.BINARY && /^(\d|([\da-f]{2})+)$/i.test(text))
    return { type: 'Binary', data: [text.toLowerCase().padStart(2, '0')] };
  const number = integerOf(text);
  if (number === undefined || (type !== REG.DWORD && type !== REG.QWORD)) return undefined;
  return numberValue(type === REG.DWORD ? 'DWord' : 'QWord', number);
}

const registrySection: Section = ({ key, items: [typeText = '', ...items], place }, policy) => {
  const type = Number(integerOf(typeText));
  if (Number.isNaN(type) || (items.length === 0 && type !== REG.MULTI_SZ))
    throw new RevdscError(`${key} lacks its type or its data; expected them as in 4,1`, place);
  const [hive = '', ...path] = key.split('\\');
  const name = path.pop();
  if (!/^MACHINE$/i.test(hive) || name === undefined || path.length === 0) return 'it is no value below MACHINE';

  const option = lookUp(lookUp(REGISTRY_OPTIONS, path.join('\\')), name);
  if (option && type === (option[2] ?? REG.DWORD)) {
    const [property, form] = option;
    const value = optionValue(option, items);
    if (value !== undefined) return void policy.setProperty('SecurityOption', property, value, place);
    if (isRange(form)) return outsideOf(form);
  }
  const value = registryValue(type, items);
  if (!value) return `no resource can write this data as a value of type ${type}`;
  policy.registry.write(['HKLM:', ...path], { name, place, value });
  return undefined;
};

export function setRight(policy: Policy, right: string, Identity: string[], place: Place): void {
  policy.set('UserRightsAssignment', right, { Policy: right, Identity, Force: true, Ensure: 'Present' }, place);
}

const rightsSection: Section = ({ key, items, place }, policy) => {
  const right = lookUp(USER_RIGHTS, key);
  if (!right) return 'SecurityPolicyDsc has no such right';
  const Identity = [...new Set(items.filter(Boolean).map((account) => account.replace(/^\*/, '')))];
  setRight(policy, right, Identity, place);
  return undefined;
};

const SECTIONS: Record<string, Section> = {
  'System Access': accessSection,
  'Kerberos Policy': accessSection,
  'Registry Values': registrySection,
  'Privilege Rights': rightsSection,
};

function leaveByHand({ section, key, items, place }: Line, reason: string, policy: Policy): void {
  const values = key === undefined ? items.slice(1) : items;
  const isNumber = values.length === 1 && /^-?\d{1,15}$/.test(values[0]!);
  const value = isNumber ? Number(values[0]) : /^Group Membership$/i.test(section) ? values.toSorted() : values.join();
  policy.byHand(`[${section}] ${key ?? items[0]}`, value, reason, place);
}

export const read: ReadFile = (file, policy) => {
  const lines = new Map<unknown, Line>();
  for (const line of parseInf(file.text(), file.name)) {
    const { section, key, place } = line;
    if (!key && lookUp(SECTIONS, section))
      throw new RevdscError(`is no setting of [${section}]; expected a name, an equals sign and a value`, place);
    // The last line of a name counts, whatever it becomes.
    if (!/^(Unicode|Version)$/i.test(section)) lines.set(key ? `${section}\0${key}`.toLowerCase() : line, line);
  }
  for (const line of lines.values()) {
    const readSetting = lookUp(SECTIONS, line.section);
    const reason = readSetting ? readSetting(line as Setting, policy) : NO_RESOURCE;
    if (reason) leaveByHand(line, reason, policy);
  }
};
