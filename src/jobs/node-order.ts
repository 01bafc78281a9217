import { sameName } from '../model/canonical.js';
import { isAbsent } from '../model/configuration.js';
import { addTo } from '../model/groups.js';
import type { NodePlan, Plan } from '../model/plan.js';
import type { CatalogParts, FirstServer } from '../platform/catalog.js';

/** The servers with a role, the most fit to be its first at the front. */
function serversOf({ configuration, nodes }: Plan, { role, foundedBy }: FirstServer): string[] {
  const founds = ({ steps }: NodePlan): boolean =>
    steps.some(({ instance }) => instance.schema.name === foundedBy && !isAbsent(instance));
  const carriesShared = ({ steps }: NodePlan): boolean =>
    steps.some(({ instance: { schema } }) => schema.module.hostRole === role && schema.traits.scope === 'environment');
  const withRole = new Set(
    configuration.nodes.filter(({ roles }) => roles?.some((one) => sameName(one, role))).map(({ name }) => name),
  );
  return nodes
    .map((plan) => ({
      node: plan.node,
      fitness: 4 * Number(founds(plan)) + 2 * Number(carriesShared(plan)) + Number(withRole.has(plan.node)),
    }))
    .filter(({ fitness }) => fitness > 0)
    .sort((a, b) => b.fitness - a.fitness)
    .map(({ node }) => node);
}

/** DependsOn cannot reach another node, so the user must keep this order. Undefined for a single node. */
export function describeNodeOrder(plan: Plan, platforms: readonly CatalogParts[]): string | undefined {
  if (plan.nodes.length < 2) return undefined;
  const titles = new Map<string, string[]>();
  for (const kind of platforms.flatMap(({ firstServer }) => firstServer ?? [])) {
    const servers = serversOf(plan, kind);
    for (const node of kind.firstOnly ? servers.slice(0, 1) : servers) addTo(titles, node, kind.title);
  }
  const order = [...new Set([...titles.keys(), ...plan.nodes.map(({ node }) => node)])];
  const named = order.map((node) => (titles.has(node) ? `${node} (${titles.get(node)!.join(' and ')})` : node));
  return `Apply the nodes in this order: ${named.join(', ')}.`;
}
