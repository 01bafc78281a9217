import { compareText, sameName, type Context } from '../../../../src/kit.js';
import { findContentType, parentIdOf } from '../content/lookup.js';
import type { ListContentType, ListPlace } from '../../model/index.js';
import { templateUrlOf } from '../templates/copies.js';
import { WebFiles, type WebFile } from '../templates/web-files.js';
import type { FormTemplate } from './model.js';

export const FORM_LIBRARY = 115;

export const formTemplates = new WebFiles('formTemplates');
export const forms = new WebFiles('forms');

/** Orders versions such as 1.0.0.9 and 1.0.0.10 by their numbers. */
export function compareVersions(a: string, b: string): number {
  const padded = (version: string): string =>
    version
      .replace(/(\.0+)+$/, '')
      .split('.')
      .map((part) => part.padStart(10, '0'))
      .join('.');
  return compareText(padded(a), padded(b));
}

/** Whether two things belong to one form. Without a name, nothing says that they do not. */
export function sameSolution(a: { solutionName?: string }, b: { solutionName?: string }): boolean {
  return !a.solutionName || !b.solutionName || sameName(a.solutionName, b.solutionName);
}

/** The form template behind a library's content type. */
export function templateOfCopy(
  copy: ListContentType | undefined,
  place: ListPlace,
  context: Context,
): WebFile<FormTemplate> | undefined {
  const parent = copy && parentIdOf(copy);
  const type = parent === undefined ? undefined : findContentType(place, parent, context);
  const url = type && templateUrlOf(type);
  return url === undefined ? undefined : formTemplates.at(url, context);
}

export function defaultTemplateOf(place: ListPlace, context: Context): WebFile<FormTemplate> | undefined {
  return templateOfCopy(place.list.contentTypes?.[0], place, context);
}

const formIn = ({ place, file }: WebFile<FormTemplate>): string =>
  `${place.web.url} ${file.solutionName ?? ''}`.toLowerCase();

/** The templates that name their form, by web and name. */
function namedTemplates(context: Context): Map<string, WebFile<FormTemplate>[]> {
  const groups = new Map<string, WebFile<FormTemplate>[]>();
  for (const template of formTemplates.all(context)) {
    if (template.file.solutionName && !groups.get(formIn(template))?.push(template))
      groups.set(formIn(template), [template]);
  }
  return groups;
}

/** The versions of a form that a library offers, and those that lie in the same web under the same name. */
export function versionsOf(
  current: WebFile<FormTemplate>,
  library: ListPlace,
  context: Context,
): WebFile<FormTemplate>[] {
  const offered = (library.list.contentTypes ?? []).flatMap((copy) => templateOfCopy(copy, library, context) ?? []);
  const beside = context.cached(namedTemplates).get(formIn(current)) ?? [];
  return [...offered, ...beside].filter(({ file }) => sameSolution(file, current.file));
}
