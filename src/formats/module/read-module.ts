import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileError } from '../../io/file-errors.js';
import { Input } from '../../io/input.js';
import { compareNames, sameName } from '../../model/canonical.js';
import { Diagnostics, RevdscError } from '../../model/problems.js';
import { compareVersions } from '../../model/versions.js';
import type { ClassFacts, ModuleFacts } from './facts.js';
import { ModuleClasses } from './read-classes.js';
import { readSchemaMof, type SchemaFile } from './read-schema.js';

/** How many folders deep schemas are looked for. It also ends a loop of links. */
const MAX_FOLDER_DEPTH = 6;

const VERSION = /^\d+(\.\d+){1,3}$/;
const SCHEMA_FILE = /\.schema\.mof$/i;
const COMPOSITE_FILE = /\.schema\.psm1$/i;
const CLASS_FILE = /[\\/](classes|enums?)[\\/][^\\/]+\.ps1$/i;
/** Folders of a module or its checkout that hold no resources; those named for a language hold translated schemas. */
const NOT_RESOURCES = /^(\..*|[a-z]{2}-[a-z]{2}|tests?|examples?|node_modules)$/i;

export interface ModuleFolder {
  name: string;
  version?: string;
  folder: string;
  manifest?: string;
  /** Those that may define resources. */
  files: string[];
}

function entriesOf(folder: string): { files: string[]; folders: string[] } {
  try {
    const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareNames(a.name, b.name));
    const files: string[] = [];
    const folders: string[] = [];
    for (const entry of entries) {
      const path = join(folder, entry.name);
      const stats = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
      if (stats?.isFile()) files.push(path);
      else if (stats?.isDirectory() && !NOT_RESOURCES.test(entry.name)) folders.push(path);
    }
    return { files, folders };
  } catch (error) {
    throw fileError(error, 'read it', folder);
  }
}

function filesBelow(folder: string, depth: number): string[] {
  const { files, folders } = entriesOf(folder);
  return depth === 0 ? files : [...files, ...folders.flatMap((inner) => filesBelow(inner, depth - 1))];
}

function manifestVersion(manifest: string): string | undefined {
  return /^[^#\r\n]*?\bModuleVersion\s*=\s*['"](\d[\d.]*)['"]/im.exec(Input.ofFile(manifest).text())?.[1];
}

/** The module that a folder is, in any version, or else those below it. */
function findModules(folder: string, depth: number): ModuleFolder[] {
  const { files, folders } = entriesOf(folder);
  const here = basename(resolve(folder));
  const versioned = VERSION.test(here);
  const folderName = versioned ? basename(dirname(resolve(folder))) : here;
  const hasResources = folders.some((inner) => sameName(basename(inner), 'DSCResources'));
  const manifests = files.filter((file) => /\.psd1$/i.test(file));
  const stem = (file: string): string => basename(file).slice(0, -'.psd1'.length);
  const manifest =
    manifests.find((file) => sameName(stem(file), folderName)) ??
    (hasResources || files.some((file) => /\.psm1$/i.test(file)) ? manifests.find(manifestVersion) : undefined);

  if (!manifest && !hasResources && !files.some((file) => SCHEMA_FILE.test(file)))
    return depth === 0 ? [] : folders.flatMap((inner) => findModules(inner, depth - 1));
  return [
    {
      name: manifest ? stem(manifest) : folderName,
      version: (manifest && manifestVersion(manifest)) ?? (versioned ? here : undefined),
      folder,
      manifest,
      files: filesBelow(folder, MAX_FOLDER_DEPTH),
    },
  ];
}

/** Every version of every module in a folder, whether or not it has resources. */
export function modulesBelow(folder: string): ModuleFolder[] {
  return findModules(folder, MAX_FOLDER_DEPTH);
}

/** Class-based resources are in a module's own files or, in a checkout, in its folders of classes. */
function readClasses(files: readonly string[]): SchemaFile {
  const withSchema = new Set(files.filter((file) => SCHEMA_FILE.test(file)).map((file) => dirname(file)));
  const texts = files
    .filter((file) => (/\.psm1$/i.test(file) && !withSchema.has(dirname(file))) || CLASS_FILE.test(file))
    .map((file) => ({ file, text: Input.ofFile(file).text() }));
  const classes = new ModuleClasses();
  if (texts.some(({ text }) => /\[\s*DscResource\s*\(/i.test(text))) {
    for (const { file, text } of texts)
      if (/DscProperty|DscResource\s*\(|^[ \t]*enum\s/im.test(text)) classes.read(text, file);
  }
  const { resources, classes: nested } = classes.schemas();
  const composites = texts.flatMap(({ file, text }) =>
    COMPOSITE_FILE.test(file) ? classes.composites(text, file) : [],
  );
  return { resources: [...resources, ...composites], classes: nested };
}

function interfaceOf({ properties }: ClassFacts): string {
  return JSON.stringify(properties.map(({ description, ...facts }) => facts));
}

function readModule({ name, version, files }: ModuleFolder, diagnostics: Diagnostics): ModuleFacts {
  const module: ModuleFacts = { name, version, resources: [], classes: [] };
  const shared = new Map<string, ClassFacts>();
  const readers = files
    .filter((file) => SCHEMA_FILE.test(file))
    .map((file) => () => readSchemaMof(Input.ofFile(file).text(), file));
  for (const read of [...readers, () => readClasses(files)]) {
    try {
      const { resources, classes } = read();
      const different = classes.filter((facts) => {
        const first = shared.get(facts.className.toLowerCase());
        if (!first) shared.set(facts.className.toLowerCase(), facts);
        return first && interfaceOf(first) !== interfaceOf(facts);
      });
      for (const resource of resources)
        module.resources.push(different.length > 0 ? { ...resource, classes: different } : resource);
    } catch (error) {
      diagnostics.absorb(error);
    }
  }
  module.resources.sort((a, b) => compareNames(a.name, b.name));
  module.classes = [...shared.values()].sort((a, b) => compareNames(a.className, b.className));
  return module;
}

function readFolder(folder: string): ModuleFacts[] {
  const latest = new Map<string, ModuleFolder>();
  for (const found of modulesBelow(folder)) {
    const other = latest.get(found.name.toLowerCase());
    if (!other || compareVersions(found.version, other.version) > 0) latest.set(found.name.toLowerCase(), found);
  }
  const diagnostics = new Diagnostics();
  const modules = [...latest.values()].map((found) => readModule(found, diagnostics));
  diagnostics.throwIfFailed();
  const withResources = modules.filter(({ resources }) => resources.length > 0);
  const hasComposites = [...latest.values()].some(({ files }) => files.some((file) => /\.schema\.psm1$/i.test(file)));
  if (withResources.length > 0 || hasComposites) return withResources;
  throw new RevdscError('holds no DSC resource: no .schema.mof, and no module with a [DscResource()] class', {
    file: folder,
  });
}

/** Each folder is a DSC module or has some below it. Of a module's versions in one, the highest is taken. */
export function readModules(folders: readonly string[]): ModuleFacts[] {
  return [...new Map(folders.flatMap(readFolder).map((module) => [module.name.toLowerCase(), module])).values()];
}
