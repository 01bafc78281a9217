import { asList } from '../../model/coerce.js';
import { Normaliser } from '../../model/normalise.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../../model/schema.js';
import { replaceScalars, withholdScalar, type Replacer } from '../../model/secrets/data.js';
import { heldIn, mapLeaves } from '../../model/secrets/held.js';
import { WITHHELD, isMarker } from '../../model/secrets/marker.js';
import { soundsSecret } from '../../model/secrets/names.js';
import { KEY_VALUE_CLASS, isObject, own, ownInAnyCase, setOwn, type JsonObject } from '../../model/values.js';
import { scan } from '../capture.js';
import { versionsOfDump } from '../schema-versions.js';
import type { Session } from '../session.js';

const QUIET = { error: () => undefined, warn: () => undefined, kept: () => undefined };

/**
 * Only a resource knows which field holds a property, so each instance is read, and what was withheld from it is
 * looked for in its part of the dump. Returns the texts that the user's own rules leave in sight.
 */
function withholdWhatIsRead(session: Session): Set<unknown> {
  const { secretMarks } = session.registry;
  const normaliser = new Normaliser('state', QUIET, false, secretMarks);
  const spared = new Set<unknown>();
  const bySource = new Map<object, Map<string, string>>();
  for (const store of session.stores()) {
    const context = session.context(store);
    const section = store.resource?.section && context.section(store.resource.section);
    for (const found of scan(session, store, context)) {
      const properties = normaliser.row(store.schema, found.state());
      const held = heldIn(properties);
      if (!held && !secretMarks) continue;
      const inSight = new Set<unknown>();
      mapLeaves(store.schema, properties, ({ value }) => (inSight.add(value), value));
      if (secretMarks) for (const value of inSight) spared.add(value);
      const source = found.source ?? section ?? store.node ?? context.dump;
      for (const { original, shown } of held?.values() ?? []) {
        // A password that is also the account's name is no secret, and the name must stay.
        if (typeof original === 'object' || original === undefined || inSight.has(original)) continue;
        if (!bySource.has(source)) bySource.set(source, new Map());
        bySource.get(source)!.set(String(original), shown);
      }
    }
  }
  for (const [source, shown] of bySource) replaceScalars(source, (value) => shown.get(String(value)) ?? value);
  return spared;
}

/** Leaves only the account of each credential, and searches what the schema does not describe. */
function withholdInRow(schema: ClassSchema, row: JsonObject, search: Replacer): void {
  const reduced = (value: unknown, property: PropertySchema): unknown => {
    if (!isObject(value) && !Array.isArray(value)) return value;
    const items = asList(value);
    if (items[0] !== value) return items.map((item) => reduced(item, property));
    const object = value as JsonObject;
    if (property.type === 'credential' || property.secret) {
      const account = ownInAnyCase(object, '$credential') ?? ownInAnyCase(object, 'UserName');
      return typeof account === 'string' && account.trim() !== '' ? { $credential: account } : WITHHELD;
    }
    if (property.class?.className !== KEY_VALUE_CLASS)
      withholdInRow(nestedSchema(property, String(object.$class)), object, search);
    return object;
  };
  for (const name of Object.keys(row)) {
    const field = { [name]: reduced(row[name], schema.property(name)) };
    if (!schema.find(name)) replaceScalars(field, search);
    setOwn(row, name, field[name]);
  }
}

/** Takes the secrets out of a dump, in place, before it is written to a file that did not have them. */
export function redactDump(session: Session): void {
  const { environment, registry, diagnostics } = session;
  const { dump, locate } = environment;
  const spared = withholdWhatIsRead(session);
  const search: Replacer = (value, names) => {
    if (spared.has(value) || (typeof value === 'string' && isMarker(value))) return value;
    // A section's schema may need a number to stay one, so only the plainest of names count for it.
    return typeof value === 'string' || names.some(soundsSecret) ? withholdScalar(value, names) : value;
  };

  const versions = versionsOfDump(dump, registry);
  for (const holder of [dump, ...(dump.nodes ?? [])]) {
    const sections = registry.sections().filter(({ scope }) => (scope === 'node') === (holder !== dump));
    for (const name of Object.keys(holder)) {
      if (name === 'resources' || (holder === dump && name === 'nodes')) continue;
      const section = sections.find((candidate) => candidate.name === name);
      const field: JsonObject = { [name]: own(holder, name) };
      section?.redact?.(field[name]);
      if (replaceScalars(field, search) === 0) continue;
      setOwn(holder as JsonObject, name, field[name]);
      if (!section)
        diagnostics.warn(`${name} has what look like secrets; they are not copied`, { file: locate(holder).file });
    }
    for (const [type, rows] of Object.entries(holder.resources ?? {})) {
      const schema = registry.require(type, versions);
      for (const row of rows) if (isObject(row)) withholdInRow(schema, row, search);
    }
  }
}
