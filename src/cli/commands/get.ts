import { Option, type Command } from 'commander';
import { BYTE_ORDER_MARK } from '../../io/encode.js';
import type { GetFormat } from '../../jobs/get.js';
import type { Instance } from '../../model/configuration.js';
import { EXIT, perform, withExamples, withSourceOptions } from '../command.js';
import { deliver, withReportFile } from '../comparison-options.js';
import { inWords, wordsFor } from '../platform-help.js';

export function addGetCommand(parent: Command): void {
  const command = parent
    .command('get')
    .description('print all instances, those of a type, or one')
    .argument('<source>', 'any file or folder that revdsc reads, or - for standard input')
    .argument('[type]', `a resource type, such as ${inWords(wordsFor('type'), 'or')}`)
    .argument('[conditions...]', 'Property=Value, or a glob over the key; exit status 1 if nothing meets them')
    .addOption(new Option('--format <format>', 'how to print').choices(['ps1', 'yaml', 'json']).default('ps1'));
  withExamples(withSourceOptions(withReportFile(command))).action(
    (source: string, type: string | undefined, conditions: string[], flags: { format: GetFormat; output?: string }) =>
      perform(command, async (run) => {
        const { findInstances, instancesText } = await import('../../jobs/get.js');
        const { loadConfiguration } = await import('../../sources/load.js');
        const configuration = await loadConfiguration(source, run);
        const show = (instances?: Instance[]): Promise<void> =>
          deliver(run, { output: flags.output, format: flags.format === 'json' ? 'json' : 'text' }, () => {
            const text = instancesText(configuration, flags.format, instances);
            return flags.output !== undefined && flags.format === 'ps1' ? [BYTE_ORDER_MARK, ...text] : text;
          });
        if (type === undefined) {
          await show();
          return EXIT.fine;
        }
        const present = configuration.instances.find(({ schema }) => schema.name.toLowerCase() === type.toLowerCase());
        const schema = present?.schema ?? run.registry.require(type);
        const found = findInstances(configuration, schema, conditions);
        await show(found);
        if (found.length > 0) return EXIT.fine;
        const collected = configuration.collected?.some((entry) => entry.type === schema.name) ?? true;
        run.note(collected ? `No ${schema.name} was found.` : `The source did not collect ${schema.name}.`);
        return conditions.length > 0 ? EXIT.differences : EXIT.fine;
      }),
  );
}
