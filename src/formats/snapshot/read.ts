import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { Input } from '../../io/input.js';
import { showValue } from '../../model/coerce.js';
import type { Collected, ConfigurationDocument, DocumentRow, Note } from '../../model/configuration.js';
import { conform } from '../../model/conform.js';
import { Diagnostics, RevdscError, childPath, didYouMean, type Place } from '../../model/problems.js';
import { gapSchema, nodeFactsSchema, selectionSchema, storedStepSchema } from '../../model/provenance-schemas.js';
import { organizationNamed } from '../../model/tenancy.js';
import { isObject, own, type JsonObject } from '../../model/values.js';
import type { ReadContext } from '../format.js';
import { positionFinder } from '../positions.js';
import { readYaml } from '../yaml/read.js';
import { SNAPSHOT_FORMAT_VERSION, SPLIT_HEAD_FILE } from './layout.js';
import { refuseCutShort, refuseMissingParts, refuseStrayPart } from './whole.js';

const tables = z.record(z.string(), z.unknown()).optional();
const nodeSchema = nodeFactsSchema.extend({ resources: tables });
const snapshotSchema = z.object({
  formatVersion: z.int().min(1).optional(),
  name: z.string().optional(),
  selection: selectionSchema.optional(),
  organization: z.object({ name: z.string().optional(), id: z.string().optional() }).optional(),
  relaxed: z.boolean().optional(),
  statesRemovals: z.boolean().optional(),
  whole: z.boolean().optional(),
  moduleVersions: z.record(z.string(), z.string()).optional(),
  schemaVersions: z.record(z.string(), z.string()).optional(),
  inferred: z.record(z.string(), z.object({ module: z.string().optional(), keys: z.array(z.string()) })).optional(),
  gaps: z.array(gapSchema).optional(),
  byHand: z.array(storedStepSchema).optional(),
  nodes: z.array(nodeSchema).optional(),
  resources: tables,
});
const extrasSchema = z.object({
  DependsOn: z.array(z.string()).optional(),
  $builtIn: z.boolean().optional(),
  $objectId: z.string().optional(),
  $notes: z.record(z.string(), z.object({ level: z.string(), reason: z.string() })).optional(),
});

/** One file's text, for naming places in it. */
class Lines {
  readonly #positionOf: ReturnType<typeof positionFinder>;

  constructor(
    readonly file: string,
    private readonly text: string,
    readonly offsets: Map<object, number>,
  ) {
    this.#positionOf = positionFinder(text);
  }

