import type { Command } from 'commander';
import { EXIT, perform, withExamples } from '../command.js';
import { inWords, wordsFor } from '../platform-help.js';

export function addCollectScriptCommand(parent: Command): void {
  const command = parent
    .command('script')
    .summary(`write a PowerShell script that reads ${inWords(['servers', ...wordsFor('collected')], 'and')}`)
    .description(
      `Write one read-only script for Windows PowerShell 5.1. Run on a server, it reads ${inWords(['servers', ...wordsFor('collectedInFull')], 'and')} into a dump.`,
    )
    .requiredOption('-o, --output <file>', 'the .ps1 file to write');
  withExamples(command, 'revdsc collect script -o Collect.ps1').action(({ output }: { output: string }) =>
    perform(command, async (run) => {
      const { basename } = await import('node:path');
      const { collectorScript } = await import('../../collect/script.js');
      const { writeFiles } = await import('../../io/output.js');
      const { RevdscError } = await import('../../model/problems.js');
      if (!/\.ps1$/i.test(output))
        throw new RevdscError('-o names the script to write, which ends in .ps1; the script then writes the dump');
      await writeFiles([{ path: output, content: await collectorScript(run.registry) }], {
        diagnostics: run.diagnostics,
      });
      run.note(`Wrote ${output}. Review it, copy it to a server, and run it there in an elevated Windows PowerShell:`);
      run.note(`  .\\${basename(output)} -Path dump.json`);
      return EXIT.fine;
    }),
  );
}
