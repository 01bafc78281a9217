import { sameName, type Check, type Context } from '../../../../src/kit.js';
import { findContentType, findField, parentIdOf } from '../content/lookup.js';
import { allLists, farmOf, websUpFrom, type Field, type ListContentType, type ListPlace } from '../../model/index.js';
import { canonicalGuid, holdersOf } from './bindings.js';
import {
  allSiteTypes,
  isLinkedDocument,
  resourceFolderOf,
  templateFiles,
  templateUrl,
  templateUrlOf,
} from './copies.js';

const OPEN_XML_FILE = /\.(doc|dot|xls|xlt|ppt|pot)[xm]$/i;

function siteTypeOf(copy: ListContentType, place: ListPlace, context: Context): ReturnType<typeof findContentType> {
  const parent = parentIdOf(copy);
  return parent === undefined ? undefined : findContentType(place, parent, context);
}

/** The name of a type in the list that has an Open XML template and this column, but not the column's default. */
function typeThatIgnores(field: Field, place: ListPlace, context: Context): string | undefined {
  for (const copy of place.list.contentTypes ?? []) {
    const type = siteTypeOf(copy, place, context)?.type;
    if (!OPEN_XML_FILE.test(copy.documentTemplate ?? type?.documentTemplate ?? '')) continue;
    const link = (copy.fieldLinks ?? type?.fieldLinks)?.find(
      ({ id, name }) => canonicalGuid(id) === canonicalGuid(field.id ?? '') || sameName(name ?? '', field.name),
    );
    if (link && link.defaultValue !== field.defaultValue) return copy.name ?? type?.name;
  }
  return undefined;
}

export const templateChecks: readonly Check[] = [
  {
    id: 'template-linked',
    severity: 'warning',
    title: 'A content type links to its template instead of having a copy',
    advice:
      'New documents show the properties of the library that the template lies in. Run `revdsc sharepoint push-templates`.',
    *run(context) {
      for (const item of allSiteTypes(context)) {
        const url = templateUrlOf(item);
        if (!url || item.type.builtIn || !isLinkedDocument(url, resourceFolderOf(item))) continue;
        const subject = `${item.place.web.url} ${item.type.name}`;
        yield { subject, message: `its template is a link to ${url}`, source: item.type };
      }
      for (const place of allLists(farmOf(context))) {
        for (const copy of place.list.contentTypes ?? []) {
          const link = copy.documentTemplate;
          if (!link || !isLinkedDocument(templateUrl(link, place.url, place.web.url), place.url)) continue;
          const type = siteTypeOf(copy, place, context)?.type;
          if (link === type?.documentTemplate) continue;
          const subject = `${place.url} ${copy.name ?? type?.name ?? copy.id}`;
          yield { subject, message: `its template is a link to ${link}`, source: copy };
        }
      }
    },
  },
  {
    id: 'template-binding-foreign',
    severity: 'error',
    title: "A template's content controls are bound to another web or list",
    advice: 'Download the file, run `revdsc sharepoint rebind` on it and upload it again.',
    *run(context) {
      for (const { url, file, place } of templateFiles.all(context)) {
        if (!file.bindings?.length) continue;
        const list = holdersOf(url, context)?.list;
        const ids = [...websUpFrom(place, context).map(({ web }) => web.id), ...(list ? [list.id] : [])];
        if (ids.includes(undefined)) continue;
        const own = new Set(ids.map((id) => canonicalGuid(id!)));
        const foreign = file.bindings.filter(({ boundTo }) => !own.has(canonicalGuid(boundTo)));
        if (foreign.length === 0) continue;
        const columns = [...new Set(foreign.map(({ field }) => field))].join(', ');
        const targets = [...new Set(foreign.map(({ boundTo }) => canonicalGuid(boundTo)))].join(', ');
        const message = `it binds ${columns} to ${targets}, which is neither its web nor its list`;
        yield { subject: url, message, source: file };
      }
    },
  },
  {
    id: 'template-default-ignored',
    severity: 'warning',
    title: "A default value is set only on the list's column, so Open XML templates ignore it",
    advice: "Set the default on the column of the list's content type too, or on the site column.",
    *run(context) {
      for (const place of allLists(farmOf(context))) {
        for (const field of place.list.fields ?? []) {
          if (!field.defaultValue) continue;
          if (findField(place, field.id ?? field.name, context)?.defaultValue === field.defaultValue) continue;
          const type = typeThatIgnores(field, place, context);
          if (type === undefined) continue;
          const message = `new ${type} documents do not get its default value`;
          yield { subject: `${place.url} ${field.name}`, message, source: field };
        }
      }
    },
  },
];
