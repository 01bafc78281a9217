import type { Platform } from '../../src/kit.js';
import { sharePointResources } from './resources/index.js';

export default {
  resources: sharePointResources,
  collector: async () => (await import('./collector/index.js')).farmCollector,
  shippedModules: { SharePointContentDsc: 'sharepoint/SharePointContentDsc' },
} satisfies Partial<Platform>;
