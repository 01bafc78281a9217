// Finds the servers of the sources of `test --each-node`.
import { withLooseRowsOn } from '../engine/drift/each-node.js';
import { DEFAULT_NODE } from '../engine/placement.js';
import type { Registry } from '../engine/registry.js';
import type { Reading } from '../formats/format.js';
import { sameName } from '../model/canonical.js';
import type { Configuration } from '../model/configuration.js';
import { RevdscError } from '../model/problems.js';
import { isObject, ownInAnyCase } from '../model/values.js';

/** The names of a file's servers, and the types that it has outside any. */
function outlineOf(reading: Reading): { file: string; names: unknown[]; loose: string[] } {
  if ('document' in reading) {
    const { file, nodes = [], rows } = reading.document;
    const names = [...nodes.map(({ name }) => name), ...new Set(rows.flatMap(({ node }) => node ?? []))];
    return { file, names, loose: [...new Set(rows.flatMap(({ type, node }) => (node === null ? type : [])))] };
  }
  const { file, data } = reading.dump;
  const [nodes = [], tables] = ['nodes', 'resources'].map((name) => ownInAnyCase(data, name));
  const names = [nodes].flat().map((node) => (isObject(node) ? ownInAnyCase(node, 'name') : undefined));
  return { file, names, loose: isObject(tables) ? Object.keys(tables) : [] };
}

/** Whether a file tells of a server without saying which. Throws if two do, as they would be taken for one. */
export function hasUnnamedServer(readings: readonly Reading[], registry: Registry): boolean {
  const files = readings.map(outlineOf).flatMap(({ file, names, loose }) => {
    const isUnnamed =
      names.length > 0
        ? names.some((name) => sameName(String(name), DEFAULT_NODE))
        : loose.some((type) => registry.find(type)?.traits.scope !== 'environment');
    return isUnnamed ? file : [];
  });
  if (files.length > 1)
    throw new RevdscError(
      `--each-node cannot tell servers without names apart: ${files.join(', ')}; give each one's name in its file`,
    );
  return files.length > 0;
}

/** Current state with all that belongs to a server on a server with a name. */
export function asFleet(current: Configuration, baseline: Configuration, hasUnnamed: boolean): Configuration {
  const names = current.nodes.map(({ name }) => name);
  const owner = hasUnnamed ? (names.find((name) => sameName(name, DEFAULT_NODE)) ?? DEFAULT_NODE) : names[0];
  if (owner === undefined) throw new RevdscError('--each-node needs servers, but the sources have none');
  return withLooseRowsOn(owner, current, baseline);
}
