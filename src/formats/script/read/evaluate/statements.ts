import { checksumOf } from '../../../conditions.js';
import type { Clause, If, Jump, Switch, Syntax } from '../syntax/tree.js';
import { areEqual } from './compare.js';
import { bareNumber, callOnItem } from './calls.js';
import { runPipeline } from './commands.js';
import { isSetting, readBlock, readNode } from './configurations.js';
import { isTrue, scalarText } from './convert.js';
import {
  Code,
  UNRESOLVED,
  Unknown,
  attempt,
  collapsed,
  itemsOf,
  known,
  piped,
  unresolved,
  type Datum,
} from './data.js';
import { leaveUnresolved, mergeBranches, tryBranch, valuesBefore, type Branch } from './unresolved-flow.js';
import { commandName } from './effects.js';
import { evaluate, settle } from './expressions.js';
import { runForEach, runLoop, runPasses } from './loops.js';
import { matches } from './operators.js';
import { isLike } from './patterns.js';
import { literal } from './kept-expressions.js';
import { JumpTaken, type Interpreter, type Run } from './run.js';
import { runTry } from './try.js';

export function executeAll(run: Run, statements: readonly Syntax[], output: Datum[]): void {
  for (const statement of statements) execute(run, statement, output);
}

export function outputOf(run: Run, statements: readonly Syntax[]): Datum[] {
  const output: Datum[] = [];
  executeAll(run, statements, output);
  return output;
}

/** The truth of a condition, or else its text in parentheses. */
function decide(run: Run, test: Syntax): boolean | string {
  const value = settle(run, test);
  const truth = attempt(() => isTrue(value));
  if (truth !== undefined) return truth;
  const text = literal(run, value);
  return value instanceof Unknown && ['binary', 'unary', 'pipeline'].includes(test.kind) ? text : `(${text})`;
}

/** Reads every branch that may be taken, from the first whose condition is not known. */
function runEitherBranch(run: Run, syntax: If, clauses: Clause[], firstCondition: string, output: Datum[]): void {
  let conditions = '';
  const branches: Branch[] = [];
  const result = { name: '', value: undefined as Datum };
  for (const [index, { test, body }] of clauses.entries()) {
    const truth = index === 0 ? firstCondition : !test || decide(run, test);
    if (truth === false) continue;
    const flow = run.noteUnresolvedFlow('condition', syntax.start, checksumOf((conditions += `${truth};`)));
    const changes = tryBranch(run, flow, () => {
      const items: Datum[] = [];
      try {
        executeAll(run, body, items);
      } finally {
        run.write(result, collapsed(items));
      }
    });
    branches.push({ condition: truth === true ? undefined : truth, changes });
    if (truth === true) break;
  }
  if (branches.at(-1)!.condition !== undefined) branches.push({ condition: undefined, changes: new Map() });
  mergeBranches(run, branches);
  for (const item of itemsOf(result.value)) output.push(item);
}

function runIf(run: Run, syntax: If, output: Datum[]): void {
  for (const [index, { test, body }] of syntax.clauses.entries()) {
    const truth = !test || decide(run, test);
    if (truth === true) return executeAll(run, body, output);
    if (truth !== false) return runEitherBranch(run, syntax, syntax.clauses.slice(index), truth, output);
  }
}

function isCase(run: Run, { options }: Switch, item: Datum, test: Datum): boolean {
  const has = (option: string): boolean => options.some((given) => option.startsWith(given));
  if (has('file')) unresolved();
  if (test instanceof Code) return isTrue(collapsed(callOnItem(run, test, item)));
  const matchCase = has('casesensitive');
  const [text, pattern] = [scalarText(item), scalarText(test)];
  if (has('regex')) return matches(run, text, pattern, matchCase, true);
  if (!has('wildcard')) return areEqual(text, pattern, matchCase);
  return matchCase ? isLike(run, text, pattern) : isLike(run, text.toLowerCase(), pattern.toLowerCase());
}

