// A source may hold settings that no resource models. They are gathered here, so that a diff does not miss them.
import type { Configuration, Instance, NodeFacts } from '../model/configuration.js';
import type { DumpNode, RawDump } from '../model/environment.js';
import { memoised } from '../model/groups.js';
import { BOOKKEEPING } from '../model/normalise.js';
import { Diagnostics } from '../model/problems.js';
import { nodeFactsSchema } from '../model/provenance-schemas.js';
import type { Section } from '../model/resource.js';
import { Unmodelled, UnmodelledType, holdsAnything, isUnmodelled, type UnmodelledData } from '../model/unmodelled.js';
import { unreadOf, watched } from '../model/unread.js';
import { isObject, own, setOwn, type JsonObject } from '../model/values.js';
import { ConfigurationBuilder, makeInstance, sortInstances } from './builder.js';
import { capture } from './capture.js';
import { dumpSchema } from './check-dump.js';
import { Session } from './session.js';
import { BY_HAND_TYPE } from './settings-by-hand.js';

/**
 * Made-up types under which a diff shows a server's facts (such as its OS), and a section's data outside any
 * instance.
 */
export const NODE_TYPE = 'Node';
export const SECTION_TYPE = 'Section';

const NODE_FIELDS = Object.keys(nodeFactsSchema.shape);
const NODES = { name: 'nodes' };
/** The origin given to those fields of a table's row that are no property of its type. */
const ROWS = { name: 'resources' };

/** Records, while `capture` runs, which object of the dump each instance was read from. */
export class Sources {
  readonly instances = new Map<object, Instance>();
  /** To save memory, all instances of a section that have no unmodelled field share one empty record. */
  readonly #noneIn = memoised((section: Section | undefined) => [
    new Unmodelled(section ? { name: section.name } : ROWS),
  ]);

  note(instance: Instance, source: object | undefined, state: JsonObject, section: Section | undefined): void {
    if (source && !this.instances.has(source)) this.instances.set(source, instance);
    let surplus: JsonObject | undefined;
    for (const name in state) {
      if (
        instance.schema.positionOf(name) < 0 &&
        name[0] !== '$' &&
        !BOOKKEEPING.test(name) &&
        !Object.hasOwn(instance.properties, name)
      )
        setOwn((surplus ??= {}), name, state[name]);
    }
    const none = this.#noneIn(section);
    setUnmodelled(instance, surplus ? [new Unmodelled(none[0]!.origin, surplus)] : none);
  }
}

function setUnmodelled(instance: Instance, unmodelled: Unmodelled[]): void {
  (instance as { unmodelled?: readonly Unmodelled[] }).unmodelled = unmodelled;
}

const schemaOf = memoised((text: 'caseless' | 'dn') => memoised((name: string) => new UnmodelledType(name, text)));

function objectOf(
  type: string,
  text: 'caseless' | 'dn',
  key: string,
  node: string | null,
  unmodelled: Unmodelled,
): Instance {
  return makeInstance(schemaOf(text)(type), node, { Name: key }, { unmodelled: [unmodelled] });
}

/**
 * Finds the fields of a section that no resource reads, by running its resources again and watching what they
 * touch.
 */
function watchedData(session: Session, section: Section, node: DumpNode | undefined, sources: Sources): UnmodelledData {
  const data = own(node ?? session.environment.dump, section.name);
  const { view, reading } = watched(data);
  const holder = { ...(node ?? session.environment.dump), resources: undefined, [section.name]: view };
  const dump = node ? { ...session.environment.dump, nodes: [holder as DumpNode] } : holder;
  const quiet = new Diagnostics();
  const watcher = new Session({ dump, locate: () => ({ file: '' }) }, session.registry, quiet);
  const stores = watcher.stores().filter(({ resource }) => resource?.section === section);
  capture(watcher, new ConfigurationBuilder(quiet), { stores });
  return { found: unreadOf(data, reading, (item) => sources.instances.has(item)) };
}

class Gatherer {
  readonly objects: Instance[] = [];
  readonly searched: NonNullable<Configuration['searched']> = [];

  constructor(private readonly sources: Sources) {}

