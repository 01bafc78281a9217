import type { Registry } from '../../engine/registry.js';
import type { ModuleListing } from '../../formats/module/facts.js';
import type { Overlay } from '../../formats/module/overlay.js';
import { sameName } from '../../model/canonical.js';
import { Diagnostics, RevdscError, didYouMean } from '../../model/problems.js';
import type { Resource } from '../../model/resource.js';
import { PluginChecker, type Plugin } from './plugin.js';

/** Loads the plugins that are named, and checks them and those that a program gave as objects. */
export async function openPlugins(
  given: readonly unknown[],
  builtIn: readonly Resource[],
  diagnostics: Diagnostics,
): Promise<Plugin[]> {
  const checker = new PluginChecker(builtIn, diagnostics);
  const plugins: Plugin[] = [];
  for (const [position, plugin] of given.entries()) {
    const name = typeof plugin === 'string' ? plugin : `plugins[${position}]`;
    const exported =
      typeof plugin === 'string' ? await (await import('./load.js')).loadPlugin(plugin) : new Map([[name, [plugin]]]);
    plugins.push(checker.check(name, exported));
  }
  return plugins;
}

/** An overlay that misspells a name says nothing, so a secret that it was to mark would be written out. */
function* unmatchedNames(overlay: Overlay, modules: readonly ModuleListing[], registry: Registry): Iterable<string> {
  const isMeant = (module: string | { name: string }): boolean =>
    sameName(typeof module === 'string' ? module : module.name, overlay.module);
  const types = [
    ...modules.filter(isMeant).flatMap(({ resources }) => resources),
    ...registry.resources().flatMap(({ name, module }) => (isMeant(module) ? name : [])),
  ];
  if (types.length === 0) return yield 'no such module is known, so it has no effect; is a --module-path missing?';
  for (const part of ['types', 'behaviours'] as const) {
    for (const type of Object.keys(overlay[part] ?? {})) {
      if (!types.some((name) => sameName(name, type))) {
        yield `${part}.${type} is no resource of that module${didYouMean(type, types)}`;
        continue;
      }
      const schema = registry.require(type);
      const known = schema.properties.map(({ name }) => name);
      for (const name of Object.keys((part === 'types' && overlay.types![type]?.properties) || {}))
        if (!schema.find(name)) yield `types.${type}.properties.${name} is no property${didYouMean(name, known)}`;
    }
  }
}

/** Makes each schema at once, so that a plugin's fault is reported with its file and before any work. */
export function addPlugins(
  registry: Registry,
  plugins: readonly Plugin[],
  modules: readonly ModuleListing[],
  diagnostics: Diagnostics,
): void {
  const faults = new Diagnostics();
  const added = new Map<string, { resource: Resource; file: string }>();
  registry.platforms.push(...new Set(plugins.flatMap(({ platforms }) => platforms)));
  for (const { name: file, resources } of plugins) {
    for (const resource of resources) {
      try {
        const other = added.get(resource.name.toLowerCase());
        if (other && other.resource !== resource)
          throw new RevdscError(`resource ${resource.name} is defined in ${other.file} too`);
        added.set(resource.name.toLowerCase(), { resource, file });
        registry.add(resource).find(resource.name);
      } catch (error) {
        faults.absorb(error, { file });
      }
    }
  }
  faults.throwIfFailed();
  for (const { name: file, overlays } of plugins) {
    for (const overlay of overlays)
      for (const message of unmatchedNames(overlay, modules, registry))
        diagnostics.warn(`overlay for ${overlay.module}: ${message}`, { file });
  }
}
