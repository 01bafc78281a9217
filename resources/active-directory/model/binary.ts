// The binary forms of [MS-DTYP]: SID (2.4.2), GUID (2.3.4), ACE (2.4.4) and SECURITY_DESCRIPTOR (2.4.6).
import { RevdscError } from '../../../src/kit.js';

function sidAt(bytes: Buffer, at: number): string {
  let sid = `S-${bytes.readUInt8(at)}-${bytes.readUIntBE(at + 2, 6)}`;
  for (let part = 0; part < bytes[at + 1]!; part++) sid += `-${bytes.readUInt32LE(at + 8 + 4 * part)}`;
  return sid;
}

/** Undefined if the bytes are no SID. */
export function sidText(bytes: Buffer): string | undefined {
  return bytes[0] === 1 && bytes.length === 8 + 4 * bytes[1]! ? sidAt(bytes, 0) : undefined;
}

const GUID_BYTE_ORDER = [3, 2, 1, 0, -1, 5, 4, -1, 7, 6, -1, 8, 9, -1, 10, 11, 12, 13, 14, 15];
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export function guidText(bytes: Buffer): string | undefined {
  if (bytes.length !== 16) return undefined;
  return GUID_BYTE_ORDER.map((position) => (position < 0 ? '-' : HEX[bytes[position]!])).join('');
}

const DACL_PRESENT = 0x4;
const ACCESS_DENIED = 1;
const ACCESS_DENIED_OBJECT = 6;
const INHERIT_ONLY = 0x8;
const HAS_OBJECT_TYPE = 1;
const HAS_INHERITED_TYPE = 2;
const CONTROL_ACCESS = 0x100;
const DELETE_AND_DELETE_TREE = 0x10040;
const CHANGE_PASSWORD_RIGHT = 'ab721a53-1e2f-11d0-9819-00aa0040529b';
const EVERYONE = 'S-1-1-0';
const SELF = 'S-1-5-10';

interface Denial {
  mask: number;
  right: string | undefined;
  trustee: string;
}

function denialAt(ace: Buffer): Denial {
  const mask = ace.readUInt32LE(4);
  if (ace[0] === ACCESS_DENIED) return { mask, right: undefined, trustee: sidAt(ace, 8) };
  const flags = ace.readUInt32LE(8);
  const sidOffset = 12 + (flags & HAS_OBJECT_TYPE ? 16 : 0) + (flags & HAS_INHERITED_TYPE ? 16 : 0);
  const right = flags & HAS_OBJECT_TYPE ? guidText(ace.subarray(12, 28)) : undefined;
  return { mask, right, trustee: sidAt(ace, sidOffset) };
}

/** What a descriptor denies on its own object; undefined if it came without its access list. */
function denialsOf(descriptor: Buffer): Denial[] | undefined {
  if (descriptor[0] !== 1) throw new RangeError();
  const list = descriptor.readUInt32LE(16);
  if (!(descriptor.readUInt16LE(2) & DACL_PRESENT) || list === 0) return undefined;
  const denials: Denial[] = [];
  for (let left = descriptor.readUInt16LE(list + 4), at = list + 8; left > 0; left--) {
    const size = descriptor.readUInt16LE(at + 2);
    if (size < 8 || at + size > descriptor.length) throw new RangeError();
    const denies = descriptor[at] === ACCESS_DENIED || descriptor[at] === ACCESS_DENIED_OBJECT;
    if (denies && !(descriptor[at + 1]! & INHERIT_ONLY)) denials.push(denialAt(descriptor.subarray(at, at + size)));
    at += size;
  }
  return denials;
}

export interface Protections {
  cannotChangePassword: boolean;
  protectedFromAccidentalDeletion: boolean;
}

/** The two settings that Active Directory keeps as entries of an access list. */
export function protectionsOf(descriptor: Buffer): Protections | undefined {
  let denials: Denial[] | undefined;
  try {
    denials = denialsOf(descriptor);
  } catch (error) {
    throw error instanceof RangeError ? new RevdscError('nTSecurityDescriptor is not a security descriptor') : error;
  }
  if (!denials) return undefined;
  const deniedToAll = denials.reduce(
    (all, { mask, right, trustee }) => (trustee === EVERYONE && !right ? all | mask : all),
    0,
  );
  return {
    cannotChangePassword: denials.some(
      ({ mask, right, trustee }) =>
        mask & CONTROL_ACCESS && right === CHANGE_PASSWORD_RIGHT && (trustee === EVERYONE || trustee === SELF),
    ),
    protectedFromAccidentalDeletion: (deniedToAll & DELETE_AND_DELETE_TREE) === DELETE_AND_DELETE_TREE,
  };
}
