// The kinds of fact that recur in SharePoint's modules. Lists of names are separated by white space.
import { wordsIn } from '../../../../src/kit-internal.js';
import { isNested, sameName } from '../../../../src/kit.js';
import type { Behaviour, Condition, NestedInstance, Properties, Situation, Value } from '../../../../src/kit.js';

/** A part of an entry. */
export type Facts = Omit<Behaviour, 'version'>;

export const names = wordsIn;

/** Makes one entry of several facts. Their lists are joined in order. */
export function joinFacts(...parts: Facts[]): Facts {
  const joined: Record<string, unknown> = {};
  for (const [field, value] of parts.flatMap((part) => Object.entries(part))) {
    const earlier = joined[field];
    if (Array.isArray(earlier) && Array.isArray(value)) joined[field] = [...earlier, ...value];
    else if (typeof earlier === 'object' && typeof value === 'object') joined[field] = { ...earlier, ...value };
    else joined[field] = value;
  }
  return joined;
}

export const isEmpty = (value: Value | undefined): boolean =>
  value === '' || (Array.isArray(value) && value.length === 0);
export const isFilled = (value: Value | undefined): boolean => value !== undefined && !isEmpty(value);
export const anyFilled = (state: Readonly<Properties>, list: string): boolean =>
  names(list).some((name) => isFilled(state[name]));
export const allFilled = (state: Readonly<Properties>, list: string): boolean =>
  names(list).every((name) => isFilled(state[name]));

export const textOf = (value: Value | undefined): string | undefined => (typeof value === 'string' ? value : undefined);
export const numberOf = (value: Value | undefined): number => (typeof value === 'number' ? value : NaN);
export const itemsOf = (value: Value | undefined): Value[] => (value === undefined ? [] : [value].flat());
export const rowsOf = (value: Value | undefined): NestedInstance[] => itemsOf(value).filter(isNested);
export const isOneOf = (value: Value | undefined, ...texts: string[]): boolean =>
  typeof value === 'string' && texts.some((text) => sameName(value, text));

export function portOf(value: Value | undefined): string | undefined {
  const text = textOf(value) ?? '';
  if (!URL.canParse(text)) return undefined;
  const { port, protocol } = new URL(text);
  return port || (protocol === 'https:' ? '443' : '80');
}

/** Whether the block asks for the instance to exist. */
export const isPresent = ({ action, state }: Situation): boolean =>
  action !== 'remove' && !isOneOf(state.Ensure, 'Absent');

const inWords = (list: string, word: 'and' | 'or'): string =>
  names(list)
    .join(', ')
    .replace(/, (\w+)$/, ` ${word} $1`);

const rule = (list: string, reason: string, when?: Condition): NonNullable<Facts['refuses']> => [
  { ...(list && { properties: names(list) }), ...(when && { when }), reason },
];

/** In these, an empty list of names stands for the whole instance. */
type Stated = (list: string, reason: string, when?: Condition) => Facts;
export const refuses: Stated = (...stated) => ({ refuses: rule(...stated) });
export const cannotChange: Stated = (...stated) => ({ cannotChange: rule(...stated) });
export const cannotClear: Stated = (...stated) => ({ cannotClear: rule(...stated) });
export const cannotCreate: Stated = (...stated) => ({ cannotCreate: rule(...stated) });
export const changesByRemoving: Stated = (...stated) => ({ changesByRemoving: rule(...stated) });
export const neverTestsTrue: Stated = (...stated) => ({ neverTestsTrue: rule(...stated) });

export const sees = (list: string): Facts => ({ testSees: names(list) });
export const restates = (list: string): Facts => ({ restates: names(list) });
export const removalNeeds = (list: string): Facts => ({ removalNeeds: names(list) });
export const defaults = (list: string, value: Value): Facts => ({
  defaults: Object.fromEntries(names(list).map((name) => [name, value])),
});
export const onlyAtCreation = (list: string): Facts =>
  cannotChange(list, 'Set uses it only when it creates the instance');

