import type { Resource } from '../model/resource.js';
import type { CatalogParts } from './catalog.js';
import type { CollectorParts } from './collector.js';
import type { CommandParts } from './commands.js';
import type { ReaderParts } from './readers.js';

/** All that revdsc knows about one product. Every part but the name is optional. */
export interface Platform extends CatalogParts, ReaderParts, CommandParts, CollectorParts {
  name: string;
  resources?: readonly Resource[];
}

export function definePlatform(platform: Platform): Platform {
  return platform;
}
