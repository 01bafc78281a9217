import { compareNames, compareText, displayKey, identityOf } from '../model/canonical.js';
import type { Collected, Configuration, Gap, Instance, NodeFacts, Provenance } from '../model/configuration.js';
import { describeInstance } from '../model/configuration.js';
import { formatPlace, type Diagnostics, type Place } from '../model/problems.js';
import type { TypeSchema } from '../model/schema.js';
import type { Properties } from '../model/values.js';

export type InstanceExtras = Pick<Instance, 'dependsOn' | 'builtIn' | 'objectIds' | 'unknown' | 'notes' | 'unmodelled'>;

export function makeInstance(
  schema: TypeSchema,
  node: string | null,
  properties: Properties,
  extras?: InstanceExtras,
): Instance {
  const instance = {
    schema,
    node,
    key: displayKey(schema, properties),
    identity: identityOf(schema, properties),
    properties,
  };
  return extras ? Object.assign(instance, extras) : instance;
}

function compareInstances(a: Instance, b: Instance): number {
  if (a.schema.name !== b.schema.name) return compareNames(a.schema.name, b.schema.name);
  return compareText(a.identity, b.identity) || compareNames(a.node ?? '', b.node ?? '');
}

function spelling(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? `${part}` : part));
}

/** Puts instances into the order that a `Configuration` has, in place. */
export function sortInstances(instances: Instance[]): Instance[] {
  return instances.sort(
    (a, b) => compareInstances(a, b) || compareText(spelling(a.properties), spelling(b.properties)),
  );
}

function distinctSorted<T>(items: T[]): T[] {
  const distinct = new Map(items.map((item) => [spelling(item), item]));
  return [...distinct].sort(([a], [b]) => compareText(a, b)).map(([, item]) => item);
}

interface Added {
  instance: Instance;
  place: () => Place;
  /** Whether two instances may have one key. Exported scripts often repeat a key; a dump or a snapshot must not. */
  mayRepeat: boolean;
}

/** Gathers the instances of one or more sources into a configuration that does not depend on their order. */
export class ConfigurationBuilder {
  readonly #added: Added[] = [];
  readonly #nodes = new Map<string, NodeFacts>();
  readonly #provenance: Partial<Provenance> = {};
  readonly #gaps: Gap[] = [];
  #collected: Collected[] | undefined = [];

  constructor(readonly diagnostics: Diagnostics) {}

  /** Registers a node, and returns the one spelling of its name. */
  node({ name, roles, os, sqlVersion, patches }: NodeFacts): string {
    const known = this.#nodes.get(name.toLowerCase());
    const sorted = (items: string[] | undefined): string[] | undefined => items && [...items].sort(compareNames);
    const facts = {
      name: known?.name ?? name,
      roles: sorted(roles) ?? known?.roles,
      os: os ?? known?.os,
      sqlVersion: sqlVersion ?? known?.sqlVersion,
      patches: sorted(patches) ?? known?.patches,
    };
    this.#nodes.set(name.toLowerCase(), facts);
    return facts.name;
  }

  describe(source: Partial<Provenance>): void {
    const { name, nodes = [], collected, gaps = [], selection, moduleVersions, schemaVersions = {}, relaxed } = source;
    const provenance = this.#provenance;
    if (name !== undefined && (provenance.name === undefined || compareNames(name, provenance.name) < 0))
      provenance.name = name;
    if (selection) provenance.selection ??= selection;
    if (moduleVersions) provenance.moduleVersions = { ...provenance.moduleVersions, ...moduleVersions };
    if (Object.keys(schemaVersions).length > 0)
      provenance.schemaVersions = { ...provenance.schemaVersions, ...schemaVersions };
    if (source.dataEntries)
      provenance.dataEntries = new Map([...(provenance.dataEntries ?? []), ...source.dataEntries]);
    if (relaxed) provenance.relaxed = true;
    if (source.statesRemovals) provenance.statesRemovals = true;
    if (source.omitsSettingsByHand) provenance.omitsSettingsByHand = true;
    for (const node of nodes) this.node(node);
    // Each gap is rebuilt field by field, so that equal gaps from different sources are written alike.
    for (const { type, node, where, outside, reason } of gaps) {
      const part = where && { property: where.property, value: where.value, ...(where.below && { below: true }) };
      const known = outside && { property: outside.property, values: outside.values.toSorted(compareNames) };
      this.#gaps.push({
        type,
        ...(node && { node }),
        ...(part && { where: part }),
        ...(known && { outside: known }),
        reason,
      });
    }
    this.#collected = collected && this.#collected?.concat(collected);
  }

  add(instance: Instance, place: () => Place, mayRepeat = false): void {
    this.#added.push({ instance, place, mayRepeat });
    const { schema, properties } = instance;
    const fault = schema.traits.faultOf?.(properties);
    if (fault === undefined) return;
    const message = `${describeInstance(instance)} ${fault}`;
    this.diagnostics.warnOnce(`fault ${schema.name}`, message, () => ({ ...place(), path: undefined }));
  }

  build(): Configuration {
    const added = this.#added.sort((a, b) => compareInstances(a.instance, b.instance));
    const instances: Instance[] = [];
    for (let start = 0, end = 1; start < added.length; start = end++) {
      const first = added[start]!;
      while (end < added.length && isRepeat(first, added[end]!)) end++;
      if (end === start + 1) instances.push(first.instance);
      else for (const instance of this.#repeated(added.slice(start, end))) instances.push(instance);
    }
    return {
      ...this.#provenance,
      nodes: [...this.#nodes.values()].sort((a, b) => compareNames(a.name, b.name)),
      collected: this.#collected && distinctSorted(this.#collected),
      gaps: distinctSorted(this.#gaps),
      instances,
    };
  }

  #repeated([first, ...others]: Added[]): Instance[] {
    const { schema, key } = first!.instance;
    const tolerated = first!.mayRepeat && others.every(({ mayRepeat }) => mayRepeat);
    for (const other of others) {
      const message = `has the same key as ${formatPlace(first!.place())} (${schema.name} ${key})`;
      if (tolerated)
        this.diagnostics.warnOnce(
          `repeat ${other.place().file} ${schema.name}`,
          `${message}; equal ones are paired first`,
          other.place,
        );
      else this.diagnostics.error(message, other.place());
    }
    // Instances that share a key are all kept or all dropped, as nothing says which of them is the true one.
    return tolerated ? sortInstances([first!, ...others].map(({ instance }) => instance)) : [];
  }
}

function isRepeat({ instance: a, mayRepeat }: Added, { instance: b }: Added): boolean {
  if (a.identity !== b.identity || a.schema.name !== b.schema.name) return false;
  // A script may give several nodes the same environment-wide instance.
  return a.node === b.node || (a.schema.traits.scope === 'environment' && !mayRepeat);
}
