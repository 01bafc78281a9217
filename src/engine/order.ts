import { describeInstance, type Instance } from '../model/configuration.js';
import { addTo, groupBy } from '../model/groups.js';
import type { Diagnostics } from '../model/problems.js';
import { dependencyGraph, type DependencyOptions } from './dependencies.js';
import type { Vertex } from './targets.js';

const [UNSEEN, OPEN, FINISHED] = [0, 1, 2];

/**
 * Depth first, without recursion: returns the items after their prerequisites, and drops each edge that closes a
 * cycle.
 */
function breakCycles<Item extends { index: number; needs: Item[] }>(
  items: readonly Item[],
  onBreak?: (from: Item, to: Item) => void,
): Item[] {
  const finished: Item[] = [];
  const states = new Uint8Array(items.length);
  const path: { item: Item; next: number; kept: number }[] = [];
  const open = (item: Item): void => {
    states[item.index] = OPEN;
    path.push({ item, next: 0, kept: 0 });
  };
  for (const start of items) {
    if (states[start.index] === UNSEEN) open(start);
    while (path.length > 0) {
      const step = path[path.length - 1]!;
      const { needs, index } = step.item;
      if (step.next === needs.length) {
        if (step.kept < needs.length) needs.length = step.kept;
        states[index] = FINISHED;
        finished.push(path.pop()!.item);
        continue;
      }
      const target = needs[step.next++]!;
      if (states[target.index] === OPEN) onBreak?.(step.item, target);
      else needs[step.kept++] = target;
      if (states[target.index] === UNSEEN) open(target);
    }
  }
  return finished;
}

interface TypeVertex {
  name: string;
  index: number;
  needs: TypeVertex[];
}

/** A server's own settings, such as its features, are what the products on it need. */
function isServerSetting({ instance: { schema } }: Vertex): boolean {
  return schema.traits.scope === 'node' && !schema.module.hostRole;
}

function typesInOrder(vertices: readonly Vertex[]): string[] {
  const groups = [...groupBy(vertices, ({ instance }) => instance.schema.name).values()];
  const ofServers = groups.filter(([first]) => isServerSetting(first!));
  const types = new Map<string, TypeVertex>();
  const typeNamed = (name: string): TypeVertex =>
    types.get(name) ?? types.set(name, { name, index: types.size, needs: [] }).get(name)!;
  for (const [first] of [...ofServers, ...groups]) typeNamed(first!.instance.schema.name);
  for (const group of groups) {
    const { name, traits } = group[0]!.instance.schema;
    const earlier = new Set([...(traits.after ?? []), ...(traits.follows ?? [])]);
    // If one service needs a product, the other services must still come before that product, which may need them.
    const holdsBack = isServerSetting(group[0]!) ? isServerSetting : () => true;
    for (const { needs } of group)
      for (const need of needs) if (holdsBack(need)) earlier.add(need.instance.schema.name);
    typeNamed(name).needs = [...earlier].map(typeNamed);
  }
  return breakCycles([...types.values()]).map(({ name }) => name);
}

/**
 * A graph without cycles: prerequisites first, and instances of a type together wherever that is possible.
 * The result depends on the order given, which for a configuration's instances is fixed.
 */
export function orderedGraph(
  instances: readonly Instance[],
  diagnostics?: Diagnostics,
  options?: DependencyOptions,
): Vertex[] {
  const vertices = dependencyGraph(instances, options);
  const depthFirst = breakCycles(vertices, (from, to) =>
    diagnostics?.warnOnce(
      'cycle',
      `${describeInstance(from.instance)} and ${describeInstance(to.instance)} need each other; DependsOn leaves out ` +
        'that the first needs the second, so where neither exists yet the configuration may have to run twice',
    ),
  );

  // Types take turns in their order. An instance waits for a later round if a prerequisite's turn comes after its own.
  const ranks = new Map(typesInOrder(vertices).map((type, rank) => [type, rank]));
  const turns = new Float64Array(vertices.length);
  const byTurn = new Map<number, Vertex[]>();
  for (const vertex of depthFirst) {
    const rank = ranks.get(vertex.instance.schema.name)!;
    let earliest = 0;
    for (const { index } of vertex.needs) earliest = Math.max(earliest, turns[index]!);
    // A server's setting does not wait for a round, as the products need it: it goes right after its
    // prerequisite's type.
    const turn =
      earliest > rank && isServerSetting(vertex)
        ? Math.floor(earliest) + 0.5
        : rank + Math.max(0, Math.ceil((earliest - rank) / ranks.size)) * ranks.size;
    turns[vertex.index] = turn;
    addTo(byTurn, turn, vertex);
  }
  const ordered: Vertex[] = [];
  for (const [, group] of [...byTurn].sort(([a], [b]) => a - b)) for (const vertex of group) ordered.push(vertex);
  return ordered;
}
