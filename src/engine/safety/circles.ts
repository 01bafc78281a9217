import { isAbsent, type Instance } from '../../model/configuration.js';
import { addTo, memoised } from '../../model/groups.js';
import type { TypeSchema } from '../../model/schema.js';
import { own } from '../../model/values.js';
import { Targets, textOf, type Vertex } from '../targets.js';

export const IN_A_CIRCLE = 'what it names cannot exist before this does, as they form a circle';

interface Link {
  property: string;
  target: Vertex;
  /** How little is lost by leaving the property out: 2 for one name, 1 for a list, and 0 where it has to stay. */
  ease: number;
}

const [UNSEEN, OPEN, FINISHED] = [0, 1, 2];

const referringOf = memoised((schema: TypeSchema) =>
  schema.properties.filter(({ references, readOnly }) => references && !readOnly),
);

function linksOf({ instance }: Vertex, targets: Targets): Link[] {
  const mayGo = instance.schema.traits.behaviour?.mustExistFirst;
  // A finder never returns the instance that asks. Asking with a copy finds an instance that refers to itself, too.
  const asker = { ...instance };
  const links: Link[] = [];
  for (const { name, references, text: kind, list } of referringOf(instance.schema)) {
    const value = own(instance.properties, name);
    if (value === undefined) continue;
    const ease = mayGo?.includes(name) ? (list ? 1 : 2) : 0;
    for (const item of Array.isArray(value) ? value : [value]) {
      const text = textOf(item);
      let target: Vertex | undefined;
      if (text !== undefined)
        for (const reference of references!) target ??= targets.finder(reference, kind)?.(text, asker);
      if (target && !target.instance.builtIn && !isAbsent(target.instance))
        links.push({ property: name, target, ease });
    }
  }
  return links;
}

function hasStrictReference({ schema, properties }: Instance): boolean {
  return schema.traits.behaviour?.mustExistFirst?.some((name) => own(properties, name) !== undefined) ?? false;
}

/** The properties to leave out so that all the instances can be created, where some must exist before each other. */
export function propertiesInCircles(instances: readonly Instance[]): Map<Instance, string[]> {
  const leftOut = new Map<Instance, string[]>();
  if (!instances.some(hasStrictReference)) return leftOut;
  const vertices = instances.map((instance, index): Vertex => ({ instance, index, needs: [] }));
  const targets = new Targets(vertices);
  const states = new Uint8Array(vertices.length);
  const depths = new Int32Array(vertices.length);
  const path: { vertex: Vertex; links: Link[]; at: number }[] = [];
  const open = (vertex: Vertex): void => {
    states[vertex.index] = OPEN;
    depths[vertex.index] = path.push({ vertex, links: linksOf(vertex, targets), at: -1 }) - 1;
  };
  const breakCircle = (start: number): void => {
    const linkAt = (depth: number): Link => path[depth]!.links[path[depth]!.at]!;
    let best = path.length - 1;
    for (let depth = best - 1; depth >= start; depth--) if (linkAt(depth).ease > linkAt(best).ease) best = depth;
    if (linkAt(best).ease === 0) return;
    addTo(leftOut, path[best]!.vertex.instance, linkAt(best).property);
    for (const { vertex } of path.splice(best + 1)) states[vertex.index] = UNSEEN;
  };

  for (const start of vertices) {
    if (states[start.index] === UNSEEN && hasStrictReference(start.instance)) open(start);
    while (path.length > 0) {
      const step = path.at(-1)!;
      const link = step.links[++step.at];
      if (!link) states[path.pop()!.vertex.index] = FINISHED;
      else if (leftOut.get(step.vertex.instance)?.includes(link.property)) continue;
      else if (states[link.target.index] === UNSEEN) open(link.target);
      else if (states[link.target.index] === OPEN) breakCircle(depths[link.target.index]!);
    }
  }
  return leftOut;
}
