import { readdirSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import type { FeatureDefinition } from '../../model/index.js';
import {
  archiveTree,
  attribute,
  folderTree,
  where,
  type Element,
  type FileTree,
  type Input,
} from '../../../../src/kit-internal.js';
import { RevdscError, sameName } from '../../../../src/kit.js';
import type { Notes } from '../notes.js';
import { plainPath } from '../xml-file.js';
import { readFeature, readLoneManifests } from './definition.js';
import { filesInTree, type FeatureFiles } from './folder.js';
import { Project } from './project.js';
import { readSolution } from './solution.js';

/** Standard input has no neighbours. */
const treeAround = (input: Input): FileTree =>
  input.path === undefined ? archiveTree(input.name, []) : folderTree(dirname(input.path));

const folderNameOf = (input: Input): string =>
  input.path === undefined ? 'Feature' : basename(dirname(resolve(input.path)));

/** In a project, a manifest's paths start with its own folder's name, as they will in the feature. */
export function filesAround(input: Input): FeatureFiles {
  const files = filesInTree(treeAround(input), '', folderNameOf(input));
  const withinOwnFolder = (path: string): ReturnType<FeatureFiles['find']> => {
    const [first, ...rest] = path.split('/');
    return sameName(first!, files.name) ? files.find(rest.join('/')) : undefined;
  };
  return { ...files, find: (path) => files.find(path) ?? withinOwnFolder(path) };
}

/** Visual Studio keeps a feature in Features/<name>/ and the package in Package/. */
function projectFolderOf(path: string): string {
  const own = dirname(path);
  if (sameName(basename(dirname(resolve(own))), 'Features')) return join(own, '..', '..');
  const hasProjectFile = (folder: string): boolean => readdirSync(folder).some((name) => /\.(cs|vb)proj$/i.test(name));
  return [own, join(own, '..')].find(hasProjectFile) ?? own;
}

function readProjectPart(input: Input, root: Element, notes: Notes): FeatureDefinition[] {
  const { path } = input;
  if (path === undefined)
    throw new RevdscError("is a part of a Visual Studio project; give revdsc the project's folder", where(root));
  if (root.localName === 'ProjectItem') {
    const file = folderTree(dirname(path)).find(basename(path))!;
    return new Project(dirname(path), notes).item(file, folderNameOf(input));
  }
  const folder = projectFolderOf(path);
  return new Project(folder, notes).features(
    root.localName === 'feature' ? plainPath(relative(folder, path)) : undefined,
  );
}

/** The features that a file leads to: a feature.xml, an element manifest, a solution's manifest or a part of a project. */
export function readDefinitions(input: Input, root: Element, notes: Notes): FeatureDefinition[] {
  switch (root.localName) {
    case 'Feature':
      if (attribute(root, 'Id') === undefined && /\.Template\.xml$/i.test(input.name))
        throw new RevdscError(
          "is Visual Studio's template for a feature; give revdsc the .feature file beside it",
          where(root),
        );
      // Under any other name, it may be one of many files that merely lie side by side.
      if (sameName(basename(input.name), 'feature.xml')) {
        notes.leftovers.account(input.name);
        notes.leftovers.ofFiles('FeatureFile', () => treeAround(input).files(), `${folderNameOf(input)}/`);
      }
      return [readFeature(root, filesInTree(treeAround(input), '', folderNameOf(input)), notes)];
    case 'Elements':
      return [readLoneManifests([root], filesAround(input), notes)];
    case 'Solution':
      return readSolution(root, treeAround(input), notes);
    default:
      return readProjectPart(input, root, notes);
  }
}