export const SETTING: Facts = { removal: [{ setting: true }] };
export const destroys = (what: string): Facts => ({ removal: [{ destroys: what }] });
export const cannotRemove = (reason: string): Facts => ({ removal: [{ refused: reason }] });

export const NEVER_ABSENT: Facts = joinFacts(
  cannotRemove('the resource refuses to remove it'),
  refuses('', "the resource refuses Ensure = 'Absent'", { Ensure: 'Absent' }),
);

export const refusesEmpty = (list: string): Facts =>
  refuses(list, 'the resource takes an empty value for one that is given, and refuses it', ({ state }, property) =>
    isEmpty(state[property!]),
  );

export const refusesWhenAbsent = (list: string): Facts =>
  refuses(list, "the resource refuses it beside Ensure = 'Absent'", { Ensure: 'Absent' });

export const refusesBeside = (list: string, rivals: string): Facts =>
  refuses(list, `the resource refuses it beside ${inWords(rivals, 'or')}`, ({ state }) => anyFilled(state, rivals));

export const range = (property: string, least: number, most: number): Facts =>
  refuses(property, `the resource takes only ${least} to ${most}`, ({ state }) => {
    const value = numberOf(state[property]);
    return value < least || value > most;
  });

/** Properties that the schema calls optional, and without which the resource throws. */
export const requires = (list: string): Facts =>
  joinFacts(
    restates(list),
    refuses(
      '',
      `the resource throws without ${inWords(list, 'or')}`,
      (situation) => isPresent(situation) && names(list).some((name) => situation.state[name] === undefined),
    ),
  );

export const requiresOneOf = (list: string, isGiven = isFilled): Facts =>
  refuses(
    '',
    `the resource throws unless it has one of ${inWords(list, 'and')}`,
    (situation) => isPresent(situation) && !names(list).some((name) => isGiven(situation.state[name])),
  );

/** A whole list, which the resource refuses beside the lists of items to include and exclude. */
export const wholeOrParts = (whole: string, parts = `${whole}ToInclude ${whole}ToExclude`): Facts =>
  joinFacts(
    refusesEmpty(parts),
    refusesBeside(parts, whole),
    refuses(whole, `the resource refuses it beside ${inWords(parts, 'or')}`, ({ state }) => anyFilled(state, parts)),
  );

/** As `wholeOrParts`, where the resource also takes an empty list for none, and needs one of the three. */
export const memberList = (whole: string): Facts =>
  joinFacts(
    wholeOrParts(whole),
    cannotClear(whole, 'the resource takes an empty list for one that is not given'),
    requiresOneOf(`${whole} ${whole}ToInclude ${whole}ToExclude`),
  );

/** A list from which Set never takes an item. Rows are told apart by the properties in `keys`. */
export function onlyAdds(property: string, keys = ''): Facts {
  const identities = (state: Readonly<Properties> | undefined): string[] =>
    itemsOf(state?.[property]).map((item) =>
      JSON.stringify(isNested(item) ? names(keys).map((name) => item[name]) : item).toLowerCase(),
    );
  return cannotChange(property, 'the resource does not take away an item that the list no longer has', (situation) => {
    const kept = new Set(identities(situation.state));
    return identities(situation.before).some((identity) => !kept.has(identity));
  });
}

/**
 * A switch that is on by default, and then has Set repair something that the source need not have.
 * Get may answer it with whether the repair is due, in which case `true` never tests true.
 */
export const repairsUnlessOff = (property: string, repair: string, { trueMeansDue = false } = {}): Facts => ({
  defaults: { [property]: true },
  leaveAlone: { [property]: false },
  rewrites: [
    {
      when: ({ purpose, state }) => purpose === 'onboard' && (trueMeansDue || state[property] === undefined),
      write: { [property]: false },
      reason: `unless ${property} is false, Set ${repair}`,
    },
  ],
});

/** Every URL by which an instance of either module says where it lies. */
export const placesOf = (state: Readonly<Properties>): string[] => PLACES.flatMap((name) => textOf(state[name]) ?? []);

const PLACES = names('Url WebAppUrl HostHeaderWebApplication SiteUrl SPSiteUrl ScopeUrl ListUrl HubUrl');
