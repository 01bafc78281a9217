// A dump holds more than its resources read, so every field of it is renamed, and not only those behind a property.
import { z } from 'zod';
import { addTo, memoised } from '../../model/groups.js';
import { Normaliser } from '../../model/normalise.js';
import { Diagnostics } from '../../model/problems.js';
import type { Section } from '../../model/resource.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../../model/schema.js';
import { mapLeaves } from '../../model/secrets/held.js';
import { KEY_VALUE_CLASS, isObject, setOwn, type JsonObject, type Properties } from '../../model/values.js';
import { scan } from '../capture.js';
import { Session } from '../session.js';
import type { Anonymizer } from './anonymizer.js';

const QUIET = { error: () => undefined, warn: () => undefined, kept: () => undefined };

/** The fields of the dump's own records, such as gaps, and those of them whose values are revdsc's words. */
const OWN_FIELDS = new Set('key node reason value values where outside below'.split(' '));
const OWN_VALUES = new Set(['type', 'property', 'action']);
const NODE_FACTS = new Set(['os', 'sqlVersion', 'patches', 'roles']);

/** What a section's schema names: its fields, each with its allowed values. */
function declaredIn(section: Section | undefined): Map<string, unknown[]> {
  const fields = new Map<string, unknown[]>();
  const visit = (schema: unknown, field: string): void => {
    if (typeof schema !== 'object' || schema === null) return;
    const { properties = {}, enum: values = [], const: value, ...rest } = schema as JsonObject;
    for (const allowed of [...(values as unknown[]), value]) addTo(fields, field, allowed);
    for (const [name, member] of Object.entries(properties as JsonObject)) visit(member, name);
    for (const part of Object.values(rest)) visit(part, field);
  };
  if (section) visit(z.toJSONSchema(section.schema, { unrepresentable: 'any', io: 'input' }), '');
  fields.delete('');
  return fields;
}

/**
 * Only a resource knows which field holds a property. So each instance is read, and where a property's role has decided
 * what becomes of a text, the same is noted for that text in the instance's part of the dump.
 */
function decidedByRole({ environment, registry }: Session, anonymizer: Anonymizer): Map<object, Map<string, string>> {
  const session = new Session(environment, registry, new Diagnostics());
  const normaliser = new Normaliser('state', QUIET, false, registry.secretMarks);
  const bySource = new Map<object, Map<string, string>>();
  for (const store of session.stores()) {
    const { schema, resource } = store;
    if (!resource) continue;
    const context = session.context(store);
    for (const found of scan(session, store, context)) {
      const source = found.source ?? (resource.section && context.section(resource.section)) ?? context.dump;
      const properties = normaliser.row(schema, found.state());
      const decided = bySource.get(source) ?? bySource.set(source, new Map()).get(source)!;
      mapLeaves(schema, properties, ({ value, property, owner }) => {
        if (typeof value !== 'string') return value;
        const renamed = anonymizer.value(
          value,
          property,
          owner === properties ? schema : classOf(schema, owner),
          owner,
        );
        // Where two properties have one text, to replace it is the safe choice.
        if (renamed !== value || !decided.has(value)) decided.set(value, renamed);
        return value;
      });
    }
  }
  return bySource;
}

/** The class of an instance that is nested at any depth. */
function classOf(schema: ClassSchema, { $class }: Readonly<Properties>): ClassSchema {
  const classes = new Set([schema]);
  for (const { properties, subclasses } of classes)
    for (const other of [...subclasses, ...properties.flatMap((property) => property.class ?? [])]) classes.add(other);
  return [...classes].find(({ className }) => className === $class) ?? nestedSchema(schema.property(''), '');
}

const mapEntries = (object: object, map: (name: string, value: unknown) => [string, unknown]): JsonObject =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => map(name, value)));

class DumpRenamer {
  readonly #decided: Map<object, Map<string, string>>;
  readonly #declared = memoised(declaredIn);

  constructor(
    private readonly session: Session,
    private readonly anonymizer: Anonymizer,
  ) {
    this.#decided = decidedByRole(session, anonymizer);
  }

