import type { z } from 'zod';
import type { Gap } from './configuration.js';
import type { PropertyDifference } from './differences.js';
import type { Dump, DumpNode } from './environment.js';
import type { Occurrence, Severity } from './findings.js';
import type { ModuleInfo, TypeSchema, TypeTraits } from './schema.js';
import type { UnmodelledData } from './unmodelled.js';

/** A part of the dump that resources read: a top-level one, or one in each node. */
export interface Section<Data = unknown> {
  name: string;
  scope?: 'node' | 'environment';
  /** The section is checked against this and brought into its shape. Fields that it does not name are kept. */
  schema: z.ZodType<Data>;
  /** The section with nothing in it. */
  empty(): Data;
  /** When dumps are combined, lists are joined. In the lists named here, items with the same value of a field are merged. */
  mergeBy?: Readonly<Record<string, string>>;
  /** Removes secrets, in place, before a dump is written from other sources. */
  redact?(data: Data): void;
  /** What it holds that no property shows, for a comparison. The default is every field that its resources do not read. */
  unmodelled?(data: Data, isInstance: (item: object) => boolean): UnmodelledData;
}

export interface Context {
  readonly dump: Dump;
  /** The server, for a resource whose scope is `node`. */
  readonly node: DumpNode | undefined;
  readonly schema: TypeSchema;
  /** Undefined if it was not collected. */
  section<Data>(section: Section<Data>): Data | undefined;
  /** Creates the section if need be. For `set` only. */
  ensure<Data>(section: Section<Data>): Data;
  /**
   * Runs `build` once and keeps the result, such as an index, until another resource has changed the dump.
   * A `set` must keep up to date what it uses from here, or call `forget`.
   */
  cached<T>(build: (context: Context) => T): T;
  forget(): void;
  /** `source` is the object of the dump that the warning is about. */
  warn(message: string, source?: object): void;
}

/** A property that is null or undefined is not set. */
export type State<Shape> = { [Name in keyof Shape]?: Shape[Name] | null } & {
  $builtIn?: boolean;
  /** What the object is known by whatever its key, such as a SID. A snapshot keeps the first. */
  $objectIds?: readonly string[];
  /** The properties that were not read. A remediation does not clear them. */
  $unknown?: readonly string[];
};

/** Has the keys. A property that is undefined is left alone; one that is null is cleared, where it can be. */
export type Desired<Shape> = { [Name in keyof Shape]: Shape[Name] | (undefined extends Shape[Name] ? null : never) } & {
  Ensure?: 'Present' | 'Absent' | null;
  $builtIn?: boolean;
  $objectIds?: readonly string[];
};

export interface Check {
  /** Stable: users filter by it. */
  id: string;
  severity: Severity;
  title: string;
  /** What to do about it. */
  advice: string;
  run(context: Context): Iterable<Occurrence>;
}

/** What every way of defining a resource states. */
export interface ResourceFacts<Shape> extends TypeTraits<Partial<Shape>> {
  name: string;
  module: string | ModuleInfo;
  /** The MOF class. The default is the catalog's, or else the name. */
  className?: string;
  /** Where the catalog has this type too, its further properties are added. */
  schema: z.ZodType<Shape>;
  section?: Section;
  /** Whether the dump says anything of this type. The default is whether it has `section`. */
  collected?(context: Context): boolean;
  /** Makes `collected` true. The default is to create `section`. */
  prepare?(context: Context): void;
  /** The parts of a collected type that are unknown. */
  gaps?(context: Context): Iterable<Omit<Gap, 'type' | 'node'>>;
  /** Replaces the default, which compares the properties that `desired` names. */
  test?(desired: Desired<Shape>, context: Context): PropertyDifference[];
  checks?: readonly Check[];
}

export interface Found<Shape> {
  /** The object of the dump that holds the instance, so that problems can name their place. */
  source?: object;
  /** Called once. It may throw a `RevdscError`, which fails this instance alone. */
  state(): State<Shape>;
}

/** Knows one kind of thing in an environment. All its functions are synchronous. */
export interface Resource<Shape = Record<string, unknown>> extends ResourceFacts<Shape> {
  /** The keys of all instances. */
  list(context: Context): Iterable<Partial<Shape>>;
  /** Undefined if the instance is absent. */
  get(key: Partial<Shape>, context: Context): State<Shape> | undefined;
  /** Changes the dump so that `test` passes. `Ensure: 'Absent'` removes, even where the schema has no `Ensure`. */
  set(desired: Desired<Shape>, context: Context): void;
  /** `list` and `get` in one pass. */
  scan?(context: Context): Iterable<Found<Shape>>;
}

/** Checks a resource's functions against its schema, and returns it in the form that lists of resources take. */
export function defineResource<Shape>(resource: Resource<Shape>): Resource {
  return resource as unknown as Resource;
}

export function defineSection<Data>(section: Section<Data>): Section<Data> {
  return section;
}
