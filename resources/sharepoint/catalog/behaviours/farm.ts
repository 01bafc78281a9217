// SharePointDsc: installing a farm, its services, and the settings that hold for all of it.
import { isNested, type Properties, type Value } from '../../../../src/kit.js';
import {
  NEVER_ABSENT,
  SETTING,
  anyFilled,
  cannotChange,
  cannotClear,
  cannotCreate,
  cannotRemove,
  changesByRemoving,
  defaults,
  destroys,
  isEmpty,
  isFilled,
  isOneOf,
  isPresent,
  itemsOf,
  memberList,
  names,
  onlyAdds,
  portOf,
  range,
  refuses,
  refusesEmpty,
  requires,
  requiresOneOf,
  restates,
  rowsOf,
  sees,
  textOf,
  wholeOrParts,
  type Facts,
} from './rules.js';

const INSTALLER: Facts[] = [sees(''), NEVER_ABSENT];
const BUILT_IN: Facts[] = [NEVER_ABSENT, cannotCreate('', 'Set changes only those that SharePoint has')];
const STOPS_SERVICE = destroys('the running service, which Set stops');
const MEMBERS = 'Members MembersToInclude MembersToExclude';
const USAGE_DEFINITION = 'DaysRetained DaysToKeepUsageFiles MaxTotalSizeInBytes Enabled UsageDatabaseEnabled';

const fileName = (path: Value | undefined): string => (textOf(path) ?? '').replace(/^.*[\\/]/, '');

/** Keeps the rows of a list that pass. Gives nothing where all do, or the block lacks the list. */
function keeping(
  block: Readonly<Properties>,
  list: string,
  passes: (row: Readonly<Properties>) => boolean,
): Record<string, Value | undefined> | undefined {
  const items = itemsOf(block[list]);
  const kept = items.filter((item) => !isNested(item) || passes(item));
  return kept.length === items.length ? undefined : { [list]: kept.length > 0 ? kept : undefined };
}

const isLogLevel = (row: Readonly<Properties>): boolean =>
  anyFilled(row, 'TraceLevel EventLevel') && !`${textOf(row.Area)}${textOf(row.Name)}`.includes(',');

const isDatabaseAccess = (row: Readonly<Properties>): boolean =>
  isFilled(row.Members) !== anyFilled(row, 'MembersToInclude MembersToExclude');

