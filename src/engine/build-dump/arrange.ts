import { canonicalUrl, compareNames, compareText } from '../../model/canonical.js';
import { DUMP_FORMAT_VERSION, type Dump } from '../../model/environment.js';
import { isObject, own, type JsonObject } from '../../model/values.js';
import { versionsOfDump } from '../schema-versions.js';
import type { Session } from '../session.js';
import { rowIdentity } from '../tables.js';

function sortBy<Item>(items: Item[], orderOf: (item: Item) => string): void {
  const sorted = items.map((item) => ({ item, order: orderOf(item) })).sort((a, b) => compareText(a.order, b.order));
  sorted.forEach(({ item }, at) => (items[at] = item));
}

function withFieldsInOrder<T extends object>(object: T, first: string[] = []): T {
  const rank = (name: string): number => (first.includes(name) ? first.indexOf(name) : first.length);
  return Object.fromEntries(Object.entries(object).sort(([a], [b]) => rank(a) - rank(b) || compareNames(a, b))) as T;
}

/** Only lists whose items have an identity can be sorted; any other's order may mean something. */
function sortKeyedLists(data: unknown, fields: Readonly<Record<string, string>>): void {
  if (typeof data !== 'object' || data === null) return;
  for (const [name, value] of Object.entries(data)) {
    const field = own(fields, name);
    if (field !== undefined && Array.isArray(value) && value.every(isObject))
      sortBy(value, (item) => canonicalUrl(String(item[field])));
    sortKeyedLists(value, fields);
  }
}

/** The dump with its sections, nodes and rows in an order that does not depend on that of its sources. */
export function arrangedDump({ environment: { dump }, registry }: Session): Dump {
  const versions = versionsOfDump(dump, registry);
  const arrange = <Holder extends Dump>(holder: Holder, first: string[]): Holder => {
    for (const { name, mergeBy } of registry.sections()) {
      if (mergeBy && own(holder, name)) sortKeyedLists({ [name]: holder[name] }, mergeBy);
    }
    for (const [type, rows] of Object.entries(holder.resources ?? {})) {
      const schema = registry.require(type, versions);
      sortBy(rows, (row) => rowIdentity(schema, row as JsonObject));
    }
    return withFieldsInOrder({ ...holder, resources: holder.resources && withFieldsInOrder(holder.resources) }, first);
  };
  const nodes = dump.nodes?.map((node) => arrange(node, ['name', 'roles', 'os', 'sqlVersion', 'patches']));
  nodes?.sort((a, b) => compareNames(a.name, b.name));
  return arrange({ ...dump, formatVersion: DUMP_FORMAT_VERSION, nodes }, ['$schema', 'formatVersion', 'name', 'nodes']);
}
