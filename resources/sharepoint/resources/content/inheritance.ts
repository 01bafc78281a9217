import { RevdscError, canonicalUrl, sameName, type Context } from '../../../../src/kit.js';
import { BUILT_IN_CONTENT_TYPES, canonicalContentTypeId, childContentTypeId } from '../../model/index.js';
import { contentTypeIdFault, isKindOf, listsOf, parentContentTypeId, websDownFrom } from '../../model/index.js';
import type { ContentType, ListContentType, ListPlace, WebPlace } from '../../model/index.js';
import { applyChange, bodyDifferences, changeBetween, inheritedFrom, type Body } from './body.js';
import { findContentType, nameOfCopy, parentIdOf } from './lookup.js';

/** The type to inherit from. Undefined where it exists but the dump does not describe it. */
function requireParent(place: WebPlace, id: string, child: string, context: Context): ContentType | undefined {
  const found = findContentType(place, id, context);
  if (found || place.site.urlOnly || BUILT_IN_CONTENT_TYPES.has(canonicalContentTypeId(id))) return found?.type;
  throw new RevdscError(`${child} needs its parent content type ${id}, which ${place.web.url} does not have`);
}

/** A site content type that has inherited from its parent what `given` leaves out. It is not added yet. */
export function newContentType(place: WebPlace, given: ContentType, context: Context): ContentType {
  const { id, name } = given;
  const fault = contentTypeIdFault(id);
  if (fault) throw new RevdscError(`the ID of content type ${name} is malformed: ${fault}`);
  const parentId = parentContentTypeId(id);
  // What SharePoint itself made may descend from types that no gallery lists.
  const parent =
    parentId === undefined || given.builtIn
      ? undefined
      : requireParent(place, parentId, `content type ${name}`, context);
  const rival = findContentType(place, id, context) ?? findContentType(place, name, context);
  if (rival) {
    throw new RevdscError(
      `content type ${name} has the ID or name of ${rival.type.name} (${rival.type.id}) in ${rival.place.web.url}`,
    );
  }
  return Object.assign({ id, name }, parent && !place.site.urlOnly && inheritedFrom(parent), given);
}

export function addContentType(place: WebPlace, given: ContentType, context: Context): ContentType {
  const type = newContentType(place, given, context);
  (place.web.contentTypes ??= []).push(type);
  return type;
}

/** A child of a site content type for this list. It is not added yet. */
export function newCopy(place: ListPlace, typeId: string, name: string | undefined, context: Context): ListContentType {
  const fault = contentTypeIdFault(typeId);
  if (fault) throw new RevdscError(`content type ID ${typeId} is malformed: ${fault}`);
  const parent = place.list.builtIn
    ? findContentType(place, typeId, context)?.type
    : requireParent(place, typeId, `list ${place.url}`, context);
  const parentId = canonicalContentTypeId(typeId);
  const knownName = name ?? parent?.name ?? BUILT_IN_CONTENT_TYPES.get(parentId);
  const copy = { id: childContentTypeId(parentId, canonicalUrl(place.url), knownName ?? ''), parentId };
  const named = knownName === undefined ? copy : { ...copy, name: knownName };
  if (!parent || place.site.urlOnly) return named;
  return { ...named, ...(parent.description && { description: parent.description }), ...inheritedFrom(parent) };
}

/** Gives a list its copy of a site content type, or returns the one that it has. */
export function addToList(place: ListPlace, typeId: string, context: Context): ListContentType {
  const existing = place.list.contentTypes?.find((copy) => parentIdOf(copy) === canonicalContentTypeId(typeId));
  if (existing) return existing;
  const copy = newCopy(place, typeId, undefined, context);
  const name = nameOfCopy(copy, place, context);
  if (place.list.contentTypes?.some((other) => sameName(nameOfCopy(other, place, context), name)))
    throw new RevdscError(`list ${place.url} already has another content type named ${name}`);
  (place.list.contentTypes ??= []).push(copy);
  return copy;
}

export interface Descendant {
  body: Body;
  /** Its name and where it is. */
  label: string;
}

/** The site content types and list copies that descend from a type. */
export function* descendantsOf(from: WebPlace, type: ContentType, context: Context): Iterable<Descendant> {
  for (const place of websDownFrom(from, context)) {
    for (const child of place.web.contentTypes ?? []) {
      if (child.id.length > type.id.length && isKindOf(child.id, type.id))
        yield { body: child, label: `${child.name} in ${place.web.url}` };
    }
    for (const { list, url } of listsOf(place)) {
      for (const copy of list.contentTypes ?? []) {
        if (isKindOf(copy.parentId ?? copy.id ?? '', type.id))
          yield { body: copy, label: `${nameOfCopy(copy, place, context)} in ${url}` };
      }
    }
  }
}

/** Makes in a type's descendants what changed in it since `before`. Returns the labels of those that changed. */
export function pushDown(place: WebPlace, type: ContentType, before: Body, context: Context): string[] {
  if (bodyDifferences(before, type).length === 0) return [];
  const change = changeBetween(before, type);
  const changed: string[] = [];
  for (const { body, label } of descendantsOf(place, type, context)) {
    // The children of a hub's copy are read-only because it is, and still follow it.
    if (body.sealed || (body.readOnly && !type.readOnly)) {
      context.warn(`a change to ${type.name} was not pushed down to ${label}, which is sealed or read-only`, body);
      continue;
    }
    const earlier = inheritedFrom(body);
    applyChange(body, change);
    if (bodyDifferences(earlier, body).length > 0) changed.push(label);
  }
  return changed;
}
