// An instance's properties have only markers. The secrets are kept here, beside them, where no writer looks.
import { namingOf } from '../members.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../schema.js';
import { isNested, setOwn, type CredentialReference, type Properties, type Value } from '../values.js';
import type { WithheldText } from './text.js';

export interface Held extends WithheldText {
  /** The value as the source had it. */
  original: unknown;
}

const byProperties = new WeakMap<object, ReadonlyMap<string, Held>>();
const byReference = new WeakMap<object, unknown>();

/** By the path of each value that has a secret or a marker. Undefined for nearly all instances. */
export function heldIn(properties: Readonly<Properties>): ReadonlyMap<string, Held> | undefined {
  return byProperties.get(properties);
}

export function hold(properties: Readonly<Properties>, held: ReadonlyMap<string, Held>): void {
  byProperties.set(properties, held);
}

/** Call this with a changed copy of an instance's properties, or a changed secret in it will not be seen. */
export function carrySecrets<Copy extends Readonly<Properties>>(properties: Readonly<Properties>, copy: Copy): Copy {
  const held = byProperties.get(properties);
  if (held) byProperties.set(copy, held);
  return copy;
}

/** What stands for a value that is a secret as a whole, or for an account whose password the source had. */
export function secretReference(label: string, original: unknown): CredentialReference {
  const reference = { $credential: label };
  if (original !== undefined) byReference.set(reference, original);
  return reference;
}

export function originalOf(reference: object): unknown {
  return byReference.get(reference);
}

/** A value that is neither a list nor a nested instance, and where it stands. */
export interface Leaf {
  value: Value;
  /** As a difference has it: `OmaSettings[Account].Value`. */
  path: string;
  property: PropertySchema;
  owner: Readonly<Properties>;
}

/** The properties with each leaf replaced. What does not change is shared. */
export function mapLeaves(
  schema: ClassSchema,
  owner: Readonly<Properties>,
  replace: (leaf: Leaf) => Value,
  prefix = '',
): Readonly<Properties> {
  let copy: Properties | undefined;
  for (const name of Object.keys(owner)) {
    if (name === '$class') continue;
    const property = schema.property(name);
    const mapped = (value: Value, path: string): Value => {
      if (isNested(value)) return mapLeaves(nestedSchema(property, value.$class), value, replace, `${path}.`) as Value;
      if (!Array.isArray(value)) return replace({ value, path, property, owner });
      const naming = namingOf(property, value);
      const step = (item: Value, at: number): string =>
        naming?.tellsApart ? `[${naming.display(item)}]` : value.length > 1 ? `[${at}]` : '';
      const items = value.map((item, at) => mapped(item, path + step(item, at)));
      return items.some((item, at) => item !== value[at]) ? items : value;
    };
    const value = mapped(owner[name]!, prefix + name);
    if (value !== owner[name]) setOwn((copy ??= { ...owner }), name, value);
  }
  return copy ?? owner;
}
