import { fileType } from '../../model/content.js';
import type { Module, ModuleFile } from '../../model/features.js';
import { childElements, tryParseXml, type Element } from '../../../../src/kit-internal.js';
import { memberOf, readViewBody } from '../caml.js';
import type { Notes } from '../notes.js';
import {
  attribute,
  camlOf,
  childText,
  defined,
  flag,
  given,
  integer,
  plainPath,
  required,
  textIn,
  unlessEmpty,
} from '../xml-file.js';
import type { FeatureFolder } from './folder.js';

type ModuleWebPart = NonNullable<ModuleFile['webParts']>[number];

/** The title and class in a web part's definition, which comes in two versions. */
function describeWebPart(xml: string): { title?: string; type?: string } {
  const root = tryParseXml(xml);
  const all = (name: string): Element[] => (root ? [...root.getElementsByTagNameNS('*', name)] : []);
  const title = all('property').find((property) => attribute(property, 'name') === 'Title');
  return {
    title: childText(root, 'Title') ?? (title?.textContent?.trim() || undefined),
    type: childText(root, 'TypeName') ?? given(all('type')[0], 'name')?.split(',')[0],
  };
}

function readWebPart(element: Element, notes: Notes): ModuleWebPart {
  const isView = element.localName === 'View';
  const text = [...element.childNodes].filter(
    (node) => node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE,
  );
  // Its text is the definition, which is kept whole.
  textIn(element);
  const xml =
    text
      .map((node) => node.nodeValue)
      .join('')
      .trim() || (isView ? '' : camlOf(childElements(element)));
  const { title, type } = describeWebPart(notes.budget.admit(xml));
  const list = isView ? plainPath(required(element, 'List')) : undefined;
  return notes.at(element, {
    title: title ?? given(element, 'DisplayName') ?? list?.split('/').at(-1) ?? type?.split('.').at(-1) ?? 'Untitled',
    type,
    zone: given(element, 'WebPartZoneID'),
    order: integer(element, 'WebPartOrder'),
    ...(isView
      ? { list, baseViewId: integer(element, 'BaseViewID'), view: unlessEmpty(readViewBody(element, notes)) }
      : { xml }),
  });
}

function readFile(element: Element, module: Element, folder: FeatureFolder): ModuleFile {
  const { notes } = folder;
  notes.passOverOthers(element, ['Property', 'AllUsersWebPart', 'View', 'NavBarPage']);
  const source = given(element, 'Path') ?? required(element, 'Url');
  const path = given(module, 'SetupPath') ? undefined : [given(module, 'Path') ?? [], source].flat().join('/');
  const properties = childElements(element, 'Property').map((property) => [
    required(property, 'Name'),
    attribute(property, 'Value') ?? textIn(property) ?? '',
  ]);
  const webParts = childElements(element).filter(
    ({ localName }) => localName === 'AllUsersWebPart' || localName === 'View',
  );
  return notes.at(element, {
    url: plainPath(given(element, 'Name') ?? given(element, 'Url') ?? source),
    path: path && plainPath(path),
    type: memberOf(fileType.options, given(element, 'Type'), 'Type', element),
    ignoreIfAlreadyExists: flag(element, 'IgnoreIfAlreadyExists'),
    replaceContent: flag(element, 'ReplaceContent'),
    sha256: path && folder.hashOf(path, element),
    properties: unlessEmpty(Object.fromEntries(properties) as Record<string, string>),
    webParts: unlessEmpty(webParts.map((webPart) => readWebPart(webPart, notes))),
    navBarPages: unlessEmpty(
      childElements(element, 'NavBarPage').map((page) =>
        defined({ name: attribute(page, 'Name'), id: given(page, 'ID'), position: given(page, 'Position') }),
      ),
    ),
  });
}

export function readModule(element: Element, folder: FeatureFolder): Module {
  folder.notes.passOverOthers(element, ['File']);
  return folder.notes.at(element, {
    name: given(element, 'Name'),
    url: plainPath(given(element, 'Url')) || undefined,
    rootWebOnly: flag(element, 'RootWebOnly'),
    files: folder.notes.each(childElements(element, 'File'), (file) => readFile(file, element, folder)),
  });
}
