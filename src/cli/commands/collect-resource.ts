import { Option, type Command } from 'commander';
import type { GetFormat } from '../../jobs/get.js';
import { EXIT, perform, withExamples } from '../command.js';
import { inWords, wordsFor } from '../platform-help.js';

interface Flags {
  format: GetFormat;
  output?: string;
  modulePath?: string[];
}

export function addCollectResourceCommand(parent: Command): void {
  const command = parent
    .command('resource')
    .summary('read live instances through their own DSC resource')
    .description(
      "Call an installed resource's Get-TargetResource, or a class's Get(), in PowerShell on this machine. Exit status 1 if none of the instances to print exists.",
    )
    .argument(
      '[type]',
      `a resource type, such as ${inWords(wordsFor('serverType'), 'or')}; with --desired, the only type to read`,
    )
    .argument('[values...]', 'Name=Value for the keys and any other parameter; repeat a name for a list')
    .option('--csv <file>', 'read an instance for each row; the columns are properties')
    .option('--desired <source>', 'read the instances that a desired state names')
    .option('--data <psd1>', 'the configuration data of a desired script (default: the .psd1 beside it)')
    .option('--node <name>', "this machine's name in the dump and the desired state (default: its host name)")
    .option('-o, --output <dump>', 'add the instances to this dump, or make it, instead of printing them')
    .addOption(
      new Option('--format <format>', 'how to print')
        .choices(['ps1', 'yaml', 'json'])
        .default('ps1')
        .conflicts('output'),
    )
    .option('--timeout <seconds>', 'how long to wait for each instance (default: 300)')
    .option('--powershell <program>', 'the PowerShell to run (default: powershell.exe on Windows, else pwsh)');
  withExamples(command, 'revdsc collect resource --desired desired/ -o live.json').action(
    (type: string | undefined, values: string[]) =>
      perform(command, async (run) => {
        const { collectResources } = await import('../../jobs/collect-resource.js');
        const { instancesText } = await import('../../jobs/get.js');
        const { describeInstance, isAbsent } = await import('../../model/configuration.js');
        const flags = command.optsWithGlobals<Flags>();
        const { configuration, failures } = await collectResources({ ...flags, ...run, type, values });
        for (const failure of failures) run.diagnostics.error(failure);
        const absent = configuration.instances.filter(isAbsent);
        const present = configuration.instances.filter((instance) => !isAbsent(instance));
        if (flags.output !== undefined) {
          run.note(
            `Wrote ${flags.output}: ${present.length} present, ${absent.length} absent, ${failures.length} not read`,
          );
          return EXIT.fine;
        }
        if (present.length > 0 || failures.length === 0) {
          const { pipedJson } = await import('../piped-json.js');
          const text = instancesText(configuration, flags.format, present);
          await run.print(flags.format === 'json' ? pipedJson(text) : text);
        }
        for (const instance of absent) run.note(`${describeInstance(instance)} is absent.`);
        return present.length > 0 ? EXIT.fine : EXIT.differences;
      }),
  );
}
