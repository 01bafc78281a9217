// The elements that feature manifests, list schemas and PnP templates share.
import { toolbarType, type Field, type FieldLink, type Receiver, type View, type ViewBody } from '../model/content.js';
import { RECEIVER_TYPES } from '../model/receiver-types.js';
import { childElement, childElements, didYouMean, itemsOf, where, type Element } from '../../../src/kit-internal.js';
import { RevdscError, sameName } from '../../../src/kit.js';
import { unknownPartsOf } from './as-installed.js';
import type { Notes } from './notes.js';
import {
  attribute,
  camlOf,
  childText,
  defined,
  flag,
  given,
  guidText,
  integer,
  required,
  textIn,
  unlessEmpty,
  unreadAttributes,
  wholeNumber,
} from './xml-file.js';

const FIELD_CHILDREN = ['Default', 'CHOICES', 'Formula'];
const SYNCHRONIZATIONS = { Default: 0, Synchronous: 1, Asynchronous: 2 };
const VIEW_SCOPES = { Default: 0, Recursive: 1, RecursiveAll: 2, FilesOnly: 3 };

/** A member of a .NET enumeration, by its name in any case or by its number. */
export function memberOf<Name extends string>(
  members: Record<Name, number> | readonly Name[],
  written: string | undefined,
  what: string,
  element: Element,
): Name | undefined {
  if (written === undefined) return undefined;
  const names = (Array.isArray(members) ? members : Object.keys(members)) as Name[];
  const member = names.find(
    (name) => sameName(name, written) || String((members as Record<Name, number>)[name] ?? '') === written,
  );
  if (member) return member;
  throw new RevdscError(
    `${what} of ${element.localName} is none that SharePoint has${didYouMean(written, names)}`,
    where(element),
  );
}

export function readField(element: Element, notes: Notes): Field {
  const choices = childElement(element, 'CHOICES');
  return notes.at(element, {
    name: required(element, 'Name'),
    id: guidText(given(element, 'ID')),
    title: attribute(element, 'DisplayName'),
    type: given(element, 'Type'),
    group: attribute(element, 'Group'),
    description: attribute(element, 'Description'),
    required: flag(element, 'Required'),
    hidden: flag(element, 'Hidden'),
    readOnly: flag(element, 'ReadOnly'),
    indexed: flag(element, 'Indexed'),
    defaultValue: textIn(childElement(element, 'Default')),
    choices: choices && childElements(choices, 'CHOICE').map((choice) => textIn(choice) ?? ''),
    formula: textIn(childElement(element, 'Formula')),
    // What the lines above have not taken.
    attributes: unlessEmpty(
      Object.fromEntries(unreadAttributes(element).map((name) => [name, attribute(element, name)!])),
    ),
    innerXml:
      camlOf(childElements(element).filter(({ localName }) => !FIELD_CHILDREN.includes(localName!))) || undefined,
    declared: unknownPartsOf(element) === undefined,
  });
}

export function readFieldLink(element: Element, notes: Notes): FieldLink {
  return notes.at(element, {
    id: guidText(required(element, 'ID')),
    name: given(element, 'Name'),
    displayName: attribute(element, 'DisplayName'),
    required: flag(element, 'Required'),
    hidden: flag(element, 'Hidden'),
    readOnly: flag(element, 'ReadOnly'),
    defaultValue: textIn(childElement(element, 'Default')),
  });
}

export function readReceiver(element: Element, notes: Notes): Receiver {
  notes.passOverOthers(element, [
    'Type',
    'Class',
    'Url',
    'Assembly',
    'Name',
    'SequenceNumber',
    'Synchronization',
    'SourceId',
    'SourceType',
  ]);
  const type = memberOf(RECEIVER_TYPES, childText(element, 'Type'), 'Type', element);
  const handler = childText(element, 'Class') ?? childText(element, 'Url');
  if (!type || !handler) throw new RevdscError(`Receiver has no ${type ? 'Class' : 'Type'}`, where(element));
  return notes.at(element, {
    type,
    class: handler,
    assembly: childText(element, 'Assembly'),
    name: childText(element, 'Name'),
    sequence: wholeNumber(childText(element, 'SequenceNumber'), 'SequenceNumber', element),
    synchronization: memberOf(SYNCHRONIZATIONS, childText(element, 'Synchronization'), 'Synchronization', element),
  });
}

export function readViewBody(element: Element, notes: Notes): ViewBody {
  notes.passOverOthers(element, ['ViewFields', 'Query', 'RowLimit', 'Toolbar', 'BinarySerializedWebPart']);
  const [query, rowLimit, toolbar] = ['Query', 'RowLimit', 'Toolbar'].map((name) => childElement(element, name));
  const fields = itemsOf(element, 'ViewFields', 'FieldRef').map((reference) => required(reference, 'Name'));
  const toolbarName = toolbar && memberOf(toolbarType.options, given(toolbar, 'Type'), 'Type', toolbar);
  return defined({
    fields: childElement(element, 'ViewFields') && fields,
    query: query && camlOf(childElements(query)),
    rowLimit: wholeNumber(childText(element, 'RowLimit'), 'RowLimit', element),
    paged: flag(rowLimit, 'Paged'),
    scope: memberOf(VIEW_SCOPES, given(element, 'Scope'), 'Scope', element),
    toolbar: toolbarName,
    toolbarXml: (toolbarName === 'Freeform' && camlOf(childElements(toolbar))) || undefined,
  });
}

/** `url` is relative to the list. */
export function readView(element: Element, url: string | undefined, notes: Notes): View {
  return notes.at(element, {
    title: attribute(element, 'DisplayName') ?? '',
    url,
    type: given(element, 'Type'),
    baseViewId: integer(element, 'BaseViewID'),
    default: flag(element, 'DefaultView'),
    hidden: flag(element, 'Hidden'),
    ...readViewBody(element, notes),
  });
}
