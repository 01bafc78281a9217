import { sameName } from '../../model/canonical.js';
import type { Configuration, Instance, NodeFacts } from '../../model/configuration.js';
import type { DumpNode } from '../../model/environment.js';
import { groupBy, memoised } from '../../model/groups.js';
import type { Section } from '../../model/resource.js';
import type { TypeSchema } from '../../model/schema.js';
import type { JsonObject } from '../../model/values.js';
import { homeNodeOf } from '../placement.js';
import type { Home, Session } from '../session.js';
import { ensureRows } from '../tables.js';
import { guarded } from '../call-resource.js';

/** Each type's homes, by the name of their node in lower case, or under null. */
function indexOfHomes(session: Session): Map<TypeSchema, Map<string | null, Home>> {
  const index = new Map<TypeSchema, Map<string | null, Home>>();
  for (const [schema, homes] of groupBy(session.homes(), (home) => home.schema)) {
    const onNodes = groupBy(homes, ({ node }) => node?.name.toLowerCase() ?? null);
    index.set(schema, new Map([...onNodes].map(([node, [first]]) => [node, first!])));
  }
  return index;
}

const homeOn = (homes: Map<string | null, Home> | undefined, node: string | null): Home | undefined =>
  homes?.get(node?.toLowerCase() ?? null);

const byName = <Node extends NodeFacts>(nodes: readonly Node[] = []): Map<string, Node> =>
  new Map(nodes.map((node) => [node.name.toLowerCase(), node]));

/** Where each instance of a session's dump lives, as the dump is now. */
export function homeFinder(session: Session): (instance: Instance) => Home | undefined {
  const index = indexOfHomes(session);
  return ({ schema, node }) => homeOn(index.get(schema), node);
}

/** A platform's section that the dump did not have, and the types that were put into it. */
export interface NewSection {
  section: Section;
  node: DumpNode | undefined;
  homes: Home[];
}

/** Chooses where new instances go, and makes room for them. */
export class Placer {
  readonly newSections = new Set<NewSection>();
  readonly #newSectionsOf = memoised((_: Section) => new Map<DumpNode | undefined, NewSection>());
  readonly #existing: ReturnType<typeof indexOfHomes>;
  readonly #nodes: Map<string, DumpNode>;
  readonly #desiredNodes: Map<string, NodeFacts>;
  readonly #madeOf = memoised((_: TypeSchema) => new Map<DumpNode | undefined, Home>());
  readonly #made = new Set<Home>();
  readonly #homeNodes: ((schema: TypeSchema) => string)[];
  readonly #placed = memoised((schema: TypeSchema) => memoised((node: string | null) => this.#choose(schema, node)));

  constructor(
    private readonly session: Session,
    current: Configuration,
    desired: Configuration,
    /** Keep new instances on the very nodes that the desired state has them on. */
    private readonly exact: boolean,
  ) {
    this.#existing = indexOfHomes(session);
    this.#nodes = byName(session.environment.dump.nodes);
    this.#desiredNodes = byName(desired.nodes);
    this.#homeNodes = [current, desired].map(homeNodeOf);
  }

  get hasMadeHomes(): boolean {
    return this.#made.size > 0;
  }

  place({ schema, node }: Pick<Instance, 'schema' | 'node'>): Home {
    return this.#placed(schema)(node);
  }

  /** Whether the dump said anything of this type there, before any change. */
  wasCollected({ schema, node }: Pick<Instance, 'schema' | 'node'>): boolean {
    return this.#existingHome(schema, node) !== undefined;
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

  /** What `set` has added since, such as new sites, may have parts that are still marked as unknown. */
  prepareAgain(): void {
    for (const home of this.#made) if (home.resource) this.#prepare(home);
  }

  /** Gives up a new section: its types become empty tables. */
  useTables(given: NewSection): void {
    const { section, node, homes } = given;
    delete ((node ?? this.session.environment.dump) as JsonObject)[section.name];
    this.newSections.delete(given);
    this.#newSectionsOf(section).delete(node);
    for (const home of homes) {
      home.resource = undefined;
      this.#prepare(home);
      this.session.context(home).forget();
    }
  }

  #existingHome(schema: TypeSchema, node: string | null): Home | undefined {
    const homes = this.#existing.get(schema);
    const same = homeOn(homes, node);
    if (same || schema.traits.scope === 'environment') return same ?? homes?.values().next().value;
    if (node === null) return homeOn(homes, this.#homeNodes[0]!(schema));
    return this.#homeNodes.some((homeNode) => sameName(homeNode(schema), node)) ? homeOn(homes, null) : undefined;
  }

  #choose(schema: TypeSchema, wanted: string | null): Home {
    const existing = this.#existingHome(schema, wanted);
    if (existing) return existing;

    const modelled = this.session.registry.resource(schema.name);
    let name = wanted;
    if (!this.exact && schema.traits.scope === 'environment') name = null;
    else if (!this.exact && modelled && this.session.environment.dump.nodes?.length)
      name ??= this.#homeNodes[0]!(schema);
    const node = name === null ? undefined : this.node(name);
    const made = this.#madeOf(schema).get(node);
    if (made) return made;

    const home = { schema, node, resource: (modelled?.scope === 'node') === Boolean(node) ? modelled : undefined };
    if (home.resource?.section) this.#noteIfNew(home.resource.section, home);
    this.#made.add(home);
    this.#madeOf(schema).set(node, home);
    this.#prepare(home);
    return home;
  }

  #noteIfNew(section: Section, home: Home): void {
    const node = section.scope === 'node' ? home.node : undefined;
    const noted = this.#newSectionsOf(section).get(node);
    if (noted) noted.homes.push(home);
    else if (this.session.context(home).section(section) === undefined) {
      const added = { section, node, homes: [home] };
      this.newSections.add(added);
      this.#newSectionsOf(section).set(node, added);
    }
  }

  #prepare(home: Home): void {
    const { resource } = home;
    const context = this.session.writingContext(home);
    if (!resource) ensureRows(context);
    else if (resource.prepare) guarded(home, () => resource.prepare!(context));
    else if (resource.section) context.ensure(resource.section);
  }
}
