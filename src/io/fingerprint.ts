import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';

const CARRIAGE_RETURN = 13;
const CHUNK_BYTES = 256 * 1024;

/** A hash of a file's content without its carriage returns, which git adds and removes. */
export class Fingerprint {
  readonly #hash = createHash('sha256');

  add(bytes: Uint8Array): void {
    const block = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    if (!block.includes(CARRIAGE_RETURN)) return void this.#hash.update(block);
    const rest = Buffer.allocUnsafe(block.length);
    let length = 0;
    for (let at = 0; at < block.length; at++) if (block[at] !== CARRIAGE_RETURN) rest[length++] = block[at]!;
    this.#hash.update(rest.subarray(0, length));
  }

  finish(): string {
    return this.#hash.digest('hex');
  }
}

export const EMPTY_FINGERPRINT = new Fingerprint().finish();

/** Undefined if the file is not there, or cannot be read. */
export function fingerprintOf(file: string): string | undefined {
  const fingerprint = new Fingerprint();
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    for (let size; (size = readSync(descriptor, chunk)) > 0;) fingerprint.add(chunk.subarray(0, size));
    return fingerprint.finish();
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** For a file that may hold secrets, as a hash of its content would let someone try out passwords. */
export function sizeFingerprintOf(file: string): string {
  return createHash('sha256')
    .update(`${statSync(file, { throwIfNoEntry: false })?.size} bytes`)
    .digest('hex');
}
