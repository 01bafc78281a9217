// A script, MOF or DSC v3 document has no place for what its source did not collect, so comments at its end say it.
import { z } from 'zod';
import { asciiJson } from '../io/encode.js';
import { compareNames } from '../model/canonical.js';
import type { Collected, ConfigurationDocument } from '../model/configuration.js';
import { groupBy } from '../model/groups.js';
import { resourceId, type Plan } from '../model/plan.js';
import { RevdscError } from '../model/problems.js';
import { gapSchema, nodeFactsSchema, selectionSchema } from '../model/provenance-schemas.js';
import { departureFields, departureRecords, remarksText, withTrueValues } from './departures.js';

const FORMAT_VERSION = 1;
const NAMES_A_LINE = 5;

const recordSchema = z.object({
  formatVersion: z.int().optional(),
  name: z.string().optional(),
  selection: selectionSchema.optional(),
  /** The source was someone else's script, which is taken to be whole. */
  whole: z.boolean().optional(),
  schemaVersions: z.record(z.string(), z.string()).optional(),
  statesRemovals: z.boolean().optional(),
  /** The source had settings that no resource can state, which only the comments name. */
  byHand: z.boolean().optional(),
  node: nodeFactsSchema.optional(),
  on: z.string().optional(),
  collected: z.array(z.string()).optional(),
  builtIn: z.array(z.string()).optional(),
  gap: gapSchema.optional(),
  asset: z.object({ name: z.string(), account: z.string() }).optional(),
  keys: z.object({ type: z.string(), names: z.array(z.string()) }).optional(),
  ...departureFields,
});

type ProvenanceRecord = z.infer<typeof recordSchema>;

export interface TrailerOptions {
  /** For a file that holds this node alone. */
  node?: string;
  /** Accounts by the name of their Azure Automation asset. */
  assets?: Readonly<Record<string, string>>;
}

function* inLines(names: readonly string[]): Iterable<string[]> {
  for (let at = 0; at < names.length; at += NAMES_A_LINE) yield names.slice(at, at + NAMES_A_LINE);
}

type NodePart = Pick<Plan['configuration'], 'nodes' | 'gaps'> & { plans: Plan['nodes']; collected: Collected[] };

const nodeParts = new WeakMap<Plan, (node: string) => NodePart>();

/** What the file of each node records. A plan is sorted out once, as it may have thousands of nodes. */
function nodePartsOf({
  configuration: { nodes, collected = [], gaps },
  nodes: plans,
}: Plan): (node: string) => NodePart {
  const typesOf = (some: Plan['nodes']): Set<string> =>
    new Set(some.flatMap(({ steps }) => steps.map(({ instance }) => instance.schema.name)));
  const anywhere = typesOf(plans);
  const plansOn = groupBy(plans, ({ node }) => node);
  const factsOn = groupBy(nodes, ({ name }) => name);
  const collectedOn = groupBy(collected, ({ node }) => node ?? undefined);
  const gapsOn = groupBy(gaps, ({ node }) => node);
  return (node) => {
    const own = plansOn.get(node) ?? [];
    const here = typesOf(own);
    // What belongs to no node is recorded where its instances are, and everywhere if it has none.
    const pick = <Entry extends { type: string }>(byNode: Map<string | undefined, Entry[]>): Entry[] => [
      ...(byNode.get(undefined) ?? []).filter(({ type }) => here.has(type) || !anywhere.has(type)),
      ...(byNode.get(node) ?? []),
    ];
    return { plans: own, nodes: factsOn.get(node) ?? [], collected: pick(collectedOn), gaps: pick(gapsOn) };
  };
}

function partOf(plan: Plan, node: string | undefined): NodePart {
  const { nodes, collected = [], gaps } = plan.configuration;
  if (node === undefined) return { plans: plan.nodes, nodes, collected, gaps };
  if (!nodeParts.has(plan)) nodeParts.set(plan, nodePartsOf(plan));
  return nodeParts.get(plan)!(node);
}

