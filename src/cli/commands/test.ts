import { InvalidArgumentError, type Command } from 'commander';
import type { Severity } from '../../model/findings.js';
import { EXIT, perform, withExamples, withPartOptions, withLiveOptions } from '../command.js';
import { deliver, withFormatOptions, type FormatFlags } from '../comparison-options.js';
import { withDesiredOptions, type DesiredFlags } from '../desired-options.js';
import { withRemediationOptions, writeRemediation, type RemediationFlags } from '../remediation.js';

interface Flags extends DesiredFlags, FormatFlags, RemediationFlags {
  eachNode?: boolean;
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
    .option('--each-node', 'test every server of the sources against the desired state, as a baseline')
    .option('--fail-on <level>', "pass drift that a blueprint's notes rate below L1, L2 or L3", parseSeverity);
  withRemediationOptions(command, 'reverts the drift that is reported');
  withExamples(
    withLiveOptions(withFormatOptions(withPartOptions(withDesiredOptions(command)))),
    'revdsc test production.json --desired desired/',
    'revdsc test production.json --desired desired/ --remediate fix',
    'revdsc test servers/ --desired baseline.yaml --each-node -o fleet.html',
  ).action((sources: string[], flags: Flags) =>
    perform(command, async (run) => {
      const { examine } = await import('../../jobs/test.js');
      const { renderComparison } = await import('../../reports/render.js');
      const { driftToRevert, refuseOnboardedFolder } = await import('../../jobs/revert-drift.js');
      if (flags.remediate !== undefined) refuseOnboardedFolder(flags.remediate);
      const result = await examine(sources, flags.desired, { ...flags, ...run });
      const { comparison, inDesiredState, desired } = result;
      await deliver(run, flags, (format, options) =>
        renderComparison(comparison, format, { ...options, names: [sources.join(', '), flags.desired] }),
      );
      if (inDesiredState && comparison.changes.length > 0) run.note('All of this drift is below --fail-on.');
      if (flags.remediate !== undefined) {
        const { certificate, pinModules = flags.pinModules } = desired.settings?.script ?? {};
        const options = { ...flags, certificate, pinModules, sources: [...sources, flags.desired] };
        await writeRemediation(driftToRevert(result), flags.remediate, options, run);
      }
      return inDesiredState ? EXIT.fine : EXIT.differences;
    }),
  );
}
