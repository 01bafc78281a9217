import type { ReaderParts, TableReader } from '../../../src/kit-internal.js';
import { ldifReader } from './ldif/format.js';

const tableReaders: TableReader[] = [
  {
    name: 'directory objects',
    detect: (has) => has('DN'),
    plainCsv: true,
    read: async (table) => ({ dump: (await import('./csvde.js')).readCsvde(table) }),
  },
  {
    name: 'directory objects',
    detect: (has) => has('DistinguishedName', 'SamAccountName', 'AccountExpirationDate'),
    read: async (table) => ({ dump: (await import('./cmdlet-objects.js')).readAdObjects(table) }),
  },
];

export const activeDirectoryReaders = {
  readers: [ldifReader],
  tableReaders,
  liveSources: [
    {
      name: 'directory',
      schemes: ['ldap', 'ldaps'],
      read: async (url, context) => (await import('../ldap/source.js')).readDirectorySource(url, context),
    },
  ],
} satisfies ReaderParts;