export const FARM: Record<string, Facts[]> = {
  SPAntivirusSettings: [],
  SPAppCatalog: [],
  SPAppDomain: [],
  SPConfigWizard: [sees(''), cannotRemove('Set does nothing for Absent')],
  SPDatabaseAAG: [
    sees('AGName'),
    changesByRemoving('AGName', 'Set forces the database out of its availability group first'),
    { needs: { AGName: ['FileShare'] } },
    destroys("the database's place in its availability group"),
  ],
  SPDiagnosticLoggingSettings: [],
  SPDiagnosticsProvider: BUILT_IN,
  SPDistributedCacheClientSettings: [],
  SPDistributedCacheService: [
    sees('CacheSizeInMB ServiceAccount CreateFirewallRules'),
    destroys('the cache host, with what it has cached'),
  ],
  SPDocIcon: [
    requires('IconFile'),
    cannotChange('IconFile', "Test compares only the file's name", ({ state, before }) =>
      isOneOf(fileName(before?.IconFile), fileName(state.IconFile)),
    ),
    destroys("the icon's file, which other file types may use too"),
  ],
  SPFarm: [
    sees(
      'RunCentralAdmin CentralAdministrationUrl CentralAdministrationPort CentralAdministrationAuth DeveloperDashboard',
    ),
    NEVER_ABSENT,
    defaults('CentralAdministrationAuth', 'NTLM'),
    // Set writes the dashboard's level whether or not it is given.
    defaults('DeveloperDashboard', 'Off'),
    restates('CentralAdministrationUrl CentralAdministrationPort'),
    refusesEmpty('CentralAdministrationUrl DatabaseServerCertificateHostName'),
    refuses('DeveloperDashboard', 'the resource refuses OnDemand', { DeveloperDashboard: 'OnDemand' }),
    refuses(
      'CentralAdministrationUrl',
      'the resource takes only an http or https URL',
      ({ state }) => !/^https?:\/\//i.test(textOf(state.CentralAdministrationUrl) ?? 'http://'),
    ),
    range('CentralAdministrationPort', 1, 65_535),
    refuses('CentralAdministrationPort', 'the resource refuses a port that is not that of the URL', ({ state }) => {
      const port = portOf(state.CentralAdministrationUrl);
      return port !== undefined && port !== String(state.CentralAdministrationPort);
    }),
    cannotChange(
      '',
      'Set moves Central Administration to port 9999, as neither its URL nor its port is known',
      ({ state }) =>
        state.RunCentralAdmin === true && !anyFilled(state, 'CentralAdministrationUrl CentralAdministrationPort'),
    ),
    cannotChange(
      'CentralAdministrationUrl CentralAdministrationPort CentralAdministrationAuth',
      'Set changes it only on a server that runs Central Administration',
      { RunCentralAdmin: false },
    ),
    changesByRemoving(
      'CentralAdministrationUrl CentralAdministrationPort',
      'Set deletes the IIS site of Central Administration and creates it again',
      ({ state }) => isFilled(state.CentralAdministrationUrl),
    ),
  ],
  SPFarmAdministrators: [memberList('Members')],
  SPFarmPropertyBag: [
    SETTING,
    defaults('ParameterType', 'String'),
    restates('Value'),
    cannotClear('Value', 'Set passes over an empty value'),
    cannotCreate('', 'Set passes over an empty value', { Value: null }),
    refuses('', 'the resource refuses a Value that is not of its ParameterType', ({ action, state }) => {
      const value = textOf(state.Value) ?? '';
      if (action === 'remove') return false;
      if (isOneOf(state.ParameterType, 'Boolean')) return !isOneOf(value, 'True', 'False');
      const isInt32 = /^\s*[-+]?\d+\s*$/.test(value) && Number(value) === (Number(value) | 0);
      return isOneOf(state.ParameterType, 'Int32') && !isInt32;
    }),
  ],
  SPHealthAnalyzerRuleState: [],
  SPIncomingEmailSettings: [
    SETTING,
    { restates: 'all' },
    defaults('UseDirectoryManagementService', 'No'),
    refusesEmpty('RemoteDirectoryManagementURL ServerAddress ServerDisplayAddress DropFolder'),
    refuses('DropFolder', 'Set refuses it beside UseAutomaticSettings', { UseAutomaticSettings: true }),
    refuses('RemoteDirectoryManagementURL', 'Set refuses it unless UseDirectoryManagementService is Remote', {
      UseDirectoryManagementService: ['Yes', 'No', null],
    }),
    { refuses: requires('UseAutomaticSettings ServerDisplayAddress').refuses },
    refuses(
      '',
      'Set throws without the DropFolder of manual settings, or the URL of a remote directory management service',
      (situation) => {
        const { UseAutomaticSettings, DropFolder, UseDirectoryManagementService, RemoteDirectoryManagementURL } =
          situation.state;
        const lacksUrl = isOneOf(UseDirectoryManagementService, 'Remote') && !RemoteDirectoryManagementURL;
        return isPresent(situation) && (lacksUrl || (UseAutomaticSettings === false && !DropFolder));
      },
    ),
    cannotChange(
      'ServerAddress DLsRequireAuthenticatedSenders DistributionGroupsEnabled',
      'Set changes it only with a directory management service',
      { UseDirectoryManagementService: ['No', null] },
    ),
  ],
  SPInfoPathFormsServiceConfig: [NEVER_ABSENT],
  SPInstall: INSTALLER,
  SPInstallLanguagePack: INSTALLER,
  SPInstallPrereqs: INSTALLER,
  SPIrmSettings: [
    SETTING,
    { defaults: { UseADRMS: false, RMSserver: '' } },
    refuses('RMSserver', 'Set refuses it beside UseADRMS', { UseADRMS: true }),
  ],
  SPLogLevel: [
    onlyAdds('SPLogLevelSetting', 'Area Name'),
    refuses('', 'Set refuses every one of its settings', ({ state }) => {
      const rows = rowsOf(state.SPLogLevelSetting);
      return rows.length > 0 && !rows.some(isLogLevel);
    }),
    {
      rewrites: [
        {
          write: (block) => keeping(block, 'SPLogLevelSetting', isLogLevel),
          reason: 'Set refuses a setting without a level, or with a comma in its Area or Name',
          loses: true,
        },
      ],
    },
  ],
  SPManagedAccount: [
    sees('Schedule PreExpireDays EmailNotification'),
    restates('Account'),
    cannotClear('Schedule', 'Set does not turn off the automatic change of password'),
    {
      rewrites: [
        {
          when: isPresent,
          write: ({ Account, AccountName }) =>
            Account === undefined && typeof AccountName === 'string'
              ? { Account: { $credential: AccountName } }
              : undefined,
          reason: 'Set throws without Account',
        },
      ],
    },
    destroys("the farm's record of the account, with a password that only SharePoint may know"),
    {
      holds: [
        {
          address: 'AccountName',
          held: {
            SPDistributedCacheService: 'ServiceAccount',
            SPServiceAppPool: 'ServiceAccount',
            SPServiceIdentity: 'ManagedAccount',
            SPWebApplication: 'ApplicationPoolAccount',
          },
          mustBeEmpty: true,
        },
      ],
    },
  ],
  SPMinRoleCompliance: [refuses('', 'the resource refuses NonCompliant', { State: 'NonCompliant' })],
  SPOfficeOnlineServerBinding: [
    changesByRemoving('DnsName', "Set removes the zone's bindings and makes them again"),
    destroys("the zone's bindings"),
  ],
  SPOfficeOnlineServerSupressionSettings: [SETTING, requires('Actions')],
  SPPasswordChangeSettings: [
    range('DaysBeforeExpiry', 0, 356),
    range('PasswordChangeWaitTimeSeconds', 0, 36_000),
    range('NumberOfRetries', 0, 99),
  ],
  SPProductUpdate: INSTALLER,
  SPService: [STOPS_SERVICE],
  SPServiceIdentity: [],
  SPServiceInstance: [STOPS_SERVICE],
  SPSessionStateService: [
    sees('SessionTimeout'),
    defaults('SessionTimeout', 60),
    destroys('the sessions that are open, as Set turns the service off'),
  ],
  SPShellAdmins: [
    wholeOrParts('Members'),
    cannotClear('Members', 'the resource takes an empty list for one that is not given'),
    onlyAdds('Databases', 'Name'),
    {
      needs: {
        ...Object.fromEntries(names(MEMBERS).map((list) => [list, ['AllDatabases', 'ExcludeDatabases']])),
        AllDatabases: names(`${MEMBERS} ExcludeDatabases`),
        ExcludeDatabases: names(`${MEMBERS} AllDatabases`),
      },
    },
    refuses(
      'AllDatabases ExcludeDatabases',
      'Set refuses it beside Databases',
      ({ state }, property) =>
        rowsOf(state.Databases).some(isDatabaseAccess) && state[property!] !== false && !isEmpty(state[property!]),
    ),
    refuses(
      '',
      'Set throws unless the farm or one of its Databases has members',
      ({ state }) => !anyFilled(state, MEMBERS) && !rowsOf(state.Databases).some(isDatabaseAccess),
    ),
    {
      rewrites: [
        {
          write: (block) => keeping(block, 'Databases', isDatabaseAccess),
          reason: 'Set refuses a database without members, or with Members beside those to include or exclude',
          loses: true,
        },
      ],
    },
  ],
  SPTimerJobState: [
    refuses('', 'the resource refuses the jobs of the health analyzer', {
      TypeName: 'Microsoft.SharePoint.Administration.Health.SPHealthAnalyzerJobDefinition',
    }),
    cannotClear('Schedule', 'Set fails on an empty schedule'),
  ],
  SPUsageDefinition: [...BUILT_IN, range('DaysRetained', 1, 31), requiresOneOf(USAGE_DEFINITION)],
  SPWorkflowService: [
    sees('ScopeName'),
    restates('ScopeName'),
    defaults('AllowOAuthHttp', false),
    cannotClear('ScopeName', 'Test passes over an empty name'),
  ],
};
