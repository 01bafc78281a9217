import { RevdscError, assign } from '../../../../src/kit.js';
import type { Desired, State } from '../../../../src/kit.js';
import type { FieldLink, Receiver, XmlDocument } from '../../model/index.js';
import { ifSet, mapping } from '../../model/mapping.js';
import type { BodyShape } from './body-schema.js';
import { bodyDifferences, linkIdentity, mergeLinks, withoutLinks, type Body } from './body.js';
import { ALLOWED_CONTENT_TYPES, DEFAULT_DOCUMENTS, SHARED_FIELDS, WELCOME_PAGE_FIELDS } from './document-set-xml.js';
import { parseSetDocument, readSetDocument, writeSetDocument, type SetDocumentKind } from './document-set-xml.js';
import { mergeReceivers } from './receiver-list.js';
import { checkDocument, decodeDocument, dropDocument, namespaceOf, putDocument } from './xml-documents.js';

const links = mapping<FieldLink>({
  Id: 'id',
  Name: 'name',
  DisplayName: 'displayName',
  Required: 'required',
  Hidden: 'hidden',
  ReadOnly: 'readOnly',
  DefaultValue: 'defaultValue',
});

export const registrations = mapping<Receiver>({
  Assembly: 'assembly',
  Name: 'name',
  Sequence: 'sequence',
  Synchronization: 'synchronization',
});

const plain = mapping<Body>({ Group: 'group', Hidden: 'hidden', ReadOnly: 'readOnly', Sealed: 'sealed' });

const ID_LISTS = [
  ['AllowedContentTypes', ALLOWED_CONTENT_TYPES],
  ['SharedFields', SHARED_FIELDS],
  ['WelcomePageFields', WELCOME_PAGE_FIELDS],
] as const;

/** A document set's document is shown as properties, unless it says more than they can. */
const isShownAsProperty = (document: XmlDocument): boolean =>
  parseSetDocument(namespaceOf(document), decodeDocument(document.xml))?.plain ?? false;

function readDocumentSet(body: Body): State<BodyShape> {
  const state: State<BodyShape> = {};
  for (const [property, kind] of ID_LISTS) {
    const document = readSetDocument(body, kind);
    if (document?.plain) state[property] = document.entries.map(([id]) => id!);
  }
  const defaults = readSetDocument(body, DEFAULT_DOCUMENTS);
  if (!defaults?.plain) return state;
  const DefaultDocuments = defaults.entries.map(([name, id]) => ({ Name: name!, ContentTypeId: id! }));
  return { ...state, DefaultDocuments, AddSetName: defaults.addSetName };
}

export function readBody(body: Body): State<BodyShape> {
  const { declared, description, documentTemplate, fieldLinks, xmlDocuments, receivers } = body;
  const FieldLinks = fieldLinks?.map(links.read) as BodyShape['FieldLinks'];
  const Receivers = receivers?.map((one) => ({ Type: one.type, ClassName: one.class, ...registrations.read(one) }));
  const XmlDocuments = xmlDocuments
    ?.filter((document) => !isShownAsProperty(document))
    .map((document) => ({ Namespace: namespaceOf(document), Xml: decodeDocument(document.xml) }));
  const common = { ...plain.read(body), ...(xmlDocuments?.length && readDocumentSet(body)) };
  // A child would otherwise inherit these two where the original has none.
  const [Description, DocumentTemplate] = [description, documentTemplate].map(
    (text) => text ?? (declared ? undefined : ''),
  );
  if (!declared) return { ...common, Description, DocumentTemplate, FieldLinks, XmlDocuments, Receivers };
  return {
    ...common,
    Description,
    DocumentTemplate,
    FieldLinksToInclude: FieldLinks ?? [],
    FieldLinksToExclude: body.removedFieldLinks?.map((Id) => ({ Id })),
    XmlDocumentsToInclude: XmlDocuments,
    ReceiversToInclude: Receivers,
  };
}

function writeLinks(body: Body, { FieldLinks, FieldLinksToInclude, FieldLinksToExclude }: Desired<BodyShape>): void {
  if (FieldLinksToInclude) {
    body.fieldLinks = mergeLinks(body.fieldLinks, (FieldLinks ?? FieldLinksToInclude).map(links.make));
  } else
    assign(
      body,
      'fieldLinks',
      ifSet(FieldLinks, (all) => all.map(links.make)),
    );
  const unwanted = FieldLinksToExclude?.map(({ Id }) => Id);
  if (unwanted && body.fieldLinks) body.fieldLinks = withoutLinks(body.fieldLinks, unwanted);
  if (unwanted && body.declared) body.removedFieldLinks = unwanted;
}

