import { catalogModules } from '../../src/formats/module/catalog.js';
import { registry } from './load.js';

const modules = registry.platforms.flatMap(({ catalog }) => (catalog ? catalogModules(catalog) : []));

export const catalogNames = modules.map(({ listing }) => listing.name).sort();
export const catalogFacts = (name: string) => modules.find(({ listing }) => listing.name === name)!.facts();
