import { createHash } from 'node:crypto';
import { compareNames, keyText } from '../model/canonical.js';
import { conditionalReason } from '../model/conditional.js';
import type { DocumentRow, Gap } from '../model/configuration.js';
import { groupBy } from '../model/groups.js';
import { soundsSecret, type TypeSchema } from '../model/schema.js';
import { withhold, withholdData } from '../model/secrets/index.js';
import { isExpression, ownInAnyCase } from '../model/values.js';
import type { ReadContext } from './format.js';
import { stringifyJson } from './json.js';

export function checksumOf(code: string): string {
  return createHash('sha256').update(withhold(code).replace(/\s+/g, ' ')).digest('hex').slice(0, 6);
}

/** Picks the one property by which a gap names an instance: its last key, which is usually the most specific, or else a name. */
function whereOf({ properties }: DocumentRow, schema: TypeSchema | undefined): Gap['where'] {
  const keys = schema?.keys.filter(({ secret }) => !secret).map(({ name }) => name) ?? [];
  const names = Object.keys(properties).filter(
    (name) => /(name|id|identity|url|path|key)$/i.test(name) && !soundsSecret(name),
  );
  for (const property of schema ? keys.reverse() : names.sort(compareNames)) {
    const value = ownInAnyCase(properties, property);
    if (typeof value === 'string' || isExpression(value)) return { property, value: withhold(keyText(value)) };
  }
  return undefined;
}

function stateOf({ properties }: DocumentRow, schema: TypeSchema | undefined): string {
  const names = Object.keys(properties).filter((name) => !soundsSecret(name) && !schema?.find(name)?.secret);
  const shown = withholdData(properties);
  return stringifyJson(
    names.sort(compareNames).map((name) => [name.toLowerCase(), shown[name]]),
    0,
  );
}

/** Records the conditions that some of a document's rows are under, so that a comparison can tell them apart. */
export function conditionalGaps(
  rows: readonly DocumentRow[],
  conditions: ReadonlyMap<DocumentRow, string[]>,
  { types: catalog }: ReadContext,
): Gap[] {
  if (conditions.size === 0) return [];
  const types = new Set([...conditions.keys()].map(({ type }) => type.toLowerCase()));
  const hasSeveralNodes = new Set(rows.map(({ node }) => node)).size > 1;
  const located = rows
    .filter(({ type }) => types.has(type.toLowerCase()))
    .map((row) => {
      const schema = catalog.find(row.type);
      const node = (hasSeveralNodes && row.node) || undefined;
      return { row, schema, place: { type: schema?.name ?? row.type, node, where: whereOf(row, schema) } };
    });
  return [...groupBy(located, ({ place }) => JSON.stringify(place).toLowerCase()).values()].flatMap((alike) =>
    alike.flatMap(({ row, schema, place }) => {
      // Where a gap fits several blocks, such as those of an if and its else, their values tell which is meant.
      const text = conditions
        .get(row)
        ?.concat(alike.length > 1 ? stateOf(row, schema) : [])
        .join();
      return text === undefined ? [] : { ...place, reason: conditionalReason(checksumOf(text)) };
    }),
  );
}
