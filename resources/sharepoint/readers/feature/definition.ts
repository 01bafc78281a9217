import { derivedGuid } from '../../model/content-type-id.js';
import {
  FEATURE_SCOPES,
  type ContentTypeBinding,
  type Elements,
  type FeatureDefinition,
  type ReceiverGroup,
} from '../../model/features.js';
import { childElements, itemsOf, type Element } from '../../../../src/kit-internal.js';
import { compareNames } from '../../../../src/kit.js';
import { memberOf, readField, readReceiver } from '../caml.js';
import type { Notes } from '../notes.js';
import { contentOfFile } from '../remains.js';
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
  unlessEmpty,
} from '../xml-file.js';
import { readContentType } from './content-types.js';
import { FeatureFolder, type FeatureFiles } from './folder.js';
import { readListInstance, readListTemplate } from './lists.js';
import { readModule } from './modules.js';

const MODELLED_ELEMENTS = [
  'Field',
  'ContentType',
  'ListTemplate',
  'ListInstance',
  'ContentTypeBinding',
  'Receivers',
  'Module',
];

function readBinding(element: Element, notes: Notes): ContentTypeBinding {
  return notes.at(element, {
    contentTypeId: required(element, 'ContentTypeId').trim(),
    listUrl: plainPath(required(element, 'ListUrl')),
    rootWebOnly: flag(element, 'RootWebOnly'),
  });
}

function readReceivers(element: Element, notes: Notes): ReceiverGroup | undefined {
  const listUrl = plainPath(given(element, 'ListUrl')) || undefined;
  const listTemplateId = integer(element, 'ListTemplateId');
  if (given(element, 'Scope')?.toLowerCase() === 'site' && listUrl === undefined && listTemplateId === undefined) {
    forget(element);
    return void notes.passOver('Receivers of a whole site collection');
  }
  const receivers = notes.each(childElements(element, 'Receiver'), (receiver) => readReceiver(receiver, notes));
  return notes.at(element, { listUrl, listTemplateId, rootWebOnly: flag(element, 'RootWebOnly'), receivers });
}

function readElements(manifests: Element[], folder: FeatureFolder): Elements {
  const { notes } = folder;
  const all = <T>(name: string, read: (element: Element) => T | undefined): T[] | undefined =>
    unlessEmpty(
      notes.each(
        manifests.flatMap((root) => childElements(root, name)),
        read,
      ),
    );
  for (const root of manifests) notes.passOverOthers(root, MODELLED_ELEMENTS, '');
  return defined({
    fields: all('Field', (element) => readField(element, notes)),
    contentTypes: all('ContentType', (element) => readContentType(element, notes)),
    listTemplates: all('ListTemplate', (element) => readListTemplate(element, folder)),
    listInstances: all('ListInstance', (element) => readListInstance(element, folder)),
    contentTypeBindings: all('ContentTypeBinding', (element) => readBinding(element, notes)),
    receivers: all('Receivers', (element) => readReceivers(element, notes)),
    modules: all('Module', (element) => readModule(element, folder)),
  });
}

/** Reads a Feature element with all that it refers to. */
export function readFeature(root: Element, files: FeatureFiles, notes: Notes): FeatureDefinition {
  const resources = { ...files.resources, defaultName: given(root, 'DefaultResourceFile') };
  const folder = new FeatureFolder({ ...files, resources }, notes);
  folder.resolve(root);
  notes.passOverOthers(root, ['ElementManifests', 'Properties', 'ActivationDependencies']);

  const listed = (name: string): [string, Element][] => {
    const entries = itemsOf(root, 'ElementManifests', name).map((element): [string, Element] => [
      required(element, 'Location'),
      element,
    ]);
    return [...new Map(entries.map((entry) => [plainPath(entry[0]).toLowerCase(), entry])).values()];
  };
  const [manifests, others] = [listed('ElementManifest'), listed('ElementFile')];
  const otherFiles = others.flatMap(([path, element]) => {
    const file = folder.find(path, element);
    return file ? { file, location: plainPath(path).toLowerCase() } : [];
  });
  const elements = readElements(
    notes.each(manifests, ([path, element]) => folder.xml(path, 'Elements', element)),
    folder,
  );
  const unopened = otherFiles.filter(({ file }) => !folder.used.has(file.path));
  for (const { file } of unopened) if (!/\.resx$/i.test(file.path)) notes.passOver('content of an ElementFile');
  const properties = itemsOf(root, 'Properties', 'Property').map((one) => [
    required(one, 'Key'),
    attribute(one, 'Value') ?? '',
  ]);

  const definition = notes.at(root, {
    id: guidText(required(root, 'Id')),
    name: files.name,
    scope: memberOf(FEATURE_SCOPES, required(root, 'Scope').trim(), 'Scope', root)!,
    title: attribute(root, 'Title'),
    description: attribute(root, 'Description'),
    version: given(root, 'Version'),
    hidden: flag(root, 'Hidden'),
    receiverAssembly: given(root, 'ReceiverAssembly'),
    receiverClass: given(root, 'ReceiverClass'),
    properties: unlessEmpty(Object.fromEntries(properties) as Record<string, string>),
    dependencies: unlessEmpty(
      itemsOf(root, 'ActivationDependencies', 'ActivationDependency').map((one) =>
        notes.at(one, { id: guidText(required(one, 'FeatureId')), minimumVersion: given(one, 'MinimumVersion') }),
      ),
    ),
    elementManifests: unlessEmpty(manifests.map(([path]) => plainPath(path))),
    elementFiles: unlessEmpty(others.map(([path]) => plainPath(path))),
    missingFiles: unlessEmpty(
      [...new Map([...folder.missing].map((path) => [path.toLowerCase(), path])).values()].sort(compareNames),
    ),
    elements,
  });
  notes.leftovers.ofItem(definition, () => ({
    ...folder.remains([root]),
    ...Object.fromEntries(unopened.map(({ file, location }) => [`[${location}]`, contentOfFile(file)])),
  }));
  return definition;
}

/** Reads element manifests that came without their feature. */
export function readLoneManifests(manifests: Element[], files: FeatureFiles, notes: Notes): FeatureDefinition {
  const folder = new FeatureFolder(files, notes);
  const elements = readElements(
    manifests.map((root) => folder.resolve(root)),
    folder,
  );
  const used = new Set(elements.listInstances?.map(({ templateType }) => templateType));
  const unused = elements.listTemplates?.filter(({ type }) => !used.has(type)) ?? [];
  unused.forEach(() => notes.passOver('ListTemplate without its feature'));
  notes.leftovers.ofDocument(manifests[0]!, () => ({
    ...folder.remains(manifests),
    ...(unused.length > 0 && { ListTemplate: unused }),
  }));
  return notes.at(manifests[0]!, {
    id: derivedGuid(files.name),
    name: files.name,
    scope: 'Site',
    standIn: true,
    elements,
  });
}
