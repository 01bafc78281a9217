import { closeSync, createReadStream, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { RevdscError, type Diagnostics } from '../model/problems.js';
import { decodeAs, decodeText, markedEncoding } from './decode.js';
import { fileError } from './file-errors.js';
import { countBytes } from './progress.js';

/** For a file that is read whole. V8's longest string is a little longer. */
export const MAX_FILE_BYTES = 511 * 1024 * 1024;

const HEAD_BYTES = 64 * 1024;
/** As text, a chunk near 1 MB would lie outside the heap, and many of those make V8 collect all of it again and again. */
const CHUNK_BYTES = 256 * 1024;

function checkSize(size: number, file: string): void {
  if (size <= MAX_FILE_BYTES) return;
  const limit = `${MAX_FILE_BYTES / 1024 / 1024} MB`;
  throw new RevdscError(`is larger than ${limit}, the limit for one file; split it into a folder of files`, { file });
}

/** Reads a pipe or device up to the size limit, since its size is not known beforehand and it may never end. */
class LimitedBuffer {
  readonly #chunks: Buffer[] = [];
  #size = 0;

  constructor(private readonly name: string) {}

  add(chunk: Buffer): void {
    checkSize((this.#size += chunk.length), this.name);
    countBytes('read', this.name, chunk.length);
    this.#chunks.push(chunk);
  }

  bytes(): Buffer {
    return Buffer.concat(this.#chunks);
  }
}

function readPipe(path: string): Buffer {
  const gathering = new LimitedBuffer(path);
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    for (let size; (size = readSync(descriptor, buffer)) > 0;) gathering.add(Buffer.from(buffer.subarray(0, size)));
    return gathering.bytes();
  } finally {
    closeSync(descriptor);
  }
}

/** A file, or bytes that stand for one: standard input, or an entry of an archive. */
export class Input {
  #head: Buffer | undefined;
  #headText: string | undefined;

  private constructor(
    /** For messages. */
    readonly name: string,
    /** Set when it is a regular file, which can be read again, as a stream, or with its neighbours. */
    readonly path: string | undefined,
    readonly size: number,
    private readonly content: Buffer | undefined,
    private readonly diagnostics: Diagnostics | undefined,
  ) {}

  static ofFile(path: string, diagnostics?: Diagnostics): Input {
    try {
      const stats = statSync(path);
      // A pipe can be read only once.
      if (!stats.isFile()) return Input.ofBytes(path, readPipe(path), diagnostics);
      return new Input(path, path, stats.size, undefined, diagnostics);
    } catch (error) {
      throw fileError(error, 'read it', path);
    }
  }

  static ofBytes(name: string, content: Buffer | string, diagnostics?: Diagnostics): Input {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    return new Input(name, undefined, bytes.length, bytes, diagnostics);
  }

  static async ofStream(name: string, stream: AsyncIterable<Buffer>, diagnostics?: Diagnostics): Promise<Input> {
    const gathering = new LimitedBuffer(name);
    try {
      for await (const chunk of stream) gathering.add(chunk);
    } catch (error) {
      throw fileError(error, 'read it', name);
    }
    return Input.ofBytes(name, gathering.bytes(), diagnostics);
  }

  /** The first bytes, for telling the format. */
  get head(): Buffer {
    if (this.content) return this.content.subarray(0, HEAD_BYTES);
    return (this.#head ??= this.#reading(() => {
      const buffer = Buffer.alloc(Math.min(HEAD_BYTES, this.size));
      const descriptor = openSync(this.path!, 'r');
      try {
        return buffer.subarray(0, readSync(descriptor, buffer));
      } finally {
        closeSync(descriptor);
      }
    }));
  }

  /** `head` as text, good for telling the format and nothing else. */
  get headText(): string {
    const mark = markedEncoding(this.head);
    return (this.#headText ??= decodeAs(this.head.subarray(mark?.markLength ?? 0), mark?.encoding ?? 'utf-8'));
  }

  bytes(): Buffer {
    checkSize(this.size, this.name);
    if (this.content) return this.content;
    countBytes('read', this.name, this.size);
    return this.#reading(() => readFileSync(this.path!));
  }

  /** A chunk at a time, for a file of any size. */
  async *chunks(): AsyncIterable<Buffer> {
    if (this.content) {
      for (let at = 0; at < this.size; at += CHUNK_BYTES) yield this.content.subarray(at, at + CHUNK_BYTES);
      return;
    }
    try {
      for await (const chunk of createReadStream(this.path!, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>) {
        countBytes('read', this.name, chunk.length);
        yield chunk;
      }
    } catch (error) {
      throw fileError(error, 'read it', this.name);
    }
  }

  text(): string {
    const { text, encoding } = decodeText(this.bytes(), this.name);
    if (encoding === 'windows-1252') this.warnOfCodePage();
    return text;
  }

  warnOfCodePage(): void {
    const message = 'is not UTF-8, so it was read as Windows-1252; if letters look wrong, save it as UTF-8';
    this.diagnostics?.warnOnce('code page', message, () => ({ file: this.name }));
  }

  #reading<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw fileError(error, 'read it', this.name);
    }
  }
}
