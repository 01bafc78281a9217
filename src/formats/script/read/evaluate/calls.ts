import { numberValue } from '../syntax/numbers.js';
import type { Argument, Parameter, ScriptBlock, Syntax } from '../syntax/tree.js';
import { Account, Secret, Table, Unknown, itemsOf, known, unresolved, type Code, type Datum } from './data.js';
import { effectsOf } from './effects.js';
import { constrain, settle } from './expressions.js';
import { variableText } from './kept-expressions.js';
import { JumpTaken, Scope, type Run } from './run.js';

const NO_POSITION = Number.MAX_SAFE_INTEGER;
const COMMON_SWITCHES = ['verbose', 'debug', 'force', 'whatif', 'confirm'];

export interface Bound {
  /** By the parameter's full name, in lower case. */
  named: Map<string, Datum>;
  rest: Datum[];
  /** The numbers that some of these texts are, for a parameter that does not ask for text. */
  numbers?: ReadonlyMap<Datum, Datum>;
}

export interface Signature {
  /** In lower case. */
  names: readonly string[];
  /** How many of the first names take values by position. The default is all. */
  positions?: number;
  switches?: readonly string[];
  /** The parameter that each alias stands for. */
  aliases?: ReadonlyMap<string, string>;
}

const positionOf = ({ settings }: Parameter): number =>
  Number(/\bPosition\s*=\s*(\d+)/i.exec(settings)?.[1] ?? NO_POSITION);

export function signatureOf(parameters: readonly Parameter[]): Signature {
  const inOrder = parameters.toSorted((a, b) => positionOf(a) - positionOf(b));
  const namesOf = (isSwitch: boolean): string[] =>
    inOrder.filter(({ type }) => (type === 'switch') === isSwitch).map(({ variable }) => variable.name);
  return {
    names: namesOf(false),
    switches: namesOf(true),
    positions: parameters.filter((parameter) => positionOf(parameter) < NO_POSITION).length || undefined,
    aliases: new Map(parameters.flatMap(({ aliases, variable }) => aliases.map((alias) => [alias, variable.name]))),
  };
}

/** The number that a word without quotes spells in a special way, such as `10GB`. The parser keeps those as text. */
export function bareNumber(run: Run, syntax: Syntax | undefined): bigint | number | undefined {
  const isBare = syntax?.kind === 'constant' && syntax.value === run.source.slice(syntax);
  return isBare ? numberValue(syntax.value as string) : undefined;
}

/** Matches arguments to parameters by name, by the start of a name, by splatting and by position. */
export function bind(run: Run, given: readonly Argument[], signature: Signature): Bound {
  const { names, positions, switches = [], aliases } = signature;
  const named = new Map<string, Datum>();
  const rest: Datum[] = [];
  const all = new Set([...names, ...switches]);
  run.spend(all.size + given.length);
  const fullName = (name: string): string =>
    all.has(name) ? name : (aliases?.get(name) ?? [...all].find((candidate) => candidate.startsWith(name)) ?? name);
  for (let index = 0; index < given.length; index++) {
    const { name, value } = given[index]!;
    if (name !== undefined) {
      const full = fullName(name);
      const next = given[index + 1];
      const isSwitch = switches.includes(full) || (!all.has(full) && COMMON_SWITCHES.includes(full));
      const syntax = value ?? (!isSwitch && next && next.name === undefined ? given[++index]!.value : undefined);
      named.set(full, syntax ? settle(run, syntax) : true);
    } else if (value?.kind === 'variable' && value.splatted) {
      const splat = known(settle(run, value));
      if (splat instanceof Table)
        for (const cell of run.entriesOf(splat)) named.set(fullName(cell.name.toLowerCase()), cell.value);
      else for (const item of itemsOf(splat)) rest.push(item);
    } else if (value) rest.push(settle(run, value));
  }
  for (const name of names.slice(0, positions)) if (rest.length > 0 && !named.has(name)) named.set(name, rest.shift());
  const numbers = new Map(
    given.map(({ value }) => [value?.kind === 'constant' && value.value, bareNumber(run, value)]),
  );
  return { named, rest, numbers };
}

/** The value of a parameter that whoever compiles the script will give. */
function openValue({ variable, type }: Parameter): Datum {
  if (type === 'pscredential') return new Account(undefined, variable.written, true);
  return type === 'securestring' ? new Secret() : new Unknown(variableText(variable.written));
}

/** Defines the parameters in the current scope. Without `bound`, nothing is known of the caller. */
export function defineParameters(run: Run, parameters: readonly Parameter[], bound: Bound | undefined): void {
  const passed = new Table();
  for (const parameter of parameters) {
    const { variable, type, mandatory, fallback } = parameter;
    const hasDefault = fallback && !mandatory && !/^\$?\(\s*throw\b/i.test(run.source.slice(fallback));
    const isGiven = bound?.named.has(variable.name);
    if (!isGiven && !hasDefault && (!bound || mandatory || fallback)) {
      run.scope.define(variable.written, openValue(parameter), type);
      continue;
    }
    const given = bound?.named.get(variable.name);
    const number = type?.startsWith('string') ? undefined : bound?.numbers?.get(given);
    const value = isGiven ? (number ?? given ?? null) : hasDefault ? settle(run, fallback) : null;
    if (value instanceof Account) value.variable ??= variable.written;
    run.scope.define(variable.written, constrain(run, value, type), type);
    if (isGiven) passed.cell(variable.written).value = run.scope.find(variable)!.value ?? null;
  }
  if (bound) run.scope.define('PSBoundParameters', passed);
}

/** Runs statements that `return` ends. The result says whether they may have ended early. */
export function runBody(run: Run, body: ScriptBlock['body'], output: Datum[]): boolean {
  const outer = run.possibleJumps.length;
  try {
    run.interpreter.executeAll(run, body, output);
  } catch (error) {
    if (!(error instanceof JumpTaken) || error.word !== 'return') throw error;
  }
  const left = run.possibleJumps.splice(outer);
  for (const jump of left) if (jump.jumpTaken.word !== 'return') run.possibleJumps.push(jump);
  return left.length > 0;
}

/** Calls a function or script block of the script. A dotted one shares its caller's variables. */
export function callScript(run: Run, script: ScriptBlock, given: readonly Argument[], isDotted: boolean): Datum[] {
  if (script.hasPhases) unresolved();
  if (script.parameters.some(({ settings }) => /ValueFromRemaining/i.test(settings))) unresolved();
  const bound = bind(run, given, signatureOf(script.parameters));
  // A name that no parameter has goes to $args, with its value.
  const isStray = (name: string): boolean => !script.parameters.some(({ variable }) => variable.name === name);
  if ([...bound.named.keys()].some(isStray) && effectsOf(script).variables.has('args')) unresolved();
  const output: Datum[] = [];
  run.spend(10);
  const isUncertain = run.inScope(isDotted ? run.scope : new Scope(run.scope, script), () => {
    run.scope.define('args', bound.rest);
    defineParameters(run, script.parameters, bound);
    return runBody(run, script.body, output);
  });
  return isUncertain ? unresolved() : output;
}

/** Runs a script block for one item of a pipeline, in its caller's scope. */
export function callOnItem(run: Run, { script }: Code, item: Datum): Datum[] {
  if (script.hasPhases) unresolved();
  const { cells } = run.scope;
  const outer = cells.get('_');
  const output: Datum[] = [];
  run.countPass(script);
  cells.set('_', { name: '_', value: item });
  try {
    return runBody(run, script.body, output) && output.length > 0 ? unresolved() : output;
  } finally {
    if (outer) cells.set('_', outer);
    else cells.delete('_');
  }
}
