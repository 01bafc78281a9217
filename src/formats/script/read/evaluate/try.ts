import type { Syntax, Try } from '../syntax/tree.js';
import { unresolved, type Datum } from './data.js';
import { readUnreached } from './unresolved-flow.js';
import { effectsOf } from './effects.js';
import { JumpTaken, type Run } from './run.js';

const REPORTING_COMMAND = /^(?:write-(?!output)|out-)/i;

/** Whether a statement of a catch makes a value or changes one, rather than just reporting or leaving. */
function hasResult(statement: Syntax): boolean {
  const { assigned, changed, blocks } = effectsOf(statement);
  if (assigned.size > 0 || changed.length > 0) return true;
  if (statement.kind === 'jump') return statement.word === 'return' && statement.value !== undefined;
  const name = statement.kind === 'pipeline' ? statement.commands.at(-1)!.name : undefined;
  return blocks.length === 0 && !(name?.kind === 'constant' && REPORTING_COMMAND.test(String(name.value)));
}

function endsScript(handler: Syntax[]): boolean {
  const last = handler.at(-1);
  return last?.kind === 'jump' && (last.word === 'exit' || last.word === 'throw');
}

/** Runs the body of a try that has a catch, and says whether it throws. */
function runGuarded(run: Run, body: Syntax[], output: Datum[]): 'no' | 'yes' | 'perhaps' {
  const [unresolvedCount, outer] = [run.unresolvedCount, run.possibleJumps.length];
  const mayHaveThrown = (): boolean =>
    run.unresolvedCount > unresolvedCount ||
    run.possibleJumps.slice(outer).some(({ jumpTaken }) => jumpTaken.word === 'throw');
  run.catching++;
  try {
    run.interpreter.executeAll(run, body, output);
    return mayHaveThrown() ? 'perhaps' : 'no';
  } catch (error) {
    if (!(error instanceof JumpTaken) || error.word !== 'throw') throw error;
    return mayHaveThrown() ? 'perhaps' : 'yes';
  } finally {
    run.catching--;
    run.possibleJumps = run.possibleJumps.filter(({ jumpTaken }, index) => index < outer || jumpTaken.word !== 'throw');
  }
}

function runUntilFinally(run: Run, { body, handlers }: Try, output: Datum[]): void {
  const since = run.steps;
  const throws =
    handlers.length > 0 ? runGuarded(run, body, output) : void run.interpreter.executeAll(run, body, output);
  if (throws === 'yes' && handlers.length === 1) run.interpreter.executeAll(run, handlers[0]!, output);
  else if (throws && throws !== 'no') {
    if (handlers.some((handler) => !endsScript(handler) && handler.some(hasResult))) unresolved();
    for (const handler of handlers.flat()) readUnreached(run, handler, since);
  }
}

export function runTry(run: Run, syntax: Try, output: Datum[]): void {
  try {
    runUntilFinally(run, syntax, output);
  } catch (error) {
    if (error instanceof JumpTaken) run.interpreter.executeAll(run, syntax.last, output);
    throw error;
  }
  run.interpreter.executeAll(run, syntax.last, output);
}
