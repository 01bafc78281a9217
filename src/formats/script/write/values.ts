import { memoised } from '../../../model/groups.js';
import { IDENTIFIER } from '../../../model/names.js';
import { RevdscError } from '../../../model/problems.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../../../model/schema.js';
import { isAskedText, partsOf } from '../../../model/secrets/asking.js';
import {
  KEY_VALUE_CLASS,
  isCredential,
  isExpression,
  isNested,
  type NestedInstance,
  type Properties,
  type Value,
} from '../../../model/values.js';
import { quote } from '../quote.js';
import type { Lifter } from './lifting.js';
import type { Account } from './variables.js';

const STEP = '    ';
const LONGEST_INLINE_LIST = 80;

/** A name and the PowerShell for its value. */
export type Assignment = [name: string, value: string];

export function listOf(items: readonly string[], indent: string, oneALine = false): string {
  if (!oneALine && items.length < 20 && (items.length < 2 || items.join(', ').length <= LONGEST_INLINE_LIST)) {
    return `@(${items.join(', ')})`;
  }
  return `@(\n${indent}${STEP}${items.join(`\n${indent}${STEP}`)}\n${indent})`;
}

/** What comes before a value, from the last line's end on. It is kept, as a script has few of them many times. */
const lineStarts = memoised((indent: string) =>
  memoised((width: number) => memoised((name: string) => ['\n', indent, name.padEnd(width), ' = '].join(''))),
);

/** Lines with their equals signs aligned, without a last line break. */
export function aligned(assignments: readonly Assignment[], indent: string): string {
  let width = 0;
  for (const assignment of assignments) if (assignment[0].length > width) width = assignment[0].length;
  const startOf = lineStarts(indent)(width);
  let text = '';
  for (const assignment of assignments) {
    text += text === '' ? startOf(assignment[0]).slice(1) : startOf(assignment[0]);
    text += assignment[1];
  }
  return text;
}

function braces(assignments: readonly Assignment[], indent: string): string {
  return assignments.length === 0 ? '{}' : `{\n${aligned(assignments, indent + STEP)}\n${indent}}`;
}

/** The MOF validator fails on an instance with nothing in it. A null fills it, but is harmless only for free text. */
export function fillerOf(schema: ClassSchema): PropertySchema | undefined {
  return schema.properties.find(
    ({ type, list, values, readOnly }) => type === 'string' && !list && !values && !readOnly,
  );
}

const isPair = (value: Value): value is NestedInstance => isNested(value) && value.$class === KEY_VALUE_CLASS;

/** Writes values as PowerShell. `indent` is that of the line on which the value starts. */
export class ValueWriter {
  readonly #variables: Map<string, string>;
  /** Whether the script asks for any secret. Without one, no text has a part to replace. */
  readonly asksForSecrets: boolean;

  constructor(
    accounts: readonly Account[],
    private readonly lifter?: Lifter,
  ) {
    this.asksForSecrets = accounts.some(({ secret }) => secret);
    this.#variables = new Map(accounts.map(({ account, variable }) => [account.toLowerCase(), variable]));
  }

  members(schema: ClassSchema, properties: Readonly<Properties>, indent: string): Assignment[] {
    const assignments: Assignment[] = [];
    for (const name in properties) {
      const described = schema.find(name);
      if (name === '$class' || described?.readOnly) continue;
      const value = this.#value(properties[name]!, described ?? schema.property(name), indent);
      assignments.push([(described && described.type !== 'any') || IDENTIFIER.test(name) ? name : quote(name), value]);
    }
    return assignments;
  }

  #value(value: Value, property: PropertySchema, indent: string): string {
    if (typeof value === 'string') return this.lifter && !property.values ? this.lifter.lift(value) : quote(value);
    if (typeof value === 'boolean') return value ? '$true' : '$false';
    if (typeof value !== 'object') return String(value);
    if (Array.isArray(value)) return this.#list(value, property, indent);
    if (isNested(value)) return this.#nested(value, property, indent);
    if (!isCredential(value)) return value.$expression;
    const variable = (label: string): string => `$${this.#variables.get(label.toLowerCase())}`;
    const password = (label: string): string => `${variable(label)}.GetNetworkCredential().Password`;
    if (!isAskedText(value)) return (property.type === 'string' ? password : variable)(value.$credential);
    const parts = partsOf(value, (piece) => this.#value(piece, property, indent), password);
    return parts.length === 1 ? parts[0]! : `(${parts.join(' + ')})`;
  }

  #list(items: Value[], property: PropertySchema, indent: string): string {
    const isHashtable = items.length > 0 || property.class?.className === KEY_VALUE_CLASS;
    if (isHashtable && items.every(isPair)) return this.#hashtable(items, property, indent);
    const written = items.map((item) => {
      const text = this.#value(item, property, indent + STEP);
      // Without the comma, a list in a list would be flattened.
      return Array.isArray(item) && text.startsWith('@(') ? `,${text}` : text;
    });
    // The compiler refuses commas between nested instances, and a comma binds tighter than an expression's operators.
    const oneALine = items.some((item) => Array.isArray(item) || isNested(item) || isExpression(item));
    return listOf(written, indent, oneALine);
  }

  #hashtable(pairs: NestedInstance[], property: PropertySchema, indent: string): string {
    const member = nestedSchema(property, KEY_VALUE_CLASS).property('Value');
    const entries = pairs.map(({ Key = '', Value }): Assignment => [
      isExpression(Key) ? `(${Key.$expression})` : quote(String(Key)),
      Value === undefined ? '$null' : this.#value(Value, member, indent + STEP),
    ]);
    if (new Set(entries.map(([key]) => key.toLowerCase())).size < entries.length) {
      throw new RevdscError(
        `${property.name} has a key twice, perhaps in different letter case, which PowerShell does not allow`,
      );
    }
    return `@${braces(entries, indent)}`;
  }

  #nested(value: NestedInstance, property: PropertySchema, indent: string): string {
    if (!IDENTIFIER.test(value.$class))
      throw new RevdscError(`${property.name} holds a "${value.$class}", which is not a legal class name`);
    const schema = nestedSchema(property, value.$class);
    const members = this.members(schema, value, indent + STEP);
    const filler = members.length === 0 && fillerOf(schema);
    return `${value.$class} ${braces(filler ? [[filler.name, '$null']] : members, indent)}`;
  }
}
