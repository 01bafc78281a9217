// DSC cannot rename. This finds renamed objects and gives them their old keys, so that they are not removed and
// recreated.
import { canonicalText, containerOf, fingerprint, identityOf, textKindOf } from '../../model/canonical.js';
import type { Change } from '../../model/comparison.js';
import { isAbsent, type Configuration, type Instance } from '../../model/configuration.js';
import { identical } from '../../model/differences.js';
import { groupBy, memoised } from '../../model/groups.js';
import { sortUnordered } from '../../model/normalise.js';
import { isEmpty } from '../../model/rule-conditions.js';
import { nestedSchema, type ClassSchema, type PropertySchema, type TextKind } from '../../model/schema.js';
import { carrySecrets } from '../../model/secrets/held.js';
import { isUnmodelled } from '../../model/unmodelled.js';
import { isNested, own, setOwn, type Properties, type Value } from '../../model/values.js';
import { makeInstance, sortInstances } from '../builder.js';
import { unlessExpression, textOf } from '../targets.js';

export interface Rename {
  from: Instance;
  to: Instance;
  /** The properties besides the keys that are a part of its name, and so wait for the rename. */
  along: string[];
  /** Another instance refers to it by its new name. */
  isReferredTo?: boolean;
  /** Its key changes only because that of its container does. */
  isImplied?: boolean;
}

function placeOf({ schema, node }: Instance): string {
  return `${schema.name}\0${schema.traits.scope === 'node' ? node?.toLowerCase() : ''}`;
}

/** Equal for an instance in two sources. */
export const slotOf = (instance: Instance): string => `${placeOf(instance)}\0${instance.identity}`;

/**
 * Indexes instances by what survives a rename, such as an object ID. Null marks a value that several instances
 * share.
 */
function byLastingIdentity({ instances }: Configuration): Map<string, Instance | null> {
  const index = new Map<string, Instance | null>();
  for (const instance of instances) {
    const { schema, properties, objectIds } = instance;
    const names = schema.traits.behaviour?.identifiedBy;
    if ((!names && !objectIds) || isAbsent(instance)) continue;
    const stated = (names ?? [])
      .filter((name) => !isEmpty(own(properties, name)))
      .map((name) => `${name}=${fingerprint(properties[name]!, schema.property(name))}`);
    for (const id of [...stated, ...(objectIds ?? []).map((id) => id.toLowerCase())]) {
      const entry = `${placeOf(instance)}\0${id}`;
      index.set(entry, index.has(entry) ? null : instance);
    }
  }
  return index;
}

function namingProperties(from: Instance, to: Instance): string[] {
  const aliases = Object.values(from.schema.traits.aliases ?? {});
  return Object.keys(to.properties).filter((name) => {
    const { key, readOnly } = from.schema.property(name);
    if (key || readOnly || identical(own(from.properties, name), to.properties[name])) return false;
    const changed = { ...from.properties, [name]: to.properties[name] };
    return aliases.some((alias) => unlessExpression(() => alias(changed) !== alias(from.properties)));
  });
}

export function findRenames(first: Configuration, second: Configuration, changes: readonly Change[]): Rename[] {
  const renames: Rename[] = [];
  const paired = new Set<Instance>();
  const pair = (from: Instance, to: Instance): void => {
    if (from.identity === to.identity || paired.has(from) || paired.has(to)) return;
    paired.add(from).add(to);
    renames.push({ from, to, along: namingProperties(from, to) });
  };
  const earlier = byLastingIdentity(first);
  for (const [id, to] of earlier.size > 0 ? byLastingIdentity(second) : []) {
    const from = earlier.get(id);
    if (from && to) pair(from, to);
  }
  // Where a source has no identifiers, as a script has none, the same alias is the best sign that is left.
  for (const [from, to] of namesakes(changes)) if (!from.objectIds || !to.objectIds) pair(from, to);
  return renames;
}

/** Each added instance that has the alias, such as a distinguished name, of one that is removed. */
export function namesakes(changes: readonly Change[]): [from: Instance, to: Instance][] {
  const aliasesOf = (instance: Instance): string[] =>
    Object.keys(instance.schema.traits.aliases ?? {}).flatMap((alias) => {
      const name = nameIn(instance, alias);
      return name ? `${placeOf(instance)}\0${alias}\0${name.toLowerCase()}` : [];
    });
  const removed = new Map<string, Instance>();
  for (const { change, from } of changes)
    if (change === 'removed') for (const name of aliasesOf(from!)) removed.set(name, from!);
  return (removed.size > 0 ? changes : []).flatMap(({ change, to }): [Instance, Instance][] => {
    const from =
      change === 'added' &&
      aliasesOf(to!)
        .map((name) => removed.get(name))
        .find(Boolean);
    return from ? [[from, to!]] : [];
  });
}

