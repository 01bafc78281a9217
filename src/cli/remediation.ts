// The flags with which diff and test write a script. Loaded on every start, so the work is imported when it runs.
import type { Command } from 'commander';
import type { ComparedSources } from '../engine/remediation/plan-remediation.js';
import type { RemediateOptions } from '../jobs/remediate.js';
import { repeatable } from './command.js';
import type { Run } from './run.js';

export interface RemediationFlags {
  remediate?: string;
  allowDestroy?: string[];
  pinModules?: boolean;
}

export function withRemediationOptions(command: Command, purpose: string): Command {
  return command
    .option('--remediate <dir>', `write a script that safely ${purpose}`)
    .option('--allow-destroy <glob>', 'let that script destroy these, as Type or Type/key; may be repeated', repeatable)
    .option('--pin-modules', "have that script import each module in the catalog's version")
    .hook('preAction', () => {
      const { remediate, allowDestroy, pinModules } = command.opts<RemediationFlags>();
      const idle = allowDestroy ? '--allow-destroy' : pinModules && '--pin-modules';
      if (idle && remediate === undefined) command.error(`error: ${idle} needs --remediate`);
    });
}

export async function writeRemediation(
  compared: ComparedSources,
  folder: string,
  { sources, allowDestroy, pinModules, certificate }: RemediateOptions & { sources: string[] },
  run: Run,
): Promise<void> {
  const { remediate } = await import('../jobs/remediate.js');
  const { writeIntoFolder } = await import('../jobs/export-folder.js');
  const { counted } = await import('../reports/show.js');
  const { describeFiles, describeRemoved } = await import('./written-files.js');
  const { diagnostics } = run;
  const script = await remediate(compared, { allowDestroy, pinModules, certificate, diagnostics });
  const { files, configuration, notes = [], closing } = script;
  const removed = await writeIntoFolder(folder, files, { job: 'remediate', sources, diagnostics });
  run.note(
    `Wrote ${counted(configuration.instances.length, 'instance')} to ${folder}: ${describeFiles(files.map(({ path }) => path))}`,
  );
  for (const line of describeRemoved(removed)) run.note(line);
  run.note('The script changes real servers once it is compiled and applied: read it first.');
  for (const line of [...notes, ...closing]) run.note(line);
}
