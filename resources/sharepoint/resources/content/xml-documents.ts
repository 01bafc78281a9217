import { parseXml, remembering, tryParseXml } from '../../../../src/kit-internal.js';
import { RevdscError } from '../../../../src/kit.js';
import type { XmlDocument } from '../../model/index.js';

export interface HasDocuments {
  xmlDocuments?: XmlDocument[];
}

/** A schema with resource tokens has the body in base64. */
export function decodeDocument(body: string): string {
  if (body.includes('<') || !/^[\w+/=\s]+$/.test(body)) return body;
  const bytes = Buffer.from(body, 'base64');
  const isUtf16 = bytes[1] === 0 || (bytes[0] === 0xff && bytes[1] === 0xfe);
  const decoded = bytes.toString(isUtf16 ? 'utf16le' : 'utf8').replace(/^\uFEFF/, '');
  return decoded.trimStart().startsWith('<') ? decoded : body;
}

/** Undefined for a body that is not XML. */
export const rootNamespace = remembering((body) => {
  const root = tryParseXml(decodeDocument(body));
  return root && (root.namespaceURI ?? '');
});

export function namespaceOf({ namespace, xml }: XmlDocument): string {
  return namespace ?? rootNamespace(xml) ?? '';
}

/** The document of a namespace, as XML. */
export function documentIn({ xmlDocuments }: HasDocuments, namespace: string): string | undefined {
  const found = xmlDocuments?.find((document) => namespaceOf(document) === namespace);
  return found && decodeDocument(found.xml);
}

/** Adds a document, in place of any that has its namespace. */
export function putDocument(holder: HasDocuments, document: XmlDocument): void {
  const documents = (holder.xmlDocuments ??= []);
  const at = documents.findIndex((other) => namespaceOf(other) === namespaceOf(document));
  documents[at < 0 ? documents.length : at] = { ...document };
}

export function dropDocument(holder: HasDocuments, namespace: string): void {
  if (holder.xmlDocuments) holder.xmlDocuments = holder.xmlDocuments.filter((one) => namespaceOf(one) !== namespace);
}

/** Refuses what SharePoint could not file under a namespace. */
export function checkDocument(document: XmlDocument): void {
  if (rootNamespace(document.xml) === undefined) parseXml(decodeDocument(document.xml));
  if (namespaceOf(document) === '') throw new RevdscError('an XML document has no namespace; give its root an xmlns');
}
