import { InvalidArgumentError, type Command } from 'commander';
import type { Severity } from '../../model/findings.js';
import { EXIT, perform, withExamples, withPartOptions, withLiveOptions } from '../command.js';
import { deliver, withFormatOptions, type FormatFlags } from '../comparison-options.js';
import { withDesiredOptions, type DesiredFlags } from '../desired-options.js';

interface Flags extends DesiredFlags, FormatFlags {
  strict?: boolean;
  failOn?: Severity;
}

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];

function parseSeverity(text: string): Severity {
  const severity = SEVERITIES.find((name, at) => [name, `l${at + 1}`].includes(text.toLowerCase()));
  if (!severity) throw new InvalidArgumentError('Choose from L1, L2, L3 or error, warning, info.');
  return severity;
}

export function addTestCommand(parent: Command): void {
  const command = parent
    .command('test')
    .summary('report drift from a desired state')
    .description('Check current state against what a desired state names, and exit with 1 if it has drifted.')
    .argument('<source...>', 'current state, in any format that revdsc reads, or - for standard input')
    .option(
      '--strict',
      'also report instances that the desired state does not name, and properties set since an export',
    )
    .option('--fail-on <level>', "pass drift that a blueprint's notes rate below L1, L2 or L3", parseSeverity);
  withExamples(
    withLiveOptions(withFormatOptions(withPartOptions(withDesiredOptions(command)))),
    'revdsc test production.json --desired desired/',
  ).action((sources: string[], flags: Flags) =>
    perform(command, async (run) => {
      const { testState } = await import('../../jobs/test.js');
      const { renderComparison } = await import('../../reports/render.js');
      const { comparison, inDesiredState } = await testState(sources, flags.desired, { ...flags, ...run });
      await deliver(run, flags, (format, options) =>
        renderComparison(comparison, format, { ...options, names: [sources.join(', '), flags.desired] }),
      );
      if (inDesiredState && comparison.changes.length > 0) run.note('All of this drift is below --fail-on.');
      return inDesiredState ? EXIT.fine : EXIT.differences;
    }),
  );
}
