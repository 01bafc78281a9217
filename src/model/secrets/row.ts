import { displayKey } from '../canonical.js';
import { nestedSchema, type ClassSchema, type PropertySchema, type TypeSchema } from '../schema.js';
import { isCredential, isNested, isObject, ownInAnyCase, setOwn, type Properties, type Value } from '../values.js';
import { hold, mapLeaves, originalOf, type Held } from './held.js';
import { WITHHELD, hasMarker, isMarker, unflagged } from './marker.js';
import { isValueField, namesSecret, settingNames } from './names.js';
import { MAY_HOLD_SECRET } from './rules.js';
import { partText, partWhole, withhold, type WithheldText } from './text.js';

/** What the user says of a value: that it is a secret, that it is none, or nothing. `path` names no list members. */
export type SecretMarks = (type: string, key: string, path: string) => boolean | undefined;

const NO_NAMES: readonly string[] = [];

/** Where a property's value gets the name that may say that it is a secret. */
type Naming = 'setting' | readonly string[];

interface Facts {
  property: PropertySchema;
  naming: Naming;
  /** The last text in which nothing was found. Many instances in a row have the same domain, path or department. */
  harmless?: string;
}

const factsBySchema = new WeakMap<ClassSchema, Map<string, Facts>>();

function factsOf(schema: ClassSchema, known: Map<string, Facts>, name: string): Facts {
  const property = schema.property(name);
  const isFree = !property.key && !property.values && !property.references;
  const naming = !isFree ? NO_NAMES : isValueField(name) ? 'setting' : namesSecret(name) ? [name] : NO_NAMES;
  const facts: Facts = { property, naming, harmless: undefined };
  known.set(name, facts);
  return facts;
}

/** Whether a reference stands for a text, rather than for an account. */
export function standsForText(value: Value | undefined, { secret, type }: PropertySchema): boolean {
  return isCredential(value) && (Boolean(secret) || type === 'string' || typeof originalOf(value) === 'string');
}

function heldByReference(reference: object): Held {
  const original = originalOf(reference);
  const secret = isObject(original) ? ownInAnyCase(original, 'Password') : original;
  const isKnown = secret !== undefined && typeof secret !== 'object' && !isMarker(String(secret));
  return { shown: WITHHELD, secrets: [isKnown ? unflagged(String(secret)) : undefined], original };
}

/** Takes the secrets out of rows that were checked against their schemas, and keeps them for the comparison. */
export class RowGuard {
  /** What was taken out of the row, by the object that had it, until the paths are known. */
  readonly #taken = new Map<object, Map<string, Held[]>>();
  #isTouched = false;
  #markOf: ((path: string) => boolean | undefined) | undefined;

  constructor(
    private readonly sort: (items: Value[], property: PropertySchema) => Value[],
    private readonly marks?: SecretMarks,
  ) {}

  /** Changes the properties in place. */
  withhold(schema: TypeSchema, properties: Properties): void {
    const { marks } = this;
    const key = marks && displayKey(schema, properties);
    this.#markOf = marks && ((path) => marks(schema.name, key!, path));
    this.#isTouched = false;
    this.#members(schema, properties, '');
    if (!this.#isTouched) return;

    const held = new Map<string, Held>();
    mapLeaves(schema, properties, ({ value, path, property, owner }) => {
      if (hasMarker(value)) held.set(path, this.#taken.get(owner)!.get(`${property.name}\0${value}`)!.shift()!);
      else if (isCredential(value) && (standsForText(value, property) || originalOf(value) !== undefined))
        held.set(path, heldByReference(value));
      return value;
    });
    this.#taken.clear();
    if (held.size > 0) hold(properties, held);
  }

  /** Returns whether it changed anything. */
  #members(schema: ClassSchema, owner: Properties, prefix: string): boolean {
    let known = factsBySchema.get(schema);
    if (!known) factsBySchema.set(schema, (known = new Map<string, Facts>()));
    let isChanged = false;
    for (const name in owner) {
      const value = owner[name]!;
      if ((typeof value !== 'string' && typeof value !== 'object') || name === '$class') continue;
      const facts = known.get(name) ?? factsOf(schema, known, name);
      const { property, naming } = facts;
      if (naming === NO_NAMES && typeof value === 'string' && !this.#markOf) {
        if (value === facts.harmless) continue;
        if (!MAY_HOLD_SECRET.test(value)) {
          facts.harmless = value;
          continue;
        }
      }
      const names = naming === 'setting' ? settingNames(owner) : naming;
      const shown = this.#value(value, property, owner, names, this.#markOf ? prefix + name : '');
      if (shown === undefined) continue;
      setOwn(owner, name, shown);
      isChanged = true;
    }
    return isChanged;
  }

  /** Undefined for a value that stays as it is. */
  #value(
    value: Value,
    property: PropertySchema,
    owner: object,
    names: readonly string[],
    path: string,
  ): Value | undefined {
    if (typeof value === 'string') {
      const parted = this.#part(value, property, names, path);
      return parted && this.#take(parted, unflagged(value), property, owner);
    }
    if (typeof value !== 'object') return undefined;
    if (Array.isArray(value)) {
      let isChanged = false;
      for (let at = 0; at < value.length; at++) {
        const shown = this.#value(value[at]!, property, owner, names, path);
        if (shown !== undefined) [value[at], isChanged] = [shown, true];
      }
      // The order must not depend on a secret.
      if (!isChanged) return undefined;
      return property.ordered || property.type === 'any' ? value : this.sort(value, property);
    }
    if (isNested(value))
      return this.#members(nestedSchema(property, value.$class), value, path && `${path}.`) ? value : undefined;
    if (isCredential(value)) {
      value.$credential = withhold(value.$credential);
      this.#isTouched ||= standsForText(value, property) || originalOf(value) !== undefined;
      return undefined;
    }
    // An expression holds a secret only where it has a literal, and a marker cannot stand for a part of it.
    const code = value.$expression;
    if (!/["']/.test(code) || !this.#part(code, property, names, path)) return undefined;
    return this.#take(partWhole(WITHHELD), WITHHELD, property, owner);
  }

  #part(text: string, property: PropertySchema, names: readonly string[], path: string): WithheldText | undefined {
    const mark = this.#markOf?.(path);
    if (mark === false || property.values) return partText(text, NO_NAMES, { searching: false });
    if (!mark) return partText(text, names);
    // A key that is withheld whole could not tell one instance from the next.
    return property.key || text === '' ? partText(text) : partWhole(text);
  }

  #take(parted: WithheldText, original: string, { name }: PropertySchema, owner: object): string {
    if (!this.#taken.has(owner)) this.#taken.set(owner, new Map());
    const taken = this.#taken.get(owner)!;
    const id = `${name}\0${parted.shown}`;
    if (!taken.has(id)) taken.set(id, []);
    taken.get(id)!.push({ ...parted, original });
    this.#isTouched = true;
    return parted.shown;
  }
}
