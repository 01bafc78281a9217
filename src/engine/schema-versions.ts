// The catalog may hold several versions of a module. A source is read with the one that it names, or else fits best.
import { Mismatch, asList, coerceScalar } from '../model/coerce.js';
import type { ConfigurationDocument } from '../model/configuration.js';
import type { Dump } from '../model/environment.js';
import { groupBy } from '../model/groups.js';
import { BOOKKEEPING, MAX_NESTING } from '../model/normalise.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../model/schema.js';
import { isCredential, isExpression, isObject, ownInAnyCase, type JsonObject } from '../model/values.js';
import type { Versions } from '../model/versions.js';
import type { Registry } from './registry.js';

interface Table {
  type: string;
  rows: readonly unknown[];
}

function valueMisfits(value: unknown, property: PropertySchema, depth: number): number {
  if (value === null || value === undefined || value === '' || depth > MAX_NESTING) return 0;
  if (isExpression(value) || isCredential(value) || property.type === 'credential') return 0;
  if (Array.isArray(value)) {
    const start = property.list || value.length === 1 ? 0 : 1;
    return value.reduce<number>((sum, item) => sum + valueMisfits(item, property, depth + 1), start);
  }
  if (!property.class) return coerceScalar(value, property, true) instanceof Mismatch ? 1 : 0;
  if (!isObject(value)) return 1;
  const written = typeof value.$class === 'string' ? value.$class : undefined;
  const schema = nestedSchema(property, written ?? '');
  const isOtherClass = written !== undefined && written.toLowerCase() !== schema.className.toLowerCase();
  return Number(isOtherClass) + misfits(schema, value, depth + 1);
}

/** How many properties and values of a row the schema does not allow, and how many mandatory ones the row lacks. */
function misfits(schema: ClassSchema, row: JsonObject, depth = 0): number {
  let count = 0;
  for (const name in row) {
    const property = schema.find(name);
    if (property) count += valueMisfits(row[name], property, depth);
    else if (!BOOKKEEPING.test(name)) count++;
  }
  for (const { name, key, required } of schema.properties)
    if ((required || (key && depth === 0)) && (row[name] ?? ownInAnyCase(row, name)) === undefined) count++;
  return count;
}

function bestFit(module: string, tables: readonly Table[], registry: Registry): string | undefined {
  let best: { version?: string; count: number } = { count: Infinity };
  for (const version of registry.versionsOf(module)) {
    let count = 0;
    for (const { type, rows } of tables) {
      const schema = registry.require(type, { [module]: version });
      for (const row of rows) if (isObject(row)) count += schema.module.version === version ? misfits(schema, row) : 1;
    }
    if (count < best.count) best = { version, count };
    // No other can fit better, so its schemas need not be loaded.
    if (count === 0) break;
  }
  return best.version;
}

function fittingVersions(tables: readonly Table[], registry: Registry): Versions {
  const versions: Record<string, string> = {};
  for (const [module, its] of groupBy(tables, ({ type }) => registry.versionedModuleOf(type))) {
    const version = module && bestFit(module, its, registry);
    if (version) versions[module!] = version;
  }
  return versions;
}

/** The versions that the tables of a dump fit best. */
export function versionsOfDump(dump: Dump, registry: Registry): Versions {
  const tables = [dump, ...(dump.nodes ?? [])].flatMap(({ resources = {} }) => Object.entries(resources));
  return fittingVersions(
    tables.map(([type, rows]) => ({ type, rows: asList(rows) })),
    registry,
  );
}

export function statedVersions({ schemaVersions, moduleVersions }: ConfigurationDocument): Versions {
  return { ...schemaVersions, ...moduleVersions };
}

/** The documents of one source that name no version of a module all get the one that they fit best together. */
export function withSchemaVersions(
  documents: readonly ConfigurationDocument[],
  registry: Registry,
): ConfigurationDocument[] {
  const open = documents.map((document) => {
    const stated = statedVersions(document);
    const types = [...new Set(document.rows.map(({ type }) => type))].filter((type) => {
      const module = registry.versionedModuleOf(type);
      return module !== undefined && ownInAnyCase(stated, module) === undefined;
    });
    const byType = types.length > 0 ? groupBy(document.rows, ({ type }) => type) : undefined;
    return types.map((type) => ({ type, rows: byType!.get(type)!.map(({ properties }) => properties) }));
  });
  const fitting = fittingVersions(open.flat(), registry);
  return documents.map((document, at) =>
    open[at]!.length > 0 ? { ...document, schemaVersions: { ...fitting, ...document.schemaVersions } } : document,
  );
}
