import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { revdsc, scratch } from '../../../../support/cli.js';
import {
  compileBlocks,
  runRealModules,
  type Block,
  type Compiled,
  type Run,
} from '../../../../support/real-modules/index.js';

/** Runs blocks through ActiveDirectoryDsc and PSDscResources. Those of other modules are left out. */
export function runOnWindows(runs: Run[]) {
  const isOurs = (block: Block) => /^(ActiveDirectoryDsc|PSDscResources)$/.test(block.ModuleName);
  const ours = (nodes: Compiled) =>
    Object.fromEntries(Object.entries(nodes).map(([node, blocks]) => [node, blocks.filter(isOurs)]));
  return runRealModules(
    join(import.meta.dirname, 'StandIns.ps1'),
    runs.map((run) => ({ ...run, nodes: ours(run.nodes) })),
  );
}

/** Runs a command that writes `out/<name>.ps1`, with each dump as a file of its key's name. */
export function writeScript(name: string, args: string[], dumps: Record<string, unknown>) {
  const cwd = scratch(dumps);
  const { status, stderr } = revdsc(args, { cwd });
  if (status === 2) throw new Error(stderr);
  const path = join(cwd, 'out', `${name}.ps1`);
  return { path, stderr, text: readFileSync(path, 'utf8') };
}

export const onboarding = (dump: unknown) =>
  writeScript('Source', ['onboard', 'a.json', '-o', 'out', '--name', 'Source'], { 'a.json': dump });

export type Remediation = { before: unknown; after: unknown; flags?: string[] };

/** Each setting in a state of the stand-ins, by a path such as `directory/ana/title` or `servers/app01/users/ana/disabled`. */
export function settingsOf(state: any, path = '', settings = new Map<string, unknown>()) {
  for (const [name, value] of Object.entries<any>(state)) {
    const isTable = typeof value === 'object' && value !== null && !Array.isArray(value);
    if (isTable) settingsOf(value, `${path}${name}/`, settings.set(path + name, 'exists'));
    // The stand-in numbers SIDs in order of creation, so only those of one run can be compared.
    else if (name !== 'sid') settings.set(path + name, value);
  }
  return settings;
}

/** The paths at which two states of the stand-ins differ. Below an item that only one has, nothing is listed. */
export function differences(first: any, second: any) {
  const [a, b] = [settingsOf(first), settingsOf(second)];
  const paths = [...new Set([...a.keys(), ...b.keys()])].filter((path) => !isDeepStrictEqual(a.get(path), b.get(path)));
  return paths.filter((path) => !paths.some((other) => path.startsWith(`${other}/`))).sort();
}

/** Writes each remediation's script, tests it against `before`, and applies it there. */
export function remediateAll(cases: Remediation[]) {
  const scripts = cases.map(({ before, after, flags = [] }) =>
    writeScript('Remediate', ['diff', 'a.json', 'b.json', '--remediate', 'out', ...flags], {
      'a.json': before,
      'b.json': after,
    }),
  );
  const compiled = compileBlocks(scripts.map(({ path }) => path));
  const results = runOnWindows(
    cases.flatMap(({ before, after }, index): Run[] => [
      { nodes: compiled[index]!, state: before, mode: 'test' },
      { nodes: compiled[index]!, state: before },
      { nodes: {}, state: after },
    ]),
  );
  return scripts.map((script, index) => {
    const [tested, applied, goal] = results.slice(3 * index);
    const byHand = [...script.text.matchAll(/by hand: (.*)/gi)].map(([, step]) => step!);
    return { ...script, byHand, tested: tested!, applied: applied!, goal: goal!.initial };
  });
}
