// What IIS_schema.xml says of the attributes that are read: each one's kind, its default, and the property that states it.

export type Kind = 'text' | 'flag' | 'number' | 'time' | { choices: Names } | { flags: Names };
/** Each name with the number that the file may have in its place. */
type Names = Readonly<Record<string, number>>;

export interface Attribute {
  kind: Kind;
  /** As the file would spell it. */
  default: string;
  /** Without one, a value other than the default is a step by hand. */
  property?: string;
}

/** By the path below the element, such as `cpu.limit`. */
export type Attributes = Readonly<Record<string, Attribute>>;

const numbered = (names: string, number: (at: number) => number): Names =>
  Object.fromEntries(names.split(' ').map((name, at) => [name, number(at)]));
const choices = (names: string, first = 0): Kind => ({ choices: numbered(names, (at) => first + at) });
const flags = (names: string): Kind => ({ flags: numbered(names, (at) => 2 ** at) });

/** Stands for a property with the attribute's own name. */
const SAME = '=';
const UNLIMITED = '4294967295';
const LOGON_METHOD = choices('Interactive Batch Network ClearText');

function table(...rows: [path: string, kind: Kind, byDefault: string, property?: string][]): Attributes {
  return Object.fromEntries(
    rows.map(([path, kind, byDefault, property]) => [
      path,
      { kind, default: byDefault, property: property === SAME ? path.split('.').at(-1) : property },
    ]),
  );
}

export const POOL = table(
  ['queueLength', 'number', '1000', SAME],
  ['autoStart', 'flag', 'true', SAME],
  ['enable32BitAppOnWin64', 'flag', 'false', SAME],
  ['managedRuntimeVersion', 'text', '', SAME],
  ['managedRuntimeLoader', 'text', 'webengine4.dll', SAME],
  ['enableConfigurationOverride', 'flag', 'true', SAME],
  ['managedPipelineMode', choices('Integrated Classic'), 'Integrated', SAME],
  ['CLRConfigFile', 'text', '', SAME],
  ['passAnonymousToken', 'flag', 'true', SAME],
  ['startMode', choices('OnDemand AlwaysRunning'), 'OnDemand', SAME],
  [
    'processModel.identityType',
    choices('LocalSystem LocalService NetworkService SpecificUser ApplicationPoolIdentity'),
    'ApplicationPoolIdentity',
    SAME,
  ],
  ['processModel.loadUserProfile', 'flag', 'false', SAME],
  ['processModel.setProfileEnvironment', 'flag', 'true', SAME],
  ['processModel.logonType', choices('LogonBatch LogonService'), 'LogonBatch', SAME],
  ['processModel.manualGroupMembership', 'flag', 'false', SAME],
  ['processModel.idleTimeout', 'time', '00:20:00', SAME],
  ['processModel.idleTimeoutAction', choices('Terminate Suspend'), 'Terminate', SAME],
  ['processModel.maxProcesses', 'number', '1', SAME],
  ['processModel.shutdownTimeLimit', 'time', '00:01:30', SAME],
  ['processModel.startupTimeLimit', 'time', '00:01:30', SAME],
  ['processModel.pingingEnabled', 'flag', 'true', SAME],
  ['processModel.pingInterval', 'time', '00:00:30', SAME],
  ['processModel.pingResponseTime', 'time', '00:01:30', SAME],
  ['processModel.logEventOnProcessModel', flags('IdleTimeout'), 'IdleTimeout', SAME],
  ['recycling.disallowOverlappingRotation', 'flag', 'false', SAME],
  ['recycling.disallowRotationOnConfigChange', 'flag', 'false', SAME],
  [
    'recycling.logEventOnRecycle',
    flags('Time Requests Schedule Memory IsapiUnhealthy OnDemand ConfigChange PrivateMemory'),
    'Time, Memory, PrivateMemory',
    SAME,
  ],
  ['recycling.periodicRestart.memory', 'number', '0', 'restartMemoryLimit'],
  ['recycling.periodicRestart.privateMemory', 'number', '0', 'restartPrivateMemoryLimit'],
  ['recycling.periodicRestart.requests', 'number', '0', 'restartRequestsLimit'],
  ['recycling.periodicRestart.time', 'time', '29:00:00', 'restartTimeLimit'],
  ['failure.loadBalancerCapabilities', choices('TcpLevel HttpLevel', 1), 'HttpLevel', SAME],
  ['failure.orphanWorkerProcess', 'flag', 'false', SAME],
  ['failure.orphanActionExe', 'text', '', SAME],
  ['failure.orphanActionParams', 'text', '', SAME],
  ['failure.rapidFailProtection', 'flag', 'true', SAME],
  ['failure.rapidFailProtectionInterval', 'time', '00:05:00', SAME],
  ['failure.rapidFailProtectionMaxCrashes', 'number', '5', SAME],
  ['failure.autoShutdownExe', 'text', '', SAME],
  ['failure.autoShutdownParams', 'text', '', SAME],
  ['cpu.limit', 'number', '0', 'cpuLimit'],
  ['cpu.action', choices('NoAction KillW3wp Throttle ThrottleUnderLoad'), 'NoAction', 'cpuAction'],
  ['cpu.resetInterval', 'time', '00:05:00', 'cpuResetInterval'],
  ['cpu.smpAffinitized', 'flag', 'false', 'cpuSmpAffinitized'],
  ['cpu.smpProcessorAffinityMask', 'number', UNLIMITED, 'cpuSmpProcessorAffinityMask'],
  ['cpu.smpProcessorAffinityMask2', 'number', UNLIMITED, 'cpuSmpProcessorAffinityMask2'],
  ['cpu.processorGroup', 'number', '0'],
  ['cpu.numaNodeAssignment', choices('MostAvailableMemory WindowsScheduling'), 'MostAvailableMemory'],
  ['cpu.numaNodeAffinityMode', choices('Soft Hard'), 'Soft'],
);

