import type { Platform } from '../../src/kit-internal.js';
import { microsoft365Dsc } from './catalog/overlay.js';
import { checks } from './checks/index.js';
import { tenantConcerns } from './concerns.js';
import { readers } from './readers/index.js';
import { tenants } from './tenancy.js';

export default {
  catalog: ['1.24.1016.1', '1.26.603.1'].map((version) => `resources/microsoft-365/catalog/${version}`),
  exportedWith(script) {
    const version = /^#[ \t]*Generated with Microsoft365DSC version[ \t]+(\d+(?:\.\d+){1,3})/im.exec(script)?.[1];
    return version === undefined ? undefined : { Microsoft365DSC: version };
  },
  overlays: [microsoft365Dsc, tenants],
  naming: async () => (await import('./naming.js')).default,
  readers,
  splitParts: /^M365TenantConfig_\d+\.ps1$/i,
  checks,
  concerns: tenantConcerns,
} satisfies Partial<Platform>;
