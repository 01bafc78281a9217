// Takes an organization's object Ids out of an instance, for a comparison with another organization or for a script that runs there.
import type { Instance } from '../../model/configuration.js';
import { sortUnordered } from '../../model/normalise.js';
import { isEmpty } from '../../model/rule-conditions.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../../model/schema.js';
import { carrySecrets } from '../../model/secrets/held.js';
import { GUID_PATTERN, NO_ID, isId, type IdReference, type Tenancy } from '../../model/tenancy.js';
import { isNested, own, setOwn, type Properties, type Value } from '../../model/values.js';
import { nameBeside, ownIdProperties, referenceIn, type KnownObject, type ObjectIds } from './object-ids.js';

/** A GUID, or a certificate's thumbprint. */
export const IDS_IN_TEXT = new RegExp(`${GUID_PATTERN}|\\b[0-9a-f]{40}\\b`, 'gi');

/** Gives the Id that an object has where a script will run, if that is known. */
export type Translation = (id: string, object: KnownObject) => string | undefined;

/** Gives what stands for an Id that an instance cannot do without, and that has no translation. */
export type Asking = (id: string, object: KnownObject, property: string) => Value;

/** A reference that can be written neither by Id nor by name. */
export interface LostReference {
  /** The instance's own property that it lies in. */
  property: string;
  name?: string;
  /** The instance must not be written without it. */
  isVital: boolean;
}

export interface Rewritten {
  /** The same object if the instance has no Id. */
  properties: Readonly<Properties>;
  lost: LostReference[];
}

const asItems = (value: Value): Value[] => (Array.isArray(value) ? value : [value]);

class Rewriter {
  readonly lost: LostReference[] = [];
  #root!: PropertySchema;

  constructor(
    private readonly tenancy: Tenancy,
    private readonly ids: ObjectIds,
    private readonly translate: Translation | undefined,
    private readonly ask: Asking | undefined,
  ) {}

  instance(instance: Instance): Readonly<Properties> {
    const { schema, properties } = instance;
    const ownIds = ownIdProperties(instance);
    const changes: [string, Value | undefined][] = [];
    for (const name in properties) {
      this.#root = schema.property(name);
      if (ownIds.includes(name)) changes.push([name, this.#ownId(instance, properties[name] as string)]);
      else if (!this.#root.signIn) changes.push(...this.#property(schema, properties, name));
    }
    return changed(properties, changes);
  }

  #ownId(instance: Instance, id: string): Value | undefined {
    const { key, required } = this.#root;
    if (!this.translate) return undefined;
    return this.translate(id, { kind: instance.schema.name }) ?? (key ? id : required ? NO_ID : undefined);
  }

  /** The properties that change because of one. Undefined takes a property out. */
  #property(schema: ClassSchema, state: Readonly<Properties>, name: string): [string, Value | undefined][] {
    const value = state[name]!;
    if (typeof value !== 'object' && (typeof value !== 'string' || value.length < NO_ID.length)) return [];
    const property = schema.property(name);
    const reference = referenceIn(this.tenancy, schema, name);
    const items = asItems(value);
    const byName = reference?.nameProperty && items.some(isId) && this.#byNameBeside(reference, property, state, name);
    if (byName) return byName;

    const written = items.map((item) => this.#item(item, property, reference, state));
    if (written.every((item, at) => item === items[at])) return [];
    const kept = written.filter((item) => item !== undefined);
    // An empty list would take away what the object has, so the property is left out.
    if (kept.length === 0 || !Array.isArray(value)) return [[name, kept[0]]];
    return [[name, property.ordered || property.type === 'any' ? kept : sortUnordered(kept, property)]];
  }

  #byNameBeside(
    reference: IdReference,
    { key, required }: PropertySchema,
    state: Readonly<Properties>,
    name: string,
  ): [string, Value | undefined][] | undefined {
    const { kind, nameProperty } = reference as Required<IdReference>;
    const isList = Array.isArray(state[name]);
    const ids = asItems(state[name]!).filter(isId);
    const objects = ids.map((id) => ({ kind, name: nameBeside(reference, state) ?? this.ids.get(id)?.name }));
    const translated = ids.map((id, at) => this.translate?.(id, objects[at]!));
    if (translated.every((id) => id !== undefined))
      return translated.every((id, at) => id === ids[at]) ? [] : [[name, isList ? translated : translated[0]]];
    if (this.translate && (key || required)) return undefined;
    const stated = own(state, nameProperty);
    if (!isEmpty(stated) && !isId(stated)) return [[name, undefined]];
    const names = objects.map((object) => object.name);
    if (!names.every((one) => one !== undefined)) return undefined;
    return [
      [name, undefined],
      [nameProperty, isList ? names.sort() : names[0]],
    ];
  }

  #item(
    item: Value,
    property: PropertySchema,
    reference: IdReference | undefined,
    owner: Readonly<Properties>,
  ): Value | undefined {
    if (isNested(item)) {
      const schema = nestedSchema(property, item.$class);
      const changes = Object.keys(item).flatMap((name) => {
        const before = this.lost.length;
        const found = this.#property(schema, item, name);
        return this.lost.length > before && found[0]![1] === undefined ? [undefined] : found;
      });
      // A member that has lost what it refers to means nothing.
      return changes.every((change) => change !== undefined) ? (changed(item, changes) as Value) : undefined;
    }
    if (typeof item !== 'string' || item.length < NO_ID.length) return item;
    const isVital = (): boolean =>
      Boolean(this.#root.required) || [this.#root, property].some(({ name }) => this.tenancy.isExemption(name, owner));
    const before = this.lost.length;
    let asked: Value | undefined;
    const text = item.replace(IDS_IN_TEXT, (id) => {
      const object = this.ids.get(id);
      if (!object) return id;
      if (!this.translate) return object.name ?? id;
      const written = this.translate(id, object);
      if (written !== id && id === item && reference?.takesName && object.name) return object.name;
      if (written !== undefined || this.#root.key) return written ?? id;
      if (this.ask && id === item && isVital()) asked = this.ask(id, object, this.#root.name);
      else this.lost.push({ property: this.#root.name, name: object.name, isVital: isVital() });
      return id;
    });
    return asked ?? (this.lost.length > before ? undefined : text);
  }
}

function changed(state: Readonly<Properties>, changes: [string, Value | undefined][]): Readonly<Properties> {
  if (changes.every(([name, value]) => own(state, name) === value)) return state;
  const all = new Map<string, Value | undefined>([...Object.entries(state), ...changes]);
  const result: Properties = {};
  for (const [name, value] of all) if (value !== undefined) setOwn(result, name, value);
  return carrySecrets(state, result);
}

/**
 * An instance's properties without the Ids of its source. Without `translate` they are for a comparison: each Id gives
 * way to its object's name, and stays if it has none. With it they are for a script, where only a key keeps such an Id.
 */
export function rewriteIds(instance: Instance, ids: ObjectIds, translate?: Translation, ask?: Asking): Rewritten {
  const { tenancy } = instance.schema.traits;
  if (!tenancy) return { properties: instance.properties, lost: [] };
  const rewriter = new Rewriter(tenancy, ids, translate, ask);
  return { properties: rewriter.instance(instance), lost: rewriter.lost };
}

/** Why lost references are left to an administrator. It gives no Id, as no file may have those. */
export function whyLost(lost: readonly LostReference[]): string {
  const names = [...new Set(lost.map(({ name }) => name ?? 'an object that has no name in its source'))];
  const properties = [...new Set(lost.map(({ property }) => property))];
  return `${properties.join(' and ')} refers to ${names.join(', and to ')}, by an Id that this organization does not have`;
}
