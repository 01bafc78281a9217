import {
  constant,
  walk,
  type Chain,
  type Command,
  type ScriptBlock,
  type Step,
  type Syntax,
  type Variable,
} from '../syntax/tree.js';

const CHANGING_METHOD = /^(?:add|remove|insert|clear|append|set|sort|reverse|push|pop|enqueue|dequeue|copy)/i;

/** The changing methods that strings and dates lack. A call of one always changes the object that it is called on. */
const SURELY_CHANGING_METHOD = /^(?:add|addrange|removeat|clear|append\w*|set\w*|push|enqueue)$/i;
/** Commands whose first argument names a variable that they change. */
const VARIABLE_COMMAND = /^(?:(?:set|new|remove|clear)-variable|set|sv|nv|rv|clv)$/;
/** `-OutVariable`, `-ErrorVariable`, and `-Variable` of Tee-Object. */
const VARIABLE_PARAMETER = /^(?:(?:out|error|warning|pipeline|binding)?variable|[oewp]v)$/;

/** A list, table or object that may be changed in place. */
export interface Change {
  target: Syntax;
  /** The members and indexes that lead from the target to the changed object. */
  steps: Step[];
  /** The object is changed whatever its type, so the change counts even if the object is unknown. */
  isSure: boolean;
}

/** What a piece of script may do, told from its syntax alone. */
export interface Effects {
  /** By name. */
  assigned: Map<string, Variable>;
  changed: Change[];
  /** The outermost nodes and resources. */
  blocks: Syntax[];
  commands: Command[];
  /** Those that are read, by name. */
  variables: Map<string, Variable>;
}

const found = new WeakMap<Syntax, Effects>();

function noteTarget(target: Syntax, effects: Effects): void {
  if (target.kind === 'variable') effects.assigned.set(target.name, target);
  else if (target.kind === 'chain')
    effects.changed.push({ target: target.target, steps: target.steps.slice(0, -1), isSure: true });
  else if (target.kind === 'cast') noteTarget(target.operand, effects);
  else if (target.kind === 'list') for (const item of target.items) noteTarget(item, effects);
}

function noteCalls(chain: Chain, effects: Effects): void {
  const index = chain.steps.findIndex(
    ({ access, key }) => access === 'call' && key.kind === 'constant' && CHANGING_METHOD.test(String(key.value)),
  );
  if (index < 0) return;
  const step = chain.steps[index]!;
  // [array]::Sort($list) changes its argument.
  const [target = chain.target] = step.isStatic ? step.arguments : [];
  const isSure = !step.isStatic && step.key.kind === 'constant' && SURELY_CHANGING_METHOD.test(String(step.key.value));
  effects.changed.push({ target, steps: chain.steps.slice(0, index), isSure });
}

function noteChanged(object: Syntax | undefined, effects: Effects): void {
  if (object) effects.changed.push({ steps: [], target: object, ...(object.kind === 'chain' && object), isSure: true });
}

function noteNamed(names: Syntax | undefined, effects: Effects): void {
  for (const item of names?.kind === 'list' ? names.items : names ? [names] : []) {
    const written = item.kind === 'constant' && /^\+?(\w+)$/.exec(String(item.value))?.[1];
    if (written)
      noteTarget(
        { ...item, kind: 'variable', name: written.toLowerCase(), written, scope: '', splatted: false },
        effects,
      );
  }
}

/** Commands change variables and objects too. `input` is what the pipeline starts with. */
function noteCommand(command: Command, input: Syntax | undefined, effects: Effects): void {
  const given = command.arguments;
  const valuesOf = (parameter: RegExp): (Syntax | undefined)[] =>
    given.flatMap(({ name, value }, at) => (name && parameter.test(name) ? [value ?? given[at + 1]?.value] : []));
  const name = commandName(command) ?? '';
  if (VARIABLE_COMMAND.test(name)) noteNamed(valuesOf(/^n(?:ame)?$/)[0] ?? given[0]?.value, effects);
  if (name === 'add-member') noteChanged(valuesOf(/^in/)[0] ?? input, effects);
  for (const names of valuesOf(VARIABLE_PARAMETER)) noteNamed(names, effects);
}

export function effectsOf(syntax: Syntax): Effects {
  const known = found.get(syntax);
  if (known) return known;
  const effects: Effects = { assigned: new Map(), changed: [], blocks: [], commands: [], variables: new Map() };
  let blockEnd = -1;
  walk(syntax, (part) => {
    if (part.kind === 'assign') noteTarget(part.target, effects);
    else if (part.kind === 'foreach') noteTarget(part.variable, effects);
    else if (part.kind === 'chain') noteCalls(part, effects);
    else if (part.kind === 'command') effects.commands.push(part);
    else if (part.kind === 'pipeline') for (const command of part.commands) noteCommand(command, part.input, effects);
    else if (part.kind === 'binary' && part.operators.some((name) => name.endsWith('match')))
      noteNamed(constant('Matches', part.start, part.start), effects);
    else if (part.kind === 'variable') effects.variables.set(part.name, part);
    else if (part.kind === 'cast' && part.type === 'ref') noteTarget(part.operand, effects);
    else if (part.kind === 'script') for (const { variable } of part.parameters) noteTarget(variable, effects);
    else if ((part.kind === 'node' || (part.kind === 'block' && part.name)) && part.start >= blockEnd) {
      effects.blocks.push(part);
      blockEnd = part.end;
    }
    return part.kind !== 'configuration' || part === syntax;
  });
  found.set(syntax, effects);
  return effects;
}

/** The name of a command in lower case and without its module, unless it is computed. */
export function commandName({ name }: Command): string | undefined {
  if (name.kind !== 'constant') return undefined;
  return String(name.value)
    .toLowerCase()
    .replace(/^[a-z][\w.]*\\(?=\w+-\w+$)/, '');
}

const foundLocal = new WeakMap<ScriptBlock, Set<Syntax>>();

/**
 * The assignments for which PowerShell looks at no outer variable: those of the body itself, unless it
 * dot-sources, traps or names variables in commands, which keeps PowerShell from compiling them as locals.
 */
export function localAssignments(body: ScriptBlock): Set<Syntax> {
  let assignments = foundLocal.get(body);
  if (assignments) return assignments;
  let isCompiled = true;
  assignments = new Set();
  walk(body.body, (part) => {
    if (part.kind === 'assign') assignments.add(part);
    if (part.kind === 'declaration' && part.word === 'trap') isCompiled = false;
    if (part.kind === 'command' && (part.operator === '.' || VARIABLE_COMMAND.test(commandName(part) ?? '')))
      isCompiled = false;
    return part.kind !== 'script';
  });
  if (!isCompiled) assignments.clear();
  foundLocal.set(body, assignments);
  return assignments;
}
