import { compare } from '../../src/engine/compare/compare.js';
import { planOf } from '../../src/engine/plan.js';
import { planRemediation } from '../../src/engine/remediation/plan-remediation.js';
import { Diagnostics, formatProblem } from '../../src/index.js';
import { describeStep } from '../../src/model/behaviour.js';
import { loadContent } from './load.js';

const blocksOf = ({ nodes }: ReturnType<typeof planOf>) =>
  nodes.flatMap(({ steps }) => steps.map(({ instance }): any => instance.properties));

/** The blocks, in the script's order, and the steps by hand that take one dump to another. */
export async function remediationBlocks(before: unknown, after: unknown, allowDestroy: string[] = []) {
  const [from, to] = [(await loadContent(before)).configuration, (await loadContent(after)).configuration];
  const compareWith = (goal: typeof to) => compare(from, goal, {});
  const sources = {
    from,
    to,
    comparison: compareWith(to),
    basis: { goal: to, compareWith, omitsOnlyUnset: () => true },
  };
  const { configuration, steps } = planRemediation(sources, allowDestroy);
  return { blocks: blocksOf(planOf(configuration, { purpose: 'remediate' })), steps: steps.map(describeStep) };
}

/** The blocks of a dump's export or onboarding script, and what is said of them. */
export async function scriptBlocks(dump: unknown, purpose: 'export' | 'onboard') {
  const diagnostics = new Diagnostics();
  const blocks = blocksOf(planOf((await loadContent(dump)).configuration, { purpose, diagnostics }));
  return { blocks, warnings: diagnostics.warnings.map(formatProblem) };
}
