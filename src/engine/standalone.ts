import { isAbsent, type Configuration, type Instance } from '../model/configuration.js';
import { compareProperties } from '../model/differences.js';
import { groupBy } from '../model/groups.js';
import type { Diagnostics } from '../model/problems.js';
import { DEFAULT_NODE, defaultNodeFinder } from './placement.js';

/** Puts all servers' instances on `localhost`. Where servers disagree, present beats absent, and then the default node wins. */
export function foldOntoOneNode(configuration: Configuration, diagnostics: Diagnostics): Configuration {
  const defaultNodeOf = defaultNodeFinder(configuration);
  const alike = groupBy(configuration.instances, ({ schema, identity }) => `${schema.name}\0${identity}`);
  const instances = [...alike.values()].map((group): Instance => {
    const { schema, key } = group[0]!;
    const present = group.filter((instance) => !isAbsent(instance));
    const chosen = present.find(({ node }) => node === defaultNodeOf(schema)) ?? present[0] ?? group[0]!;
    const overrides = Object.entries(schema.traits.standalone ?? {}).filter(([name]) => name in chosen.properties);
    const fold = ({ properties }: Instance): Instance['properties'] => ({
      ...properties,
      ...Object.fromEntries(overrides),
    });
    const properties = fold(chosen);
    const other = group.find((one) => one !== chosen && compareProperties(schema, properties, fold(one)).length > 0);
    if (other) {
      const [first, second] = [chosen, other].map(({ node }) => node ?? defaultNodeOf(schema));
      diagnostics.warn(`${schema.name} ${key} differs on ${first} and ${second}; --standalone takes it from ${first}`);
    }
    return { ...chosen, node: DEFAULT_NODE, properties };
  });
  const types = configuration.collected && new Set(configuration.collected.map(({ type }) => type));
  return {
    ...configuration,
    ...(configuration.selection?.node && { selection: { ...configuration.selection, node: [DEFAULT_NODE] } }),
    nodes: [{ name: DEFAULT_NODE }],
    collected: types && [...types].map((type) => ({ type, node: DEFAULT_NODE })),
    gaps: configuration.gaps.map(({ node, ...gap }) => gap),
    instances,
  };
}
