import { checksumOf } from '../../../conditions.js';
import type { ForEach, Loop, Switch } from '../syntax/tree.js';
import { Unknown, attempt, itemsOf, unresolved, type Datum } from './data.js';
import { forgetEffects, unresolvedVariable, tryBranch } from './unresolved-flow.js';
import { effectsOf } from './effects.js';
import { assignTo, settle } from './expressions.js';
import { keptExpression, variableText } from './kept-expressions.js';
import { JumpTaken, type Run } from './run.js';

type Repeating = ForEach | Loop | Switch;

function endsAt(loop: Repeating, { word, label }: JumpTaken): boolean {
  return (
    (word === 'break' || word === 'continue') && (label === undefined || ('label' in loop && label === loop.label))
  );
}

/** Makes unknown what the body of a loop changes, since an unknown number of passes have gone before. */
function forgetBody(run: Run, loop: Repeating): void {
  const { assigned, changed } = effectsOf(loop);
  const onlyItem = loop.kind === 'foreach' && assigned.size === 1 && changed.length === 0;
  if (!onlyItem) forgetEffects(run, loop, keptExpression(run, loop), undefined, false);
}

/**
 * Runs the passes that `passAt` gives, until it gives none. If one may have been cut short by a condition that is not
 * known, the others are still read, and then the loop as a whole is unresolved.
 */
export function runPasses(run: Run, loop: Repeating, passAt: (pass: number) => (() => void) | undefined): void {
  const isOwn = ({ jumpTaken }: Run['possibleJumps'][number]): boolean => endsAt(loop, jumpTaken);
  const outer = run.possibleJumps;
  let isUncertain = false;
  run.possibleJumps = [...outer];
  try {
    for (let pass = 0, work; (work = passAt(pass)); pass++) {
      run.countPass(loop);
      try {
        work();
      } catch (error) {
        if (!(error instanceof JumpTaken) || !endsAt(loop, error)) throw error;
        if (error.word === 'break') break;
      }
      if (run.possibleJumps.length === outer.length) continue;
      isUncertain = true;
      if (loop.kind === 'loop') break;
      forgetBody(run, loop);
      run.possibleJumps = run.possibleJumps.filter(
        (left, index) => index < outer.length || !isOwn(left) || left.jumpTaken.word === 'break',
      );
    }
  } finally {
    isUncertain ||= run.possibleJumps.length > outer.length;
    run.possibleJumps = run.possibleJumps.filter((left, index) => index < outer.length || !isOwn(left));
  }
  if (isUncertain) unresolved();
}

/** Reads the body once, to stand for any number of passes. */
function readAnyPass(run: Run, loop: ForEach | Loop, item?: Unknown): void {
  const code = keptExpression(run, loop);
  const flow = run.noteUnresolvedFlow(
    'repetition',
    loop.start,
    checksumOf(loop.kind === 'foreach' ? keptExpression(run, loop.items).text : code.text),
  );
  const changes = tryBranch(run, flow, () => {
    forgetBody(run, loop);
    if (loop.kind === 'foreach') assignTo(run, loop.variable, item);
    run.interpreter.executeAll(run, loop.body, []);
  });
  run.possibleJumps = run.possibleJumps.filter((left) => left.flow !== flow || !endsAt(loop, left.jumpTaken));
  for (const cell of changes.keys()) run.write(cell, unresolvedVariable(cell.name, code));
}

export function runForEach(run: Run, loop: ForEach, output: Datum[]): void {
  const items = itemsOf(settle(run, loop.items) ?? undefined);
  const isUnknown = (item: Datum): boolean => item instanceof Unknown;
  const { length } = items;
  runPasses(run, loop, (pass) => {
    if (pass === length) return undefined;
    if (isUnknown(items[pass])) return () => readAnyPass(run, loop, new Unknown(variableText(loop.variable.written)));
    return () => {
      assignTo(run, loop.variable, items[pass]);
      run.interpreter.executeAll(run, loop.body, output);
    };
  });
  if (items.some(isUnknown)) unresolved();
}

export function runLoop(run: Run, loop: Loop, output: Datum[]): void {
  if (loop.first) run.interpreter.execute(run, loop.first, []);
  const isDecided = attempt(() => {
    runPasses(run, loop, (pass) => {
      if (pass > 0 && loop.next) run.interpreter.execute(run, loop.next, []);
      const truth = !loop.test || (loop.testsLast && pass === 0) ? !loop.until : run.interpreter.decide(run, loop.test);
      if (typeof truth === 'string') unresolved();
      return truth === Boolean(loop.until) ? undefined : () => run.interpreter.executeAll(run, loop.body, output);
    });
    return true;
  });
  if (isDecided) return;
  runPasses(run, loop, (pass) => (pass === 0 ? () => readAnyPass(run, loop) : undefined));
  unresolved();
}
