import type { Operations } from '../model/collection.js';
import type { DumpNode, Environment } from '../model/environment.js';
import type { Diagnostics } from '../model/problems.js';
import type { Context, Resource, Section } from '../model/resource.js';
import type { TypeSchema } from '../model/schema.js';
import { own, type JsonObject } from '../model/values.js';
import type { Versions } from '../model/versions.js';
import type { Registry } from './registry.js';
import { versionsOfDump } from './schema-versions.js';
import { tableOperations } from './tables.js';

/**
 * Where a dump keeps one type's instances for one node: a plain table or, if `resource` is set, a platform's
 * section.
 */
export interface Store {
  schema: TypeSchema;
  node: DumpNode | undefined;
  resource?: Resource;
}

/** Runs resources against one environment, and looks after what they cache. */
export class Session {
  readonly #caches = new Map<DumpNode | undefined, Map<unknown, unknown>>();
  #active: { schema: TypeSchema; node: DumpNode | undefined; context: Context } | undefined;
  #written = false;
  #versions: Versions | undefined;

  constructor(
    readonly environment: Environment,
    readonly registry: Registry,
    readonly diagnostics: Diagnostics,
  ) {}

  /** The versions that the dump's tables are read with, where the catalog has several of a module. */
  get versions(): Versions {
    return (this.#versions ??= versionsOfDump(this.environment.dump, this.registry));
  }

  /** All stores of the dump. An empty one counts too, as it says that the type was collected and has no instances. */
  stores(): Store[] {
    const { dump } = this.environment;
    const nodes = dump.nodes ?? [];
    const stores: Store[] = [];
    for (const node of [undefined, ...nodes]) {
      for (const name of Object.keys((node ?? dump).resources ?? {}))
        stores.push({ schema: this.registry.require(name, this.versions), node });
    }
    for (const resource of this.registry.resources()) {
      for (const node of resource.scope === 'node' ? nodes : [undefined]) {
        const { section, collected } = resource;
        // Spares building the schemas of platforms that the dump does not have.
        if (section && this.#holder(section, node)[section.name] === undefined) continue;
        const store = { schema: this.registry.require(resource.name), node, resource };
        if (collected?.(this.context(store)) ?? true) stores.push(store);
      }
    }
    return stores;
  }

  operations({ schema, resource }: Store): Resource | Operations<JsonObject> {
    return resource ?? tableOperations(schema);
  }

  /** The context for calling a resource. Ask again after any other resource was called. */
  context({ schema, node }: Pick<Store, 'schema' | 'node'>): Context {
    if (this.#active?.schema === schema && this.#active.node === node) return this.#active.context;
    // Each node has its own cache, so one resource can go from node to node without losing them.
    if (this.#written && this.#active?.schema !== schema) {
      this.#caches.clear();
      this.#written = false;
    }
    this.#active = { schema, node, context: this.#newContext(schema, node) };
    return this.#active.context;
  }

  /** Like `context`, for a call that changes the dump. */
  writingContext(store: Pick<Store, 'schema' | 'node'>): Context {
    const context = this.context(store);
    this.#written = true;
    return context;
  }

  #holder(section: Section, node: DumpNode | undefined): JsonObject {
    return section.scope === 'node' ? (node ?? {}) : this.environment.dump;
  }

  #newContext(schema: TypeSchema, node: DumpNode | undefined): Context {
    const context: Context = {
      dump: this.environment.dump,
      node,
      schema,
      section: <Data>(section: Section<Data>) => own(this.#holder(section, node), section.name) as Data | undefined,
      ensure: <Data>(section: Section<Data>) => (this.#holder(section, node)[section.name] ??= section.empty()) as Data,
      cached: <T>(build: (context: Context) => T) => {
        const known = this.#caches.get(node);
        if (known?.has(build)) return known.get(build) as T;
        const built = build(context);
        this.#caches.set(node, (this.#caches.get(node) ?? new Map()).set(build, built));
        return built;
      },
      forget: () => this.#caches.clear(),
      warn: (message, source) =>
        this.diagnostics.warnOnce(
          `${schema.name} ${message}`,
          message,
          () => {
            const place = this.environment.locate(source);
            return { ...place, path: place.path && `${place.path}:` };
          },
          source,
        ),
    };
    return context;
  }
}
