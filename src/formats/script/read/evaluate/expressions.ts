import type { Assignment, Entry, Syntax, Variable } from '../syntax/tree.js';
import { LIST_TYPE, cast, isTrue, joined, scalarText, toInteger, toText } from './convert.js';
import {
  Account,
  Code,
  Nested,
  Table,
  UNRESOLVED,
  Unknown,
  attempt,
  collapsed,
  isNull,
  itemsOf,
  known,
  unresolved,
  type Datum,
} from './data.js';
import { leaveUnresolved } from './unresolved-flow.js';
import { localAssignments } from './effects.js';
import { followChain } from './members.js';
import { newObject } from './new-object.js';
import { isOfType, operate, operateOnOne } from './operators.js';
import { literal } from './kept-expressions.js';
import { warnOfQuotedMember } from './common-mistakes.js';
import type { Run } from './run.js';

const CONVERTING_TYPE = /^(?:u?int\d*|long|bool|double|decimal|byte|string|uri|version|guid|datetime|timespan)$/;

/** A value, which is an `Unknown` where it cannot be worked out. */
export function settle(run: Run, syntax: Syntax): Datum {
  if (syntax.kind === 'constant') return syntax.value;
  if (syntax.kind === 'variable' && !run.scope.find(syntax)) return new Unknown(run.source.slice(syntax));
  const since = run.steps;
  try {
    return evaluate(run, syntax);
  } catch (error) {
    if (error !== UNRESOLVED) throw error;
    return leaveUnresolved(run, syntax, since);
  }
}

export function keyOf(run: Run, { key }: Entry): string {
  return typeof key === 'string' ? key : scalarText(evaluate(run, key));
}

export function tableOf(run: Run, entries: Entry[]): Table {
  run.spend(entries.length * 2);
  return Table.of(entries.map((entry) => ({ name: keyOf(run, entry), value: settle(run, entry.value) })));
}

/** Like a cast, for a parameter or a variable that is declared with a type. It never gives up. */
export function constrain(run: Run, value: Datum, type: string | undefined): Datum {
  if (type === undefined) return value;
  const result = attempt(() => ({ value: castOrCreate(run, value, type) }));
  if (result) return result.value;
  // Other types, such as the script's own enumerations, would not exist where the expression is written.
  const isKept = CONVERTING_TYPE.test(type) && !(value instanceof Unknown && type === 'string');
  return isKept ? new Unknown(`([${type}]${literal(run, value)})`) : value;
}

function castOrCreate(run: Run, value: Datum, type: string): Datum {
  const result = cast(run, value, type);
  const isGrowable = Array.isArray(result) && LIST_TYPE.test(type) && type.includes('list');
  return isGrowable ? Object.assign(newObject(type, []) as Datum[], result) : result;
}

function assignVariable(run: Run, variable: Variable, value: Datum, type?: string): void {
  const cell = run.scope.own(variable);
  cell.type = type ?? cell.type;
  if (value instanceof Account) value.variable ??= variable.written;
  run.write(cell, constrain(run, run.surroundings.assigned?.(variable.name, value) ?? value, cell.type));
}

export function assignTo(run: Run, target: Syntax, value: Datum): void {
  if (target.kind === 'variable') return assignVariable(run, target, value);
  if (target.kind === 'cast' && target.operand.kind === 'variable')
    return assignVariable(run, target.operand, value, target.type);
  if (target.kind === 'list') {
    const items = itemsOf(known(value));
    const last = target.items.length - 1;
    run.allocateList(items.length);
    return target.items.forEach((item, index) =>
      assignTo(run, item, (index < last ? items[index] : collapsed(items.slice(last))) ?? null),
    );
  }
  if (target.kind === 'constant') return;
  if (target.kind !== 'chain') unresolved();
  const holder = followChain(run, target, target.steps.length - 1);
  const step = target.steps.at(-1)!;
  const key = evaluate(run, step.key);
  if (holder instanceof Table) return run.write(holder.cell(scalarText(key)), value ?? null);
  if (!Array.isArray(holder) || step.access !== 'index' || run.undoLog || run.possibleJumps.length > 0) unresolved();
  const index = Number(toInteger(key));
  if (index < 0 || index >= run.knownList(holder).length) unresolved();
  run.setItem(holder, index, value);
}

