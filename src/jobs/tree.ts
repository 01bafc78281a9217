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
import { compareNames } from '../model/canonical.js';
import type { Instance } from '../model/configuration.js';
import { groupBy } from '../model/groups.js';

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
  const [index, withContent] = [byPlace(instances, (place) => places.has(place)), contentFinder(instances)];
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
