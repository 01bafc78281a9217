import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { abandonWrites, markFinished, markUnfinished } from '../../io/unfinished.js';
import { EXIT, type ExitStatus } from '../exit-status.js';
import { INTERRUPTS, OUT_OF_MEMORY, isTerminal, labelled } from '../messages.js';
import type { Message } from './channel.js';
import { ulimitBytes } from './memory.js';
import { ProgressLine } from './progress-line.js';
import { startWorker } from './start-worker.js';

/** How long an interrupted worker has to end by itself. In synchronous work it does not. */
const GRACE_MS = 200;
/** How Node, V8 and the C++ library begin the report of a crash. */
const CRASH = /^\s*(<--- Last few GCs|FATAL ERROR: |#\s*$|# +Fatal |terminate called|-+ Native stack trace)/m;
const LACK_OF_MEMORY = /out of memory|\bOOM\b|alloc|invalid (\w+ )?(size|length)|ENOMEM/i;

class Supervisor {
  readonly #worker = startWorker();
  readonly #progress = isTerminal() ? new ProgressLine(process.stderr) : undefined;
  #crashReport = '';
  #takesInterrupt = false;
  #interruptible = true;
  #stopping = false;
  #overdue = false;
  #done = false;

  async run(): Promise<ExitStatus> {
    const { child, channel } = this.#worker;
    for (const signal of INTERRUPTS) process.on(signal, () => this.#interrupt());
    process.stderr.on('error', () => this.#stop());
    child.stderr!.setEncoding('utf8').on('data', (text: string) => this.#relay(text));
    createInterface({ input: channel })
      // A channel that breaks means that the worker has ended, which its status tells.
      .on('error', () => undefined)
      .on('line', (line) => this.#receive(line));
    channel.on('error', () => undefined);

    const [code, signal] = (await once(child, 'close')) as [number | null, string | null];
    this.#progress?.clear();
    abandonWrites();
    // On Windows a process that is killed has the status 1, which must not pass for differences.
    const status = (this.#done ? Object.values(EXIT) : [EXIT.error]).find((known) => known === code);
    if (status !== undefined) process.stderr.write(this.#crashReport);
    else if (!this.#stopping) process.stderr.write(labelled('error', this.#describeCrash(signal ?? `status ${code}`)));
    return status ?? EXIT.error;
  }

  #describeCrash(ending: string): string {
    if (ending === 'SIGKILL') return 'the system ended revdsc, most likely because the machine ran out of memory';
    const cap =
      ulimitBytes() < Infinity
        ? 'ulimit caps it'
        : `Node's heap may have ${this.#worker.heapMegabytes} MB; --max-old-space-size in NODE_OPTIONS sets that`;
    if (LACK_OF_MEMORY.test(this.#crashReport)) return `${OUT_OF_MEMORY} (${cap})`;
    return `revdsc ended unexpectedly (${ending}), perhaps for lack of memory. Set REVDSC_DEBUG=1 to see more`;
  }

  #say(text: string, done?: () => void): void {
    this.#progress?.clear();
    process.stderr.write(text, done);
  }

  /** Passes on what prompts, plugins and other programs write, and holds back the report of a crash. */
  #relay(text: string): void {
    const start = this.#crashReport ? 0 : (CRASH.exec(text)?.index ?? text.length);
    this.#crashReport += text.slice(start);
    this.#say(text.slice(0, start));
  }

  #receive(line: string): void {
    // A worker that is killed may leave half a line.
    if (this.#worker.channel.readableEnded) return;
    const message = JSON.parse(line) as Message;
    const answer = (): void => void this.#worker.channel.write('\n');
    if ('say' in message) return this.#say(message.say, answer);
    if ('activity' in message) this.#progress?.show(message.activity);
    else if ('unfinished' in message) markUnfinished(message.unfinished);
    else if ('finished' in message) markFinished(message.finished);
    else if ('done' in message) this.#done = true;
    else if ('takesInterrupt' in message) this.#takesInterrupt = true;
    else {
      this.#interruptible = message.interruptible;
      if (this.#killIfDue()) return;
    }
    answer();
  }

  #interrupt(): void {
    // On Windows any signal that is sent kills, and the console has given the worker its own.
    if (process.platform !== 'win32') this.#worker.child.kill('SIGTERM');
    if (this.#takesInterrupt) this.#takesInterrupt = false;
    else this.#stop();
  }

  #stop(): void {
    this.#stopping = true;
    setTimeout(() => {
      this.#overdue = true;
      this.#killIfDue();
    }, GRACE_MS).unref();
  }

  #killIfDue(): boolean {
    return this.#overdue && this.#interruptible && this.#worker.child.kill('SIGKILL');
  }
}

/** Runs this command line in a second process. However that ends, no unfinished file stays and the status is one of ours. */
export function supervise(): Promise<ExitStatus> {
  return new Supervisor().run();
}
