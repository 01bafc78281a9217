import { callOnItem, type Bound, type Signature } from './calls.js';
import { order } from './compare.js';
import { isTrue, scalarText, toInteger } from './convert.js';
import { Code, Table, collapsed, itemsOf, unresolved, type Datum } from './data.js';
import { memberOf } from './members.js';
import { operate } from './operators.js';
import type { Run } from './run.js';

/** A command whose output can be told without running it. */
export interface KnownCommand extends Signature {
  /** `input` is undefined at the start of a pipeline. */
  output(run: Run, bound: Bound, input: Datum[] | undefined): Datum[];
  /** The command's output depends neither on its other arguments nor on its input, so those may be unknown. */
  isLenient?: boolean;
}

const COMPARISONS = 'eq ne gt ge lt le like notlike match notmatch contains notcontains in notin'.split(' ');
const OPERATORS = COMPARISONS.flatMap((name) => [name, `c${name}`]);

/** Commands such as Select-Object find fewer members on an item than `$item.Name` does. */
function propertyOf(run: Run, item: Datum, written: Datum): Datum {
  const name = scalarText(written).toLowerCase();
  const isSeen = item instanceof Table || (typeof item === 'string' && name === 'length');
  return isSeen ? memberOf(run, item, name) : unresolved();
}

const forEachObject: KnownCommand = {
  names: ['process', 'begin', 'end'],
  positions: 1,
  output(run, { named }, input = unresolved()) {
    const action = named.get('process');
    const phase = (code: Datum): Datum[] =>
      code === undefined ? [] : code instanceof Code ? callOnItem(run, code, null) : unresolved();
    return phase(named.get('begin')).concat(
      input.flatMap((item) =>
        action instanceof Code ? callOnItem(run, action, item) : itemsOf(propertyOf(run, item, action)),
      ),
      phase(named.get('end')),
    );
  },
};

const whereObject: KnownCommand = {
  names: ['property', 'value', 'filterscript'],
  switches: OPERATORS,
  output(run, { named }, input = unresolved()) {
    const test = named.get('filterscript') ?? named.get('property');
    if (test instanceof Code) return input.filter((item) => isTrue(collapsed(callOnItem(run, test, item))));
    const operator = OPERATORS.find((name) => named.has(name));
    return input.filter((item) => {
      const value = propertyOf(run, item, test);
      return isTrue(operator ? operate(run, operator, value, named.get('value')) : value);
    });
  },
};

function distinct(items: Datum[]): Datum[] {
  const [first] = items;
  const isUniform = items.every((item) => typeof item === typeof first && typeof item !== 'object');
  return isUniform ? [...new Set(items)] : unresolved();
}

const selectObject: KnownCommand = {
  names: ['first', 'last', 'skip', 'expandproperty'],
  positions: 0,
  switches: ['unique'],
  output(run, { named }, input = unresolved()) {
    const count = (name: string): number | undefined =>
      named.has(name) ? Number(toInteger(named.get(name))) : undefined;
    const [first, last, skip] = [count('first'), count('last'), count('skip')];
    if (last !== undefined && (first ?? skip) !== undefined) unresolved();
    if (input.includes(null)) unresolved();
    let items = last === undefined ? input.slice(skip).slice(0, first) : input.slice(Math.max(0, input.length - last));
    if (named.has('expandproperty')) {
      // Windows PowerShell cannot expand the keys of a hashtable.
      if (items.some((item) => item instanceof Table && !item.isObject)) unresolved();
      items = items.flatMap((item) => itemsOf(propertyOf(run, item, named.get('expandproperty')) ?? undefined));
    }
    return named.has('unique') ? distinct(items) : items;
  },
};

const sortObject: KnownCommand = {
  names: ['property'],
  switches: ['descending', 'unique'],
  output(run, { named }, input = unresolved()) {
    const by = named.get('property');
    const keyOf = (item: Datum): Datum => {
      if (by instanceof Code) return collapsed(callOnItem(run, by, item));
      // Windows PowerShell does not sort hashtables by a key.
      return by === undefined
        ? item
        : item instanceof Table && item.isObject
          ? propertyOf(run, item, by)
          : unresolved();
    };
    const keyed = input.filter((item) => item !== null).map((item) => ({ item, key: keyOf(item) }));
    if (keyed.some(({ key }) => typeof key !== typeof keyed[0]!.key)) unresolved();
    run.spend(keyed.length * Math.log2(keyed.length + 1));
    const sign = isTrue(named.get('descending')) ? -1 : 1;
    // Sort-Object is not stable, so the order is known only if items with the same sort key are equal.
    keyed.sort((a, b) => sign * order(a.key, b.key) || (a.item === b.item ? 0 : unresolved()));
    const items = keyed.map(({ item }) => item);
    return named.has('unique') ? distinct(items) : items;
  },
};

export const PIPELINE_COMMANDS: [names: string, command: KnownCommand][] = [
  ['foreach-object foreach %', forEachObject],
  ['where-object where ?', whereObject],
  ['select-object select', selectObject],
  ['sort-object sort', sortObject],
];
