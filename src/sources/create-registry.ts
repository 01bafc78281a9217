import { platforms as builtIn } from '../../resources/index.js';
import { Registry } from '../engine/registry.js';
import type { SecretRules } from '../engine/secrets/rules.js';
import { catalogModules } from '../formats/module/catalog.js';
import { declareModule, withOverlay } from '../formats/module/declare.js';
import { listingOf, type ModuleFacts, type ModuleListing } from '../formats/module/facts.js';
import { overlayOf } from '../formats/module/join-overlays.js';
import type { Overlay } from '../formats/module/overlay.js';
import { sameName } from '../model/canonical.js';
import { Diagnostics } from '../model/problems.js';
import type { Resource } from '../model/resource.js';
import type { PluginPlatform } from '../platform/plugin.js';

export interface RegistryOptions extends SecretRules {
  /** Files, folders or packages that export platforms, resources or overlays; or these objects themselves. */
  plugins?: readonly (string | PluginPlatform | Resource | Overlay)[];
  /** Gets the warnings about mistakes in plugins. */
  diagnostics?: Diagnostics;
  /** Folders with DSC modules, whose resources become declared ones. */
  modulePaths?: readonly string[];
}

/** The catalog and the built-in resources, then the module paths, then the plugins. Of two types with one name, the later counts. */
export async function createRegistry({
  plugins = [],
  modulePaths = [],
  diagnostics = new Diagnostics(),
  secret,
  notSecret,
}: RegistryOptions = {}): Promise<Registry> {
  const platforms = await Promise.all(
    builtIn.map(async (platform) => ({ ...platform, ...(await platform.load?.())?.default })),
  );
  const resources = platforms.flatMap((platform) => platform.resources ?? []);
  const pluginCode = plugins.length > 0 ? await import('./plugins/add.js') : undefined;
  const loaded = (await pluginCode?.openPlugins(plugins, resources, diagnostics)) ?? [];
  const added = loaded.flatMap(({ overlays }) => overlays);
  const registry = new Registry({ secret, notSecret }, (schema) =>
    withOverlay(schema, overlayOf(schema.module.name, added)),
  );
  const overlays = [...platforms, ...loaded].flatMap(({ overlays = [] }) => overlays);
  const modules: ModuleListing[] = [];
  const catalog = platforms.flatMap(({ catalog = [] }) => catalogModules(catalog));
  const hasVersions = (module: string): boolean =>
    catalog.filter(({ listing }) => sameName(listing.name, module)).length > 1;
  const declare = (listing: ModuleListing, load: () => ModuleFacts, yields = false): void => {
    modules.push(listing);
    registry.declare(declareModule(listing, load, overlayOf(listing.name, overlays)), {
      yields,
      keepsVersions: hasVersions(listing.name),
    });
  };
  for (const { listing, facts } of catalog) declare(listing, facts, true);
  registry.platforms.push(...platforms);
  for (const resource of resources) registry.add(resource);
  registry.modulePaths = modulePaths;
  if (modulePaths.length > 0) {
    const { readModules } = await import('../formats/module/read-module.js');
    for (const facts of readModules(modulePaths)) declare(listingOf(facts), () => facts);
  }
  pluginCode?.addPlugins(registry, loaded, modules, diagnostics);
  return registry;
}
