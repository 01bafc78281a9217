import { fingerprint, sameName } from './canonical.js';
import type { Note } from './configuration.js';
import { namingOf, takeEqual, takeFitting, takePairs, type Member } from './members.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from './schema.js';
import { isExpression, isNested, own, ownInAnyCase, type Properties, type Value } from './values.js';

/** `from` or `to` is undefined where that side does not have the property. */
export interface PropertyDifference {
  /** A property's name, or the way to a nested one: `Members[CONTOSO\audit].PermissionLevel`. */
  path: string;
  from?: Value;
  to?: Value;
  /** For two lists: the items that only `to` has. */
  added?: Value[];
  /** For two lists: the items that only `from` has. */
  removed?: Value[];
  /** The items that two ordered lists share are in another order. */
  reordered?: boolean;
  /** For a list such as `MembersToInclude`, where `added` holds the items that are not as it asks. */
  asks?: 'included' | 'excluded';
  /** One side is an expression, so the two may yet be the same when the script runs. */
  unresolved?: boolean;
  /** The path is no property: no resource models it, so no script and no `apply` can change it. */
  unmodelled?: boolean;
  note?: Note;
}

export interface PropertyComparison {
  /** Look only at what `to` names, as `test` does. */
  partial?: boolean;
  /** Compare sign-in properties too. */
  signIn?: boolean;
}

/** The instance's own property that a path lies in. */
export function rootOf(path: string): string {
  return /^[^.[]*/.exec(path)![0];
}

/** Whether two values are spelled alike, which nearly all are. */
export function identical(a: Value | Readonly<Properties> | undefined, b: typeof a): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object') return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    return (
      Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, at) => identical(item, b[at]))
    );
  }
  const names = Object.keys(a);
  if (names.length !== Object.keys(b).length) return false;
  for (const name of names) if (!identical((a as Properties)[name], (b as Properties)[name])) return false;
  return true;
}

/** A property that the schema lacks keeps the spelling of its file. */
function valueOf(schema: ClassSchema, state: Readonly<Properties>, name: string): Value | undefined {
  const property = schema.find(name);
  const value = own(state, name) ?? (property && property.type !== 'any' ? undefined : ownInAnyCase(state, name));
  if (value !== undefined) return value as Value;
  // Old exports lack keys such as IsSingleInstance, which can have only one value.
  if (property?.key && property.values?.length === 1) return property.values[0];
  // DSC v3 has _exist in the place of Ensure, and a resource may leave it out when it is true.
  if (name === '_exist') return true;
  return sameName(name, 'Ensure') ? 'Present' : undefined;
}

const asItems = (value: Value | undefined): Value[] =>
  Array.isArray(value) ? value : value === undefined ? [] : [value];

class Walk {
  readonly found: PropertyDifference[] = [];

  constructor(
    private readonly partial: boolean,
    private readonly signIn: boolean,
  ) {}

  object(schema: ClassSchema, prefix: string, from: Readonly<Properties>, to: Readonly<Properties>): void {
    const names = Object.keys(to);
    if (!this.partial) names.push(...Object.keys(from).filter((name) => ownInAnyCase(to, name) === undefined));
    for (const name of names) {
      const property = schema.property(name);
      if (name === '$class' || property.readOnly || (property.signIn && !this.signIn && prefix === '')) continue;
      const before = valueOf(schema, from, name);
      const after = valueOf(schema, to, name);
      const list = this.partial && !isExpression(after) ? (property.includes ?? property.excludes) : undefined;
      if (list !== undefined) {
        const actual = valueOf(schema, from, list) ?? (property.includes ? before : undefined);
        this.#membership(property, schema.property(list), prefix + name, asItems(actual), asItems(after));
      } else if (!(this.partial && property.option && before === undefined)) {
        this.#value(property, prefix + name, before, after);
      }
    }
  }

