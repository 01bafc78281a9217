// The roles of GPRegistryPolicyDsc's properties, and what its Test and Set do.
import { CASELESS, ORDERED, isEmpty, textOf, textsOf } from '../../../src/kit-internal.js';
import type { Behaviour, Overlay } from '../../../src/kit.js';

const version = '1.3.1';

type State = Readonly<Record<string, unknown>>;

/** The instruction that deletes all values of its key. */
export const DELETES_ALL = /^\*\*delvals\.?$/i;

const fileAndKey = ({ TargetType, AccountName, Key }: State): string =>
  [TargetType, AccountName, Key].map(textOf).join('|');

const hasByte = (texts: unknown[], test: (byte: number) => boolean): boolean =>
  Buffer.from(texts.map(textOf).join(''), 'utf16le').some(test);

const SEMICOLON = 0x3b;
/** Windows-1252 has no Latin-1 letter for these bytes, so they do not survive being read as text. */
const isBeyondLatin1 = (byte: number): boolean =>
  byte >= 0x80 && byte <= 0x9f && ![0x81, 0x8d, 0x8f, 0x90, 0x9d].includes(byte);

const comparedData = ({ ValueData }: State): string => textsOf(ValueData).join('\0').toLowerCase();

const registryPolicyFile: Behaviour = {
  version,
  restates: 'all',
  removalNeeds: ['AccountName'],
  ignoresCase: true,
  ignoresOrder: true,
  cannotChange: [
    {
      when: ({ changed }) => changed.has('TargetType') || changed.has('AccountName'),
      reason: 'Set would write the entry into another file, and leave it in this one',
    },
    {
      properties: ['ValueType'],
      when: ({ state, before }) => comparedData(state) === comparedData(before!),
      reason: 'Set leaves an entry alone whose data is the same',
    },
  ],
  cannotClear: [{ reason: 'every entry has a type and data' }],
  refuses: [
    { when: { ValueName: null }, reason: 'Test and Set refuse an empty name' },
    { when: { TargetType: 'Account', AccountName: null }, reason: 'Test and Set need the AccountName' },
    {
      when: ({ state }) => hasByte([state.Key, state.ValueName], (byte) => byte === SEMICOLON),
      reason: 'the module takes a byte of this key or name for a separator, and could no longer read the file',
    },
  ],
  neverTestsTrue: [
    {
      when: ({ state }) => state.ValueType === 'Binary' && state.Ensure !== 'Absent',
      reason: 'Set writes the text of the data, not its bytes',
    },
    {
      when: ({ state }) => hasByte([state.Key, state.ValueName, ...textsOf(state.ValueData)], isBeyondLatin1),
      reason: 'the module reads the file as ANSI text, which fails on some of these letters',
    },
  ],
  rewrites: [
    {
      when: { ValueType: 'None' },
      write: { ValueType: undefined },
      reason: 'Test never reports the type None, which Set writes when it is given none',
    },
    {
      when: { ValueType: 'MultiString' },
      write: ({ ValueData }) => (ValueData && isEmpty(ValueData) ? { ValueData: [''] } : undefined),
      reason: 'Test reads an empty list as one empty text',
    },
  ],
  removal: [{ setting: true }],
};

export const gpRegistryPolicyDsc: Overlay = {
  module: 'GPRegistryPolicyDsc',
  traits: { scope: 'node' },
  types: {
    RefreshRegistryPolicy: { follows: ['RegistryPolicyFile'] },
    RegistryPolicyFile: {
      // Set appends to the file, and Windows follows the file's order.
      aliases: { clearedKey: (state) => (DELETES_ALL.test(textOf(state.ValueName)) ? fileAndKey(state) : undefined) },
      needs: (state) => [{ type: 'RegistryPolicyFile', by: 'clearedKey', value: fileAndKey(state) }],
      properties: { ValueData: ORDERED, AccountName: CASELESS },
    },
  },
  behaviours: {
    RegistryPolicyFile: registryPolicyFile,
    RefreshRegistryPolicy: { version, testSees: [] },
  },
};
