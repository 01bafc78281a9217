/** Without it, Windows PowerShell 5.1 reads a file in the machine's code page. */
export const BYTE_ORDER_MARK = '\ufeff';

const BLOCK_BYTES = 1 << 20;
/** Text is quickest to encode in small amounts, while its parts are still in the processor's cache. */
const PENDING_LENGTH = 512;
const MOST_BYTES_A_CHARACTER = 3;

/** Pieces of text as blocks of UTF-8. Two buffers take turns, so a block is good until the next but one is asked for. */
export function* utf8Blocks(pieces: Iterable<string>): Iterable<Uint8Array> {
  let [block, spare] = [Buffer.allocUnsafe(BLOCK_BYTES), Buffer.allocUnsafe(BLOCK_BYTES)];
  let used = 0;
  let pending = '';
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < PENDING_LENGTH) continue;
    const most = pending.length * MOST_BYTES_A_CHARACTER;
    if (used > 0 && used + most > BLOCK_BYTES) {
      yield block.subarray(0, used);
      [block, spare, used] = [spare, block, 0];
    }
    if (most > BLOCK_BYTES) yield Buffer.from(pending);
    else used += block.write(pending, used);
    pending = '';
  }
  if (used > 0) yield block.subarray(0, used);
  if (pending !== '') yield Buffer.from(pending);
}

/** JSON with the same meaning, in which all that is not ASCII is escaped. */
export function asciiJson(json: string): string {
  return json.replace(/[^\0-~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
