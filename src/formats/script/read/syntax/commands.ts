import { blockAfter, mayStartBlock } from './blocks.js';
import { commaList, expression, operand, operatorName } from './expressions.js';
import { NUMBER, numberValue } from './numbers.js';
import { isDoubleQuote, isSingleQuote, type Scanner } from './scanner.js';
import { bareWord, endsWord, variable } from './strings.js';
import { constant, type Argument, type Command, type Syntax } from './tree.js';

const PARAMETER = /[-–—―][\p{L}_?][^\s{}();,|&.[:'"]*:?/uy;
const REDIRECTION = /[\d*]?>(?:&\d|>)?/y;
const CALL_OPERATOR = /&(?!&)|\.(?=[\s$('"{])/y;
const VALUE_START = /[({]|\$\(|@[({'"‘-„\w]/y;
const EXPRESSION_START = /[$@('"‘-„[{,!+–—―-]/y;
const AFTER_NUMBER = /[\s{}();,|&!#%*+./<=>\]–—―-]|$/y;
const ASSIGNMENT = /(?:[-–—―+*/%]|\?\?)?=/y;
const PROPERTIES_START = /\{\s*\w+\s*=/y;
const PIPE = /\|(?!\|)/y;
const PIPELINE_CHAIN = /&&|\|\|/y;
const ASSIGNABLE = new Set(['variable', 'chain', 'cast', 'list']);

/** `$a.b` is an expression, while `$a\b` is a word. */
function startsWithWholeVariable(scanner: Scanner): boolean {
  const start = scanner.at;
  const isWhole = variable(scanner) && (endsWord(scanner.code()) || scanner.sees(/\.[\w$('"]|\[|::/y));
  scanner.at = start;
  return Boolean(isWhole);
}

export function argumentValue(scanner: Scanner): Syntax {
  const code = scanner.code();
  if (isSingleQuote(code) || isDoubleQuote(code) || scanner.sees(VALUE_START)) return operand(scanner);
  if (code === 0x24 && startsWithWholeVariable(scanner)) return operand(scanner);
  const word = bareWord(scanner);
  // A number that is spelt in a special way, such as 007, keeps its spelling when it is used as text.
  const written = scanner.source.slice(word);
  const value = numberValue(written);
  return value !== undefined && String(value) === written ? constant(value, word.start, word.end) : word;
}

/** Takes any redirections, and says whether one of them is of the output. */
function redirectsOutput(scanner: Scanner): boolean {
  let isOutput = false;
  for (let token; (token = scanner.match(REDIRECTION)); scanner.skipSpace()) {
    scanner.skipSpace();
    if (token.includes('&')) continue;
    argumentValue(scanner);
    isOutput ||= /^[1*>]/.test(token);
  }
  return isOutput;
}

function nextArgument(scanner: Scanner): Argument {
  if (scanner.match(/--%[^\r\n|]*/y)) return {};
  const name = scanner.match(PARAMETER)?.slice(1).toLowerCase();
  if (name === undefined) return { value: commaList(scanner, argumentValue) };
  if (!name.endsWith(':')) return { name };
  scanner.skipSpace();
  return { name: name.slice(0, -1), value: commaList(scanner, argumentValue) };
}

function withArguments(scanner: Scanner, head: Omit<Command, 'kind' | 'end'>): Command {
  let end = (head.arguments.at(-1)?.value ?? head.name).end;
  for (scanner.skipSpace(); !scanner.atEnd && scanner.next !== '|' && scanner.next !== '&'; scanner.skipSpace()) {
    const argument = scanner.sees(REDIRECTION) ? undefined : nextArgument(scanner);
    if (!argument && redirectsOutput(scanner)) head.isRedirected = true;
    if (argument) head.arguments.push(argument);
    end = argument?.value?.end ?? scanner.at;
  }
  return { kind: 'command', end, ...head };
}

function command(scanner: Scanner): Command {
  const start = scanner.at;
  const operator = (scanner.match(CALL_OPERATOR) ?? '') as Command['operator'];
  scanner.skipSpace();
  const name = operator ? argumentValue(scanner) : bareWord(scanner);
  return withArguments(scanner, { start, operator, name, arguments: [] });
}

/** A resource starts like a command with at most one argument; only the brace after that tells them apart. */
function blockOrCommand(scanner: Scanner): Syntax {
  const start = scanner.at;
  const type = mayStartBlock(scanner);
  if (type === undefined) return command(scanner);
  const name = constant(type, start, scanner.at);
  scanner.skipSpace();
  const hasName = !scanner.atEnd && !scanner.sees(/[{|&]/y) && !scanner.sees(PARAMETER);
  const value = hasName ? commaList(scanner, argumentValue) : undefined;
  const block = blockAfter(scanner, type, value, start);
  if (block) return block;
  const parsed = withArguments(scanner, { start, operator: '', name, arguments: value ? [{ value }] : [] });
  const { at } = scanner;
  const last = parsed.arguments.at(-1)?.value;
  if (last?.kind === 'script') scanner.at = last.start;
  if (scanner.matchAfterLines(PROPERTIES_START))
    scanner.fail(`the name of this ${type} must be one word, or in quotes`, start);
  scanner.at = at;
  return parsed;
}

function startsExpression(scanner: Scanner): boolean {
  if (scanner.sees(EXPRESSION_START)) return true;
  const start = scanner.at;
  const isNumber = scanner.match(NUMBER) !== undefined && scanner.sees(AFTER_NUMBER);
  scanner.at = start;
  return isNumber;
}

function assignment(scanner: Scanner, target: Syntax, token: string): Syntax {
  const isDiscard = target.kind === 'constant' && target.value === null;
  if (!isDiscard && !ASSIGNABLE.has(target.kind)) scanner.fail('nothing can be assigned to this', target.start);
  const at = scanner.at;
  scanner.skipLines();
  if (scanner.atEnd) scanner.fail('expected a value after =', at);
  const value = scanner.grammar.statement(scanner);
  return {
    kind: 'assign',
    start: target.start,
    end: value.end,
    target,
    operator: operatorName(token.slice(0, -1)),
    value,
  };
}

function pipeline(scanner: Scanner): Syntax {
  const isExpression = startsExpression(scanner);
  const first = isExpression ? expression(scanner) : blockOrCommand(scanner);
  if (!isExpression && first.kind !== 'command') return first;
  const assigns = isExpression && scanner.match(ASSIGNMENT);
  if (assigns) return assignment(scanner, first, assigns);
  if (redirectsOutput(scanner))
    return { kind: 'cast', start: first.start, end: scanner.at, type: 'void', operand: first };
  const commands = first.kind === 'command' ? [first] : [];
  while (scanner.matchAfterLines(PIPE)) {
    scanner.skipLines();
    commands.push(command(scanner));
  }
  if (commands.length === 0) return first;
  const input = isExpression ? first : undefined;
  return { kind: 'pipeline', start: first.start, end: commands.at(-1)!.end, input, commands };
}

/** An expression, an assignment, a resource, or commands joined by `|`, `&&` and `||`. */
export function pipelineChain(scanner: Scanner): Syntax {
  const parts = [pipeline(scanner)];
  while (scanner.match(PIPELINE_CHAIN)) {
    scanner.skipLines();
    parts.push(pipeline(scanner));
  }
  return parts.length === 1 ? parts[0]! : { kind: 'opaque', start: parts[0]!.start, end: parts.at(-1)!.end, parts };
}
