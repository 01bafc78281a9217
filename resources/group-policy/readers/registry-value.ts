// Registry data, as the files hold it and as the resources state it.
import { decodeAs } from '../../../src/kit-internal.js';

export const REGISTRY = 'Registry';

export const REG = { NONE: 0, SZ: 1, EXPAND_SZ: 2, BINARY: 3, DWORD: 4, MULTI_SZ: 7, QWORD: 11 } as const;

export interface RegistryValue {
  type: 'String' | 'ExpandString' | 'Binary' | 'DWord' | 'MultiString' | 'QWord';
  data: string[];
}

/** Both modules read a number as a signed decimal. Undefined if it does not fit. */
export function numberValue(type: 'DWord' | 'QWord', number: bigint): RegistryValue | undefined {
  const bits = type === 'DWord' ? 32 : 64;
  const signed = BigInt.asIntN(bits, number);
  return number === signed || number === BigInt.asUintN(bits, number) ? { type, data: [String(signed)] } : undefined;
}

/** Undefined for a type that no resource has, and for bytes that are not of their type. */
export function valueOfBytes(
  type: number,
  bytes: Buffer,
  encoding: 'utf-16le' | 'windows-1252' = 'utf-16le',
): RegistryValue | undefined {
  if (type === REG.BINARY) return { type: 'Binary', data: [bytes.toString('hex')] };
  if (type === REG.DWORD) return bytes.length === 4 ? { type: 'DWord', data: [`${bytes.readInt32LE()}`] } : undefined;
  if (type === REG.QWORD)
    return bytes.length === 8 ? { type: 'QWord', data: [`${bytes.readBigInt64LE()}`] } : undefined;
  if (type !== REG.SZ && type !== REG.EXPAND_SZ && type !== REG.MULTI_SZ) return undefined;
  if (encoding === 'utf-16le' && bytes.length % 2 === 1 && bytes.at(-1) !== 0) return undefined;
  const texts = decodeAs(bytes, encoding).split('\0');
  if (type !== REG.MULTI_SZ) return { type: type === REG.SZ ? 'String' : 'ExpandString', data: [texts[0]!] };
  while (texts.at(-1) === '') texts.pop();
  return { type: 'MultiString', data: texts };
}
