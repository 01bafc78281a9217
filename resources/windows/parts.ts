import type { Platform } from '../../src/kit-internal.js';
import { psDscResources } from './catalog/overlay.js';
import { serverChecks } from './checks.js';
import { windowsTableReaders } from './readers/index.js';
import { windowsResources } from './resources/index.js';
import { serverConcerns } from './concerns.js';

export default {
  catalog: 'resources/windows/catalog',
  overlays: [psDscResources],
  resources: windowsResources,
  tableReaders: windowsTableReaders,
  checks: serverChecks,
  collector: () => ({ onEachServer: ['windows/collector/Node.ps1'] }),
  concerns: serverConcerns,
  naming: async () => (await import('./naming.js')).default,
} satisfies Partial<Platform>;
