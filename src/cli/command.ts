// What command definitions share. They load on every start, so they import their work only when it runs.
import { Option, type Command } from 'commander';
import type { SourceFlag } from '../platform/command-line.js';
import type { ExitStatus } from './exit-status.js';
import { LIVE_FLAGS, SOURCE_FLAGS } from './platform-flags.js';
import { withPlatformExamples } from './platform-help.js';
import type { Run } from './run.js';
import { needsSupervisor } from './supervisor/need.js';

export { EXIT, type ExitStatus } from './exit-status.js';

/** The parser of a flag that may be given more than once. */
export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Lists a command's own examples, and those that platforms have for it. */
export function withExamples(command: Command, ...own: string[]): Command {
  return command.addHelpText('after', () => {
    const examples = withPlatformExamples(command, own);
    return `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((line) => `  ${line}`).join('\n')}`;
  });
}

function withFlags(command: Command, flags: readonly SourceFlag[]): Command {
  for (const { usage, description } of flags) command.option(usage, description);
  return command;
}

export function withSourceOptions(command: Command): Command {
  command.option('--data <psd1>', 'the configuration data of a script that is read (default: the .psd1 beside it)');
  return withFlags(command, SOURCE_FLAGS);
}

export function withLiveOptions(command: Command): Command {
  return withFlags(command, LIVE_FLAGS);
}

export function withGlobOptions(command: Command): Command {
  return command
    .option('--include <glob>', 'take only these, as Type or Type/key; may be repeated', repeatable)
    .option('--exclude <glob>', 'leave these out, as Type or Type/key; may be repeated', repeatable);
}

export function withSelectionOptions(command: Command): Command {
  return withGlobOptions(command).addOption(
    new Option('--mode <mode>', 'how much to take (default: default)').choices(['lite', 'default', 'full']),
  );
}

/** The flags that choose a server or a place. They narrow each other, and those of `withSelectionOptions`. */
export function withPartOptions(command: Command, { pick = true } = {}): Command {
  // PowerShell passes the list `a,b` on as one word, with the comma or with a space.
  const servers = (text: string, earlier: string[] = []): string[] => [...earlier, ...text.trim().split(/[\s,]+/)];
  command
    .option('--node <glob>', 'take only what belongs to these servers; may be repeated', servers)
    .option(
      '--under <URL or DN>',
      'take only this site, unit or other place, with all in it; may be repeated',
      repeatable,
    )
    .option('--with-dependencies', 'also take all that the chosen instances need');
  return pick ? command.option('--pick', 'choose from a tree on the terminal, and print the flags for that') : command;
}

/** Does a command's work: prints its warnings and errors, and sets the exit status. */
export async function perform(command: Command, work: (run: Run) => Promise<ExitStatus>): Promise<void> {
  if (needsSupervisor(command)) {
    process.exitCode = await (await import('./supervisor/supervise.js')).supervise();
    return;
  }
  const { performRun } = await import('./run.js');
  process.exitCode = await performRun(command.optsWithGlobals(), async (run) => {
    if (command.opts().pick) await (await import('./pick/pick.js')).pickPart(command, run);
    return work(run);
  });
}
