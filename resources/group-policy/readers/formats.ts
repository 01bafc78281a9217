// Tells the files of Group Policy by their content. It is loaded for every source, so it reads none of them.
import { rootElementOf, type Input } from '../../../src/kit-internal.js';
import type { ReadFile } from './policy.js';
import { REGISTRY } from './registry-value.js';

export interface PolicyFormat {
  name: string;
  /** What the file is called in a policy folder, where one of that name and another content is damaged. */
  fileName?: string;
  endings?: string[];
  /** The types that it can hold. */
  types: readonly string[];
  detect(file: Input): boolean;
  load(): Promise<{ read: ReadFile }>;
}

const TEMPLATE_SECTION =
  /^[ \t]*\[(System Access|Kerberos Policy|Registry Values|Privilege Rights|Event Audit|Group Membership|File Security|Registry Keys|Service General Setting|(System|Security|Application) Log)\]/im;

/** A driver's INF file has the same signature, but no `[Unicode]` section. */
function isTemplate({ headText }: Input): boolean {
  const first = headText.split(/[\r\n]+/, 200).find((line) => !/^\s*(;|$)/.test(line)) ?? '';
  if (!/^\s*\[[a-z][\w ]*\]\s*(;|$)/i.test(first)) return false;
  return TEMPLATE_SECTION.test(headText) || (/^[ \t]*\[Unicode\]/im.test(headText) && /\$CHICAGO\$/i.test(headText));
}

/** The heading may be translated, so a row counts too. */
function isAuditTable({ headText, name }: Input): boolean {
  const [heading = '', ...rows] = headText.trimStart().split(/[\r\n]+/, 5);
  // One that a spreadsheet has rewritten is claimed too, so that the error can name the cause.
  if (/^"?Machine Name"?[,;\t]"?Policy Target\b/i.test(heading)) return true;
  if (heading.split(',').length !== 7) return false;
  if (/(^|[\\/])audit\.csv$/i.test(name)) return true;
  return rows.some((row) => /^[^,]*,[^,]*,("?Option:|[^{]*,"?\{0cce92\w\w-69ae-)/i.test(row));
}

/** In the order in which Windows applies them. */
export const FORMATS: readonly PolicyFormat[] = [
  {
    name: 'Registry.pol',
    fileName: 'registry.pol',
    endings: ['.pol'],
    types: ['RegistryPolicyFile', REGISTRY],
    detect: ({ head }) => head.toString('latin1', 0, 4) === 'PReg' && !(head[4]! > 8),
    load: () => import('./registry-pol.js'),
  },
  {
    name: 'security template',
    fileName: 'gpttmpl.inf',
    types: ['AccountPolicy', 'SecurityOption', 'UserRightsAssignment', REGISTRY],
    detect: isTemplate,
    load: () => import('./security-template.js'),
  },
  {
    name: 'audit.csv',
    fileName: 'audit.csv',
    types: ['AuditPolicyGUID', 'AuditPolicyOption'],
    detect: isAuditTable,
    load: () => import('./audit-csv.js'),
  },
  {
    name: 'Registry.xml',
    fileName: 'registry.xml',
    types: [REGISTRY],
    detect: (file) => rootElementOf(file)?.name === 'RegistrySettings',
    load: () => import('./registry-xml.js'),
  },
  {
    name: '.reg',
    endings: ['.reg'],
    types: [REGISTRY],
    detect: ({ headText }) => /^\s*(Windows Registry Editor Version 5\.00|REGEDIT4)\s*([\r\n;]|$)/i.test(headText),
    load: () => import('./reg-file.js'),
  },
];

export const ALL_TYPES = [...new Set(FORMATS.flatMap(({ types }) => types))];

export const SERVER_PART = 'GroupPolicy';

/** A server's registry has its own section in a dump, which the collector fills from the keys that it is asked for. */
export const COLLECTED_TYPES = ALL_TYPES.filter((type) => type !== REGISTRY);
