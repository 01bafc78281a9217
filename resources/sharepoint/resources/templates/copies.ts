import { RevdscError, assign, sameName, type Context } from '../../../../src/kit.js';
import { parentIdOf, type TypePlace } from '../content/lookup.js';
import {
  allLists,
  allWebs,
  canonicalContentTypeId,
  farmOf,
  isWithin,
  joinUrl,
  relativeUrl,
  type ListContentType,
  type ListPlace,
  type Site,
  type WebPlace,
} from '../../model/index.js';
import type { TemplateFile } from './model.js';
import { WebFiles, absoluteUrl, fileNameOf } from './web-files.js';

export const templateFiles = new WebFiles('templateFiles');

export interface CopyPlace {
  place: ListPlace;
  copy: ListContentType;
}

/** What a file's content is known by. */
export type TemplateContent = Pick<TemplateFile, 'source' | 'sha256' | 'bindings'>;

export function* allSiteTypes(context: Context): Iterable<TypePlace> {
  for (const place of allWebs(farmOf(context))) for (const type of place.web.contentTypes ?? []) yield { place, type };
}

function indexCopies(context: Context): Map<Site, Map<string, CopyPlace[]>> {
  const sites = new Map<Site, Map<string, CopyPlace[]>>();
  for (const place of allLists(farmOf(context))) {
    const byParent = sites.get(place.site) ?? new Map<string, CopyPlace[]>();
    sites.set(place.site, byParent);
    for (const copy of place.list.contentTypes ?? []) {
      const parent = canonicalContentTypeId(parentIdOf(copy) ?? '');
      if (!byParent.get(parent)?.push({ place, copy })) byParent.set(parent, [{ place, copy }]);
    }
  }
  return sites;
}

export function listCopiesOf({ place, type }: TypePlace, context: Context): CopyPlace[] {
  const copies = context.cached(indexCopies).get(place.site)?.get(canonicalContentTypeId(type.id)) ?? [];
  return copies.filter((copy) => isWithin(copy.place.url, place.web.url));
}

export const resourceFolderOf = ({ place, type }: TypePlace): string => joinUrl(place.web.url, `_cts/${type.name}`);

/** The full URL of a template that is named by a URL, or by the name of a file in `folder`. */
export function templateUrl(template: string, folder: string, webUrl: string): string {
  return template.includes('/') ? absoluteUrl(template, webUrl) : joinUrl(folder, template);
}

export function templateUrlOf(item: TypePlace): string | undefined {
  const { documentTemplate } = item.type;
  return documentTemplate ? templateUrl(documentTemplate, resourceFolderOf(item), item.place.web.url) : undefined;
}

/** Pages and InfoPath templates are meant to be links; they hold no document properties. */
export function isLinkedDocument(url: string, ownFolder: string): boolean {
  return !isWithin(url, ownFolder) && !/\.(aspx|xsn)(\?|$)|\/_layouts\//i.test(url);
}

/** A copy's content: that of the file at `source`, as far as the dump knows it. */
export function contentFrom(source: string, context: Context): TemplateContent {
  const { sha256, bindings } = templateFiles.at(source, context)?.file ?? {};
  return { source, sha256, bindings };
}

/** Creates or overwrites a file. False if it already had this content. */
export function putTemplate(place: WebPlace, url: string, content: TemplateContent, context: Context): boolean {
  const existing = templateFiles.at(url, context)?.file;
  const known = existing?.sha256 && content.sha256;
  if (existing && (known ? sameName(known, existing.sha256!) : existing.source === content.source)) return false;
  const file = existing ?? templateFiles.add(place, { url: relativeUrl(url, place.web.url) }, context).file;
  assign(file, 'source', content.source ?? null);
  assign(file, 'sha256', content.sha256 ?? null);
  assign(file, 'bindings', structuredClone(content.bindings) ?? null);
  return true;
}

/**
 * Copies a type's template from its resource folder to `Forms/<type>` of each list that uses the type.
 * A list whose template is neither this one nor `former` has its own, and keeps it.
 */
export function copyToLists(item: TypePlace, context: Context, former?: string): string[] {
  const url = templateUrlOf(item);
  if (url === undefined) return [];
  const name = fileNameOf(url);
  const content = contentFrom(url, context);
  return listCopiesOf(item, context).flatMap(({ place, copy }) => {
    const current = copy.documentTemplate;
    if (current && current !== former && !sameName(fileNameOf(current), name)) return [];
    const target = joinUrl(place.url, `Forms/${copy.name ?? item.type.name}/${name}`);
    const copied = putTemplate(place, target, content, context);
    copy.documentTemplate = item.type.documentTemplate === name ? name : (current ?? name);
    return copied || copy.documentTemplate !== current ? `${place.url}: copy ${name} for ${item.type.name}` : [];
  });
}

/** Makes the file at `source` a type's own template, and copies it to the lists. */
export function adoptTemplate(item: TypePlace, source: string, context: Context): string[] {
  const { place, type } = item;
  const name = fileNameOf(source.replace(/\?.*/, ''));
  const former = type.documentTemplate;
  const copied = putTemplate(place, joinUrl(resourceFolderOf(item), name), contentFrom(source, context), context);
  type.documentTemplate = name;
  const done = copied || former !== name ? [`${place.web.url}: copy ${source} to _cts/${type.name}`] : [];
  return [...done, ...copyToLists(item, context, former)];
}

export interface PushOptions {
  /** Only the content types of the webs at or below this URL. */
  url?: string;
  /** Only the content type with this name or ID. */
  contentType?: string;
}

/** Turns linked templates into copies, and brings the lists' copies up to date. */
export function pushTemplates(context: Context, { url, contentType }: PushOptions = {}): string[] {
  const chosen = [...allSiteTypes(context)].filter(
    ({ place, type }) =>
      (url === undefined || isWithin(place.web.url, url)) &&
      (contentType === undefined || sameName(type.name, contentType) || sameName(type.id, contentType)),
  );
  if (chosen.length === 0 && (url ?? contentType) !== undefined) {
    throw new RevdscError(
      `the dump has no content type${contentType ? ` ${contentType}` : ''}${url ? ` at or below ${url}` : ''}`,
    );
  }
  return chosen.flatMap((item) => {
    const template = templateUrlOf(item);
    const folder = resourceFolderOf(item);
    if (template === undefined || item.type.builtIn) return [];
    if (isWithin(template, folder)) return copyToLists(item, context);
    if (!isLinkedDocument(template, folder)) return [];
    if (!item.type.readOnly) return adoptTemplate(item, template, context);
    context.warn(`${item.type.name} is read-only, so it keeps its link; push it on the hub and republish`, item.type);
    return [];
  });
}
