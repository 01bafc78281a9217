import { compareNames, sameName } from '../../model/canonical.js';
import type { Configuration } from '../../model/configuration.js';
import type { ModuleInfo } from '../../model/schema.js';
import { ownInAnyCase } from '../../model/values.js';
import { DEFAULT_MODULE_VERSION } from './facts.js';

/** The module of DSC itself, which has the resources that come with Windows. */
export const WINDOWS_MODULE = 'PSDesiredStateConfiguration';

/** The version of a module that the source imports, if it names one. */
export function sourceVersion({ moduleVersions = {} }: Configuration, module: string): string | undefined {
  const version = ownInAnyCase(moduleVersions, module) as string | undefined;
  // For Windows' own module the compiler writes 0.0 or 1.0 into a MOF, though no such version can be imported.
  return sameName(module, WINDOWS_MODULE) && /^[01]\.0$/.test(version ?? '') ? undefined : version;
}

/** The version that a MOF names: the source's, or else the catalog's. */
export function pinnedVersion(configuration: Configuration, module: ModuleInfo): string {
  const exportedWith = ownInAnyCase(configuration.schemaVersions ?? {}, module.name) as string | undefined;
  return sourceVersion(configuration, module.name) ?? exportedWith ?? module.version ?? DEFAULT_MODULE_VERSION;
}

/** The modules of a configuration's instances, in the order of their names. A type of unknown origin has one with no name. */
export function modulesOf({ instances }: Configuration): ModuleInfo[] {
  const byName = new Map<string, ModuleInfo>();
  for (const { module } of new Set(instances.map(({ schema }) => schema))) {
    // A type that the catalog lacks knows no more of its module than the name.
    if (!byName.get(module.name.toLowerCase())?.version) byName.set(module.name.toLowerCase(), module);
  }
  return [...byName.values()].sort((a, b) => compareNames(a.name, b.name));
}
