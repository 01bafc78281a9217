import { compareNames, compareText, displayKey, fingerprint, sameName } from './canonical.js';
import {
  DEPTH_ADVICE,
  Mismatch,
  asList,
  coerceScalar,
  fromJsonDate,
  isPlain,
  isUnexpandedList,
  isUnexpandedObject,
  plainTypeOf,
  showValue,
  unexpandedWarning,
  type PlainType,
} from './coerce.js';
import { Layouts, withField } from './compact.js';
import { childPath, nearestName } from './problems.js';
import { nestedSchema, type ClassSchema, type PropertySchema, type TypeSchema } from './schema.js';
import { mapLeaves, originalOf, secretReference } from './secrets/held.js';
import { RowGuard, type SecretMarks } from './secrets/row.js';
import {
  KEY_VALUE_CLASS,
  isCredential,
  isExpression,
  isObject,
  own,
  ownInAnyCase,
  setOwn,
  type CredentialReference,
  type JsonObject,
  type Properties,
  type Value,
} from './values.js';

/**
 * `state`: what a platform reported, so it must be complete, and holds no expression.
 * `desired`: what someone wrote; it needs only the keys.
 * `relaxed`: a script or MOF, perhaps of another module version; what the schema lacks is kept.
 */
export type Strictness = 'state' | 'desired' | 'relaxed';

/** Paths are relative to the row. */
export interface RowReporter {
  error(path: string, message: string): void;
  /** Warnings of one `group` are alike. */
  warn(path: string, message: string, group: string): void;
  /** Something that the schema lacks was kept. */
  kept(what: string): void;
}

export const MAX_NESTING = 64;

// What remoting and Get-DscConfiguration add to a row; none of it is state.
export const BOOKKEEPING =
  /^(\$class|\$builtIn|\$objectIds|\$unknown|PSComputerName|PSShowComputerName|RunspaceId|Cim(Class|ClassName|InstanceProperties|SystemProperties)|SourceInfo|ConfigurationName|Verbose)$/i;

export function sortUnordered(items: Value[], property: PropertySchema): Value[] {
  if (items.length < 2) return items;
  if (items.every((item) => typeof item === 'number')) return items.sort((a, b) => a - b);
  const spelling = (item: Value): string =>
    JSON.stringify(item, (_, part: unknown) => (typeof part === 'bigint' ? `${part}` : part));
  return items
    .map((item) => ({ item, order: fingerprint(item, property) }))
    .sort((a, b) => compareText(a.order, b.order) || compareText(spelling(a.item), spelling(b.item)))
    .map(({ item }) => item);
}

/** Checks rows against their schemas and brings them to one form. No secret gets past it. */
export class Normaliser {
  readonly #path: (string | number)[] = [];
  #unlabelled: CredentialReference[] = [];
  /** The type of the row that is being read. */
  #schema: TypeSchema | undefined;
  readonly #guard: RowGuard;

  constructor(
    private readonly strictness: Strictness,
    private readonly reporter: RowReporter,
    private readonly untyped = false,
    marks?: SecretMarks,
  ) {
    this.#guard = new RowGuard(sortUnordered, marks);
  }

