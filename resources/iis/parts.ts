import { rootElementOf, type Input, type Platform } from '../../src/kit-internal.js';
import type { Dump, ReaderContext } from '../../src/kit.js';
import { webAdministrationDsc, xWebAdministration } from './catalog/overlay.js';
import { POOL_TYPES, SITE_TYPES } from './types.js';

async function read(file: Input, context: ReaderContext): Promise<Dump> {
  return (await import('./readers/read.js')).readConfiguration(file, context);
}

export default {
  catalog: 'resources/iis/catalog',
  overlays: [webAdministrationDsc, xWebAdministration],
  readers: [{ name: 'applicationHost.config', detect: (file) => rootElementOf(file)?.name === 'configuration', read }],
  collector: () => ({
    onEachServer: ['iis/collector/Iis.ps1'],
    serverParts: [
      { name: 'IIS', about: 'pools and sites', read: 'Read-IisFiles', types: [...POOL_TYPES, ...SITE_TYPES] },
    ],
  }),
  collectedReaders: [{ name: 'IIS', read: ([file], context) => (file ? read(file, context) : {}) }],
  concerns: {
    privileges: ['WebAppPool.identityType', 'Web*.Credential'],
    authentication: ['Web*.AuthenticationInfo', 'Web*.SslFlags', 'WebSite.BindingInfo'],
    data: ['Web*.PhysicalPath'],
  },
  naming: async () => (await import('./naming.js')).default,
} satisfies Partial<Platform>;
