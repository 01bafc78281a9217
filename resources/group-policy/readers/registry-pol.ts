// Registry.pol, as MS-GPREG defines it: a header, then entries of the form [key;name;type;size;data] in UTF-16.
import { RevdscError, type Place } from '../../../src/kit.js';
import { DELETES_ALL } from '../catalog/registry-policy.js';
import type { Policy, ReadFile } from './policy.js';
import { REG, valueOfBytes } from './registry-value.js';

export interface Entry {
  key: string;
  name: string;
  type: number;
  bytes: Buffer;
}

const TYPE = 'RegistryPolicyFile';
const HEADER_BYTES = 8;

/** All entries, or an error. */
export function parseEntries(bytes: Buffer, file: string): Entry[] {
  const entries: Entry[] = [];
  let at = 0;
  const fail = (cause: string): never => {
    const part = at < HEADER_BYTES ? 'its header' : `entry ${entries.length + 1}`;
    throw new RevdscError(`${cause} in ${part}, at byte ${at}; restore the file, or back the policy up again`, {
      file,
    });
  };
  const take = (size: number): Buffer => {
    if (size > bytes.length - at) fail('is cut short');
    return bytes.subarray(at, (at += size));
  };
  const expect = (mark: string): void => {
    if (take(2).toString('utf16le') !== mark) fail(`is damaged: "${mark}" is missing`);
  };
  const text = (): string => {
    let end = at;
    while (end + 1 < bytes.length && (bytes[end] !== 0 || bytes[end + 1] !== 0)) end += 2;
    return take(end + 2 - at)
      .subarray(0, -2)
      .toString('utf16le');
  };
  const field = <T>(value: T): T => (expect(';'), value);

  const header = take(HEADER_BYTES);
  if (header.toString('latin1', 0, 4) !== 'PReg' || header.readUInt32LE(4) !== 1)
    throw new RevdscError('is damaged: it does not start as version 1 of Registry.pol does', { file });
  while (at < bytes.length) {
    expect('[');
    const [key, name] = [field(text()), field(text())];
    const [type, size] = [field(take(4).readUInt32LE()), field(take(4).readUInt32LE())];
    const data = take(size);
    expect(']');
    if (key === '') fail('is damaged: the key is empty');
    if ((type === REG.DWORD || type === REG.QWORD) && size > 0 && !valueOfBytes(type, data))
      fail(`is damaged: a number has ${size} bytes`);
    entries.push({ key, name, type, bytes: data });
  }
  return entries;
}

/** The module cannot write bytes or an empty name, so such an entry goes straight into the registry. */
function writeDirectly({ key, name, type, bytes }: Entry, policy: Policy, isUser: boolean, place: Place): void {
  const path = [isUser ? 'HKCU:' : 'HKLM:', ...key.split('\\').filter(Boolean)];
  const value = valueOfBytes(type, bytes);
  if (name === '' && bytes.length === 0) policy.registry.createKey(path, place);
  else if (value && !name.startsWith('**')) policy.registry.write(path, { name, place, value });
  else policy.registry.write(path, { name, place, unstated: { type, bytes } });
}

/** A script writes a key's instructions before its values, so it would bring back a value that the file deletes. */
function reportDeleted(entries: readonly Entry[], policy: Policy, place: Place): void {
  const namesByKey = new Map<string, Map<string, string>>();
  const deleted = new Map<string, string>();
  for (const { key, name } of entries) {
    const names = namesByKey.get(key.toLowerCase()) ?? new Map<string, string>();
    namesByKey.set(key.toLowerCase(), names);
    const one = /^\*\*del\.(.*)/is.exec(name)?.[1]!.toLowerCase();
    for (const gone of DELETES_ALL.test(name) ? [...names.keys()] : one === undefined ? [] : [one]) {
      if (names.has(gone)) deleted.set(`${key.toLowerCase()}\0${gone}`, `${key}\\${names.get(gone)}`);
      names.delete(gone);
    }
    if (name === '' || name.startsWith('**')) continue;
    names.set(name.toLowerCase(), name);
    deleted.delete(`${key.toLowerCase()}\0${name.toLowerCase()}`);
  }
  const reason = 'a later instruction in the file deletes it, but the script writes instructions first';
  for (const key of deleted.values())
    policy.context.byHand({ type: TYPE, key, action: 'remove', value: true, reason }, place);
}

export const read: ReadFile = (file, policy, isUser) => {
  const place = { file: file.name };
  const TargetType = isUser ? 'UserConfiguration' : 'ComputerConfiguration';
  const entries = parseEntries(file.bytes(), file.name);
  reportDeleted(entries, policy, place);
  for (const entry of entries) {
    const { key: Key, name: ValueName, type, bytes } = entry;
    const value =
      type === REG.NONE && bytes.length === 0 ? { type: 'None', data: undefined } : valueOfBytes(type, bytes);
    if (!value || value.type === 'Binary' || ValueName === '') {
      writeDirectly(entry, policy, isUser, place);
      continue;
    }
    const id = `${Key}\0${ValueName}`;
    const state = { ValueName, ValueType: value.type, ValueData: value.data };
    if ((policy.find(TYPE, id)?.properties.TargetType ?? TargetType) === TargetType)
      policy.set(TYPE, id, { Key, ...state, TargetType, Ensure: 'Present' }, place);
    else {
      const reason = 'both the computer and the user have it, and a configuration can hold only one of the two';
      policy.context.byHand({ type: TYPE, key: `${Key}\\${ValueName} (${TargetType})`, value: state, reason }, place);
    }
  }
};
