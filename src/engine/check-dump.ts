import { z } from 'zod';
import { DEPTH_ADVICE, asList, isUnexpandedList, isUnexpandedObject, showValue } from '../model/coerce.js';
import { removeItem } from '../model/collection.js';
import { conform, type Fault } from '../model/conform.js';
import { DUMP_FORMAT_VERSION, type Dump, type RawDump, type Tables } from '../model/environment.js';
import { RevdscError, childPath, didYouMean, type Diagnostics, type Place } from '../model/problems.js';
import { gapSchema, nodeFactsSchema, storedStepSchema } from '../model/provenance-schemas.js';
import { MODES } from '../model/schema.js';
import type { Section } from '../model/resource.js';
import { isObject, type JsonObject } from '../model/values.js';
import { locatorOf } from './locate.js';
import type { Registry } from './registry.js';

function sectionShape(sections: Section[]): Record<string, z.ZodType> {
  return Object.fromEntries(sections.map(({ name, schema }) => [name, schema.optional()]));
}

/**
 * The schema of a dump with this registry's sections. The rows of tables are checked separately, against their
 * types.
 */
export function dumpSchema(registry: Registry): z.ZodObject {
  const sections = registry.sections();
  const resources = z.record(z.string(), z.unknown()).optional();
  const node = nodeFactsSchema.extend({ resources, ...sectionShape(sections.filter(({ scope }) => scope === 'node')) });
  return z.looseObject({
    $schema: z.string().optional(),
    formatVersion: z.int().min(1).optional(),
    name: z.string().optional(),
    $mode: z.enum(MODES).optional().describe('In a dump that was built from an export: the mode of that export.'),
    gaps: z.array(gapSchema).optional().describe('What could not be read, and so is unknown rather than absent.'),
    byHand: z.array(storedStepSchema).optional().describe('The settings that no resource can state.'),
    nodes: z.array(node).optional(),
    resources,
    ...sectionShape(sections.filter(({ scope }) => scope !== 'node')),
  });
}

function checkTables(
  tables: JsonObject,
  path: string,
  registry: Registry,
  fail: (path: string, message: string) => void,
): void {
  for (const [written, table] of Object.entries(tables)) {
    const here = childPath(path, written);
    const name = registry.find(written)?.name;
    if (name !== written) delete tables[written];
    if (name === undefined) {
      fail(here, `is not a known resource type${didYouMean(written, registry.names())}`);
    } else if (name !== written && Object.hasOwn(tables, name)) {
      fail(here, `is a second table of ${name}; join the two`);
    } else if (typeof table !== 'object') {
      delete tables[name];
      const shallow = isUnexpandedList(table) || isUnexpandedObject(table);
      fail(here, shallow ? `is not data: ${DEPTH_ADVICE}` : `is ${showValue(table)}; expected a list of rows`);
    } else {
      const rows = ((tables as Tables)[name] = asList(table));
      rows.forEach((row, index) => {
        if (isObject(row)) return;
        const message = isUnexpandedObject(row)
          ? `is not data: ${DEPTH_ADVICE}`
          : `is ${showValue(row)}; expected an object`;
        fail(childPath(here, index), message);
      });
    }
  }
}

function warnOfUnread(object: JsonObject, known: string[], place: Place, diagnostics: Diagnostics): void {
  for (const name of Object.keys(object).filter((key) => !known.includes(key))) {
    diagnostics.warnOnce(
      `${place.file} unread ${place.path ? 'in a node' : ''} ${name}`,
      'is read by no resource, so it is not exported, and is compared only as plain data; is a --plugin missing?',
      () => ({ file: place.file, path: childPath(place.path, name) }),
    );
  }
}

function faultPlace(raw: RawDump, { path, holder }: Fault): Place {
  const place = holder && raw.locate?.(holder.item);
  return place ? { ...place, path: path.slice(path.lastIndexOf('.') + 1) } : { file: raw.file, path };
}

/**
 * Checks a dump and brings it into shape, in place. A faulty item is reported and taken out, so that the rest
 * can be read.
 */
export function checkDump(
  raw: RawDump,
  schema: z.ZodObject,
  registry: Registry,
  diagnostics: Diagnostics,
): { dump: Dump; locate: (item: object) => Place | undefined } {
  const { file } = raw;
  const { value, faults } = conform(schema, raw.data);
  const dump = value as Dump;
  if (typeof dump.formatVersion === 'number' && dump.formatVersion > DUMP_FORMAT_VERSION) {
    throw new RevdscError(
      `is ${dump.formatVersion}, but this revdsc reads up to ${DUMP_FORMAT_VERSION}; upgrade revdsc`,
      { file, path: 'formatVersion' },
    );
  }
  for (const fault of faults) diagnostics.error(fault.message, faultPlace(raw, fault));

  const fail = (path: string, message: string): void => diagnostics.error(message, { file, path });
  const nodeFields = Object.keys((schema.shape.nodes as z.ZodOptional<z.ZodArray<z.ZodObject>>).unwrap().element.shape);
  warnOfUnread(dump, Object.keys(schema.shape), { file }, diagnostics);
  if (isObject(dump.resources)) checkTables(dump.resources, 'resources', registry, fail);
  const names = new Map<string, number>();
  (Array.isArray(dump.nodes) ? dump.nodes : []).forEach((node, index) => {
    if (!isObject(node)) return;
    const path = childPath('nodes', index);
    const name = String(node.name).toLowerCase();
    if (names.has(name) && node.name) fail(path, `has the same name as nodes[${names.get(name)}]: ${node.name}`);
    names.set(name, index);
    warnOfUnread(node, nodeFields, { file, path }, diagnostics);
    if (isObject(node.resources)) checkTables(node.resources, `${path}.resources`, registry, fail);
  });

  const locate = locatorOf(raw);
  // Taking out a faulty item shifts those after it, so record where each item is in the file first.
  if (faults.length > 0) locate(dump);
  for (const { holder, path } of faults) {
    if (holder) removeItem(holder.list, holder.item);
    else delete dump[/^[^.[]*/.exec(path)![0]];
  }
  return { dump, locate };
}
