import type { Command } from 'commander';
import { placesAround, canonicalPlace } from '../../engine/part/places.js';
import { chosenInstances, distinctInstances, treeOf, type Branch } from '../../jobs/tree.js';
import type { Instance, Selection } from '../../model/configuration.js';
import { reachOf } from '../../model/globs.js';
import { Diagnostics, RevdscError } from '../../model/problems.js';
import { load } from '../../sources/load.js';
import { isTerminal, printable } from '../messages.js';
import { PATH_ARGUMENT, valuesOf } from '../path-arguments.js';
import type { Run } from '../run.js';
import { TERMINAL_VARIABLE } from '../supervisor/variables.js';
import { flagsText } from './choice.js';
import { treePrompt } from './prompt.js';

const INSTEAD = 'choose with --node, --under or --include instead; "revdsc tree <source>" lists what they take';

/** Takes away each choice that is wider than the flag which it would replace, so that picking only ever narrows. */
function withinFlags(branch: Branch, given: Partial<Selection>): Branch {
  const { flag, value = '' } = branch.choice ?? {};
  const isWider =
    flag === 'under'
      ? given.under?.every((place) => !placesAround(value).includes(canonicalPlace(place)!))
      : flag === 'include' && given.include && !value.includes('/') && reachOf(given.include, value) !== 'all';
  return {
    ...branch,
    ...(isWider && { choice: undefined }),
    children: branch.children.map((one) => withinFlags(one, given)),
  };
}

async function instancesOf(command: Command, sources: string[], run: Run): Promise<Instance[]> {
  const flags = command.opts<Partial<Selection> & { desired?: string }>();
  // The command itself reads the sources again, and gives their warnings then.
  const diagnostics = new Diagnostics();
  const readsApart = command.name() === 'diff';
  const groups = readsApart ? sources.map((one) => [one]) : [sources, ...(flags.desired ? [[flags.desired]] : [])];
  const loaded = [];
  for (const group of groups) loaded.push(await load(group, { ...run, diagnostics }));
  const { configuration } = loaded[0]!;
  const instances = distinctInstances(loaded.map((one) => one.configuration.instances));
  const nodes = loaded.flatMap((one) => one.configuration.nodes);
  const takesAll = readsApart || flags.desired !== undefined || command.name() === 'get';
  const choice = { ...flags, map: [], withDependencies: false, mode: flags.mode ?? (takesAll ? 'full' : undefined) };
  const joined = { ...loaded[0]!, configuration: { ...configuration, nodes, instances } };
  return chosenInstances(joined, choice, diagnostics);
}

/** Asks on the terminal which part to take, and gives the command the flags that stand for the answer. */
export async function pickPart(command: Command, run: Run): Promise<void> {
  const sources = valuesOf(command, PATH_ARGUMENT);
  if (!process.stdin.isTTY || !(isTerminal() || process.env[TERMINAL_VARIABLE] === 'true'))
    throw new RevdscError(`--pick needs a terminal; ${INSTEAD}`);
  if ([...sources, command.opts().desired].includes('-'))
    throw new RevdscError(`--pick needs standard input for the keys, so no source can come from there; ${INSTEAD}`);

  const given = command.opts<Partial<Selection>>();
  const tree = treeOf(await instancesOf(command, sources, run), { withKeys: true }).map((one) =>
    withinFlags(one, given),
  );
  if (tree.length === 0) throw new RevdscError('the source holds no instance to pick');
  const picked = await treePrompt({ tree }, { output: process.stderr, clearPromptOnDone: true }).catch(
    (error: Error) => {
      throw error.name === 'ExitPromptError' ? new RevdscError('nothing was picked, so nothing was done') : error;
    },
  );
  for (const [flag, values] of Object.entries(picked)) command.setOptionValue(flag, values);
  const { node, under, include } = command.opts<typeof picked>();
  const all = { ...(node && { node }), ...(under && { under }), ...(include && { include }) };
  // The same stream as the prompt, so that a supervisor cannot put this line before the prompt's last erasure.
  process.stderr.write(`To repeat this choice, use: ${printable(flagsText(all))}\n`);
}
