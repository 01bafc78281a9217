// What the operations share: their flags, and how they report.
import type { Command } from 'commander';
import type { CommandRun, CommandTools } from '../../../src/kit-internal.js';
import type { DumpOptions, Operated, Operation } from '../operations/operate.js';
import type { Rewritten } from '../operations/rewrite-files.js';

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

/** The three ways in which an operation's command does its work. */
export interface OperationTools extends CommandTools {
  /** Runs a job that changes the command's dump. */
  performOnDump(command: Command, job: (dump: string, options: DumpOptions) => Promise<Operated>): Promise<void>;
  /** Runs an operation on the command's dump. `prepare` imports it. */
  operate(command: Command, prepare: () => Promise<Operation>): Promise<void>;
  performOnFiles(command: Command, job: (run: CommandRun) => Promise<Rewritten>): Promise<void>;
}

export function operationTools(tools: CommandTools): OperationTools {
  const performOnDump: OperationTools['performOnDump'] = (command, job) =>
    tools.perform(command, async (run) => {
      const { whatIf, output } = command.opts<OperationFlags>();
      const dump = command.processedArgs[0] as string;
      const { done, failed, changed, written, backup } = await job(dump, { ...run, whatIf, output });
      await run.printLines(done.length > 0 || changed || failed.length > 0 ? done : ['Nothing to do.']);
      if (whatIf) run.note('What if: nothing was written.');
      else if (written)
        run.note(`Wrote ${written}${backup ? `; the old one is ${backup}` : ''}. No server was changed.`);
      for (const message of failed) run.diagnostics.error(message);
    });
  return {
    ...tools,
    performOnDump,
    operate: (command, prepare) =>
      performOnDump(command, async (dump, options) => {
        const { operateOnDump } = await import('../operations/operate.js');
        return operateOnDump(dump, options, await prepare());
      }),
    performOnFiles: (command, job) =>
      tools.perform(command, async (run) => {
        const { done, files } = await job(run);
        await run.printLines(done.length > 0 ? done : ['Nothing to do.']);
        if (command.opts<OperationFlags>().whatIf) run.note('What if: nothing was written.');
        else if (files.length > 0) run.note(`Wrote ${files.length === 1 ? files[0] : `${files.length} files`}.`);
      }),
  };
}
