const MOST_FIELDS_THAT_STAY_COMPACT = 12;
const MOST_LAYOUTS = 20_000;

/** Adds a field's number to the hash of an object's set of fields. If two sets get the same hash, that only costs time. */
export function withField(layout: number, field: number): number {
  return (Math.imul(layout, 0x01000193) + field + 1) & 0x3fffffff;
}

/**
 * V8 turns an object that is given many fields by computed names into a hash table, five times the size and slow to
 * read, unless it knows the layout from another object. This keeps one object of each layout, made in a way that it does not.
 */
export class Layouts {
  readonly #examples = new Map<number, object>();

  compact<T extends object>(object: T, layout: number, fields: number): T {
    if (fields <= MOST_FIELDS_THAT_STAY_COMPACT || this.#examples.has(layout)) return object;
    const example = Object.fromEntries(Object.entries(object)) as T;
    if (this.#examples.size < MOST_LAYOUTS) this.#examples.set(layout, example);
    return example;
  }
}
