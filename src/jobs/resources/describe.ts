import type { Registry } from '../../engine/registry.js';
import { compareNames, sameName, textKindOf } from '../../model/canonical.js';
import { globMatcher } from '../../model/globs.js';
import { RevdscError, didYouMean } from '../../model/problems.js';
import type { ClassSchema, Mode, PropertySchema, TypeSchema } from '../../model/schema.js';
import { describeBehaviour, type BehaviourDescription } from './describe-behaviour.js';

export interface PropertyDescription {
  name: string;
  /** A MOF type, `credential`, or the class of a nested instance. */
  type: string;
  list: boolean;
  roles: string[];
  values?: readonly string[];
  refersTo?: string[];
  description?: string;
}

export interface TypeDescription {
  name: string;
  module: string;
  moduleVersion?: string;
  className: string;
  /** A modelled type is read from a platform's own objects; a declared one only from a table. */
  kind: 'modelled' | 'declared';
  /** Where in the dump a modelled type is read. */
  section?: string;
  scope: 'node' | 'environment';
  mode: Mode;
  keys: string[];
  formerNames?: readonly string[];
  description?: string;
  properties: PropertyDescription[];
  /** The classes of nested instances. */
  classes: { name: string; properties: PropertyDescription[] }[];
  /** What the real module's Test and Set do. */
  behaviour?: BehaviourDescription;
}

const FLAGS = {
  key: 'key',
  required: 'required',
  readOnly: 'read-only',
  createOnly: 'create-only',
  secret: 'secret',
  signIn: 'sign-in',
  option: 'option',
  ordered: 'ordered',
} as const;
const TEXT_KINDS = {
  exact: '',
  caseless: 'any case',
  url: 'URL',
  dn: 'distinguished name',
  guid: 'GUID',
  date: 'date',
};

function describeProperty(property: PropertySchema): PropertyDescription {
  const { name, type, list = false, values, references, description, includes, excludes } = property;
  const kind = type === 'string' && !values ? textKindOf(property) : 'exact';
  const roles = [
    ...Object.entries(FLAGS).map(([flag, role]) => (property[flag as keyof typeof FLAGS] ? role : '')),
    typeof kind === 'function' ? 'compared by meaning' : TEXT_KINDS[kind],
    includes ? `must be in ${includes}` : '',
    excludes ? `must not be in ${excludes}` : '',
  ];
  return {
    name,
    type: property.class?.className ?? type,
    list,
    roles: roles.filter(Boolean),
    values,
    refersTo: references && [...new Set(references.map((reference) => reference.type))],
    description,
  };
}

/** All the classes below a type, each once. */
export function nestedClasses(schema: ClassSchema): ClassSchema[] {
  const found = new Map([[schema.className, schema]]);
  for (const { properties } of found.values()) {
    for (const nested of properties.flatMap((property) =>
      property.class ? [property.class, ...property.class.subclasses] : [],
    ))
      if (!found.has(nested.className)) found.set(nested.className, nested);
  }
  return [...found.values()].slice(1);
}

export function describeType(schema: TypeSchema, registry: Registry): TypeDescription {
  const { name, module, className, traits } = schema;
  const resource = registry.resource(name);
  const scope = traits.scope ?? 'node';
  return {
    name,
    module: module.name,
    moduleVersion: module.version,
    className,
    kind: resource ? 'modelled' : 'declared',
    section: resource?.section && `${resource.section.scope === 'node' ? 'nodes[].' : ''}${resource.section.name}`,
    scope,
    mode: traits.mode ?? 'lite',
    keys: schema.keys.map((key) => key.name),
    formerNames: traits.formerNames,
    description: traits.description,
    properties: schema.properties.map(describeProperty),
    classes: nestedClasses(schema).map((nested) => ({
      name: nested.className,
      properties: nested.properties.map(describeProperty),
    })),
    behaviour: describeBehaviour(schema),
  };
}

export interface TypeFilter {
  /** A name, or a glob over names. */
  type?: string;
  module?: string;
}

export const isGlob = (type: string | undefined): boolean => type === undefined || /[*?]/.test(type);

/** By module and name. Throws if there are none. */
export function findTypes(registry: Registry, { type, module }: TypeFilter = {}): TypeSchema[] {
  const names = isGlob(type) ? registry.names().filter(globMatcher(type ?? '*')) : [type!];
  if (names.length === 0) throw new RevdscError(`no resource type matches ${type}`);
  const schemas = names.map((name) => registry.require(name));
  const found = schemas.filter((schema) => module === undefined || sameName(schema.module.name, module));
  if (found.length > 0) return found.sort((a, b) => compareNames(a.module.name, b.module.name));
  if (type !== undefined) throw new RevdscError(`${module} has no resource type ${type}`);
  throw new RevdscError(
    `${module} is not a known module${didYouMean(module!, new Set(schemas.map((schema) => schema.module.name)))}`,
  );
}
