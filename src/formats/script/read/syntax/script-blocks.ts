import { NAME, isDoubleQuote, isSingleQuote, type Scanner } from './scanner.js';
import { hereString, quotedString, variable } from './strings.js';
import type { Parameter, ScriptBlock, Syntax } from './tree.js';

const TYPE_PART = /[\p{L}\p{Nd}_.`+#\\,= \t-]*/uy;
const ATTRIBUTE_START = /\[\s*[\w.]+\s*\(/y;
const PARAM = /param(?=\s*[(#<])/iy;
const USING = /using[ \t]+(?:namespace|module|assembly)\b[^\r\n;]*/iy;
const PHASE = /(?:begin|process|end|clean|dynamicparam)(?=\s*\{)/iy;
const MANDATORY = /\bMandatory\b(?!\s*=\s*(?:\$false|0))/i;
const QUOTED_WORD = /(?<=['"])\w+(?=['"])/g;
const TYPE_ALIASES = new Map([
  ['int32', 'int'],
  ['int64', 'long'],
  ['boolean', 'bool'],
  ['switchparameter', 'switch'],
]);

/** One spelling for a type: in lower case, and without its namespace. */
export function typeName(written: string): string {
  const name = written
    .toLowerCase()
    .replace(/\s/g, '')
    .replace(/^[\w.]*\./, '');
  return name.replace(/^\w+/, (word) => TYPE_ALIASES.get(word) ?? word);
}

function attributeArguments(scanner: Scanner): void {
  const start = scanner.at++;
  for (scanner.skipLines(); scanner.next !== ')'; scanner.skipLines()) {
    const isNamed = scanner.match(NAME) !== undefined;
    if (!isNamed || scanner.matchAfterLines(/=/y)) {
      scanner.skipLines();
      scanner.grammar.expression(scanner, false);
    }
    if (!scanner.matchAfterLines(/,/y)) break;
  }
  scanner.close(')', start);
}

/** At `[`. */
export function typeOrAttribute(scanner: Scanner): { name: string; isAttribute: boolean } {
  const start = scanner.at++;
  scanner.match(TYPE_PART);
  for (let depth = 0; scanner.next === '[' || (depth > 0 && scanner.next === ']'); scanner.match(TYPE_PART))
    depth += scanner.text[scanner.at++] === '[' ? 1 : -1;
  const name = typeName(scanner.text.slice(start + 1, scanner.at));
  if (name === '') scanner.fail('expected the name of a type after [', start);
  const isAttribute = scanner.next === '(';
  if (isAttribute) attributeArguments(scanner);
  scanner.close(']', start);
  return { name, isAttribute };
}

/** Takes the attributes before a statement or a param block, and returns their names. */
export function attributes(scanner: Scanner): string[] {
  const names: string[] = [];
  for (; scanner.sees(ATTRIBUTE_START); scanner.skipLines()) names.push(typeOrAttribute(scanner).name);
  return names;
}

function parameter(scanner: Scanner): Parameter {
  let type: string | undefined;
  let settings = '';
  const aliases: string[] = [];
  for (; scanner.next === '['; scanner.skipLines()) {
    const start = scanner.at;
    const { name, isAttribute } = typeOrAttribute(scanner);
    if (!isAttribute) type = name;
    else if (name === 'credential' || name === 'credentialattribute') type ??= 'pscredential';
    else if (name === 'parameter') settings += scanner.text.slice(start, scanner.at);
    else if (name === 'alias')
      aliases.push(...(scanner.text.slice(start, scanner.at).toLowerCase().match(QUOTED_WORD) ?? []));
  }
  const named = (scanner.next === '$' && variable(scanner)) || scanner.fail('expected a parameter such as $Name');
  const facts = { variable: named, type, mandatory: MANDATORY.test(settings), aliases, settings };
  if (!scanner.matchAfterLines(/=/y)) return { ...facts, fallback: undefined };
  scanner.skipLines();
  return { ...facts, fallback: scanner.grammar.expression(scanner, false) };
}

export function parameterList(scanner: Scanner): Parameter[] {
  const start = scanner.open('(', 'param');
  const parameters: Parameter[] = [];
  scanner.skipLines();
  if (scanner.next !== ')') {
    do {
      scanner.skipLines();
      parameters.push(parameter(scanner));
    } while (scanner.matchAfterLines(/,/y));
  }
  scanner.close(')', start);
  return parameters;
}

function paramBlock(scanner: Scanner): Parameter[] {
  for (scanner.skipSeparators(); scanner.match(USING);) scanner.skipSeparators();
  const before = scanner.at;
  // Attributes that no param follows are read again as the statement's. That stays linear if none holds a script block.
  attributes(scanner);
  if (scanner.match(PARAM)) return parameterList(scanner);
  if (scanner.text.slice(before, scanner.at).includes('{')) return [];
  scanner.at = before;
  return [];
}

/** The inside of a script block, or (without a closing brace) of a file. */
export function scriptBody(scanner: Scanner, start: number, closer: '}' | ''): ScriptBlock {
  const parameters = paramBlock(scanner);
  const phases: Syntax[][] = [];
  for (scanner.skipSeparators(); scanner.match(PHASE); scanner.skipSeparators())
    phases.push(scanner.grammar.bracedStatements(scanner, 'the name of the block'));
  const body = [...phases.flat(), ...scanner.grammar.statementsUntil(scanner, closer, start)];
  return { kind: 'script', start, end: scanner.at, parameters, body, hasPhases: phases.length > 0 };
}

export function scriptBlock(scanner: Scanner, after: string): ScriptBlock {
  return scriptBody(scanner, scanner.open('{', after), '}');
}

/** Passes a class, enum or trap up to its closing brace, minding strings and comments. */
export function skipDeclaration(scanner: Scanner): void {
  const start = scanner.at;
  const isQuote = (code: number): boolean => isSingleQuote(code) || isDoubleQuote(code);
  for (let depth = 0; ;) {
    scanner.skipLines();
    const { next } = scanner;
    if (next === '') scanner.fail('the } that closes this is missing', start);
    if (isQuote(scanner.code())) quotedString(scanner);
    else if (next === '@' && isQuote(scanner.code(1))) hereString(scanner);
    else scanner.at += next === '`' ? 2 : 1;
    if (next === '{') depth++;
    if (next === '}' && --depth <= 0) return;
  }
}
