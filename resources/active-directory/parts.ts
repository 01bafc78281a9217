import type { Platform } from '../../src/kit-internal.js';
import { activeDirectoryDsc } from './catalog/overlay.js';
import { directoryChecks } from './checks.js';
import { activeDirectoryReaders } from './readers/index.js';
import { activeDirectoryResources } from './resources/index.js';
import { unitsPicture } from './pictures/units.js';
import { directoryConcerns } from './concerns.js';

export default {
  catalog: 'resources/active-directory/catalog',
  overlays: [activeDirectoryDsc],
  resources: activeDirectoryResources,
  ...activeDirectoryReaders,
  collector: async (resources) => (await import('./collector/index.js')).directoryCollector(resources),
  checks: directoryChecks,
  pictures: [unitsPicture],
  concerns: directoryConcerns,
  naming: async () => (await import('./naming.js')).default,
} satisfies Partial<Platform>;
