import type { Command } from 'commander';
import type { ApplyResult } from '../../jobs/apply.js';
import { EXIT, perform, withExamples } from '../command.js';
import { deliver, withFormatOptions, type FormatFlags } from '../comparison-options.js';
import { withDesiredOptions, type DesiredFlags } from '../desired-options.js';

interface Flags extends DesiredFlags, FormatFlags {
  whatIf?: boolean;
  prune?: boolean;
}

function describeOutcome({ changed, written, backup }: ApplyResult, dump: string, whatIf = false): string {
  if (whatIf) return `What if: nothing was written${changed ? `; without --what-if, this changes the dump` : ''}.`;
  if (written === undefined) return `${dump} is unchanged.`;
  return (
    `Wrote ${written}, in which every resource passes the test${backup ? `; the old one is ${backup}` : ''}.\n` +
    'No server was changed: for that, run the script that export, onboard or diff --remediate writes.'
  );
}

export function addApplyCommand(parent: Command): void {
  const command = parent
    .command('apply')
    .summary('bring a dump to a desired state')
    .description(
      'Run set wherever test fails, wholly or not at all. This changes the dump, never a server: ' +
        'servers are changed by the script that export, onboard or diff --remediate writes.',
    )
    .argument('<dump>', 'the JSON dump to change; with -o or --what-if, any source of current state')
    .option('--what-if', 'print the plan and write nothing')
    .option('--prune', 'remove what the desired state covers and does not name')
    .option('-o, --output <dump>', 'write the result here and leave the source as it is');
  withExamples(
    withFormatOptions(withDesiredOptions(command), { output: false }),
    'revdsc apply production.json --desired baseline.yaml --what-if',
    'revdsc apply test.json --desired production.json --map contoso.com=contoso.test --prune',
  ).action((dump: string, flags: Flags) =>
    perform(command, async (run) => {
      const { applyToDump } = await import('../../jobs/apply.js');
      const { renderComparison } = await import('../../reports/render.js');
      const result = await applyToDump(dump, flags.desired, { ...flags, ...run });
      await deliver(run, { ...flags, output: undefined }, (format, options) =>
        renderComparison(result.plan, format, { ...options, names: [dump, flags.desired], plan: true }),
      );
      for (const { section, node, cause } of result.tabled)
        run.note(`Tables under "resources" stand in for "${section}"${node ? ` on ${node}` : ''}: ${cause}.`);
      run.note(describeOutcome(result, dump, flags.whatIf));
      return EXIT.fine;
    }),
  );
}
