import { decodeDocument, namespaceOf } from '../../resources/content/xml-documents.js';
import { RECEIVER_TYPES, type Field, type ListContentType, type Receiver, type View } from '../../model/index.js';
import { childElement, childElements, parseXml, serializeXml } from '../../../../src/kit-internal.js';
import { sameName } from '../../../../src/kit.js';
import { guidText } from '../../readers/xml-file.js';
import { tag, textTag, wrapper, type Attributes, type Lines } from '../xml-writer.js';
import { installedMark } from '../../readers/as-installed.js';
import { EVENTS_NAMESPACE } from '../../readers/feature/content-types.js';

export const CAML_NAMESPACE = 'http://schemas.microsoft.com/sharepoint/';

/** SharePoint wants braces around a field's ID. */
const braced = (id: string | undefined): string | undefined => id && `{${guidText(id)}}`;

/** XML from the dump, which is parsed first so that it cannot close the element that it is put in. */
function fragment(xml: string | undefined): Lines | undefined {
  return xml === undefined
    ? undefined
    : childElements(parseXml(`<fragment>${xml}</fragment>`)).map((element) => serializeXml(element));
}

export function fieldTag(field: Field): Lines {
  const modelled = {
    ID: braced(field.id),
    Name: field.name,
    DisplayName: field.title,
    Type: field.type,
    Group: field.group,
    Description: field.description,
    Required: field.required,
    Hidden: field.hidden,
    ReadOnly: field.readOnly,
    Indexed: field.indexed,
  };
  const others = Object.entries(field.attributes ?? {}).filter(
    ([name]) => (modelled as Attributes)[name] === undefined && !/^xmlns(:|$)/.test(name),
  );
  const element = tag('Field', { ...modelled, ...Object.fromEntries(others.sort()) }, [
    textTag('Default', field.defaultValue),
    field.choices &&
      tag(
        'CHOICES',
        {},
        field.choices.map((choice) => textTag('CHOICE', choice)),
      ),
    textTag('Formula', field.formula),
    fragment(field.innerXml),
  ]);
  return others.length > 0 ? [...installedMark(field, []), ...element] : element;
}

/** In a content type's XML document, SharePoint writes the event as a number. */
export function receiverTag(receiver: Receiver, { numbered = false } = {}): Lines {
  return tag('Receiver', {}, [
    textTag('Name', receiver.name),
    textTag('Synchronization', receiver.synchronization),
    textTag('Type', numbered ? RECEIVER_TYPES[receiver.type] : receiver.type),
    textTag('SequenceNumber', receiver.sequence),
    textTag('Assembly', receiver.assembly),
    textTag(receiver.class.includes('/') ? 'Url' : 'Class', receiver.class),
  ]);
}

export function contentTypeTag(id: string, type: ListContentType, further: Attributes = {}): Lines {
  const { name, group, description, hidden, readOnly, sealed, documentTemplate } = type;
  const links = (type.fieldLinks ?? []).map((link) =>
    tag(
      'FieldRef',
      {
        ID: braced(link.id),
        Name: link.name,
        DisplayName: link.displayName,
        Required: link.required,
        Hidden: link.hidden,
        ReadOnly: link.readOnly,
      },
      [textTag('Default', link.defaultValue)],
    ),
  );
  const removals = (type.removedFieldLinks ?? []).map((removed) => tag('RemoveFieldRef', { ID: braced(removed) }));
  const documents = (type.xmlDocuments ?? []).map((document) =>
    tag('XmlDocument', { NamespaceURI: namespaceOf(document) }, [
      [serializeXml(parseXml(decodeDocument(document.xml)))],
    ]),
  );
  const receivers = wrapper(
    'spe:Receivers',
    type.receivers?.map((one) => receiverTag(one, { numbered: true })),
    { 'xmlns:spe': EVENTS_NAMESPACE },
  );
  const element = tag(
    'ContentType',
    {
      ID: id,
      Name: name,
      Group: group,
      Description: description,
      Hidden: hidden,
      ReadOnly: readOnly,
      Sealed: sealed,
      ...further,
    },
    [
      // Without FieldRefs, even an empty one, a type inherits no fields.
      tag('FieldRefs', {}, [...links, ...removals]),
      documentTemplate ? tag('DocumentTemplate', { TargetName: documentTemplate }) : undefined,
      wrapper('XmlDocuments', [...documents, wrapper('XmlDocument', [receivers], { NamespaceURI: EVENTS_NAMESPACE })]),
    ],
  );
  return [...installedMark(type, ['fieldLinks', 'xmlDocuments', 'receivers']), ...element];
}

function queryTag({ query, groupBy = [], groupDescending = [], collapse, groupLimit }: View): Lines | undefined {
  const isGrouped = childElement(parseXml(`<Query>${query ?? ''}</Query>`), 'GroupBy') !== undefined;
  const groups = groupBy.map((name) =>
    tag('FieldRef', { Name: name, Ascending: groupDescending.some((one) => sameName(one, name)) ? false : undefined }),
  );
  const grouping = isGrouped ? undefined : wrapper('GroupBy', groups, { Collapse: collapse, GroupLimit: groupLimit });
  return query === undefined && !grouping ? undefined : tag('Query', {}, [grouping, fragment(query)]);
}

export function viewTag(view: View): Lines {
  const attributes = {
    DisplayName: view.title,
    Url: view.url,
    Type: view.type,
    BaseViewID: view.baseViewId,
    DefaultView: view.default,
    Hidden: view.hidden,
    Scope: view.scope,
    WebPartZoneID: 'Main',
    SetupPath: 'pages\\viewpage.aspx',
  };
  const element = tag('View', attributes, [
    view.fields &&
      tag(
        'ViewFields',
        {},
        view.fields.map((name) => tag('FieldRef', { Name: name })),
      ),
    queryTag(view),
    textTag('RowLimit', view.rowLimit ?? (view.paged === undefined ? undefined : ''), { Paged: view.paged }),
    view.toolbar && tag('Toolbar', { Type: view.toolbar }, [fragment(view.toolbarXml)]),
  ]);
  return view.query === undefined && view.groupBy?.length ? [...installedMark(view, ['query']), ...element] : element;
}
