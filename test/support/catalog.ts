import { catalogModules } from '../../src/formats/module/catalog.js';
import { registry } from './load.js';

const modules = registry.platforms.flatMap(({ catalog }) => (catalog ? catalogModules(catalog) : []));

export const catalogNames = [...new Set(modules.map(({ listing }) => listing.name))].sort();
/** Every version that the catalog has of a module, the oldest first. */
export const catalogVersions = (name: string) =>
  modules.filter(({ listing }) => listing.name === name).map(({ facts }) => facts());
export const catalogFacts = (name: string) => catalogVersions(name)[0]!;
