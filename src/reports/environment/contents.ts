// What the documentation of an environment says, in either format.
import { describeInstance, type Configuration, type Gap, type Instance } from '../../model/configuration.js';
import { groupBy, memoised } from '../../model/groups.js';
import type { Value } from '../../model/values.js';
import type { Platform } from '../../platform/platform.js';
import { settingsOf } from '../comparison/described.js';
import { clip, counted, figure, showValue, visible, type Limits } from '../show.js';
import type { Diagram } from './diagram.js';
import { picturesOf } from './pictures.js';
import { typeGraphOf } from './type-graph.js';

export interface Documented {
  title: string;
  configuration: Configuration;
  /** The prerequisites of each instance. */
  dependencies: Map<Instance, Instance[]>;
  /** Sentences on what the selection left out. */
  leftOut: string[];
  platforms: readonly Platform[];
}

export interface Setting {
  name: string;
  /** The items of a list, or the lines of a text. */
  lines: string[];
}

export interface Contents {
  title: string;
  overview: string;
  notices: string[];
  pictures: { title: string; caption: string; diagram: Diagram }[];
  /** The first row is the heading. Empty without servers. */
  servers: string[][];
  types: { name: string; module: string; instances: Instance[] }[];
  settings(instance: Instance): Setting[];
}

/** Nearly all values are one short line of this kind. */
const PLAIN_LINE = /^[!-~][ -~]*$/;

function linesOf(value: Value, limits: Limits): string[] {
  if (typeof value === 'string' && value.length <= limits.characters && PLAIN_LINE.test(value)) return [value];
  if (typeof value === 'string' && value.trim() !== '')
    return clip(value, limits.characters)
      .split(/\r*\n/)
      .map((line) => visible(line.replaceAll('\t', '    ')));
  if (!Array.isArray(value) || value.length === 0) return [showValue(value, limits)];
  const items = value.slice(0, limits.items).map((item) => linesOf(item, limits).join('<LF>'));
  return value.length > items.length ? [...items, `… ${figure(value.length - items.length)} more`] : items;
}

function serversOf({ nodes, instances }: Configuration): string[][] {
  const byNode = groupBy(instances, ({ node }) => node);
  const rows = nodes.map(({ name, roles = [], os = '', sqlVersion = '', patches = [] }) =>
    [name, roles.join(', '), os, sqlVersion, patches.join(', '), figure(byNode.get(name)?.length ?? 0)].map(visible),
  );
  if (rows.length === 0) return [];
  const table = [['Server', 'Roles', 'Operating system', 'SQL Server', 'Patches', 'Instances'], ...rows];
  return table.map((row) => row.filter((_, column) => rows.some((one) => one[column] !== '')));
}

function gapNotices(gaps: Gap[]): string[] {
  return [...groupBy(gaps, ({ reason }) => reason)].map(
    ([reason, group]) => `Not collected in full (${reason}): ${[...new Set(group.map(({ type }) => type))].join(', ')}`,
  );
}

export function contentsOf(
  { title, configuration, dependencies, leftOut, platforms }: Documented,
  limits: Limits,
): Contents {
  const { instances, nodes, gaps } = configuration;
  const types = [...groupBy(instances, ({ schema }) => schema.name)].map(([name, group]) => ({
    name: visible(name),
    module: visible(group[0]!.schema.module.name),
    instances: group,
  }));
  const nameOf = memoised(visible);
  const typeGraph = typeGraphOf(dependencies);
  const unshown = typeGraph.omitted > 0 ? ` Not drawn: ${counted(typeGraph.omitted, 'type')} with fewer links.` : '';
  const pictures = [
    ...picturesOf(platforms, configuration, dependencies),
    {
      title: 'Dependencies',
      caption: `An arrow leads from a type to those that need it first.${unshown}`,
      diagram: typeGraph,
    },
  ];
  return {
    title: visible(title),
    overview: `${counted(instances.length, 'instance')} of ${counted(types.length, 'type')}${nodes.length > 0 ? `, ${counted(nodes.length, 'server')}` : ''}.`,
    notices: [...leftOut, ...gapNotices(gaps)].map(visible),
    pictures: pictures.filter(({ diagram }) => diagram.boxes.length > 0),
    servers: serversOf(configuration),
    types,
    settings(instance) {
      const prerequisites = (dependencies.get(instance) ?? []).map(describeInstance);
      const entries = settingsOf(instance);
      if (prerequisites.length > 0) entries.push(['Depends on', prerequisites]);
      return entries.map(([name, value]) => ({ name: nameOf(name), lines: linesOf(value, limits) }));
    },
  };
}
