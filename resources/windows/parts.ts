import type { Platform } from '../../src/kit-internal.js';
import { psDscResources } from './catalog/overlay.js';
import { windowsTableReaders } from './readers/index.js';
import { windowsResources } from './resources/index.js';

export default {
  catalog: 'resources/windows/catalog',
  overlays: [psDscResources],
  resources: windowsResources,
  tableReaders: windowsTableReaders,
  collector: () => ({ onEachServer: ['windows/collector/Node.ps1'] }),
} satisfies Partial<Platform>;
