import type { Platform } from '../../src/kit-internal.js';
import { auditPolicyDsc } from './catalog/audit-policy.js';
import { gpRegistryPolicyDsc } from './catalog/registry-policy.js';
import { securityPolicyDsc } from './catalog/security-policy.js';
import { COLLECTED_TYPES, SERVER_PART } from './readers/formats.js';
import { policyReaders } from './readers/index.js';

export default {
  catalog: 'resources/group-policy/catalog',
  overlays: [gpRegistryPolicyDsc, securityPolicyDsc, auditPolicyDsc],
  ...policyReaders,
  collector: () => ({
    onEachServer: ['group-policy/collector/GroupPolicy.ps1'],
    serverParts: [
      {
        name: SERVER_PART,
        about: 'local Registry.pol files, and the security and audit policy that is in force on it',
        read: 'Read-PolicyFiles',
        types: COLLECTED_TYPES,
      },
    ],
  }),
  concerns: {
    privileges: ['UserRightsAssignment', 'SecurityOption.User_Account_Control*'],
    authentication: ['AccountPolicy', 'SecurityOption'],
  },
  naming: async () => (await import('./naming.js')).default,
} satisfies Partial<Platform>;
