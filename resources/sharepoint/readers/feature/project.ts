// A Visual Studio project has no feature.xml until it is packaged, so one is put together here in the same way.
import { basename, posix, resolve } from 'node:path';
import type { FeatureDefinition } from '../../model/features.js';
import {
  childElement,
  childElements,
  embeddedIn,
  folderTree,
  itemsOf,
  parseXml,
  where,
  type Element,
  type FileTree,
  type TreeFile,
} from '../../../../src/kit-internal.js';
import { RevdscError } from '../../../../src/kit.js';
import type { Notes } from '../notes.js';
import { attribute, childText, given, guidText, plainPath, required } from '../xml-file.js';
import { readFeature, readLoneManifests } from './definition.js';
import { pathNamedBy, type FeatureFiles } from './folder.js';
import { ResourceFiles } from './resources.js';

const BUILD_OUTPUT = /^(bin|obj|pkg|pkgobj)\//i;
const FEATURE_ATTRIBUTES = {
  featureId: 'Id',
  scope: 'Scope',
  title: 'Title',
  description: 'Description',
  version: 'Version',
  isHidden: 'Hidden',
  receiverAssembly: 'ReceiverAssembly',
  receiverClass: 'ReceiverClass',
  defaultResourceFile: 'DefaultResourceFile',
};
const DEFAULT_FOLDER = '$SharePoint.Project.FileNameWithoutExtension$_$SharePoint.Feature.FileNameWithoutExtension$';

/** A file of a project item, and where packaging puts it in the feature's folder. */
interface DeployedFile {
  kind: 'ElementManifest' | 'ElementFile';
  location: string;
  file: TreeFile | undefined;
  element: Element;
}

function addTo(root: Element, section: string, name: string, attributes: Record<string, string | undefined>): void {
  const create = (parent: Element, tag: string): Element =>
    parent.appendChild(root.ownerDocument!.createElement(tag)) as Element;
  const element = create(childElement(root, section) ?? create(root, section), name);
  for (const [key, value] of Object.entries(attributes)) if (value !== undefined) element.setAttribute(key, value);
}

export class Project {
  readonly #tree: FileTree;
  readonly #files: TreeFile[];
  readonly #name: string;
  readonly #assemblyName: string | undefined;
  /** The .feature and .spdata files by the IDs that the project file gives them. Undefined without a project file. */
  readonly #items: Map<string, string> | undefined;
  readonly #resources: ResourceFiles;

  constructor(
    folder: string,
    private readonly notes: Notes,
  ) {
    this.#tree = folderTree(folder);
    this.#files = this.#tree.files().filter(({ path }) => !BUILD_OUTPUT.test(path));
    this.#resources = new ResourceFiles(this.#files);
    const projectFile = this.#tree.files('').find(({ path }) => /\.(cs|vb)proj$/i.test(path));
    const root = projectFile && this.notes.xml(projectFile, 'Project');
    this.#name = projectFile ? posix.parse(projectFile.path).name : basename(resolve(folder));
    this.#assemblyName = itemsOf(root, 'PropertyGroup', 'AssemblyName')[0]?.textContent?.trim();
    const items = itemsOf(root, 'ItemGroup').flatMap((item) => {
      const id = childText(item, 'SharePointProjectItemId') ?? childText(item, 'FeatureId');
      // MSBuild writes some characters as %XX.
      const unescaped = (path: string): string =>
        path.replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
      return id ? [[guidText(id), plainPath(unescaped(required(item, 'Include')))] as const] : [];
    });
    this.#items = root && new Map(items);
  }

