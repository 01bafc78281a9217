import type { Check, Context } from '../../../../src/kit.js';
import {
  BUILT_IN_CONTENT_TYPES,
  allLists,
  allWebs,
  canonicalContentTypeId,
  contentTypeIdFault,
} from '../../model/index.js';
import {
  farmOf,
  isBuiltInFieldId,
  parentContentTypeId,
  websUpFrom,
  type ContentType,
  type WebPlace,
} from '../../model/index.js';
import { changeBetween, type Body } from './body.js';
import { findContentType, findField, nameOfCopy, parentIdOf, type TypePlace } from './lookup.js';
import { namespaceOf, rootNamespace } from './xml-documents.js';

export function* customTypes(context: Context): Iterable<TypePlace & { subject: string }> {
  for (const place of allWebs(farmOf(context))) {
    for (const type of place.web.contentTypes ?? []) {
      if (!type.builtIn) yield { place, type, subject: `${place.web.url} ${type.name}` };
    }
  }
}

/** False also where the web's content types were not collected. */
export function lacksContentType(place: WebPlace, id: string, context: Context): boolean {
  if (BUILT_IN_CONTENT_TYPES.has(canonicalContentTypeId(id)) || findContentType(place, id, context)) return false;
  return isKnownAbove(place, 'contentTypes', context);
}

function lacksField(place: WebPlace, id: string, context: Context): boolean {
  return !isBuiltInFieldId(id) && !findField(place, id, context) && isKnownAbove(place, 'fields', context);
}

function isKnownAbove(place: WebPlace, list: 'fields' | 'contentTypes', context: Context): boolean {
  return websUpFrom(place, context).every(({ web }) => web[list] !== undefined);
}

/** A package does not say what the farm has. */
export const nowhere = ({ site }: WebPlace): string =>
  site.urlOnly ? 'is neither in this source nor built in' : 'is not in this web or one above it';

const malformedIds: Check = {
  id: 'content-type-id-malformed',
  severity: 'error',
  title: 'A content type ID is malformed',
  advice: "Write the parent's ID, then either two hex digits other than 00, or 00 and 32 hex digits.",
  *run(context) {
    for (const { type, subject } of customTypes(context)) {
      const fault = contentTypeIdFault(type.id);
      if (fault) yield { subject, message: `has the ID ${type.id}, but ${fault}`, source: type };
    }
    for (const place of allLists(farmOf(context))) {
      for (const copy of place.list.contentTypes ?? []) {
        const id = [copy.parentId, copy.id].find((one) => one !== undefined && contentTypeIdFault(one));
        if (id === undefined) continue;
        const subject = `${place.url} ${nameOfCopy(copy, place, context)}`;
        yield { subject, message: `has the ID ${id}, but ${contentTypeIdFault(id)}`, source: copy };
      }
    }
  },
};

const missingParents: Check = {
  id: 'content-type-parent-missing',
  severity: 'error',
  title: "A content type's parent is missing",
  advice: 'Create the parent first, or activate the feature that brings it.',
  *run(context) {
    for (const { place, type, subject } of customTypes(context)) {
      const parentId = parentContentTypeId(type.id);
      if (parentId && lacksContentType(place, parentId, context))
        yield { subject, message: `has the parent ${parentId}, which ${nowhere(place)}`, source: type };
    }
    for (const place of allLists(farmOf(context))) {
      for (const copy of place.list.builtIn || place.list.declared ? [] : (place.list.contentTypes ?? [])) {
        const parentId = parentIdOf(copy);
        if (!parentId || contentTypeIdFault(parentId) || !lacksContentType(place, parentId, context)) continue;
        const subject = `${place.url} ${nameOfCopy(copy, place, context)}`;
        yield { subject, message: `has the parent ${parentId}, which ${nowhere(place)}`, source: copy };
      }
    }
  },
};

const missingFields: Check = {
  id: 'content-type-field-missing',
  severity: 'error',
  title: 'A content type links to a column that is missing',
  advice: 'Create the site column, or take the link out of the content type.',
  *run(context) {
    for (const { place, type, subject } of customTypes(context)) {
      for (const link of type.fieldLinks ?? []) {
        if (!lacksField(place, link.id, context)) continue;
        const column = link.name ? `${link.name} (${link.id})` : link.id;
        yield { subject, message: `links to the column ${column}, which ${nowhere(place)}`, source: link };
      }
    }
  },
};

const faultyDocuments: Check = {
  id: 'xml-document-invalid',
  severity: 'error',
  title: "A content type's XML document cannot be filed under its namespace",
  advice: 'Give the content type one well-formed document a namespace, with that namespace on its root.',
  *run(context) {
    for (const { type, subject } of customTypes(context)) {
      const seen = new Set<string>();
      for (const document of type.xmlDocuments ?? []) {
        const namespace = namespaceOf(document);
        const root = rootNamespace(document.xml);
        const fault =
          (root === undefined && 'is not well-formed') ||
          (namespace === '' && 'has no namespace') ||
          (seen.has(namespace) && 'is there twice');
        seen.add(namespace);
        if (fault)
          yield { subject, message: `its XML document ${namespace && `${namespace} `}${fault}`, source: document };
      }
    }
  },
};

export const contentTypeChecks = [malformedIds, missingParents, missingFields, faultyDocuments];

/** What a copy lacks of its site type or has otherwise. A list's further columns, and its template, are its own. */
function driftOf(parent: ContentType, copy: Body): string[] {
  const { links, documents, receivers } = changeBetween({ ...parent, ...copy }, parent);
  return [
    ...links.put.map(({ name, id }) => `column ${name ?? id}`),
    ...documents.put.map((document) => `XML document ${namespaceOf(document)}`),
    ...[...receivers.put, ...receivers.gone].map((receiver) => `receiver ${receiver.class} on ${receiver.type}`),
  ];
}

export const driftedCopies: Check = {
  id: 'list-content-type-drifted',
  severity: 'warning',
  title: "A list's copy of a content type has drifted from the site's",
  advice:
    'If the difference is not meant, make the change in the copy too, or push it down from the site content type.',
  *run(context) {
    for (const place of allLists(farmOf(context))) {
      for (const copy of place.list.declared ? [] : (place.list.contentTypes ?? [])) {
        const parent = findContentType(place, parentIdOf(copy) ?? '', context)?.type;
        const drift = parent && !parent.builtIn ? driftOf(parent, copy) : [];
        if (drift.length === 0) continue;
        const subject = `${place.url} ${nameOfCopy(copy, place, context)}`;
        yield { subject, message: `differs from the site content type in: ${drift.join(', ')}`, source: copy };
      }
    }
  },
};
