// What comes with Windows. A service or a feature that is not listed here is taken to be the owner's.
import type { Naming } from '../../src/kit-internal.js';
import { isPerUser, type Service } from './resources/per-user-services.js';

const ACCOUNTS = `LocalSystem, LocalService, NetworkService, Local Service, Network Service, Local System, NT AUTHORITY
  NT SERVICE, IIS APPPOOL, Everyone, Authenticated Users, Anonymous Logon, Interactive, Creator Owner, IUSR, Power Users
  WDAGUtilityAccount, TrustedInstaller, Device Owners, System Managed Accounts Group, Local account`;

const FOLDERS = `Windows, System32, SysWOW64, Program Files, x86, ProgramData, Common Files, inetpub, wwwroot, Temp, Logs
  LogFiles, Microsoft, Microsoft.NET, Framework64, WindowsPowerShell, %SystemRoot%, %SystemDrive%, %windir%
  %ProgramFiles%, %USERPROFILE%`;

const REGISTRY = `HKLM, HKCU, HKU, HKCR, HKEY_LOCAL_MACHINE, HKEY_CURRENT_USER, HKEY_USERS, HKEY_CLASSES_ROOT, SOFTWARE
  WOW6432Node, CurrentControlSet, Control, Services, Parameters, CurrentVersion, Windows NT`;

const SERVICES = `ADWS, AppHostSvc, AppIDSvc, Appinfo, AppMgmt, AppReadiness, AppXSvc, AudioEndpointBuilder, Audiosrv, BFE
  BITS, BrokerInfrastructure, Browser, bthserv, CDPSvc, CertPropSvc, CertSvc, ClipSVC, ClusSvc, COMSysApp
  CoreMessagingRegistrar, CryptSvc, DcomLaunch, defragsvc, DeviceInstall, Dfs, DFSR, Dhcp, DHCPServer, DiagTrack, DNS
  Dnscache, DoSvc, dot3svc, DPS, DsmSvc, Eaphost, EFS, EventLog, EventSystem, fdPHost, FDResPub, FontCache, ftpsvc, gpsvc
  hidserv, IISADMIN, IKEEXT, iphlpsvc, IsmServ, Kdc, KdsSvc, KeyIso, KtmRm, LanmanServer, LanmanWorkstation, lfsvc, lltdsvc
  lmhosts, LSM, MapsBroker, mpssvc, MSDTC, MSiSCSI, msiserver, MSMQ, Netlogon, Netman, netprofm, NetTcpActivator
  NetPipeActivator, NetTcpPortSharing, NlaSvc, nsi, NTDS, NtFrs, PcaSvc, PerfHost, pla, PlugPlay, PolicyAgent, Power
  PrintNotify, ProfSvc, RasAuto, RasMan, RemoteAccess, RemoteRegistry, RpcEptMapper, RpcLocator, RpcSs, SamSs, SCardSvr
  Schedule, seclogon, SecurityHealthService, SENS, Sense, SessionEnv, SharedAccess, ShellHWDetection, smphost, SMTPSVC
  SNMP, SNMPTRAP, Spooler, sppsvc, SSDPSRV, sshd, ssh-agent, SstpSvc, StateRepository, StorSvc, swprv, SysMain
  SystemEventsBroker, TapiSrv, TermService, Themes, TimeBrokerSvc, TlntSvr, TrkWks, UALSVC, UmRdpService, upnphost
  UserManager, UsoSvc, VaultSvc, vds, vmms, VSS, W32Time, w3logsvc, W3SVC, WAS, Wcmsvc, WdNisSvc, WebClient, Wecsvc, WerSvc
  WinDefend, WinHttpAutoProxySvc, Winmgmt, WinRM, WlanSvc, wmiApSrv, WMSVC, WpnService, WSearch, wuauserv, aspnet_state
  XblAuthManager, XblGameSave, XboxGipSvc, XboxNetApiSvc, MSSQLSERVER, SQLSERVERAGENT, SQLBrowser, SQLWriter, SQLTELEMETRY`;

