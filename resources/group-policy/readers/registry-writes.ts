// Plays a file's writes and deletions in order, and gives what is left as instances of Registry.
import { ownInAnyCase, type Place, type ReaderContext } from '../../../src/kit.js';
import { REGISTRY, type RegistryValue } from './registry-value.js';

/** The resource removes only what is named by a drive. */
const DRIVES: Record<string, string> = {
  HKEY_LOCAL_MACHINE: 'HKLM:',
  HKEY_CURRENT_USER: 'HKCU:',
  HKEY_CLASSES_ROOT: 'HKCR:',
  HKEY_CURRENT_CONFIG: 'HKCC:',
  HKEY_USERS: 'HKUS:',
};

/** A key with its hive, such as `HKEY_USERS\.DEFAULT`, as its drive and names. Undefined if the hive is none. */
export function keyPath(key: string): string[] | undefined {
  const [hive = '', ...names] = key.split('\\');
  const drive = ownInAnyCase(DRIVES, hive) as string | undefined;
  return drive === undefined ? undefined : [drive, ...names.filter(Boolean)];
}

interface Write {
  name: string;
  place: Place;
  /** Without this and `unstated`, the value is deleted. */
  value?: RegistryValue;
  /** The type's number and the bytes of a value that the resource cannot write. */
  unstated?: { type: number; bytes: Buffer };
}

class Key {
  readonly subkeys = new Map<string, Key>();
  readonly values = new Map<string, Write>();
  deleted?: Place;
  created?: Place;
  /** It or a key below it is written to, after any deletion. */
  isFilled = false;

  constructor(readonly path: string) {}
}

export interface RegistryRow {
  type: string;
  properties: Record<string, unknown> & { Key: string; ValueName: string };
}

export class RegistryWrites {
  readonly #root = new Key('');

  constructor(private readonly context: ReaderContext) {}

  #open(path: readonly string[], fills: boolean): Key {
    let key = this.#root;
    for (const name of path) {
      const subkey = key.subkeys.get(name.toLowerCase()) ?? new Key(key.path ? `${key.path}\\${name}` : name);
      key.subkeys.set(name.toLowerCase(), subkey);
      key = subkey;
      key.isFilled ||= fills;
    }
    return key;
  }

  createKey(path: readonly string[], place: Place): void {
    this.#open(path, true).created = place;
  }

  deleteKey(path: readonly string[], place: Place): void {
    const key = this.#open(path, false);
    key.subkeys.clear();
    key.values.clear();
    Object.assign(key, { deleted: place, created: undefined, isFilled: false });
  }

  write(path: readonly string[], write: Write): void {
    this.#open(path, Boolean(write.value ?? write.unstated)).values.set(write.name.toLowerCase(), write);
  }

  /** Also reports what the resource cannot state, so it is called once. */
  rows(): RegistryRow[] {
    const rows: RegistryRow[] = [];
    const keys = [...this.#root.subkeys.values()];
    for (const key of keys) {
      for (const [place, properties] of this.#stateOf(key)) {
        const Key = key.path.includes('\\') ? key.path : `${key.path}\\`;
        rows.push(this.context.at(place, { type: REGISTRY, properties: { Key, ...properties, Force: true } }));
        if (!key.path.startsWith('HKCU:') || this.context.unmodelled) continue;
        const message =
          "sets HKEY_CURRENT_USER, which in DSC is the system's own unless a block has a PsDscRunAsCredential";
        this.context.diagnostics.warnOnce(`current user ${place.file}`, message, () => ({ file: place.file }));
      }
      if (!key.deleted || key.isFilled) for (const subkey of key.subkeys.values()) keys.push(subkey);
    }
    return rows;
  }

  *#stateOf(key: Key): Iterable<[Place, { ValueName: string; [name: string]: unknown }]> {
    const { path, deleted, created, values } = key;
    if (deleted) {
      const isHive = !path.includes('\\');
      if (!key.isFilled && !isHive) return yield [deleted, { ValueName: '', Ensure: 'Absent' }];
      const reason = isHive
        ? 'a whole hive cannot be deleted'
        : 'the key is deleted and then filled again; the script writes the new values, and keeps any others';
      this.context.byHand({ type: REGISTRY, key: path, action: 'remove', value: true, reason }, deleted);
    }
    if (created && values.size === 0) yield [created, { ValueName: '', Ensure: 'Present' }];
    for (const { name: ValueName, place, value, unstated } of values.values()) {
      if (value) yield [place, { ValueName, ValueType: value.type, ValueData: value.data, Ensure: 'Present' }];
      else if (unstated) {
        const value = { name: ValueName, kind: unstated.type, data: unstated.bytes.toString('hex') };
        const reason = `no resource can write these ${unstated.bytes.length} bytes as a value of type ${unstated.type}`;
        this.context.byHand({ type: REGISTRY, key: `${path}\\${ValueName || '@'}`, value, reason }, place);
      }
      // Without a name and a type, Absent would remove the whole key.
      else yield [place, { ValueName, ...(ValueName === '' && { ValueType: 'String' }), Ensure: 'Absent' }];
    }
  }
}
