import { defineSection, z } from '../../../src/kit.js';
import { ATTRIBUTES, isSecretAttribute, type Syntax } from './attributes.js';
import { unmodelledOf } from './unmodelled.js';

/** An LDAP entry. */
export interface Entry {
  dn: string;
  objectClass: string[];
  sAMAccountName?: string;
  /** Distinguished names; or, for a member that the dump lacks, an account name, `<SID=...>` or `<GUID=...>`. */
  member?: string[];
  userAccountControl?: number;
  groupType?: number;
  primaryGroupID?: number;
  objectSid?: string;
  objectGUID?: string;
  nTSecurityDescriptor?: string;
  /** The properties of which the source said nothing, although the attributes seem to tell them. */
  unknown?: readonly string[];
  [attribute: string]: unknown;
}

export const KINDS = ['user', 'group', 'computer', 'organizationalUnit', 'domainDNS'] as const;
export type Kind = (typeof KINDS)[number];

/** What was looked at. */
export interface Search {
  classes: Kind[];
  /** Set where it is not a whole domain. */
  base?: string;
  /** A filter or scope may have left out entries of these classes. */
  filtered?: boolean;
  /** Only the classes and attributes that resources model were asked for. */
  modelledOnly?: boolean;
}

export interface Directory {
  entries: Entry[];
  /** Without them, the entries are the whole directory. */
  searches?: Search[];
}

const SCHEMAS: Record<Syntax, z.ZodType> = {
  text: z.string(),
  texts: z.union([z.string(), z.number(), z.array(z.string())], 'expected text'),
  list: z.array(z.string()),
  integer: z.int(),
  boolean: z.boolean(),
  bytes: z.string().describe('In base64.'),
  sid: z.string().describe('As S-1-5-..., or in base64.'),
  guid: z.string().describe('As a GUID, or in base64.'),
};

const entry = z.looseObject({
  ...Object.fromEntries([...ATTRIBUTES].map(([name, syntax]) => [name, SCHEMAS[syntax].optional()])),
  dn: z.string(),
  objectClass: z.array(z.string()),
  cannotChangePassword: z.boolean().optional().describe('Stands in for the security descriptor.'),
  protectedFromAccidentalDeletion: z.boolean().optional().describe('Stands in for the security descriptor.'),
  domainName: z.string().optional().describe("The domain's name, where the distinguished name does not give it."),
  unknown: z.array(z.string()).optional().describe('Properties, such as Members, that were not read.'),
});

const search = z.object({
  classes: z.array(z.enum(KINDS)),
  base: z.string().optional(),
  filtered: z.boolean().optional(),
  modelledOnly: z.boolean().optional(),
});

export const directorySection = defineSection<Directory>({
  name: 'directory',
  schema: z.looseObject({
    entries: z.array(entry),
    searches: z.array(search).optional().describe('What was looked at. The default is the whole directory.'),
  }) as z.ZodType<Directory>,
  empty: () => ({ entries: [], searches: [] }),
  mergeBy: { entries: 'dn' },
  unmodelled: unmodelledOf,
  redact({ entries }) {
    for (const item of entries) {
      for (const name of Object.keys(item)) if (isSecretAttribute(name)) delete item[name];
    }
  },
});