function* recordsOf(plan: Plan, { node: only, assets = {} }: TrailerOptions): Iterable<ProvenanceRecord> {
  const { name, selection, schemaVersions, statesRemovals, byHand = [], omitsSettingsByHand } = plan.configuration;
  const { plans, nodes, collected, gaps } = partOf(plan, only);

  yield {
    formatVersion: FORMAT_VERSION,
    name,
    selection: selection as ProvenanceRecord['selection'],
    whole: !plan.configuration.collected || undefined,
    schemaVersions,
    statesRemovals,
    byHand: byHand.length > 0 || omitsSettingsByHand,
  };
  for (const node of nodes) yield { node: { ...node } };
  for (const [node, entries] of groupBy(collected, (entry) => entry.node)) {
    for (const types of inLines(entries.map(({ type }) => type))) yield { on: node ?? undefined, collected: types };
  }
  for (const gap of gaps) yield { gap };
  for (const { node, steps } of plans) {
    const marked = steps.filter(({ instance }) => instance.builtIn).map(resourceId);
    for (const builtIn of inLines(marked)) yield { on: node, builtIn };
  }
  yield* departureRecords(plan, plans, only);
  const schemas = new Set(plans.flatMap(({ steps }) => steps.map(({ instance }) => instance.schema)));
  for (const { name: type, inferred, keys } of [...schemas].sort((a, b) => compareNames(a.name, b.name))) {
    if (inferred) yield { keys: { type, names: keys.map((key) => key.name) } };
  }
  for (const [asset, account] of Object.entries(assets)) yield { asset: { name: asset, account } };
}

/** Comment lines for the very end of a file. */
export function provenanceTrailer(plan: Plan, marker: '#' | '//', options: TrailerOptions = {}): string {
  let text = remarksText(plan, marker, options.node);
  text += `${marker} What the export covered. revdsc reads these lines, to tell what is absent from what is unknown.\n`;
  for (const record of recordsOf(plan, options)) {
    // Kept to ASCII, so that no line break of any kind ends the comment.
    const json = asciiJson(JSON.stringify(record));
    text += `${marker} revdsc: ${json}\n`;
  }
  return text;
}

/** Only the comments that end the file count: anywhere else, such a line may be a part of a value. */
function readRecords(text: string, file: string): ProvenanceRecord[] {
  const records: ProvenanceRecord[] = [];
  for (let end = text.length; end > 0;) {
    const start = text.lastIndexOf('\n', end - 1);
    const line = text.slice(start + 1, end).trim();
    end = start;
    if (line !== '' && !/^(#|\/\/)/.test(line)) break;
    const json = /^(?:#|\/\/) revdsc: (\{.*\})$/.exec(line)?.[1];
    if (json === undefined) continue;
    try {
      records.push(recordSchema.parse(JSON.parse(json)));
    } catch {
      const place = { file, line: text.slice(0, start + 1).split('\n').length };
      throw new RevdscError('this "revdsc:" comment is damaged; restore it, or remove all of them', place);
    }
  }
  return records.reverse();
}

/** Accounts by the name of their Azure Automation asset. */
export function recordedAssets(text: string, file = 'the script'): Record<string, string> {
  return Object.fromEntries(
    readRecords(text, file).flatMap(({ asset }) => (asset ? [[asset.name, asset.account]] : [])),
  );
}

/** Adds what the end of a file that revdsc wrote records. Any other file's document is returned as it is. */
export function withProvenance(document: ConfigurationDocument, text: string): ConfigurationDocument {
  const { file } = document;
  const records = readRecords(text, file);
  const head = records.find(({ formatVersion }) => formatVersion !== undefined);
  if (!head) return document;
  if (head.formatVersion! > FORMAT_VERSION)
    throw new RevdscError('was written by a later revdsc; upgrade revdsc', { file });

  const builtIn = new Set(
    records.flatMap(({ on, builtIn: ids = [] }) => ids.flatMap((id) => [`${on}\0${id}`, `null\0${id}`])),
  );
  const collected = records.flatMap(({ on, collected: types = [] }) =>
    types.map((type) => ({ type, node: on ?? null })),
  );
  const keys = records.flatMap((record) => (record.keys ? [[record.keys.type, record.keys.names] as const] : []));
  for (const row of builtIn.size > 0 ? document.rows : [])
    if (builtIn.has(`${row.node}\0[${row.type}]${row.name}`)) row.builtIn = true;
  return {
    ...document,
    name: head.name,
    ...(head.schemaVersions && { schemaVersions: head.schemaVersions }),
    ...(head.statesRemovals && { statesRemovals: true }),
    ...(head.byHand && { omitsSettingsByHand: true }),
    selection: head.selection && { mode: 'default', include: [], exclude: [], ...head.selection },
    nodes: [...(document.nodes ?? []), ...records.flatMap(({ node }) => node ?? [])],
    collected: head.whole ? document.collected : collected,
    gaps: [...(document.gaps ?? []), ...records.flatMap(({ gap }) => gap ?? [])],
    keys: { ...document.keys, ...Object.fromEntries(keys) },
    rows: withTrueValues(document.rows, records, file),
  };
}
