import { caseless, guid, key, nested, ordered, url, withRoles, z } from '../../../../src/kit.js';
import { receiverType, synchronization } from '../../model/index.js';
import { contentTypeIdText, optionalFlag, optionalText, xmlText } from '../../model/mapping.js';
import { canonicalAssembly } from './receiver-list.js';

const fieldLink = nested('SPContentFieldLink', {
  Id: key(guid()).describe("The column's ID."),
  Name: caseless().optional().describe("The column's internal name."),
  DisplayName: optionalText('Its name in this content type.'),
  Required: optionalFlag('Whether it must be filled in.'),
  Hidden: optionalFlag('Whether forms leave it out.'),
  ReadOnly: optionalFlag('Whether it cannot be edited.'),
  DefaultValue: optionalText('Its default in this content type.'),
});

export const registrationShape = {
  Assembly: withRoles(z.string(), { text: canonicalAssembly }).optional().describe("The assembly's strong name."),
  Name: optionalText('The name of the registration.'),
  Sequence: z.int32().optional().describe('Receivers of one event run from the lowest to the highest.'),
  Synchronization: synchronization.optional().describe('Whether the event waits for it.'),
};

const receiver = nested('SPContentReceiver', {
  Type: key(receiverType).describe('The event.'),
  ClassName: key(z.string()).describe('The class that handles it.'),
  ...registrationShape,
});

const xmlDocument = nested('SPContentXmlDocument', {
  Namespace: key(withRoles(z.string(), { text: 'exact' })).describe("The namespace of the document's root."),
  Xml: xmlText().describe('The document.'),
});

const defaultDocument = nested('SPContentDefaultDocument', {
  Name: key(z.string()).describe("The file's name in the set's resource folder."),
  ContentTypeId: contentTypeIdText().describe('The content type that it gets.'),
});

export const included = <Item extends z.ZodType>(item: Item, list: string): z.ZodOptional<z.ZodArray<Item>> =>
  withRoles(z.array(item), { includes: list }).optional().describe(`Must be among the ${list}; others stay.`);

/** The properties that a site content type and a list's copy of one share. */
export const bodyShape = {
  Description: optionalText('Its description.'),
  Group: optionalText('Its group in the gallery.'),
  Hidden: optionalFlag('Whether the New menu leaves it out.'),
  ReadOnly: optionalFlag("Whether it refuses changes, as a subscriber's copy of a hub's type does."),
  Sealed: optionalFlag('Whether it refuses changes, pushed-down ones too.'),
  DocumentTemplate: url().optional().describe("A URL, or the name of a file in the type's resource folder."),
  FieldLinks: ordered(z.array(fieldLink)).optional().describe('All its columns in order, inherited ones too.'),
  FieldLinksToInclude: ordered(included(fieldLink, 'FieldLinks')),
  FieldLinksToExclude: withRoles(z.array(fieldLink), { excludes: 'FieldLinks' })
    .optional()
    .describe('Must not be among the FieldLinks.'),
  XmlDocuments: z.array(xmlDocument).optional().describe('All its XML documents that have no property of their own.'),
  XmlDocumentsToInclude: included(xmlDocument, 'XmlDocuments'),
  Receivers: z.array(receiver).optional().describe('All its event receivers.'),
  ReceiversToInclude: included(receiver, 'Receivers'),
  AllowedContentTypes: ordered(z.array(contentTypeIdText()))
    .optional()
    .describe('The types that a document set may hold.'),
  SharedFields: z.array(guid()).optional().describe("The columns that a set's documents take from it."),
  WelcomePageFields: ordered(z.array(guid())).optional().describe("The columns on a set's welcome page."),
  DefaultDocuments: z.array(defaultDocument).optional().describe('The files that each new set gets.'),
  AddSetName: optionalFlag("Whether the set's name goes before those files' names."),
};
export type BodyShape = z.infer<z.ZodObject<typeof bodyShape>>;
