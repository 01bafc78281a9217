import { Option, type Command } from 'commander';
import { EXIT, perform, withExamples, withSourceOptions } from '../command.js';
import { deliver, formatOf, withReportFile, type FormatFlags } from '../comparison-options.js';

export function addFindCommand(parent: Command): void {
  const command = parent
    .command('find')
    .description('list every property that mentions an account, host or other text')
    .argument('<source>', 'any file or folder that revdsc reads, or - for standard input')
    .argument('<text>', 'in any case, with * and ? as wildcards; exit status 1 if nothing mentions it')
    .addOption(
      new Option('--format <format>', 'how to print (default: by the ending of --output, or text)').choices([
        'text',
        'json',
        'csv',
      ]),
    );
  withExamples(withSourceOptions(withReportFile(command)), 'revdsc find production.json sql01').action(
    (source: string, text: string, flags: FormatFlags) =>
      perform(command, async (run) => {
        const { findText } = await import('../../jobs/find.js');
        const { renderMentions } = await import('../../reports/mentions.js');
        const mentions = await findText(source, text, run);
        await deliver(run, flags, () => renderMentions(mentions, text, formatOf(flags)));
        return mentions.length > 0 ? EXIT.fine : EXIT.differences;
      }),
  );
}