function runSwitch(run: Run, syntax: Switch, output: Datum[]): void {
  const items = itemsOf(known(evaluate(run, syntax.subject)));
  const cell = run.scope.own({ name: '_', written: '_', scope: '' });
  const outerItem = cell.value;
  const fallback = syntax.clauses.find(({ test }) => !test);
  try {
    runPasses(run, syntax, (pass) => {
      if (pass === items.length) return undefined;
      return () => {
        cell.value = items[pass];
        let isMatched = false;
        for (const { test, body } of syntax.clauses) {
          run.spend(1);
          if (!test || !isCase(run, syntax, items[pass], bareNumber(run, test) ?? evaluate(run, test))) continue;
          isMatched = true;
          executeAll(run, body, output);
        }
        if (!isMatched && fallback) executeAll(run, fallback.body, output);
      };
    });
  } finally {
    cell.value = outerItem;
  }
}

function jump(run: Run, { word, value, start }: Jump, output: Datum[]): never {
  if (word === 'return' && value) execute(run, value, output);
  if (word === 'break' || word === 'continue')
    throw new JumpTaken(word, value?.kind === 'constant' ? String(value.value).toLowerCase() : undefined);
  if (word === 'throw' && run.catching > 0) throw new JumpTaken(word);
  const isCertain = run.enclosingFlows.length === 0 && run.possibleJumps.length === 0;
  if (word !== 'return' && isCertain && run.configurationDepth > 0)
    run.fail(`with these parameters and this data, the configuration stops at this ${word}`, start);
  throw new JumpTaken(word === 'return' ? word : 'exit');
}

function declareEnumeration(run: Run, syntax: Syntax): void {
  const code = run.source.slice(syntax).replace(/<#[^]*?#>|#.*|=[^;\r\n}]*/g, '');
  const [, name, members = ''] = /enum\s+(\w+)[^{]*\{([^]*)/i.exec(code) ?? [];
  if (name) run.enumerations.set(name.toLowerCase(), members.match(/\w+/g) ?? []);
}

function perform(run: Run, syntax: Syntax, output: Datum[]): void {
  switch (syntax.kind) {
    case 'block':
      return syntax.name || (run.configurationDepth > 0 && isSetting(run, syntax.type))
        ? readBlock(run, syntax)
        : void output.push(evaluate(run, syntax));
    case 'node':
      return readNode(run, syntax);
    case 'if':
      return runIf(run, syntax, output);
    case 'switch':
      return runSwitch(run, syntax, output);
    case 'foreach':
      return runForEach(run, syntax, output);
    case 'loop':
      return runLoop(run, syntax, output);
    case 'try':
      return runTry(run, syntax, output);
    case 'jump':
      return jump(run, syntax, output);
    case 'function':
      return void run.scope.functions.set(syntax.name, syntax.script);
    case 'configuration':
      return void run.scope.functions.set(syntax.name.toLowerCase(), syntax);
    case 'declaration':
      return syntax.word === 'enum' ? declareEnumeration(run, syntax) : undefined;
    case 'assign':
      return void evaluate(run, syntax);
    case 'pipeline':
      return runPipeline(run, syntax, output);
    default: {
      const items = piped(evaluate(run, syntax));
      run.allocateList(items.length);
      for (const item of items) output.push(item);
    }
  }
}

/** Evaluates a statement and adds its output. What cannot be resolved becomes one `Unknown`. */
function execute(run: Run, syntax: Syntax, output: Datum[]): void {
  const [since, length] = [run.steps, output.length];
  const repeats = syntax.kind === 'foreach' || syntax.kind === 'loop' || syntax.kind === 'switch';
  const earlier = repeats || syntax.kind === 'try' ? valuesBefore(run, syntax) : undefined;
  run.descend(syntax);
  try {
    perform(run, syntax, output);
  } catch (error) {
    if (error !== UNRESOLVED) throw error;
    output.length = length;
    const code = leaveUnresolved(run, syntax, since, earlier);
    const last = syntax.kind === 'pipeline' ? syntax.commands.at(-1) : undefined;
    const isDiscarded = last && (last.isRedirected || commandName(last) === 'out-null');
    if (syntax.kind !== 'assign' && !isDiscarded) output.push(new Unknown(code.text, syntax.start));
  } finally {
    run.ascend();
  }
}

export const INTERPRETER: Interpreter = { execute, executeAll, outputOf, decide, evaluate, settle, callOnItem };