  row(schema: TypeSchema, row: JsonObject): Properties {
    this.#schema = schema;
    const properties = this.#members(schema, schema.name, row, {});
    this.#guard.withhold(schema, properties);
    if (this.#unlabelled.length > 0) {
      const single = schema.keys.every((key) => key.values?.length === 1);
      const owner = single ? '' : ` of ${schema.name} ${displayKey(schema, properties)}`;
      const secrets = new Set<Value>(this.#unlabelled);
      // Two nested instances may each have a password, and the script must ask for both.
      if (new Set(this.#unlabelled.map(({ $credential }) => $credential)).size < secrets.size)
        mapLeaves(schema, properties, ({ value, path }) =>
          secrets.has(value) ? Object.assign(value, { $credential: path }) : value,
        );
      for (const secret of this.#unlabelled.splice(0)) secret.$credential += owner;
    }
    return properties;
  }

  #here(): string {
    return this.#path.reduce<string>(childPath, '');
  }

  #fail(message: string): undefined {
    this.reporter.error(this.#here(), message);
    return undefined;
  }

  #members(schema: ClassSchema, owner: string, row: JsonObject, start: Properties): Properties {
    const { names, plainTypes, layouts } = shortcutsOf(schema);
    const values = new Array<Value | undefined>(names.length);
    let others: [name: string, value: Value][] | undefined;
    for (const written in row) {
      const raw = row[written];
      if (raw === null || raw === undefined) continue;
      const position = schema.positionOf(written);
      let value = raw as Value | undefined;
      // Nearly every value is plain text or a flag, for a property that has no further rule.
      if (position < 0 || !isPlain(raw, plainTypes[position], this.#schema?.module)) {
        this.#path.push(written);
        const property = position >= 0 ? schema.properties[position] : this.#unknownProperty(schema, owner, written);
        value = property && this.#value(raw, property, owner);
        this.#path.pop();
      }
      if (value === undefined) continue;
      if (position < 0) (others ??= []).push([written, value]);
      else if (values[position] === undefined) values[position] = value;
      else this.#failTwice(names[position]!);
    }

    let layout = 0;
    let count = 0;
    for (let position = 0; position < values.length; position++) {
      const value = values[position];
      if (value === undefined) continue;
      setOwn(start, names[position]!, value);
      layout = withField(layout, position);
      count++;
    }
    const result = layouts.compact(start, layout, count);
    others
      ?.sort(([a], [b]) => compareNames(a, b))
      .forEach(([name, value], at) => {
        if (at > 0 && sameName(name, others[at - 1]![0])) this.#failTwice(name);
        setOwn(result, name, value);
      });
    if (this.strictness !== 'relaxed') this.#requireMandatory(schema, row, result);
    return result;
  }

  #failTwice(name: string): void {
    this.#fail(`has ${name} twice, in different letter case or under a former name`);
  }

  #requireMandatory(schema: ClassSchema, row: JsonObject, result: Properties): void {
    const nested = this.#path.length > 0;
    // A nested class's keys only name its members; the compiler asks for those that are also required.
    const { required, keysAndRequired } = shortcutsOf(schema);
    const mandatory = this.strictness === 'state' ? (nested ? required : keysAndRequired) : nested ? [] : schema.keys;
    for (const property of mandatory) {
      if (own(result, property.name) !== undefined) continue;
      const raw = ownInAnyCase(row, property.name);
      if (raw !== undefined && raw !== null) continue;
      this.#path.push(property.name);
      this.#fail(`is missing; it is ${property.key && !nested ? 'a key' : 'required'}`);
      this.#path.pop();
    }
  }

  #unknownProperty(schema: ClassSchema, owner: string, name: string): PropertySchema | undefined {
    if (BOOKKEEPING.test(name)) return undefined;
    if (name.startsWith('$')) return this.#fail('is not allowed here');
    if (this.strictness === 'relaxed') {
      if (schema.className && !(schema as TypeSchema).inferred) this.reporter.kept(`${owner}.${name}`);
      return schema.property(name);
    }
    const names = schema.properties.map((property) => property.name);
    const meant = nearestName(
      name,
      names,
      this.strictness === 'state' ? Math.min(2, Math.floor(name.length / 4)) : Infinity,
    );
    if (meant) return this.#fail(`is not a property of ${owner}; did you mean ${meant}?`);
    this.reporter.warn(
      this.#here(),
      `is not a property of ${owner}, so it is not exported, and is compared only as plain data`,
      `${owner}.${name}`,
    );
    return undefined;
  }

  #value(raw: unknown, property: PropertySchema, owner: string): Value | undefined {
    if (this.#path.length > MAX_NESTING) return this.#fail(`is nested more than ${MAX_NESTING} levels deep`);
    if (isExpression(raw) || (property.type === 'any' ? !Array.isArray(raw) : !property.list)) {
      const single = Array.isArray(raw) && raw.length === 1 ? (raw[0] as unknown) : raw;
      return this.#item(single, property, owner);
    }
    if (this.strictness !== 'relaxed' && isUnexpandedList(raw))
      return this.#fail(`is ${showValue(raw)}: ${DEPTH_ADVICE}`);

    const items: Value[] = [];
    const written = property.class?.className === KEY_VALUE_CLASS ? asPairs(raw) : asList(raw);
    const plainType = plainTypeOf(property);
    written.forEach((item, index) => {
      if (isPlain(item, plainType, this.#schema?.module)) return void items.push(item as Value);
      this.#path.push(index);
      if (item === null || item === undefined) this.#leaveOut('null', `${owner}.${property.name}`);
      else {
        const value = this.#item(item, property, owner);
        if (value !== undefined) items.push(value);
      }
      this.#path.pop();
    });
    // Without a schema nothing says that order is free, so it is kept.
    return property.ordered || property.type === 'any' ? items : sortUnordered(items, property);
  }

  #leaveOut(shown: string, group: string): undefined {
    this.reporter.warn(this.#here(), `is ${shown}, which means "not set"; it is left out`, group);
    return undefined;
  }

  #item(raw: unknown, property: PropertySchema, owner: string): Value | undefined {
    if (raw === null || raw === undefined) return undefined;
    if (isExpression(raw)) {
      return this.strictness === 'state' ? this.#fail('is an $expression; a dump holds values, never code') : raw;
    }
    if (property.type === 'credential') return this.#credential(raw, property, owner);
    if (isCredential(raw) && (property.type === 'string' || property.type === 'any')) {
      if (property.secret || this.strictness === 'relaxed') return secretReference(raw.$credential, originalOf(raw));
    }
    if (property.secret && raw !== '' && (typeof raw === 'string' || (property.type === 'string' && !isObject(raw)))) {
      return this.#secret(property, raw);
    }
    if (property.type === 'any') return this.#undescribed(raw, property, owner);
    if (property.type !== 'instance') return this.#scalar(raw, property, owner);
    if (isObject(raw)) return this.#nested(raw, property);
    return this.#mismatch(raw, property, owner, `an object with the properties of ${property.class?.className}`);
  }

  #secret(property: PropertySchema, raw: unknown): CredentialReference {
    const secret = secretReference(property.name, raw);
    this.#unlabelled.push(secret);
    return secret;
  }

