// PnP's extractor leaves out attributes that have the schema's default, so the defaults are filled in here.
import {
  ALLOWED_CONTENT_TYPES,
  DEFAULT_DOCUMENTS,
  SHARED_FIELDS,
  WELCOME_PAGE_FIELDS,
  writeSetDocument,
} from '../../resources/content/document-set-xml.js';
import type { ContentType, Field, List, ListContentType, View } from '../../model/index.js';
import { childElement, itemsOf, type Element } from '../../../../src/kit-internal.js';
import { readField, readFieldLink, readView } from '../caml.js';
import type { Notes } from '../notes.js';
import { attribute, flag, given, guidText, integer, plainPath, required, textIn, unlessEmpty } from '../xml-file.js';

/** The items that a template adds. Those that it removes have no place in a state. */
export function added(items: Element[], notes: Notes, removal = 'Remove'): Element[] {
  return items.filter((item) => !flag(item, removal) || void notes.passOver(`${item.localName} with ${removal}`));
}

function addDocumentSet(type: ContentType, set: Element, notes: Notes): void {
  notes.passOverOthers(set, ['AllowedContentTypes', 'SharedFields', 'WelcomePageFields', 'DefaultDocuments']);
  const fieldId = (element: Element): string[] => [guidText(required(element, 'ID'))];
  const kinds = [
    [ALLOWED_CONTENT_TYPES, (element: Element) => [required(element, 'ContentTypeID')]],
    [SHARED_FIELDS, fieldId],
    [WELCOME_PAGE_FIELDS, fieldId],
    [DEFAULT_DOCUMENTS, (element: Element) => [required(element, 'Name'), required(element, 'ContentTypeID')]],
  ] as const;
  for (const [kind, entryOf] of kinds) {
    const entries = added(itemsOf(set, kind.root, kind.child), notes).map(entryOf);
    if (entries.length > 0) writeSetDocument(type, kind, entries);
  }
}

export function readPnpContentType(element: Element, notes: Notes): ContentType {
  notes.passOverOthers(element, ['FieldRefs', 'DocumentTemplate', 'DocumentSetTemplate']);
  const links = itemsOf(element, 'FieldRefs', 'FieldRef').map((link) => ({
    isRemoved: flag(link, 'Remove'),
    link: Object.assign(readFieldLink(link, notes), {
      required: flag(link, 'Required') ?? false,
      hidden: flag(link, 'Hidden') ?? false,
    }),
  }));
  const type = notes.at<ContentType>(element, {
    id: required(element, 'ID').trim(),
    name: required(element, 'Name'),
    description: attribute(element, 'Description'),
    group: attribute(element, 'Group'),
    hidden: flag(element, 'Hidden') ?? false,
    readOnly: flag(element, 'ReadOnly') ?? false,
    sealed: flag(element, 'Sealed') ?? false,
    documentTemplate: given(childElement(element, 'DocumentTemplate'), 'TargetName'),
    fieldLinks: links.flatMap(({ isRemoved, link }) => (isRemoved ? [] : link)),
    removedFieldLinks: unlessEmpty(links.flatMap(({ isRemoved, link }) => (isRemoved ? link.id : []))),
    declared: true,
  });
  const set = childElement(element, 'DocumentSetTemplate');
  if (set) addDocumentSet(type, set, notes);
  return type;
}

function readBindings(list: Element, notes: Notes): ListContentType[] {
  const bindings = added(itemsOf(list, 'ContentTypeBindings', 'ContentTypeBinding'), notes);
  const defaults = bindings.filter((binding) => flag(binding, 'Default'));
  const copies = new Map<string, ListContentType>();
  for (const binding of new Set([...defaults, ...bindings])) {
    const parentId = required(binding, 'ContentTypeID').trim();
    // The extractor names a list's own types by their parent, so a team site's MicroFeed list has Item four times.
    if (copies.has(parentId.toUpperCase())) notes.passOver('ContentTypeBinding that repeats another');
    else
      copies.set(
        parentId.toUpperCase(),
        notes.at(binding, { parentId, hidden: flag(binding, 'Hidden'), declared: true }),
      );
  }
  return [...copies.values()];
}

function readColumns(list: Element, notes: Notes): Field[] {
  const fields = notes.each(itemsOf(list, 'Fields', 'Field'), (field) => readField(field, notes));
  const byName = new Map(fields.map((field) => [field.name.toLowerCase(), field]));
  const named = (element: Element, name: string): Field => {
    if (!byName.has(name.toLowerCase()))
      byName.set(name.toLowerCase(), fields[fields.push(notes.at(element, { name, declared: true })) - 1]!);
    return byName.get(name.toLowerCase())!;
  };
  for (const reference of added(itemsOf(list, 'FieldRefs', 'FieldRef'), notes)) {
    const { id, displayName, required: isRequired = false, hidden = false } = readFieldLink(reference, notes);
    const name = given(reference, 'Name');
    if (name === undefined) notes.passOver('FieldRef without a name');
    else
      Object.assign(
        named(reference, name),
        { id, required: isRequired, hidden },
        displayName && { title: displayName },
      );
  }
  for (const element of itemsOf(list, 'FieldDefaults', 'FieldDefault'))
    named(element, required(element, 'FieldName')).defaultValue = textIn(element) ?? '';
  return fields;
}

/** A view's URL is from the server's root; what counts is the part below its list. */
function readPnpView(element: Element, listUrl: string, notes: Notes): View | undefined {
  if (!given(element, 'DisplayName')) return void notes.passOver('View without a name');
  const url = `/${plainPath(given(element, 'Url'))}`;
  const start = url.toLowerCase().lastIndexOf(`/${listUrl.toLowerCase()}/`);
  return readView(element, url.slice(start < 0 ? 1 : start + listUrl.length + 2) || undefined, notes);
}

export function readPnpList(element: Element, notes: Notes): List {
  notes.passOverOthers(element, ['ContentTypeBindings', 'Views', 'Fields', 'FieldRefs', 'FieldDefaults']);
  const url = plainPath(required(element, 'Url'));
  const setting = (name: string, fallback = false): boolean => flag(element, name) ?? fallback;
  return notes.at(element, {
    url,
    title: attribute(element, 'Title'),
    description: attribute(element, 'Description'),
    templateType: integer(element, 'TemplateType'),
    templateFeatureId: guidText(given(element, 'TemplateFeatureID')),
    hidden: setting('Hidden'),
    onQuickLaunch: setting('OnQuickLaunch'),
    enableVersioning: setting('EnableVersioning'),
    enableMinorVersions: setting('EnableMinorVersions'),
    majorVersionLimit: integer(element, 'MaxVersionLimit'),
    enableModeration: setting('EnableModeration'),
    forceCheckout: setting('ForceCheckout'),
    enableFolderCreation: setting('EnableFolderCreation', true),
    enableAttachments: setting('EnableAttachments', true),
    contentTypesEnabled: setting('ContentTypesEnabled'),
    readSecurity: integer(element, 'ReadSecurity') ?? 1,
    writeSecurity: integer(element, 'WriteSecurity') ?? 1,
    contentTypes: readBindings(element, notes),
    fields: readColumns(element, notes),
    views: notes.each(itemsOf(element, 'Views', 'View'), (view) => readPnpView(view, url, notes)),
    declared: true,
  });
}
