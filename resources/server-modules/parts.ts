import type { Platform } from '../../src/kit-internal.js';
import { serverOverlays } from './catalog/overlays.js';

export default {
  catalog: 'resources/server-modules/catalog',
  overlays: serverOverlays,
  naming: async () => (await import('./naming.js')).default,
} satisfies Partial<Platform>;
