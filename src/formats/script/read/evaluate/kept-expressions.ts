// A value that cannot be resolved is kept as a PowerShell expression. An export puts that expression into another
// script, where the original's variables do not exist, so their known values are written into it.
import { MAX_NESTING } from '../../../../model/normalise.js';
import { WITHHELD } from '../../../../model/secrets/marker.js';
import { quote } from '../../quote.js';
import { walk, type Chain, type Syntax, type Template, type Variable } from '../syntax/tree.js';
import { Account, Char, Code, Nested, Secret, Table, Unknown, attempt, type Datum } from './data.js';
import { commandName, effectsOf } from './effects.js';
import { afterStep } from './members.js';
import type { Run } from './run.js';

/** Values of variables from before a statement began, by name. */
export type EarlierValues = ReadonlyMap<string, Datum>;

const PRIMARY = new Set([
  'variable',
  'constant',
  'template',
  'chain',
  'array',
  'subexpression',
  'parentheses',
  'table',
  'script',
]);
const NOT_A_PIPELINE = new Set(['if', 'switch', 'foreach', 'loop', 'try', 'jump', 'block']);
const ITEM_VARIABLES = new Set(['_', 'args', 'input']);

export function variableText(name: string): string {
  return /^\w+$/.test(name) ? `$${name}` : `\${${name.replace(/[`{}]/g, '`$&')}}`;
}

function accountText({ userName, variable }: Account): string {
  if (userName === undefined) return variable === undefined ? '(Get-Credential)' : variableText(variable);
  return `(Get-Credential -UserName ${typeof userName === 'string' ? quote(userName) : userName.text} -Message 'Sign in')`;
}

function entriesText(run: Run, table: Table, depth: number): string {
  const entries = run.entriesOf(table).map(({ name, value }) => `${quote(name)} = ${literal(run, value, depth + 1)}`);
  return `{ ${entries.join('; ')} }`;
}

function writtenOut(run: Run, value: Datum, depth: number): string {
  // `$()` would be $null, which some operators treat differently from no output.
  if (value === undefined) return '(& { })';
  if (value === null || typeof value === 'boolean') return `$${value}`;
  if (typeof value === 'string') return quote(value);
  if (typeof value !== 'object')
    return `(${value}${typeof value === 'number' && /^-?\d+$/.test(String(value)) ? '.0' : ''})`;
  if (value instanceof Unknown) return value.text;
  if (value instanceof Char) return `([char]${value.text.charCodeAt(0)})`;
  if (value instanceof Account) return accountText(value);
  if (value instanceof Secret) return value.account ? accountText(value.account) + value.path : WITHHELD;
  if (value instanceof Code) return run.source.slice(value.script);
  if (value instanceof Nested) return `$(${value.type} ${entriesText(run, value.table, depth)})`;
  if (value instanceof Table)
    return value.isObject || value.isOrdered
      ? `([${value.isObject ? 'pscustomobject' : 'ordered'}]@${entriesText(run, value, depth)})`
      : `@${entriesText(run, value, depth)}`;
  const items = value.map((item) => `${Array.isArray(item) ? ',' : ''}${literal(run, item, depth + 1)}`);
  return `@(${items.join('; ')})`;
}

/** PowerShell for a value, which needs no parentheses around it. */
export function literal(run: Run, value: Datum, depth = 0): string {
  if (depth > MAX_NESTING) run.fail(`uses a value that is nested more than ${MAX_NESTING} levels deep`);
  const text = writtenOut(run, run.current(value), depth);
  run.spend(1);
  run.allocateText(text.length);
  return text;
}

class Rewriter {
  readonly #assigned: ReadonlyMap<string, Variable>;
  /** Functions of the script that are being written in, so that one which calls itself ends. */
  static readonly #inlining = new Set<Syntax>();

  constructor(
    private readonly run: Run,
    private readonly root: Syntax,
  ) {
    this.#assigned = effectsOf(root).assigned;
  }

  text(syntax: Syntax): string {
    const { source } = this.run;
    let text = '';
    let at = syntax.start;
    walk(syntax, (part) => {
      this.run.spend(1);
      const replacement = part.start < at ? undefined : this.#replacement(part);
      if (!replacement) return true;
      text += source.text.slice(at, part.start) + replacement.text;
      this.run.allocateText(text.length > 1e6 ? text.length : 0);
      at = replacement.end;
      return true;
    });
    text += source.text.slice(at, syntax.end);
    this.run.allocateText(text.length);
    return text;
  }

  #replacement(part: Syntax): { text: string; end: number } | undefined {
    if (part.kind === 'template') return { text: this.#template(part), end: part.end };
    if (part.kind === 'variable') return this.#folded(part, []);
    if (part.kind === 'chain' && part.target.kind === 'variable') return this.#folded(part.target, part.steps);
    if (part.kind !== 'command' || part.operator) return undefined;
    const script = this.run.scope.findFunction(commandName(part) ?? '');
    if (script?.kind !== 'script' || Rewriter.#inlining.has(script) || Rewriter.#inlining.size > 8) return undefined;
    Rewriter.#inlining.add(script);
    try {
      const inner = new Rewriter(this.run, script);
      const listed = script.parameters.filter(({ variable }) => variable.start < script.start);
      const parameters = listed.map(
        ({ variable, type, fallback }) =>
          `${type ? `[${type}]` : ''}${variableText(variable.written)}${fallback ? ` = ${inner.text(fallback)}` : ''}`,
      );
      const head = parameters.length > 0 ? ` param(${parameters.join(', ')})` : '';
      return { text: `& {${head}${inner.text(script).slice(1)}`, end: part.name.end };
    } finally {
      Rewriter.#inlining.delete(script);
    }
  }

  /** A variable's value, after as many of the steps as can be taken. */
  #folded(variable: Variable, steps: Chain['steps']): { text: string; end: number } | undefined {
    const { run } = this;
    const isItem = ITEM_VARIABLES.has(variable.name);
    const cell = this.#assigned.has(variable.name) ? undefined : run.scope.find(variable);
    if (!cell || (isItem && this.#inScriptBlock(variable))) return undefined;
    let { value } = cell;
    let { end } = variable;
    if (variable.splatted) {
      if (!(value instanceof Table)) return undefined;
      const pairs = run.entriesOf(value).filter((entry) => /^\w+$/.test(entry.name));
      return { text: pairs.map((entry) => `-${entry.name}:${literal(run, entry.value)}`).join(' '), end };
    }
    for (const step of steps) {
      if (step.access === 'call' || step.key.kind !== 'constant') break;
      const next = attempt(() => ({ value: afterStep(run, run.current(value), step) }));
      // What our own data file lacks stays the reference that it was.
      if (!next && run.surroundings.isWrittenByRevdsc && /^(configurationdata|allnodes|node)$/.test(variable.name))
        return { text: run.source.slice(variable), end: variable.end };
      if (!next) break;
      [value, end] = [next.value, step.end];
    }
    return value instanceof Table && value.isPartial ? undefined : { text: literal(run, value), end };
  }

  #inScriptBlock(variable: Variable): boolean {
    let isInside = false;
    walk(this.root, (part) => {
      const holds = part.start <= variable.start && variable.end <= part.end;
      this.run.spend(1);
      isInside ||= holds && part.kind === 'script';
      return holds;
    });
    return isInside;
  }

  #template(template: Template): string {
    const { source } = this.run;
    const inner = template.parts.map((part) => (typeof part === 'string' ? part : this.text(part)));
    const isKept = (part: string | Syntax, index: number): boolean =>
      typeof part === 'string' || inner[index] === source.slice(part);
    if (template.parts.every(isKept) && !(template.bare && template === this.root)) return source.slice(template);
    const pieces = template.parts.map((part, index) => {
      if (typeof part === 'string') return expanding(part);
      const text = inner[index]!;
      const plain = text.length < 10_000 ? /^(?:\$\()?'((?:[^'‘-‛]|'')*)'\)?$/.exec(text)?.[1] : undefined;
      if (plain !== undefined) return expanding(plain.replaceAll("''", "'"));
      const [after, more] = template.parts.slice(index + 1, index + 3) as [string, Syntax?];
      const endsItself = /^\$\w+$/.test(text) && (after === '' ? !more : /^[ ./\\@,;-]/.test(after));
      return part.kind === 'subexpression' || endsItself ? text : `$(${text})`;
    });
    return `"${pieces.join('')}"`;
  }
}

/** Text as it stands between double quotes. */
function expanding(text: string): string {
  // With a line break in it, any text is quoted in the expanding way.
  return quote(`\n${text}`).slice(3, -1);
}

/** The assignments that give a statement the values that the variables it changes had before it. */
function setUp(run: Run, syntax: Syntax, earlier: EarlierValues | undefined): string {
  let text = '';
  const { assigned, variables } = effectsOf(syntax);
  for (const [name, variable] of assigned) {
    // Every -match sets it, and few mind what the last one left.
    if (name === 'matches' && !variables.has(name)) continue;
    const value = earlier ? earlier.get(name) : run.scope.find(variable)?.value;
    if (value !== undefined) text += `${variableText(variable.written)} = ${literal(run, value)}; `;
  }
  return text;
}

/** A piece of script as an expression that stands on its own. With `result`, its value is that variable's afterwards. */
export function keptExpression(run: Run, syntax: Syntax, earlier?: EarlierValues, result?: Variable): Unknown {
  const text = new Rewriter(run, syntax).text(syntax);
  const before = setUp(run, syntax, earlier);
  if (result) return new Unknown(`(& { ${before}$null = $(${text}); ${variableText(result.written)} })`);
  if (before) return new Unknown(`(& { ${before}${text} })`);
  if (PRIMARY.has(syntax.kind)) return new Unknown(text);
  return new Unknown(NOT_A_PIPELINE.has(syntax.kind) ? `$(${text})` : `(${text})`);
}
