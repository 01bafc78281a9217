import { WITHHELD_VARIABLE } from '../../../../model/secrets/asking.js';
import { WITHHELD, isFlagged, unflagged } from '../../../../model/secrets/marker.js';
import type { Chain, Step } from '../syntax/tree.js';
import { cast, isTrue, scalarText, toInteger } from './convert.js';
import {
  Account,
  Char,
  Code,
  Nested,
  Secret,
  Table,
  Unknown,
  collapsed,
  isNull,
  itemsOf,
  known,
  unresolved,
  type Datum,
} from './data.js';
import { growable, newObject } from './new-object.js';
import { formatted } from './operators.js';
import type { Run } from './run.js';
import { callOnText, staticOfText } from './text-methods.js';

const NETWORK_CREDENTIAL = '.GetNetworkCredential()';
/** Members that every object or list has, and whose values are not worked out. */
const INTRINSIC =
  /^(?:ps(?:base|object|adapted|extended|typenames)|rank|longlength|syncroot|is(?:fixedsize|readonly|synchronized))$/;

function ofTable(run: Run, table: Table, name: string): Datum {
  const value = table.get(name);
  if (value !== undefined) return run.current(value);
  if (table.isPartial) unresolved();
  if (name === 'count' || name === 'length')
    return table.isObject || name === 'length' ? unresolved() : BigInt(run.entriesOf(table).length);
  if (name === 'keys' && !table.isObject) return run.entriesOf(table).map((cell) => cell.name);
  if (name === 'values' && !table.isObject) return run.entriesOf(table).map((cell) => cell.value);
  return INTRINSIC.test(name) || run.surroundings.isWrittenByRevdsc ? unresolved() : null;
}

/** A member of each item, in one list. */
function ofEach(run: Run, items: Datum[], read: (item: Datum) => Datum): Datum {
  const output: Datum[] = [];
  for (const item of items) {
    if (Array.isArray(item)) unresolved();
    const values = isNull(item) ? [] : itemsOf(read(item));
    run.spend(1 + values.length);
    for (const value of values) output.push(value);
  }
  return collapsed(output) ?? null;
}

/** `name` is in lower case. */
export function memberOf(run: Run, target: Datum, name: string): Datum {
  if (target instanceof Table) return ofTable(run, target, name);
  const isSize = name === 'count' || name === 'length';
  if (INTRINSIC.test(name)) unresolved();
  if (isNull(target)) return isSize ? 0n : null;
  if (Array.isArray(target)) {
    if (isSize) return BigInt(run.knownList(target).length);
    const inItem = (item: Datum): Datum => {
      const value = memberOf(run, item, name);
      const isMissing = !(item instanceof Table) || (!item.isObject && item.get(name) === undefined);
      return value === null && isMissing ? undefined : value;
    };
    return ofEach(run, target, inItem);
  }
  if (target instanceof Account) {
    if (name === 'username') return target.userName ?? unresolved();
    return name === 'password' ? new Secret(target, '.Password') : unresolved();
  }
  if (target instanceof Secret && target.path === NETWORK_CREDENTIAL && name === 'password') {
    const isWithheld = target.account?.variable?.startsWith(WITHHELD_VARIABLE);
    return isWithheld ? WITHHELD : new Secret(target.account, `${NETWORK_CREDENTIAL}.Password`);
  }
  if (name === 'ispresent' && typeof target === 'boolean') return target;
  if (typeof target === 'object') unresolved();
  return !isSize ? null : name === 'length' && typeof target === 'string' ? BigInt(unflagged(target).length) : 1n;
}

function indexed(run: Run, target: Datum, key: Datum): Datum {
  if (Array.isArray(key)) {
    if (!Array.isArray(target)) unresolved();
    run.spend(key.length);
    return key
      .map((one) => (Array.isArray(one) ? unresolved() : indexed(run, target, one)))
      .filter((item) => item !== undefined);
  }
  if (target instanceof Table && target.isOrdered && typeof key === 'bigint')
    return key < 0n ? unresolved() : run.current(run.entriesOf(target)[Number(key)]?.value);
  if (target instanceof Table && !target.isObject)
    return (
      run.current(target.get(scalarText(key))) ??
      (run.surroundings.isWrittenByRevdsc || target.isPartial ? unresolved() : null)
    );
  const index = Number(toInteger(key));
  if (isFlagged(target)) unresolved();
  if (typeof target === 'string') return target.at(index) === undefined ? undefined : new Char(target.at(index)!);
  if (Array.isArray(target)) return run.current(run.knownList(target).at(index));
  return isNull(known(target)) ? unresolved() : index === 0 || index === -1 ? target : unresolved();
}

