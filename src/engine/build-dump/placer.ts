import { sameName } from '../../model/canonical.js';
import type { Configuration, Instance, NodeFacts } from '../../model/configuration.js';
import type { DumpNode } from '../../model/environment.js';
import { memoised } from '../../model/groups.js';
import type { Section } from '../../model/resource.js';
import type { TypeSchema } from '../../model/schema.js';
import type { JsonObject } from '../../model/values.js';
import { defaultNodeFinder } from '../placement.js';
import type { Store, Session } from '../session.js';
import { indexOfStores, storeOn } from '../stores.js';
import { ensureRows } from '../tables.js';
import { callResource } from '../call-resource.js';

const byName = <Node extends NodeFacts>(nodes: readonly Node[] = []): Map<string, Node> =>
  new Map(nodes.map((node) => [node.name.toLowerCase(), node]));

/** A platform's section that the dump did not have, and the types that were put into it. */
export interface NewSection {
  section: Section;
  node: DumpNode | undefined;
  stores: Store[];
}

/** Chooses the store for each new instance, and adds the nodes, sections and tables that the dump lacks. */
export class Placer {
  readonly newSections = new Set<NewSection>();
  readonly #newSectionsOf = memoised((_: Section) => new Map<DumpNode | undefined, NewSection>());
  readonly #existing: ReturnType<typeof indexOfStores>;
  readonly #nodes: Map<string, DumpNode>;
  readonly #desiredNodes: Map<string, NodeFacts>;
  readonly #madeOf = memoised((_: TypeSchema) => new Map<DumpNode | undefined, Store>());
  readonly #made = new Set<Store>();
  readonly #defaultNodes: ((schema: TypeSchema) => string)[];
  readonly #placed = memoised((schema: TypeSchema) => memoised((node: string | null) => this.#choose(schema, node)));

  constructor(
    private readonly session: Session,
    current: Configuration,
    desired: Configuration,
    /** Keep each new instance on the node that the desired state names, even one of an environment-wide type. */
    private readonly exact: boolean,
  ) {
    this.#existing = indexOfStores(session);
    this.#nodes = byName(session.environment.dump.nodes);
    this.#desiredNodes = byName(desired.nodes);
    this.#defaultNodes = [current, desired].map(defaultNodeFinder);
  }

  get hasAddedStores(): boolean {
    return this.#made.size > 0;
  }

  place({ schema, node }: Pick<Instance, 'schema' | 'node'>): Store {
    return this.#placed(schema)(node);
  }

  /** Whether the dump had collected this type on this node before any change was made. */
  wasCollected({ schema, node }: Pick<Instance, 'schema' | 'node'>): boolean {
    return this.#existingStore(schema, node) !== undefined;
  }

  node(name: string): DumpNode {
    const known = this.#nodes.get(name.toLowerCase());
    if (known) return known;
    const facts = this.#desiredNodes.get(name.toLowerCase()) ?? { name };
    const stated = Object.entries(structuredClone(facts)).filter(([, fact]) => fact !== undefined);
    const node = Object.fromEntries(stated) as DumpNode;
    (this.session.environment.dump.nodes ??= []).push(node);
    this.#nodes.set(name.toLowerCase(), node);
    return node;
  }

  /** A container that `set` has just created would otherwise say that its contents were not collected. */
  markNewPartsCollected(): void {
    for (const store of this.#made) if (store.resource) this.#prepare(store);
  }

  /** Deletes a new section from the dump, and gives each of its types an empty table instead. */
  useTables(given: NewSection): void {
    const { section, node, stores } = given;
    delete ((node ?? this.session.environment.dump) as JsonObject)[section.name];
    this.newSections.delete(given);
    this.#newSectionsOf(section).delete(node);
    for (const store of stores) {
      store.resource = undefined;
      this.#prepare(store);
      this.session.context(store).forget();
    }
  }

  #existingStore(schema: TypeSchema, node: string | null): Store | undefined {
    const stores = this.#existing.get(schema.name.toLowerCase());
    const same = storeOn(stores, node);
    if (same || schema.traits.scope === 'environment') return same ?? stores?.values().next().value;
    if (node === null) return storeOn(stores, this.#defaultNodes[0]!(schema));
    return this.#defaultNodes.some((defaultNodeOf) => sameName(defaultNodeOf(schema), node))
      ? storeOn(stores, null)
      : undefined;
  }

  #choose(schema: TypeSchema, wanted: string | null): Store {
    const existing = this.#existingStore(schema, wanted);
    if (existing) return existing;

    const modelled = this.session.registry.resource(schema.name);
    let name = wanted;
    if (!this.exact && schema.traits.scope === 'environment') name = null;
    else if (!this.exact && modelled && this.session.environment.dump.nodes?.length)
      name ??= this.#defaultNodes[0]!(schema);
    const node = name === null ? undefined : this.node(name);
    const made = this.#madeOf(schema).get(node);
    if (made) return made;

    const store = { schema, node, resource: (modelled?.scope === 'node') === Boolean(node) ? modelled : undefined };
    if (store.resource?.section) this.#noteIfNew(store.resource.section, store);
    this.#made.add(store);
    this.#madeOf(schema).set(node, store);
    this.#prepare(store);
    return store;
  }

  #noteIfNew(section: Section, store: Store): void {
    const node = section.scope === 'node' ? store.node : undefined;
    const noted = this.#newSectionsOf(section).get(node);
    if (noted) noted.stores.push(store);
    else if (this.session.context(store).section(section) === undefined) {
      const added = { section, node, stores: [store] };
      this.newSections.add(added);
      this.#newSectionsOf(section).set(node, added);
    }
  }

  #prepare(store: Store): void {
    const { resource } = store;
    const context = this.session.writingContext(store);
    if (!resource) ensureRows(context);
    else if (resource.prepare) callResource(store, () => resource.prepare!(context));
    else if (resource.section) context.ensure(resource.section);
  }
}
