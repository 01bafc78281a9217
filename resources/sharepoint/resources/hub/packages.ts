import { RevdscError, canonicalText, type Context } from '../../../../src/kit.js';
import { allowedContentTypeIds } from '../content/document-set-xml.js';
import { findContentType } from '../content/lookup.js';
import { BUILT_IN_CONTENT_TYPES, canonicalContentTypeId, type ContentType } from '../../model/index.js';
import { hasSyndicationFeature, rootOf, type Hub } from './hubs.js';
import { CONTENT_TYPE_PACKAGE, type SharedPackage } from './model.js';
import { nextTime, termStoreIdOf } from './stamps.js';

const isContentTypePackage = ({ packageType = CONTENT_TYPE_PACKAGE }: SharedPackage): boolean =>
  canonicalText(packageType, 'guid') === canonicalText(CONTENT_TYPE_PACKAGE, 'guid');

const entryIndexes = (): Map<Hub['site'], Map<string, SharedPackage>> => new Map();

/** A hub's entries by the canonical ID of their content type. Where one has several, a live one counts. */
export function entriesOf({ site }: Pick<Hub, 'site'>, context: Context): Map<string, SharedPackage> {
  const indexes = context.cached(entryIndexes);
  let entries = indexes.get(site);
  if (entries) return entries;
  indexes.set(site, (entries = new Map()));
  for (const entry of site.sharedPackages?.filter(isContentTypePackage) ?? []) {
    const id = canonicalContentTypeId(entry.packageId);
    if (!entries.has(id) || entries.get(id)!.unpublished) entries.set(id, entry);
  }
  return entries;
}

export function liveEntriesOf(hub: Pick<Hub, 'site'>, context: Context): SharedPackage[] {
  return [...entriesOf(hub, context).values()].filter(({ unpublished }) => !unpublished);
}

export function isPublished(hub: Hub, id: string, context: Context): boolean {
  const entry = entriesOf(hub, context).get(canonicalContentTypeId(id));
  return entry !== undefined && !entry.unpublished;
}

/** Only the root web's types can be published. */
export function hubType(hub: Hub, idOrName: string, context: Context): ContentType | undefined {
  const root = rootOf(hub);
  return root && findContentType(root, idOrName, context)?.type;
}

export function isOrphan(hub: Hub, id: string, context: Context): boolean {
  return rootOf(hub)?.web.contentTypes !== undefined && !hubType(hub, id, context) && !isBuiltIn(id);
}

export const isBuiltIn = (id: string): boolean => BUILT_IN_CONTENT_TYPES.has(canonicalContentTypeId(id));

/** The types that are published with a document set: those it allows, but for the ones that every site has. */
export function companionsOf(hub: Hub, id: string, context: Context): ContentType[] {
  const set = hubType(hub, id, context);
  return [...new Set(set ? allowedContentTypeIds(set) : [])]
    .flatMap((allowed) => hubType(hub, allowed, context) ?? [])
    .filter((type) => type !== set && !type.builtIn && !isBuiltIn(type.id));
}

export function requireSyndication({ site }: Hub): void {
  if (hasSyndicationFeature(site) === false)
    throw new RevdscError(`the feature ContentTypeHub is not active on ${site.url}; activate it first`);
}

/** Makes a type's entry live or not, and marks it as modified. An entry that is there is updated in place. */
export function recordEntry(hub: Hub, id: string, live: boolean, context: Context): SharedPackage {
  const entries = entriesOf(hub, context);
  const packageId = canonicalContentTypeId(id);
  const change = { unpublished: !live, modified: nextTime(context) };
  const existing = entries.get(packageId);
  if (existing) return Object.assign(existing, change);

  const termStoreName = hub.service?.name ?? hub.site.sharedPackages?.[0]?.termStoreName;
  const store = { termStoreId: termStoreIdOf(hub), ...(termStoreName && { termStoreName }) };
  const entry = { packageId, packageType: CONTENT_TYPE_PACKAGE, ...store, ...change };
  (hub.site.sharedPackages ??= []).push(entry);
  entries.set(packageId, entry);
  return entry;
}
