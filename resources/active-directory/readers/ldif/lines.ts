// Unfolds LDIF (RFC 2849) a chunk at a time, so that a file's size is bound by nothing but its entries.
import { isUtf8 } from 'node:buffer';
import { decodeAs, iconv, markedEncoding, type Input } from '../../../../src/kit-internal.js';
import { RevdscError } from '../../../../src/kit.js';

export const MAX_LINE_BYTES = 16 << 20;

const [LINE_FEED, RETURN, SPACE] = [10, 13, 32];

/** The file's bytes without their mark. UTF-16 and UTF-32 come as UTF-8. */
async function* narrowChunks(input: Input): AsyncIterable<Buffer> {
  const { encoding = 'utf-8', markLength = 0 } = markedEncoding(input.head) ?? {};
  if (encoding !== 'utf-8' && input.size % 2 !== 0)
    throw new RevdscError(`starts as ${encoding.toUpperCase()} but ends within a character`, { file: input.name });
  const decoder = encoding === 'utf-8' ? undefined : iconv().getDecoder(encoding, { stripBOM: false });
  let skip = markLength;
  let half = '';
  for await (const chunk of input.chunks()) {
    const body = chunk.subarray(skip);
    skip = 0;
    if (!decoder) yield body;
    else {
      const text = half + decoder.write(body);
      half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      yield Buffer.from(text.slice(0, text.length - half.length));
    }
  }
}

/** One unfolded line. The same object stands for each in turn, and nothing is decoded until it is asked for. */
export class Line {
  /** Counts from 1. */
  number = 1;
  start = 0;
  end = 0;
  /** The chunk with a character for each byte, as text is quicker to search than bytes. */
  raw = '';
  #bytes: Buffer | undefined;
  #folded = false;

  constructor(private readonly input: Input) {}

  /** Visits the lines that are complete, and returns the bytes of the one that is not. */
  visitAll(bytes: Buffer, isLast: boolean, visit: (line: Line) => void): Buffer {
    const raw = bytes.toString('latin1');
    let start = 0;
    while (start < raw.length) {
      const isBlank = bytes[start] === LINE_FEED || (bytes[start] === RETURN && bytes[start + 1] === LINE_FEED);
      let end = raw.indexOf('\n', start);
      let count = 1;
      for (; !isBlank && end >= 0 && bytes[end + 1] === SPACE; count++) end = raw.indexOf('\n', end + 1);
      if (!isLast && (end < 0 || end === raw.length - 1)) break;
      if (end < 0) end = raw.length;

      this.#stand(raw, bytes, start, count > 1);
      this.end = bytes[end - 1] === RETURN && end > start ? end - 1 : end;
      visit(this);
      this.number += count;
      start = end + 1;
    }
    if (raw.length - start > MAX_LINE_BYTES)
      throw new RevdscError(`has a line of more than ${MAX_LINE_BYTES >> 20} MB`);
    return bytes.subarray(start);
  }

  #stand(raw: string, bytes: Buffer | undefined, start: number, folded: boolean): void {
    this.raw = raw;
    this.#bytes = bytes;
    this.start = start;
    this.#folded = folded;
  }

  /** Joins a folded line, so that positions in it mean what they seem to. */
  unfold(): void {
    if (!this.#folded) return;
    this.#stand(this.raw.slice(this.start, this.end).replace(/\r?\n /g, ''), undefined, 0, false);
    this.end = this.raw.length;
  }

  /** From the bytes, as a slice of `raw` would keep its whole chunk in memory. */
  text(from: number): string {
    this.#bytes ??= Buffer.from(this.raw, 'latin1');
    const text = this.#bytes.toString('utf8', from, this.end);
    if (!text.includes('\ufffd')) return text;
    const bytes = this.#bytes.subarray(from, this.end);
    if (isUtf8(bytes)) return text;
    this.input.warnOfCodePage();
    return decodeAs(bytes, 'windows-1252');
  }

  base64(from: number): Buffer {
    const written = this.raw.slice(from, this.end).trim();
    const bytes = Buffer.from(written, 'base64');
    // Node passes over what is not base64, which shows in the length.
    const padding = written.endsWith('==') ? 2 : written.endsWith('=') ? 1 : 0;
    if (bytes.length !== (written.length / 4) * 3 - padding)
      throw new RevdscError('has a value that is not valid base64');
    return bytes;
  }
}

/** A `RevdscError` that `visit` throws gets the line's place. */
export async function readLines(input: Input, visit: (line: Line) => void): Promise<void> {
  const line = new Line(input);
  try {
    if (/\r[^\r\n]/.test(input.headText) && !/\n./.test(input.headText))
      throw new RevdscError('ends its lines with CR alone; save it with CRLF or LF');
    let rest: Buffer = Buffer.alloc(0);
    for await (const chunk of narrowChunks(input)) rest = line.visitAll(Buffer.concat([rest, chunk]), false, visit);
    line.visitAll(rest, true, visit);
  } catch (error) {
    if (!(error instanceof RevdscError) || error.problems[0]!.place) throw error;
    throw new RevdscError(error.message, { file: input.name, line: line.number });
  }
}
