// What the operations share: their flags, and how they report.
import type { Command } from 'commander';
import type { ChangeDumpOptions } from '../../../src/jobs/change-dump.js';
import type { Operated, Operation } from '../operations/operate.js';
import type { Rewritten } from '../operations/rewrite-files.js';
import { EXIT, perform, type ExitStatus } from '../../../src/cli/command.js';
import type { Run } from '../../../src/cli/run.js';

export interface OperationFlags {
  whatIf?: boolean;
  output?: string;
}

const WHAT_IF = 'print the steps and write nothing';

export function dumpOperation(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .argument('<dump>', 'the JSON dump to change')
    .option('--what-if', WHAT_IF)
    .option('-o, --output <dump>', 'write the result here and leave the source as it is');
}

export function fileOperation(parent: Command, name: string, description: string): Command {
  return parent.command(name).description(description).option('--what-if', WHAT_IF);
}

export const IN_PLACE = 'write the results here (default: replace each file and keep it as <file>.bak)';

/** Runs a job that changes the command's dump. */
export function performOnDump(
  command: Command,
  job: (dump: string, options: ChangeDumpOptions) => Promise<Operated>,
): Promise<void> {
  const { whatIf, output } = command.opts<OperationFlags>();
  const dump = command.processedArgs[0] as string;
  return perform(command, async (run) => {
    const { registry, diagnostics } = run;
    const { done, failed, changed, written, backup } = await job(dump, { registry, diagnostics, whatIf, output });
    await run.printLines(done.length > 0 || changed || failed.length > 0 ? done : ['Nothing to do.']);
    if (whatIf) run.note('What if: nothing was written.');
    else if (written) run.note(`Wrote ${written}${backup ? `; the old one is ${backup}` : ''}. No server was changed.`);
    for (const message of failed) diagnostics.error(message);
    return EXIT.fine;
  });
}

/** Runs an operation on the command's dump. `prepare` imports it. */
export function operate(command: Command, prepare: () => Promise<Operation>): Promise<void> {
  return performOnDump(command, async (dump, options) => {
    const { operateOnDump } = await import('../operations/operate.js');
    return operateOnDump(dump, options, await prepare());
  });
}

export function performOnFiles(command: Command, job: (run: Run) => Promise<Rewritten>): Promise<void> {
  const { whatIf } = command.opts<OperationFlags>();
  return perform(command, async (run): Promise<ExitStatus> => {
    const { done, files } = await job(run);
    await run.printLines(done.length > 0 ? done : ['Nothing to do.']);
    if (whatIf) run.note('What if: nothing was written.');
    else if (files.length > 0) run.note(`Wrote ${files.length === 1 ? files[0] : `${files.length} files`}.`);
    return EXIT.fine;
  });
}
