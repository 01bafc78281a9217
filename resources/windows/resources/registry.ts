import { isMarker, remembering } from '../../../src/kit-internal.js';
import { RevdscError, assign, dotNetEnum, ensure, key, option, ordered, withRoles, z } from '../../../src/kit.js';
import { defineNodeResource, nodeList } from './define.js';

// The numbers are those of Microsoft.Win32.RegistryValueKind.
const valueType = dotNetEnum({ String: 1, Binary: 3, DWord: 4, QWord: 11, MultiString: 7, ExpandString: 2 });
type ValueType = z.infer<typeof valueType>;

const registrySection = nodeList(
  'registry',
  z.looseObject({
    key: z.string().min(1).describe('Such as HKLM:\\Software\\Contoso.'),
    name: z.string().optional().describe("The value's name. Without one: the key's default value, or the key alone."),
    type: valueType.optional(),
    data: z.array(z.string()).optional().describe('Binary data is hexadecimal text, or a list of bytes.'),
    hex: z.boolean().optional().describe('The DWord or QWord is written in hexadecimal.'),
  }),
);

const HIVES: Record<string, string> = {
  hkey_local_machine: 'hklm',
  hkey_current_user: 'hkcu',
  hkey_classes_root: 'hkcr',
  hkey_current_config: 'hkcc',
  hkey_users: 'hkus',
};

export const canonicalKey = remembering((path): string => {
  const [root = '', ...names] = path.toLowerCase().split('\\');
  const hive = root.replace(/:$/, '').replace(/^hkey_\w+$/, (name) => HIVES[name] ?? name);
  return [hive, ...names.filter(Boolean)].join('\\');
});

export const BITS: Partial<Record<ValueType, number>> = { DWord: 32, QWord: 64 };

/** One spelling for the data of a value. Throws if it is not of its type. */
function canonicalData(type: ValueType | undefined, data: readonly string[], hex: boolean): string[] {
  if (type === 'MultiString' || type === undefined) return [...data];
  if (data.length > 1) throw new RevdscError(`a ${type} value has one item of data, not ${data.length}`);
  const [text = ''] = data;
  if (isMarker(text)) return [text];
  if (type === 'Binary') {
    const digits = text.toLowerCase().replace(/^0x/, '');
    if (!/^[\da-f]*$/.test(digits)) throw new RevdscError('the data of a Binary value must be hexadecimal');
    return [digits.length % 2 === 0 ? digits : `0${digits}`];
  }
  const bits = BITS[type];
  if (!bits) return [text];
  if (!(hex ? /^(0x)?[\da-f]{1,16}$|^$/i : /^-?\d{1,20}$|^$/).test(text))
    throw new RevdscError(`the data of a ${type} value must be a ${hex ? 'hexadecimal' : 'decimal'} number`);
  const number = BigInt(hex && text ? text.replace(/^(0x)?/i, '0x') : text);
  if (number !== BigInt.asUintN(bits, number) && number !== BigInt.asIntN(bits, number))
    throw new RevdscError(`the data of a ${type} value must fit in ${bits} bits`);
  return [String(BigInt.asUintN(bits, number))];
}

/** `ConvertTo-Json` writes binary data as a list of bytes. */
function dataOf({ type, data }: { type?: ValueType; data?: string[] }): string[] | undefined {
  if (type !== 'Binary' || !data || data.length < 2) return data;
  const areBytes = data.every((byte) => /^\d{1,3}$/.test(byte) && Number(byte) < 256);
  return areBytes ? [Buffer.from(data.map(Number)).toString('hex')] : data;
}

export const registry = defineNodeResource({
  name: 'Registry',
  description: 'A registry key or value.',
  formerNames: ['xRegistry'],
  section: registrySection,
  schema: z.object({
    Key: key(withRoles(z.string(), { text: canonicalKey })),
    ValueName: key(z.string()).describe("Empty for a key, or for a key's default value."),
    ValueType: valueType.optional(),
    ValueData: ordered(z.array(z.string())).optional(),
    Hex: option(z.boolean()).optional(),
    Force: option(z.boolean()).optional(),
    Ensure: ensure(),
  }),

  read(item) {
    const { type, hex } = item;
    const data = dataOf(item);
    // Throws on data that is not of its type.
    canonicalData(type, data ?? [], hex ?? false);
    return { Key: item.key, ValueName: item.name ?? '', ValueType: type, ValueData: data, Hex: hex };
  },

  blank: ({ Key, ValueName }) => ({ key: Key, name: ValueName }),

  update(item, { ValueType, ValueData, Hex }) {
    const next = { ...item, data: dataOf(item) };
    assign(next, 'type', ValueType);
    assign(next, 'hex', Hex ?? (ValueData ? null : Hex));
    assign(next, 'data', ValueData);
    canonicalData(next.type, next.data ?? [], next.hex ?? false);
    for (const field of ['type', 'hex', 'data'] as const) assign(item, field, next[field] ?? null);
  },

  reconcile(state, desired) {
    const type = desired.ValueType ?? state.ValueType ?? undefined;
    const spell = (side: typeof state): string =>
      JSON.stringify(canonicalData(type, side.ValueData ?? [], side.Hex ?? false));
    if (desired.ValueData && state.ValueData && type === state.ValueType) {
      if (spell(state) === spell(desired)) state.ValueData = desired.ValueData;
      // The same digits in another base are another number.
      else if (!state.Hex !== !desired.Hex) {
        [state.Hex, desired.Hex] = [state.Hex ?? false, desired.Hex ?? false];
        return;
      }
    }
    desired.Hex = undefined;
  },
});
