import { canonicalContentTypeId } from '../../model/index.js';
import {
  attribute,
  childElements,
  escapeXml,
  remembering,
  tryParseXml,
  type Element,
} from '../../../../src/kit-internal.js';
import { documentIn, putDocument, type HasDocuments } from './xml-documents.js';

const BASE = 'http://schemas.microsoft.com/office/documentsets/';

/** SharePoint fails on a set's document that has no LastModified, so a new one gets the earliest time there is. */
const NEVER_MODIFIED = '01/01/0001 00:00:01';

export interface SetDocumentKind {
  namespace: string;
  prefix: string;
  root: string;
  child: string;
  attributes: readonly string[];
}

const kind = (root: string, prefix: string, attributes = ['id']): SetDocumentKind => ({
  namespace: BASE + root.toLowerCase(),
  prefix,
  root,
  child: root.slice(0, -1),
  attributes,
});

export const ALLOWED_CONTENT_TYPES = kind('AllowedContentTypes', 'act');
export const SHARED_FIELDS = kind('SharedFields', 'sf');
export const WELCOME_PAGE_FIELDS = kind('WelcomePageFields', 'wpf');
export const DEFAULT_DOCUMENTS = kind('DefaultDocuments', 'dd', ['name', 'idContentType']);
const SET_DOCUMENT_KINDS = [ALLOWED_CONTENT_TYPES, SHARED_FIELDS, WELCOME_PAGE_FIELDS, DEFAULT_DOCUMENTS];

export interface SetDocument {
  /** For each child, the values of its kind's attributes. */
  entries: string[][];
  addSetName?: boolean;
  lastModified?: string;
  /** It says nothing beyond the above. */
  plain: boolean;
}

function hasOnly(element: Element, names: readonly string[]): boolean {
  const allowed = names.map((name) => name.toLowerCase());
  return [...element.attributes].every(({ name }) => /^xmlns(:|$)/.test(name) || allowed.includes(name.toLowerCase()));
}

function parse(xml: string, { child, attributes }: SetDocumentKind): SetDocument | undefined {
  const root = tryParseXml(xml);
  if (!root) return undefined;
  const all = childElements(root);
  // Some writers put the children in the namespace and some in none.
  const children = all.filter(({ localName }) => localName?.toLowerCase() === child.toLowerCase());
  const addSetName = attribute(root, 'AddSetName');
  return {
    entries: children.map((element) => attributes.map((name) => attribute(element, name) ?? '')),
    addSetName: addSetName ? addSetName.toLowerCase() === 'true' : undefined,
    lastModified: attribute(root, 'LastModified'),
    plain:
      children.length === all.length &&
      hasOnly(root, ['LastModified', 'AddSetName']) &&
      children.every((element) => hasOnly(element, attributes) && childElements(element).length === 0),
  };
}

const parsers = new Map(SET_DOCUMENT_KINDS.map((one) => [one.namespace, remembering((xml) => parse(xml, one))]));

/** Undefined for a document of another namespace, and for one that is not XML. */
export function parseSetDocument(namespace: string, xml: string): SetDocument | undefined {
  return parsers.get(namespace)?.(xml);
}

export function readSetDocument(type: HasDocuments, { namespace }: SetDocumentKind): SetDocument | undefined {
  const xml = documentIn(type, namespace);
  return xml === undefined ? undefined : parseSetDocument(namespace, xml);
}

/** Replaces the document's entries, and keeps its LastModified. */
export function writeSetDocument(
  type: HasDocuments,
  of: SetDocumentKind,
  entries: string[][],
  addSetName?: boolean,
): void {
  const { namespace, prefix, root, child, attributes } = of;
  const before = readSetDocument(type, of);
  if (before?.plain && before.addSetName === addSetName && JSON.stringify(before.entries) === JSON.stringify(entries))
    return;
  const children = entries.map(
    (values) => `<${child} ${attributes.map((name, at) => `${name}="${escapeXml(values[at]!)}"`).join(' ')} />`,
  );
  const naming = addSetName === undefined ? '' : ` AddSetName="${addSetName ? 'True' : 'False'}"`;
  const modified = escapeXml(before?.lastModified ?? NEVER_MODIFIED);
  const start = `<${prefix}:${root} xmlns:${prefix}="${namespace}" LastModified="${modified}"${naming}>`;
  putDocument(type, { xml: `${start}${children.join('')}</${prefix}:${root}>` });
}

/** The canonical IDs of the types that a document set may hold. */
export function allowedContentTypeIds(type: HasDocuments): string[] {
  return readSetDocument(type, ALLOWED_CONTENT_TYPES)?.entries.map(([id]) => canonicalContentTypeId(id!)) ?? [];
}