  /** All its features, or the one in the file at `only`. */
  features(only?: string): FeatureDefinition[] {
    const listed = this.#items && new Set([...this.#items.values()].map((path) => path.toLowerCase()));
    const all = this.#ending('.feature').filter(
      ({ path }) => path === only || (listed?.has(path.toLowerCase()) ?? true),
    );
    const unused = new Set(this.#ending('.spdata').map(({ path }) => path));
    const definitions = this.notes.each(
      all.filter(({ path }) => (only ?? path) === path),
      (file) => {
        const model = this.notes.xml(file, 'feature');
        const items = this.#itemsOf(model, all.length === 1);
        for (const { path } of items) unused.delete(path);
        return this.#feature(file, model, items);
      },
    );
    if (only !== undefined) return definitions;
    unused.forEach(() => this.notes.passOver('project item in no feature'));
    this.notes.leftovers.ofFiles('ProjectFile', () => this.#files.filter(({ path }) => !/\.(user|suo)$/i.test(path)));
    return definitions;
  }

  /** One project item, whose feature is not known. */
  item(file: TreeFile, name: string): FeatureDefinition[] {
    const deployed = this.#deployed(file, this.notes.xml(file, 'ProjectItem'));
    const manifests = this.notes.each(
      deployed.filter(({ kind }) => kind === 'ElementManifest'),
      ({ file: manifest, location, element }) => {
        if (manifest) return this.notes.xml(manifest, 'Elements');
        throw new RevdscError(`${location} is missing`, where(element));
      },
    );
    return manifests.length === 0
      ? []
      : [readLoneManifests(manifests, this.#filesOf(name, deployed, file, {}), this.notes)];
  }

  #ending(ending: string): TreeFile[] {
    return this.#files.filter(({ path }) => path.toLowerCase().endsWith(ending));
  }

  #referenced(reference: Element): TreeFile {
    const id = guidText(required(reference, 'itemId'));
    const path = this.#items?.get(id);
    const file = path === undefined ? undefined : this.#tree.find(path);
    if (file) return file;
    const cause = !this.#items
      ? 'there is no .csproj file to say which it is'
      : path
        ? `${path} is missing`
        : 'this project does not have it';
    throw new RevdscError(`refers to the item ${id}, but ${cause}; give revdsc the packaged .wsp`, where(reference));
  }

  #itemsOf(model: Element, isOnlyFeature: boolean): TreeFile[] {
    const references = itemsOf(model, 'projectItems');
    const all = this.#ending('.spdata');
    if (!this.#items && isOnlyFeature && references.length === all.length) return all;
    return references.map((reference) => this.#referenced(reference));
  }

  #deployed(item: TreeFile, root: Element): DeployedFile[] {
    return itemsOf(root, 'Files', 'ProjectItemFile').flatMap((element) => {
      const kind = given(element, 'Type');
      if (kind !== 'ElementManifest' && kind !== 'ElementFile') {
        if (kind !== 'NoDeployment') this.notes.passOver(`project file of type ${kind}`);
        return [];
      }
      const source = posix.join(posix.dirname(item.path), plainPath(required(element, 'Source')));
      const location = plainPath(given(element, 'Target'), posix.basename(source));
      return { kind, location, file: this.#tree.find(pathNamedBy(element, source)), element };
    });
  }

  #filesOf(
    name: string,
    deployed: DeployedFile[],
    home: TreeFile,
    featureTokens: Record<string, string>,
  ): FeatureFiles {
    const byLocation = new Map(deployed.map(({ location, file }) => [location.toLowerCase(), file]));
    const known = {
      'Project.FileNameWithoutExtension': this.#name,
      'Project.AssemblyFileNameWithoutExtension': this.#assemblyName,
      'Project.AssemblyFileName': this.#assemblyName && `${this.#assemblyName}.dll`,
      ...featureTokens,
    };
    const tokens = new Map(Object.entries(known).map(([key, value]) => [`$sharepoint.${key.toLowerCase()}$`, value]));
    const expand = (text: string): string =>
      text.replace(/\$SharePoint\.[\w.-]+\$/gi, (token) => {
        const value = tokens.get(token.toLowerCase());
        if (value === undefined) this.notes.unresolved(token);
        return value ?? token;
      });
    const own = new ResourceFiles([
      ...this.#tree.files(posix.dirname(home.path)),
      ...deployed.flatMap(({ file }) => file ?? []),
    ]);
    return {
      name: expand(name),
      find: (path) => byLocation.get(path.toLowerCase()),
      resources: { own, shared: this.#resources },
      expand,
    };
  }

  #feature(file: TreeFile, model: Element, items: TreeFile[]): FeatureDefinition {
    const { dir, name } = posix.parse(file.path);
    const templateFile = this.#tree.find(posix.join(dir, `${name}.Template.xml`));
    const template = templateFile && this.notes.xml(templateFile, 'Feature');
    const root = embeddedIn(model, template ?? parseXml('<Feature />'));
    // What the template states wins over the designer.
    for (const [from, to] of Object.entries(FEATURE_ATTRIBUTES)) {
      const value = given(model, from) ?? (from === 'scope' ? 'Web' : undefined);
      if (value !== undefined && attribute(root, to) === undefined) root.setAttribute(to, value);
    }
    for (const dependency of itemsOf(model, 'activationDependencies')) {
      const referenced = given(dependency, 'featureId')
        ? dependency
        : this.notes.xml(this.#referenced(dependency), 'feature');
      addTo(root, 'ActivationDependencies', 'ActivationDependency', {
        FeatureId: required(referenced, 'featureId'),
        MinimumVersion: given(dependency, 'minimumVersion'),
      });
    }

    const itemRoots = items.map((item) => this.notes.xml(item, 'ProjectItem'));
    for (const property of [
      ...itemRoots.flatMap((item) => itemsOf(item, 'FeatureProperties')),
      ...itemsOf(model, 'properties'),
    ])
      addTo(root, 'Properties', 'Property', { Key: required(property, 'Key'), Value: attribute(property, 'Value') });
    const [receiver] = itemRoots.flatMap((item) => childElements(item, 'FeatureReceiver'));
    if (receiver && !given(root, 'ReceiverClass')) {
      root.setAttribute('ReceiverAssembly', required(receiver, 'Assembly'));
      root.setAttribute('ReceiverClass', required(receiver, 'ClassName'));
    }
    const deployed = items.flatMap((item, index) => this.#deployed(item, itemRoots[index]!));
    for (const { kind, location } of deployed) addTo(root, 'ElementManifests', kind, { Location: location });

    const tokens = { 'Feature.FileNameWithoutExtension': name, 'Feature.Id': guidText(required(root, 'Id')) };
    return readFeature(
      root,
      this.#filesOf(given(model, 'deploymentPath') ?? DEFAULT_FOLDER, deployed, file, tokens),
      this.notes,
    );
  }
}
