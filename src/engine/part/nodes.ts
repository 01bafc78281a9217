// Says which server an instance belongs to.
import type { Instance, Provenance, Selection } from '../../model/configuration.js';
import { globMatcher } from '../../model/globs.js';
import { memoised } from '../../model/groups.js';
import { isUnmodelled } from '../../model/unmodelled.js';
import { NODE_TYPE } from '../capture-unmodelled.js';

export const isNodeFacts = (instance: Instance): boolean =>
  instance.schema.name === NODE_TYPE && isUnmodelled(instance);

/** A script has to put an environment-wide instance on some server, but that does not make it the server's. */
export function ownerOf(instance: Instance): string | null {
  if (isNodeFacts(instance)) return instance.key;
  return instance.schema.traits.scope === 'environment' ? null : instance.node;
}

/** Whether a selection takes what belongs to a server or, for null, what belongs to none. */
export function nodeMatcher({ node: globs = [] }: Partial<Selection> = {}): (node: string | null) => boolean {
  const matchers = globs.map(globMatcher);
  return memoised((node) => globs.length === 0 || (node !== null && matchers.some((matches) => matches(node))));
}

/** Equal for one instance as different sources have it. */
export function idOf(instance: Instance): string {
  return `${instance.schema.name}\0${ownerOf(instance)?.toLowerCase()}\0${instance.identity}`;
}

/** The servers of an exported part by name, as a glob such as `web*` holds no whole name that could be replaced. */
export function namedNodes({ nodes, selection }: Provenance): readonly string[] {
  const names = nodes.map(({ name }) => name).filter(nodeMatcher(selection));
  return names.length > 0 ? names : (selection?.node ?? []);
}
