// Some values are written differently, or left out, because the real DSC module would throw on them or do harm.
// The comments at the end of the script record the true values, so that a diff against the source still matches.
import { z } from 'zod';
import type { DocumentRow } from '../model/configuration.js';
import { identical } from '../model/differences.js';
import { addTo, groupBy } from '../model/groups.js';
import { resourceId, type Departures, type Plan } from '../model/plan.js';
import {
  isObject,
  keyInAnyCase,
  own,
  ownInAnyCase,
  setOwn,
  type JsonObject,
  type Properties,
} from '../model/values.js';
import { commentText } from './script/quote.js';

const values = z.record(z.string(), z.unknown());

export const departureFields = {
  /** Blocks with the same departure. Null stands for a property that is not there. */
  rewritten: z.object({ source: values, written: values, blocks: z.array(z.string()) }).optional(),
  omitted: z.object({ type: z.string(), properties: values, builtIn: z.boolean().optional() }).optional(),
};

type DepartureRecord = z.infer<z.ZodObject<typeof departureFields>> & { on?: string };

const BLOCKS_A_LINE = 5;

const jsonOf = (value: unknown): string =>
  JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? `${part}` : part));

/** The JSON of the properties in which a block departs from its source, or nothing if it does not. */
function differing(source: Readonly<Properties>, written: Readonly<Properties>): string | undefined {
  const names: string[] = [];
  for (const name in source) if (!identical(source[name], own(written, name))) names.push(name);
  for (const name in written) if (own(source, name) === undefined) names.push(name);
  const side = (state: Readonly<Properties>): string =>
    names.map((name) => `${JSON.stringify(name)}:${jsonOf(own(state, name) ?? null)}`).join();
  return names.length > 0 ? `{"source":{${side(source)}},"written":{${side(written)}}}` : undefined;
}

type OnNodes<Item> = Map<string | undefined, Item[]>;

const sorted = new WeakMap<Departures, { [Part in 'omitted' | 'remarks']: OnNodes<Departures[Part][number]> }>();

/** What goes into the file of one node, or of all. A plan is sorted out once, as it may have thousands of nodes. */
function partOf(departures: Departures, only: string | undefined): Pick<Departures, 'omitted' | 'remarks'> {
  if (only === undefined) return departures;
  const byNode = <Item extends { node?: string }>(items: Item[]): OnNodes<Item> => groupBy(items, ({ node }) => node);
  if (!sorted.has(departures))
    sorted.set(departures, { omitted: byNode(departures.omitted), remarks: byNode(departures.remarks) });
  const { omitted, remarks } = sorted.get(departures)!;
  const here = <Item>(items: OnNodes<Item>): Item[] => [...(items.get(only) ?? []), ...(items.get(undefined) ?? [])];
  return { omitted: here(omitted), remarks: here(remarks) };
}

/** The steps by hand and the like, as comment lines with a blank one after them. */
export function remarksText({ departures }: Plan, marker: string, only?: string): string {
  const lines = (departures ? partOf(departures, only).remarks : []).map(
    ({ text }) => `${marker} ${commentText(text)}\n`,
  );
  return lines.length > 0 ? `${lines.join('')}\n` : '';
}

/** `plans` are the nodes that the file holds, and `only` is its node if it is for one alone. */
export function* departureRecords(
  { departures }: Plan,
  plans: Plan['nodes'],
  only?: string,
): Iterable<DepartureRecord> {
  if (!departures) return;
  for (const { node, steps } of departures.rewritten.size > 0 ? plans : []) {
    const alike = new Map<string, string[]>();
    for (const step of steps) {
      const source = departures.rewritten.get(step.instance);
      const json = source && differing(source, step.instance.properties);
      if (json) addTo(alike, json, resourceId(step));
    }
    for (const [json, ids] of alike) {
      const sides = JSON.parse(json) as { source: JsonObject; written: JsonObject };
      for (let at = 0; at < ids.length; at += BLOCKS_A_LINE)
        yield { on: node, rewritten: { ...sides, blocks: ids.slice(at, at + BLOCKS_A_LINE) } };
    }
  }
  for (const { instance, node = plans[0]!.node } of partOf(departures, only).omitted) {
    const { schema, properties, builtIn } = instance;
    const stated = Object.entries(properties).filter(([name]) => !schema.property(name).readOnly);
    const plain = JSON.parse(jsonOf(Object.fromEntries(stated))) as JsonObject;
    yield { on: node, omitted: { type: schema.name, properties: plain, builtIn } };
  }
}

/** A form of a value that is the same whether it is about to be written or was read back from any format. */
function comparableForm(value: unknown): string {
  if (value === undefined || value === null) return '';
  if (Array.isArray(value)) return value.map(comparableForm).join('\0');
  if (!isObject(value)) return `'${String(value as string).replaceAll('\r\n', '\n')}`;
  const members = Object.entries(value).filter(([name, member]) => name !== '$class' && comparableForm(member) !== '');
  return `{${members
    .map(([name, member]) => `${name.toLowerCase()}=${comparableForm(member)}`)
    .sort()
    .join('\0')}}`;
}

/** Puts a block's true values back. If someone has edited one of them in the file, none is put back, so that a diff shows the edit. */
function restore(row: DocumentRow, { source, written }: NonNullable<DepartureRecord['rewritten']>): void {
  const properties = { ...row.properties };
  const names = Object.keys(source);
  const isAsWritten = (name: string): boolean =>
    comparableForm(ownInAnyCase(properties, name)) === comparableForm(own(written, name));
  if (!names.every(isAsWritten)) return;
  for (const name of names) {
    delete properties[keyInAnyCase(properties, name) ?? name];
    if (source[name] !== null) setOwn(properties, name, source[name]);
  }
  row.properties = properties;
}

/** A file's rows as its source had them. */
export function withTrueValues(rows: DocumentRow[], records: readonly DepartureRecord[], file: string): DocumentRow[] {
  const rewritten = new Map<string, NonNullable<DepartureRecord['rewritten']>>();
  const omitted: DocumentRow[] = [];
  for (const { on, ...record } of records) {
    for (const id of record.rewritten?.blocks ?? [])
      rewritten.set(`${on}\0${id}`, record.rewritten!).set(`null\0${id}`, record.rewritten!);
    if (record.omitted) omitted.push({ ...record.omitted, node: on ?? null, place: () => ({ file }) });
  }
  for (const row of rewritten.size > 0 ? rows : []) {
    const record = rewritten.get(`${row.node}\0[${row.type}]${row.name}`);
    if (record) restore(row, record);
  }
  return omitted.length > 0 ? [...rows, ...omitted] : rows;
}
