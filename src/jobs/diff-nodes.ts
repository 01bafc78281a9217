// Compares the servers of one source with each other, as if each were a source of its own.
import { makeInstance, sortInstances } from '../engine/builder.js';
import { NODE_TYPE } from '../engine/capture-unmodelled.js';
import { isNodeFacts, nodeMatcher, ownerOf } from '../engine/part/nodes.js';
import { nodeNames } from '../engine/part/refusals.js';
import { selectionOf } from '../engine/select.js';
import { sameName } from '../model/canonical.js';
import type { Configuration, Instance } from '../model/configuration.js';
import { globMatcher } from '../model/globs.js';
import { groupBy } from '../model/groups.js';
import { RevdscError } from '../model/problems.js';
import { load, type Loaded, type LoadOptions } from '../sources/load.js';
import type { Source } from '../sources/read-source.js';
import { checkedPart } from './part.js';

/** The key under which the servers' own facts, such as their patches, are paired. */
const FACTS_KEY = 'facts';

/** What belongs to one server, which `diff` takes in the place of a source. */
export class Server {
  constructor(readonly loaded: Loaded) {}
}

function offItsNode(instance: Instance): Instance {
  const { schema, unmodelled } = instance;
  return isNodeFacts(instance)
    ? makeInstance(schema, null, { Name: FACTS_KEY }, { unmodelled })
    : { ...instance, node: null };
}

function configurationOf(whole: Configuration, name: string, instances: readonly Instance[]): Configuration {
  const isHere = ({ node }: { node?: string | null }): boolean => Boolean(node) && sameName(node!, name);
  const { node: _, ...selection } = whole.selection ?? selectionOf();
  // A part may hold a few prerequisites from a server that it does not cover.
  if (!nodeMatcher(whole.selection)(name)) selection.exclude = ['*'];
  return {
    ...whole,
    nodes: [],
    selection: whole.selection && selection,
    collected: whole.collected?.filter(isHere).map(({ type }) => ({ type, node: null })),
    searched: whole.searched
      ?.filter((one) => isHere(one) || one.type === NODE_TYPE)
      .map((one) => ({ ...one, node: null })),
    gaps: whole.gaps.filter((gap) => !gap.node || isHere(gap)).map(({ node: _, ...gap }) => gap),
    instances: sortInstances(instances.map(offItsNode)),
  };
}

/** Each server that the globs match as a source of its own, in the order of the globs. */
export async function serversOf(
  source: Source,
  globs: readonly string[],
  options: LoadOptions,
): Promise<{ name: string; source: Server }[]> {
  const loaded = await load(source, { ...options, unmodelled: true });
  const { configuration } = loaded;
  checkedPart(selectionOf({ node: globs }), [configuration]);
  const names = [...new Set(globs.flatMap((glob) => nodeNames([configuration]).filter(globMatcher(glob))))];
  if (names.length < 2)
    throw new RevdscError(`--node matches only ${names[0]}; to compare the servers of one source, name two or more`);
  const byOwner = groupBy(configuration.instances, (instance) => ownerOf(instance)?.toLowerCase());
  return names.map((name) => {
    const own = configurationOf(configuration, name, byOwner.get(name.toLowerCase()) ?? []);
    return { name, source: new Server({ ...loaded, configuration: own }) };
  });
}
