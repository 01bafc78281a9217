import type { Platform } from '../../src/kit-internal.js';
import { microsoft365Dsc } from './catalog/overlay.js';
import { tenants } from './tenancy.js';

export default {
  catalog: 'resources/microsoft-365/catalog',
  overlays: [microsoft365Dsc, tenants],
  naming: async () => (await import('./naming.js')).default,
} satisfies Partial<Platform>;
