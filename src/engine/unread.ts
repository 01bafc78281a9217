import { isObject, type JsonObject } from '../model/values.js';
import type { RawDump } from '../model/environment.js';
import type { Registry } from './registry.js';

const LABELS = /^(name|formatVersion|\$schema|\$mode|gaps|nodes)$/i;
const READ_BY_THE_ENGINE = ['resources', 'byHand', 'roles', 'os', 'sqlVersion', 'patches'];

/** The files that hold something, and nothing that any resource reads. Any JSON object passes for a dump. */
export function unreadDumps(dumps: readonly RawDump[], registry: Registry): string[] {
  const known = new Set(
    [...READ_BY_THE_ENGINE, ...registry.sections().map(({ name }) => name)].map((name) => name.toLowerCase()),
  );
  const isUnread = (data: JsonObject): boolean => {
    const nodes: unknown[] = Array.isArray(data.nodes) ? data.nodes : [];
    const parts = [data, ...nodes.filter(isObject)].flatMap(Object.keys).filter((name) => !LABELS.test(name));
    return parts.length > 0 && !parts.some((name) => known.has(name.toLowerCase()));
  };
  return dumps.filter(({ data }) => isUnread(data)).map(({ file }) => file);
}