/** Only Microsoft can add a feature, and the names of its features start in these ways. */
const FEATURE =
  /^(AD|ADCS|ADFS|ADLDS|ADRMS|AS|BitLocker|BITS|BranchCache|Containers|DHCP|DirectAccess|DNS|Failover|File|FileAndStorage|FS|GPMC|Hyper|IIS|Microsoft-(Windows|Hyper)|MicrosoftWindows\w+|MSMQ|Multipath|NET|NetFx\d\w*|NFS|NLB|NPAS|PowerShell\w*|Print|RDC|RDS|Remote|RemoteAccess|Routing|RSAT|Search|Server|SMB1\w*|SMTP|SNMP|Storage|System|Telnet\w*|TFTP|UpdateServices|WAS|WCF|WDS|Web|Windows|WINS|Wireless|WoW64|XPS)(-[A-Za-z\d]+)*$/i;

/** Keys whose subkeys and values Windows defines. */
const OWN_KEY =
  /^(HK\w+:?\\)?(SOFTWARE\\(WOW6432Node\\)?(Policies\\Microsoft|Microsoft\\(Windows\\CurrentVersion\\Policies|Windows NT\\CurrentVersion\\Winlogon|\.NETFramework|ServerManager))|SYSTEM\\CurrentControlSet\\(Control\\(Lsa|SecurityProviders|Terminal Server|FileSystem|CrashControl)|Services\\(Tcpip6?|LanmanServer|LanmanWorkstation|Netlogon|NetBT|NTDS|HTTP|W32Time)\\(Parameters|Config)))(\\|$)/i;

/** Below these, an administrator names the keys and values. */
const CHOSEN_NAMES =
  /\\(Domains|\w*Exclusions?|FirewallRules|ZoneMapKey|HardenedPaths|Printers|Interfaces|Scripts|Run)(\\|$)/i;
const PLAIN_NAME = /^(?!.*\d{5})(?:[A-Za-z\d _\\-]|(?<=^HK\w+):|(?<=\d)\.(?=\d+(?![\d.]))|(?<=\\)\.NET)+$/;

function defines(place: string, text: string, { Key, ValueType }: Readonly<Record<string, unknown>>): boolean {
  if (!/Registry\w*\.(Key|ValueName|ValueData)$/.test(place)) return false;
  if (place.endsWith('Data')) return ValueType === 'Binary' && /^[\da-f]{2,8}$/i.test(text);
  return typeof Key === 'string' && OWN_KEY.test(Key) && !CHOSEN_NAMES.test(Key) && PLAIN_NAME.test(text);
}

export default {
  names: `${ACCOUNTS}, ${FOLDERS}, ${REGISTRY}`,
  values: {
    'node.os': [
      /^(Microsoft )?Windows( (Server|\d+|R2|Standard|Datacenter:?|Enterprise|Pro|Essentials|Evaluation|Core|Azure|Edition|\(?\d+(\.\d+)+\)?))*$/,
    ],
    'node.patches': [/^KB\d{6,7}$/i],
    'node.roles': ['SQL, SQLServer, Web, WebServer, FileServer'],
    'Service.Name Service.Dependencies ServiceSet.Name': [SERVICES],
    'WindowsFeature.Name WindowsFeatureSet.Name WindowsOptionalFeature.Name features.name': [FEATURE],
    'Environment.Name': [
      `Path, PATHEXT, TEMP, TMP, ComSpec, OS, windir, PSModulePath, USERNAME, DriverData, NUMBER_OF_PROCESSORS
      PROCESSOR_ARCHITECTURE, PROCESSOR_IDENTIFIER, PROCESSOR_LEVEL, PROCESSOR_REVISION`,
    ],
    '*.TimeZone': [/^[A-Z][A-Za-z. ]+ Standard Time$/],
  },
  defines,
  // A per-user service is told by its name, and under another would pass for a setting.
  prepare: {
    services: (services: Service[]) => void services.splice(0, Infinity, ...services.filter((one) => !isPerUser(one))),
  },
  replicaNeeds: { Files: 'Archive.Path MsiPackage.Path WindowsPackageCab.SourcePath File.SourcePath Package.Path' },
} satisfies Naming;
