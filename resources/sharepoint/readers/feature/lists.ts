import { groupingIn } from '../../resources/content/view-body.js';
import type { ListBody, View } from '../../model/content.js';
import type { ListInstance, ListTemplate } from '../../model/features.js';
import { childElement, childElements, itemsOf, type Element } from '../../../../src/kit-internal.js';
import { readField, readReceiver, readView } from '../caml.js';
import type { Notes } from '../notes.js';
import {
  attribute,
  defined,
  flag,
  forget,
  given,
  guidText,
  integer,
  plainPath,
  required,
  textIn,
  unlessEmpty,
} from '../xml-file.js';
import { asMarked, unknownPartsOf } from '../as-installed.js';
import { EVENTS_NAMESPACE, readListContentType, readXmlDocuments } from './content-types.js';
import type { FeatureFolder } from './folder.js';

function readSecurity(bits: string | undefined): Pick<ListBody, 'readSecurity' | 'writeSecurity'> {
  return /^\d\d$/.test(bits ?? '') ? { readSecurity: Number(bits![0]), writeSecurity: Number(bits![1]) } : {};
}

/** The settings that a ListTemplate and the List of its schema can both have. */
function readSettings(element: Element): ListBody {
  const noAttachments = flag(element, 'DisableAttachments');
  return defined({
    onQuickLaunch: flag(element, 'OnQuickLaunch'),
    hidden: flag(element, 'HiddenList'),
    enableVersioning: flag(element, 'VersioningEnabled'),
    enableMinorVersions: flag(element, 'EnableMinorVersions'),
    majorVersionLimit: integer(element, 'MajorVersionLimit'),
    enableModeration:
      flag(element, 'ModeratedList') ?? flag(element, 'EnableModeration') ?? flag(element, 'ModerationType'),
    forceCheckout: flag(element, 'ForceCheckout'),
    enableFolderCreation: flag(element, 'FolderCreation'),
    enableAttachments: noAttachments === undefined ? undefined : !noAttachments,
    contentTypesEnabled: flag(element, 'EnableContentTypes'),
    ...readSecurity(given(element, 'SecurityBits')),
  });
}

function readRows(parent: Element): ListBody['rows'] {
  const rows = childElements(parent, 'Data').flatMap((data) => itemsOf(data, 'Rows', 'Row'));
  return unlessEmpty(
    rows.map((row) =>
      Object.fromEntries(childElements(row, 'Field').map((field) => [required(field, 'Name'), textIn(field) ?? ''])),
    ),
  );
}

function readSchemaView(element: Element, notes: Notes): View | undefined {
  if (!given(element, 'DisplayName')) return void notes.passOver('View without a name');
  const view = readView(element, plainPath(given(element, 'Url')) || undefined, notes);
  // The grouping can be known where the rest of the query is not.
  if (unknownPartsOf(element)?.includes('query')) delete Object.assign(view, groupingIn(view.query)).query;
  return view;
}

/** Reads the List element of a schema.xml. */
export function readListSchema(root: Element, notes: Notes): ListBody {
  const metadata = childElement(root, 'MetaData');
  notes.passOverOthers(root, ['MetaData', 'Data']);
  notes.passOverOthers(metadata, ['ContentTypes', 'Fields', 'Views', 'Receivers', 'XmlDocuments', 'Forms'], 'List/');
  // Every list has SharePoint's own forms, so only others are worth a word.
  for (const form of itemsOf(metadata, 'Forms')) {
    if (given(form, 'Path') ?? given(form, 'Template')) notes.passOver('List/Form');
    forget(form);
  }
  const { xmlDocuments, receivers } = readXmlDocuments(metadata, notes);
  xmlDocuments.forEach(() => notes.passOver('List/XmlDocument'));
  for (const holder of itemsOf(metadata, 'XmlDocuments'))
    if (given(holder, 'NamespaceURI') !== EVENTS_NAMESPACE) forget(holder);
  return notes.at(root, {
    title: attribute(root, 'Title'),
    description: attribute(root, 'Description'),
    ...readSettings(root),
    contentTypes: notes.each(itemsOf(metadata, 'ContentTypes'), (element) => readListContentType(element, notes)),
    fields: notes.each(itemsOf(metadata, 'Fields', 'Field'), (element) => readField(element, notes)),
    views: notes.each(itemsOf(metadata, 'Views', 'View'), (element) => readSchemaView(element, notes)),
    receivers: unlessEmpty([
      ...receivers,
      ...notes.each(itemsOf(metadata, 'Receivers', 'Receiver'), (element) => readReceiver(element, notes)),
    ]),
    rows: readRows(root),
  });
}

export function readListTemplate(element: Element, folder: FeatureFolder): ListTemplate {
  const { notes } = folder;
  const name = required(element, 'Name');
  const root = folder.xml(`${name}/schema.xml`, 'List', element);
  const schema = root && readListSchema(root, notes);
  return notes.at(element, {
    name,
    type: integer(element, 'Type'),
    baseType: integer(element, 'BaseType'),
    displayName: attribute(element, 'DisplayName'),
    description: attribute(element, 'Description'),
    securityBits: attribute(element, 'SecurityBits'),
    hidden: flag(element, 'Hidden'),
    schema: schema && notes.at(root, { ...readSettings(element), ...schema }),
  });
}

export function readListInstance(element: Element, folder: FeatureFolder): ListInstance {
  const { notes } = folder;
  notes.passOverOthers(element, ['Data']);
  const customSchema = given(element, 'CustomSchema');
  const root = customSchema === undefined ? undefined : folder.xml(customSchema, 'List', element);
  const featureId = guidText(given(element, 'FeatureId'));
  const instance = {
    url: plainPath(required(element, 'Url')),
    ...(root && readListSchema(root, notes)),
    ...defined({
      title: attribute(element, 'Title'),
      description: attribute(element, 'Description'),
      templateType: integer(element, 'TemplateType'),
      // A saved site writes zeros for a list that its site definition made.
      templateFeatureId: /^[0-]+$/.test(featureId ?? '') ? undefined : featureId,
      hidden: flag(element, 'Hidden'),
      onQuickLaunch: flag(element, 'OnQuickLaunch'),
      enableVersioning: flag(element, 'VersioningEnabled'),
      rows: readRows(element),
    }),
    rootWebOnly: flag(element, 'RootWebOnly'),
    customSchema: customSchema && plainPath(customSchema),
  };
  return notes.at(element, asMarked(element, instance));
}
