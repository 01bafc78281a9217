// What the resources over a node's lists share.
import { testedInDesiredTerms, type Reconcile } from '../../../src/kit-internal.js';
import {
  defineCollection,
  defineSection,
  removeItem,
  z,
  type Collection,
  type Desired,
  type Resource,
  type ResourceFacts,
  type Section,
} from '../../../src/kit.js';
import { unmodelledRows, type Hides } from './unmodelled.js';

export function nodeList<Item>(
  name: string,
  item: z.ZodType<Item>,
  hides?: Hides,
  incidental?: string[],
): Section<Item[]> {
  return defineSection<Item[]>({
    name,
    scope: 'node',
    schema: z.array(item),
    empty: () => [],
    unmodelled: unmodelledRows(item, hides, incidental),
  });
}

export interface NodeResource<Shape, Item>
  extends
    Omit<ResourceFacts<Shape>, 'module' | 'section'>,
    Pick<Collection<Shape, Item>, 'read' | 'update'>,
    Partial<Pick<Collection<Shape, Item>, 'items' | 'remove' | 'create'>> {
  section: Section<Item[]>;
  /** A new item with the desired keys. */
  blank(desired: Desired<Shape>): Item;
  reconcile?: Reconcile<Shape>;
}

export function defineNodeResource<Shape, Item extends object>(definition: NodeResource<Shape, Item>): Resource {
  const { section, blank, reconcile } = definition;
  const resource = defineCollection<Shape, Item>({
    module: 'PSDscResources',
    className: `MSFT_${definition.name}Resource`,
    scope: 'node',
    items: (context) => context.section(section) ?? [],
    create(desired, context) {
      const item = blank(desired);
      context.ensure(section).push(item);
      return item;
    },
    remove: (item, context) => removeItem(context.section(section), item),
    ...definition,
  });
  return reconcile ? testedInDesiredTerms(resource, reconcile) : resource;
}

/** Windows makes the accounts whose relative identifier is under 1000. */
export function isBuiltInAccount({ sid, builtIn }: { sid?: string; builtIn?: boolean }): boolean {
  return builtIn ?? /-\d{1,3}$/.test(sid ?? '');
}

export const accountFields = {
  name: z.string().min(1),
  description: z.string().optional(),
  sid: z.string().optional(),
  builtIn: z.boolean().optional().describe('Made by Windows. The default follows from the SID.'),
};
