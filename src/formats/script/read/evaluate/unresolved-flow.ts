// A script is read without being run, so some of its conditions and statements cannot be resolved.
// This file reads each branch that they might take, and makes unknown the variables that they might change.
import { checksumOf } from '../../../conditions.js';
import type { Syntax } from '../syntax/tree.js';
import { Account, Code, Table, Unknown, attempt, type Cell, type Datum } from './data.js';
import { commandName, effectsOf } from './effects.js';
import { afterStep } from './members.js';
import { literal, keptExpression, type EarlierValues } from './kept-expressions.js';
import { JumpTaken, Scope, type UnresolvedFlow, type Run } from './run.js';

export const UNRESOLVED_VARIABLE = /_unresolved_[\da-f]{6}\b/;

/** A made-up variable for a value that no expression can give. It has a checksum of the code, so a diff sees a change to that. */
export function unresolvedVariable(name: string, code: Unknown): Unknown {
  return new Unknown(`$${name.replace(/\W/g, '')}_unresolved_${checksumOf(code.text)}`);
}

export function valuesBefore(run: Run, syntax: Syntax): EarlierValues {
  const { assigned } = effectsOf(syntax);
  run.spend(assigned.size);
  return new Map([...assigned].map(([name, variable]) => [name, run.scope.find(variable)?.value]));
}

/** Unresolved code such as `$settings.Ports.Add($port)` changes a list or hashtable, so that one is unknown from here on. */
function forgetChangedContainers(run: Run, syntax: Syntax, code: Unknown): void {
  for (const { target, steps, isSure } of effectsOf(syntax).changed) {
    run.spend(steps.length);
    if (target.kind !== 'variable') continue;
    let holder = run.scope.find(target)?.value;
    for (const step of steps) {
      const inner =
        step.key.kind === 'constant' && step.access !== 'call' && attempt(() => afterStep(run, holder, step));
      if (!Array.isArray(inner) && !(inner instanceof Table)) break;
      holder = inner;
    }
    if (Array.isArray(holder) || holder instanceof Table || (isSure && holder instanceof Unknown))
      run.changedByUnresolvedCode.set(holder, unresolvedVariable(target.written, code));
  }
}

/** The script's own functions and script blocks that some code may call, directly or not. */
function calledBy(run: Run, syntax: Syntax): Set<Syntax> {
  const reached = new Set([syntax]);
  for (const caller of reached) {
    for (const command of effectsOf(caller).commands) {
      run.spend(1);
      const called = run.scope.findFunction(commandName(command) ?? '');
      if (called?.kind === 'script') reached.add(called);
    }
    for (const variable of effectsOf(caller).variables.values()) {
      run.spend(1);
      const value = run.scope.find(variable)?.value;
      if (value instanceof Code) reached.add(value.script);
    }
  }
  reached.delete(syntax);
  return reached;
}

/** Makes unknown all that a statement may change. `code` is the statement as an expression; `isOver` says that it has run to its end. */
export function forgetEffects(run: Run, syntax: Syntax, code: Unknown, earlier?: EarlierValues, isOver = true): void {
  const { assigned, blocks, changed } = effectsOf(syntax);
  const isExpressible = isOver && blocks.length === 0 && changed.length === 0;
  const values = [...assigned.values()].map((variable): [Cell, Unknown] => [
    run.scope.own(variable),
    isExpressible ? keptExpression(run, syntax, earlier, variable) : unresolvedVariable(variable.written, code),
  ]);
  forgetChangedContainers(run, syntax, code);
  for (const [cell, value] of values) run.write(cell, value);
  for (const called of calledBy(run, syntax)) {
    forgetChangedContainers(run, called, code);
    for (const variable of effectsOf(called).assigned.values())
      if (variable.scope) run.write(run.scope.own(variable), unresolvedVariable(variable.written, code));
  }
}

/** Reads once each resource in an unresolved statement that its evaluation, begun at step `since`, did not reach. */
export function readUnreached(run: Run, syntax: Syntax, since: number, code?: Unknown): void {
  if (run.configurationDepth === 0) return;
  for (const part of [syntax, ...calledBy(run, syntax)]) {
    const { blocks, assigned } = effectsOf(part);
    if (blocks.length === 0) continue;
    const scope = new Scope(run.scope);
    scope.define('_', new Unknown('$_'));
    if (part !== syntax) for (const { written } of assigned.values()) scope.define(written, new Unknown(`$${written}`));
    const flow = run.noteUnresolvedFlow('repetition', syntax.start, checksumOf(code?.text ?? ''));
    for (const block of blocks) {
      if ((run.readAt.get(block) ?? -1) >= since) continue;
      run.readAt.set(block, run.steps);
      run.inScope(scope, () => tryBranch(run, flow, () => run.interpreter.execute(run, block, [])));
    }
  }
}

/** Keeps unresolved code as an expression, makes unknown the variables that it may change, and still reads its resources. */
export function leaveUnresolved(run: Run, syntax: Syntax, since: number, earlier?: EarlierValues): Unknown {
  const code = keptExpression(run, syntax, earlier);
  run.unresolvedCount++;
  // A script block that is only a value does nothing.
  if (syntax.kind === 'variable' || syntax.kind === 'script') return code;
  forgetEffects(run, syntax, code, earlier);
  readUnreached(run, syntax, since, code);
  return code;
}

/** Evaluates code that may not run, then undoes its assignments and returns them. */
export function tryBranch(run: Run, flow: UnresolvedFlow, work: () => void): Map<Cell, Datum> {
  const outer = run.undoLog;
  const undoLog = (run.undoLog = new Map<Cell, Datum>());
  try {
    run.underFlow(flow, work);
  } catch (error) {
    if (!(error instanceof JumpTaken)) throw error;
    // After throw or exit no MOF is made, so what follows them applies whenever there is a MOF.
    const isRecorded = run.possibleJumps.some((left) => left.flow === flow && left.jumpTaken.word === error.word);
    if (error.word !== 'exit' && !isRecorded)
      run.possibleJumps.push({ jumpTaken: error, flow, condition: flow.condition });
  } finally {
    run.undoLog = outer;
  }
  const changes = new Map<Cell, Datum>();
  for (const [cell, earlier] of undoLog) {
    changes.set(cell, cell.value);
    cell.value = earlier;
  }
  return changes;
}

export interface Branch {
  /** Undefined for the branch that is taken when no other is. */
  condition: string | undefined;
  changes: Map<Cell, Datum>;
}

function eitherOf(run: Run, branches: Branch[], values: Datum[]): Datum {
  const [first] = values;
  if (values.every((value) => value === first)) return first;
  // An export takes its credential from a parameter, or else asks for it: either way it is whoever signs in.
  if (values.every((value) => value instanceof Account && value.userName === undefined))
    return values.find((value) => (value as Account).isParameter) ?? first;
  const clauses = branches.map(({ condition }, index) => {
    const head = condition === undefined ? 'else' : `${index === 0 ? 'if' : 'elseif'} ${condition}`;
    if (values[index] === undefined) return condition === undefined ? '' : `${head} { }`;
    return `${head} { ${literal(run, values[index])} }`;
  });
  return new Unknown(`$(${clauses.join(' ').trimEnd()})`);
}

/** Gives each cell that a branch changed the value that depends on which branch is taken. */
export function mergeBranches(run: Run, branches: Branch[]): void {
  for (const cell of new Set(branches.flatMap(({ changes }) => [...changes.keys()]))) {
    const values = branches.map(({ changes }) => (changes.has(cell) ? changes.get(cell) : cell.value));
    run.spend(values.length);
    run.write(cell, eitherOf(run, branches, values));
  }
}