/** A site has these, and so have the defaults for all sites. */
export const LOGGING = table(
  ['logFile.directory', 'text', '%SystemDrive%\\inetpub\\logs\\LogFiles', 'LogPath'],
  [
    'logFile.logExtFileFlags',
    flags(
      'Date Time ClientIP UserName SiteName ComputerName ServerIP Method UriStem UriQuery HttpStatus Win32Status ' +
        'BytesSent BytesRecv TimeTaken ServerPort UserAgent Cookie Referer ProtocolVersion Host HttpSubStatus',
    ),
    'Date, Time, ClientIP, UserName, ServerIP, Method, UriStem, UriQuery, TimeTaken, HttpStatus, Win32Status, ' +
      'ServerPort, UserAgent, HttpSubStatus, Referer',
    'LogFlags',
  ],
  ['logFile.logFormat', choices('IIS NCSA W3C Custom'), 'W3C', 'LogFormat'],
  ['logFile.logTargetW3C', flags('File ETW'), 'File', 'LogTargetW3C'],
  ['logFile.period', choices('MaxSize Daily Weekly Monthly Hourly'), 'Daily', 'LogPeriod'],
  ['logFile.truncateSize', 'number', '20971520', 'LogTruncateSize'],
  ['logFile.localTimeRollover', 'flag', 'false', 'LoglocalTimeRollover'],
);

export const SITE: Attributes = {
  ...LOGGING,
  ...table(
    ['serverAutoStart', 'flag', 'true', 'ServerAutoStart'],
    ['limits.maxBandwidth', 'number', UNLIMITED],
    ['limits.maxConnections', 'number', UNLIMITED],
    ['limits.connectionTimeout', 'time', '00:02:00'],
    ['limits.maxUrlSegments', 'number', '32'],
    ['logFile.customLogPluginClsid', 'text', ''],
    ['logFile.enabled', 'flag', 'true'],
    ['logFile.logSiteId', 'flag', 'true'],
    ['logFile.flushByEntryCountW3CLog', 'number', '0'],
    ['logFile.maxLogLineLength', 'number', '65536'],
    ['logFile.customFields.maxCustomFieldLength', 'number', '4096'],
    ['traceFailedRequestsLogging.enabled', 'flag', 'false'],
    ['traceFailedRequestsLogging.directory', 'text', '%SystemDrive%\\inetpub\\logs\\FailedReqLogFiles'],
    ['traceFailedRequestsLogging.maxLogFiles', 'number', '50'],
    ['traceFailedRequestsLogging.maxLogFileSizeKB', 'number', '1024'],
    ['traceFailedRequestsLogging.customActionsEnabled', 'flag', 'false'],
  ),
};

export const AUTO_START = table(
  ['preloadEnabled', 'flag', 'false', 'PreloadEnabled'],
  ['serviceAutoStartEnabled', 'flag', 'false', 'ServiceAutoStartEnabled'],
);

export const PROTOCOLS = table(['enabledProtocols', 'text', 'http', 'EnabledProtocols']);

export const DIRECTORY = table(['logonMethod', LOGON_METHOD, 'ClearText'], ['allowSubDirConfig', 'flag', 'true']);

export const SOURCE_TYPE = choices('RequestHeader ResponseHeader ServerVariable');

export const SSL_FLAGS: Kind = { flags: { None: 0, Ssl: 8, SslNegotiateCert: 32, SslRequireCert: 64, Ssl128: 256 } };

/** By the name of each switch of `AuthenticationInfo`: what its section has besides `enabled`. */
export const AUTHENTICATION = {
  Anonymous: table(['userName', 'text', 'IUSR'], ['password', 'text', ''], ['logonMethod', LOGON_METHOD, 'ClearText']),
  Basic: table(['realm', 'text', ''], ['defaultLogonDomain', 'text', ''], ['logonMethod', LOGON_METHOD, 'ClearText']),
  Digest: table(['realm', 'text', '']),
  Windows: table(
    ['authPersistSingleRequest', 'flag', 'false'],
    ['authPersistNonNTLM', 'flag', 'false'],
    ['useKernelMode', 'flag', 'true'],
    ['useAppPoolCredentials', 'flag', 'false'],
    ['extendedProtection.tokenChecking', choices('None Allow Require'), 'None'],
  ),
};
