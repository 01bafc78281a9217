// What the Test and Set of each resource in PSDscResources do.
import { givenEmpty, textOf, textsOf } from '../../../src/kit-internal.js';
import { isCredential, type Behaviour, type Properties, type Situation } from '../../../src/kit.js';
import { registryBehaviour } from './registry-behaviour.js';

const version = '2.12.0.0';

/** A virtual or managed account, whose password Windows keeps to itself. */
const hasNoPassword = (account: unknown): boolean =>
  isCredential(account) && /^(NT SERVICE|IIS APPPOOL)\\|\$(@.*)?$/i.test(account.$credential);

/** An omitted State counts as Running. */
const contradicts = ({ StartupType, State = 'Running' }: Readonly<Properties>): boolean =>
  (StartupType === 'Automatic' && State === 'Stopped') || (StartupType === 'Disabled' && State === 'Running');

const SERVICE_TEXT = ['DisplayName', 'Description', 'Path'];
const ACCOUNTS = ['BuiltInAccount', 'Credential'];

const service: Behaviour = {
  version,
  defaults: { State: 'Running' },
  leaveAlone: { State: 'Ignore' },
  ignoresCase: true,
  ignoresOrder: true,
  cannotChange: [
    { properties: ['State'], when: { State: 'Ignore' }, reason: 'Set can only start or stop a service' },
    {
      properties: ['State'],
      when: { StartupType: 'Disabled', State: 'Running' },
      reason: 'a disabled service cannot be started',
    },
    {
      properties: ['State'],
      when: ({ state, changed }) => changed.has('StartupType') && contradicts(state),
      reason: 'Test and Set refuse to stop a service in the block that makes it automatic',
    },
  ],
  cannotClear: [
    { properties: SERVICE_TEXT, reason: 'Set refuses empty text' },
    {
      properties: ACCOUNTS,
      when: ({ state }) => !state.BuiltInAccount && (!state.Credential || hasNoPassword(state.Credential)),
      reason: 'Set can only replace it with an account that it can sign in as',
    },
  ],
  clearsWith: { BuiltInAccount: '', Credential: '' },
  cannotCreate: [
    { when: { Path: null }, reason: 'Set cannot create a service without its Path' },
    {
      properties: ['State'],
      when: { StartupType: 'Disabled', State: 'Running' },
      reason: 'a disabled service cannot be started',
    },
  ],
  refuses: [
    { properties: SERVICE_TEXT, when: givenEmpty, reason: 'Set refuses empty text' },
    {
      properties: ['Credential'],
      when: ({ state }) => hasNoPassword(state.Credential),
      reason: 'Set needs a password, and nobody knows that of a virtual or managed account',
    },
    {
      properties: ['Credential'],
      when: ({ state }) => Boolean(state.BuiltInAccount && state.Credential),
      reason: 'Test and Set refuse it beside BuiltInAccount',
    },
  ],
  rewrites: [
    {
      write: (block) => Object.fromEntries(ACCOUNTS.flatMap((name) => (block[name] === '' ? [[name, undefined]] : []))),
      reason: 'a new account replaces the old one, which needs no clearing',
    },
    {
      when: ({ purpose, state }) =>
        purpose === 'onboard' && !(state.StartupType === 'Automatic' && state.State === 'Running'),
      write: { State: 'Ignore' },
      reason: 'only an automatic service that runs is meant to keep its state',
    },
    {
      when: ({ action }) => action === 'add' || action === 'change',
      write: (block) => (block.State ? undefined : { State: 'Ignore' }),
      reason: 'Set starts a service whose State is omitted',
    },
    {
      write: (block) => (contradicts(block) ? { State: 'Ignore' } : undefined),
      reason: 'Test and Set refuse Automatic with Stopped, and Disabled with Running',
    },
  ],
  removal: [{ destroys: 'the service and its settings' }],
};

const isBlank = ({ state }: Situation): boolean => /^;*\s*;*$/.test(textOf(state.Value));

