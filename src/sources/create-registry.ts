import { platforms as builtIn } from '../../resources/index.js';
import { Registry } from '../engine/registry.js';
import type { SecretRules } from '../engine/secrets/rules.js';
import { catalogModules } from '../formats/module/catalog.js';
import { declareModule, withOverlay } from '../formats/module/declare.js';
import { listingOf, type ModuleFacts, type ModuleListing } from '../formats/module/facts.js';
import { overlayOf } from '../formats/module/join-overlays.js';
import { Diagnostics, RevdscError } from '../model/problems.js';
import type { Resource } from '../model/resource.js';
import type { Plugin } from './plugins.js';

export interface RegistryOptions extends SecretRules {
  /** Files, folders or packages that export resources; or the resources themselves. */
  plugins?: readonly (string | Resource)[];
  /** Folders with DSC modules, whose resources become declared ones. */
  modulePaths?: readonly string[];
}

/** Makes each schema at once, so that a plugin's fault is reported with its file and before any work. */
function addPlugins(registry: Registry, plugins: readonly Plugin[]): void {
  const diagnostics = new Diagnostics();
  const added = new Map<string, { resource: Resource; file: string }>();
  for (const { name: file, resources } of plugins) {
    for (const resource of resources) {
      try {
        const other = added.get(resource.name.toLowerCase());
        if (other && other.resource !== resource)
          throw new RevdscError(`resource ${resource.name} is defined in ${other.file} too`);
        added.set(resource.name.toLowerCase(), { resource, file });
        registry.add(resource).find(resource.name);
      } catch (error) {
        diagnostics.absorb(error, { file });
      }
    }
  }
  diagnostics.throwIfFailed();
}

/** The catalog and the built-in resources, then the module paths, then the plugins. Of two types with one name, the later counts. */
export async function createRegistry({
  plugins = [],
  modulePaths = [],
  secret,
  notSecret,
}: RegistryOptions = {}): Promise<Registry> {
  const loaded: Plugin[] = [];
  for (const plugin of plugins) {
    if (typeof plugin === 'string') loaded.push(await (await import('./plugins.js')).loadPlugin(plugin));
    else loaded.push({ name: 'plugins', resources: [plugin], overlays: [] });
  }

  const platforms = await Promise.all(
    builtIn.map(async (platform) => ({ ...platform, ...(await platform.load?.())?.default })),
  );
  const added = loaded.flatMap(({ overlays }) => overlays);
  const registry = new Registry({ secret, notSecret }, (schema) =>
    withOverlay(schema, overlayOf(schema.module.name, added)),
  );
  const overlays = [...platforms, ...loaded].flatMap(({ overlays = [] }) => overlays);
  const declare = (listing: ModuleListing, load: () => ModuleFacts): void => {
    registry.declare(declareModule(listing, load, overlayOf(listing.name, overlays)));
  };
  for (const { listing, facts } of platforms.flatMap(({ catalog }) => (catalog ? catalogModules(catalog) : [])))
    declare(listing, facts);
  registry.platforms.push(...platforms);
  for (const resource of platforms.flatMap(({ resources = [] }) => resources)) registry.add(resource);
  if (modulePaths.length > 0) {
    const { readModules } = await import('../formats/module/read-module.js');
    for (const facts of readModules(modulePaths)) declare(listingOf(facts), () => facts);
  }
  addPlugins(registry, loaded);
  return registry;
}
