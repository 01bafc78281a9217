// The names that the policy modules give to Windows' own settings, where their schemas do not list them.
import type { Naming } from '../../src/kit-internal.js';
import { GUID_ENDING, SUBCATEGORIES } from './tables/audit-subcategories.js';

const AUDIT_ID = GUID_ENDING.replaceAll('-', '');

export default {
  values: {
    'AccountPolicy.Name SecurityOption.Name': ['AccountPolicy, SecurityOption'],
    'AuditPolicySubcategory.Name AuditPolicyGUID.Name': [Object.values(SUBCATEGORIES).join(', ')],
  },
  // Before or in place of a value's name, these tell Windows what to do, such as to delete the value.
  codes: [{ pattern: /(?<![\w*])\*\*(?:del\.|soft\.|(?:delvals|deletevalues|deletekeys|securekey)\b)/ }],
  isOwnId: (id) => id.endsWith(AUDIT_ID),
} satisfies Naming;