  /**
   * `name` is that of the section that holds the data. It is undefined for data that a reader did not put in the
   * dump.
   */
  add(data: UnmodelledData, name: string | undefined, node: string | null): void {
    const { types = {}, covers, found, origin: stated, ...rules } = data;
    const origin = { name: stated ?? name!, ...rules };
    for (const type of Object.keys(types)) this.searched.push({ type, node, covers });
    for (const part of found) {
      if ('item' in part) {
        const instance = this.sources.instances.get(part.item);
        if (!instance) continue;
        const held = instance.unmodelled!;
        setUnmodelled(
          instance,
          name ? [held[0]!.with(origin, part.fields)] : [...held, new Unmodelled(origin, part.fields)],
        );
      } else {
        const { type = SECTION_TYPE, key = name!, source, fields } = part;
        this.objects.push(objectOf(type, types[type] ?? 'caseless', key, node, new Unmodelled(origin, fields)));
        if (source) this.sources.instances.set(source, this.objects.at(-1)!);
      }
    }
  }

  addSections(session: Session, node: DumpNode | undefined, known: readonly string[]): void {
    const holder: JsonObject = node ?? session.environment.dump;
    const sections = session.registry.sections().filter(({ scope }) => (scope === 'node') === (node !== undefined));
    const at = node?.name ?? null;
    for (const [name, data] of Object.entries(holder)) {
      const section = sections.find((candidate) => candidate.name === name);
      if (data === undefined || (!section && known.includes(name))) continue;
      const isInstance = (item: object): boolean => this.sources.instances.has(item);
      if (section)
        this.add(section.unmodelled?.(data, isInstance) ?? watchedData(session, section, node, this.sources), name, at);
      else this.add({ found: [{ fields: isObject(data) ? data : { [name]: data } }] }, name, at);
    }
  }
}

const factsOf = ({ roles, os, sqlVersion, patches }: NodeFacts): JsonObject => ({
  roles: roles?.length ? roles : undefined,
  os,
  sqlVersion,
  patches,
});

export interface Captured {
  session: Session;
  sources: Sources;
  dumps: readonly RawDump[];
}

/**
 * Adds the servers' facts to a configuration and, if it was captured from a dump, all data that no resource models.
 * `byHand` is undefined if no source is of a format that can hold settings by hand.
 */
export function withUnmodelled(
  configuration: Configuration,
  captured: Captured | undefined,
  byHand?: readonly Instance[],
): Configuration {
  const gatherer = new Gatherer(captured?.sources ?? new Sources());
  const { objects, searched } = gatherer;
  const dumpNodes = captured?.session.environment.dump.nodes;
  const nodes = configuration.nodes.map((node) => ({ name: node.name, facts: new Unmodelled(NODES, factsOf(node)) }));
  // A script or a baseline that tells no fact of any server does not say that they have none.
  if (dumpNodes || nodes.some(({ facts }) => facts.names().length > 0)) {
    searched.push({ type: NODE_TYPE, node: null });
    for (const { name, facts } of nodes) objects.push(objectOf(NODE_TYPE, 'caseless', name, null, facts));
  }
  if (captured) {
    const { session, dumps } = captured;
    gatherer.addSections(session, undefined, Object.keys(dumpSchema(session.registry).shape));
    for (const node of dumpNodes ?? []) gatherer.addSections(session, node, [...NODE_FIELDS, 'resources']);
    for (const { unmodelled } of dumps) for (const data of unmodelled?.() ?? []) gatherer.add(data, undefined, null);
    searched.push({ type: SECTION_TYPE, node: null });
    const { secretMarks } = session.registry;
    for (const instance of secretMarks ? [...configuration.instances, ...objects].filter(holdsAnything) : []) {
      const marks = (path: string): boolean | undefined => secretMarks!(instance.schema.name, instance.key, path);
      setUnmodelled(
        instance,
        instance.unmodelled!.map((part) => part.marked(marks)),
      );
    }
  }
  if (byHand) searched.push({ type: BY_HAND_TYPE, node: null });
  return {
    ...configuration,
    searched,
    instances: configuration.instances.concat(sortInstances(objects.concat(byHand ?? []))),
  };
}

/** Undoes `withUnmodelled`. Only a comparison can use unmodelled data; a script or `apply` cannot set it. */
export function withoutUnmodelled({ searched: _, ...configuration }: Configuration): Configuration {
  return { ...configuration, instances: configuration.instances.filter((instance) => !isUnmodelled(instance)) };
}
