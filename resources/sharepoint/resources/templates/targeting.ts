import { canonicalUrl, sameName, type Context } from '../../../../src/kit.js';
import { addContentType, pushDown } from '../content/inheritance.js';
import { findContentType } from '../content/lookup.js';
import {
  BUILT_IN_CONTENT_TYPES,
  allSites,
  canonicalContentTypeId,
  childContentTypeId,
  farmOf,
  joinUrl,
  parentContentTypeId,
  rootWebOf,
  sameUrl,
  type ContentType,
  type SitePlace,
  type WebPlace,
} from '../../model/index.js';
import { adoptTemplate, resourceFolderOf, templateFiles } from './copies.js';
import type { TargetedTemplate } from './model.js';
import { fileNameOf } from './web-files.js';

/** The target of a template that is for every site collection. */
export const EVERY_SITE = '*';

export const canonicalTarget = (target: string | undefined): string =>
  target ? canonicalUrl(target).replace(/^\/+|\/+$/g, '') : EVERY_SITE;

export const typeNameOf = ({ prefix, name }: TargetedTemplate): string => `${prefix} ${name}`.trim();

/** In lower case and without outer slashes, so the root's is empty. */
export function managedPathOf({ webApplication, site }: SitePlace): string {
  const steps = canonicalUrl(site.url).split('/').slice(3);
  const path = steps.join('/');
  const explicit = webApplication?.managedPaths?.some((one) => one.explicit && canonicalTarget(one.name) === path);
  return explicit || steps.length < 2 ? path : steps.slice(0, -1).join('/');
}

/** The root webs that a template is for. Where two have one name, that for the managed path wins. */
function targetsOf(template: TargetedTemplate, context: Context): WebPlace[] {
  const farm = farmOf(context);
  const target = canonicalTarget(template.target);
  const namesakes = (farm?.targetedTemplates ?? []).filter((other) =>
    sameName(typeNameOf(other), typeNameOf(template)),
  );
  const claimed = new Set(namesakes.map((other) => canonicalTarget(other.target)));
  return [...allSites(farm)].flatMap((place) => {
    const path = managedPathOf(place);
    if (target === EVERY_SITE ? claimed.has(path) : target !== path) return [];
    const web = rootWebOf(place.site);
    if (web?.contentTypes) return { ...place, web };
    context.warn("a site's content types were not collected, so targeted templates pass it over", place.site);
    return [];
  });
}

function parentIdIn(
  place: WebPlace,
  { parentContentType: parent }: TargetedTemplate,
  context: Context,
): string | undefined {
  const found = findContentType(place, parent, context)?.type.id;
  if (found) return canonicalContentTypeId(found);
  return [...BUILT_IN_CONTENT_TYPES].find((idAndName) => idAndName.some((text) => sameName(text, parent)))?.[0];
}

function typeIn(place: WebPlace, template: TargetedTemplate, context: Context): ContentType | undefined {
  return findContentType(place, typeNameOf(template), context)?.type;
}

/** Why a site cannot get the template, if it cannot. */
export function obstacleIn(place: WebPlace, template: TargetedTemplate, context: Context): string | undefined {
  const parent = parentIdIn(place, template, context);
  const type = typeIn(place, template, context);
  if (!parent)
    return `it has no content type ${template.parentContentType} to be the parent of ${typeNameOf(template)}`;
  if (type && parentContentTypeId(type.id) !== parent)
    return `its ${type.name} is no child of ${template.parentContentType}, and a parent cannot be changed`;
  return type?.readOnly || type?.sealed ? `its ${type.name} is read-only` : undefined;
}

function isProvisioned(place: WebPlace, template: TargetedTemplate, context: Context): boolean {
  const type = typeIn(place, template, context);
  if (!type || parentContentTypeId(type.id) !== parentIdIn(place, template, context)) return false;
  const { group = type.group, description = type.description, location } = template;
  const name = fileNameOf(location);
  if (group !== type.group || description !== type.description || !sameName(name, type.documentTemplate ?? ''))
    return false;
  if (!place.web.templateFiles) return true;
  const file = templateFiles.at(joinUrl(resourceFolderOf({ place, type }), name), context)?.file;
  // A farm does not remember where a file came from.
  return file !== undefined && sameUrl(file.source ?? location, location);
}

/** Creates or updates the type on a root web that has no obstacle. */
export function provision(place: WebPlace, template: TargetedTemplate, context: Context): string {
  const name = typeNameOf(template);
  const existing = typeIn(place, template, context);
  const id = childContentTypeId(parentIdIn(place, template, context)!, name);
  const type = existing ?? addContentType(place, { id, name }, context);
  const before = structuredClone(type);
  if (template.group !== undefined) type.group = template.group;
  if (template.description !== undefined) type.description = template.description;
  if (existing) pushDown(place, type, before, context);
  adoptTemplate({ place, type }, template.location, context);
  return `${place.web.url}: ${existing ? 'update' : 'create'} the content type ${name}`;
}

export function pendingSitesOf(template: TargetedTemplate, context: Context): WebPlace[] {
  return targetsOf(template, context).filter((place) => !isProvisioned(place, template, context));
}
