// What a source holds that no resource models. It is never exported or set, but it is compared.
import { compareText } from './canonical.js';
import { TypeSchema } from './schema.js';
import { WITHHELD, withholdData } from './secrets/index.js';
import { isObject, ownInAnyCase, setOwn, type JsonObject, type Properties, type Scalar, type Value } from './values.js';

/** The fields of an instance's own object that none of its properties shows. */
export interface UnmodelledFields {
  /** The object of the dump that the instance was read from. */
  item: object;
  fields: JsonObject;
}

/** An object that is no instance of any resource. */
export interface UnmodelledObject {
  /** One of the names in `types`. Without a type and a key, the fields are those of the section itself. */
  type?: string;
  key?: string;
  /** Lets a reader add fields to it. */
  source?: object;
  fields: JsonObject;
}

/** What a section or a reader says of the data that resources pass over. It leaves out what changes by itself. */
export interface UnmodelledData {
  /** Fields are compared only between sources of one origin, as others cannot hold them. The default is the section. */
  origin?: string;
  /** The types of object that were looked for, each with what makes two of its keys the same. */
  types?: Readonly<Record<string, 'caseless' | 'dn'>>;
  /** Not all objects were looked for, so one that is lacking is unknown unless `covers` is true of its key. */
  covers?(key: string): boolean;
  /** The fields, such as a GUID, whose values no two environments share. */
  identifiers?: readonly string[];
  /** Further fields that, like identifiers, count only within one environment and where both sources have them. */
  isIncidental?(field: string): boolean;
  /** The outermost fields that are secrets although their names do not say so. */
  isSecret?(field: string): boolean;
  /** Someone chose the fields, as the columns of a table are chosen, so one that is lacking is unknown. */
  selected?: boolean;
  found: Iterable<UnmodelledFields | UnmodelledObject>;
}

const LABELS = ['name', 'url', 'title', 'key', 'id'];

/** Names the items of a list by a field that tells them apart, if there is one, so that their order does not matter. */
export function labelsOf(items: readonly unknown[]): string[] | undefined {
  for (const field of LABELS) {
    const labels = items.map((item) => (isObject(item) ? ownInAnyCase(item, field) : undefined));
    if (!labels.every((label) => typeof label === 'string')) continue;
    if (new Set(labels.map((label) => label.toLowerCase())).size === items.length) return labels;
  }
  return undefined;
}

