import { compareNames, sameName } from '../model/canonical.js';
import type { ConfigurationDocument, DocumentRow, Instance, InstanceReference, Note } from '../model/configuration.js';
import { Normaliser } from '../model/normalise.js';
import { isAnotherModules } from '../model/other-modules.js';
import { didYouMean, type Diagnostics, type Place } from '../model/problems.js';
import { ClassSchema, TypeSchema } from '../model/schema.js';
import { withhold } from '../model/secrets/text.js';
import { tenanciesOf } from '../model/tenancy.js';
import { keyInAnyCase, own, ownInAnyCase } from '../model/values.js';
import { makeInstance, type ConfigurationBuilder } from './builder.js';
import type { Registry } from './registry.js';
import { statedVersions } from './schema-versions.js';

// For a type that no catalog has, the key is guessed from property names alone, so that two files get the same key.
const LIKELY_KEYS = [
  'IsSingleInstance',
  'Identity',
  'Name',
  'DisplayName',
  'Id',
  'Url',
  'Key',
  'DestinationPath',
  'Path',
  'Title',
];

/** Of the properties and values that the catalog lacks, in one warning. */
const MOST_NAMED = 60;

const UNDESCRIBED = new ClassSchema('');

/** Whether a property may be guessed to be the key. A key identifies the instance, and is printed in every report. */
function canBeKey(name: string): boolean {
  const { secret, signIn } = UNDESCRIBED.property(name);
  return !secret && !signIn && !/^ensure$|credentials?$/i.test(name);
}

function inferKeys(rows: DocumentRow[], keepsCase: boolean): string[] {
  const isScalar = (value: unknown): boolean => value !== undefined && typeof value !== 'object';
  const likely = LIKELY_KEYS.find((name) =>
    rows.every((row) => (ownInAnyCase(row.properties, name) ?? undefined) !== undefined),
  );
  if (likely) return [keepsCase ? keyInAnyCase(rows[0]!.properties, likely)! : likely];
  const common = Object.keys(rows[0]!.properties)
    .filter((name) => canBeKey(name) && rows.every((row) => isScalar(ownInAnyCase(row.properties, name))))
    .sort(compareNames);
  const named = common.filter((name) => /(name|id|identity|url|path)$/i.test(name));
  if (named.length > 0) return named;
  return rows.length === 1 ? [] : common;
}

function inferSchema(
  rows: DocumentRow[],
  recorded: string[] | undefined,
  registry: Registry,
  keepsCase = false,
): TypeSchema {
  const [{ type, module }] = rows as [DocumentRow];
  const keys = recorded ?? inferKeys(rows, keepsCase);
  return new TypeSchema({
    name: type,
    module: { name: module ?? '' },
    properties: keys.map((name) => ({ ...UNDESCRIBED.property(name), key: true })),
    traits: { tenancy: tenanciesOf(registry.platforms).get(module?.toLowerCase() ?? '') },
    inferred: true,
  });
}

/** One warning, however many types an old export has that the catalog lacks. */
function warnOfGuesses(guesses: { schema: TypeSchema; row: DocumentRow }[], diagnostics: Diagnostics): void {
  const [first] = guesses;
  if (!first) return;
  const keyOf = ({ keys }: TypeSchema): string => keys.map(({ name }) => name).join(', ') || 'none';
  const message =
    guesses.length === 1
      ? `${first.schema.name} is not in the catalog, so its key was inferred: ${keyOf(first.schema)}. Use --module-path for its real schema`
      : `${guesses.length} types are not in the catalog, so the key of each was inferred: ` +
        `${guesses.map(({ schema }) => `${schema.name} (${keyOf(schema)})`).join(', ')}. Use --module-path for their real schemas`;
  diagnostics.warn(message, { ...first.row.place(), path: undefined });
}

/** Files a row's notes under the schema's spelling of each property name. */
function notesOf(schema: TypeSchema, notes: Record<string, Note>): Record<string, Note> {
  return Object.fromEntries(
    Object.entries(notes).map(([name, note]) => [
      schema.find(name)?.name ?? name,
      { ...note, reason: withhold(note.reason) },
    ]),
  );
}

function resolveSchemas(
  document: ConfigurationDocument,
  registry: Registry,
  diagnostics: Diagnostics,
): Map<string, TypeSchema> {
  const byType = new Map<string, DocumentRow[]>();
  for (const row of document.rows) {
    const rows = byType.get(row.type.toLowerCase());
    if (rows) rows.push(row);
    else byType.set(row.type.toLowerCase(), [row]);
  }
  const schemas = new Map<string, TypeSchema>();
  const guesses: Parameters<typeof warnOfGuesses>[0] = [];
  for (const [folded, rows] of byType) {
    const [first] = rows as [DocumentRow];
    const recorded = document.keys && own(document.keys, first.type);
    const known = registry.find(folded, statedVersions(document));
    const isUnknown = !known || isAnotherModules(known, first.module ? [first.module] : [], rows);
    const schema = isUnknown && document.relaxed ? inferSchema(rows, recorded, registry, document.keepsCase) : known;
    if (schema?.inferred && !recorded) guesses.push({ schema, row: first });
    if (schema) schemas.set(folded, schema);
    else
      diagnostics.error(`is not a known resource type${didYouMean(first.type, registry.names())}`, {
        ...first.place(),
        path: first.type,
      });
  }
  warnOfGuesses(guesses, diagnostics);
  return schemas;
}

type Read = { row: DocumentRow; instance: Instance };

