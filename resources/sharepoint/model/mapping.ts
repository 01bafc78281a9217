import { canonicalXml } from './xml.js';
import { assign, compareNames, refersTo, setOwn, url, withRoles, z, type Context } from '../../../src/kit.js';
import { canonicalContentTypeId } from './content-type-id.js';

type Loose = Record<string, unknown>;

/** Pairs the properties of a resource or nested class with the fields of the dump that hold them unchanged. */
export interface Mapping<Item> {
  read(item: Item): Loose;
  write(item: Item, desired: object): void;
  /** A new item from a nested instance. */
  make(instance: object): Item;
}

export function mapping<Item>(fields: Record<string, keyof Item>): Mapping<Item> {
  const pairs = Object.entries(fields);
  const write = (item: Item, desired: object): void => {
    for (const [property, field] of pairs) assign(item, field, (desired as Loose)[property] as never);
  };
  return {
    read(item) {
      const state: Loose = {};
      for (const [property, field] of pairs) if (item[field] !== undefined) state[property] = item[field];
      return state;
    },
    write,
    make(instance) {
      const item = {} as Item;
      write(item, instance);
      return item;
    },
  };
}

/** Holds the properties that a catalog has and the model does not name, so that `set` loses none. */
export function writeFurther(item: { dsc?: Loose }, desired: object, modelled: z.ZodObject, context: Context): void {
  for (const { name } of context.schema.properties) {
    const value = (desired as Loose)[name];
    if (value === undefined || Object.hasOwn(modelled.shape, name)) continue;
    if (value !== null) (item.dsc ??= {})[name] = value;
    else if (item.dsc) delete item.dsc[name];
  }
}

/** The `builtIn` field of an item that `set` creates. */
export const builtInMark = ({ $builtIn }: { $builtIn?: boolean }): { builtIn?: true } =>
  $builtIn ? { builtIn: true } : {};

/** Converts a value that `Desired` may also leave alone or clear. */
export function ifSet<From, To>(value: From | null | undefined, convert: (value: From) => To): To | null | undefined {
  return value === null || value === undefined ? (value as null | undefined) : convert(value);
}

export const optionalText = (description: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().describe(description);
export const optionalFlag = (description: string): z.ZodOptional<z.ZodBoolean> =>
  z.boolean().optional().describe(description);

export const xmlText = (): z.ZodString => withRoles(z.string(), { text: canonicalXml });
export const contentTypeIdText = (): z.ZodString => withRoles(z.string(), { text: canonicalContentTypeId });
export const webUrl = (): z.ZodString => refersTo(url(), 'SPWeb', 'SPSite').describe('The URL of the web.');
export const listUrl = (): z.ZodString => refersTo(url(), 'SPList').describe('The full URL of the list.');

export const pairSchema = withRoles(z.object({ Key: withRoles(z.string(), { key: true }), Value: z.string() }), {
  className: 'MSFT_KeyValuePair',
});
type Pair = z.infer<typeof pairSchema>;

export function pairsOf(bag: Record<string, string> | undefined): Pair[] | undefined {
  return (
    bag &&
    Object.keys(bag)
      .sort(compareNames)
      .map((Key) => ({ Key, Value: bag[Key]! }))
  );
}

export function bagOf(pairs: Pair[]): Record<string, string> {
  const bag: Record<string, string> = {};
  for (const { Key, Value } of pairs) setOwn(bag, Key, Value ?? '');
  return bag;
}
