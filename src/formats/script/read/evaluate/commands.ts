import { own } from '../../../../model/values.js';
import { setOwn } from '../../../../model/values.js';
import { typeName } from '../syntax/script-blocks.js';
import type { Command, Pipeline, ScriptBlock } from '../syntax/tree.js';
import { bind, callScript } from './calls.js';
import { callConfiguration } from './configurations.js';
import { scalarText } from './convert.js';
import { Code, Secret, Table, attempt, collapsed, itemsOf, known, piped, unresolved, type Datum } from './data.js';
import { commandName, effectsOf } from './effects.js';
import { evaluate, settle } from './expressions.js';
import { accountOf, newObject } from './new-object.js';
import { PIPELINE_COMMANDS, type KnownCommand } from './pipeline-commands.js';
import { literal } from './kept-expressions.js';
import { warnOfTypeName } from './common-mistakes.js';
import type { Run } from './run.js';

const COMMON_PARAMETERS = new Set(['erroraction', 'warningaction', 'verbose', 'debug']);

function joinedPath(parent: string, child: string): string {
  // The result is the one on Windows, where DSC scripts are compiled.
  if (parent === '' || /^[a-z]+:\/\//i.test(parent)) unresolved();
  return `${parent.replace(/[\\/]$/, '')}\\${child.replace(/^[\\/]/, '')}`.replaceAll('/', '\\');
}

function noteImports(run: Run, modules: Datum, version: Datum): void {
  for (const module of itemsOf(modules)) {
    const facts = module instanceof Table ? module : undefined;
    const name = facts ? facts.get('ModuleName') : module;
    const number = facts ? (facts.get('RequiredVersion') ?? facts.get('ModuleVersion')) : version;
    if (typeof name !== 'string') continue;
    const pinned = attempt(() => scalarText(number)) || undefined;
    run.imports.push({ name, version: pinned });
    if (pinned) setOwn(run.versions, name, pinned);
  }
}

const COMMANDS: [names: string, command: KnownCommand][] = [
  ...PIPELINE_COMMANDS,
  [
    'get-credential',
    {
      names: ['credential', 'username', 'message', 'title'],
      isLenient: true,
      output: (_, { named }) => [accountOf(named.get('username') ?? named.get('credential'))],
    },
  ],
  [
    'get-automationpscredential',
    {
      names: ['name'],
      isLenient: true,
      output(run, { named }) {
        const asset = named.get('name');
        return [accountOf(typeof asset === 'string' ? (own(run.surroundings.assets, asset) ?? asset) : asset)];
      },
    },
  ],
  ['convertto-securestring', { names: [], isLenient: true, output: () => [new Secret()] }],
  [
    'new-object',
    {
      names: ['typename', 'argumentlist', 'property'],
      output(run, { named }) {
        const type = typeName(scalarText(named.get('typename')));
        const properties = named.get('property');
        const isCustom = /^(?:ps(?:custom)?)?object$/.test(type) && !named.has('argumentlist');
        if (properties === undefined)
          return [isCustom ? Table.of([], true) : newObject(type, itemsOf(named.get('argumentlist')))];
        return isCustom && properties instanceof Table ? [Table.of(run.entriesOf(properties), true)] : unresolved();
      },
    },
  ],
  [
    'add-member',
    {
      names: ['membertype', 'name', 'value', 'inputobject', 'notepropertyname', 'notepropertyvalue', 'type'],
      positions: 3,
      switches: ['force', 'passthru'],
      output(run, { named }, input = itemsOf(named.get('inputobject'))) {
        const kind = named.get('membertype') ?? named.get('type');
        const isShort = named.has('notepropertyname');
        if (!isShort && scalarText(kind).toLowerCase() !== 'noteproperty') unresolved();
        const name = scalarText(named.get(isShort ? 'notepropertyname' : 'name'));
        for (const item of input) {
          const isFree = item instanceof Table && item.isObject && (item.get(name) === undefined || named.has('force'));
          run.write(
            isFree ? item.cell(name) : unresolved(),
            named.get(isShort ? 'notepropertyvalue' : 'value') ?? null,
          );
        }
        return named.has('passthru') ? input : [];
      },
    },
  ],
  [
    'join-path',
    {
      names: ['path', 'childpath'],
      output(run, { named }) {
        const [parent, child] = [scalarText(named.get('path')), scalarText(named.get('childpath'))];
        run.allocateText(parent.length + child.length);
        return [joinedPath(parent, child)];
      },
    },
  ],
  [
    'import-powershelldatafile',
    {
      names: ['path', 'literalpath'],
      output: (run, { named }) => [
        run.surroundings.dataFile(named.get('path') ?? named.get('literalpath')) ?? unresolved(),
      ],
    },
  ],
  [
    'import-localizeddata',
    {
      names: ['basedirectory', 'filename'],
      positions: 0,
      output(run, { named }) {
        const isBeside = /^\$PSScriptRoot$/i.test(literal(run, named.get('basedirectory')));
        const file = scalarText(named.get('filename')).replace(/(?:\.psd1)?$/i, '.psd1');
        return [(isBeside && run.surroundings.dataFile(file)) || unresolved()];
      },
    },
  ],
  [
    'import-dscresource',
    {
      names: ['name', 'modulename', 'moduleversion'],
      isLenient: true,
      output(run, { named }) {
        noteImports(run, named.get('modulename'), named.get('moduleversion'));
        return [];
      },
    },
  ],
  [
    'set-variable new-variable set sv nv',
    {
      names: ['name', 'value', 'scope'],
      positions: 2,
      isLenient: true,
      output(run, { named }, input) {
        const [written, scope] = [scalarText(named.get('name')), scalarText(named.get('scope')).toLowerCase()];
        const value = input ? collapsed(input) : named.get('value');
        const isCounted = /^\d+$/.test(scope);
        let home = run.scope;
        for (let up = isCounted ? Number(scope) : 0; up > 0; up--) home = home.parent ?? unresolved();
        const cell = home.own({ name: written.toLowerCase(), written, scope: isCounted ? '' : scope });
        run.write(cell, (input || named.has('value') ? value : cell.value) ?? null);
        return [];
      },
    },
  ],
  [
    'write-output echo',
    { names: ['inputobject'], output: (_, { named }, input) => input ?? itemsOf(named.get('inputobject')) },
  ],
  [
    'out-null write-host write-verbose write-debug write-warning write-information write-progress import-module set-strictmode',
    { names: [], isLenient: true, output: () => [] },
  ],
];

let knownCommands: Map<string, KnownCommand> | undefined;

function knownCommand(name: string): KnownCommand | undefined {
  knownCommands ??= new Map(COMMANDS.flatMap(([names, command]) => names.split(' ').map((one) => [one, command])));
  return knownCommands.get(name);
}

/** Another script, or text run as code, may make resources that nothing here shows. */
function noteUnseenCode(run: Run, command: Command, name: string | undefined): never {
  warnOfTypeName(run, command);
  const runsCode = command.operator !== '' || name === undefined || /^(?:invoke-expression|iex)$|\.ps1$/.test(name);
  if (runsCode && (run.configurationDepth > 0 || command.operator === '.'))
    run.noteUnresolvedFlow('code', command.start);
  return unresolved();
}

function scriptFile(run: Run, { name, start }: Command, target: Datum): ScriptBlock | undefined {
  const path = target ?? (name.kind === 'constant' ? name.value : undefined);
  return run.surroundings.script(path, start);
}

function outputOfCommand(run: Run, command: Command, input: Datum[] | undefined): Datum[] {
  const target = command.operator ? settle(run, command.name) : undefined;
  const name = typeof target === 'string' ? target.toLowerCase() : commandName(command);
  const defined =
    target instanceof Code ? target.script : (run.scope.findFunction(name ?? '') ?? scriptFile(run, command, target));
  if (defined?.kind === 'configuration') {
    callConfiguration(run, defined, command);
    return [];
  }
  if (defined) return input ? unresolved() : callScript(run, defined, command.arguments, command.operator === '.');

  const builtIn = knownCommand(name ?? '') ?? noteUnseenCode(run, command, name);
  const bound = bind(run, command.arguments, builtIn);
  if (builtIn.isLenient) return builtIn.output(run, bound, input);
  const isTaken = (parameter: string): boolean =>
    builtIn.names.includes(parameter) ||
    Boolean(builtIn.switches?.includes(parameter)) ||
    COMMON_PARAMETERS.has(parameter);
  if (bound.rest.length > 0 || ![...bound.named.keys()].every(isTaken)) unresolved();
  run.spend(input?.length ?? 0);
  return builtIn.output(run, bound, input && known(input));
}

/** PowerShell takes each item through all the commands in turn, which shows where one reads what an earlier one sets. */
function sharesVariables(run: Run, commands: Command[]): boolean {
  const earlier = new Set<string>();
  return commands.some((command) => {
    const { assigned, variables } = effectsOf(command);
    run.spend(variables.size);
    const reads = [...variables.keys()].some((name) => earlier.has(name) && !assigned.has(name));
    for (const name of assigned.keys()) earlier.add(name);
    return reads;
  });
}

export function runPipeline(run: Run, { input, commands }: Pipeline, output: Datum[]): void {
  if (commands.length > 1 && sharesVariables(run, commands)) unresolved();
  const isSink = knownCommand(commandName(commands[0]!) ?? '')?.isLenient;
  let items = input && piped(isSink ? settle(run, input) : evaluate(run, input));
  for (const command of commands) {
    items = outputOfCommand(run, command, items);
    if (command.isRedirected) items = [];
  }
  run.allocateList(items!.length);
  for (const item of items!) output.push(item);
}
