import type { Command } from 'commander';
import { EXIT, perform, repeatable, withExamples, withLiveOptions, withSourceOptions } from '../command.js';
import { describeAnonymized, withKeyOptions } from '../key-options.js';

interface Flags {
  output: string;
  name?: string;
  ignore?: string[];
}

export function addImportCommand(parent: Command): void {
  const command = parent
    .command('import')
    .summary('build one dump from any sources')
    .description(
      'Join current state from any sources into one dump, without secrets, and apply snapshots and scripts to it.',
    )
    .argument('<source...>', 'files or folders in any format that revdsc reads, or - for standard input')
    .requiredOption('-o, --output <dump>', 'the dump to write, or - for standard output')
    .option('--name <name>', "the environment's name")
    .option(
      '--ignore <rule>',
      'leave out of scripts what a dump cannot hold, as Type[.Property][/key]; may be repeated',
      repeatable,
    );
  withExamples(withLiveOptions(withSourceOptions(withKeyOptions(command))));

  command.action((sources: string[], { output, ...flags }: Flags) =>
    perform(command, async (run) => {
      const { importSources, importToFile } = await import('../../jobs/import.js');
      const options = { ...flags, ...run };
      if (output === '-') {
        const { dumpText } = await import('../../formats/dump/write.js');
        const { pipedJson } = await import('../piped-json.js');
        const { dump, anonymized } = await importSources(sources, options);
        await run.print(pipedJson(dumpText(dump)));
        for (const line of describeAnonymized(anonymized)) run.note(line);
        return EXIT.fine;
      }
      const { instances, backup, anonymized } = await importToFile(sources, output, options);
      const kept = backup ? `; the old one is ${backup}` : '';
      run.note(`Wrote ${output} with ${instances} instance${instances === 1 ? '' : 's'}${kept}`);
      for (const line of describeAnonymized(anonymized)) run.note(line);
      return EXIT.fine;
    }),
  );
}
