import { z } from 'zod';
import { identityOf } from './canonical.js';
import { RevdscError, didYouMean } from './problems.js';
import {
  defineResource,
  type Context,
  type Desired,
  type Resource,
  type ResourceFacts,
  type Section,
  type State,
} from './resource.js';
import type { TypeSchema } from './schema.js';
import { keyInAnyCase, ownInAnyCase, setOwn, type JsonObject, type Properties } from './values.js';

/** How a platform's own objects map to instances. */
export interface Collection<Shape, Item> {
  items(context: Context): Iterable<Item>;
  read(item: Item, context: Context): State<Shape>;
  /** Adds an item with the desired keys to the dump. `update` is called next. */
  create(desired: Desired<Shape>, context: Context): Item;
  update(item: Item, desired: Desired<Shape>, context: Context): void;
  /** Call `context.forget()` if other items of this type go with it. */
  remove(item: Item, context: Context): void;
  /** A quicker way to the keys than `read`. */
  key?(item: Item, context: Context): Partial<Shape>;
  /** The object of the dump behind an item, where that is not the item itself. */
  source?(item: Item): object;
}

export type Operations<Shape> = Required<Pick<Resource<Shape>, 'list' | 'get' | 'set' | 'scan'>>;

/** `list`, `get` and `set` for a collection, over an index that `set` keeps up to date. */
export function operationsOf<Shape, Item extends object>(collection: Collection<Shape, Item>): Operations<Shape> {
  const identity = (state: object, context: Context): string => identityOf(context.schema, state as Properties);
  const keyOf = (item: Item, context: Context): Partial<Shape> => {
    if (collection.key) return collection.key(item, context);
    const state = collection.read(item, context) as JsonObject;
    return Object.fromEntries(context.schema.keys.map(({ name }) => [name, state[name]])) as Partial<Shape>;
  };
  const index = (context: Context): Map<string, Item> => {
    const items = new Map<string, Item>();
    for (const item of collection.items(context)) items.set(identity(keyOf(item, context), context), item);
    return items;
  };

  return {
    *list(context) {
      for (const item of collection.items(context)) yield keyOf(item, context);
    },
    *scan(context) {
      for (const item of collection.items(context)) {
        yield { source: collection.source?.(item) ?? item, state: () => collection.read(item, context) };
      }
    },
    get(key, context) {
      const item = context.cached(index).get(identity(key, context));
      return item && collection.read(item, context);
    },
    set(desired, context) {
      const items = context.cached(index);
      const wanted = identity(desired, context);
      let item = items.get(wanted);
      if (desired.Ensure === 'Absent') {
        if (item) collection.remove(item, context);
        items.delete(wanted);
        return;
      }
      if (!item) items.set(wanted, (item = collection.create(desired, context)));
      collection.update(item, desired, context);
    },
  };
}

const collections = new WeakMap<object, { definition: object; operations: object }>();

/** What `defineCollection` was given for a resource, unless one of its operations was replaced afterwards. */
export function collectionBehind(resource: JsonObject): object | undefined {
  const made = collections.get(resource.list as object);
  const isIntact = made && Object.entries(made.operations).every(([name, operation]) => resource[name] === operation);
  return isIntact ? made.definition : undefined;
}

/** Defines a resource by how one item of the dump is read, created, updated and removed. */
export function defineCollection<Shape, Item extends object>(
  definition: ResourceFacts<Shape> & Collection<Shape, Item>,
): Resource {
  const operations = operationsOf(definition);
  collections.set(operations.list, { definition, operations });
  return defineResource({ ...definition, ...operations });
}

export function removeItem<T>(list: T[] | undefined, item: T): void {
  // Removals run in reverse order, so the item tends to be near the end.
  const position = list?.lastIndexOf(item) ?? -1;
  if (position >= 0) list!.splice(position, 1);
}

/** Sets a field as `Desired` means it: undefined leaves it alone and null clears it. */
export function assign<Item, Field extends keyof Item>(
  item: Item,
  field: Field,
  value: Item[Field] | null | undefined,
): void {
  if (value === null) delete item[field];
  else if (value !== undefined) item[field] = value;
}

/** A misspelt name would leave a property unset in every instance, so that no change of it is ever seen. */
function checkFields(items: readonly JsonObject[], schema: TypeSchema, fields: Partial<Record<string, string>>): void {
  const names = schema.properties.map(({ name }) => name);
  const stray = Object.keys(fields).find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new RevdscError(
      `resource ${schema.name}: fields has ${stray}, which is no property${didYouMean(stray, names)}`,
    );

  const fieldOf = (name: string): string => fields[name] ?? name;
  const present = new Map<string, string>();
  for (const item of items) for (const field in item) present.set(field.toLowerCase(), field);
  const unmatched = schema.properties.filter(({ name, option, signIn, secret, includes, excludes }) => {
    const isState = name !== 'Ensure' && !option && !signIn && !secret && !includes && !excludes;
    return !present.delete(fieldOf(name).toLowerCase()) && isState;
  });
  // With no field left over, a property that no row has is simply not set.
  if (present.size === 0 || unmatched.length === 0) return;
  throw new RevdscError(
    unmatched.map(({ name }) => ({
      message:
        `resource ${schema.name}: ${name} matches nothing, as no row has a field ${fieldOf(name)}` +
        `${didYouMean(fieldOf(name), present.values())} Name its field in fields or, if it is never set, give it as null in a row`,
    })),
  );
}

/** Defines a resource over a top-level list of objects, each field of which holds one property. */
export function defineList<Shape>(
  definition: Omit<ResourceFacts<Shape>, 'section'> & {
    /** The list's name in the dump. */
    section: string;
    /** The field of each property, where the two names differ by more than case. */
    fields?: Partial<Record<keyof Shape, string>>;
  },
): Resource {
  const section: Section<JsonObject[]> = {
    name: definition.section,
    scope: definition.scope,
    schema: z.array(z.looseObject({})),
    empty: () => [],
  };
  const fieldOf = (name: string): string => definition.fields?.[name as keyof Shape] ?? name;
  const checked = new WeakSet<object>();
  return defineCollection<Shape, JsonObject>({
    ...definition,
    section,
    items(context) {
      const items = context.section(section) ?? [];
      // The list is checked as it was read: a set may clear the last value of a field.
      if (!checked.has(items)) checkFields(items, context.schema, definition.fields ?? {});
      checked.add(items);
      return items;
    },
    read: (item, { schema }) =>
      Object.fromEntries(
        schema.properties.map(({ name }) => [name, ownInAnyCase(item, fieldOf(name))]),
      ) as State<Shape>,
    create(_, context) {
      const item = {};
      context.ensure(section).push(item);
      return item;
    },
    update(item, desired, { schema }) {
      for (const { name } of schema.properties) {
        const value = (desired as JsonObject)[name];
        const field = keyInAnyCase(item, fieldOf(name)) ?? fieldOf(name);
        if (value === null) delete item[field];
        else if (value !== undefined) setOwn(item, field, value);
      }
    },
    remove: (item, context) => removeItem(context.section(section), item),
  });
}
