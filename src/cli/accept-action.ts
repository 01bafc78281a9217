// What `onboard` does with a folder that is onboarded already.
import { acceptDrift } from '../jobs/onboarded/accept.js';
import { rebuildScript } from '../jobs/onboarded/rebuild.js';
import type { Change } from '../model/comparison.js';
import { RevdscError } from '../model/problems.js';
import { changeName, effectLines, effectOf } from '../reports/acceptance.js';
import { counted } from '../reports/show.js';
import type { Run } from './run.js';
import { describeFiles } from './written-files.js';

export interface AcceptFlags {
  output: string;
  accept?: string[];
  review?: boolean;
  rebuild?: boolean;
  whatIf?: boolean;
}

function describeWritten(files: string[], { output, whatIf }: AcceptFlags): string {
  if (files.length === 0) return whatIf ? 'Nothing would be written.' : 'Nothing was written.';
  return `${whatIf ? 'Would write' : 'Wrote'} ${describeFiles(files)} in ${output}.`;
}

export async function runAccept(sources: string[], flags: AcceptFlags, run: Run): Promise<void> {
  const { output, whatIf } = flags;
  if (flags.review && (!process.stdin.isTTY || !process.stdout.isTTY))
    throw new RevdscError(
      '--review needs a terminal; without one, choose drift with --accept <glob>, and try that with --what-if',
    );
  const review = flags.review ? (await import('./review.js')).reviewer(run) : undefined;
  const { accepted, remaining, files } = await acceptDrift(output, flags.accept ?? ['*'], {
    ...flags,
    ...run,
    sources,
    review,
  });
  const describe = (change: Change): string[] =>
    whatIf
      ? [`Would accept ${changeName(change)}: ${effectOf(change)}`, ...effectLines(change).map((line) => `  ${line}`)]
      : [`Accepted ${changeName(change)}: ${effectOf(change)}`];
  const left = whatIf ? 'would be left' : 'is left';
  await run.printLines([
    ...accepted.flatMap(describe),
    describeWritten(files, flags),
    remaining > 0 ? `Drift ${left} in ${counted(remaining, 'instance')}.` : `No drift ${left}.`,
  ]);
}

export async function runRebuild(sources: string[], flags: AcceptFlags, run: Run): Promise<void> {
  if (sources.length > 0) throw new RevdscError('--rebuild takes no source, as it reads only the folder');
  const files = await rebuildScript(flags.output, { ...flags, ...run });
  await run.printLines([files.length > 0 ? describeWritten(files, flags) : 'The script is up to date.']);
}
