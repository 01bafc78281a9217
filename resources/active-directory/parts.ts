import type { Platform } from '../../src/kit.js';
import { activeDirectoryResources } from './resources/index.js';

export default {
  resources: activeDirectoryResources,
  collector: async (resources) => (await import('./collector/index.js')).directoryCollector(resources),
} satisfies Partial<Platform>;
