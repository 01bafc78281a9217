import type { TableReader } from '../../../src/kit-internal.js';

const areFeatures: TableReader['detect'] = (has) => has('Name') && has('Installed', 'InstallState');
const areServices: TableReader['detect'] = (has) =>
  has('CanPauseAndContinue') || (has('Name', 'ServiceName') && has('Status', 'StartType', 'StartupType', 'StartMode'));

// Both yield, as a list of users may well have a Name and a Status.
export const windowsTableReaders: readonly TableReader[] = [
  {
    name: 'services',
    detect: (has) => areServices(has) && !areFeatures(has),
    yields: true,
    read: async (table) => ({ dump: (await import('./cmdlet-objects.js')).readServices(table) }),
  },
  {
    name: 'features',
    detect: areFeatures,
    yields: true,
    read: async (table) => ({ dump: (await import('./cmdlet-objects.js')).readFeatures(table) }),
  },
];
