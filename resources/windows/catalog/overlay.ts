import {
  CASELESS,
  EXACT,
  GUID,
  OPTION,
  ORDERED,
  SIGN_IN,
  each,
  listWithParts,
  nameOf,
} from '../../../src/kit-internal.js';
import type { Need, Overlay } from '../../../src/kit.js';
import { windowsBehaviours } from './behaviours.js';

/** The types that install software, and with it services and registry keys. */
const INSTALLERS = ['WindowsFeature', 'WindowsOptionalFeature', 'WindowsPackageCab', 'MsiPackage'];

/** On a server that is also its domain's controller, an account such as `CONTOSO\ana` must be created first. */
function* domainAccounts(...values: unknown[]): Iterable<Need> {
  for (const account of values.flat()) {
    const name = (account as { $credential?: string } | undefined)?.$credential ?? account;
    const value = typeof name === 'string' && /^(?!NT |BUILTIN\\|\.\\)[^\\]+\\(.+?)\$?$/i.exec(name)?.[1];
    if (!value) continue;
    yield { type: 'ADUser', by: 'UserName', value };
    for (const type of ['ADGroup', 'ADManagedServiceAccount']) yield { type, value };
  }
}

/** Without Hex, the module reads a number as decimal, and throws where it cannot. */
function unmarkedHex({ ValueType, ValueData, Hex }: Record<string, unknown>): string | undefined {
  if ((ValueType !== 'DWord' && ValueType !== 'QWord') || (Hex ?? false) !== false) return undefined;
  const text: unknown = Array.isArray(ValueData) ? ValueData[0] : ValueData;
  if (typeof text !== 'string' || /^\s*([+-]?\d+\s*)?$/.test(text)) return undefined;
  return /^(0x)?[\da-f]+$/i.test(text)
    ? `has the hexadecimal ValueData ${text} without Hex = $true, so the resource will throw on the server`
    : `has a ValueData that is no number, so the resource will throw on the server`;
}

export const psDscResources: Overlay = {
  module: 'PSDscResources',
  behaviours: windowsBehaviours,
  traits: { scope: 'node' },
  // xPSDesiredStateConfiguration has the same resources. Its composites are types of their own.
  formerNames: (type) => (type.endsWith('Set') ? undefined : [`x${type}`]),
  properties: each('Force LogPath', OPTION),
  types: {
    Archive: { properties: { Credential: SIGN_IN, ...each('Validate Checksum', OPTION) } },
    // Path says that Value is added to the variable instead of replacing it.
    Environment: { properties: { Path: OPTION } },
    Group: {
      needs: ({ Members, MembersToInclude }) => domainAccounts(Members, MembersToInclude),
      properties: { Credential: SIGN_IN, ...listWithParts('Members', nameOf('User', 'Group')) },
    },
    MsiPackage: {
      properties: {
        ProductId: GUID,
        Path: CASELESS,
        ...each('Credential RunAsCredential', SIGN_IN),
        ...each('Arguments HashAlgorithm SignerSubject ServerCertificateValidationCallback', OPTION),
        ...each('FileHash SignerThumbprint', { ...OPTION, ...CASELESS }),
      },
    },
    Registry: { faultOf: unmarkedHex, follows: INSTALLERS, properties: { ValueData: ORDERED, Hex: OPTION } },
    Script: { properties: { Credential: SIGN_IN, ...each('GetScript SetScript TestScript', EXACT) } },
    Service: {
      follows: INSTALLERS,
      needs: ({ Credential }) => domainAccounts(Credential),
      properties: {
        // The account that the service runs as is state.
        Credential: { references: [{ type: 'User' }] },
        Dependencies: nameOf('Service'),
        ...each('StartupTimeout TerminateTimeout', OPTION),
      },
    },
    User: { properties: { Password: OPTION } },
    WindowsFeature: { properties: { Credential: SIGN_IN } },
    WindowsOptionalFeature: { properties: each('NoWindowsUpdateCheck RemoveFilesOnDisable LogLevel', OPTION) },
    WindowsPackageCab: { properties: { SourcePath: CASELESS } },
    WindowsProcess: {
      properties: {
        Arguments: EXACT,
        ...each('StandardOutputPath StandardErrorPath StandardInputPath WorkingDirectory', { ...OPTION, ...CASELESS }),
      },
    },
  },
};
