// The objects of Get-Service (or Win32_Service) and Get-WindowsFeature, as a node's sections.
import { CHANGES_BY_ITSELF } from '../resources/unmodelled.js';
import {
  DEPTH_ADVICE,
  mapRows,
  textOfCell,
  warnOfMisspelling,
  type JsonObject,
  type RawDump,
  type Row,
  type Table,
} from '../../../src/kit-internal.js';
import { RevdscError, groupBy, sameName } from '../../../src/kit.js';

const NODE_COLUMNS = ['PSComputerName', 'MachineName', 'SystemName', 'ComputerName'];
const SERVICE_COLUMNS = `DisplayName Description BinaryPathName PathName StartType StartupType StartMode Status State
  UserName StartName DesktopInteract ServicesDependedOn RequiredServices`.split(/\s+/);

/** A second name for what was read under another. */
const isAlias = (column: string): boolean =>
  ['Name', 'InstallState', ...NODE_COLUMNS, ...SERVICE_COLUMNS].some((known) => sameName(known, column));

function nodeOf(row: Row): string {
  const name = String(row.get(...NODE_COLUMNS) ?? '.');
  return name === '.' ? 'localhost' : name;
}

function nodesDump(table: Table, section: string, read: (row: Row) => JsonObject): RawDump {
  const { items, placeOf, unread } = mapRows(table, (row) => ({ node: nodeOf(row), item: read(row) }));
  const nodes = [...groupBy(items, ({ node }) => node.toLowerCase()).values()].map((group) => ({
    name: group.map(({ node }) => node).sort()[0],
    [section]: group.map(({ item }) => item),
  }));
  const positions = new Map<object, number>(items.map(({ item }, position) => [item, position]));
  return {
    file: table.file,
    data: { nodes },
    locate: (item) => (positions.has(item) ? placeOf(positions.get(item)!) : undefined),
    unmodelled: () => [
      unread(
        items.map(({ item }) => item),
        (column) => !CHANGES_BY_ITSELF.test(column) && !isAlias(column),
      ),
    ],
  };
}

/** The names that Win32_Service and PowerShell 7 have for an automatic start. */
const AUTOMATIC = /^(Auto|AutomaticDelayedStart|10)$/i;

function dependenciesOf(row: Row, isCsv: boolean): string[] | undefined {
  const column = row.has('ServicesDependedOn') ? 'ServicesDependedOn' : 'RequiredServices';
  const names = row.list(column)?.map((item) => textOfCell(item, column, ['ServiceName', 'Name']));
  if (!isCsv && typeof row.get(column) === 'string' && names?.[0]?.includes(' '))
    throw new RevdscError(`${column} has its items run together: ${DEPTH_ADVICE}`);
  // The module never finds an empty list equal to no dependencies.
  return names?.length ? names : undefined;
}

export function readServices(table: Table): RawDump {
  warnOfMisspelling(table, [...NODE_COLUMNS, ...SERVICE_COLUMNS]);
  return nodesDump(table, 'services', (row) => {
    const startType = row.text('StartType', 'Value') ?? row.text('StartupType', 'Value') ?? row.text('StartMode');
    const status = row.has('StartMode') ? row.text('State')?.replace(' ', '') : row.text('Status', 'Value');
    return {
      name: row.get('ServiceName', 'Name'),
      displayName: row.get('DisplayName'),
      description: row.get('Description'),
      path: row.get('BinaryPathName', 'PathName'),
      startType: AUTOMATIC.test(startType ?? '')
        ? 'Automatic'
        : /^(Unknown|InvalidValue|-1)$/.test(startType ?? '')
          ? undefined
          : startType,
      status: status ?? 'Unknown',
      account: row.get('UserName', 'StartName'),
      serviceType: row.text('ServiceType', 'Value'),
      desktopInteract: row.boolean('DesktopInteract'),
      dependencies: dependenciesOf(row, table.isCsv),
    };
  });
}

const INSTALL_STATES = [
  'Available',
  'Installed',
  'UninstallPending',
  'InstallPending',
  'NotPresent',
  'Removed',
  'Unknown',
];

export function readFeatures(table: Table): RawDump {
  warnOfMisspelling(table, [...NODE_COLUMNS, 'DisplayName', 'SubFeatures']);
  return nodesDump(table, 'features', (row) => {
    const state = row.has('Installed') ? undefined : row.choice('InstallState', INSTALL_STATES);
    const installed =
      state && state !== 'Unknown' ? state === 'Installed' || state === 'InstallPending' : row.boolean('Installed');
    if (installed === undefined) throw new RevdscError('does not tell whether the feature is installed');
    const subFeatures = row.get('SubFeatures');
    const hasSubFeatures = Array.isArray(subFeatures) && subFeatures.length > 0;
    return {
      name: row.get('Name'),
      displayName: row.get('DisplayName'),
      installed,
      ...(hasSubFeatures && { subFeatures }),
    };
  });
}
