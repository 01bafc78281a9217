import { sameName } from '../model/canonical.js';
import type { Configuration } from '../model/configuration.js';
import { memoised } from '../model/groups.js';
import type { TypeSchema } from '../model/schema.js';

export const DEFAULT_NODE = 'localhost';

/**
 * The server that carries a type's instances where the source names none: the first with the module's role,
 * else the first with instances of that module, else the first. "First" is by name, so input order has no say.
 */
export function defaultNodeFinder({ nodes, instances }: Configuration): (schema: TypeSchema) => string {
  const hostsOf = memoised((module: string) => {
    const hosts = new Set<string | null>();
    for (const { schema, node } of instances) if (schema.module.name === module) hosts.add(node);
    return hosts;
  });
  return memoised(({ module: { name, hostRole }, traits }: TypeSchema) => {
    if (nodes.length < 2 || (traits.scope === 'node' && !hostRole)) return nodes[0]?.name ?? DEFAULT_NODE;
    const withRole = nodes.find(({ roles }) => hostRole && roles?.some((role) => sameName(role, hostRole)));
    return (withRole ?? nodes.find((node) => hostsOf(name).has(node.name)) ?? nodes[0]!).name;
  });
}
