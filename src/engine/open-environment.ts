import { canonicalUrl, compareNames } from '../model/canonical.js';
import type { Dump, Environment, RawDump } from '../model/environment.js';
import { childPath, type Diagnostics, type Place } from '../model/problems.js';
import { isObject, own, setOwn, type JsonObject } from '../model/values.js';
import { checkDump, dumpSchema } from './check-dump.js';
import type { Registry } from './registry.js';
import { unreadDumps } from './unread.js';

/** Joins dumps without changing them, so that their objects can still be located. */
class Merger {
  /**
   * Maps each merged object to the first object that it was made from, so that an error can name a file and a
   * place.
   */
  readonly origins = new WeakMap<object, object>();

  constructor(
    private readonly mergeBy: Readonly<Record<string, string>>,
    private readonly conflict: (holders: JsonObject[], field: string) => void,
  ) {}

  objects(objects: JsonObject[]): JsonObject {
    if (objects.length === 1) return objects[0]!;
    const merged: JsonObject = {};
    this.origins.set(merged, objects[0]!);
    for (const field of new Set(objects.flatMap((object) => Object.keys(object)))) {
      const holders = objects.filter((object) => own(object, field) !== undefined);
      const values = holders.map((object) => object[field]);
      if (values.every(Array.isArray)) setOwn<unknown>(merged, field, this.#lists(values, field));
      else if (values.every(isObject)) setOwn<unknown>(merged, field, this.objects(values));
      else {
        if (values.some((value) => value !== values[0])) this.conflict(holders, field);
        setOwn(merged, field, values[0]);
      }
    }
    return merged;
  }

  #lists(lists: unknown[][], name: string): unknown[] {
    if (lists.length === 1) return lists[0]!;
    const items = lists.flat();
    if (!items.some(isObject)) return [...new Set(items)];
    const field = own(this.mergeBy, name);
    if (field === undefined) return items;
    const groups = new Map<string, JsonObject[]>();
    for (const item of items as JsonObject[]) {
      const identity = canonicalUrl(String(item[field]));
      const group = groups.get(identity);
      if (!group) groups.set(identity, [item]);
      else {
        item[field] = group[0]![field];
        group.push(item);
      }
    }
    return [...groups.values()].map((group) => this.objects(group));
  }
}

/** Checks dumps and joins them into one environment. Problems go to `diagnostics`. */
export function openEnvironment(raws: readonly RawDump[], registry: Registry, diagnostics: Diagnostics): Environment {
  const schema = dumpSchema(registry);
  const parts = raws.map((raw) => checkDump(raw, schema, registry, diagnostics));
  const mergeBy = Object.assign({ nodes: 'name' }, ...registry.sections().map((section) => section.mergeBy)) as Record<
    string,
    string
  >;

  const locate = (item: object | undefined): Place => {
    const original = item && (merger.origins.get(item) ?? item);
    for (const part of original ? parts : []) {
      const place = part.locate(original!);
      if (place) return place;
    }
    return { file: raws.length === 1 ? raws[0]!.file : `${raws[0]?.file ?? 'the dump'} and others` };
  };
  const merger: Merger = new Merger(mergeBy, (holders, field) => {
    if (parts.some(({ dump }) => dump === holders[0]) && ['name', '$schema', '$mode'].includes(field)) return;
    const [first, second] = [holders[0]!, holders.find((holder) => holder[field] !== holders[0]![field])!].map(
      locate,
    ) as [Place, Place];
    diagnostics.error(`differs from its value in ${second.file}`, { ...first, path: childPath(first.path, field) });
  });

  const dumps = parts.map(({ dump }) => dump);
  const dump: Dump = dumps.length === 0 ? {} : merger.objects(dumps);
  const [name] = dumps.flatMap((part) => part.name ?? []).sort(compareNames);
  if (name !== undefined) dump.name = name;
  if (dumps.some(({ $mode }) => $mode !== dump.$mode)) delete dump.$mode;
  return { dump, locate, unread: unreadDumps(raws, registry) };
}
