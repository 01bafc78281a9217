import type { DocumentRow } from '../../../../model/configuration.js';
import { flaggedByName } from '../../../../model/secrets/text.js';
import type { ReadContext } from '../../../format.js';
import { MAX_EVALUATION_DEPTH, MAX_LOOP_PASSES, MAX_STEPS, MAX_VALUE_LENGTH } from '../limits.js';
import type { Source } from '../syntax/source.js';
import type { ConfigurationSyntax, Jump, ScriptBlock, Syntax, Variable } from '../syntax/tree.js';
import { Unknown, known, type Cell, type Code, type Datum, type Table } from './data.js';

const OUTERMOST_SCOPES = new Set(['script', 'global']);
const PLAIN_SCOPES = new Set(['', 'local', 'private', 'variable', 'using']);

/** As in PowerShell, a scope sees its caller's variables, and assigns to its own. */
export class Scope {
  readonly cells = new Map<string, Cell>();
  readonly functions = new Map<string, ScriptBlock | ConfigurationSyntax>();
  readonly outermost: Scope;

  /** `body` is the function, node or configuration whose scope this is. */
  constructor(
    readonly parent?: Scope,
    readonly body?: ScriptBlock,
  ) {
    this.outermost = parent?.outermost ?? this;
  }

  define(name: string, value: Datum, type?: string): void {
    this.cells.set(name.toLowerCase(), { name, value: flaggedByName(name, value), type });
  }

  find(variable: Pick<Variable, 'name' | 'scope'>): Cell | undefined {
    const { name, scope } = variable;
    if (OUTERMOST_SCOPES.has(scope)) return this.outermost.cells.get(name);
    if (PLAIN_SCOPES.has(scope)) return this.cells.get(name) ?? this.parent?.find(variable);
    // Of `$env:` and the other drives, only what the script has put there is known.
    const cell = this.outermost.cells.get(`${scope}:${name}`);
    return cell?.value === undefined ? undefined : cell;
  }

  /** The cell that an assignment changes. A new one starts with the value that it hides. */
  own(variable: Pick<Variable, 'name' | 'scope' | 'written'>): Cell {
    const { cells } = PLAIN_SCOPES.has(variable.scope) ? this : this.outermost;
    const isDrive = !OUTERMOST_SCOPES.has(variable.scope) && !PLAIN_SCOPES.has(variable.scope);
    const key = isDrive ? `${variable.scope}:${variable.name}` : variable.name;
    if (!cells.has(key)) cells.set(key, { name: variable.written, value: this.find(variable)?.value });
    return cells.get(key)!;
  }

  findFunction(name: string): ScriptBlock | ConfigurationSyntax | undefined {
    return this.functions.get(name) ?? this.parent?.findFunction(name);
  }
}

/** A condition, loop, node name or call that cannot be resolved without running the script, and the resources under it. */
export interface UnresolvedFlow {
  at: number;
  kind: 'condition' | 'repetition' | 'node' | 'code';
  /** Each with the checksum of the condition that it was read under. */
  rows: Map<DocumentRow, string>;
  /** The checksum of the condition of the branch that is being read. */
  condition: string;
}

/** Thrown by break, continue, return, exit and throw. */
export class JumpTaken {
  constructor(
    readonly word: Jump['word'],
    readonly label?: string,
  ) {}
}

/** What the evaluation needs of the world outside the script. */
export interface Surroundings {
  /** What a variable gets when the script assigns it this value. */
  assigned?(variable: string, value: Datum): Datum;
  context: ReadContext;
  /** Accounts by the name of their Azure Automation asset. */
  assets: Readonly<Record<string, string>>;
  /** revdsc wrote the script, so what its data lacks was unknown already in its source. */
  isWrittenByRevdsc: boolean;
  /** The configuration data, given what the script passes as that, if anything. */
  configurationData(passed: Datum, at: number): Table | undefined;
  /** The data file at a path, if it is to be found. */
  dataFile(path: Datum): Table | undefined;
  /** The script at a path that is dot-sourced or called, if it is to be found. `at` is the offset of the call. */
  script(path: Datum, at: number): ScriptBlock | undefined;
  /** The composite resource of this name in a module that the script imports, if that is at hand. */
  composite(type: string): ConfigurationSyntax | undefined;
}

/** Statements, expressions and calls hold one another. The code for an inner part reaches the outer ones through this. */
export interface Interpreter {
  execute(run: Run, syntax: Syntax, output: Datum[]): void;
  executeAll(run: Run, statements: readonly Syntax[], output: Datum[]): void;
  outputOf(run: Run, statements: readonly Syntax[]): Datum[];
  decide(run: Run, test: Syntax): boolean | string;
  evaluate(run: Run, syntax: Syntax): Datum;
  settle(run: Run, syntax: Syntax): Datum;
  callOnItem(run: Run, code: Code, item: Datum): Datum[];
}

