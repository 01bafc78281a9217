// Finds the objects that have a new key, and words the goal as if they had kept the old one.
import { canonicalText, containerOf, fingerprint, textKindOf } from '../../model/canonical.js';
import { isAbsent, type Configuration, type Instance } from '../../model/configuration.js';
import { identical } from '../../model/differences.js';
import { groupBy, memoised } from '../../model/groups.js';
import { sortUnordered } from '../../model/normalise.js';
import { nestedSchema, type ClassSchema, type PropertySchema, type Reference } from '../../model/schema.js';
import { isNested, own, setOwn, type Properties, type Value } from '../../model/values.js';
import { makeInstance, sortInstances } from '../builder.js';
import { isEmpty } from '../safety/conditions.js';
import { attempt, textOf } from '../targets.js';

export interface Rename {
  from: Instance;
  to: Instance;
  /** The properties besides the keys that are a part of its name, and so wait for the rename. */
  along: string[];
  /** Another instance refers to it by its new name. */
  isReferredTo?: boolean;
}

function placeOf({ schema, node }: Instance): string {
  return `${schema.name}\0${schema.traits.scope === 'node' ? node?.toLowerCase() : ''}`;
}

/** Equal for an instance in two sources. */
export const slotOf = (instance: Instance): string => `${placeOf(instance)}\0${instance.identity}`;

/** The instances by each thing that identifies them across a rename. Null stands for several. */
function byLastingIdentity({ instances }: Configuration): Map<string, Instance | null> {
  const index = new Map<string, Instance | null>();
  for (const instance of instances) {
    const { schema, properties, objectIds } = instance as Instance & { objectIds?: string[] };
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
    return aliases.some((alias) => attempt(() => alias(changed) !== alias(from.properties)));
  });
}

export function findRenames(first: Configuration, second: Configuration): Rename[] {
  const earlier = byLastingIdentity(first);
  const renames: Rename[] = [];
  const paired = new Set<Instance>();
  for (const [id, to] of earlier.size > 0 ? byLastingIdentity(second) : []) {
    const from = earlier.get(id);
    if (!from || !to || from.identity === to.identity || paired.has(from) || paired.has(to)) continue;
    paired.add(from).add(to);
    renames.push({ from, to, along: namingProperties(from, to) });
  }
  return renames;
}

function nameIn({ schema, properties }: Instance, by: string | undefined): string | undefined {
  const alias = by === undefined ? undefined : own(schema.traits.aliases ?? {}, by);
  return alias ? attempt(() => alias(properties)) : textOf(own(properties, by ?? schema.keys[0]!.name));
}

/** Puts the old names into references. */
class OldNames {
  readonly #renamesOf: Map<string, Rename[]>;
  readonly #lookups = memoised((property: PropertySchema) =>
    (property.references ?? []).flatMap((reference) => this.#lookup(reference, property) ?? []),
  );

  constructor(renames: readonly Rename[]) {
    this.#renamesOf = groupBy(renames, ({ to }) => to.schema.name.toLowerCase());
  }

  #lookup({ type, by }: Reference, property: PropertySchema): ((text: string) => string | undefined) | undefined {
    const renames = this.#renamesOf.get(type.toLowerCase());
    if (!renames) return undefined;
    const stated = textKindOf(property);
    const kind = stated === 'exact' ? 'caseless' : stated;
    const byNewName = new Map(renames.map((rename) => [canonicalText(nameIn(rename.to, by) ?? '', kind), rename]));
    return (text) => {
      const rename = text === '' ? undefined : byNewName.get(canonicalText(text, kind));
      const old = rename && nameIn(rename.from, by);
      if (old === undefined || canonicalText(old, kind) === canonicalText(text, kind)) return undefined;
      rename!.isReferredTo = true;
      return old;
    };
  }

  /** A distinguished name changes with that of any container above it. */
  #belowRenamed(text: string): string | undefined {
    const parent = containerOf(text, 'dn');
    if (parent === undefined || !text.endsWith(parent)) return undefined;
    const old = this.#oldContainer(parent) ?? this.#belowRenamed(parent);
    return old && text.slice(0, -parent.length) + old;
  }

  #oldContainer(dn: string): string | undefined {
    for (const lookup of this.containers) {
      const old = lookup(dn);
      if (old !== undefined) return old;
    }
    return undefined;
  }

  readonly containers: ((text: string) => string | undefined)[] = [];

  learnContainers(schemas: Iterable<ClassSchema>): void {
    for (const { properties } of schemas)
      for (const property of properties)
        if (property.text === 'dn' && property.references?.some(({ within }) => within))
          this.containers.push(...this.#lookups(property));
  }

  #value(value: Value, property: PropertySchema): Value {
    if (Array.isArray(value)) {
      const items = value.map((item) => this.#value(item, property));
      if (items.every((item, at) => item === value[at])) return value;
      return property.ordered ? items : sortUnordered(items, property);
    }
    if (isNested(value)) return this.state(nestedSchema(property, value.$class), value);
    if (typeof value !== 'string') return value;
    for (const lookup of this.#lookups(property)) {
      const old = lookup(value);
      if (old !== undefined) return old;
    }
    if (property.text !== 'dn' || this.containers.length === 0) return value;
    return this.#oldContainer(value) ?? this.#belowRenamed(value) ?? value;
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
  const oldNames = new OldNames(renames);
  oldNames.learnContainers(new Set(goal.instances.map(({ schema }) => schema)));
  const renameOf = new Map(renames.map((rename) => [rename.to, rename]));
  const inUse = new Set(renames.map(({ from }) => slotOf(from)));
  const displaced: Instance[] = [];
  const instances = goal.instances.flatMap((instance) => {
    const { schema, node, key: _key, identity: _identity, properties, ...extras } = instance;
    let state = oldNames.state(schema, properties);
    const rename = renameOf.get(instance);
    if (rename) {
      const isOld = (name: string): boolean => schema.property(name).key === true || rename.along.includes(name);
      const entries = Object.entries(state).map(([name, value]) => [
        name,
        isOld(name) ? own(rename.from.properties, name) : value,
      ]);
      state = Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Properties;
    }
    const result = state === properties ? instance : makeInstance(schema, node, state, extras);
    if (rename || !inUse.has(slotOf(result))) return result;
    if (!isAbsent(instance)) displaced.push(instance);
    return [];
  });
  return { goal: { ...goal, instances: sortInstances(instances) }, displaced };
}
