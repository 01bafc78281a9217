import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Selection } from '../../model/configuration.js';
import { EXIT, perform, withExamples, withPartOptions, withSelectionOptions, withSourceOptions } from '../command.js';
import { deliver, withReportFile, type FormatFlags } from '../comparison-options.js';

interface Flags extends FormatFlags, Partial<Selection> {
  depth?: number;
  keys?: boolean;
}

function parseDepth(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Expected a whole number above 0.');
  return Number(text);
}

export function addTreeCommand(parent: Command): void {
  const command = parent
    .command('tree')
    .description('show the servers, places and types that a source holds, with counts')
    .argument('<source...>', 'any files or folders that revdsc reads, or - for standard input')
    .option('--depth <levels>', 'show only so many levels below each heading', parseDepth)
    .option('--keys', "list each type's instances too")
    .addOption(
      new Option('--format <format>', 'how to print (default: by the ending of --output, or text)').choices([
        'text',
        'json',
      ]),
    );
  withExamples(
    withSourceOptions(withPartOptions(withSelectionOptions(withReportFile(command)), { pick: false })),
    'revdsc tree production.json',
    'revdsc tree production.json --node web01 --keys',
  ).action((sources: string[], flags: Flags) =>
    perform(command, async (run) => {
      const { outlineOf, outlineText } = await import('../../jobs/tree.js');
      const outline = await outlineOf(sources, { ...flags, ...run });
      await deliver(run, flags, (format) => outlineText(outline, format === 'json'));
      return EXIT.fine;
    }),
  );
}
