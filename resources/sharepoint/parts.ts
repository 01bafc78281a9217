import type { Platform } from '../../src/kit-internal.js';
import { sharePointDsc } from './catalog/overlay.js';
import { sharePointFolderReaders, sharePointReaders } from './readers/format.js';
import { sharePointResources } from './resources/index.js';
import { drawFarm } from './pictures/topology.js';
import { farmConcerns } from './concerns.js';

export default {
  catalog: 'resources/sharepoint/catalog',
  overlays: [sharePointDsc],
  resources: sharePointResources,
  readers: sharePointReaders,
  folderReaders: sharePointFolderReaders,
  collector: async () => (await import('./collector/index.js')).farmCollector,
  shippedModules: { SharePointContentDsc: 'sharepoint/SharePointContentDsc' },
  drawTopology: drawFarm,
  concerns: farmConcerns,
  naming: async () => (await import('./naming.js')).default,
} satisfies Partial<Platform>;