/** The state of one evaluation. It runs nothing: it works out values, and gives up where it cannot. */
export class Run {
  scope = new Scope();
  node: string | null = null;
  /** Where the evaluation is, for messages. */
  at = 0;
  /** How many configurations are being read, one within the other. */
  configurationDepth = 0;
  /** Whether the configuration that is read is one for the Local Configuration Manager. */
  isMeta = false;
  readonly rows: DocumentRow[] = [];
  /** The rows that are the Local Configuration Manager's. */
  readonly settings = new Set<DocumentRow>();
  readonly nodes = new Set<string>();
  readonly imports: { name: string; version?: string }[] = [];
  /** The versions of modules that the script has named so far. */
  readonly versions: Record<string, string> = {};
  /** The rows that each use of a configuration as a resource stands for, by node and `[Type]name`. */
  readonly composites = new Map<string, DocumentRow[]>();
  /** The members of the script's own enumerations, by name in lower case. */
  readonly enumerations = new Map<string, string[]>();
  readonly configurationsRead = new Set<ConfigurationSyntax>();
  /** When each block was last read, counted in steps. */
  readonly readAt = new Map<Syntax, number>();
  readonly unresolvedFlows = new Map<number, UnresolvedFlow>();
  /** The unresolved conditions and loops around the statement that is being read. */
  readonly enclosingFlows: UnresolvedFlow[] = [];
  /** Each break, continue or return under an unresolved condition. The resources that follow one may not apply. */
  possibleJumps: { jumpTaken: JumpTaken; flow: UnresolvedFlow; condition: string }[] = [];
  /** While a branch is tried: the cells that it changed, with their earlier values. */
  undoLog: Map<Cell, Datum> | undefined;
  /** Lists and hashtables that unresolved code may have changed, each with the unknown value that replaces it. */
  readonly changedByUnresolvedCode = new Map<Datum, Unknown>();
  /** How many try statements with a catch are around what is read now. */
  catching = 0;
  /** How often a piece of script was left unresolved. */
  unresolvedCount = 0;
  steps = 0;
  readonly #knownLists = new WeakSet<Datum[]>();
  #passes = 0;
  #depth = 0;

  constructor(
    readonly source: Source,
    readonly surroundings: Surroundings,
    readonly interpreter: Interpreter,
  ) {
    // Outside strings, the parser has made these into constants.
    for (const value of [true, false, null]) this.scope.define(String(value), value);
  }

  fail(message: string, at = this.at): never {
    return this.source.fail(message, at);
  }

  warn(group: string, message: string, at = this.at): void {
    const { diagnostics } = this.surroundings.context;
    diagnostics.warnOnce(`${this.source.file} ${group}`, message, () => this.source.place(at));
  }

  spend(steps: number): void {
    if ((this.steps += steps) > MAX_STEPS + this.source.text.length)
      this.fail(`takes more than ${MAX_STEPS / 1e6} million steps to work out; compile it and read the MOF instead`);
  }

  allocateText(length: number): void {
    this.#allocate(length, 16);
  }

  allocateList(length: number): void {
    this.#allocate(length, 4);
  }

  entriesOf(table: Table): Cell[] {
    const entries = table.entries();
    this.spend(entries.length * 2);
    return entries;
  }

  /** Gives up unless all of a list's items are known. It is searched once, so that a loop over its indexes stays linear. */
  knownList(list: Datum[]): Datum[] {
    if (!this.#knownLists.has(list)) {
      this.spend(list.length / 16);
      this.#knownLists.add(known(list));
    }
    return list;
  }

  setItem(list: Datum[], index: number, value: Datum): void {
    if (value instanceof Unknown) this.#knownLists.delete(list);
    list[index] = value;
  }

  countPass(loop: Syntax): void {
    if (++this.#passes > MAX_LOOP_PASSES)
      this.fail(`the loops of this script make more than ${MAX_LOOP_PASSES / 1e6} million passes`, loop.start);
  }

  descend(syntax: Syntax): void {
    this.at = syntax.start;
    this.spend(1);
    if (++this.#depth > MAX_EVALUATION_DEPTH)
      this.fail(`calls and expressions are nested more than ${MAX_EVALUATION_DEPTH} levels deep`);
  }

  ascend(): void {
    this.#depth--;
  }

  write(cell: Cell, value: Datum): void {
    if (this.undoLog && !this.undoLog.has(cell)) this.undoLog.set(cell, cell.value);
    cell.value = flaggedByName(cell.name, value);
  }

  /** The value itself, or an unknown one if it is a list or hashtable that unresolved code may have changed since. */
  current(value: Datum): Datum {
    return this.changedByUnresolvedCode.size === 0 ? value : (this.changedByUnresolvedCode.get(value) ?? value);
  }

  inScope<T>(scope: Scope, work: () => T): T {
    const outer = this.scope;
    this.scope = scope;
    try {
      return work();
    } finally {
      this.scope = outer;
    }
  }

  noteUnresolvedFlow(kind: UnresolvedFlow['kind'], at: number, condition = ''): UnresolvedFlow {
    let flow = this.unresolvedFlows.get(at);
    if (!flow) this.unresolvedFlows.set(at, (flow = { at, kind, rows: new Map(), condition }));
    flow.condition = condition;
    if (kind === 'repetition') flow.kind = kind;
    return flow;
  }

  underFlow<T>(flow: UnresolvedFlow, work: () => T): T {
    this.enclosingFlows.push(flow);
    try {
      return work();
    } finally {
      this.enclosingFlows.pop();
    }
  }

  #allocate(length: number, perStep: number): void {
    if (length > MAX_VALUE_LENGTH) this.fail(`makes a text or list longer than ${MAX_VALUE_LENGTH / 1e6} million`);
    this.spend(length / perStep);
  }
}
