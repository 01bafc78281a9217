import { planRemediation, type ComparedSources, type Remediation } from '../engine/remediation/plan-remediation.js';
import { describeStep } from '../model/behaviour.js';
import { describeInstance } from '../model/configuration.js';
import { instanceMatcher } from '../model/globs.js';
import { Diagnostics } from '../model/problems.js';
import { figure } from '../reports/show.js';
import { exportFiles, type ExportFileOptions, type ExportedFiles } from './export-files.js';

export interface RemediateOptions extends ExportFileOptions {
  /** Globs over `Type` or `Type/key`: what the script may destroy. */
  allowDestroy?: readonly string[];
}

export interface Remediated extends ExportedFiles, Remediation {
  /** What is destroyed, and then the summary, as lines for people. */
  closing: string[];
}

function closingLines({ destroyed, summary: { add, change, destroy, byHand } }: Remediation): string[] {
  return [
    ...destroyed.map(({ instance, reason }) => `The script removes ${describeInstance(instance)}: ${reason}`),
    `Plan: ${figure(add)} to add, ${figure(change)} to change, ${figure(destroy)} to destroy, ${figure(byHand)} by hand.`,
  ];
}

/** The files of the script that takes one source to the other. Each step by hand is a warning. Nothing is written. */
export async function remediate(sources: ComparedSources, options: RemediateOptions = {}): Promise<Remediated> {
  const { name = 'Remediate', allowDestroy = [], diagnostics = new Diagnostics() } = options;
  for (const glob of allowDestroy) {
    const matches = instanceMatcher([glob]);
    if (!sources.comparison.changes.some(({ change, type, key }) => change !== 'added' && matches(type, key)))
      diagnostics.warn(`--allow-destroy ${glob} matches nothing that is removed or changed`);
  }
  const remediation = planRemediation(sources, allowDestroy);
  const steps = remediation.steps.map(describeStep);
  for (const step of steps) diagnostics.warn(step);
  const closing = closingLines(remediation);
  const exported = await exportFiles(remediation.configuration, {
    formats: ['ps1'],
    ...options,
    name,
    diagnostics,
    purpose: 'remediate',
    remarks: [...steps, ...closing],
  });
  return { ...exported, ...remediation, closing };
}
