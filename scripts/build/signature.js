/** A Windows program without its Authenticode signature, which any change voids. Other files are returned as they are. */
export function withoutSignature(program) {
  if (!isForWindows(program)) return program;
  const optionalHeader = program.readUInt32LE(0x3c) + 24;
  const is64Bit = program.readUInt16LE(optionalHeader) === 0x20b;
  // The fifth data directory gives the signature's place in the file, and its size.
  const entry = optionalHeader + (is64Bit ? 144 : 128);
  const [start, size] = [program.readUInt32LE(entry), program.readUInt32LE(entry + 4)];
  if (size === 0) return program;
  if (start + size !== program.length) throw new Error('the signature of the Node program is not at its end');
  return Buffer.from(program.subarray(0, start)).fill(0, entry, entry + 8);
}

export const isForWindows = (program) => program.toString('latin1', 0, 2) === 'MZ';
