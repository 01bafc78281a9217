import { DEPTH_ADVICE, asList, fromJsonDate, isUnexpandedObject } from '../../model/coerce.js';
import type { ConfigurationDocument, DocumentRow } from '../../model/configuration.js';
import { RevdscError, type Place } from '../../model/problems.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../../model/schema.js';
import { isObject, ownInAnyCase, setOwn, type JsonObject } from '../../model/values.js';
import type { ReadContext } from '../format.js';

/** What CIM and remoting add to every object. */
const CIM_FIELD = /^(Cim(Class|ClassName|InstanceProperties|SystemProperties)|PS(Show)?ComputerName|RunspaceId)$/i;
/** What the Local Configuration Manager adds to every resource. */
const LCM_FIELD = /^(ResourceId|SourceInfo|ModuleName|ModuleVersion|ConfigurationName|DependsOn)$/i;
/** How a CIM instance prints that lies deeper than `-Depth`. */
const UNEXPANDED_INSTANCE = /^(MSFT|DSC)_\w+( \(\w+ = [^]*\))?$/;

/** The text of a field, in any letter case. */
export function textIn(object: unknown, name: string): string | undefined {
  const value = isObject(object) ? ownInAnyCase(object, name) : undefined;
  return typeof value === 'string' && value !== '' ? value : undefined;
}

function classOf(object: JsonObject): string | undefined {
  return textIn(object, 'CimClassName') ?? textIn(object.CimSystemProperties, 'ClassName');
}

/** Results have only the instances that a configuration asked about, so any other is unknown and not absent. */
export function resultsDocument(file: string, rows: DocumentRow[], { types }: ReadContext): ConfigurationDocument {
  const names = new Set(rows.map(({ type }) => types.find(type)?.name ?? type));
  const gaps = [...names].map((type) => ({ type, reason: 'DSC reports only what its configuration names' }));
  return { file, rows, collected: [], gaps, relaxed: true };
}

/** Turns what a resource's Get returned, as JSON has it, into the properties of a row. */
export class StateReader {
  constructor(private readonly place: () => Place) {}

  /** A classic resource comes with the bookkeeping of the Local Configuration Manager, which is no state. */
  properties(state: JsonObject, schema: ClassSchema | undefined, isClassic: boolean): JsonObject {
    const entries = Object.entries(state).filter(([name]) => !isClassic || schema?.find(name) || !LCM_FIELD.test(name));
    return this.#members(entries, schema, '');
  }

  #members(entries: [string, unknown][], schema: ClassSchema | undefined, prefix: string): JsonObject {
    const members: JsonObject = {};
    for (const [name, value] of entries) {
      if (CIM_FIELD.test(name)) continue;
      // Such a name would make the object around it an expression or a credential.
      if (/^\$(expression|credential|class)$/.test(name)) this.#fail(prefix + name, 'is not allowed here');
      setOwn(members, name, this.#value(value, schema?.find(name), prefix + name));
    }
    return members;
  }

  #value(written: unknown, property: PropertySchema | undefined, path: string): unknown {
    const value = fromJsonDate(written);
    if (typeof value === 'string') {
      const takesObject = !property || property.type === 'instance' || property.type === 'credential';
      if ((takesObject && UNEXPANDED_INSTANCE.test(value)) || (property?.class && isUnexpandedObject(value)))
        this.#fail(path, `is not data: ${DEPTH_ADVICE}`);
    }
    if (typeof value !== 'object' || value === null) return value;
    const items = asList(value);
    if (items[0] !== value) return items.map((item) => this.#value(item, property, path));

    const object = value as JsonObject;
    const $class = classOf(object);
    const entries = this.#entriesOf(object, path);
    const fields = Object.fromEntries(entries);
    const isAccount = ['UserName', 'Password'].every((name) => ownInAnyCase(fields, name) !== undefined);
    if (property?.type === 'credential' || (isAccount && !property?.class)) {
      const account = textIn(fields, 'UserName');
      return account === undefined ? null : { $credential: account };
    }
    const members = this.#members(entries, property?.class && nestedSchema(property, $class ?? ''), `${path}.`);
    return $class === undefined ? members : { $class, ...members };
  }

  /** A nested CIM instance may have its values only in the list of its properties. */
  #entriesOf(object: JsonObject, path: string): [string, unknown][] {
    const entries = Object.entries(object).filter(([name]) => !CIM_FIELD.test(name));
    if (entries.length > 0 || object.CimInstanceProperties === undefined) return entries;
    return asList(object.CimInstanceProperties).map((item) => {
      const name = textIn(item, 'Name') ?? this.#fail(path, `is not data: ${DEPTH_ADVICE}`);
      return [name, (item as JsonObject).Value];
    });
  }

  #fail(path: string, message: string): never {
    const place = this.place();
    throw new RevdscError(message, { ...place, path: `${place.path}.${path}` });
  }
}
