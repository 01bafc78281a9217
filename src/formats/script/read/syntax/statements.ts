import { entriesUntilBrace } from './blocks.js';
import { argumentValue, pipelineChain } from './commands.js';
import { expression, parenthesised } from './expressions.js';
import { NAME, Scanner, type Grammar } from './scanner.js';
import {
  attributes,
  parameterList,
  scriptBlock,
  scriptBody,
  skipDeclaration,
  typeOrAttribute,
} from './script-blocks.js';
import type { Source } from './source.js';
import { variable } from './strings.js';
import type { Clause, ConfigurationSyntax, Jump, ScriptBlock, Syntax } from './tree.js';

const keyword = (words: string): RegExp => new RegExp(`(?:${words})(?=[\\s{}();|&]|<#|$)`, 'iy');
const KEYWORD = keyword(
  'if|foreach|for|while|do|switch|try|function|filter|workflow|configuration|class|enum|trap|data|' +
    'return|break|continue|exit|throw|else|elseif|catch|finally|until',
);
const ELSE_IF = keyword('elseif');
const ELSE = keyword('else');
const WHILE_OR_UNTIL = keyword('while|until');
const FINALLY = keyword('finally');
const DEFAULT = keyword('default');
const IN = /in\b/iy;
const CATCH = /catch\b/iy;
const LABEL = /:\w+(?=\s)/y;
const SUPPORTED_COMMANDS = /-s[^{]*/iy;
const FUNCTION_NAME = /[^\s{}();|&]+/y;

export const GRAMMAR: Grammar = { statement, statementsUntil, bracedStatements, entriesUntilBrace, expression };

export interface ParsedScript {
  script: ScriptBlock;
  /** All that it defines, at any depth. */
  configurations: ConfigurationSyntax[];
}

export function parseScript(source: Source, start = 0, inConfiguration = false): ParsedScript {
  const scanner = new Scanner(source, GRAMMAR);
  scanner.at = start;
  scanner.inConfiguration = inConfiguration;
  return { script: scriptBody(scanner, start, ''), configurations: scanner.configurations };
}

/** Takes the closing bracket too; the empty one stands for the end of the file. */
function statementsUntil(scanner: Scanner, closer: ')' | '}' | '', openedAt: number): Syntax[] {
  const statements: Syntax[] = [];
  for (scanner.skipSeparators(); !scanner.atEnd; scanner.skipSeparators()) {
    const parsed = statement(scanner);
    statements.push(parsed);
    scanner.skipSpace();
    if (!scanner.atEnd && scanner.text[parsed.end - 1] !== '}' && parsed.kind !== 'loop' && !scanner.take('&'))
      scanner.fail('unexpected text; expected an operator or the end of the statement');
  }
  if (closer) scanner.close(closer, openedAt);
  else if (scanner.next !== '') scanner.fail(`this ${scanner.next} closes nothing`);
  return statements;
}

function bracedStatements(scanner: Scanner, after: string): Syntax[] {
  return statementsUntil(scanner, '}', scanner.open('{', after));
}

function ifStatement(scanner: Scanner, start: number): Syntax {
  const clauses: Clause[] = [];
  do clauses.push({ test: parenthesised(scanner, 'if'), body: bracedStatements(scanner, 'the condition') });
  while (scanner.matchAfterLines(ELSE_IF));
  if (scanner.matchAfterLines(ELSE)) clauses.push({ test: undefined, body: bracedStatements(scanner, 'else') });
  return { kind: 'if', start, end: scanner.at, clauses };
}

function forEachStatement(scanner: Scanner, start: number, label: string | undefined): Syntax {
  const openedAt = scanner.open('(', 'foreach');
  scanner.skipLines();
  const item = (scanner.next === '$' && variable(scanner)) || scanner.fail('expected a variable after foreach (');
  if (!scanner.matchAfterLines(IN)) scanner.fail('expected "in" after the variable of foreach');
  scanner.skipLines();
  const items = statement(scanner);
  scanner.close(')', openedAt);
  const body = bracedStatements(scanner, 'foreach (...)');
  return { kind: 'foreach', start, end: scanner.at, variable: item, items, body, label };
}

function forStatement(scanner: Scanner, start: number, label: string | undefined): Syntax {
  const openedAt = scanner.open('(', 'for');
  const [first, test, next] = [0, 1, 2].map(() => {
    scanner.skipLines();
    const part = scanner.atEnd ? undefined : statement(scanner);
    scanner.matchAfterLines(/;/y);
    return part;
  });
  scanner.close(')', openedAt);
  const body = bracedStatements(scanner, 'for (...)');
  return { kind: 'loop', start, end: scanner.at, first, test, next, body, label };
}

function whileStatement(scanner: Scanner, start: number, label: string | undefined): Syntax {
  const test = parenthesised(scanner, 'while');
  const body = bracedStatements(scanner, 'the condition');
  return { kind: 'loop', start, end: scanner.at, test, body, label };
}

function doStatement(scanner: Scanner, start: number, label: string | undefined): Syntax {
  const body = bracedStatements(scanner, 'do');
  const word = scanner.matchAfterLines(WHILE_OR_UNTIL)?.toLowerCase() ?? scanner.fail('expected while or until');
  const test = parenthesised(scanner, word);
  return { kind: 'loop', start, end: scanner.at, test, body, testsLast: true, until: word === 'until', label };
}

function switchStatement(scanner: Scanner, start: number): Syntax {
  const options: string[] = [];
  for (let option; (option = scanner.matchAfterLines(/-[a-z]+/iy));) options.push(option.slice(1).toLowerCase());
  scanner.skipLines();
  const subject = options.at(-1)?.startsWith('f') ? argumentValue(scanner) : parenthesised(scanner, 'switch');
  const openedAt = scanner.open('{', 'switch (...)');
  const clauses: Clause[] = [];
  for (scanner.skipSeparators(); !scanner.atEnd; scanner.skipSeparators()) {
    const test = scanner.match(DEFAULT) ? undefined : argumentValue(scanner);
    clauses.push({ test, body: bracedStatements(scanner, 'the case') });
  }
  scanner.close('}', openedAt);
  return { kind: 'switch', start, end: scanner.at, options, subject, clauses };
}

function tryStatement(scanner: Scanner, start: number): Syntax {
  const body = bracedStatements(scanner, 'try');
  const handlers: Syntax[][] = [];
  while (scanner.matchAfterLines(CATCH)) {
    for (scanner.skipLines(); scanner.next === '['; scanner.skipLines()) {
      typeOrAttribute(scanner);
      scanner.matchAfterLines(/,/y);
    }
    handlers.push(bracedStatements(scanner, 'catch'));
  }
  const last = scanner.matchAfterLines(FINALLY) ? bracedStatements(scanner, 'finally') : undefined;
  if (!last && handlers.length === 0) scanner.fail('this try has no catch or finally', start);
  return { kind: 'try', start, end: scanner.at, body, handlers, last: last ?? [] };
}

function functionStatement(scanner: Scanner, start: number): Syntax {
  const written = scanner.matchAfterLines(FUNCTION_NAME) ?? scanner.fail('expected the name of the function');
  const name = written.toLowerCase().replace(/^\w+:/, '');
  scanner.functionNames.add(name);
  scanner.skipLines();
  const parameters = scanner.next === '(' ? parameterList(scanner) : undefined;
  const script = scriptBlock(scanner, 'the name of the function');
  return { kind: 'function', start, end: scanner.at, name, script: parameters ? { ...script, parameters } : script };
}

function configurationStatement(scanner: Scanner, start: number, isMeta: boolean): Syntax {
  scanner.skipLines();
  if (scanner.next === '{') scanner.fail('Configuration has no name', start);
  const written = argumentValue(scanner);
  const name = written.kind === 'constant' ? String(written.value) : '';
  const { inConfiguration } = scanner;
  scanner.inConfiguration = true;
  const script = scriptBlock(scanner, 'the name of the configuration');
  scanner.inConfiguration = inConfiguration;
  const configuration: ConfigurationSyntax = { kind: 'configuration', start, end: scanner.at, name, script, isMeta };
  scanner.configurations.push(configuration);
  return configuration;
}

/** `data { ... }` is the value of its statements, and `data Name { ... }` assigns that to `$Name`. */
function dataSection(scanner: Scanner, start: number): Syntax {
  const written = scanner.matchAfterLines(NAME);
  scanner.matchAfterLines(SUPPORTED_COMMANDS);
  const body = bracedStatements(scanner, 'data');
  const value: Syntax = { kind: 'subexpression', start, end: scanner.at, body };
  if (written === undefined) return value;
  const name = written.toLowerCase();
  const target: Syntax = { kind: 'variable', start, end: start, name, written, scope: '', splatted: false };
  return { kind: 'assign', start, end: scanner.at, target, operator: '', value };
}

function jumpStatement(scanner: Scanner, start: number, word: Jump['word']): Syntax {
  const end = scanner.at;
  scanner.skipSpace();
  const takesLabel = word === 'break' || word === 'continue';
  const value = scanner.atEnd ? undefined : takesLabel ? argumentValue(scanner) : statement(scanner);
  return { kind: 'jump', start, end: value?.end ?? end, word, value };
}

function anyStatement(scanner: Scanner): Syntax {
  const start = scanner.at;
  const isMeta = scanner.next === '[' && attributes(scanner).includes('dsclocalconfigurationmanager');
  const label = scanner.match(LABEL)?.slice(1).toLowerCase();
  if (label) scanner.skipLines();
  const word = scanner.match(KEYWORD)?.toLowerCase();
  switch (word) {
    case undefined:
      return pipelineChain(scanner);
    case 'if':
      return ifStatement(scanner, start);
    case 'foreach':
      return forEachStatement(scanner, start, label);
    case 'for':
      return forStatement(scanner, start, label);
    case 'while':
      return whileStatement(scanner, start, label);
    case 'do':
      return doStatement(scanner, start, label);
    case 'switch':
      return switchStatement(scanner, start);
    case 'try':
      return tryStatement(scanner, start);
    case 'function':
    case 'filter':
    case 'workflow':
      return functionStatement(scanner, start);
    case 'configuration':
      return configurationStatement(scanner, start, isMeta);
    case 'class':
    case 'enum':
    case 'trap':
      skipDeclaration(scanner);
      return { kind: 'declaration', start, end: scanner.at, word };
    case 'data':
      return dataSection(scanner, start);
    case 'return':
    case 'break':
    case 'continue':
    case 'exit':
    case 'throw':
      return jumpStatement(scanner, start, word);
    default:
      return scanner.fail(`this ${word} belongs to no statement`, start);
  }
}

function statement(scanner: Scanner): Syntax {
  scanner.descend();
  return scanner.ascend(anyStatement(scanner));
}
