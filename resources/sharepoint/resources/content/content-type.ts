import {
  RevdscError,
  createOnly,
  defineCollection,
  ensure,
  key,
  option,
  removeItem,
  sameName,
  z,
} from '../../../../src/kit.js';
import type { Context, Need, Resource } from '../../../../src/kit.js';
import { ensureWeb } from '../../model/holders.js';
import { BUILT_IN_CONTENT_TYPES, CONTENT_MODULE, allWebs, canonicalContentTypeId, farmOf } from '../../model/index.js';
import { isKindOf, parentContentTypeId, websDownFrom, type ContentType } from '../../model/index.js';
import { builtInMark, contentTypeIdText, optionalFlag, webUrl } from '../../model/mapping.js';
import { webPart } from '../../model/parts.js';
import { readBody, replaceBody, withDesired } from './body-properties.js';
import { bodyShape } from './body-schema.js';
import { contentTypeChecks } from './content-type-checks.js';
import { documentSetChecks } from './document-set-checks.js';
import { allowedContentTypeIds } from './document-set-xml.js';
import { descendantsOf, newContentType, pushDown } from './inheritance.js';
import { findIn, idAtUrl, needOf, parentIdOf, reindex, type TypePlace } from './lookup.js';

const schema = z.object({
  Url: key(webUrl()),
  Name: key(z.string()).describe('Its name.'),
  Id: createOnly(contentTypeIdText()).describe('Its ID, from which its parent follows.'),
  ...bodyShape,
  PushDown: option(optionalFlag('Make a change in the types and list copies that descend from it too.')),
  Ensure: ensure(),
});
type Shape = z.infer<typeof schema>;

/** The IDs that something custom descends from. */
function ancestorsOfCustom(context: Context): Set<string> {
  const ancestors = new Set<string>();
  const addFrom = (first: string | undefined): void => {
    for (let id = first; id !== undefined && !ancestors.has(id); id = parentContentTypeId(id)) ancestors.add(id);
  };
  for (const { web } of allWebs(farmOf(context))) {
    for (const { id, builtIn } of web.contentTypes ?? []) if (!builtIn) addFrom(canonicalContentTypeId(id));
    for (const list of web.lists ?? [])
      if (!list.builtIn) list.contentTypes?.forEach((copy) => addFrom(parentIdOf(copy)));
  }
  return ancestors;
}

/** A type that comes with an optional feature is exported where something custom needs it as a parent. */
function isLeftToSharePoint({ id, builtIn }: ContentType, context: Context): boolean {
  if (!builtIn) return false;
  const canonical = canonicalContentTypeId(id);
  return BUILT_IN_CONTENT_TYPES.has(canonical) || !context.cached(ancestorsOfCustom).has(canonical);
}

function* needs({ Url, Id, FieldLinks, FieldLinksToInclude, AllowedContentTypes }: Partial<Shape>): Iterable<Need> {
  yield* needOf('SPContentType', Id && parentContentTypeId(Id), Url);
  for (const link of FieldLinks ?? FieldLinksToInclude ?? []) yield* needOf('SPSiteColumn', link.Id, Url);
  for (const id of AllowedContentTypes ?? []) yield* needOf('SPContentType', id, Url);
}

function refuseIfUsed({ place, type }: TypePlace, context: Context): void {
  const [child] = descendantsOf(place, type, context);
  if (child) throw new RevdscError(`content type ${type.name} is the parent of ${child.label}; remove that first`);
  const set = websDownFrom(place, context)
    .flatMap(({ web }) => web.contentTypes ?? [])
    .find((other) => other !== type && allowedContentTypeIds(other).some((id) => isKindOf(id, type.id)));
  if (set)
    throw new RevdscError(`content type ${type.name} is allowed in the document set ${set.name}; take it out first`);
}

const collection = defineCollection<Shape, TypePlace>({
  name: 'SPContentType',
  module: CONTENT_MODULE,
  description: 'A site content type, with its columns, XML documents, receivers and document set settings.',
  mode: 'default',
  schema,
  follows: ['SPFeature'],
  aliases: { IdAtUrl: ({ Id, Url }) => idAtUrl(Id, Url) },
  needs,
  checks: [...contentTypeChecks, ...documentSetChecks],
  ...webPart('SPContentType', 'contentTypes', 'Url', false),
  *items(context) {
    for (const place of allWebs(farmOf(context)))
      for (const type of place.web.contentTypes ?? []) yield { place, type };
  },
  source: ({ type }) => type,
  key: ({ place, type }) => ({ Url: place.web.url, Name: type.name }),
  read: ({ place, type }, context) => ({
    Url: place.web.url,
    Name: type.name,
    Id: type.id,
    ...readBody(type),
    $builtIn: isLeftToSharePoint(type, context),
  }),
  create(desired, context) {
    const { Url, Name, Id } = desired;
    const place = ensureWeb(Url, context);
    const renamed = findIn(place.web.contentTypes, Id, context);
    if (renamed) {
      replaceBody(renamed, withDesired({ ...renamed, name: Name }, desired), `content type ${renamed.name}`);
      reindex(place.web.contentTypes, context);
      return { place, type: renamed };
    }
    const declared = place.site.urlOnly && desired.FieldLinksToInclude ? { declared: true } : {};
    const type = withDesired(
      newContentType(place, { id: Id, name: Name, ...declared, ...builtInMark(desired) }, context),
      desired,
    );
    (place.web.contentTypes ??= []).push(type);
    return { place, type };
  },
  update({ place, type }, desired, context) {
    const before = { ...type };
    replaceBody(type, withDesired(type, desired), `content type ${type.name}`);
    if (desired.PushDown) pushDown(place, type, before, context);
  },
  remove(item, context) {
    refuseIfUsed(item, context);
    removeItem(item.place.web.contentTypes, item.type);
  },
});

/** The index keeps a renamed type under its former name too, as rebuilding it for each of a hub's subscribers is slow. */
function isFormerName(key: Record<string, unknown>, context: Context): boolean {
  const found = collection.get(key, context);
  return found !== undefined && !sameName(found.Name as string, key.Name as string);
}

export const contentTypeResource: Resource = {
  ...collection,
  get: (key, context) => (isFormerName(key, context) ? undefined : collection.get(key, context)),
  set(desired, context) {
    if (isFormerName(desired, context)) {
      if (desired.Ensure === 'Absent') return;
      context.forget();
    }
    collection.set(desired, context);
  },
};
