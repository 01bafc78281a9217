// The roles of SecurityPolicyDsc's properties, and what its Test and Set do.
import { CASELESS, OPTION, ORDERED, givenEmpty, textOf, textsOf } from '../../../src/kit-internal.js';
import type { Behaviour, Overlay, Rule, Situation } from '../../../src/kit.js';
import {
  ACCESS_OPTIONS,
  ACCOUNT_POLICIES,
  ENCRYPTION_TYPES,
  LOGON_MESSAGE,
  REGISTRY_OPTIONS,
  REMOTE_SAM,
  isRange,
  type Option,
} from '../tables/security-options.js';

const version = '2.10.0.0';

const POLICIES = Object.values(ACCOUNT_POLICIES).flatMap((section) => Object.values(section));
const OPTIONS = [ACCESS_OPTIONS, ...Object.values(REGISTRY_OPTIONS)].flatMap((key) => Object.values(key));
const TEXTS = OPTIONS.flatMap(([property, form]) => (form === 'text' && property !== REMOTE_SAM ? property : []));

/** A template puts a star before a SID, which the module ignores. */
const account = (name: string): string => name.replace(/^\*/, '').toLowerCase();

function outOfRange(options: readonly Option[]): Rule {
  const ranges = new Map(options.flatMap(([property, form]) => (isRange(form) ? [[property, form] as const] : [])));
  return {
    properties: [...ranges.keys()],
    when({ state }, property) {
      const [least, most] = ranges.get(property!)!;
      return Number(state[property!]) < least || Number(state[property!]) > most;
    },
    reason: 'the number is outside the range that Test and Set accept',
  };
}

/** Quotes what secedit would take for the end of a line or of the message. Set quotes commas only in several lines. */
function quotedMessage(message: string): string {
  const special = message.includes('\n') ? /"[^"]*"|(;)/g : /"[^"]*"|([,;])/g;
  return message.replace(special, (text, mark?: string) => (mark ? `"${mark}"` : text));
}

function isMisread({ state }: Situation, property: string | undefined): boolean {
  const text = textOf(state[property!]);
  // Get cuts the message at each "7,", which it takes for the type of the value.
  return (property === LOGON_MESSAGE ? /\*|7\r?\n/ : /[*";]|, | ,/).test(text);
}

const identitiesOf = (list: unknown): string[] =>
  Array.isArray(list) ? list.map((item: { Identity?: unknown }) => textOf(item.Identity)) : [];

function losesAny(before: readonly string[], after: readonly string[]): boolean {
  const kept = new Set(after.map(account));
  return before.some((name) => !kept.has(account(name)));
}

const NOT_DEFINED = 'secedit cannot return a setting to "not defined"';

const securityOption: Behaviour = {
  version,
  ignoresCase: true,
  ignoresOrder: true,
  cannotClear: [{ reason: NOT_DEFINED }],
  cannotChange: [
    {
      properties: [REMOTE_SAM],
      when: ({ state, before }) => losesAny(identitiesOf(before![REMOTE_SAM]), identitiesOf(state[REMOTE_SAM])),
      reason: 'Test does not see an account that should no longer be listed',
    },
  ],
  refuses: [
    outOfRange(OPTIONS),
    { properties: [ENCRYPTION_TYPES, REMOTE_SAM], when: givenEmpty, reason: 'Test refuses an empty list' },
  ],
  neverTestsTrue: [
    {
      properties: TEXTS,
      when: isMisread,
      reason: 'the module does not read this punctuation back as it wrote it, so Set throws',
    },
  ],
  rewrites: [
    {
      write: (block) => (block[LOGON_MESSAGE] === '' ? { [LOGON_MESSAGE]: undefined } : undefined),
      reason: 'Test and Set refuse an empty logon message',
      loses: true,
    },
    {
      write({ [LOGON_MESSAGE]: message }) {
        const quoted = typeof message === 'string' ? quotedMessage(message) : message;
        return quoted === message ? undefined : { [LOGON_MESSAGE]: quoted };
      },
      reason: 'without quotes, a comma would end a line of the logon message, and a semicolon all of it',
    },
  ],
};

const userRightsAssignment: Behaviour = {
  version,
  restates: ['Force', 'Ensure'],
  ignoresCase: true,
  ignoresOrder: true,
  cannotChange: [
    {
      properties: ['Identity'],
      when: ({ state, before }) =>
        !state.Force &&
        textsOf(state.Identity).length > 0 &&
        losesAny(textsOf(before!.Identity), textsOf(state.Identity)),
      reason: 'without Force, Set takes the right from nobody',
    },
  ],
  removal: [
    { refused: 'Absent would take the right from these accounts, where a right that is not defined stays as it is' },
  ],
};

export const securityPolicyDsc: Overlay = {
  module: 'SecurityPolicyDsc',
  traits: { scope: 'node' },
  types: {
    SecurityOption: { properties: { [REMOTE_SAM]: ORDERED } },
    SecurityTemplate: { properties: { Path: CASELESS } },
    // Set throws on an account that does not exist yet.
    UserRightsAssignment: { follows: ['User', 'Group'], properties: { Identity: { text: account }, Force: OPTION } },
  },
  classes: { MSFT_RestrictedRemoteSamSecurityDescriptor: { Identity: { text: account } } },
  behaviours: {
    AccountPolicy: {
      version,
      ignoresCase: true,
      cannotClear: [{ reason: NOT_DEFINED }],
      refuses: [outOfRange(POLICIES)],
    },
    SecurityOption: securityOption,
    SecurityTemplate: {
      version,
      cannotChange: [{ properties: ['Path'], reason: "Test compares only the template's user rights" }],
    },
    UserRightsAssignment: userRightsAssignment,
  },
};
