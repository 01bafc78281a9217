import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  Input,
  isFeature,
  isSolution,
  rootElementOf,
  type FileFormat,
  type FolderFormat,
  type RootElement,
} from '../../../src/kit-internal.js';

type Readers = typeof import('./read.js');
const readers = (): Promise<Readers> => import('./read.js');

const fileFormat = (name: string, detect: FileFormat['detect'], reader: keyof Readers['FILE_READERS']): FileFormat => ({
  name,
  detect,
  read: async (input, context) => (await readers()).FILE_READERS[reader](input, context),
});

const hasRoot =
  (...names: string[]) =>
  (input: Input): boolean =>
    names.includes(rootElementOf(input)?.name ?? '');
const startsWith = (input: Input, signature: string): boolean =>
  input.head.toString('latin1', 0, signature.length) === signature;

function isFeaturePart(input: Input): boolean {
  const root = rootElementOf(input);
  if (root?.name === 'List') return /\s(BaseType|Url)\s*=/.test(root.tag);
  if (root?.name === 'Feature' || root?.name === 'Elements' || isSolution(root)) return true;
  return /^(feature|package|ProjectItem)$/.test(root?.name ?? '') && root!.tag.includes('/SharePointTools/');
}

const isWordFile = (input: Input): boolean =>
  startsWith(input, 'PK\x03\x04') && (input.head.includes('word/') || /\.do[ct][xm]$/i.test(input.name));

export const sharePointFileFormats: readonly FileFormat[] = [
  fileFormat(
    'InfoPath form',
    (input) => rootElementOf(input)?.prolog.includes('<?mso-infoPathSolution') ?? false,
    'form',
  ),
  fileFormat('.wsp, .xsn', (input) => startsWith(input, 'MSCF\0\0\0\0'), 'cabinet'),
  fileFormat('feature', isFeaturePart, 'featurePart'),
  fileFormat('PnP template', hasRoot('Provisioning', 'ProvisioningTemplate'), 'pnpTemplate'),
  fileFormat('.udcx', hasRoot('DataSource'), 'connection'),
  fileFormat('targeted templates', hasRoot('DocumentTemplates'), 'targetedTemplates'),
  fileFormat('Word', isWordFile, 'word'),
];

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

/** The first of a folder's XML files that has a certain root. */
function fileWithRoot(
  folder: string,
  entries: readonly string[],
  test: (root: RootElement | undefined) => boolean,
): string | undefined {
  return entries
    .filter((name) => /\.xml$/i.test(name))
    .map((name) => join(folder, name))
    .find((path) => existsSync(path) && !isFolder(path) && test(rootElementOf(Input.ofFile(path))));
}

/** The one file that leads to all that a folder holds. */
function leadingFile(folder: string, entries: readonly string[]): string | undefined {
  const named = entries.find((name) => /\.(feature|spdata)$/i.test(name));
  const path = named && join(folder, named);
  if (path && !isFolder(path) && isFeaturePart(Input.ofFile(path))) return path;
  return fileWithRoot(folder, entries, (root) => isFeature(root) || isSolution(root));
}

function isProject(folder: string, entries: readonly string[]): boolean {
  const names = (path: string): string[] => (isFolder(path) ? readdirSync(path) : []);
  const features = join(folder, 'Features');
  return (
    names(features).some((name) => names(join(features, name)).some((file) => /\.feature$/i.test(file))) ||
    entries.some(
      (name) => /\.(cs|vb)proj$/i.test(name) && readFileSync(join(folder, name)).includes('<SharePointProjectItemId>'),
    )
  );
}

/** The feature.xml of each subfolder, if the folder holds nothing but features, which may then build on each other. */
function featureFilesBelow(folder: string, entries: readonly string[]): string[] {
  const files: string[] = [];
  for (const path of entries.filter((name) => !name.startsWith('.')).map((name) => join(folder, name))) {
    const file = isFolder(path) && fileWithRoot(path, readdirSync(path).sort(), isFeature);
    if (!file) return [];
    files.push(file);
  }
  return files;
}

export const sharePointFolderFormats: readonly FolderFormat[] = [
  {
    name: 'Visual Studio project',
    detect: isProject,
    read: async (folder, context) => (await readers()).readProjectFolder(folder, context),
  },
  {
    name: 'feature folder',
    detect: (folder, entries) => leadingFile(folder, entries) !== undefined,
    async read(folder, context) {
      const input = Input.ofFile(leadingFile(folder, readdirSync(folder).sort())!, context.diagnostics);
      return (await readers()).FILE_READERS.featurePart(input, context);
    },
  },
  {
    name: 'folder of features',
    detect: (folder, entries) => featureFilesBelow(folder, entries).length > 0,
    read: async (folder, context) =>
      (await readers()).readFeatureFiles(folder, featureFilesBelow(folder, readdirSync(folder).sort()), context),
  },
];
