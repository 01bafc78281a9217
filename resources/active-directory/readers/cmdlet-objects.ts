// The objects of Get-ADUser, Get-ADGroup, Get-ADComputer and Get-ADOrganizationalUnit, as LDAP entries.
import { ATTRIBUTES, USER_LISTS, USER_TEXT, changesByItself, isSecretAttribute } from '../model/attributes.js';
import { kindOf, markUnknown } from '../model/entries.js';
import { USER_FLAGS, computerFlags, groupFlags, userFlags } from '../resources/fields.js';
import type { Entry } from '../model/section.js';
import { backLinkTrimmer } from '../model/unmodelled.js';
import {
  DEPTH_ADVICE,
  asList,
  columnKey,
  mapRows,
  showValue,
  textOfCell,
  warnOfMisspelling,
  type RawDump,
  type Row,
  type Table,
} from '../../../src/kit-internal.js';
import { RevdscError, sameName } from '../../../src/kit.js';
import { addText, type Attribute } from './ldif/attribute-values.js';
import { directoryDump } from './ldif/directory-dump.js';

/** The cmdlets give an attribute under its LDAP name, under the name that the DSC module uses too, or both. */
const columnsAndAttributes = (): (readonly [string, string])[] => [
  ...Object.entries({ ...USER_TEXT, ...USER_LISTS, Members: 'member', SID: 'objectSid' }),
  ...[...ATTRIBUTES.keys()].filter((name) => name !== 'nTSecurityDescriptor').map((name) => [name, name] as const),
];

const attributesByColumn = (): Map<string, Attribute> =>
  new Map(
    columnsAndAttributes().map(([column, name]) => [column.toLowerCase(), { name, syntax: ATTRIBUTES.get(name)! }]),
  );

const ACCESS_FLAGS = ['cannotChangePassword', 'protectedFromAccidentalDeletion'];
const FLAG_COLUMNS = ['GroupScope', 'GroupCategory', ...Object.keys(USER_FLAGS), ...ACCESS_FLAGS];

/** An X.400 address has semicolons of its own. */
const SEPARATORS: Record<string, RegExp> = { proxyAddresses: /;(?=\s*\w+:)/ };

/** What an item looks like that is several, as `ConvertTo-Json` joins a list with spaces when it is too deep. */
const RUN_TOGETHER: Record<string, RegExp> = {
  member: /DC=[^,=]+[ ,|]\s*CN=|^[^=]*,[^=]*$/i,
  servicePrincipalName: /[ ,][^ ,/]+\//,
  proxyAddresses: /[ ,](smtp|sip|x500|x400|spo|eum):/i,
};

function addList(entry: Entry, row: Row, column: string, attribute: Attribute, isCsv: boolean): void {
  for (const item of row.list(column, SEPARATORS[attribute.name]) ?? []) {
    const text = textOfCell(item, column, ['DistinguishedName', 'SamAccountName']);
    if (typeof row.get(column) === 'string' && RUN_TOGETHER[attribute.name]?.test(text))
      throw new RevdscError(
        `${column} has its items run together: ${isCsv ? 'join them with semicolons' : DEPTH_ADVICE}`,
      );
    addText(entry, attribute, text);
  }
}

function addValue(entry: Entry, row: Row, column: string, attribute: Attribute): void {
  if (row.isLost(column)) return;
  const items = asList(row.get(column));
  if (attribute.syntax === 'bytes' && typeof items[0] === 'number') {
    addText(entry, attribute, Buffer.from(items as number[]).toString('base64'));
  } else if (attribute.syntax === 'bytes' && /^\d+ \d+ /.test(String(items[0]))) {
    throw new RevdscError(`${column} has its bytes run together: ${DEPTH_ADVICE}`);
  } else for (const item of items) addText(entry, attribute, textOfCell(item, column, ['Value', 'Guid']));
}

function classOf(entry: Entry, row: Row, type: string | undefined): string {
  const stated = /\.AD(User|Group|Computer|OrganizationalUnit)$/.exec(type ?? '')?.[1];
  const has = (...names: string[]): boolean => names.some((name) => row.has(name));
  if (stated) return stated[0]!.toLowerCase() + stated.slice(1);
  if (/^OU=/i.test(entry.dn)) return 'organizationalUnit';
  if (has('GroupScope', 'GroupCategory', 'groupType', 'Members', 'member')) return 'group';
  if (has('DNSHostName', 'OperatingSystem') || entry.sAMAccountName?.endsWith('$')) return 'computer';
  if (has('GivenName', 'Surname', 'UserPrincipalName', 'Enabled', 'Department', 'Title')) return 'user';
  throw new RevdscError('does not tell what kind of object it is; select ObjectClass too');
}

