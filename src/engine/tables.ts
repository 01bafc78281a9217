import { identityOf } from '../model/canonical.js';
import { coerceScalar, fromJsonDate, Mismatch } from '../model/coerce.js';
import { operationsOf, removeItem, type Operations } from '../model/collection.js';
import type { Context } from '../model/resource.js';
import type { TypeSchema } from '../model/schema.js';
import { withhold } from '../model/secrets/text.js';
import {
  isObject,
  keyInAnyCase,
  own,
  ownInAnyCase,
  setOwn,
  type JsonObject,
  type Properties,
} from '../model/values.js';

function rowsOf({ dump, node, schema }: Context): unknown[] | undefined {
  const tables = (node ?? dump).resources;
  // Two versions of a module may spell a type's name in different letter case.
  return tables && (own(tables, schema.name) ?? (ownInAnyCase(tables, schema.name) as unknown[] | undefined));
}

/** A type's table, which is made if need be. */
export function ensureRows(context: Context): unknown[] {
  const tables = ((context.node ?? context.dump).resources ??= {});
  if (!rowsOf(context)) setOwn(tables, context.schema.name, []);
  return rowsOf(context)!;
}

/** A row's keys, in any of the spellings that a dump may have them in. */
function keyOf(schema: TypeSchema, row: JsonObject): JsonObject {
  const key: JsonObject = {};
  for (const property of schema.keys) {
    const written = ownInAnyCase(row, property.name);
    const single = Array.isArray(written) && written.length === 1 ? (written[0] as unknown) : written;
    const value = coerceScalar(fromJsonDate(single), property);
    const account = isObject(single) ? ownInAnyCase(single, 'UserName') : undefined;
    key[property.name] = value instanceof Mismatch ? (account ?? single ?? undefined) : value;
  }
  return key;
}

export function rowIdentity(schema: TypeSchema, row: JsonObject): string {
  const key = keyOf(schema, row);
  for (const name in key) if (typeof key[name] === 'string') key[name] = withhold(key[name]);
  return identityOf(schema, key as Properties);
}

/** Removes many rows in one pass, as removing them one by one would take quadratic time. */
export function removeRows(context: Context, identities: ReadonlySet<string>): void {
  const rows = rowsOf(context) ?? [];
  let kept = 0;
  for (const row of rows) {
    if (!isObject(row) || !identities.has(rowIdentity(context.schema, row))) rows[kept++] = row;
  }
  rows.length = kept;
  context.forget();
}

/** Gives rows new values in their keys, all at once, as two may change places. The map is by their present identity. */
export function renameRows(context: Context, newKeys: ReadonlyMap<string, Properties>): void {
  for (const row of rowsOf(context)?.filter(isObject) ?? [])
    for (const [name, value] of Object.entries(newKeys.get(rowIdentity(context.schema, row)) ?? {}))
      setOwn(row, keyInAnyCase(row, name) ?? name, value);
  context.forget();
}

const operations = new WeakMap<TypeSchema, Operations<JsonObject>>();

/** `list`, `get` and `set` over the rows of a table under `resources`. Each type needs its own, for its own index. */
export function tableOperations(type: TypeSchema): Operations<JsonObject> {
  let table = operations.get(type);
  if (table) return table;
  table = operationsOf<JsonObject, JsonObject>({
    items: (context) => rowsOf(context)?.filter(isObject) ?? [],
    read: (row) => row,
    key: (row) => keyOf(type, row),
    create(desired, context) {
      const row = {
        ...(desired.$builtIn && { $builtIn: true }),
        ...(desired.$objectIds && { $objectIds: desired.$objectIds }),
      };
      ensureRows(context).push(row);
      return row;
    },
    update(row, desired) {
      const written = Object.keys(row);
      const spellings = written.length > 0 ? new Map(written.map((field) => [field.toLowerCase(), field])) : undefined;
      for (const name of Object.keys(desired)) {
        const value = desired[name];
        if (name === '$builtIn' || name === '$objectIds' || value === undefined) continue;
        const field = spellings?.get(name.toLowerCase()) ?? name;
        if (value === null) delete row[field];
        else setOwn(row, field, value);
      }
    },
    remove: (row, context) => removeItem(rowsOf(context), row),
  });
  operations.set(type, table);
  return table;
}