const environment: Behaviour = {
  version,
  restates: ['Path', 'Target'],
  cannotChange: [
    { properties: ['Target'], reason: 'Set never takes a variable out of a target' },
    { properties: ['Value'], when: isBlank, reason: 'Test and Set overlook an empty value' },
  ],
  refuses: [
    {
      when: (situation) => ['declare', 'add'].includes(situation.action) && situation.state.Value === '',
      reason: 'Set refuses to create a variable with an empty value',
    },
  ],
  cannotCreate: [{ when: { Value: null }, reason: 'Set refuses to create a variable without a value' }],
  neverTestsTrue: [
    {
      when: ({ action, state }) => action !== 'remove' && !state.Path && /%[^%]+%/.test(textOf(state.Value)),
      reason: 'Test expands %NAME% in the current value before it compares',
    },
  ],
  rewrites: [
    {
      when: ({ purpose, state }) => purpose !== 'export' && !state.Target,
      write: { Target: ['Machine'] },
      reason: "without a Target, Test also looks at the variables of DSC's own process, which may be out of date",
    },
  ],
  removal: [
    {
      when: ({ state }) => /[*?[]/.test(textOf(state.Name)),
      refused: 'Set takes *, ? and [ as wildcards, and would remove whatever they match',
    },
    { setting: true },
  ],
};

/** Windows shows the SID of a member whose account was deleted. */
const isOrphan = (member: string): boolean => /^S-1-5-21-[\d-]+$/i.test(member);

const group: Behaviour = {
  version,
  ignoresCase: true,
  ignoresOrder: true,
  mustExistFirst: ['Members', 'MembersToInclude'],
  refuses: [
    {
      properties: ['MembersToInclude', 'MembersToExclude'],
      when: ({ state }) => state.Members !== undefined,
      reason: 'Test and Set refuse it beside Members',
    },
  ],
  rewrites: ['Members', 'MembersToInclude'].map((list) => ({
    write(block) {
      const members = textsOf(block[list]);
      return members.some(isOrphan) ? { [list]: members.filter((member) => !isOrphan(member)) } : undefined;
    },
    reason: 'Test and Set fail on a member whose account no longer exists',
    loses: true,
  })),
  removal: [{ destroys: 'the group, its SID and the access that was granted to it' }],
};

const user: Behaviour = {
  version,
  ignoresCase: true,
  cannotChange: [{ properties: ['PasswordChangeRequired'], reason: 'Test does not look at it' }],
  rewrites: [
    {
      when: ({ purpose, state }) => purpose === 'onboard' && state.PasswordChangeRequired === true,
      write: { PasswordChangeRequired: undefined },
      reason: 'Set would expire the password again whenever it corrects something else',
      loses: true,
    },
  ],
  removal: [{ destroys: 'the account, its SID and its memberships' }],
};

/** Test asks only whether the thing is there. */
const presenceOnly = (destroys: string): Behaviour => ({ version, testSees: [], removal: [{ destroys }] });

export const windowsBehaviours: Record<string, Behaviour> = {
  Archive: {
    ...presenceOnly('the files that were unpacked'),
    refuses: [
      {
        properties: ['Checksum'],
        when: { Validate: [false, null] },
        reason: 'Test and Set refuse it without Validate',
      },
    ],
  },
  Environment: environment,
  Group: group,
  MsiPackage: presenceOnly('the installed program'),
  Registry: { version, ...registryBehaviour },
  Script: { version, testSees: [], removal: [{ refused: 'Set cannot undo a script' }] },
  Service: service,
  User: user,
  WindowsFeature: presenceOnly('the feature, its settings and the features that need it'),
  WindowsOptionalFeature: presenceOnly('the feature and its settings'),
  WindowsPackageCab: presenceOnly('the installed package'),
  WindowsProcess: presenceOnly('the running process and whatever it has not saved'),
};
