import { isAbsent, type Instance } from '../model/configuration.js';
import { instanceMatcher, splitGlob } from '../model/globs.js';
import { groupBy, memoised } from '../model/groups.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../model/schema.js';
import { isNested, own, type Properties, type Value } from '../model/values.js';
import { Targets, unlessExpression, isReachable, textOf, type Finder, type Vertex } from './targets.js';

/** A type may have to run `after` another. If that has more instances than this, DependsOn does not list them. */
const MOST_NAMED_FOR_AFTER = 5;

function mayRefer(property: PropertySchema, seen = new Set<ClassSchema>()): boolean {
  if (property.readOnly) return false;
  if (property.references) return true;
  const classes = property.class ? [property.class, ...property.class.subclasses] : [];
  return classes.some((one) => !seen.has(one) && seen.add(one) && one.properties.some((next) => mayRefer(next, seen)));
}

interface Referring {
  name: string;
  property: PropertySchema;
  /**
   * A finder for each of the property's references, made on first use. Null if the type referred to has no
   * instances.
   */
  finders: (Finder | null)[];
}

/** Follows the references of one instance at a time. */
class Inference {
  readonly #referring = memoised((schema: ClassSchema) =>
    schema.properties
      .filter((property) => mayRefer(property))
      .map((property): Referring => ({ name: property.name, property, finders: [] })),
  );

  constructor(private readonly targets: Targets) {}

  /** Appends the instances that `self` refers to. One that is named twice is appended twice. */
  infer(self: Instance, found: Vertex[]): void {
    this.#walk(self.schema, self.properties, self, found);
    const { needs } = self.schema.traits;
    for (const need of (needs && unlessExpression(() => [...needs(self.properties)])) ?? []) {
      const target = typeof need.value === 'string' && this.targets.finder(need, need.text)?.(need.value, self);
      if (target) found.push(target);
    }
  }

  #walk(schema: ClassSchema, properties: Readonly<Properties>, self: Instance, found: Vertex[]): void {
    for (const referring of this.#referring(schema)) {
      const value = own(properties, referring.name);
      if (Array.isArray(value)) for (const item of value) this.#follow(referring, item, self, found);
      else if (value !== undefined) this.#follow(referring, value, self, found);
    }
  }

  #follow({ property, finders }: Referring, item: Value, self: Instance, found: Vertex[]): void {
    if (isNested(item)) return this.#walk(nestedSchema(property, item.$class), item, self, found);
    const text = textOf(item);
    const { references = [] } = property;
    for (let at = 0; text !== undefined && at < references.length; at++) {
      if (finders[at] === undefined) finders[at] = this.targets.finder(references[at]!, property.text) ?? null;
      const target = finders[at]?.(text, self);
      if (target) return void found.push(target);
    }
  }
}

export interface DependencyOptions {
  /** Of two instances that are both to be absent, the one that refers to the other goes first. */
  reverseRemovals?: boolean;
}

function dropRepeats(vertices: readonly Vertex[]): void {
  const lastNeededBy = new Int32Array(vertices.length).fill(-1);
  for (const vertex of vertices) {
    const isNew = ({ index }: Vertex): boolean => lastNeededBy[index] !== (lastNeededBy[index] = vertex.index);
    vertex.needs = vertex.needs.filter(isNew);
  }
}

/** Makes an instance depend on the one that brings it into being, as a product's setup creates its services. */
function addCreators(vertices: readonly Vertex[], targets: Targets): void {
  const creators = vertices.filter(({ instance }) => instance.schema.traits.creates && !isAbsent(instance));
  for (const [{ traits }, ofType] of groupBy(creators, ({ instance }) => instance.schema)) {
    const isCreated = instanceMatcher(traits.creates!);
    const byNode = groupBy(ofType, ({ instance }) => instance.node);
    for (const type of new Set(traits.creates!.map((glob) => splitGlob(glob).type))) {
      for (const { instance, needs } of targets.ofType(type)) {
        const creator = (instance.node === null ? ofType : (byNode.get(instance.node) ?? byNode.get(null)))?.[0];
        if (creator && !isAbsent(instance) && isCreated(type, instance.key)) needs.push(creator);
      }
    }
  }
}

/**
 * Each instance's prerequisites: those that its source states, and those that follow from its schema. There may
 * be cycles.
 */
export function dependencyGraph(
  instances: readonly Instance[],
  { reverseRemovals = false }: DependencyOptions = {},
): Vertex[] {
  const vertices = instances.map((instance, index): Vertex => ({ instance, index, needs: [] }));
  const targets = new Targets(vertices);
  const inference = new Inference(targets);
  const absent = instances.map((instance) => reverseRemovals && isAbsent(instance));
  const reversed: [later: Vertex, first: Vertex][] = [];
  const earlierOf = memoised((type: string) => {
    const present = targets.ofType(type).filter(({ instance }) => !isAbsent(instance));
    return memoised((node: string | null) => {
      const here = present.filter(({ instance }) => instance.node === node);
      const earlier = here.length > 0 ? here : present;
      return earlier.length > MOST_NAMED_FOR_AFTER ? [] : earlier;
    });
  });

  const found: Vertex[] = [];
  for (const vertex of vertices) {
    const self = vertex.instance;
    found.length = 0;
    inference.infer(self, found);
    if (absent[vertex.index]) for (const target of found) if (absent[target.index]) reversed.push([target, vertex]);
    const needs = (vertex.needs = found.filter(({ index }) => !absent[index]));
    for (const type of needs.length === 0 ? (self.schema.traits.after ?? []) : []) {
      for (const target of earlierOf(type)(self.node)) if (isReachable(target.instance, self)) needs.push(target);
    }
    for (const { type, key } of self.dependsOn ?? []) {
      const target = targets.withKey(type, key, self);
      if (target) needs.push(target);
    }
  }
  addCreators(vertices, targets);
  for (const [later, first] of reversed) later.needs.push(first);
  dropRepeats(vertices);
  return vertices;
}

export function dependenciesOf(instances: readonly Instance[]): Map<Instance, Instance[]> {
  return new Map(dependencyGraph(instances).map(({ instance, needs }) => [instance, needs.map((one) => one.instance)]));
}

/** The chosen instances and all that they need, at any remove. */
export function withPrerequisites(instances: readonly Instance[], isChosen: (one: Instance) => boolean): Set<Instance> {
  const reached = new Set(dependencyGraph(instances).filter(({ instance }) => isChosen(instance)));
  for (const { needs } of reached) for (const target of needs) reached.add(target);
  return new Set([...reached].map(({ instance }) => instance));
}
