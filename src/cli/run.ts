import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import type { Registry } from '../engine/registry.js';
import type { SecretRules } from '../engine/secrets/rules.js';
import type { ReadOptions } from '../formats/format.js';
import { utf8Blocks } from '../io/encode.js';
import { fileError } from '../io/file-errors.js';
import { listFiles } from '../io/file-list.js';
import { batches, type Content } from '../io/output.js';
import { countBytes } from '../io/progress.js';
import { abandonWrites, writtenFiles } from '../io/unfinished.js';
import { Diagnostics, RevdscError, formatProblem, type Problem } from '../model/problems.js';
import { optionName } from '../platform/source-flags.js';
import { createRegistry } from '../sources/create-registry.js';
import { EXIT, type ExitStatus } from './exit-status.js';
import { INTERRUPTS, describeFailure, labelled, printable } from './messages.js';
import { LIVE_FLAGS, SOURCE_FLAGS } from './platform-flags.js';
import { supervisor } from './supervisor/channel.js';

export { printable };

interface CommonFlags extends ReadOptions, SecretRules {
  plugin?: string[];
  modulePath?: string[];
}

/** What a command works with. It can be passed on as `LoadOptions`. */
export interface Run extends ReadOptions {
  registry: Registry;
  diagnostics: Diagnostics;
  /** Writes a result to standard output. */
  print(content: Content): Promise<void>;
  /** Writes lines for people to standard output, after any warnings so far. */
  printLines(lines: readonly string[]): Promise<void>;
  /** Writes a line to standard error, after any warnings so far. */
  note(line: string): void;
  /** Takes over the first Ctrl-C. Any other removes unfinished files and ends the process. */
  onInterrupt(handler: () => void): void;
}

function say(text: string): void {
  if (supervisor) supervisor({ say: text });
  else process.stderr.write(text);
}

function report(label: 'warning' | 'error', problems: readonly Problem[]): void {
  for (const batch of batches(problems.map((problem) => labelled(label, formatProblem(problem))))) say(batch as string);
}

async function print(content: Content): Promise<void> {
  // Anywhere but in a file, a result may come to the terminal that shows progress.
  const toFile = supervisor && fstatSync(process.stdout.fd).isFile();
  const isWhole = typeof content === 'string' || content instanceof Uint8Array;
  for (const block of isWhole ? [content] : utf8Blocks(content)) {
    // A pipe may still hold a block when its buffer is used again.
    const batch = Buffer.from(block);
    if (toFile) countBytes('written', 'standard output', batch.length);
    else supervisor?.({ say: '' });
    if (!process.stdout.write(batch)) await once(process.stdout, 'drain');
  }
  if (toFile) say('');
}

function stop(): never {
  abandonWrites();
  process.exit(EXIT.error);
}

function problemsOf(error: unknown): readonly Problem[] {
  return error instanceof RevdscError ? error.problems : [{ message: describeFailure(error) }];
}

/** Makes every sudden end a clean one with the status of an error. Node's own status, 1, would mean differences. */
function guardProcess(flushWarnings: () => void): Run['onInterrupt'] {
  const fail = (error: unknown): never => {
    report('error', problemsOf(error));
    stop();
  };
  process.on('uncaughtException', fail);
  process.stderr.on('error', stop);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    const written = writtenFiles();
    // A reader such as `head` may stop early, which needs no message unless files have changed.
    if (error.code === 'EPIPE' && written.length === 0) stop();
    flushWarnings();
    report('error', problemsOf(fileError(error, 'write to it', 'standard output')));
    if (written.length > 0) say(`${printable(`These were written in full before that: ${listFiles(written)}`)}\n`);
    stop();
  });

  let interrupt: () => void = stop;
  for (const signal of INTERRUPTS) process.on(signal, () => interrupt());
  return (handler) => {
    supervisor?.({ takesInterrupt: true });
    interrupt = () => {
      // One Ctrl-C comes both from the terminal and from a supervisor, so that counts them.
      interrupt = supervisor ? () => undefined : stop;
      handler();
    };
  };
}

function sourceOptionsOf(flags: ReadOptions): ReadOptions {
  const names = ['data', ...[...SOURCE_FLAGS, ...LIVE_FLAGS].map(optionName)];
  return Object.fromEntries(names.map((name) => [name, flags[name as keyof ReadOptions]]));
}

export async function performRun(flags: CommonFlags, work: (run: Run) => Promise<ExitStatus>): Promise<ExitStatus> {
  const diagnostics = new Diagnostics();
  const flushWarnings = (): void => report('warning', diagnostics.warnings.splice(0));
  const onInterrupt = guardProcess(flushWarnings);

  let status: ExitStatus = EXIT.error;
  try {
    status = await work({
      registry: await createRegistry({
        plugins: flags.plugin,
        modulePaths: flags.modulePath,
        secret: flags.secret,
        notSecret: flags.notSecret,
        diagnostics,
      }),
      diagnostics,
      ...sourceOptionsOf(flags),
      print,
      printLines(lines) {
        flushWarnings();
        return print(lines.map((line) => `${printable(line)}\n`));
      },
      note(line) {
        flushWarnings();
        say(`${printable(line)}\n`);
      },
      onInterrupt,
    });
  } catch (error) {
    for (const problem of problemsOf(error)) diagnostics.errors.push(problem);
  }
  flushWarnings();
  report('error', diagnostics.errors);
  supervisor?.({ done: true });
  return diagnostics.errors.length > 0 ? EXIT.error : status;
}