function nameIn({ schema, properties }: Instance, by: string | undefined): string | undefined {
  const alias = by === undefined ? undefined : own(schema.traits.aliases ?? {}, by);
  return alias ? unlessExpression(() => alias(properties)) : textOf(own(properties, by ?? schema.keys[0]!.name));
}

/** The old spelling of a text that names a renamed instance. */
type Lookup = (text: string) => string | undefined;

function lookupOf(renames: readonly Rename[], by: string | undefined, kind: TextKind): Lookup {
  const byNewName = new Map(renames.map((rename) => [canonicalText(nameIn(rename.to, by) ?? '', kind), rename]));
  return (text) => {
    const name = canonicalText(text, kind);
    const rename = name === '' ? undefined : byNewName.get(name);
    const old = rename && nameIn(rename.from, by);
    if (old === undefined || canonicalText(old, kind) === name) return undefined;
    rename!.isReferredTo = true;
    return old;
  };
}

function firstAnswer(lookups: readonly Lookup[], text: string): string | undefined {
  let old: string | undefined;
  for (const lookup of lookups) old ??= lookup(text);
  return old;
}

/** Puts the old names into references. */
class OldNames {
  readonly #renamesOf: Map<string, Rename[]>;
  readonly #ofContainers: Lookup[];
  readonly #lookups = memoised((property: PropertySchema) => {
    const kind = textKindOf(property);
    return (property.references ?? []).flatMap(({ type, by }) => {
      const renames = this.#renamesOf.get(type.toLowerCase());
      return renames ? lookupOf(renames, by, kind === 'exact' ? 'caseless' : kind) : [];
    });
  });
  readonly #oldContainer = memoised((dn: string) => firstAnswer(this.#ofContainers, dn) ?? this.#belowRenamed(dn));

  constructor(renames: readonly Rename[], schemas: Iterable<ClassSchema>) {
    this.#renamesOf = groupBy(renames, ({ to }) => to.schema.name.toLowerCase());
    this.#ofContainers = [...schemas]
      .flatMap(({ properties }) => properties)
      .filter(({ text, references }) => text === 'dn' && references?.some(({ within }) => within))
      .flatMap(this.#lookups);
  }

  /** A distinguished name changes with that of any container above it. */
  #belowRenamed(dn: string): string | undefined {
    const parent = containerOf(dn, 'dn');
    const old: string | undefined = parent && this.#oldContainer(parent);
    return old && dn.slice(0, -parent!.length) + old;
  }

  #value(value: Value, property: PropertySchema): Value {
    if (Array.isArray(value)) {
      const items = value.map((item) => this.#value(item, property));
      if (items.every((item, at) => item === value[at])) return value;
      return property.ordered ? items : sortUnordered(items, property);
    }
    if (isNested(value)) return this.state(nestedSchema(property, value.$class), value);
    if (typeof value !== 'string') return value;
    const mayLieBelow = property.text === 'dn' && this.#ofContainers.length > 0;
    return firstAnswer(this.#lookups(property), value) ?? (mayLieBelow ? this.#oldContainer(value) : value) ?? value;
  }

  /** Returns the same object where nothing changes. */
  state<State extends Readonly<Properties>>(schema: ClassSchema, state: State): State {
    let result = state;
    for (const name in state) {
      const value = this.#value(state[name]!, schema.property(name));
      if (value === state[name]) continue;
      if (result === state) result = { ...state };
      setOwn(result as Properties, name, value);
    }
    return result;
  }
}

/** The goal with every rename undone. `displaced` are its new instances that want a key which is still in use. */
export function withOldNames(
  goal: Configuration,
  renames: readonly Rename[],
): { goal: Configuration; displaced: Instance[] } {
  const oldNames = new OldNames(renames, new Set(goal.instances.map(({ schema }) => schema)));
  const renameOf = new Map(renames.map((rename) => [rename.to, rename]));
  const inUse = new Set(renames.map(({ from }) => slotOf(from)));
  const displaced: Instance[] = [];
  const instances = goal.instances.flatMap((instance) => {
    const { schema, node, key: _key, identity: _identity, properties, ...extras } = instance;
    let state = oldNames.state(schema, properties);
    const rename = renameOf.get(instance);
    if (rename) {
      rename.isImplied = identityOf(schema, state) === rename.from.identity;
      const isOld = (name: string): boolean => schema.property(name).key === true || rename.along.includes(name);
      const entries = Object.entries(state).map(([name, value]) => [
        name,
        isOld(name) ? own(rename.from.properties, name) : value,
      ]);
      state = Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Properties;
    }
    const result =
      state === properties ? instance : makeInstance(schema, node, carrySecrets(properties, state), extras);
    if (rename || !inUse.has(slotOf(result))) return result;
    if (!isAbsent(instance)) displaced.push(instance);
    return [];
  });
  const objects = instances.filter(isUnmodelled);
  const sorted = sortInstances(instances.filter((instance) => !isUnmodelled(instance))).concat(objects);
  return { goal: { ...goal, instances: sorted }, displaced };
}
