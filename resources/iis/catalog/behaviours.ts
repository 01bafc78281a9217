// What Test and Set do, from DSC_<Type>.psm1 of WebAdministrationDsc.
import { givenEmpty, isEmpty, textOf, textsOf, without } from '../../../src/kit-internal.js';
import { isCredential, type Behaviour, type Properties, type Rewrite, type Rule } from '../../../src/kit.js';
import { bindingsByHand } from './bindings.js';

const common = { version: '4.2.1', ignoresCase: true, ignoresOrder: true } as const;

const fieldNames = (state: Readonly<Properties> | undefined): unknown[] =>
  [state?.LogCustomFields ?? []].flat().map((field) => (field as Properties).LogFieldName);

const bySize = ({ LogPeriod }: Readonly<Properties>): boolean => LogPeriod === undefined || LogPeriod === 'MaxSize';
const isW3c = ({ LogFormat }: Readonly<Properties>): boolean => LogFormat === undefined || LogFormat === 'W3C';
const SWITCHES_PERIOD = 'Set makes the log roll over by size when it changes LogTruncateSize';
const SWITCHES_FORMAT = 'Set makes the format W3C when it changes LogFlags';

const LOG_CHANGES: Rule[] = [
  { properties: ['LogTruncateSize'], when: ({ state }) => !bySize(state), reason: SWITCHES_PERIOD },
  { properties: ['LogFlags'], when: ({ state }) => !isW3c(state), reason: SWITCHES_FORMAT },
  {
    properties: ['LogCustomFields'],
    when: ({ state, before }) => without(fieldNames(before), fieldNames(state)).length > 0,
    reason: 'Test does not see a field that the block does not name',
  },
];
const LOG_REWRITES: Rewrite[] = [
  { when: ({ state }) => !bySize(state), write: { LogTruncateSize: undefined }, reason: SWITCHES_PERIOD },
  { when: ({ state }) => !isW3c(state), write: { LogFlags: undefined }, reason: SWITCHES_FORMAT },
];
const LOG_NEEDS = { LogPeriod: ['LogTruncateSize'] };

const noEmptyList = (...properties: string[]): Rule => ({
  properties,
  when: givenEmpty,
  reason: 'Test throws on an empty list',
});

const PROVIDER: Rule = {
  properties: ['ServiceAutoStartProvider', 'ApplicationType'],
  reason: 'Test does not see a change to a provider that the server already has',
};

/** The password of a virtual or managed account is known to nobody, and the script would have to ask for it. */
const NO_PASSWORD: Rule = {
  properties: ['Credential'],
  when: ({ state: { Credential } }) => isCredential(Credential) && /^NT SERVICE\\|\$$/i.test(Credential.$credential),
  reason: 'the account has no password that anybody knows, and Set would store the one that it is given',
};

const pathOf = (name: string) => (state: Readonly<Properties>) => `${textOf(state.Website)}/${textOf(state[name])}`;

export const iisBehaviours: Record<string, Behaviour> = {
  WebAppPool: {
    ...common,
    // Without identityType in the same block, Set ignores Credential.
    needs: { Credential: ['identityType'], identityType: ['Credential'] },
    cannotClear: [
      { properties: ['Credential'], when: { identityType: 'SpecificUser' }, reason: 'Set cannot clear an account' },
    ],
    refuses: [NO_PASSWORD],
    rewrites: [
      {
        write: ({ restartSchedule }) =>
          restartSchedule && isEmpty(restartSchedule) ? { restartSchedule: [''] } : undefined,
        reason: 'the module takes an empty text for no schedule, and some compilers drop an empty list',
      },
    ],
    removal: [{ destroys: 'the pool and the password of its account, and ends its processes' }],
    holds: [{ address: 'Name', held: { WebSite: 'ApplicationPool', WebApplication: 'WebAppPool' }, mustBeEmpty: true }],
  },
  WebSite: {
    ...common,
    needs: LOG_NEEDS,
    cannotChange: [...LOG_CHANGES, PROVIDER],
    cannotClear: [
      {
        properties: ['PhysicalPath', 'ApplicationPool', 'DefaultPage', 'LogFormat', 'LogTargetW3C'],
        reason: 'Set refuses or ignores an empty value',
      },
    ],
    refuses: [...bindingsByHand, noEmptyList('BindingInfo', 'LogFlags', 'LogCustomFields', 'DefaultPage')],
    rewrites: [
      ...LOG_REWRITES,
      {
        when: ({ action }) => action === 'add',
        write: ({ BindingInfo, ServerAutoStart, State }) =>
          State === undefined && (BindingInfo === undefined || ServerAutoStart === false)
            ? { State: 'Stopped' }
            : undefined,
        reason: 'Set starts a new site, and one without bindings would answer on port 80',
      },
    ],
    removal: [{ destroys: 'the site with its bindings, applications and virtual directories, but not their files' }],
    holds: [{ address: 'Name', held: { WebApplication: 'Website', WebVirtualDirectory: 'Website' } }],
  },
  WebApplication: {
    ...common,
    cannotChange: [PROVIDER],
    clearsWith: { SslFlags: [''] },
    refuses: [noEmptyList('EnabledProtocols')],
    neverTestsTrue: [
      {
        properties: ['SslFlags'],
        when: ({ state }) => textsOf(state.SslFlags).length > 1,
        reason: "Test compares each flag with the whole of the server's list",
      },
    ],
    removal: [{ destroys: 'the application and its virtual directories, but not their files' }],
    holds: [{ address: pathOf('Name'), held: { WebVirtualDirectory: pathOf('WebApplication') } }],
  },
  WebVirtualDirectory: {
    ...common,
    cannotClear: [{ properties: ['Credential'], reason: 'Set cannot clear an account' }],
    refuses: [NO_PASSWORD],
    removal: [
      { when: ({ state }) => state.Credential === undefined, setting: true },
      { destroys: 'the virtual directory and the password of its account, but not its files' },
    ],
  },
  IisLogging: {
    ...common,
    needs: LOG_NEEDS,
    cannotChange: LOG_CHANGES,
    cannotClear: [{ properties: ['LogFormat', 'LogTargetW3C'], reason: 'Set refuses an empty value' }],
    refuses: [noEmptyList('LogFlags', 'LogCustomFields')],
    rewrites: LOG_REWRITES,
    removal: [{ refused: 'a server always has one default for logging, which a block with another LogPath replaces' }],
  },
};