  #credential(raw: unknown, property: PropertySchema, owner: string): Value | undefined {
    if (raw === '' && !property.required) return this.#leaveOut('""', `${owner}.${property.name}`);
    if (property.secret && typeof raw !== 'object') return this.#secret(property, raw);
    const account = isObject(raw) ? (ownInAnyCase(raw, '$credential') ?? ownInAnyCase(raw, 'UserName')) : raw;
    if (typeof account === 'string' && (isUnexpandedObject(account) || isUnexpandedList(account))) {
      return this.#fail(`is not a credential: ${DEPTH_ADVICE}`);
    }
    if (typeof account === 'string' && account.trim() !== '') {
      const hasPassword = isObject(raw) && ownInAnyCase(raw, 'Password') !== undefined;
      return secretReference(account, hasPassword ? raw : isObject(raw) ? originalOf(raw) : undefined);
    }
    if (property.secret) return this.#secret(property, raw);
    return this.#fail('is not a credential; expected an account name or {"$credential": "<account>"}');
  }

  #scalar(written: unknown, property: PropertySchema, owner: string): Value | undefined {
    const raw = this.strictness === 'state' ? fromJsonDate(written) : written;
    const value = coerceScalar(raw, property, this.untyped);
    if (!(value instanceof Mismatch)) {
      const warning = unexpandedWarning(value, property, this.#schema?.module, this.strictness === 'state');
      if (warning) this.reporter.warn(this.#here(), warning, 'depth');
      return typeof value === 'string' && property.redact ? property.redact(value) : value;
    }
    const notSet = raw === '' || (String(raw) === '-1' && property.type.startsWith('uint'));
    if (notSet && !property.key && !property.required)
      return this.#leaveOut(showValue(raw), `${owner}.${property.name}`);
    return this.#mismatch(raw, property, owner, value.expected);
  }

  #mismatch(raw: unknown, property: PropertySchema, owner: string, expected: string): Value | undefined {
    if (this.strictness === 'relaxed') {
      this.reporter.kept(`a value of ${owner}.${property.name}`);
      return this.#undescribed(raw, { ...property, type: 'any', class: undefined }, owner);
    }
    if (isUnexpandedObject(raw)) return this.#fail(`is not data: ${DEPTH_ADVICE}`);
    return this.#fail(`is ${property.secret ? 'of the wrong type' : showValue(raw)}; expected ${expected}`);
  }

  #undescribed(raw: unknown, property: PropertySchema, owner: string): Value | undefined {
    if (Array.isArray(raw)) return this.#value(raw, property, owner);
    if (!isObject(raw)) return raw as Value;
    if (isCredential(raw)) return { $credential: raw.$credential };
    return typeof raw.$class === 'string' ? this.#nested(raw, property) : this.#value(asPairs(raw), property, owner);
  }

  #nested(raw: JsonObject, property: PropertySchema): Value | undefined {
    const written = typeof raw.$class === 'string' ? raw.$class : undefined;
    const schema = nestedSchema(property, written ?? '');
    let $class = schema.className || written!;
    if (written !== undefined && written.toLowerCase() !== $class.toLowerCase()) {
      if (this.strictness !== 'relaxed') return this.#fail(`is a ${written}; expected a ${$class}`);
      this.reporter.kept(($class = written));
    }
    return this.#members(schema, $class, raw, { $class }) as Value;
  }
}

/** Facts about a schema that every row needs, worked out once. */
interface Shortcuts {
  names: string[];
  plainTypes: PlainType[];
  required: PropertySchema[];
  keysAndRequired: PropertySchema[];
  layouts: Layouts;
}

const shortcuts = new WeakMap<ClassSchema, Shortcuts>();

function shortcutsOf(schema: ClassSchema): Shortcuts {
  const { properties } = schema;
  let known = shortcuts.get(schema);
  if (!known) {
    known = {
      names: properties.map(({ name }) => name),
      plainTypes: properties.map((property) => (property.list ? undefined : plainTypeOf(property))),
      required: properties.filter(({ required }) => required),
      keysAndRequired: properties.filter(({ key, required }) => key || required),
      layouts: new Layouts(),
    };
    shortcuts.set(schema, known);
  }
  return known;
}

/** A hashtable may be written as a plain object, or as the list of pairs that DSC makes of it. */
function asPairs(raw: unknown): unknown[] {
  const items = asList(raw);
  if (!isObject(raw) || items[0] !== raw || '$class' in raw) return items;
  return Object.keys(raw)
    .sort(compareNames)
    .map((Key) => ({ $class: KEY_VALUE_CLASS, Key, Value: raw[Key] }));
}
