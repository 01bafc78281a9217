import { z } from 'zod';
import { RevdscError } from './problems.js';
import type { PropertyType, Reference, Roles, TextKind } from './schema.js';
import type { CredentialReference } from './values.js';

export interface SchemaMarks extends Roles {
  /** The MOF type, where zod's does not tell it. */
  type?: PropertyType;
  /** The MOF class of a nested instance. */
  className?: string;
}

/** The marks on a zod schema itself. They sit in its definition, which zod's methods carry along. */
export function marksOf(schema: z.ZodType): SchemaMarks {
  return (schema.def as { revdsc?: SchemaMarks }).revdsc ?? {};
}

export function withRoles<Schema extends z.ZodType>(schema: Schema, marks: SchemaMarks): Schema {
  if (!schema?.def) throw new RevdscError('key() and the other roles take a zod schema, as in key(z.string())');
  // Spreading would run the getter that holds an object's shape, which may not be complete yet.
  const definition = Object.defineProperties({}, Object.getOwnPropertyDescriptors(schema.def));
  const marked = schema.clone(
    Object.assign(definition, { revdsc: { ...marksOf(schema), ...marks } }) as unknown as Schema['def'],
  );
  return schema.description ? marked.describe(schema.description) : marked;
}

type Marker = <Schema extends z.ZodType>(schema: Schema) => Schema;

const marker =
  (marks: SchemaMarks): Marker =>
  (schema) =>
    withRoles(schema, marks);

const text = (kind: TextKind) => (): z.ZodString => withRoles(z.string(), { text: kind });

export const key: Marker = marker({ key: true });
export const readOnly: Marker = marker({ readOnly: true });
export const createOnly: Marker = marker({ createOnly: true });
export const secret: Marker = marker({ secret: true });
export const signIn: Marker = marker({ signIn: true });
export const option: Marker = marker({ option: true });
export const ordered: Marker = marker({ ordered: true });

export const caseless = text('caseless');
export const url = text('url');
export const dn = text('dn');
export const guid = text('guid');
export const date = text('date');

export const uint16 = (): z.ZodNumber => withRoles(z.number(), { type: 'uint16' });
export const uint32 = (): z.ZodNumber => withRoles(z.number(), { type: 'uint32' });

export const ensure = (): z.ZodOptional<z.ZodEnum<{ Present: 'Present'; Absent: 'Absent' }>> =>
  z.enum(['Present', 'Absent']).optional();

export const credential = (): z.ZodType<CredentialReference> =>
  withRoles(z.object({ $credential: z.string() }), { type: 'credential' });

/** A nested instance of the given MOF class. */
export function nested<Shape extends z.ZodRawShape>(className: string, shape: Shape): z.ZodObject<Shape> {
  return withRoles(z.object(shape), { className });
}

/** Says that the value names an instance of one of these types. */
export function refersTo<Schema extends z.ZodType>(schema: Schema, ...targets: (string | Reference)[]): Schema {
  return withRoles(schema, { references: targets.map((type) => (typeof type === 'string' ? { type } : type)) });
}

/** A .NET enumeration, which comes as a name or as its number. */
export function dotNetEnum<Name extends string>(members: Record<Name, number>): z.ZodEnum<{ [N in Name]: N }> {
  const numbers = Object.fromEntries(Object.entries<number>(members).map(([name, number]) => [number, name]));
  return withRoles(z.enum(Object.keys(members) as [Name, ...Name[]]), { numbers });
}