  /** The dump itself, or one of its nodes. */
  holder(holder: JsonObject, scope: 'environment' | 'node'): JsonObject {
    const { anonymizer, session } = this;
    const sections = session.registry.sections().filter((section) => (section.scope ?? 'environment') === scope);
    return mapEntries(holder, (name, value) => {
      if (value === undefined || value === null || name === 'formatVersion') return [name, value];
      if (name === '$mode') return [name, this.#own(value)];
      if (name === 'name') return [name, anonymizer.text(value as string)];
      if (name === 'resources') return [name, this.#tables(value as Record<string, unknown[]>)];
      if (scope === 'node' && NODE_FACTS.has(name)) {
        const fact = (text: string): string => anonymizer.fact(text, name);
        return [name, Array.isArray(value) ? value.map(fact) : fact(value as string)];
      }
      if (scope === 'environment') {
        if (name === 'nodes') return [name, (value as JsonObject[]).map((node) => this.holder(node, 'node'))];
        if (name === 'gaps' || name === 'byHand') return [name, this.#record(value)];
        if (name === 'moduleVersions') return [name, this.#own(value)];
      }
      const section = sections.find((candidate) => candidate.name === name);
      const above = [holder, session.environment.dump].flatMap((one) => this.#decided.get(one) ?? []);
      return [section ? name : anonymizer.text(name), this.#field(value, name, section, above)];
    });
  }

  #own(value: unknown): unknown {
    for (const text of isObject(value) ? Object.values(value) : [value])
      this.anonymizer.texts.keep(String(text), 'schema');
    return value;
  }

  #record(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.#record(item));
    if (!isObject(value)) return typeof value === 'string' ? this.anonymizer.text(value) : value;
    return mapEntries(value, (name, item) => {
      if (name === 'property' && 'key' in value) return [name, this.anonymizer.data(item)];
      if (OWN_VALUES.has(name)) return [name, this.#own(item)];
      if (name === 'value' && 'reason' in value) return [name, this.anonymizer.data(item)];
      return [OWN_FIELDS.has(name) ? name : this.anonymizer.text(name), this.#record(item)];
    });
  }

  #tables(tables: Record<string, unknown[]>): JsonObject {
    return mapEntries(tables, (type, rows) => {
      const schema = this.session.registry.require(type);
      return [type, (rows as unknown[]).map((row) => (isObject(row) ? this.#row(schema, row) : row))];
    });
  }

  #row(schema: ClassSchema, row: JsonObject): JsonObject {
    const { anonymizer } = this;
    const renamed = (value: unknown, property: PropertySchema): unknown => {
      if (Array.isArray(value)) return value.map((item) => renamed(item, property));
      if (typeof value === 'string') {
        if (property.type === 'credential') return anonymizer.text(value);
        return anonymizer.value(value, property, schema, row as Properties);
      }
      if (!isObject(value)) return value;
      if (typeof value.$credential === 'string') return { $credential: anonymizer.text(value.$credential) };
      const isHashtable = property.class?.className === KEY_VALUE_CLASS && !('Key' in value && 'Value' in value);
      if (isHashtable || (!property.class && !value.$class)) return anonymizer.data(value);
      return this.#row(nestedSchema(property, String(value.$class)), value);
    };
    return mapEntries(row, (name, value) => [
      name,
      name === '$class' ? this.#own(value) : renamed(value, schema.property(name)),
    ]);
  }

  #fieldName(name: string, section: Section | undefined): string {
    const { texts, vocabulary } = this.anonymizer;
    const declared = this.#declared(section);
    if (declared.has(name) || name === '$credential') return name;
    if (section && vocabulary.fields.has(name.toLowerCase())) return texts.keep(name, 'product');
    // Where a schema names no field, the resource's code does, and would miss a renamed one.
    return section && declared.size === 0 && /^\w+$/.test(name) ? texts.keep(name, 'schema') : texts.text(name);
  }

  #field(value: unknown, field: string, section: Section | undefined, above: Map<string, string>[]): unknown {
    const { anonymizer } = this;
    if (typeof value === 'string') {
      if (this.#declared(section).get(field)?.includes(value)) return anonymizer.texts.keep(value, 'allowed value');
      const place = anonymizer.vocabulary.place(section?.name ?? '', field);
      const isKnown = place.isPersonal || place.phrases.has(value.toLowerCase());
      const decided = isKnown ? undefined : above.find((texts) => texts.has(value))?.get(value);
      // Nothing says what the number in an unknown field is, and it may be a person's.
      const declared = this.#declared(section);
      const isUnknown =
        !section ||
        (declared.size > 0 && !declared.has(field) && !anonymizer.vocabulary.fields.has(field.toLowerCase()));
      return decided ?? anonymizer.inPlace(value, place, isUnknown);
    }
    if (typeof value !== 'object' || value === null) return value;
    const own = this.#decided.get(value);
    const scopes = own ? [own, ...above] : above;
    if (Array.isArray(value)) return value.map((item) => this.#field(item, field, section, scopes));
    return mapEntries(value, (name, item) => [
      this.#fieldName(name, section),
      this.#field(item, name, section, scopes),
    ]);
  }
}

/** Gives a session's dump its other names, in place. */
export function renameDump(session: Session, anonymizer: Anonymizer): void {
  const { dump } = session.environment;
  // It names a file on the owner's machine.
  delete dump.$schema;
  for (const [section, change] of anonymizer.vocabulary.namings.flatMap(({ prepare = {} }) => Object.entries(prepare)))
    for (const holder of [dump, ...(dump.nodes ?? [])]) if (holder[section]) change(holder[section] as never);
  const renamed = new DumpRenamer(session, anonymizer).holder(dump, 'environment');
  for (const name of Object.keys(dump)) delete dump[name];
  for (const [name, value] of Object.entries(renamed)) setOwn(dump, name, value);
}
