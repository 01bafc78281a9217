import { canonicalText, canonicalUrl, type Context, type Need } from '../../../../src/kit.js';
import { BUILT_IN_CONTENT_TYPES, canonicalContentTypeId, parentContentTypeId, websUpFrom } from '../../model/index.js';
import type { ContentType, Field, ListContentType, ListPlace, WebPlace } from '../../model/index.js';

interface Named {
  id?: string;
  name: string;
}

/** Folds a GUID's braces, and the case of any ID or name. */
export const fold = (idOrName: string): string => canonicalText(idOrName, 'guid');

interface Lookup {
  size: number;
  last?: Named;
  byId: Map<string, Named>;
  byName: Map<string, Named>;
  /** Two columns' names may differ in case alone. */
  bySpelling: Map<string, Named>;
}

const lookups = (): WeakMap<Named[], Lookup> => new WeakMap();

/** One of a web's or list's own fields or content types. The index follows additions and removals by itself. */
export function findIn<T extends Named>(items: T[] | undefined, idOrName: string, context: Context): T | undefined {
  if (!items?.length) return undefined;
  const known = context.cached(lookups);
  let lookup = known.get(items);
  if (!lookup || items[lookup.size - 1] !== lookup.last)
    known.set(items, (lookup = { size: 0, byId: new Map(), byName: new Map(), bySpelling: new Map() }));
  while (lookup.size < items.length) {
    const item = (lookup.last = items[lookup.size++]!);
    if (item.id !== undefined) lookup.byId.set(fold(item.id), item);
    lookup.byName.set(item.name.toLowerCase(), item);
    lookup.bySpelling.set(item.name, item);
  }
  const named = lookup.bySpelling.get(idOrName) ?? lookup.byName.get(idOrName.toLowerCase());
  const identified = lookup.byId.get(fold(idOrName));
  // A managed metadata column has a hidden one beside it, whose name is its ID without the hyphens.
  const isName = identified?.id!.includes('-') && !idOrName.includes('-');
  return (isName ? named : (identified ?? named)) as T | undefined;
}

/** Call it after changing the name or ID of one of these. */
export function reindex(items: Named[] | undefined, context: Context): void {
  if (items) context.cached(lookups).delete(items);
}

/** A site column that this web can use: its own, or that of a web above it. */
export function findField(place: WebPlace, idOrName: string, context: Context): Field | undefined {
  const near = findIn(place.web.fields, idOrName, context);
  if (near) return near;
  for (const { web } of websUpFrom(place, context)) {
    const field = findIn(web.fields, idOrName, context);
    if (field) return field;
  }
  return undefined;
}

export interface TypePlace {
  place: WebPlace;
  type: ContentType;
}

/** A site content type that this web can use: its own, or that of a web above it. */
export function findContentType(from: WebPlace, idOrName: string, context: Context): TypePlace | undefined {
  const near = findIn(from.web.contentTypes, idOrName, context);
  if (near) return { place: from, type: near };
  for (const place of websUpFrom(from, context)) {
    const type = findIn(place.web.contentTypes, idOrName, context);
    if (type) return { place, type };
  }
  return undefined;
}

/** The canonical ID of the site content type that a list's copy was made from. */
export function parentIdOf({ id, parentId }: ListContentType): string | undefined {
  if (parentId !== undefined) return canonicalContentTypeId(parentId);
  return id === undefined ? undefined : parentContentTypeId(id);
}

/** Undefined where a definition binds a type that only the target farm can name. */
export function knownNameOfCopy(copy: ListContentType, place: WebPlace, context: Context): string | undefined {
  if (copy.name) return copy.name;
  const parentId = parentIdOf(copy);
  return parentId && (findContentType(place, parentId, context)?.type.name ?? BUILT_IN_CONTENT_TYPES.get(parentId));
}

export function nameOfCopy(copy: ListContentType, place: WebPlace, context: Context): string {
  return knownNameOfCopy(copy, place, context) ?? parentIdOf(copy) ?? copy.id ?? '';
}

/** A list that SharePoint made and nobody added to. One with anything custom in it is exported, as that needs it. */
export function isUntouchedList(place: ListPlace, context: Context): boolean {
  const { builtIn, contentTypes = [], fields = [], views = [], receivers = [] } = place.list;
  if (!builtIn || ![...fields, ...views, ...receivers].every((item) => item.builtIn)) return false;
  return contentTypes.every((copy) => {
    const parent = findContentType(place, parentIdOf(copy) ?? '', context);
    return !parent || parent.type.builtIn;
  });
}

/** An alias that reads as a URL, so that a need for it is also met in a web above. */
export function idAtUrl(id: string | undefined, url: string | undefined): string | undefined {
  return id === undefined || url === undefined ? undefined : `${fold(id)}:${canonicalUrl(url)}`;
}

/** The need for the site column or content type with this ID, at or above a URL. */
export function needOf(
  type: 'SPSiteColumn' | 'SPContentType',
  id: string | undefined,
  url: string | undefined,
): Need[] {
  const value = idAtUrl(id, url);
  return value === undefined ? [] : [{ type, by: 'IdAtUrl', value, within: true, text: 'url' }];
}