/** Turns each `[Type]name` into the key of the instance that it names, on the row's own node if that has one. */
function dependencyResolver(read: Read[], diagnostics: Diagnostics): (row: DocumentRow) => InstanceReference[] {
  const anywhere = new Map<string, Instance>();
  const byNode = new Map<string | null, Map<string, Instance>>();
  const index = (): void => {
    const hasSeveralNodes = read.some(({ row }) => row.node !== read[0]!.row.node);
    for (const { row, instance } of read) {
      const id = `[${row.type}]${row.name ?? instance.key}`.toLowerCase();
      anywhere.set(id, instance);
      if (!hasSeveralNodes) continue;
      if (!byNode.has(row.node)) byNode.set(row.node, new Map());
      byNode.get(row.node)!.set(id, instance);
    }
  };
  return (row) => {
    if (anywhere.size === 0) index();
    const references: InstanceReference[] = [];
    for (const id of row.dependsOn!) {
      const folded = id.toLowerCase();
      const target = byNode.get(row.node)?.get(folded) ?? anywhere.get(folded);
      if (target) references.push({ type: target.schema.name, key: target.key });
      else {
        const message = `DependsOn names ${id}, which is not in this file; it is left out`;
        diagnostics.warnOnce(`dangling ${row.place().file}`, message, () => ({
          ...row.place('DependsOn'),
          path: undefined,
        }));
      }
    }
    return references;
  };
}

/** Whether a row has in this property what Windows' own resource takes, unlike its successor in the catalog. */
function isWindowsOwnSetting({ type, module, properties }: DocumentRow, property: string, registry: Registry): boolean {
  const windows = registry.platforms.find(({ windowsModule }) => windowsModule)?.windowsModule;
  if (!windows || (module && sameName(module, windows.successor))) return false;
  const adds = own(windows.types, keyInAnyCase(windows.types, type) ?? type)?.adds ?? {};
  const values = own(adds, keyInAnyCase(adds, property) ?? property);
  return values === true || !!values?.some((value) => sameName(value, String(ownInAnyCase(properties, property))));
}

function rowPlace(row: DocumentRow, path: string): Place {
  const place = row.place(/^[^.[]*/.exec(path)![0] || undefined);
  return { ...place, path: [place.path ?? row.type, path].filter(Boolean).join('.') };
}

/** Checks the rows of a snapshot, script or MOF. A faulty one is reported and left out. */
export function readDocument(document: ConfigurationDocument, registry: Registry, builder: ConfigurationBuilder): void {
  const { diagnostics } = builder;
  const { file, relaxed = false } = document;
  const schemas = resolveSchemas(document, registry, diagnostics);
  const kept = new Set<string>();
  let current: DocumentRow;
  let sourceSchema: TypeSchema | undefined;
  const normaliser = new Normaliser(
    relaxed ? 'relaxed' : 'desired',
    {
      error: (path, message) => diagnostics.error(message, rowPlace(current, path)),
      warn: (path, message, group) => diagnostics.warnOnce(`${file} ${group}`, message, () => rowPlace(current, path)),
      kept: (what) => {
        const property = what.slice(what.lastIndexOf('.') + 1);
        if (!sourceSchema?.find(property) && !isWindowsOwnSetting(current, property, registry)) kept.add(what);
      },
    },
    document.untyped,
    registry.secretMarks,
  );

  const nodeNames = new Map<string, string>();
  const nodeName = (name: string): string =>
    nodeNames.get(name) ?? nodeNames.set(name, builder.node({ name })).get(name)!;
  const typeName = (type: string): string =>
    (schemas.get(type.toLowerCase()) ?? registry.find(type, statedVersions(document)))?.name ?? type;
  for (const node of document.nodes ?? []) builder.node(node);
  const collected = document.collected?.map(({ type, node }) => ({
    type: typeName(type),
    node: node && nodeName(node),
  }));
  const covered = new Set(collected?.map(({ type }) => type));

  const read: Read[] = [];
  for (current of document.rows) {
    const schema = schemas.get(current.type.toLowerCase());
    if (!schema) continue;
    const { module, type } = current;
    sourceSchema = module && !sameName(module, schema.module.name) ? registry.declaredIn([module], type) : undefined;
    const errors = diagnostics.errors.length;
    const properties = normaliser.row(schema, current.properties);
    if (diagnostics.errors.length > errors) continue;
    const { builtIn, notes, objectId } = current;
    const node = current.node === null ? null : nodeName(current.node);
    const extras = (builtIn || notes || sourceSchema || objectId !== undefined) && {
      ...(sourceSchema && { sourceSchema }),
      ...(objectId && { objectIds: [objectId] }),
      ...(builtIn && { builtIn }),
      ...(notes && { notes: notesOf(schema, notes) }),
    };
    read.push({
      row: current,
      instance: makeInstance(schema, node, properties, extras || undefined),
    });
    if (collected && !covered.has(schema.name)) collected.push({ type: schema.name, node });
  }

  const resolve = dependencyResolver(read, diagnostics);
  for (const { row, instance } of read) {
    const dependsOn = row.dependsOn?.length ? resolve(row) : [];
    if (dependsOn.length > 0) Object.assign(instance, { dependsOn });
    builder.add(instance, () => row.place(), relaxed);
  }
  builder.describe({ ...document, collected });

  if (kept.size > 0) {
    const names = [...kept].sort(compareNames);
    const shown =
      names.slice(0, MOST_NAMED).join(', ') +
      (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '');
    diagnostics.warn(`kept what the catalog lacks, probably from another module version: ${shown}`, { file });
  }
}
