import type { ClassSchema, PropertySchema, TypeSchema } from './schema.js';
import type { Expression, Properties } from './values.js';

/** The organization that a source was taken from. A comparison's `--map` leaves it as it is. */
export interface Organization {
  name?: string;
  /** Its GUID, in lower case. */
  id?: string;
}

/** Says that a GUID in a property is the Id of another object. */
export interface IdReference {
  /** What it refers to: a resource type, or else any word that references to one kind of object share. */
  kind: string;
  /** The property beside it that names the object. The module goes by that where the Id is left out. */
  nameProperty?: string;
  /** The property itself takes a name in place of the Id. */
  takesName?: boolean;
}

/** Describes a module that manages an organization of a hosted service, which gives each object an Id of its own choosing. */
export interface Tenancy {
  /** What the service calls its organizations, in the plural. */
  plural: string;
  /** The variable of an exported script, and the entry of its `NonNodeData`, that hold the organization's name. */
  nameEntry: string;
  /** The entry of `NonNodeData` that holds the organization's GUID. */
  idEntry: string;
  /** The sign-in property that holds the organization's name or GUID. */
  organizationProperty: string;
  /** The sign-in property that takes an account. A script asks for it where no other sign-in is known. */
  accountProperty: string;
  /** The properties that hold an object's own Id if they hold a GUID. The first is the one that pairs it. */
  ownIdsOf(type: string, state: Readonly<Properties>): readonly string[];
  /** The properties that may hold an object's name, best first. */
  nameProperties: readonly string[];
  /** Keys that the module does not go by when it searches for an object. */
  unsearchedKeys: readonly string[];
  referenceOf(owner: ClassSchema, property: PropertySchema): IdReference | undefined;
  /** Whether a reference exempts its object from a policy, so that the policy would reach further without it. */
  isExemption(property: string, owner: Readonly<Properties>): boolean;
  /** The heading that a report puts a type under. */
  workloadOf(type: string): string;
}

export const GUID_PATTERN = '[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}';
export const NO_ID = '00000000-0000-0000-0000-000000000000';
const WHOLE_GUID = new RegExp(`^${GUID_PATTERN}$`, 'i');

/** Whether a value is a GUID, other than the one that stands for none. */
export function isId(value: unknown): value is string {
  return typeof value === 'string' && value.length === NO_ID.length && value !== NO_ID && WHOLE_GUID.test(value);
}

/** The organization that these names and GUIDs stand for. The first of each counts. */
export function organizationNamed(...values: unknown[]): Organization | undefined {
  const name = values.find((value): value is string => typeof value === 'string' && value !== '' && !isId(value));
  const id = values.find(isId)?.toLowerCase();
  return name || id ? { ...(name && { name }), ...(id && { id }) } : undefined;
}

export function tenancyOf({ instances }: { instances: readonly { schema: TypeSchema }[] }): Tenancy | undefined {
  return instances.find(({ schema }) => schema.traits.tenancy)?.schema.traits.tenancy;
}

/** The tenancies that some platforms declare, by the name of their module in lower case. */
export function tenanciesOf(
  platforms: readonly { overlays?: readonly { module: string; traits?: { tenancy?: Tenancy } }[] }[] = [],
): Map<string, Tenancy> {
  return new Map(
    platforms
      .flatMap(({ overlays = [] }) => overlays)
      .flatMap(({ module, traits }) => (traits?.tenancy ? [[module.toLowerCase(), traits.tenancy] as const] : [])),
  );
}

/** Starts the name of a parameter for an Id that a clone cannot do without. */
export const ID_PARAMETER = 'IdOf';

/** A value that only the new organization's administrator knows. A clone's script takes it as a parameter of this name. */
export function organizationParameter(name: string): Expression {
  return { $expression: `$${name}` };
}

/** The name of that parameter, if this is one. It is a bare variable, so a script can have it from any source. */
export function organizationParameterIn(
  { $expression }: Expression,
  { name, signIn }: PropertySchema,
): string | undefined {
  const variable = /^\$(\w+)$/.exec($expression)?.[1];
  return (signIn && variable === name) || variable?.startsWith(ID_PARAMETER) ? variable : undefined;
}

/** Matches an organization's name wherever it is no part of a longer word: in `ana_contoso.test#EXT#` and after `%40` too. */
export function organizationPattern(name: string): RegExp {
  const literal = name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  return new RegExp(String.raw`(?:(?<![\p{L}\p{N}])|(?<=%[0-9a-fA-F]{2}))${literal}(?![\p{L}\p{N}])`, 'giu');
}