/** A text that is the same for two values that differ only in the order of their fields and items. */
function spelling(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(spelling).sort(compareText).join()}]`;
  if (!isObject(value)) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  return `{${Object.entries(value)
    .map(([name, part]) => `${name}:${spelling(part)}`)
    .sort(compareText)
    .join()}}`;
}

/** Each value with the way to it, such as `disks[C:].size`. A list of plain values stays one value. */
function* leaves(value: unknown, path: string): Iterable<[string, Value]> {
  if (value === null || value === undefined) return;
  if (isObject(value)) {
    for (const [name, part] of Object.entries(value))
      yield* leaves(part, path === '' || name.startsWith('[') ? path + name : `${path}.${name}`);
  } else if (!Array.isArray(value)) yield [path, value as Scalar];
  else if (value.every((item) => typeof item !== 'object')) yield [path, value as Scalar[]];
  else {
    const labels = labelsOf(value);
    const spelt = labels ? [] : value.map((item: unknown) => ({ item, text: spelling(item) }));
    const items = labels ? value : spelt.sort((a, b) => compareText(a.text, b.text)).map(({ item }) => item);
    for (const [at, item] of items.entries()) yield* leaves(item, `${path}[${labels?.[at] ?? at}]`);
  }
}

function sameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  const names = Object.keys(a);
  if (names.length !== Object.keys(b).length) return false;
  for (const name of names) if (!sameData((a as JsonObject)[name], (b as JsonObject)[name])) return false;
  return true;
}

const NO_FIELDS: JsonObject = {};

export type Origin = { name: string } & Pick<UnmodelledData, 'identifiers' | 'isIncidental' | 'isSecret' | 'selected'>;

/** The type of objects that no resource models. Their one property is their key. */
export class UnmodelledType extends TypeSchema {
  constructor(name: string, text: 'caseless' | 'dn') {
    super({ name, module: { name: '' }, properties: [{ name: 'Name', type: 'string', key: true, text }] });
  }
}

export const isUnmodelled = ({ schema }: { schema: TypeSchema }): boolean => schema instanceof UnmodelledType;

/** The unmodelled fields of one instance that come from one origin. Nearly all are equal in two sources, and so are never looked at closely. */
export class Unmodelled {
  // Private, as it may hold secrets.
  readonly #fields: JsonObject;
  #real: Properties | undefined;
  #withheld: Properties | undefined;

  constructor(
    readonly origin: Origin,
    fields = NO_FIELDS,
    /** What the user says of a path: true for a secret, and false for what only looks like one. */
    private readonly marks?: (path: string) => boolean | undefined,
  ) {
    this.#fields = fields;
  }

  with(origin: Origin, fields: JsonObject): Unmodelled {
    return new Unmodelled(origin, this.#fields === NO_FIELDS ? fields : { ...this.#fields, ...fields });
  }

  /** A copy with names replaced, as `--map` asks, both in texts and in the names of list items. */
  renamed(rename: (text: string) => string): Unmodelled {
    const walk = (value: unknown): unknown => {
      if (typeof value === 'string') return rename(value);
      if (!isObject(value)) return Array.isArray(value) ? value.map(walk) : value;
      const copy: JsonObject = {};
      for (const name in value) setOwn(copy, name.includes('[') ? rename(name) : name, walk(value[name]));
      return copy;
    };
    return new Unmodelled(this.origin, walk(this.#fields) as JsonObject, this.marks);
  }

  marked(marks: (path: string) => boolean | undefined): Unmodelled {
    return new Unmodelled(this.origin, this.#fields, marks);
  }

  isPlainly(other: Unmodelled): boolean {
    return sameData(this.#fields, other.#fields);
  }

  /** The names of the outermost fields that hold anything. */
  names(): string[] {
    return Object.keys(this.#fields).filter((name) => !isEmpty(this.#fields[name]));
  }

  has(field: string): boolean {
    return ownInAnyCase(this.#fields, field) !== undefined;
  }

  identifiers(): unknown[] {
    return this.origin.identifiers?.flatMap((name) => this.#fields[name] ?? []) ?? [];
  }

  /** Each value under its path. For comparing only, as it may hold secrets. */
  real(): Properties {
    return (this.#real ??= Object.fromEntries(leaves(this.#fields, '')));
  }

  /** Each value under its path, without secrets. */
  withheld(): Properties {
    if (this.#withheld) return this.#withheld;
    const fields = withholdData(this.#fields);
    for (const name in fields) if (this.origin.isSecret?.(name)) setOwn(fields, name, WITHHELD);
    const withheld = Object.fromEntries(leaves(fields, ''));
    for (const [path, value] of Object.entries(this.marks ? this.real() : {})) {
      const isSecret = this.marks!(path);
      if (isSecret !== undefined) setOwn(withheld, path, isSecret ? WITHHELD : value);
    }
    return (this.#withheld = withheld);
  }

  /** The value at a path of `real`, without secrets. */
  shown(path: string): Value | undefined {
    if (ownInAnyCase(this.real(), path) === undefined) return undefined;
    return (ownInAnyCase(this.withheld(), path) as Value | undefined) ?? WITHHELD;
  }
}

export const holdsAnything = ({ unmodelled = [] }: { unmodelled?: readonly Unmodelled[] }): boolean =>
  unmodelled.some((part) => part.names().length > 0);

const isEmpty = (value: unknown): boolean =>
  typeof value === 'object' ? Object.keys(value ?? {}).length === 0 : value === undefined;
