import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { BYTE_ORDER_MARK } from '../../io/encode.js';
import type { GetFormat, Question } from '../../jobs/get.js';
import { EXIT, perform, withExamples, withGlobOptions, withPartOptions, withSourceOptions } from '../command.js';
import { deliver, withReportFile } from '../comparison-options.js';
import { inWords, wordsFor } from '../platform-help.js';

interface Flags extends Question {
  format?: GetFormat;
  output?: string;
}

const ENDINGS: Record<string, GetFormat> = { '.csv': 'csv', '.json': 'json', '.yaml': 'yaml', '.yml': 'yaml' };

const formatByEnding = (output = ''): GetFormat => ENDINGS[extname(output).toLowerCase()] ?? 'ps1';

export function addGetCommand(parent: Command): void {
  const command = parent
    .command('get')
    .description('print all instances, those of a type, or one')
    .argument('<source>', 'any file or folder that revdsc reads, or - for standard input')
    .argument('[type]', `a resource type, such as ${inWords(wordsFor('type'), 'or')}`)
    .argument(
      '[conditions...]',
      'Property=Value, or the key or its last part, with * and ?; exit status 1 if nothing meets them',
    )
    .addOption(
      new Option('--format <format>', 'how to print (default: by the ending of --output, or ps1)').choices([
        'ps1',
        'yaml',
        'json',
        'csv',
      ]),
    );
  withExamples(withSourceOptions(withPartOptions(withGlobOptions(withReportFile(command))))).action(
    (source: string, type: string | undefined, conditions: string[], flags: Flags) =>
      perform(command, async (run) => {
        const { answerOf, instancesText } = await import('../../jobs/get.js');
        const { describePrerequisites } = await import('../../engine/select.js');
        const { load } = await import('../../sources/load.js');
        const { output, format = formatByEnding(output) } = flags;
        const loaded = await load(source, run);
        const { instances, part, schema, leftOut } = answerOf(loaded, { ...flags, ...run, type, conditions });
        await deliver(run, { output, format: format === 'json' ? 'json' : 'text' }, () => {
          // A snapshot says what it covers. The other formats show the dependencies that the whole source gives.
          const text = instancesText(format === 'yaml' ? part : loaded.configuration, format, instances);
          return output !== undefined && format === 'ps1' ? [BYTE_ORDER_MARK, ...text] : text;
        });
        for (const line of describePrerequisites(leftOut)) run.note(line);
        if (!schema || instances.length > 0) return EXIT.fine;
        const collected = loaded.configuration.collected?.some((entry) => entry.type === schema.name) ?? true;
        run.note(collected ? `No ${schema.name} was found.` : `The source did not collect ${schema.name}.`);
        return conditions.length > 0 || part !== loaded.configuration ? EXIT.differences : EXIT.fine;
      }),
  );
}