function addFlags(entry: Entry, row: Row): void {
  const kind = kindOf(entry);
  if (kind === 'group' && entry.groupType === undefined) {
    // The numbers of ADGroupScope and ADGroupCategory.
    const GroupScope = row.choice('GroupScope', ['DomainLocal', 'Global', 'Universal']);
    groupFlags.write(entry, { GroupScope, Category: row.choice('GroupCategory', ['Distribution', 'Security']) });
  }
  if ((kind === 'user' || kind === 'computer') && entry.userAccountControl === undefined) {
    const flags = Object.fromEntries(Object.keys(USER_FLAGS).map((name) => [name, row.boolean(name)]));
    if (flags.Enabled === undefined)
      row.warn(
        `Enabled is ${row.has('Enabled') ? 'blank' : 'missing'}, so it is unknown whether the account is disabled`,
      );
    (kind === 'user' ? userFlags : computerFlags).write(entry, flags);
  }
  for (const name of ACCESS_FLAGS) {
    const value = row.boolean(name);
    if (value !== undefined) entry[name] = value;
  }
}

export function readAdObjects(table: Table): RawDump {
  if (
    table.isCsv &&
    table.rows.length > 0 &&
    !Object.keys(table.rows[0]!).some((name) => columnKey(name) === 'distinguishedname')
  )
    throw new RevdscError('has no DistinguishedName, which tells the domain and path; select it too', {
      file: table.file,
    });
  warnOfMisspelling(table, [...columnsAndAttributes().map(([column]) => column), ...FLAG_COLUMNS]);
  const columns = attributesByColumn();
  const unread = new Set<string>();
  let membersAskedFor: true | undefined;

  const {
    items,
    placeOf,
    unread: unreadIn,
  } = mapRows(table, (row) => {
    const dn = row.text('DistinguishedName');
    if (!dn) throw new RevdscError('has no DistinguishedName, which tells the domain and path; select it too');
    const entry = { dn } as Entry;
    for (const column of row.values.keys()) {
      const attribute = columns.get(column);
      if (!attribute || entry[attribute.name] !== undefined || row.get(column) === undefined) continue;
      if (attribute.syntax === 'list') addList(entry, row, column, attribute, table.isCsv);
      else addValue(entry, row, column, attribute);
    }
    entry.objectClass ??= [classOf(entry, row, table.type)];
    addFlags(entry, row);
    if (kindOf(entry) === 'other') unread.add(entry.objectClass.at(-1)!);
    if (kindOf(entry) !== 'group' || entry.member) return entry;

    // Select-Object gives an empty list for a property that was not asked for; PropertyNames tells those that were.
    if (!row.list('Members') && !row.list('member')) markUnknown(entry, ['Members']);
    else if (asList(row.get('PropertyNames')).some((name) => /^members?$/i.test(String(name)))) membersAskedFor = true;
    return entry;
  });
  if (unread.size > 0) {
    const classes = [...unread].sort().slice(0, 8).map(showValue).join(', ');
    table.diagnostics.warn(`has objects that no built-in resource reads; their ObjectClass is ${classes}`, {
      file: table.file,
    });
  }
  const search = { members: membersAskedFor, modelledOnly: true };
  return {
    ...directoryDump(table.file, items, [search], placeOf, table.diagnostics),
    unmodelled() {
      const isFlag = (column: string): boolean => FLAG_COLUMNS.some((flag) => sameName(flag, column));
      const data = unreadIn(
        items,
        (column) => !columns.has(columnKey(column)) && !isFlag(column) && !changesByItself(column),
      );
      const trimBackLinks = backLinkTrimmer(items);
      for (const { fields } of data.found) trimBackLinks(fields);
      return [
        {
          ...data,
          isIncidental: (column) => /^nTSecurityDescriptor$/i.test(column),
          isSecret: (column) => isSecretAttribute(column) && !/Expired$/.test(column),
        },
      ];
    },
  };
}