  /** The line of a mapping, or of the first key of that name from there on. */
  place(mapping: object | undefined, key?: string): Place {
    let offset = mapping && this.offsets.get(mapping);
    if (key !== undefined && /^[\w$]+$/.test(key)) {
      const pattern = new RegExp(`(?<![\\w$])${key.replaceAll('$', '\\$')}["']? *:`, 'gi');
      pattern.lastIndex = offset ?? 0;
      const found = pattern.exec(this.text.slice(0, offset === undefined ? undefined : this.#endOfItem(offset)));
      offset = found?.index ?? offset;
    }
    return { file: this.file, line: offset === undefined ? undefined : this.#positionOf(offset).line };
  }

  #endOfItem(offset: number): number {
    const indent = this.#positionOf(offset).column - 1;
    const outdented = new RegExp(`\\n {0,${Math.max(indent - 1, 0)}}[^\\s#]`, 'g');
    outdented.lastIndex = offset;
    return outdented.exec(this.text)?.index ?? this.text.length;
  }
}

class SnapshotRow implements DocumentRow {
  dependsOn?: string[];
  builtIn?: boolean;
  objectId?: string;
  notes?: Record<string, Note>;

  constructor(
    readonly type: string,
    readonly module: string | undefined,
    readonly node: string | null,
    readonly properties: JsonObject,
    private readonly lines: Lines,
  ) {}

  place(property?: string): Place {
    return this.lines.place(this.properties, property);
  }

  /** Moves what is not a property out of the row. */
  takeExtras(diagnostics: Diagnostics): this {
    const row = this.properties;
    // Most rows of a directory have this and no other, so it is spared the slower check.
    if (typeof row.$objectId === 'string') {
      this.objectId = row.$objectId;
      delete row.$objectId;
    }
    if (!(row.$objectId || row.DependsOn || row.dependsOn || row.dependson || '$builtIn' in row || row.$notes))
      return this;
    const { value, faults } = conform(extrasSchema, row, [this.type]);
    for (const { path, message } of faults) diagnostics.error(message, { ...this.place(), path });
    if (faults.length === 0)
      Object.assign(this, { dependsOn: value.DependsOn, builtIn: value.$builtIn, notes: value.$notes });
    for (const name of Object.keys(extrasSchema.shape)) delete row[name];
    return this;
  }
}

function refuseUnknownKeys(mapping: object, known: string[], lines: Lines, diagnostics: Diagnostics): void {
  for (const name of Object.keys(mapping).filter((key) => !known.includes(key))) {
    diagnostics.error(`is not a part of a snapshot${didYouMean(name, known)} Types go under resources`, {
      ...lines.place(mapping, name),
      path: childPath('', name),
    });
  }
}

/** `Type:` with nothing after it is an empty table, not a missing one. */
function fillEmptyTables(holder: unknown): void {
  if (!isObject(holder) || !isObject(holder.resources)) return;
  for (const type of Object.keys(holder.resources)) holder.resources[type] ??= [];
}

async function readFile(input: Input, context: ReadContext): Promise<ConfigurationDocument> {
  const { types } = context;
  const file = input.name;
  const written = input.text();
  const text = written.includes('\r') ? written.replace(/\r\n?/g, '\n') : written;
  refuseCutShort(text, file);
  const { value, offsets } = await readYaml(text, file, context.diagnostics);
  if (!isObject(value))
    throw new RevdscError('is not a snapshot: expected YAML with resources or nodes at its top', { file });
  if (Number(value.formatVersion) > SNAPSHOT_FORMAT_VERSION) {
    const message = `is ${showValue(value.formatVersion)}, but this revdsc reads up to ${SNAPSHOT_FORMAT_VERSION}; upgrade revdsc`;
    throw new RevdscError(message, { file, path: 'formatVersion' });
  }

  const lines = new Lines(file, text, offsets);
  const diagnostics = new Diagnostics();
  for (const holder of [value, value.nodes].flat()) fillEmptyTables(holder);
  const { value: snapshot, faults } = conform(snapshotSchema, value);
  for (const { path, message, holder } of faults) diagnostics.error(message, { ...lines.place(holder?.item), path });
  diagnostics.throwIfFailed();
  const {
    name,
    selection,
    relaxed,
    whole,
    moduleVersions,
    schemaVersions,
    inferred = {},
    gaps,
    byHand = [],
    nodes = [],
  } = snapshot;
  refuseUnknownKeys(snapshot, Object.keys(snapshotSchema.shape), lines, diagnostics);
  for (const node of nodes) refuseUnknownKeys(node, Object.keys(nodeSchema.shape), lines, diagnostics);

  const rows: DocumentRow[] = [];
  const collected: Collected[] = [];
  for (const holder of [snapshot, ...nodes]) {
    const node = holder === snapshot ? null : holder.name!;
    for (const [type, table] of Object.entries(holder.resources ?? {})) {
      if (!relaxed && !types.find(type)) {
        diagnostics.error(`is not a known resource type${didYouMean(type, types.names())}`, {
          ...lines.place(holder, type),
          path: type,
        });
      }
      collected.push({ type, node });
      const module = own(inferred, type)?.module;
      (Array.isArray(table) ? table : [table]).forEach((row: unknown, index) => {
        if (isObject(row)) rows.push(new SnapshotRow(type, module, node, row, lines).takeExtras(diagnostics));
        else
          diagnostics.error('is not a mapping of properties', {
            ...lines.place(holder, type),
            path: `${type}[${index}]`,
          });
      });
    }
  }
  diagnostics.throwIfFailed();
  return {
    file,
    name,
    selection: selection && { mode: 'default', include: [], exclude: [], ...selection },
    organization: organizationNamed(snapshot.organization?.name, snapshot.organization?.id),
    relaxed,
    moduleVersions,
    schemaVersions,
    keys: Object.fromEntries(Object.entries(inferred).map(([type, { keys }]) => [type, keys])),
    gaps,
    byHand,
    statesRemovals: snapshot.statesRemovals,
    nodes,
    collected: whole ? undefined : collected,
    rows,
    untyped: true,
  };
}

export function readSnapshot(input: Input, context: ReadContext): Promise<ConfigurationDocument> {
  if (context.folder !== undefined) refuseStrayPart(input.headText, input.name);
  return readFile(input, context);
}

/** The files are one document, so that an instance may depend on one in another file. */
export async function readSplitSnapshot(folder: string, context: ReadContext): Promise<ConfigurationDocument> {
  const { diagnostics } = context;
  const names = readdirSync(folder).sort();
  const headFile = Input.ofFile(join(folder, SPLIT_HEAD_FILE), diagnostics);
  const head = await readFile(headFile, context);
  refuseMissingParts(headFile.headText, names, headFile.name);
  const parts = [head];
  for (const name of names) {
    if (name === SPLIT_HEAD_FILE || !/^[^.].*\.ya?ml$/i.test(name)) continue;
    parts.push(await readFile(Input.ofFile(join(folder, name), diagnostics), context));
  }
  return {
    ...head,
    file: folder,
    keys: Object.fromEntries(parts.flatMap(({ keys = {} }) => Object.entries(keys))),
    collected: head.collected && parts.flatMap(({ collected = [] }) => collected),
    rows: parts.flatMap(({ rows }) => rows),
  };
}
