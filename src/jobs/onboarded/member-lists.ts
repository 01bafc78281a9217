import type { Registry } from '../../engine/registry.js';
import type { ConfigurationDocument } from '../../model/configuration.js';
import { memoised } from '../../model/groups.js';
import { Diagnostics } from '../../model/problems.js';
import type { PropertySchema, TypeSchema } from '../../model/schema.js';

/** No account's name has a comma or a semicolon, but a distinguished name, a claim or a URL may. */
function isSeveralNames(item: unknown): item is string {
  if (typeof item !== 'string') return false;
  return /^\s*CN=/i.test(item)
    ? /\bDC=[^,;]*[,;]\s*CN=/i.test(item)
    : /[\p{L}\d$]\s*[,;]\s*[\p{L}\d]/u.test(item) && !/[=|]|:\/\//.test(item);
}

/** The lists of members, and those that name items to include in one or exclude from it. */
const memberListsOf = memoised(
  (schema: TypeSchema) =>
    new Set(
      schema.properties.flatMap((property) => {
        const list = property.includes ?? property.excludes;
        return list === undefined ? [] : [property, schema.property(list)];
      }),
    ),
);

function faultOf(
  value: unknown,
  property: PropertySchema,
  schema: TypeSchema,
  document: ConfigurationDocument,
): string | undefined {
  if (value === null && document.untyped && !document.relaxed)
    return 'has no value, so nothing would be checked; write [] for an empty list, or delete the line';
  // The items of an exported list are what the platform reported.
  const isReported = document.selection && Array.isArray(value) && !property.excludes;
  const joined = !isReported && memberListsOf(schema).has(property) ? [value].flat().find(isSeveralNames) : undefined;
  return joined && `has "${joined}" as one item, which names no one; make each name an item of the list`;
}

/** Refuses the slips in a desired state's lists that would make a rule pass whatever the members are. */
export function checkMemberLists(documents: readonly ConfigurationDocument[], registry: Registry): void {
  const faults = new Diagnostics();
  const schemaOf = memoised((type: string) => registry.find(type));
  for (const document of documents) {
    for (const row of document.rows) {
      const schema = schemaOf(row.type);
      if (!schema) continue;
      for (const name in row.properties) {
        const property = schema.find(name);
        const fault = property?.list && faultOf(row.properties[name], property, schema, document);
        if (!fault) continue;
        const place = row.place(name);
        faults.error(fault, { ...place, path: `${place.path ?? row.type}.${name}` });
      }
    }
  }
  faults.throwIfFailed();
}
