// What the Test and Set of the Registry resource do.
import { isEmpty, textOf, textsOf } from '../../../src/kit-internal.js';
import type { Behaviour, Properties, Situation } from '../../../src/kit.js';
import { BITS, canonicalKey } from '../resources/registry.js';

type State = Readonly<Properties>;

const hasWildcard = ({ state }: Situation): boolean => /[*?[]/.test(textOf(state.Key) + textOf(state.ValueName));
const TAKES_WILDCARDS = 'Set takes *, ? and [ as wildcards, and would remove whatever they match';

/** With no name, type or data, a block is about the key itself. */
const isKey = (state: State): boolean => !state.ValueName && !state.ValueType && isEmpty(state.ValueData);

const addressOf = (state: State): string => canonicalKey(textOf(state.Key));

/** The data of a DWord or QWord, and its width. */
function numberOf({ ValueType, ValueData, Hex }: State): { value: bigint; bits: number } | undefined {
  const bits = BITS[ValueType as keyof typeof BITS];
  const [text = ''] = textsOf(ValueData);
  if (!bits || !(Hex ? /^(0x)?[\da-f]+$/i : /^-?\d+$/).test(text)) return undefined;
  return { value: BigInt(Hex ? text.replace(/^(0x)?/i, '0x') : text), bits };
}

/** The data as the module compares it: without its type, its case, or the order of its items or bytes. */
function comparedData(state: State): string {
  const number = numberOf(state);
  if (number) return String(BigInt.asIntN(number.bits, number.value));
  const texts = textsOf(state.ValueData).map((text) => text.toLowerCase());
  const bytes = (): string[] =>
    (texts.join('').replace(/^0x/, '').match(/..?/g) ?? []).map((byte) => String(parseInt(byte, 16)));
  return (state.ValueType === 'Binary' ? bytes() : texts).sort().join('\0');
}

/** The key stays, and its default value goes. */
const losesDefaultValue = ({ action, state }: Situation): boolean => action === 'change' && isKey(state);

export const registryBehaviour: Omit<Behaviour, 'version'> = {
  defaults: { ValueType: 'String', ValueData: [] },
  restates: ['Hex'],
  ignoresCase: true,
  ignoresOrder: true,
  cannotChange: [
    {
      properties: ['ValueType', 'ValueData'],
      when: ({ state, before }) => !isKey(state) && !isKey(before!) && comparedData(state) === comparedData(before!),
      reason: 'Set leaves a value alone whose data differs only in type, case or order',
    },
  ],
  cannotClear: [
    {
      properties: ['ValueType', 'ValueData'],
      when: (situation) => !losesDefaultValue(situation),
      reason: 'every value has a type and data',
    },
  ],
  refuses: [
    {
      when: (situation) => situation.state.Ensure === 'Absent' && hasWildcard(situation),
      reason: TAKES_WILDCARDS,
    },
  ],
  clearsWith: { ValueType: '' },
  rewrites: [
    {
      when: (situation) =>
        losesDefaultValue(situation) ||
        (situation.action === 'remove' && !situation.state.ValueName && !isKey(situation.state)),
      write: (_, { before }) => ({
        Ensure: 'Absent',
        ValueType: before?.ValueType ?? 'String',
        ValueData: undefined,
        Hex: undefined,
      }),
      reason: 'without a ValueType, Set would remove the whole key and not just its default value',
    },
    {
      write(block) {
        const number = numberOf(block);
        const tooLarge = number && !block.Hex && number.value >= 1n << BigInt(number.bits - 1);
        return tooLarge ? { ValueData: [`0x${number.value.toString(16)}`], Hex: true } : undefined;
      },
      reason: 'Test and Set read a decimal number as signed, so a large one is written in hexadecimal',
    },
    {
      write: (block) => (block.ValueData === undefined || block.Force !== undefined ? undefined : { Force: true }),
      reason: 'Set overwrites a value only with Force',
    },
    {
      when: ({ action, state }) => action === 'remove' && isKey(state),
      write: { Force: true },
      reason: 'Set removes a key that has subkeys only with Force',
    },
    {
      when: ({ action, state }) => action === 'remove' && /^HKEY_/i.test(textOf(state.Key)),
      write: (block) => ({
        Key: textOf(block.Key).replace(/^[^\\]+/, (hive) => `${canonicalKey(hive).toUpperCase()}:`),
      }),
      reason: 'Set removes only what is named by a drive, such as HKLM:',
    },
  ],
  removal: [
    { when: hasWildcard, refused: TAKES_WILDCARDS },
    { when: ({ state }) => isKey(state), destroys: 'the key, with all its values and subkeys' },
    { setting: true },
  ],
  holds: [{ when: ({ state }) => isKey(state), address: addressOf, held: { Registry: addressOf }, below: 'path' }],
};
