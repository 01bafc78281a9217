import type { WindowsModule } from '../../../src/kit-internal.js';

const ENABLE_OR_DISABLE = { lacks: { Ensure: ['Present', 'Absent'] }, adds: { Ensure: ['Enable', 'Disable'] } };

const types: WindowsModule['types'] = {
  Archive: { className: 'MSFT_ArchiveResource' },
  Environment: { className: 'MSFT_EnvironmentResource', lacks: { Target: true } },
  File: { onlyHere: true },
  Group: { className: 'MSFT_GroupResource' },
  GroupSet: {},
  Log: { onlyHere: true },
  Package: { onlyHere: true },
  ProcessSet: {},
  Registry: { className: 'MSFT_RegistryResource' },
  Script: { className: 'MSFT_ScriptResource' },
  Service: {
    className: 'MSFT_ServiceResource',
    lacks: { State: ['Ignore'], DesktopInteract: true, StartupTimeout: true, TerminateTimeout: true },
  },
  ServiceSet: { lacks: { State: ['Ignore'] } },
  User: { className: 'MSFT_UserResource' },
  WaitForAll: { onlyHere: true },
  WaitForAny: { onlyHere: true },
  WaitForSome: { onlyHere: true },
  WindowsFeature: { className: 'MSFT_RoleResource', adds: { Source: true } },
  WindowsFeatureSet: {},
  WindowsOptionalFeature: { className: 'MSFT_WindowsOptionalFeature', ...ENABLE_OR_DISABLE },
  WindowsOptionalFeatureSet: ENABLE_OR_DISABLE,
  WindowsPackageCab: { className: 'MSFT_WindowsPackageCab' },
  WindowsProcess: { className: 'MSFT_ProcessResource' },
};

/** The schemas of Windows' own resources ship only with Windows, so these facts come from its manual and from listings of its files. */
export const windowsModule: WindowsModule = { version: '1.1', successor: 'PSDscResources', types };
