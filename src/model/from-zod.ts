import type { z } from 'zod';
import { RevdscError } from './problems.js';
import { marksOf, type SchemaMarks } from './roles.js';
import { ClassSchema, soundsSecret, type PropertySchema, type PropertyType } from './schema.js';

/** The parts of zod's definitions that matter here. They are read by shape, as a plugin may bring its own zod. */
export interface ZodDefinition {
  type: string;
  innerType?: z.ZodType;
  in?: z.ZodType;
  getter?: () => z.ZodType;
  element?: z.ZodType;
  valueType?: z.ZodType;
  shape?: Record<string, z.ZodType>;
  entries?: Record<string, string | number>;
  values?: unknown[];
  format?: string;
  checks?: { _zod: { def: { format?: string } } }[];
}

export interface Unwrapped {
  core: z.ZodType;
  definition: ZodDefinition;
  optional: boolean;
  marks: SchemaMarks;
  description: string | undefined;
}

/** Looks through `optional`, `lazy` and the like, gathering the marks on the way. */
export function unwrap(schema: z.ZodType): Unwrapped {
  const definition = schema.def as ZodDefinition;
  const wrapped = definition.innerType ?? definition.in ?? definition.getter?.();
  if (!wrapped) {
    return { core: schema, definition, optional: false, marks: marksOf(schema), description: schema.description };
  }
  const inner = unwrap(wrapped);
  return {
    ...inner,
    optional: inner.optional || ['optional', 'nullable', 'default'].includes(definition.type),
    marks: { ...inner.marks, ...marksOf(schema) },
    description: schema.description ?? inner.description,
  };
}

const INTEGER_FORMATS: Record<string, PropertyType> = {
  safeint: 'sint64',
  int32: 'sint32',
  uint32: 'uint32',
  int64: 'sint64',
  uint64: 'uint64',
};

function scalarType(definition: ZodDefinition): PropertyType | undefined {
  const formats = [definition.format, ...(definition.checks ?? []).map((check) => check._zod.def.format)];
  const integer = formats.map((format) => INTEGER_FORMATS[format ?? '']).find(Boolean);
  switch (definition.type) {
    case 'string':
    case 'enum':
    case 'literal':
      return 'string';
    case 'boolean':
      return 'boolean';
    case 'number':
      return integer ?? 'real64';
    case 'bigint':
      return integer ?? 'sint64';
    default:
      return undefined;
  }
}

function checkOf({ core, definition }: Unwrapped): PropertySchema['check'] {
  if (!definition.checks?.length && !(definition.type === 'string' && definition.format)) return undefined;
  return (value) =>
    core.safeParse(definition.type === 'bigint' ? BigInt(value as number) : value).error?.issues[0]?.message;
}

/** How one scalar is checked, or undefined if the schema is not a scalar's. */
export function scalarFromZod(name: string, item: Unwrapped): PropertySchema | undefined {
  const { className, ...roles } = item.marks;
  const type = roles.type ?? scalarType(item.definition);
  if (!type) return undefined;
  const values = item.definition.entries ? Object.values(item.definition.entries) : item.definition.values;
  return { ...roles, name, type, values: values?.map(String), check: checkOf(item) };
}

function propertyFromZod(
  owner: string,
  name: string,
  schema: z.ZodType,
  classes: Map<object, ClassSchema>,
): PropertySchema {
  if (!schema?.def) throw new RevdscError(`${owner}.${name} is no zod schema; expected one such as z.string()`);
  const outer = unwrap(schema);
  const list = outer.definition.type === 'array';
  if (list && !outer.definition.element?.def)
    throw new RevdscError(`${owner}.${name} is a list of no zod schema; expected one such as z.array(z.string())`);
  const item = list ? unwrap(outer.definition.element!) : outer;
  const { className = `${owner}_${name}`, ...roles } = { ...item.marks, ...outer.marks };
  const common = { ...roles, name, list, description: outer.description };
  const required = !outer.optional && !roles.key && !roles.readOnly;

  const scalar = scalarFromZod(name, item);
  if (scalar) {
    const secret = scalar.type === 'credential' && soundsSecret(name);
    return { ...(secret && { secret }), ...scalar, ...common, required };
  }
  if (!item.definition.shape) {
    throw new RevdscError(
      `${owner}.${name} is a zod ${item.definition.type}, which DSC has no type for; ` +
        'use a string, number, boolean, enum, object, or an array of one of these',
    );
  }
  let nested = classes.get(item.core);
  if (!nested) {
    classes.set(item.core, (nested = new ClassSchema(className)));
    nested.define(propertiesFromZod(className, item.core, classes));
  }
  return { ...common, type: 'instance', class: nested, required };
}

export function propertiesFromZod(
  owner: string,
  schema: z.ZodType,
  classes = new Map<object, ClassSchema>(),
): PropertySchema[] {
  const shape = schema?.def && unwrap(schema).definition.shape;
  if (!shape) throw new RevdscError(`the schema of ${owner} must be a z.object() of zod 4`);
  return Object.entries(shape).map(([name, property]) => propertyFromZod(owner, name, property, classes));
}
