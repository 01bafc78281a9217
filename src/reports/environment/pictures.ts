// The pictures of what an environment is made of: its servers, and what each platform draws.
import { isAbsent, type Configuration, type Instance } from '../../model/configuration.js';
import { groupBy } from '../../model/groups.js';
import type { Picture, Pictured } from '../../platform/commands.js';
import type { Platform } from '../../platform/platform.js';
import { condensed, type Diagram } from './diagram.js';
import { Sketch } from './sketch.js';

const MOST_OF_A_KIND = 12;

function topologyOf(platforms: readonly Platform[]): Picture {
  return {
    title: 'Topology',
    caption: 'An arrow leads from a thing to what it serves, holds or is stored on.',
    draw(pictured) {
      const sketch = new Sketch();
      const servers = new Map(
        pictured.configuration.nodes.map(({ name, roles }) => [
          name.toLowerCase(),
          sketch.box({ kind: 'Server', name, detail: roles?.join(', '), tone: 'plain' }),
        ]),
      );
      for (const platform of platforms) platform.drawTopology?.(sketch, servers, pictured);
      return condensed(sketch, MOST_OF_A_KIND);
    },
  };
}

export function picturesOf(
  platforms: readonly Platform[],
  configuration: Configuration,
  dependencies: Map<Instance, Instance[]>,
): { title: string; caption: string; diagram: Diagram }[] {
  const byType = groupBy(
    configuration.instances.filter((instance) => !isAbsent(instance)),
    ({ schema }) => schema.name,
  );
  const ofType: Pictured['ofType'] = (type) =>
    typeof type === 'string'
      ? (byType.get(type) ?? [])
      : [...byType].flatMap(([name, group]) => (type.test(name) ? group : []));
  return [topologyOf(platforms), ...platforms.flatMap(({ pictures = [] }) => pictures)].map(
    ({ title, caption, draw }) => ({ title, caption, diagram: draw({ configuration, dependencies, ofType }) }),
  );
}
