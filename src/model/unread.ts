// Finds the parts of a section that resources do not read.
import type { z } from 'zod';
import { labelsOf, type UnmodelledData, type UnmodelledFields } from './unmodelled.js';
import { isObject, setOwn, type JsonObject } from './values.js';

/** Says which fields of a dump the resources read, so that the other fields can be compared as unmodelled. */
export interface Reading {
  /** Undefined if the field is not read, `all` if all in it is, and otherwise what is read of it. */
  of(holder: JsonObject, field: string): Reading | 'all' | undefined;
}

/** Finds the fields that no resource reads, and assigns each to the nearest instance around it, or else to the section. */
export function unreadOf(
  data: unknown,
  reading: Reading,
  isInstance: (item: object) => boolean,
): UnmodelledData['found'] {
  const found: UnmodelledFields[] = [];
  const walk = (value: unknown, how: Reading): JsonObject | undefined => {
    let rest: JsonObject | undefined;
    if (Array.isArray(value)) {
      const parts = value.map((item) => walk(item, how));
      if (!parts.some(Boolean)) return undefined;
      const labels = labelsOf(value);
      return Object.fromEntries(parts.flatMap((part, at) => (part ? [[`[${labels?.[at] ?? at}]`, part]] : [])));
    }
    if (!isObject(value)) return undefined;
    for (const field in value) {
      const inner = how.of(value, field);
      const part = inner === 'all' ? undefined : inner ? walk(value[field], inner) : value[field];
      if (part !== undefined) setOwn((rest ??= {}), field, part);
    }
    if (!rest || !isInstance(value)) return rest;
    found.push({ item: value, fields: rest });
    return undefined;
  };
  const fields = walk(data, reading);
  return [...found, { fields: fields ?? {} }];
}

/** Counts the fields that a schema names as read, except where `isUnread` says otherwise. The rest are unread, unless they change by themselves. */
export function readingOfSchema(
  schema: z.ZodType,
  isUnread: (holder: JsonObject, field: string, holderSchema: z.ZodType) => boolean = () => false,
  changesByItself?: RegExp,
): Reading {
  const inner = (type: z.ZodType): Reading | 'all' => {
    if ('unwrap' in type) return inner((type as z.ZodOptional<z.ZodType>).unwrap());
    if (!('shape' in type)) return 'all';
    const fields = new Map(Object.entries((type as z.ZodObject).shape).map(([name, part]) => [name, inner(part)]));
    return {
      of: (holder, field) =>
        isUnread(holder, field, type)
          ? undefined
          : (fields.get(field) ?? (changesByItself?.test(field) ? 'all' : undefined)),
    };
  };
  const reading = inner(schema);
  return reading === 'all' ? { of: () => 'all' } : reading;
}

/** A view of some data that notes what is read through it, for resources that do not say so themselves. */
export function watched<Data>(data: Data): { view: Data; reading: Reading } {
  const read = new Map<object, Set<string | symbol>>();
  const views = new Map<object, object>();
  const viewOf = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
    if (!views.has(value)) {
      const fields = new Set<string | symbol>();
      read.set(value, fields);
      views.set(value, new Proxy(value, { get: (_, field) => (fields.add(field), viewOf(Reflect.get(value, field))) }));
    }
    return views.get(value);
  };
  const reading: Reading = { of: (holder, field) => (read.get(holder)?.has(field) ? reading : undefined) };
  return { view: viewOf(data) as Data, reading };
}
