// The directory is read here, not by fflate, which checks neither checksums nor that an entry keeps to its stated size.
import { gzipSync, inflateRawSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { RevdscError } from '../../model/problems.js';
import { archiveTree, checkUnpackedSize, damaged, type FileTree, type TreeFile } from './file-tree.js';

const SIGNATURE = { entry: 0x04034b50, directoryEntry: 0x02014b50, directoryEnd: 'PK\x05\x06' };
const METHOD = { stored: 0, deflated: 8 };
const FLAG_ENCRYPTED = 1;
const SEE_ZIP64 = 0xffffffff;

/** `zlib.crc32` came only with Node 20.15; gzip's trailer holds the same sum. */
function crc32(bytes: Buffer): number {
  const wrapped = gzipSync(bytes, { level: 0 });
  return wrapped.readUInt32LE(wrapped.length - 8);
}

function inflate(data: Buffer, size: number): Buffer | undefined {
  try {
    return inflateRawSync(data, { maxOutputLength: Math.max(size, 1) });
  } catch {
    return undefined;
  }
}

function* entriesOf(bytes: Buffer, file: string): Iterable<Omit<TreeFile, 'name'>> {
  const slice = (start: number, length: number, signature?: number): Buffer => {
    if (start < 0 || start + length > bytes.length) throw damaged('it is cut short', file);
    if (signature && bytes.readUInt32LE(start) !== signature) throw damaged('its directory is wrong', file);
    return bytes.subarray(start, start + length);
  };
  const refuse = (cause: string): never => {
    throw new RevdscError(`${cause}, which revdsc does not read; save it again from the program that made it`, {
      file,
    });
  };

  const end = slice(bytes.lastIndexOf(SIGNATURE.directoryEnd, undefined, 'latin1'), 22);
  let at = end.readUInt32LE(16);
  if (at === SEE_ZIP64 || end.readUInt16LE(10) === 0xffff) refuse('is a ZIP64 archive');
  let total = 0;
  for (let left = end.readUInt16LE(10); left > 0; left--) {
    const entry = slice(at, 46, SIGNATURE.directoryEntry);
    const path = slice(at + 46, entry.readUInt16LE(28)).toString();
    at += 46 + entry.readUInt16LE(28) + entry.readUInt16LE(30) + entry.readUInt16LE(32);
    const method = entry.readUInt16LE(10);
    const [packedSize, size, start] = [entry.readUInt32LE(20), entry.readUInt32LE(24), entry.readUInt32LE(42)];
    if ([packedSize, size, start].includes(SEE_ZIP64)) refuse('is a ZIP64 archive');
    if (entry.readUInt16LE(8) & FLAG_ENCRYPTED) refuse('is encrypted');
    if (method !== METHOD.stored && method !== METHOD.deflated) refuse(`is compressed with method ${method}`);
    checkUnpackedSize((total += Math.max(size, packedSize)), file);

    const read = (): Buffer => {
      const head = slice(start, 30, SIGNATURE.entry);
      const data = slice(start + 30 + head.readUInt16LE(26) + head.readUInt16LE(28), packedSize);
      const content = method === METHOD.stored ? data : inflate(data, size);
      if (content?.length !== size) throw damaged(`${path} does not unpack to its stated size`, file);
      if (crc32(content) !== entry.readUInt32LE(16)) throw damaged(`${path} fails its checksum`, file);
      return content;
    };
    // fflate keeps entries in a plain object, and would lose this one when it writes.
    if (path === '__proto__') refuse('has an entry named __proto__');
    if (!path.endsWith('/')) yield { path, bytes: read };
  }
}

/** Opens a ZIP archive, such as a .docx. An entry is unpacked each time that it is read. */
export function openZip(bytes: Buffer, file: string): FileTree {
  return archiveTree(file, entriesOf(bytes, file));
}

/** Packs files in the order given. All carry ZIP's earliest date, as Word's do. */
export function zipBytes(
  files: Iterable<readonly [path: string, content: Uint8Array]>,
  { compress = true } = {},
): Buffer {
  return Buffer.from(zipSync(Object.fromEntries(files), { level: compress ? 6 : 0, mtime: new Date(1980, 0, 1) }));
}
