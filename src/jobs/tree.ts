// What a source holds, arranged by the three ways in which a part of it can be chosen.
import { idOf, ownerOf } from '../engine/part/nodes.js';
import {
  byPlace,
  canonicalPlace,
  containersShownBy,
  contentFinder,
  placesAround,
  placesOf,
} from '../engine/part/places.js';
import { stringifyJson } from '../formats/json.js';
import { compareNames } from '../model/canonical.js';
import type { Instance, Selection } from '../model/configuration.js';
import { groupBy } from '../model/groups.js';
import { Diagnostics } from '../model/problems.js';
import { counted, figure, visible } from '../reports/show.js';
import { load, type Loaded, type LoadOptions } from '../sources/load.js';
import type { Source } from '../sources/read-source.js';
import { selectLoaded } from './export.js';

export interface Branch {
  label: string;
  /** The flag that takes just this. A heading has none. */
  choice?: { flag: 'node' | 'under' | 'include'; value: string };
  /** All that the flag takes. */
  instances: readonly Instance[];
  children: Branch[];
}

function grouped(instances: readonly Instance[], nameOf: (instance: Instance) => string): [string, Instance[]][] {
  return [...groupBy(instances, nameOf)].sort(([a], [b]) => compareNames(a, b));
}

function heading(label: string, children: Branch[]): Branch {
  return { label, instances: [...new Set(children.flatMap(({ instances }) => instances))], children };
}

function serverBranches(instances: readonly Instance[]): Branch[] {
  const owned = instances.filter((instance) => ownerOf(instance) !== null);
  return grouped(owned, (instance) => ownerOf(instance)!).map(([value, instances]) => ({
    label: value,
    choice: { flag: 'node', value },
    instances,
    children: [],
  }));
}

/** The spelling of each container, and of each place that lies in none, by its canonical one. */
function namedPlaces(instances: readonly Instance[]): Map<string, string> {
  const places = new Map<string, string>();
  for (const text of new Set(instances.flatMap(containersShownBy)))
    if (!places.has(canonicalPlace(text)!)) places.set(canonicalPlace(text)!, text);
  const loose = instances
    .map(placesOf)
    .filter((texts) => !texts.some((text) => placesAround(text).some((place) => places.has(place))));
  for (const [text] of loose) if (text && placesAround(text).length > 0) places.set(canonicalPlace(text)!, text);
  return places;
}

function placeBranches(instances: readonly Instance[]): Branch[] {
  const places = namedPlaces(instances);
  const [index, withContent] = [byPlace(instances, new Set(places.keys())), contentFinder(instances)];
  const branches = new Map<string, Branch>();
  for (const [place, value] of [...places].sort(([a], [b]) => compareNames(a, b))) {
    const content = [...withContent(index.get(place)!)];
    branches.set(place, { label: value, choice: { flag: 'under', value }, instances: content, children: [] });
  }
  const roots: Branch[] = [];
  for (const [place, branch] of branches) {
    const parent = placesAround(place).find((around) => around !== place && branches.has(around));
    (parent ? branches.get(parent)!.children : roots).push(branch);
  }
  return roots;
}

function typeBranches(all: readonly Instance[], withKeys: boolean): Branch[] {
  const branch = (label: string, value: string, instances: Instance[], children: Branch[] = []): Branch => ({
    label,
    choice: { flag: 'include', value },
    instances,
    children,
  });
  const keyBranches = (type: string, ofType: Instance[]): Branch[] =>
    grouped(ofType, ({ key }) => key).map(([key, instances]) => branch(key, `${type}/${key}`, instances));
  return grouped(all, ({ schema }) => schema.module.name || '(no module)').map(([module, ofModule]) =>
    heading(
      module,
      grouped(ofModule, ({ schema }) => schema.name).map(([type, ofType]) =>
        branch(type, type, ofType, withKeys ? keyBranches(type, ofType) : []),
      ),
    ),
  );
}

/** The instances of several sources, each once. */
export function distinctInstances(lists: readonly Instance[][]): Instance[] {
  return lists.length === 1 ? lists[0]! : [...new Map(lists.flat().map((one) => [idOf(one), one])).values()];
}

/** A heading each for servers, places and types. With `withKeys`, a type's instances are its branches. */
export function treeOf(instances: readonly Instance[], { withKeys = false } = {}): Branch[] {
  return [
    heading('Servers (--node)', serverBranches(instances)),
    heading('Places (--under)', placeBranches(instances)),
    heading('Types (--include)', typeBranches(instances, withKeys)),
  ].filter(({ children }) => children.length > 0);
}

/** The instances that an export would take, each whole: a built-in one is exported without the place where it lies. */
export function chosenInstances(loaded: Loaded, choice: Partial<Selection>, diagnostics: Diagnostics): Instance[] {
  const taken = new Set(selectLoaded(loaded, choice, diagnostics).configuration.instances.map(idOf));
  return loaded.configuration.instances.filter((instance) => taken.has(idOf(instance)));
}

export interface OutlineOptions extends LoadOptions, Partial<Selection> {
  /** How many levels to give below each heading. */
  depth?: number;
  /** Give each type's instances too. */
  keys?: boolean;
}

/** What `tree --format json` prints. */
export interface Outline extends Pick<Branch, 'label' | 'choice'> {
  count: number;
  children: Outline[];
}

/** The tree of some sources. Its counts are those of an export with the same flags. */
export async function outlineOf(sources: Source | readonly Source[], options: OutlineOptions): Promise<Outline> {
  const { depth = Infinity, keys, diagnostics = new Diagnostics() } = options;
  const loaded = await load(sources, { ...options, diagnostics });
  const { name = 'Environment' } = loaded.configuration;
  const instances = chosenInstances(loaded, options, diagnostics);
  const outline = ({ label, choice, instances, children }: Branch, levels: number): Outline => ({
    label,
    choice,
    count: instances.length,
    children: levels > 0 ? children.map((child) => outline(child, levels - 1)) : [],
  });
  return outline({ label: name, instances, children: treeOf(instances, { withKeys: keys }) }, depth + 1);
}

export function* outlineText(root: Outline, asJson: boolean): Iterable<string> {
  if (asJson) return yield stringifyJson(root);
  const width = figure(root.count).length + 2;
  function* lines({ label, count, children }: Outline, level: number): Iterable<string> {
    yield `${figure(count).padStart(width)}  ${'  '.repeat(level)}${visible(label)}\n`;
    for (const child of children) yield* lines(child, level + 1);
  }
  yield `${visible(root.label)}: ${counted(root.count, 'instance')}\n`;
  for (const { label, children } of root.children) {
    yield `\n${label}\n`;
    for (const child of children) yield* lines(child, 0);
  }
}
