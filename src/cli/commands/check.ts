import { Option, type Command } from 'commander';
import type { CheckFilter, Checked } from '../../jobs/check.js';
import { RevdscError } from '../../model/problems.js';
import { EXIT, perform, repeatable, withExamples, withSourceOptions } from '../command.js';
import { deliver, withFormatOptions, type FormatFlags } from '../comparison-options.js';
import { inWords, wordsFor } from '../platform-help.js';

interface Flags extends CheckFilter, FormatFlags {
  list?: boolean;
}

function notesOn({ ran, gaps, converted }: Checked): string[] {
  const types = [...new Set(gaps.map(({ type }) => type))];
  return [
    converted &&
      'A source is a configuration or a table, not a dump of the objects, so it was applied to one in memory. ' +
        'What only a dump records, such as times and IDs, was not checked.',
    ran.length === 0 && 'No check applies to what this source holds.',
    gaps.length > 0 && `Not collected everywhere, so not checked everywhere: ${types.join(', ')}.`,
  ].filter((note) => note !== false);
}

export function addCheckCommand(parent: Command): void {
  const command = parent
    .command('check')
    .summary(`find what is wrong in ${inWords(wordsFor('checked'), 'or')}`)
    .description("Run every resource's checks, those of plugins too. Exits with 1 if there are findings.")
    .argument('[source...]', 'a dump, or any other source')
    .option('--only <id>', 'run only these checks, with * and ?; may be repeated', repeatable)
    .option('--skip <id>', 'leave these checks out, with * and ?; may be repeated', repeatable)
    .addOption(
      new Option('--severity <least>', 'leave out what is less severe (default: info)').choices([
        'error',
        'warning',
        'info',
      ]),
    )
    .option('--list', 'list the checks instead of running them');
  withExamples(withFormatOptions(withSourceOptions(command)), 'revdsc check test.json').action(
    (sources: string[], flags: Flags) =>
      perform(command, async (run) => {
        const { checkSources, listChecks } = await import('../../jobs/check.js');
        if (flags.list) {
          const checks = listChecks(run.registry, flags);
          const width = Math.max(...checks.map(({ id }) => id.length));
          await run.printLines(
            checks.map(({ id, severity, title }) => `${id.padEnd(width)}  ${severity.padEnd(7)}  ${title}`),
          );
          return EXIT.fine;
        }
        if (sources.length === 0) throw new RevdscError('name a source to check, or give --list');
        const { renderFindings } = await import('../../reports/render.js');
        const checked = await checkSources(sources, { ...flags, ...run });
        for (const note of notesOn(checked)) run.note(note);
        await deliver(run, flags, (format, options) =>
          renderFindings(checked.findings, format, { ...options, names: sources }),
        );
        return checked.findings.length > 0 ? EXIT.differences : EXIT.fine;
      }),
  );
}
