import type { Place } from './problems.js';
import type { Mode, TypeSchema } from './schema.js';
import type { Organization } from './tenancy.js';
import type { Unmodelled } from './unmodelled.js';
import type { Properties } from './values.js';

/** How much a difference matters, from a blueprint's `### L1|reason` note. */
export interface Note {
  level: string;
  reason: string;
}

/** Names an instance by its type and display key. */
export interface InstanceReference {
  type: string;
  key: string;
}

export interface Instance {
  readonly schema: TypeSchema;
  /** The server that the source puts it on, or null where it names none. */
  readonly node: string | null;
  /** See `displayKey`. */
  readonly key: string;
  /** See `identityOf`. */
  readonly identity: string;
  /** Checked and in writing order, with unordered lists sorted. Read-only ones are included. */
  readonly properties: Readonly<Properties>;
  /** Prerequisites that the source states. Those that follow from the schema are not listed. */
  readonly dependsOn?: readonly InstanceReference[];
  /** Made by the platform itself, so that it cannot be created. */
  readonly builtIn?: boolean;
  /** What the object is known by whatever its key, such as a SID. They are never compared, and tell a rename. */
  readonly objectIds?: readonly string[];
  /** The properties that its source did not read. */
  readonly unknown?: readonly string[];
  /** By property name; the empty name stands for the whole instance. */
  readonly notes?: Readonly<Record<string, Note>>;
  /** What its source holds of it that no property shows. Only a source that was loaded for a verdict has this. */
  readonly unmodelled?: readonly Unmodelled[];
}

/** What is known of a server besides its instances. */
export interface NodeFacts {
  name: string;
  roles?: string[];
  os?: string;
  sqlVersion?: string;
  patches?: string[];
}

/** What an export was asked to take. The globs are over `Type` or `Type/key`. */
export interface Selection {
  mode: Mode;
  include: readonly string[];
  exclude: readonly string[];
  /** Only what belongs to the servers that these globs match. */
  node?: readonly string[];
  /** Only what lies at or below these URLs or distinguished names. */
  under?: readonly string[];
  /** Also all that the chosen instances need. An export does not record this, as it does not cover their like. */
  withDependencies?: boolean;
}

/** A type that a source has looked at, on one node or (null) outside any. */
export interface Collected {
  type: string;
  node: string | null;
}

/** A part of a collected type that is unknown rather than absent. */
export interface Gap {
  type: string;
  node?: string;
  /** Without it, any instance of the type may be missing. `below` adds all under that URL or distinguished name. */
  where?: { property: string; value: string; below?: boolean };
  /** Instances at or below these URLs or distinguished names are known after all, as under a search base. */
  outside?: { property: string; values: string[] };
  reason: string;
}

/** A value of a script's configuration data. It may be a secret, so it is only ever compared. */
export interface DataEntry {
  path: string;
  value: string;
  wasRead: boolean;
}

/** What a source says about itself, besides its instances. */
export interface Provenance {
  name?: string;
  nodes: NodeFacts[];
  /** Undefined where the source is taken to be whole, as someone else's script is. */
  collected?: Collected[];
  gaps: Gap[];
  /** Set when the source is the result of an export. */
  selection?: Selection;
  organization?: Organization;
  /** The module versions that the source imports, by module name. */
  moduleVersions?: Record<string, string>;
  /** For a module that the catalog has in several versions: the one that the source is of, though it imports none. */
  schemaVersions?: Record<string, string>;
  /** Of a script that has blocks of unknown types: its configuration data, by path in lower case. No export holds it. */
  dataEntries?: ReadonlyMap<string, DataEntry>;
  /** It came from a script or MOF, so it may have types, properties and values that the catalog lacks. */
  relaxed?: boolean;
  /** It is a policy, in which an absent instance is an order to delete, and so differs from no instance at all. */
  statesRemovals?: boolean;
  /** It was exported from a source with settings by hand, and holds none of their values. */
  omitsSettingsByHand?: boolean;
}

/** Something that a script cannot do safely, and leaves to an administrator. */
export interface StepByHand {
  type: string;
  /** The whole key. */
  key: string;
  node: string | null;
  action: 'add' | 'change' | 'remove' | 'rename';
  /** Without it, the step is about the whole instance. */
  property?: string;
  /** The key that a rename gives. */
  newKey?: string;
  reason: string;
}

/** A setting that no resource can state, as a dump or a snapshot holds it. Unless it says otherwise, it is to be added. */
export interface StoredStep
  extends Pick<StepByHand, 'type' | 'key' | 'property' | 'reason'>, Partial<Pick<StepByHand, 'node' | 'action'>> {
  value?: unknown;
}

/** Nodes are sorted by name; instances by type, identity and node. */
export interface Configuration extends Provenance {
  instances: Instance[];
  /** The settings of its sources that no resource can state, each with its value less any secret. */
  byHand?: (StepByHand & { value?: unknown })[];
  /** The types of unmodelled object that the source can hold. Such objects follow the instances. */
  searched?: (Collected & { covers?: (key: string) => boolean })[];
}

/** An instance as a reader found it, before any check. */
export interface DocumentRow {
  type: string;
  module?: string;
  node: string | null;
  /** The instance name, where the format has one. */
  name?: string;
  /** JSON values and the three tagged forms; names in any case. */
  properties: Record<string, unknown>;
  /** Each as `[Type]name`; where rows have no names, as `[Type]key`. */
  dependsOn?: string[];
  builtIn?: boolean;
  objectId?: string;
  notes?: Record<string, Note>;
  /** Where the row is, or one of its properties. Called only to report a problem. */
  place(property?: string): Place;
}

/** What the reader of a snapshot, script, MOF or DSC v3 document returns. */
export interface ConfigurationDocument extends Partial<Provenance> {
  file: string;
  rows: DocumentRow[];
  /** Undefined for a format that cannot hold them. */
  byHand?: StoredStep[];
  /** The keys to use for types that the catalog lacks. Without them, they are inferred. */
  keys?: Record<string, string[]>;
  /** Its scalars were written without types, as in YAML: `true` under a string property is the text "true". */
  untyped?: boolean;
  /** A type that the catalog lacks may tell its properties by letter case, as a native DSC v3 resource does. */
  keepsCase?: boolean;
}

export function isAbsent(instance: Pick<Instance, 'properties'>): boolean {
  return instance.properties.Ensure === 'Absent';
}

export function describeInstance({ schema, key, node }: Pick<Instance, 'schema' | 'key' | 'node'>): string {
  return `${schema.name} ${key}${node === null ? '' : ` on ${node}`}`;
}
