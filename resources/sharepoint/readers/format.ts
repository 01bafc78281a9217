import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Input, rootElementOf, type FolderReader, type RootElement } from '../../../src/kit-internal.js';
import type { Reader } from '../../../src/kit.js';

type Readers = typeof import('./read.js');
const readers = (): Promise<Readers> => import('./read.js');

const fileReader = (name: string, detect: Reader['detect'], reader: keyof Readers['FILE_READERS']): Reader => ({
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

/** Visual Studio keeps templates with the same roots but no ID beside the real thing. */
const isFeature = (root: RootElement | undefined): boolean => root?.name === 'Feature' && /\sId\s*=/i.test(root.tag);

const isSolution = (root: RootElement | undefined): boolean =>
  root?.name === 'Solution' && /\sSolutionId\s*=/i.test(root.tag);

function isFeaturePart(input: Input): boolean {
  const root = rootElementOf(input);
  if (root?.name === 'List') return /\s(BaseType|Url)\s*=/.test(root.tag);
  if (root?.name === 'Feature' || root?.name === 'Elements' || isSolution(root)) return true;
  return /^(feature|package|ProjectItem)$/.test(root?.name ?? '') && root!.tag.includes('/SharePointTools/');
}

const isWordFile = (input: Input): boolean =>
  startsWith(input, 'PK\x03\x04') && (input.head.includes('word/') || /\.do[ct][xm]$/i.test(input.name));

export const sharePointReaders: readonly Reader[] = [
  fileReader(
    'InfoPath form',
    (input) => rootElementOf(input)?.prolog.includes('<?mso-infoPathSolution') ?? false,
    'form',
  ),
  { ...fileReader('.wsp, .xsn', (input) => startsWith(input, 'MSCF\0\0\0\0'), 'cabinet'), endings: ['.wsp'] },
  fileReader('feature', isFeaturePart, 'featurePart'),
  fileReader('PnP template', hasRoot('Provisioning', 'ProvisioningTemplate'), 'pnpTemplate'),
  { ...fileReader('.udcx', hasRoot('DataSource'), 'connection'), endings: ['.udcx'] },
  fileReader('targeted templates', hasRoot('DocumentTemplates'), 'targetedTemplates'),
  fileReader('Word', isWordFile, 'word'),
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

export const sharePointFolderReaders: readonly FolderReader[] = [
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
