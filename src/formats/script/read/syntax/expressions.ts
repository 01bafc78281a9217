import { NUMBER, numberValue } from './numbers.js';
import { isDoubleQuote, isSingleQuote, type Scanner } from './scanner.js';
import { scriptBlock, typeOrAttribute } from './script-blocks.js';
import { hereString, quotedString, subexpression, variable } from './strings.js';
import { constant, type Step, type Syntax } from './tree.js';

const OPERATOR = /[-–—―][a-z]+|\.\.|\?\?(?!=)|[-–—―+*/%](?!=)/iy;
const UNARY = /[-–—―](?:b?not|join|[ci]?split)(?![a-z])|[-–—―]{2}|\+\+|[-–—―+!,]/iy;
const STEP = /\+\+|[-–—―]{2}/y;
const SIGNED_DIGIT = /[-–—―+]\.?\d/y;
const OPERAND_START = /[$@('"‘-„[{\d!+]|\.\d|[-–—―](?:[\d$(.]|b?not\b|join\b|split\b)/iy;
const MEMBER_OPERATOR = /\??\.(?!\.)|::/y;
const MEMBER_NAME = /[\p{L}\p{Nd}_]+/uy;

const COMPARISONS = 'eq ne ge gt le lt like notlike match notmatch replace contains notcontains in notin split'.split(
  ' ',
);
const PRECEDENCE = new Map(
  [
    ['and', 'or', 'xor'],
    ['band', 'bor', 'bxor'],
    [...COMPARISONS.flatMap((name) => [name, `c${name}`, `i${name}`]), 'join', 'is', 'isnot', 'as', 'shl', 'shr'],
    ['??'],
    ['+', '-'],
    ['*', '/', '%'],
    ['f'],
    ['..'],
  ].flatMap((operators, level) => operators.map((operator) => [operator, level] as const)),
);
const KEYWORD_VALUES = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** One spelling for an operator: any dash as `-`, and a named one without it. */
export function operatorName(token: string): string {
  return token
    .replace(/[–—―]/g, '-')
    .replace(/^-(?=[a-z])/i, '')
    .toLowerCase();
}

function number(scanner: Scanner, start: number, negative = false): Syntax {
  const value = numberValue(scanner.match(NUMBER) ?? scanner.fail('expected a value'));
  if (value === undefined) return { kind: 'opaque', start, end: scanner.at, parts: [] };
  return constant(negative ? -value : value, start, scanner.at);
}

export function parenthesised(scanner: Scanner, after: string): Syntax {
  const start = scanner.open('(', after);
  scanner.skipLines();
  const inner = scanner.grammar.statement(scanner);
  scanner.close(')', start);
  return inner;
}

function afterAtSign(scanner: Scanner, start: number): Syntax {
  if (isSingleQuote(scanner.code(1)) || isDoubleQuote(scanner.code(1))) return hereString(scanner);
  if (scanner.take('@(')) {
    const body = scanner.grammar.statementsUntil(scanner, ')', start);
    return { kind: 'array', start, end: scanner.at, body };
  }
  if (!scanner.take('@{')) return variable(scanner) ?? scanner.fail('unexpected @');
  const entries = scanner.grammar.entriesUntilBrace(scanner, start);
  return { kind: 'table', start, end: scanner.at, entries };
}

function primary(scanner: Scanner): Syntax {
  const start = scanner.at;
  const code = scanner.code();
  if (isSingleQuote(code) || isDoubleQuote(code)) return quotedString(scanner);
  switch (scanner.next) {
    case '$': {
      if (scanner.code(1) === 0x28) return subexpression(scanner);
      const found = variable(scanner) ?? scanner.fail('expected the name of a variable after $');
      const value = found.scope === '' ? KEYWORD_VALUES.get(found.name) : undefined;
      return value === undefined ? found : constant(value, start, scanner.at);
    }
    case '@':
      return afterAtSign(scanner, start);
    case '(': {
      const inner = parenthesised(scanner, 'this');
      return { kind: 'parentheses', start, end: scanner.at, inner };
    }
    case '{':
      return scriptBlock(scanner, 'this');
    default:
      return number(scanner, start);
  }
}

function callArguments(scanner: Scanner): Syntax[] {
  const start = scanner.at++;
  const values: Syntax[] = [];
  scanner.skipLines();
  if (scanner.next !== ')') {
    do {
      scanner.skipLines();
      values.push(expression(scanner, false));
      scanner.skipLines();
    } while (scanner.take(','));
  }
  scanner.close(')', start);
  return values;
}

function nextStep(scanner: Scanner): Step | undefined {
  const start = scanner.at;
  if (scanner.take('[') || scanner.take('?[')) {
    scanner.skipLines();
    const key = expression(scanner);
    scanner.close(']', start);
    return { access: 'index', key, arguments: [], isStatic: false, end: scanner.at };
  }
  const operator = scanner.match(MEMBER_OPERATOR);
  if (!operator) return undefined;
  scanner.skipLines();
  const nameAt = scanner.at;
  const name = scanner.match(MEMBER_NAME);
  if (!name && !scanner.sees(OPERAND_START)) scanner.fail('expected the name of a member', nameAt);
  const key = name ? constant(name, nameAt, scanner.at) : primary(scanner);
  const values = scanner.next === '(' ? callArguments(scanner) : scanner.next === '{' && [scriptBlock(scanner, 'this')];
  const access = values ? 'call' : 'member';
  return { access, key, arguments: values || [], isStatic: operator === '::', end: scanner.at };
}

function withSteps(scanner: Scanner, target: Syntax): Syntax {
  const code = scanner.code();
  if (code !== 0x2e && code !== 0x5b && code !== 0x3a && code !== 0x3f) return target;
  const steps: Step[] = [];
  for (let step = nextStep(scanner); step; step = nextStep(scanner)) steps.push(step);
  return steps.length === 0 ? target : { kind: 'chain', start: target.start, end: scanner.at, target, steps };
}

/** A value with its members, indexes and method calls. */
export function operand(scanner: Scanner): Syntax {
  scanner.descend();
  return scanner.ascend(withSteps(scanner, primary(scanner)));
}

function increment(target: Syntax, token: string, step: 'before' | 'after', start: number, end: number): Syntax {
  return {
    kind: 'assign',
    start,
    end,
    target,
    operator: token === '++' ? '+' : '-',
    value: constant(1n, end, end),
    step,
  };
}

function castOrType(scanner: Scanner): Syntax {
  const start = scanner.at;
  const { name, isAttribute } = typeOrAttribute(scanner);
  const end = scanner.at;
  if (isAttribute) scanner.skipLines();
  else scanner.skipSpace();
  if (isAttribute || scanner.sees(OPERAND_START)) {
    const inner = unary(scanner);
    return isAttribute ? inner : { kind: 'cast', start, end: inner.end, type: name, operand: inner };
  }
  scanner.at = end;
  return withSteps(scanner, { kind: 'type', start, end, name });
}

function prefixed(scanner: Scanner, token: string, start: number): Syntax {
  scanner.skipLines();
  const inner = unary(scanner);
  const operator = operatorName(token);
  if (operator === ',') return { kind: 'list', start, end: inner.end, items: [inner] };
  if (operator === '++' || operator === '--') return increment(inner, operator, 'before', start, inner.end);
  return { kind: 'unary', start, end: inner.end, operator, operand: inner };
}

export function unary(scanner: Scanner): Syntax {
  const start = scanner.at;
  if (scanner.sees(SIGNED_DIGIT)) return number(scanner, start, scanner.text[scanner.at++] !== '+');
  const token = scanner.match(UNARY);
  if (token || scanner.next === '[') {
    scanner.descend();
    return scanner.ascend(token ? prefixed(scanner, token, start) : castOrType(scanner));
  }
  const value = operand(scanner);
  scanner.skipSpace();
  const step = value.kind === 'variable' || value.kind === 'chain' ? scanner.match(STEP) : undefined;
  return step ? increment(value, step, 'after', start, scanner.at) : value;
}

/** Items with commas between them, or one item alone. */
export function commaList(scanner: Scanner, item: (scanner: Scanner) => Syntax): Syntax {
  const first = item(scanner);
  scanner.skipSpace();
  if (scanner.next !== ',') return first;
  const items = [first];
  for (; scanner.take(','); scanner.skipSpace()) {
    scanner.skipLines();
    if (scanner.atEnd) scanner.fail('expected a value after the comma');
    items.push(item(scanner));
  }
  return { kind: 'list', start: first.start, end: items.at(-1)!.end, items };
}

function binary(scanner: Scanner, leastLevel: number, commas: boolean): Syntax {
  const first = commas ? commaList(scanner, unary) : unary(scanner);
  const operands = [first];
  const operators: string[] = [];
  for (;;) {
    scanner.skipSpace();
    const before = scanner.at;
    const token = scanner.atEnd ? undefined : scanner.match(OPERATOR);
    if (!token) break;
    const operator = operatorName(token);
    const level = PRECEDENCE.get(operator) ?? scanner.fail('this is no operator', before);
    if (level < leastLevel) {
      scanner.at = before;
      break;
    }
    scanner.skipLines();
    operators.push(operator);
    operands.push(binary(scanner, level + 1, commas));
  }
  if (operators.length === 0) return first;
  return { kind: 'binary', start: first.start, end: operands.at(-1)!.end, operands, operators };
}

/** Between a method's arguments, a comma makes no list. */
export function expression(scanner: Scanner, commas = true): Syntax {
  const test = binary(scanner, 0, commas);
  if (scanner.next !== '?' || scanner.code(1) === 0x3f) return test;
  scanner.descend();
  scanner.at++;
  scanner.skipLines();
  const whenTrue = expression(scanner, commas);
  scanner.open(':', 'the first choice of ?');
  scanner.skipLines();
  const whenFalse = expression(scanner, commas);
  return scanner.ascend({ kind: 'ternary', start: test.start, end: whenFalse.end, test, whenTrue, whenFalse });
}
