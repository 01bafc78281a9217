// Finds the instance that a reference names.
import { canonicalText, containerOf, textKindOf } from '../model/canonical.js';
import type { Instance } from '../model/configuration.js';
import { addTo, groupBy, memoised } from '../model/groups.js';
import type { Reference, TextKind } from '../model/schema.js';
import { isCredential, own, type Value } from '../model/values.js';

/** An instance in the graph of what needs what. */
export interface Vertex {
  readonly instance: Instance;
  /** Its place among the instances that the graph was made of. */
  readonly index: number;
  needs: Vertex[];
}

/** Finds the instance that a property's text names. One on the same node as `self` is preferred. */
export type Finder = (text: string, self: Instance) => Vertex | undefined;

interface Lookup {
  kind: TextKind;
  byText: Map<string, Vertex[]>;
}

export function textOf(value: Value | undefined): string | undefined {
  if (typeof value === 'object') return isCredential(value) ? value.$credential : undefined;
  return value === undefined || value === '' ? undefined : String(value);
}

/**
 * Calls a resource's function, and gives undefined if it fails because a script has an expression where it
 * expects text.
 */
export function unlessExpression<T>(infer: () => T): T | undefined {
  try {
    return infer();
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

function lookupOf(targets: Vertex[], by: string | undefined, referringKind: TextKind | undefined): Lookup {
  const { schema } = targets[0]!.instance;
  const alias = by === undefined ? undefined : own(schema.traits.aliases ?? {}, by);
  const property = alias ? undefined : by === undefined ? schema.keys[0] : schema.find(by);
  const kinds = [property && textKindOf(property), referringKind];
  const kind = kinds.find((one) => one && one !== 'exact' && one !== 'caseless') ?? 'caseless';
  const byText = new Map<string, Vertex[]>();
  for (const target of targets) {
    const { properties } = target.instance;
    const text = alias ? unlessExpression(() => alias(properties)) : property && textOf(own(properties, property.name));
    if (text !== undefined) addTo(byText, canonicalText(text, kind), target);
  }
  return { kind, byText };
}

export function isReachable(target: Instance, self: Instance): boolean {
  if (target === self) return false;
  return target.node === self.node || !target.node || !self.node || target.schema.traits.scope === 'environment';
}

function nearest(candidates: Vertex[] | undefined, self: Instance): Vertex | undefined {
  if (!candidates) return undefined;
  for (const target of candidates) if (target.instance !== self && target.instance.node === self.node) return target;
  return candidates.find(({ instance }) => isReachable(instance, self));
}

/** With `within`, a name that no instance has falls back to its nearest container, such as a parent folder. */
function finderOf({ kind, byText }: Lookup, within: boolean): Finder {
  const levelsOf = memoised((text: string) => {
    const levels: Vertex[][] = [];
    for (let name: string | undefined = canonicalText(text, kind); name !== undefined; name = containerOf(name, kind)) {
      const level = byText.get(name);
      if (level) levels.push(level);
    }
    return levels;
  });
  if (!within) return (text, self) => nearest(byText.get(canonicalText(text, kind)), self);
  return (text, self) => {
    for (const level of levelsOf(text)) {
      const target = nearest(level, self);
      if (target) return target;
    }
    return undefined;
  };
}

/** Looks up the instances that references name. Each type is indexed when it is first asked for. */
export class Targets {
  readonly #byType: Map<string, Vertex[]>;
  readonly #byKey = memoised((type: string) =>
    groupBy(this.ofType(type), ({ instance }) => instance.key.toLowerCase()),
  );
  readonly #finders = memoised((type: string) =>
    memoised((by: string | undefined) =>
      memoised((kind: TextKind | undefined): [exact: Finder, within: Finder] | undefined => {
        const targets = this.ofType(type);
        const lookup = targets.length > 0 ? lookupOf(targets, by, kind) : undefined;
        return lookup && [finderOf(lookup, false), finderOf(lookup, true)];
      }),
    ),
  );

  constructor(vertices: readonly Vertex[]) {
    const bySchema = groupBy(vertices, ({ instance }) => instance.schema.name);
    this.#byType = new Map([...bySchema].map(([name, group]) => [name.toLowerCase(), group]));
  }

  ofType(type: string): Vertex[] {
    return this.#byType.get(type.toLowerCase()) ?? [];
  }

  withKey(type: string, key: string, self: Instance): Vertex | undefined {
    return nearest(this.#byKey(type).get(key.toLowerCase()), self);
  }

  /**
   * `kind` says how the referring text is compared, as a URL for one. Returns undefined if the type has no
   * instances.
   */
  finder({ type, by, within }: Reference, kind: TextKind | undefined): Finder | undefined {
    return this.#finders(type)(by)(kind)?.[within ? 1 : 0];
  }
}
