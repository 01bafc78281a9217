interface WindowsType {
  /** The successor has no resource of this name. */
  onlyHere?: boolean;
  /** The class, where the catalog has the successor's resource. */
  className?: string;
  /** What only the successor's takes: a property, or with a list only those values of it. */
  lacks?: Readonly<Record<string, true | readonly string[]>>;
}

const types: Readonly<Record<string, WindowsType>> = {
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
  ServiceSet: {},
  User: { className: 'MSFT_UserResource' },
  WaitForAll: { onlyHere: true },
  WaitForAny: { onlyHere: true },
  WaitForSome: { onlyHere: true },
  WindowsFeature: { className: 'MSFT_RoleResource' },
  WindowsFeatureSet: {},
  WindowsOptionalFeature: { className: 'MSFT_WindowsOptionalFeature', lacks: { Ensure: ['Present', 'Absent'] } },
  WindowsOptionalFeatureSet: {},
  WindowsPackageCab: { className: 'MSFT_WindowsPackageCab' },
  WindowsProcess: { className: 'MSFT_ProcessResource' },
};

/**
 * The module that comes with Windows PowerShell 5.1, whose resources a script has without an import. Its successor has
 * most of them under the same names, and takes their place in a script that imports it. To import both is an error.
 * The schemas ship only with Windows, so these facts were not checked against them.
 */
export const windowsModule = {
  name: 'PSDesiredStateConfiguration',
  version: '1.1',
  successor: 'PSDscResources',
  types,
};
