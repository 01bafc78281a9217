import { posix } from 'node:path';
import type { Binding } from '../../resources/templates/model.js';
import {
  XmlBudget,
  attribute,
  childElements,
  iconv,
  inputOf,
  markedEncoding,
  openZip,
  readXml,
  zipBytes,
  type Element,
  type FileTree,
  type Input,
  type TreeFile,
} from '../../../../src/kit-internal.js';
import { RevdscError } from '../../../../src/kit.js';
import { guidText } from '../xml-file.js';

const CONTENT_TYPES_PART = '[Content_Types].xml';
const PROPERTIES_NAMESPACE = 'http://schemas.microsoft.com/office/2006/metadata/properties';
/** SharePoint's column values and their schema. Both name the old web, and it writes them afresh on upload. */
const METADATA_NAMESPACES = [PROPERTIES_NAMESPACE, 'http://schemas.microsoft.com/office/2006/metadata/contentType'];
const GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const START_TAG = /<(?:[^>"']|"[^"]*"|'[^']*')*>/y;

/** A part of the document that is edited as text, so that all but the edits stays byte for byte. */
class Part {
  readonly root: Element;
  readonly #edits: { start: number; end: number; text: string }[] = [];
  readonly #mark: Buffer;
  readonly #encoding: string;
  readonly #text: string;
  #lineStarts: number[] | undefined;

  constructor(
    readonly file: TreeFile,
    budget: XmlBudget,
  ) {
    const input = inputOf(file);
    const marked = markedEncoding(input.head);
    this.root = readXml(input, budget);
    this.#mark = input.head.subarray(0, marked?.markLength ?? 0);
    this.#encoding = marked?.encoding ?? 'utf-8';
    this.#text = input.text();
  }

  get isEdited(): boolean {
    return this.#edits.length > 0;
  }

  editStartTag(element: Element, edit: (tag: string) => string): void {
    const { start, end } = this.#startTag(element);
    this.#edits.push({ start, end, text: edit(this.#text.slice(start, end)) });
  }

  /** For an element without child elements. */
  remove(element: Element): void {
    const { start, end } = this.#startTag(element);
    this.#edits.push({ start, end: this.#text[end - 2] === '/' ? end : this.#text.indexOf('>', end) + 1, text: '' });
  }

  bytes(): Buffer {
    let text = '';
    let copied = 0;
    for (const edit of this.#edits.sort((a, b) => a.start - b.start)) {
      text += this.#text.slice(copied, edit.start) + edit.text;
      copied = edit.end;
    }
    return Buffer.concat([this.#mark, iconv().encode(text + this.#text.slice(copied), this.#encoding)]);
  }

  #startTag(element: Element): { start: number; end: number } {
    this.#lineStarts ??= [0, ...[...this.#text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
    const start = (START_TAG.lastIndex = this.#lineStarts[element.lineNumber! - 1]! + element.columnNumber! - 1);
    return { start, end: start + START_TAG.exec(this.#text)![0].length };
  }
}

interface Control {
  part: Part;
  element: Element;
  binding: Binding;
}

/** A control is bound to a column when its path goes through SharePoint's properties to a step in a GUID's namespace. */
function bindingOf(element: Element): Binding | undefined {
  const value = (name: string): string =>
    [...element.attributes].find(({ localName }) => localName === name)?.value ?? '';
  const mappings = [...value('prefixMappings').matchAll(/xmlns:([\w.-]+)\s*=\s*(["'])(.*?)\2/g)];
  const namespaces = new Map(mappings.map(([, prefix, , uri]) => [prefix!, uri!]));
  if (![...namespaces.values()].includes(PROPERTIES_NAMESPACE)) return undefined;
  for (const [, prefix, field] of value('xpath').matchAll(/\/([\w.-]+):([^[/]+)/g)) {
    const boundTo = guidText(namespaces.get(prefix!) ?? '');
    if (GUID.test(boundTo)) return { field: field!, boundTo };
  }
  return undefined;
}

function openDocument(input: Input): { tree: FileTree; controls: Control[] } {
  const tree = input.head.toString('latin1', 0, 2) === 'PK' ? openZip(input.bytes(), input.name) : undefined;
  // Controls stand in headers, footers, notes and building blocks too.
  const files = tree?.files().filter(({ path }) => /^word\/.*\.xml$/i.test(path)) ?? [];
  if (!tree?.find(CONTENT_TYPES_PART) || files.length === 0)
    throw new RevdscError('is not a Word .docx or .dotx file, or it is protected by a password', { file: input.name });
  const budget = new XmlBudget(input.name);
  const controls = files.flatMap((file) => {
    const part = new Part(file, budget);
    return [...part.root.getElementsByTagNameNS('*', 'dataBinding')].flatMap((element) => {
      const binding = bindingOf(element);
      return binding ? { part, element, binding } : [];
    });
  });
  return { tree, controls };
}

function distinct(controls: Control[]): Binding[] {
  return [...new Map(controls.map(({ binding }) => [`${binding.field} ${binding.boundTo}`, binding])).values()];
}

/** The columns that a Word file's content controls are bound to, each once. */
export function readBindings(input: Input): Binding[] {
  return distinct(openDocument(input).controls);
}

const relationshipsPath = (path: string): string =>
  posix.join(posix.dirname(path), '_rels', `${posix.basename(path)}.rels`);

/** The part that a Relationship or an Override names. */
function partNamedBy(element: Element, holder: TreeFile, tree: FileTree): TreeFile | undefined {
  const target = attribute(element, 'Target') ?? attribute(element, 'PartName');
  if (target === undefined || attribute(element, 'TargetMode') === 'External') return undefined;
  return tree.find(posix.resolve('/', posix.dirname(holder.path), '..', target).slice(1));
}

/** Finds the metadata parts with what belongs to them, and edits the parts that refer to them. */
function dropMetadata(tree: FileTree, budget: XmlBudget): { dropped: Set<TreeFile>; referrers: Part[] } {
  const dropped = new Set<TreeFile>();
  for (const file of tree.files().filter(({ path }) => /^customXml\/[^/]+\.xml$/i.test(path))) {
    const input = inputOf(file);
    if (input.size === 0 || !METADATA_NAMESPACES.includes(readXml(input, budget).namespaceURI ?? '')) continue;
    const relationships = tree.find(relationshipsPath(file.path));
    const related =
      relationships &&
      childElements(readXml(inputOf(relationships), budget)).map((one) => partNamedBy(one, relationships, tree));
    const properties = related?.filter((part) => /^customXml\//i.test(part?.path ?? '')) ?? [];
    for (const part of [file, relationships, ...properties]) if (part) dropped.add(part);
  }
  const referrers = tree
    .files()
    .filter((file) => (/\.rels$/i.test(file.path) || file === tree.find(CONTENT_TYPES_PART)) && !dropped.has(file))
    .map((file) => new Part(file, budget));
  for (const part of referrers) {
    for (const element of childElements(part.root))
      if (dropped.has(partNamedBy(element, part.file, tree)!)) part.remove(element);
  }
  return { dropped, referrers };
}

export interface Rebound {
  bytes: Buffer;
  /** As they were before. */
  rebound: Binding[];
  droppedParts: string[];
}

/** Binds content controls to the web or list that `targetOf` gives. If none changes, neither does the file. */
export function rebindWord(input: Input, targetOf: (binding: Binding) => string | undefined): Rebound {
  const { tree, controls } = openDocument(input);
  const changed: Control[] = [];
  for (const control of controls) {
    const { part, element, binding } = control;
    const target = guidText(targetOf(binding));
    if (target === undefined || target === binding.boundTo) continue;
    if (!GUID.test(target))
      throw new RevdscError(`cannot bind to ${target}, which is not a GUID`, { file: input.name });
    // The store's ID is a GUID too, so only the mappings are searched.
    const rebind = (mappings: string): string => mappings.replace(new RegExp(binding.boundTo, 'gi'), target);
    part.editStartTag(element, (tag) => tag.replace(/prefixMappings\s*=\s*("[^"]*"|'[^']*')/, rebind));
    changed.push(control);
  }
  if (changed.length === 0) return { bytes: input.bytes(), rebound: [], droppedParts: [] };

  const { dropped, referrers } = dropMetadata(tree, new XmlBudget(input.name));
  const edited = new Map(
    [...changed.map(({ part }) => part), ...referrers].filter((part) => part.isEdited).map((part) => [part.file, part]),
  );
  const kept = tree.files().filter((file) => !dropped.has(file));
  return {
    bytes: zipBytes(kept.map((file) => [file.path, (edited.get(file) ?? file).bytes()])),
    rebound: distinct(changed),
    droppedParts: [...dropped].map(({ path }) => path),
  };
}
