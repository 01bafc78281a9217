import { changeBetween, linkIdentity, mergeLinks, withoutLinks, type Body } from '../content/body.js';
import { fold } from '../content/lookup.js';
import { mergeReceivers, receiverIdentity } from '../content/receiver-list.js';
import { decodeDocument, namespaceOf, putDocument } from '../content/xml-documents.js';
import type { ContentType, FieldLink } from '../../model/index.js';
import { parseXml, serializeXml } from '../../../../src/kit-internal.js';

/** Title, ContentType, FileLeafRef and DocumentSetDescription: what built-in parents pass on, where no dump says so. */
export const USUALLY_INHERITED: FieldLink[] = [
  'fa564e0f-0c70-4ab9-b863-0177e6ddd247',
  'c042a256-787d-4a6f-8a8a-cf6ab767f12d',
  '8553196d-ec8d-4564-9861-3dbe931050c8',
  'cbb92da4-fd46-4c7d-af6c-3128c2a5576e',
].map((id) => ({ id }));

/** What activation makes of a definition and what it inherits. */
export function activated(definition: ContentType, inherited: Body): Body {
  const { fieldLinks = [], removedFieldLinks = [], xmlDocuments = [], receivers } = definition;
  const body = { fieldLinks: [], receivers: [], ...inherited, xmlDocuments: [...(inherited.xmlDocuments ?? [])] };
  if (definition.inherits) {
    const own = withoutLinks(fieldLinks, body.fieldLinks.map(linkIdentity));
    return { ...body, fieldLinks: mergeLinks(body.fieldLinks, own) };
  }
  for (const document of xmlDocuments) putDocument(body, document);
  // Receivers are one XML document, so the definition's replace the parent's.
  if (receivers?.length) body.receivers = receivers;
  return { ...body, fieldLinks: withoutLinks(mergeLinks(body.fieldLinks, fieldLinks), removedFieldLinks) };
}

/** An installed type with what Inherits="TRUE" made activation ignore. */
export function repaired(definition: ContentType, installed: Body): Body {
  const { fieldLinks = [], removedFieldLinks = [], xmlDocuments = [], receivers = [] } = definition;
  const body = {
    fieldLinks: withoutLinks(mergeLinks(installed.fieldLinks, fieldLinks), removedFieldLinks),
    xmlDocuments: [...(installed.xmlDocuments ?? [])],
    receivers: mergeReceivers(installed.receivers, receivers),
  };
  for (const document of xmlDocuments) {
    const xml = serializeXml(parseXml(decodeDocument(document.xml)), { comments: false });
    putDocument(body, { ...document, xml });
  }
  return body;
}

/** Names what an installed type lacks of its definition, in the parts that Inherits="TRUE" makes activation ignore. */
export function ignoredParts(definition: ContentType, installed: Body, inheritedLinks: FieldLink[]): string[] {
  const { fieldLinks = [], removedFieldLinks = [], xmlDocuments, receivers = [] } = definition;
  const inherited = new Set(inheritedLinks.map(linkIdentity));
  const wanted = withoutLinks(mergeLinks(installed.fieldLinks, fieldLinks), removedFieldLinks);
  const { links, documents } = changeBetween(installed, { fieldLinks: wanted, xmlDocuments });
  const registered = new Set(installed.receivers?.map(receiverIdentity));
  return [
    ...documents.put.map((document) => `the XML document ${namespaceOf(document)}`),
    ...receivers
      .filter((one) => !registered.has(receiverIdentity(one)))
      .map((one) => `the receiver ${one.class} on ${one.type}`),
    ...[...links.put, ...links.gone]
      .filter(({ id }) => inherited.has(fold(id)))
      .map(({ name, id }) => `the change to the inherited column ${name ?? id}`),
  ];
}
