// The working process's end of the channel: a line of JSON for each message, and a byte back once it is dealt with.
import { readSync, writeSync } from 'node:fs';
import { abandonWrites } from '../../io/unfinished.js';
import { watchIo, type IoEvent } from '../../io/watcher.js';
import { EXIT } from '../exit-status.js';
import { CHANNEL_DESCRIPTOR, CHANNEL_VARIABLE } from './variables.js';

/** `say` is text for standard error. It ends the line of progress, even when it is empty. */
export type Message = IoEvent | { say: string } | { takesInterrupt: true } | { done: true };

function isAnswered(descriptor: number, message: Message): boolean {
  const line = Buffer.from(`${JSON.stringify(message)}\n`);
  for (let sent = 0; ;) {
    try {
      while (sent < line.length) sent += writeSync(descriptor, line, sent);
      return readSync(descriptor, Buffer.alloc(1)) === 1;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EINTR') return false;
    }
  }
}

function connect(): ((message: Message) => void) | undefined {
  const descriptor = CHANNEL_DESCRIPTOR;
  if (!descriptor) return undefined;
  // A program that this one starts has no such channel.
  delete process.env[CHANNEL_VARIABLE];
  const tell = (message: Message): void => {
    if (isAnswered(descriptor, message)) return;
    // The supervisor was killed, so whoever killed it believes that the command has ended.
    abandonWrites();
    process.exit(EXIT.error);
  };
  watchIo(tell);
  return tell;
}

/** Tells the supervisor, if this process has one, and waits for it. So its output and ours keep their order. */
export const supervisor = connect();
