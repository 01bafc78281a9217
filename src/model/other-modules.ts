import { sameName } from './canonical.js';
import type { DocumentRow } from './configuration.js';
import type { TypeSchema } from './schema.js';
import { ownInAnyCase } from './values.js';

/**
 * Whether rows are of another module's resource that merely has the name of a known one, as many modules have a `Disk`.
 * That shows where they come from other modules and have none of the known resource's keys.
 */
export function isAnotherModules(
  schema: TypeSchema,
  modules: readonly string[],
  rows: readonly DocumentRow[],
): boolean {
  if (modules.length === 0 || modules.some((name) => sameName(name, schema.module.name))) return false;
  const keyNames = schema.keys.flatMap(({ name, formerNames = [] }) => [name, ...formerNames]);
  // A former name is a known module's, whose keys may have been others.
  const hasOwnName = sameName(rows[0]!.type, schema.name);
  return (
    hasOwnName &&
    keyNames.length > 0 &&
    rows.every(({ properties }) => keyNames.every((name) => ownInAnyCase(properties, name) === undefined))
  );
}
