import { CASELESS, EXACT, GUID, OPTION, ORDERED, SIGN_IN, each, listWithParts } from '../../../src/kit-internal.js';
import type { Overlay, Roles } from '../../../src/kit.js';

const traits = { scope: 'node' } as const;

/** Lists in which the first item is tried first, or the order is written to the server as it is. */
const IN_ORDER: Roles = { ...ORDERED, ...CASELESS };
const NETWORK = {
  ...each('SuffixSearchList IPAddress TeamMembers ProxyServerExceptions', CASELESS),
  ...each('Profile InterfaceAlias DisabledInterfaceAliases', CASELESS),
  SuffixSearchList: IN_ORDER,
};
const JOINING = each('Credential UnjoinCredential', SIGN_IN);

export const serverOverlays: Overlay[] = [
  {
    module: 'PSDesiredStateConfiguration',
    traits,
    properties: {
      Credential: SIGN_IN,
      NodeName: CASELESS,
      ...each('RetryIntervalSec RetryCount ThrottleLimit', OPTION),
    },
    types: {
      File: { properties: { SourcePath: CASELESS, ...each('Force Checksum MatchSource', OPTION) } },
      Log: { properties: { Message: EXACT } },
      Package: { properties: { ProductId: GUID, Path: CASELESS, ...each('Arguments LogPath ReturnCode', OPTION) } },
    },
  },
  {
    module: 'xPSDesiredStateConfiguration',
    traits,
    properties: each('RunAsCredential ProxyCredential', SIGN_IN),
    types: {
      ...each('xFileUpload xGroupSet xPackage xRemoteFile xWindowsFeatureSet', { properties: { Credential: SIGN_IN } }),
      // The account that an endpoint runs as is state.
      xPSEndpoint: { properties: { RunAsCredential: { signIn: false } } },
    },
  },
  {
    module: 'ComputerManagementDsc',
    traits,
    properties: {
      ...JOINING,
      ProxyCredential: SIGN_IN,
      ...each('ChangeAccess FullAccess NoAccess ReadAccess', CASELESS),
    },
  },
  { module: 'xComputerManagement', traits, properties: JOINING },
  {
    module: 'NetworkingDsc',
    traits,
    properties: { ...NETWORK, ...each('NameServers DANameServers', IN_ORDER) },
    types: each('DnsServerAddress WinsServerAddress', { properties: { Address: IN_ORDER } }),
  },
  {
    module: 'xNetworking',
    traits,
    properties: NETWORK,
    types: { xDNSServerAddress: { properties: { Address: IN_ORDER } } },
  },
  { module: 'StorageDsc', traits, properties: each('AllowDestructive ClearDisk RetryIntervalSec RetryCount', OPTION) },
  {
    module: 'ActiveDirectoryCSDsc',
    traits,
    properties: { Credential: SIGN_IN, ...each('AiaUri OcspUri CACertPublicationURLs CRLPublicationURLs', ORDERED) },
  },
  {
    module: 'SqlServerDsc',
    traits,
    properties: {
      ...each('Credential SourceCredential AdminLinkCredentials', SIGN_IN),
      ...each('SQLSysAdminAccounts ASSysAdminAccounts', CASELESS),
      ...each('ReadOnlyRoutingList Variable', ORDERED),
      ...listWithParts('Members', CASELESS),
    },
    types: {
      SqlScriptQuery: { properties: each('GetQuery SetQuery TestQuery', EXACT) },
      SqlTraceFlag: { properties: listWithParts('TraceFlags', {}) },
    },
  },
];
