import { posix } from 'node:path';
import type { FeatureDefinition } from '../../model/features.js';
import { itemsOf, where, type Element, type FileTree } from '../../../../src/kit-internal.js';
import { RevdscError } from '../../../../src/kit.js';
import type { Notes } from '../notes.js';
import { remainsOf } from '../remains.js';
import { required } from '../xml-file.js';
import { readFeature } from './definition.js';
import { filesInTree, pathNamedBy } from './folder.js';
import { ResourceFiles } from './resources.js';

/** The features that a solution's manifest lists. */
export function readSolution(manifest: Element, tree: FileTree, notes: Notes): FeatureDefinition[] {
  notes.passOverOthers(manifest, ['FeatureManifests']);
  const shared = new ResourceFiles(tree.files());
  notes.leftovers.ofDocument(manifest, () => remainsOf([manifest]));
  notes.leftovers.account(where(manifest).file!);
  notes.leftovers.ofFiles('PackageFile', () => tree.files());
  const seen = new Set<string>();
  return notes.each(itemsOf(manifest, 'FeatureManifests', 'FeatureManifest'), (element) => {
    const path = pathNamedBy(element, required(element, 'Location'));
    const file = tree.find(path);
    if (!file) throw new RevdscError(`${path} is not in the package`, where(element));
    if (seen.has(file.path)) return undefined;
    seen.add(file.path);
    notes.leftovers.account(file.name);
    const folder = posix.dirname(file.path);
    const root = notes.xml(file, 'Feature');
    return readFeature(root, filesInTree(tree, folder, posix.basename(folder), shared), notes);
  });
}
