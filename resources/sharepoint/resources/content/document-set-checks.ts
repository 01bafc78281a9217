import type { Check } from '../../../../src/kit.js';
import {
  DOCUMENT_SET,
  canonicalContentTypeId,
  isBuiltInFieldId,
  isKindOf,
  parentContentTypeId,
} from '../../model/index.js';
import { linkIdentity } from './body.js';
import { customTypes, lacksContentType, nowhere } from './content-type-checks.js';
import { DEFAULT_DOCUMENTS, SHARED_FIELDS, WELCOME_PAGE_FIELDS } from './document-set-xml.js';
import { allowedContentTypeIds, readSetDocument } from './document-set-xml.js';
import { fold } from './lookup.js';

const missingTypes: Check = {
  id: 'document-set-type-missing',
  severity: 'error',
  title: 'A document set names a content type that it cannot hold',
  advice: "Create the content type and add it to the set's allowed types, or take it out of the set.",
  *run(context) {
    for (const { place, type, subject } of customTypes(context)) {
      if (!isKindOf(type.id, DOCUMENT_SET)) continue;
      const allowed = allowedContentTypeIds(type);
      for (const id of allowed.filter((one) => lacksContentType(place, one, context)))
        yield { subject, message: `allows the content type ${id}, which ${nowhere(place)}`, source: type };
      for (const [name, id] of allowed.length > 0 ? (readSetDocument(type, DEFAULT_DOCUMENTS)?.entries ?? []) : []) {
        if (allowed.includes(canonicalContentTypeId(id!))) continue;
        yield {
          subject,
          message: `gives its default document ${name} the type ${id}, which it does not allow`,
          source: type,
        };
      }
    }
  },
};

const missingFields: Check = {
  id: 'document-set-field-missing',
  severity: 'warning',
  title: 'A document set shares or shows a column that it does not have',
  advice: "Add the column to the set's content type, or take it out of the set's settings.",
  *run(context) {
    for (const { type, subject } of customTypes(context)) {
      if (!isKindOf(type.id, DOCUMENT_SET) || !type.fieldLinks) continue;
      const linked = new Set(type.fieldLinks.map(linkIdentity));
      for (const kind of [SHARED_FIELDS, WELCOME_PAGE_FIELDS]) {
        for (const [id = ''] of readSetDocument(type, kind)?.entries ?? []) {
          // A definition does not list what it inherits.
          if (
            linked.has(fold(id)) ||
            isBuiltInFieldId(id) ||
            (type.declared && parentContentTypeId(type.id) !== DOCUMENT_SET)
          )
            continue;
          yield { subject, message: `has ${id} in its ${kind.root}, but not among its columns`, source: type };
        }
      }
    }
  },
};

export const documentSetChecks = [missingTypes, missingFields];
