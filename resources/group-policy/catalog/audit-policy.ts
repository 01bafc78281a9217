// The roles of AuditPolicyDsc's properties, and what its Test and Set do.
import { CASELESS, textOf } from '../../../src/kit-internal.js';
import { sameName, type Overlay } from '../../../src/kit.js';
import { SUBCATEGORIES } from '../tables/audit-subcategories.js';

const version = '1.4.0.0';

export const auditPolicyDsc: Overlay = {
  module: 'AuditPolicyDsc',
  traits: { scope: 'node' },
  types: { AuditPolicyCsv: { properties: { CsvPath: CASELESS } } },
  behaviours: {
    AuditPolicyGUID: {
      version,
      refuses: [
        {
          when: ({ state: { Name } }) =>
            typeof Name === 'string' && !Object.values(SUBCATEGORIES).some((name) => sameName(name, textOf(Name))),
          reason: 'Test and Set do not know this subcategory',
        },
      ],
      removal: [
        { refused: "Absent would switch the subcategory's auditing off; a block with another flag replaces this one" },
      ],
    },
    AuditPolicySubcategory: { version, removal: [{ setting: true }] },
    AuditPolicyOption: { version },
    AuditPolicyCsv: { version, ignoresCase: true },
  },
};
