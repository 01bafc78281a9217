// What the commands of platforms are handed, so that they need not import the command line, its jobs or sources.
import type { CommandRun, CommandTools } from '../platform/command-line.js';
import { EXIT, perform, repeatable, withExamples } from './command.js';
import type { Run } from './run.js';

async function commandRunOf({ registry, diagnostics, print, printLines, note }: Run): Promise<CommandRun> {
  const { showActivity } = await import('../io/progress.js');
  return {
    registry,
    diagnostics,
    printLines,
    note,
    showActivity,
    async printJson(json) {
      const { pipedJson } = await import('./piped-json.js');
      return print(pipedJson(json));
    },
    async load(sources, options) {
      const { load } = await import('../sources/load.js');
      return load(sources, { ...options, registry, diagnostics });
    },
    async changeDump(dump, { whatIf, output }, change) {
      const { changeDump } = await import('../jobs/change-dump.js');
      return changeDump(dump, { registry, diagnostics, whatIf, output }, change);
    },
  };
}

export const commandTools: CommandTools = {
  perform: (command, work) =>
    perform(command, async (run) => {
      await work(await commandRunOf(run));
      return EXIT.fine;
    }),
  withExamples,
  repeatable,
};
