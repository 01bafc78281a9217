import { Registry, RevdscError, createOnly, defineCollection, defineSection, ensure, key } from '../../../src/index.js';
import { refersTo, removeItem, z } from '../../../src/index.js';
import { applyTo } from './support.js';

export interface Box {
  name: string;
  inside?: string;
  friend?: string;
  colour?: string;
  size?: number;
}

function requireBoxes({ Inside, Friend }: any, all: Box[]) {
  const missing = [Inside, Friend].find((other) => other && !all.some(({ name }) => name === other));
  if (missing) throw new RevdscError(`there is no box ${missing}`);
  return all;
}

/** A strict platform: it refuses names that do not exist yet, and removing a box removes what is in it. */
export function boxes(extra = {}) {
  const log: string[] = [];
  const section = defineSection<Box[]>({
    name: 'boxes',
    schema: z.array(z.looseObject({ name: z.string() })),
    empty: () => [],
  });
  const resource = defineCollection({
    name: 'Box',
    module: 'Boxes',
    section,
    schema: z.object({
      Name: key(z.string()),
      Inside: refersTo(z.string(), 'Box').optional(),
      Friend: refersTo(z.string(), 'Box').optional(),
      Colour: z.string().optional(),
      Size: createOnly(z.int()).optional(),
      Ensure: ensure(),
    }),
    items: (context) => context.section(section) ?? [],
    read: (box: Box) => ({
      Name: box.name,
      Inside: box.inside,
      Friend: box.friend,
      Colour: box.colour,
      Size: box.size,
    }),
    create({ Name, ...desired }, context) {
      const all = requireBoxes(desired, context.ensure(section));
      log.push(`create ${Name}`);
      return all[all.push({ name: Name }) - 1]!;
    },
    update(box, desired, context) {
      requireBoxes(desired, context.ensure(section));
      for (const name of ['Inside', 'Friend', 'Colour', 'Size'] as const) {
        if (desired[name] !== undefined) Object.assign(box, { [name.toLowerCase()]: desired[name] ?? undefined });
      }
    },
    remove(box, context) {
      log.push(`remove ${box.name}`);
      const all = context.section(section)!;
      for (const gone of all.filter((one) => one === box || one.inside === box.name)) removeItem(all, gone);
      context.forget();
    },
    ...extra,
  });
  const registry = new Registry().add(resource);
  const apply = (dump: Box[] | undefined, rows: string, rules = {}) =>
    applyTo({ boxes: dump }, `resources:\n  Box: [${rows}]`, rules, registry);
  return { log, apply };
}
