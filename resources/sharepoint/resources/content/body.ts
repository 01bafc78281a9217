import { canonicalXml } from '../../model/xml.js';
import { canonicalUrl } from '../../../../src/kit.js';
import type { ContentType, FieldLink, XmlDocument } from '../../model/index.js';
import { parseSetDocument } from './document-set-xml.js';
import { fold } from './lookup.js';
import { mergeReceivers, receiverIdentity, receiverPrint } from './receiver-list.js';
import { decodeDocument, dropDocument, namespaceOf, putDocument } from './xml-documents.js';

/** What a site content type and a list's copy of one both have. */
export type Body = Omit<ContentType, 'id' | 'name'>;

export const linkIdentity = ({ id }: FieldLink): string => fold(id);

function linkPrint({ id, displayName, required, hidden, readOnly, defaultValue }: FieldLink): string {
  return JSON.stringify([fold(id), displayName ?? '', !!required, !!hidden, !!readOnly, defaultValue ?? '']);
}

function documentPrint(document: XmlDocument): string {
  const namespace = namespaceOf(document);
  const xml = decodeDocument(document.xml);
  const set = parseSetDocument(namespace, xml);
  return `${namespace} ${set?.plain ? JSON.stringify([set.entries.map((one) => one.map(fold)), set.addSetName]) : canonicalXml(xml)}`;
}

/** Adds links to those there are. One that is there already takes the settings that the new one names. */
export function mergeLinks(existing: readonly FieldLink[] | undefined, added: readonly FieldLink[]): FieldLink[] {
  const merged = new Map((existing ?? []).map((link) => [linkIdentity(link), link]));
  for (const link of added) merged.set(linkIdentity(link), { ...merged.get(linkIdentity(link)), ...link });
  return [...merged.values()];
}

export function withoutLinks(links: readonly FieldLink[] | undefined, ids: readonly string[]): FieldLink[] {
  const unwanted = new Set(ids.map(fold));
  return (links ?? []).filter((link) => !unwanted.has(linkIdentity(link)));
}

/** What a new child takes from its parent. */
export function inheritedFrom({ documentTemplate, fieldLinks, xmlDocuments, receivers }: Body): Body {
  return {
    ...(documentTemplate && { documentTemplate }),
    ...(fieldLinks && { fieldLinks: fieldLinks.map((link) => ({ ...link })) }),
    ...(xmlDocuments && { xmlDocuments: xmlDocuments.map((document) => ({ ...document })) }),
    ...(receivers && { receivers: receivers.map((receiver) => ({ ...receiver })) }),
  };
}

interface Delta<T> {
  /** New or altered. */
  put: T[];
  gone: T[];
}

function deltaOf<T>(
  before: T[] = [],
  after: T[] = [],
  identity: (item: T) => string,
  print: (item: T) => string,
): Delta<T> {
  const prints = new Set(before.map(print));
  const identities = new Set(after.map(identity));
  return {
    put: after.filter((item) => !prints.has(print(item))),
    gone: before.filter((item) => !identities.has(identity(item))),
  };
}

export interface BodyChange {
  links: Delta<FieldLink>;
  documents: Delta<XmlDocument>;
  receivers: Delta<NonNullable<Body['receivers']>[number]>;
  /** Undefined if it is the same. */
  documentTemplate?: string;
}

export function changeBetween(before: Body, after: Body): BodyChange {
  const template = after.documentTemplate ?? '';
  return {
    links: deltaOf(before.fieldLinks, after.fieldLinks, linkIdentity, linkPrint),
    documents: deltaOf(before.xmlDocuments, after.xmlDocuments, namespaceOf, documentPrint),
    receivers: deltaOf(before.receivers, after.receivers, receiverIdentity, receiverPrint),
    documentTemplate: canonicalUrl(before.documentTemplate ?? '') === canonicalUrl(template) ? undefined : template,
  };
}

const isEmpty = ({ put, gone }: Delta<unknown>): boolean => put.length + gone.length === 0;

/** Makes a parent's change in a child, whose own links and documents stay. */
export function applyChange(child: Body, { links, documents, receivers, documentTemplate }: BodyChange): void {
  if (!isEmpty(links)) {
    const kept = withoutLinks(child.fieldLinks, links.gone.map(linkIdentity));
    const merged = new Map([...kept, ...links.put].map((link) => [linkIdentity(link), { ...link }]));
    child.fieldLinks = [...merged.values()];
  }
  for (const document of documents.gone) dropDocument(child, namespaceOf(document));
  for (const document of documents.put) putDocument(child, document);
  if (!isEmpty(receivers)) {
    const gone = new Set(receivers.gone.map(receiverIdentity));
    const kept = child.receivers?.filter((receiver) => !gone.has(receiverIdentity(receiver)));
    child.receivers = mergeReceivers(kept, receivers.put);
  }
  if (documentTemplate === '') delete child.documentTemplate;
  else if (documentTemplate !== undefined) child.documentTemplate = documentTemplate;
}

/** Names the parts in which two types differ: field links, XML documents (as XML), receivers and the template. */
export function bodyDifferences(a: Body, b: Body): string[] {
  const { links, documents, receivers, documentTemplate } = changeBetween(a, b);
  return [
    ...[...links.gone, ...links.put].map(({ name, id }) => `field ${name ?? id}`),
    ...[...documents.gone, ...documents.put].map((document) => `XML document ${namespaceOf(document)}`),
    ...[...receivers.gone, ...receivers.put].map((receiver) => `receiver ${receiver.class} on ${receiver.type}`),
    ...(documentTemplate === undefined ? [] : ['document template']),
  ];
}
