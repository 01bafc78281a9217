import type { Resource } from '../model/resource.js';
import type { CatalogParts } from './catalog.js';
import type { CollectorParts } from './collector.js';
import type { CommandParts } from './commands.js';
import type { NamingParts } from './naming.js';
import type { ReaderParts } from './readers.js';

/** All that revdsc knows about one product. Most parts are for built-in platforms, and may change. Every part but the name is optional. */
export interface Platform extends CatalogParts, ReaderParts, CommandParts, CollectorParts, NamingParts {
  name: string;
  resources?: readonly Resource[];
}

/** For a built-in platform. The public function of this name, in plugin.ts, takes only the parts that plugins can give. */
export function definePlatform(platform: Platform): Platform {
  return platform;
}
