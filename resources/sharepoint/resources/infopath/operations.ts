import { RevdscError, removeItem, type Context } from '../../../../src/kit.js';
import { addContentType, addToList } from '../content/inheritance.js';
import { findContentType, type TypePlace } from '../content/lookup.js';
import {
  FORM,
  childContentTypeId,
  farmIndex,
  isWithin,
  listsOf,
  relativeUrl,
  sameUrl,
  websDownFrom,
  websUpFrom,
  type ListPlace,
  type WebPlace,
} from '../../model/index.js';
import { templateUrlOf } from '../templates/copies.js';
import { fileNameOf, type WebFile } from '../templates/web-files.js';
import type { FormTemplate } from './model.js';
import {
  FORM_LIBRARY,
  compareVersions,
  defaultTemplateOf,
  formTemplates,
  forms,
  sameSolution,
  templateOfCopy,
  versionsOf,
} from './versions.js';

function requireFormLibrary(url: string, context: Context): ListPlace {
  const place = farmIndex(context).lists.get(url);
  if (!place) throw new RevdscError(`the dump has no list at ${url}`);
  if (place.list.templateType !== FORM_LIBRARY) throw new RevdscError(`${url} is not a form library`);
  return place;
}

export interface PublishFormOptions extends Partial<Pick<FormTemplate, 'solutionName' | 'solutionVersion' | 'source'>> {
  /** The template's full URL. */
  url: string;
  /** The default is every form library of the site collection that offers another version of the form. */
  libraries?: readonly string[];
  /** The name of its content type. The default is the file's name. */
  contentType?: string;
}

function placeTemplate(options: PublishFormOptions, context: Context, done: string[]): WebFile<FormTemplate> {
  const { url, solutionName, solutionVersion, source } = options;
  const existing = formTemplates.at(url, context);
  if (existing) {
    const present = existing.file.solutionVersion;
    if (compareVersions(solutionVersion ?? present, present) === 0 && sameSolution(options, existing.file))
      return existing;
    throw new RevdscError(
      `${url} already holds version ${present}, which its forms need; give the new one another name`,
    );
  }
  if (!/\.xsn$/i.test(url)) throw new RevdscError(`${url} is not the URL of an .xsn file`);
  const place = farmIndex(context).webs.nearest(url);
  if (!place) throw new RevdscError(`the dump has no web that ${url} lies in`);
  if (!solutionVersion) throw new RevdscError(`the dump has no template at ${url}; give its file or its version`);
  done.push(`${url}: add version ${solutionVersion}`);
  context.forget();
  const file = { url: relativeUrl(url, place.web.url), solutionVersion };
  return formTemplates.add(
    place,
    { ...file, ...(solutionName && { solutionName }), ...(source && { source }) },
    context,
  );
}

function typeOfTemplate(place: WebPlace, url: string, context: Context): TypePlace | undefined {
  return websUpFrom(place, context)
    .flatMap((above) => (above.web.contentTypes ?? []).map((type) => ({ place: above, type })))
    .find((item) => sameUrl(templateUrlOf(item) ?? '', url));
}

function librariesOffering({ place, file }: WebFile<FormTemplate>, context: Context): ListPlace[] {
  if (!file.solutionName) return [];
  const offers = (library: ListPlace): boolean =>
    (library.list.contentTypes ?? []).some((copy) => {
      const other = templateOfCopy(copy, library, context)?.file;
      return other?.solutionName !== undefined && sameSolution(other, file);
    });
  return websDownFrom(place, context)
    .flatMap((web) => [...listsOf(web)])
    .filter((library) => library.list.templateType === FORM_LIBRARY && offers(library));
}

/** Publishes a version beside the others, as a site content type, and makes it the default of its form libraries. */
export function publishForm(context: Context, options: PublishFormOptions): string[] {
  const done: string[] = [];
  const template = placeTemplate(options, context, done);
  const { place, file, url } = template;
  const libraries =
    options.libraries?.map((one) => requireFormLibrary(one, context)) ?? librariesOffering(template, context);
  if (libraries.length === 0) throw new RevdscError('no form library offers this form yet; name one with --library');

  let type = typeOfTemplate(place, url, context)?.type;
  if (!type) {
    const name = options.contentType ?? fileNameOf(file.url).replace(/\.xsn$/i, '');
    if (findContentType(place, name, context))
      throw new RevdscError(`${place.web.url} already has a content type ${name}`);
    type = addContentType(place, { id: childContentTypeId(FORM, name), name, documentTemplate: url }, context);
    done.push(`${place.web.url}: create the content type ${name}`);
  }

  for (const library of libraries) {
    if (!findContentType(library, type.id, context))
      throw new RevdscError(`${library.url} cannot use ${type.name}, which belongs to ${place.web.url}`);
    const newer = versionsOf(template, library, context).find(
      (other) => compareVersions(other.file.solutionVersion, file.solutionVersion) > 0,
    );
    if (newer)
      throw new RevdscError(`${newer.url} is newer (${newer.file.solutionVersion}), so it should be the default`);
    if (defaultTemplateOf(library, context)?.file === file) continue;
    const copy =
      library.list.contentTypes?.find((other) => templateOfCopy(other, library, context)?.file === file) ??
      addToList(library, type.id, context);
    removeItem(library.list.contentTypes, copy);
    library.list.contentTypes!.unshift(copy);
    library.list.contentTypesEnabled = true;
    done.push(`${library.url}: make ${type.name} the default`);
  }
  return done;
}

/** Points a form library's forms at a template; the default is the library's own default. */
export function relinkForms(context: Context, libraryUrl: string, to?: string): string[] {
  const library = requireFormLibrary(libraryUrl, context);
  if (!library.web.forms) throw new RevdscError(`the forms of ${library.web.url} were not collected`);
  const template = to === undefined ? defaultTemplateOf(library, context) : formTemplates.at(to, context);
  if (!template) {
    throw new RevdscError(
      to === undefined
        ? `the default content type of ${library.url} has no form template; name one with --to`
        : `the dump has no form template at ${to}`,
    );
  }
  const { solutionVersion } = template.file;
  return [...forms.of(library)].flatMap(({ url, file }) => {
    if (!isWithin(url, library.url)) return [];
    if (!sameSolution(file, template.file)) {
      context.warn('a form of another kind keeps its link', file);
      return [];
    }
    if (sameUrl(file.href ?? '', template.url) && file.solutionVersion === solutionVersion) return [];
    Object.assign(file, { href: template.url, solutionVersion });
    return `${url}: link to ${template.url} (${solutionVersion})`;
  });
}
