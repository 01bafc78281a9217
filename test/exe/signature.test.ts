import { expect, it } from 'vitest';
// @ts-expect-error The build's scripts have no types.
import { withoutSignature } from '../../scripts/build/signature.js';

/** The headers of a 64-bit Windows program of 512 bytes, by Microsoft's page "PE Format". */
function program(signature = '') {
  const bytes = Buffer.alloc(512, 7);
  bytes.write('MZ');
  bytes.writeUInt32LE(0x80, 0x3c);
  bytes.writeUInt16LE(0x20b, 0x98);
  bytes.writeUInt32LE(signature ? 512 : 0, 0x128);
  bytes.writeUInt32LE(signature.length, 0x12c);
  return Buffer.concat([bytes, Buffer.from(signature)]);
}

it('removes a signature and its entry, and nothing else', () => {
  expect(withoutSignature(program('a signature'))).toEqual(program());
  expect(withoutSignature(program())).toEqual(program());
  expect(() => withoutSignature(Buffer.concat([program('a signature'), Buffer.from('more')]))).toThrow(
    /not at its end/,
  );
});
