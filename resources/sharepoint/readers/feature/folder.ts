import { posix } from 'node:path';
import {
  innerPath,
  sha256Of,
  where,
  type Element,
  type FileTree,
  type JsonObject,
  type TreeFile,
} from '../../../../src/kit-internal.js';
import { RevdscError, addTo } from '../../../../src/kit.js';
import type { Notes } from '../notes.js';
import { remainsOf } from '../remains.js';
import { rewriteValues } from '../tokens.js';
import { plainPath } from '../xml-file.js';
import { ResourceFiles, resolveResources, type ResourceScope } from './resources.js';

/** Where a feature's files are: on disk, in a package, or spread over a project. */
export interface FeatureFiles {
  name: string;
  find(path: string): TreeFile | undefined;
  resources: ResourceScope;
  /** Replaces the tokens that packaging would. */
  expand?(text: string): string;
}

export function filesInTree(tree: FileTree, folder: string, name: string, shared?: ResourceFiles): FeatureFiles {
  const own = new ResourceFiles([...tree.files(posix.join(folder, 'Resources')), ...tree.files(folder)]);
  return { name, find: (path) => tree.find(posix.join(folder, path)), resources: { own, shared } };
}

/** The path that an element names, which must stay inside its folder. */
export function pathNamedBy(element: Element, written: string): string {
  const path = innerPath(written);
  if (path !== undefined) return path;
  throw new RevdscError(`${element.localName} names a path outside its folder: ${written}`, where(element));
}

/** Opens the files that a feature refers to, and keeps track of those that are not there. */
export class FeatureFolder {
  readonly missing = new Set<string>();
  /** The paths of the files whose content was read or hashed. */
  readonly used = new Set<string>();
  /** The documents that were read, but for the feature's own. Manifests have no path, as it does not matter which has an element. */
  readonly #documents = new Map<string, Element[]>();
  readonly #hashes = new Map<string, string>();

  constructor(
    private readonly files: FeatureFiles,
    readonly notes: Notes,
  ) {}

  find(path: string, referrer: Element): TreeFile | undefined {
    const plain = pathNamedBy(referrer, path);
    const file = this.files.find(plain);
    if (file) this.notes.leftovers.account(file.name);
    else this.missing.add(plain);
    return file;
  }

  hashOf(path: string, referrer: Element): string | undefined {
    const file = this.find(path, referrer);
    if (file) this.used.add(file.path);
    if (file && !this.#hashes.has(file.path)) this.#hashes.set(file.path, sha256Of(file.bytes()));
    return file && this.#hashes.get(file.path);
  }

  /** Undefined, with a warning, if the file is missing. */
  xml(path: string, rootName: string, referrer: Element): Element | undefined {
    const file = this.find(path, referrer);
    if (file) this.used.add(file.path);
    if (file) {
      const root = this.resolve(this.notes.xml(file, rootName));
      const name = rootName === 'Elements' ? '' : `[${plainPath(path).toLowerCase()}]`;
      // Two lists may share a schema.
      if (name === '' || !this.#documents.has(name)) addTo(this.#documents, name, root);
      return root;
    }
    this.notes.diagnostics.warn(`${path} is missing, so what it defines is unknown`, where(referrer));
    return undefined;
  }

  /** What no reader has taken of these documents, and of those that they refer to. */
  remains(roots: Element[]): JsonObject {
    const { '': manifests = [], ...schemas } = Object.fromEntries(this.#documents);
    const files = Object.entries(schemas).map(([name, [root]]) => [name, remainsOf([root!])] as const);
    return { ...remainsOf([...roots, ...manifests]), ...Object.fromEntries(files) };
  }

  /** Replaces the tokens in a document. */
  resolve(root: Element): Element {
    const { resources, expand = (text) => text } = this.files;
    rewriteValues(root, (text) => resolveResources(expand(text), resources, this.notes));
    return root;
  }
}