function writeReceivers(body: Body, { Receivers, ReceiversToInclude }: Desired<BodyShape>): void {
  const make = (one: NonNullable<BodyShape['Receivers']>[number]): Receiver =>
    Object.assign({ type: one.Type, class: one.ClassName }, registrations.make(one));
  if (ReceiversToInclude) body.receivers = mergeReceivers(body.receivers, (Receivers ?? ReceiversToInclude).map(make));
  else
    assign(
      body,
      'receivers',
      ifSet(Receivers, (all) => all.map(make)),
    );
}

function writeDocuments(body: Body, { XmlDocuments, XmlDocumentsToInclude }: Desired<BodyShape>): void {
  const wanted = XmlDocuments === undefined ? XmlDocumentsToInclude : (XmlDocuments ?? []);
  if (!wanted) return;
  const documents = wanted.map(({ Namespace, Xml }) =>
    namespaceOf({ xml: Xml }) === Namespace ? { xml: Xml } : { namespace: Namespace, xml: Xml },
  );
  const namespaces = new Set(documents.map(namespaceOf));
  body.xmlDocuments = (body.xmlDocuments ?? []).filter(
    (one) => XmlDocumentsToInclude || isShownAsProperty(one) || namespaces.has(namespaceOf(one)),
  );
  for (const document of documents) {
    checkDocument(document);
    if (isShownAsProperty(document)) {
      const properties = 'AllowedContentTypes, SharedFields, WelcomePageFields or DefaultDocuments';
      throw new RevdscError(`the XML document ${namespaceOf(document)} is set through ${properties}`);
    }
    if (
      decodeDocument(body.xmlDocuments.find((one) => namespaceOf(one) === namespaceOf(document))?.xml ?? '') !==
      document.xml
    )
      putDocument(body, document);
  }
}

function writeDocumentSet(body: Body, desired: Desired<BodyShape>): void {
  const write = (kind: SetDocumentKind, entries: string[][] | null | undefined, addSetName?: boolean): void => {
    if (entries === null) dropDocument(body, kind.namespace);
    else if (entries) writeSetDocument(body, kind, entries, addSetName);
  };
  for (const [property, kind] of ID_LISTS)
    write(
      kind,
      ifSet(desired[property], (ids) => ids.map((id) => [id])),
    );
  const { DefaultDocuments, AddSetName } = desired;
  if (DefaultDocuments === undefined && AddSetName === undefined) return;
  const before = readSetDocument(body, DEFAULT_DOCUMENTS);
  const entries = ifSet(DefaultDocuments, (all) => all.map(({ Name, ContentTypeId }) => [Name, ContentTypeId]));
  write(
    DEFAULT_DOCUMENTS,
    entries === undefined ? (before?.entries ?? []) : entries,
    AddSetName === undefined ? before?.addSetName : (AddSetName ?? undefined),
  );
}

/** Returns the body as it is to be, and leaves the given one as it is. */
export function withDesired<T extends Body>(current: T, desired: Desired<BodyShape>): T {
  const body = { ...current, ...(current.xmlDocuments && { xmlDocuments: [...current.xmlDocuments] }) };
  const textOf = (text: string | null | undefined): string | null | undefined =>
    text === '' && !body.declared ? null : text;
  plain.write(body, desired);
  assign<Body, 'description'>(body, 'description', textOf(desired.Description));
  assign<Body, 'documentTemplate'>(body, 'documentTemplate', textOf(desired.DocumentTemplate));
  writeLinks(body, desired);
  writeReceivers(body, desired);
  writeDocumentSet(body, desired);
  writeDocuments(body, desired);
  return body;
}

/** Gives an existing type its new body, unless it is read-only or sealed and stays so. */
export function replaceBody<T extends Body & { name?: string }>(current: T, next: T, label: string): void {
  const lock = current.readOnly && next.readOnly ? 'ReadOnly' : current.sealed && next.sealed ? 'Sealed' : undefined;
  const settings = (body: T): string =>
    JSON.stringify([body.name, body.description, body.group, !!body.hidden, body.fieldLinks?.map(linkIdentity)]);
  if (lock && (settings(current) !== settings(next) || bodyDifferences(current, next).length > 0)) {
    const remedy = lock === 'ReadOnly' ? 'change it on the hub and republish, or set' : 'set';
    throw new RevdscError(`${label} is ${lock === 'ReadOnly' ? 'read-only' : 'sealed'}; ${remedy} ${lock} to false`);
  }
  for (const field of Object.keys(current)) if (!Object.hasOwn(next, field)) delete current[field as keyof T];
  Object.assign(current, next);
}
