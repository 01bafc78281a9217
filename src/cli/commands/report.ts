import { Option, type Command } from 'commander';
import type { ReportOptions } from '../../jobs/report.js';
import { EXIT, perform, withExamples, withPartOptions, withSelectionOptions, withSourceOptions } from '../command.js';
import { deliver, formatOf, withReportFile, type FormatFlags } from '../comparison-options.js';

const FORMATS = ['markdown', 'html', 'xlsx', 'csv'] as const;

export function addReportCommand(parent: Command): void {
  const command = parent
    .command('report')
    .description('document one environment, with pictures of its topology and dependencies')
    .argument('<sources...>', 'any files or folders that revdsc reads, taken as one; - is standard input')
    .addOption(
      new Option('--format <format>', 'how to write it (default: by the ending of --output, or markdown)').choices(
        FORMATS,
      ),
    );
  withReportFile(command)
    .option('--title <text>', 'the heading (default: the name that the source has)')
    .option('--verbose', 'do not shorten long lists and texts');
  withExamples(withSourceOptions(withPartOptions(withSelectionOptions(command)))).action(
    (sources: string[], flags: FormatFlags & Omit<ReportOptions, 'registry'>) =>
      perform(command, async (run) => {
        const { report } = await import('../../jobs/report.js');
        const asked = formatOf(flags);
        const format = asked === 'text' ? 'markdown' : FORMATS.find((one) => one === asked);
        if (!format) {
          const { RevdscError } = await import('../../model/problems.js');
          throw new RevdscError('report writes .md, .html, .xlsx or .csv; get --format json gives JSON', {
            file: flags.output!,
          });
        }
        await deliver(run, flags, () => report(sources, { ...flags, ...run, format }));
        return EXIT.fine;
      }),
  );
}
