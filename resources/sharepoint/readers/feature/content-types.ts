import type { ContentType, ListContentType, Receiver, XmlDocument } from '../../model/content.js';
import {
  childElement,
  childElements,
  decodeText,
  embeddedIn,
  itemsOf,
  tryParseXml,
  where,
  type Element,
} from '../../../../src/kit-internal.js';
import { RevdscError } from '../../../../src/kit.js';
import { readFieldLink, readReceiver } from '../caml.js';
import type { Notes } from '../notes.js';
import { attribute, camlOf, flag, given, guidText, required, textIn, unlessEmpty } from '../xml-file.js';
import { asMarked } from '../as-installed.js';

export const EVENTS_NAMESPACE = 'http://schemas.microsoft.com/sharepoint/events';

/** Visual Studio's name for the type that it makes up for a list, which no site has. */
const LIST_ONLY_NAME = 'ListFieldsContentType';

/** The document in an XmlDocument element, where it stands as XML, as escaped text or in base64. */
function documentIn(holder: Element, notes: Notes): Element | undefined {
  const text = textIn(holder)?.trim() ?? '';
  const [child] = childElements(holder);
  if (child || text === '') return child;
  const xml = text.startsWith('<') ? text : decodeText(Buffer.from(text, 'base64'), where(holder).file).text;
  const root = tryParseXml(notes.budget.admit(xml));
  if (root) return embeddedIn(holder, root);
  throw new RevdscError('XmlDocument holds neither XML nor XML in base64', where(holder));
}

export function readXmlDocuments(
  parent: Element | undefined,
  notes: Notes,
): { xmlDocuments: XmlDocument[]; receivers: Receiver[] } {
  const xmlDocuments: XmlDocument[] = [];
  const receivers: Receiver[] = [];
  for (const holder of itemsOf(parent, 'XmlDocuments', 'XmlDocument')) {
    const root = documentIn(holder, notes);
    const namespace = given(holder, 'NamespaceURI') ?? root?.namespaceURI ?? undefined;
    if (namespace === EVENTS_NAMESPACE)
      receivers.push(...notes.each(childElements(root, 'Receiver'), (one) => readReceiver(one, notes)));
    else if (root) xmlDocuments.push(notes.at(holder, { namespace, xml: camlOf([root], { comments: true }) }));
  }
  return { xmlDocuments, receivers };
}

function readBody(element: Element, notes: Notes): Omit<ListContentType, 'id' | 'name'> {
  notes.passOverOthers(element, ['FieldRefs', 'XmlDocuments', 'DocumentTemplate', 'Folder']);
  const { xmlDocuments, receivers } = readXmlDocuments(element, notes);
  return asMarked(element, {
    description: attribute(element, 'Description'),
    group: attribute(element, 'Group'),
    hidden: flag(element, 'Hidden'),
    readOnly: flag(element, 'ReadOnly'),
    sealed: flag(element, 'Sealed'),
    documentTemplate: given(childElement(element, 'DocumentTemplate'), 'TargetName'),
    fieldLinks: itemsOf(element, 'FieldRefs', 'FieldRef').map((link) => readFieldLink(link, notes)),
    removedFieldLinks: unlessEmpty(
      itemsOf(element, 'FieldRefs', 'RemoveFieldRef').map((link) => guidText(required(link, 'ID'))),
    ),
    xmlDocuments,
    receivers,
  });
}

export function readContentType(element: Element, notes: Notes): ContentType {
  return notes.at(element, {
    id: required(element, 'ID').trim(),
    name: required(element, 'Name'),
    ...readBody(element, notes),
    inherits: flag(element, 'Inherits'),
    overwrite: flag(element, 'Overwrite'),
  });
}

/** A ContentType or ContentTypeRef of a list's schema. Its ID is that of the site's type, of which the list gets a child. */
export function readListContentType(element: Element, notes: Notes): ListContentType {
  const id = required(element, 'ID').trim();
  if (element.localName === 'ContentTypeRef') return notes.at(element, asMarked(element, { parentId: id }));
  const name = attribute(element, 'Name');
  return notes.at(element, { [name === LIST_ONLY_NAME ? 'id' : 'parentId']: id, name, ...readBody(element, notes) });
}