/** What `+=` and its like start from. */
function valueBefore(run: Run, assignment: Assignment): Datum {
  const { target, step } = assignment;
  if (target.kind !== 'variable' || target.scope) return settle(run, target);
  const { scope } = run;
  if (!scope.find(target)) return null;
  if (step || scope.cells.has(target.name) || !scope.body || !localAssignments(scope.body).has(assignment))
    return settle(run, target);
  const message = `PowerShell starts this ${assignment.operator}= from nothing, not from the outer $${target.written}, and so it is read`;
  run.warn('outer variable', message, assignment.start);
  return null;
}

function assign(run: Run, assignment: Assignment): Datum {
  const { target, operator, value: right, step } = assignment;
  let value = settle(run, right);
  let before: Datum;
  if (operator) {
    before = valueBefore(run, assignment);
    const [left, added] = [before, value];
    value =
      attempt(() => (operator === '??' ? (known(left) ?? added) : operate(run, operator, left, added))) ??
      new Unknown(`(${literal(run, left)} ${operator} ${literal(run, added)})`);
  }
  assignTo(run, target, value);
  return step === 'after' ? before : value;
}

function binary(run: Run, operands: Syntax[], operators: string[]): Datum {
  let left = evaluate(run, operands[0]!);
  operators.forEach((operator, index) => {
    const right = operands[index + 1]!;
    if (operator === 'and' || operator === 'or') left = logical(run, operator === 'or', left, right);
    else if (operator === '??') left = isNull(known(left)) ? evaluate(run, right) : left;
    else if (operator === 'is' || operator === 'isnot' || operator === 'as') {
      const type = right.kind === 'type' ? right.name : unresolved();
      left = operator === 'as' ? cast(run, left, type) : isOfType(left, type) === (operator === 'is');
    } else
      left = operate(
        run,
        operator,
        left,
        operator === '+' && Array.isArray(left) ? settle(run, right) : evaluate(run, right),
      );
  });
  return left;
}

function logical(run: Run, decisive: boolean, left: Datum, right: Syntax): boolean {
  return isTrue(left) === decisive ? decisive : isTrue(evaluate(run, right));
}

function valueOf(run: Run, syntax: Syntax): Datum {
  switch (syntax.kind) {
    case 'variable':
      return run.current((run.scope.find(syntax) ?? unresolved()).value);
    case 'template':
      warnOfQuotedMember(run, syntax.parts);
      return joined(
        run,
        syntax.parts.map((part) => (typeof part === 'string' ? part : toText(run, evaluate(run, part)))),
        '',
      );
    case 'list':
      run.spend(syntax.items.length);
      return syntax.items.map((item) => settle(run, item));
    case 'array':
      return run.interpreter.outputOf(run, syntax.body);
    case 'subexpression':
      return collapsed(run.interpreter.outputOf(run, syntax.body));
    case 'parentheses':
      return evaluate(run, syntax.inner);
    case 'table':
      return tableOf(run, syntax.entries);
    case 'script':
      return new Code(syntax);
    case 'unary':
      return operateOnOne(run, syntax.operator, evaluate(run, syntax.operand));
    case 'cast':
      return castOrCreate(
        run,
        syntax.type === 'void' ? settle(run, syntax.operand) : evaluate(run, syntax.operand),
        syntax.type,
      );
    case 'binary':
      return binary(run, syntax.operands, syntax.operators);
    case 'ternary':
      return evaluate(run, isTrue(evaluate(run, syntax.test)) ? syntax.whenTrue : syntax.whenFalse);
    case 'chain':
      return followChain(run, syntax);
    case 'assign':
      return assign(run, syntax);
    case 'opaque':
    case 'type':
      return unresolved();
    default: {
      if (syntax.kind === 'block' && !syntax.name)
        return new Nested(syntax.type, tableOf(run, syntax.entries), syntax.start);
      const output: Datum[] = [];
      run.interpreter.execute(run, syntax, output);
      return collapsed(output);
    }
  }
}

/** A value. Where it needs what is not known, `UNRESOLVED` is thrown. */
export function evaluate(run: Run, syntax: Syntax): Datum {
  if (syntax.kind === 'constant') return syntax.value;
  run.descend(syntax);
  try {
    return valueOf(run, syntax);
  } finally {
    run.ascend();
  }
}
