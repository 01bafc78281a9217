import type { Command } from 'commander';
import { perform, withExamples, withPartOptions, withSelectionOptions, withSourceOptions } from '../command.js';
import { withComparisonOptions, withFormatOptions } from '../comparison-options.js';
import type { DiffFlags } from '../diff-action.js';
import { withRemediationOptions } from '../remediation.js';

export function addDiffCommand(parent: Command): void {
  const command = parent
    .command('diff')
    .description('compare two sources or two servers of one, or show where three or more disagree')
    .argument('<sources...>', 'dumps, snapshots, scripts or any other sources; - is standard input');
  withSourceOptions(withPartOptions(withSelectionOptions(withComparisonOptions(withFormatOptions(command)))));
  withRemediationOptions(command, 'takes the first source to the second')
    .option('--git', 'take the arguments that git gives an external diff driver')
    .action((sources: string[], flags: DiffFlags) =>
      perform(command, async (run) => (await import('../diff-action.js')).runDiff(sources, flags, run)),
    );
  withExamples(
    command,
    'revdsc diff monday.json friday.json',
    'revdsc diff production.json --node web01 --node web02',
    'revdsc diff production.json test.json --map contoso.com=contoso.test -o diff.html',
  );
}
