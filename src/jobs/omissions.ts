import { basename } from 'node:path';
import type { Registry } from '../engine/registry.js';
import { sameName } from '../model/canonical.js';
import type { ConfigurationDocument, Instance } from '../model/configuration.js';
import type { Loaded } from '../sources/load.js';
import { DESIRED_FILE } from './onboarded/settings.js';

/** A desired state starts as an export too, but its owner deletes from it what is not to be managed. */
function isWholeSnapshot({ file, selection, collected, relaxed }: ConfigurationDocument): boolean {
  return Boolean(selection && collected && !relaxed) && !sameName(basename(file), DESIRED_FILE);
}

/**
 * Tells whether a source lacks an instance's property only where that is not set. This holds for what a resource
 * read from a platform's own objects, and for a snapshot of it. A script or a table may simply not mention it.
 */
export function omissionsOf({ environment, documents }: Loaded, registry: Registry): (instance: Instance) => boolean {
  if (!documents.every(isWholeSnapshot)) return () => false;
  const holders = environment ? [environment.dump, ...(environment.dump.nodes ?? [])] : [];
  const inTables = new Set(
    holders.flatMap(({ resources = {} }) => Object.keys(resources).map((type) => registry.find(type)?.name)),
  );
  return ({ schema }) => registry.resource(schema.name) !== undefined && !inTables.has(schema.name);
}