  #value(property: PropertySchema, path: string, from: Value | undefined, to: Value | undefined): void {
    if (identical(from, to)) return;
    if (isExpression(from) || isExpression(to)) {
      if (from === undefined || to === undefined || fingerprint(from, property) !== fingerprint(to, property))
        this.found.push({ path, from, to, unresolved: true });
    } else if (from === undefined || to === undefined) {
      this.found.push({ path, from, to });
    } else if (Array.isArray(from) || Array.isArray(to)) {
      // Without a schema, a list of one may be written as the item alone.
      this.#list(property, path, asItems(from), asItems(to));
    } else if (isNested(from) && isNested(to) && sameName(from.$class, to.$class)) {
      this.object(nestedSchema(property, to.$class), `${path}.`, from, to);
    } else if (fingerprint(from, property) !== fingerprint(to, property)) {
      this.found.push({ path, from, to });
    }
  }

  #fits(property: PropertySchema, from: Value, to: Value): boolean {
    const trial = new Walk(this.partial, this.signIn);
    trial.#value(property, 'item', from, to);
    return trial.found.length === 0;
  }

  #list(property: PropertySchema, path: string, from: Value[], to: Value[]): void {
    if (property.ordered && from.length === to.length && to.every((item, at) => this.#fits(property, from[at]!, item)))
      return;
    // For each item of `to`, the index of its partner.
    const partners: number[] = [];
    const pair = (a: Member, b: Member): void => void (partners[b.index] = a.index);
    let left = takeEqual(from, to, property, pair);

    const altered: [Member, Member][] = [];
    const alter = (a: Member, b: Member): void => void (pair(a, b), altered.push([a, b]));
    const naming = left.from.length > 0 && left.to.length > 0 ? namingOf(property, from, to) : undefined;
    // A desired member may name only some of its properties, and so fit several.
    if (this.partial && to.some(isNested) && !naming?.tellsApart)
      left = takeFitting(left, (a, b) => this.#fits(property, a.value, b.value), pair);
    if (naming) left = takePairs(left, naming.identity, alter);
    if (
      !naming &&
      left.from.length === 1 &&
      left.to.length === 1 &&
      [...left.from, ...left.to].every(({ value }) => isNested(value))
    ) {
      alter(left.from.pop()!, left.to.pop()!);
    }

    const reordered = property.ordered && partners.flat().some((index, at, order) => at > 0 && index < order[at - 1]!);
    if (left.from.length > 0 || left.to.length > 0 || reordered) {
      const [removed, added] = [left.from, left.to].map((members) => members.map(({ value }) => value));
      const unresolved = added!.some(isExpression) || removed!.some(isExpression);
      this.found.push({
        path,
        from,
        to,
        added,
        removed,
        ...(reordered && { reordered }),
        ...(unresolved && { unresolved }),
      });
    }
    for (const [a, b] of altered) {
      const name = naming?.identity(b.value) === undefined ? b.index : naming.display(b.value);
      this.#value(property, `${path}[${name}]`, a.value, b.value);
    }
  }

  /** Checks a list such as `MembersToInclude` against the list that it speaks of. */
  #membership(role: PropertySchema, list: PropertySchema, path: string, actual: Value[], named: Value[]): void {
    const naming = role.excludes ? namingOf(list, actual, named) : undefined;
    const label = (item: Value): string => naming?.identity(item) ?? fingerprint(item, list);
    const labels = new Set(actual.map(label));
    const has = (item: Value): boolean =>
      labels.has(label(item)) || (isNested(item) && actual.some((member) => this.#fits(list, member, item)));
    const unresolved = named.some(isExpression);
    const wrong = named.filter((item) => isExpression(item) || has(item) !== Boolean(role.includes));
    if (wrong.length === 0) return;
    const faulty = new Set(wrong);
    this.found.push({
      path,
      from: named.filter((item) => !faulty.has(item)),
      to: named,
      added: wrong,
      removed: [],
      asks: role.includes ? 'included' : 'excluded',
      ...(unresolved && { unresolved }),
    });
  }
}

/** The one comparison of two states of an instance. */
export function compareProperties(
  schema: ClassSchema,
  from: Readonly<Properties>,
  to: Readonly<Properties>,
  { partial = false, signIn = false }: PropertyComparison = {},
): PropertyDifference[] {
  if (!partial && identical(from, to)) return [];
  const walk = new Walk(partial, signIn);
  walk.object(schema, '', from, to);
  return walk.found;
}
