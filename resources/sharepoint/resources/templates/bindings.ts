import { RevdscError, canonicalText, sameName, type Context } from '../../../../src/kit.js';
import { farmIndex, farmOf, websUpFrom, type Field, type List, type WebPlace } from '../../model/index.js';

export const canonicalGuid = (id: string): string => canonicalText(id, 'guid');

/** The web that a URL lies in, and the list if it lies in one. */
export function holdersOf(url: string, context: Context): { place: WebPlace; list: List | undefined } | undefined {
  const { webs, lists } = farmIndex(context);
  const place = webs.nearest(url);
  const inList = lists.nearest(url);
  return place && { place, list: inList?.web === place.web ? inList.list : undefined };
}

function declaredFieldIds(context: Context): Set<string> {
  const fields = (farmOf(context)?.featureDefinitions ?? []).flatMap(({ elements }) => elements?.fields ?? []);
  return new Set(fields.flatMap(({ id }) => (id ? canonicalGuid(id) : [])));
}

/** A column from a feature's XML has a namespace as its source, where one made by hand has the web's ID. */
function isDeclared({ id, attributes, declared }: Field, context: Context): boolean {
  if (declared || attributes?.SourceID?.includes('://')) return true;
  return id !== undefined && context.cached(declaredFieldIds).has(canonicalGuid(id));
}

/**
 * The ID that a control must be bound to for each column, in a template at `url`: that of the web which defines the
 * column, or that of the list for a declared column and for one that only the list has. Undefined for an unknown column.
 */
export function bindingTargets(url: string, context: Context): (column: string) => string | undefined {
  const { webs, lists } = farmIndex(context);
  const holders = (webs.get(url) ?? lists.get(url)) && holdersOf(url, context);
  if (!holders) throw new RevdscError(`the dump has no web or list at ${url}`);
  const { place, list } = holders;
  const idOf = (holder: { id?: string; url: string }): string => {
    if (!holder.id) throw new RevdscError(`the dump does not have the ID of ${holder.url}`);
    return canonicalGuid(holder.id);
  };

  return (column) => {
    const named = (field: Field): boolean => sameName(field.name, column);
    for (const { web } of websUpFrom(place, context)) {
      const field = web.fields?.find(named);
      if (field) return idOf(list && isDeclared(field, context) ? list : web);
    }
    return list?.fields?.some(named) ? idOf(list) : undefined;
  };
}