function where(run: Run, items: Datum[], code: Code, mode: Datum): Datum {
  const kept = known(items).filter((item) => isTrue(collapsed(run.interpreter.callOnItem(run, code, item))));
  const selection = scalarText(mode).toLowerCase();
  if (selection === '' || selection === 'default') return kept;
  return selection === 'first' ? kept.slice(0, 1) : selection === 'last' ? kept.slice(-1) : unresolved();
}

function callOnTable(run: Run, table: Table, name: string, [first, second]: Datum[]): Datum {
  if (table.isObject || table.isPartial) unresolved();
  if (name === 'containskey' || name === 'contains') return known(table.get(scalarText(first))) !== undefined;
  if (name === 'clone') return Table.of(run.entriesOf(table));
  if (name === 'getenumerator') {
    const pair = (key: string, value: Datum): Table =>
      Table.of([...['Key', 'Name'].map((member) => ({ name: member, value: key })), { name: 'Value', value }], true);
    return run.entriesOf(table).map((cell) => pair(cell.name, cell.value));
  }
  if (name !== 'add' && name !== 'remove') unresolved();
  return void run.write(table.cell(scalarText(first)), name === 'add' ? (second ?? null) : undefined);
}

function callOnList(run: Run, list: Datum[], name: string, values: Datum[]): Datum {
  if (name === 'contains' && typeof values[0] === 'string') {
    run.spend(list.length);
    return known(list).includes(values[0]);
  }
  if (/^(?:to(?:lower|upper)|trim|replace|split)/.test(name))
    return ofEach(run, list, (item) => call(run, item, name, values));
  if (name === 'toarray') return cast(run, list, 'array');
  const isCertain = !run.undoLog && run.possibleJumps.length === 0;
  if (name !== 'add' || !growable.has(list) || !isCertain) unresolved();
  run.setItem(list, list.length, values[0]);
  return growable.get(list) ? BigInt(list.length - 1) : undefined;
}

function call(run: Run, target: Datum, name: string, values: Datum[]): Datum {
  const [first, second] = values;
  if (target instanceof Unknown) unresolved();
  if (first instanceof Code && values.length < 3) {
    const items = itemsOf(target ?? undefined);
    if (name === 'where') return where(run, items, first, second);
    if (name === 'foreach') return known(items).flatMap((item) => run.interpreter.callOnItem(run, first, item));
  }
  if (typeof target === 'string') return callOnText(run, target, name, values);
  if (target instanceof Table) return callOnTable(run, target, name, values);
  if (Array.isArray(target)) return callOnList(run, target, name, values);
  if (target instanceof Account && name === 'getnetworkcredential') return new Secret(target, NETWORK_CREDENTIAL);
  if (name !== 'tostring' || isNull(target) || target instanceof Nested) unresolved();
  return formatted(target, scalarText(first));
}

function staticMember(run: Run, type: string, step: Step): Datum {
  const name = scalarText(run.interpreter.evaluate(run, step.key)).toLowerCase();
  const values =
    step.access === 'call' ? step.arguments.map((argument) => run.interpreter.settle(run, argument)) : undefined;
  if (name === 'new' && values) return newObject(type, values);
  if (!values && run.enumerations.has(type)) return cast(run, name, type);
  return type === 'string' ? staticOfText(run, name, values) : unresolved();
}

export function afterStep(run: Run, target: Datum, step: Step): Datum {
  if (step.isStatic || target instanceof Unknown) unresolved();
  const key = run.interpreter.evaluate(run, step.key);
  if (step.access === 'index') return indexed(run, target, key) ?? null;
  const name = scalarText(key).toLowerCase();
  if (step.access === 'member') return memberOf(run, target, name);
  const values = step.arguments.map((argument) => run.interpreter.settle(run, argument));
  return call(run, target, name, values);
}

/** The value after a chain's first steps. */
export function followChain(run: Run, { target, steps }: Chain, count = steps.length): Datum {
  const isStatic = target.kind === 'type' && count > 0 && steps[0]!.isStatic;
  let value = isStatic ? staticMember(run, target.name, steps[0]!) : run.interpreter.evaluate(run, target);
  for (let index = isStatic ? 1 : 0; index < count; index++) value = afterStep(run, value, steps[index]!);
  return value;
}
