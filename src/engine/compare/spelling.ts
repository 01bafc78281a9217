// A stricter test than DSC's: here, letter case and the order of a list count too.
import type { Instance } from '../../model/configuration.js';
import { identical } from '../../model/differences.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../../model/schema.js';
import { isNested, own, type Value } from '../../model/values.js';

function sameValue(property: PropertySchema, a: Value | undefined, b: Value | undefined): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, at) => sameValue(property, item, b[at]));
  return isNested(a) && isNested(b) ? areSpelledAlike(nestedSchema(property, a.$class), a, b) : identical(a, b);
}

/** Whether two states are the same to the letter, but for what is read-only. */
export function areSpelledAlike(schema: ClassSchema, a: Instance['properties'], b: Instance['properties']): boolean {
  for (const name in a) {
    if (a[name] === b[name]) continue;
    const property = schema.property(name);
    if (!property.readOnly && !sameValue(property, a[name], own(b, name))) return false;
  }
  for (const name in b) if (!Object.hasOwn(a, name) && !schema.property(name).readOnly) return false;
  return true;
}

/** Whether two instances would be exported alike. */
export function areExportedAlike(a: Instance, b: Instance): boolean {
  return a.schema === b.schema && !a.builtIn === !b.builtIn && areSpelledAlike(a.schema, a.properties, b.properties);
}
