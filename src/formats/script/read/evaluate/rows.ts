import type { DocumentRow } from '../../../../model/configuration.js';
import { compareNames } from '../../../../model/canonical.js';
import { MAX_NESTING } from '../../../../model/normalise.js';
import type { Place } from '../../../../model/problems.js';
import { ClassSchema, nestedSchema, soundsSecret, type PropertySchema } from '../../../../model/schema.js';
import { secretReference } from '../../../../model/secrets/held.js';
import { WITHHELD } from '../../../../model/secrets/marker.js';
import { codeStatesSecret, expressionMayHoldSecret, withhold } from '../../../../model/secrets/text.js';
import { KEY_VALUE_CLASS, exactInteger, scriptExpression, setOwn, type JsonObject } from '../../../../model/values.js';
import { invariantDate, mayBeDate } from '../dates.js';
import { allEntries } from '../syntax/plain.js';
import type { Source } from '../syntax/source.js';
import { walk, type Block, type Syntax } from '../syntax/tree.js';
import { scalarText, toText } from './convert.js';
import { Account, Char, Code, Nested, Secret, Table, Unknown, attempt, isNull, itemsOf, type Datum } from './data.js';
import { UNRESOLVED_VARIABLE } from './unresolved-flow.js';
import { effectsOf } from './effects.js';
import { keyOf, settle } from './expressions.js';
import { literal, variableText } from './kept-expressions.js';
import type { Run } from './run.js';

const NO_SCHEMA = new ClassSchema('');

/** Only a variable and its members, so that it holds no value at all. */
function isPlainReference(expression: string): boolean {
  return /^\$[\w:.]+$/.test(expression.replace('.GetNetworkCredential()', ''));
}

/** The block that a value is for. */
export interface Owner {
  type: string;
  name: string;
  at: number;
}

export function instanceName(run: Run, name: Datum): string {
  const text = attempt(() => toText(run, name)) ?? literal(run, name);
  return typeof name !== 'string' && expressionMayHoldSecret(text) ? WITHHELD : withhold(text);
}

export function dependencyNames(run: Run, value: Datum, at: number): string[] {
  run.spend(itemsOf(value).length);
  return itemsOf(value)
    .flatMap(itemsOf)
    .flatMap((need) => {
      if (typeof need === 'string' || isNull(need)) return need ? withhold(need) : [];
      // "[File]$Name" names the block that is called "$Name".
      const [, type, name] = (need instanceof Unknown && /^"(\[\w+\])([^]*)"$/.exec(need.text)) || [];
      if (type) return type + instanceName(run, new Unknown(`"${name}"`));
      run.warn('DependsOn', 'DependsOn cannot be resolved without running the script; it is left out', at);
      return [];
    });
}

/** Turns the evaluator's data into a row's values. No password gets past it. */
class ValueWriter {
  constructor(
    private readonly run: Run,
    private readonly owner: Owner,
  ) {}

  value(stored: Datum, property: PropertySchema, depth: number): unknown {
    const { run } = this;
    const value = run.current(stored);
    run.spend(1);
    if (typeof value === 'bigint') return exactInteger(value);
    if (typeof value === 'number' && property.type === 'string') return attempt(() => scalarText(value)) ?? value;
    if (typeof value === 'string') run.allocateText(value.length);
    if (property.type === 'datetime' && mayBeDate(value)) return invariantDate(value) ?? value;
    // The compiler makes this False, so that is what the script applies.
    if (isNull(value) && property.type === 'boolean' && !property.list) return false;
    if (typeof value === 'string') return this.#text(value);
    if (typeof value !== 'object' || value === null) return value;
    if (depth > MAX_NESTING) run.fail(`${property.name} is nested more than ${MAX_NESTING} levels deep`, this.owner.at);
    if (Array.isArray(value)) return value.map((item) => this.value(item, property, depth + 1));
    if (value instanceof Char) return value.text;
    if (value instanceof Unknown) return this.#expression(value.text, property);
    if (value instanceof Account) return this.#credential(value, property);
    if (value instanceof Secret) return this.#credential(value.account, property);
    if (value instanceof Code) return this.#code(value, property);
    if (value instanceof Nested) return this.#members(value.table, value.type, property, depth);
    const className = property.class?.className ?? KEY_VALUE_CLASS;
    return className === KEY_VALUE_CLASS ? this.#pairs(value, depth) : this.#members(value, className, property, depth);
  }

  /** The compiler makes CRLF an LF, so how the file was saved makes no difference. Our own scripts write a CR only on purpose. */
  #text(text: string): string {
    return this.run.surroundings.isWrittenByRevdsc ? text : text.replaceAll('\r\n', '\n');
  }

  #members(table: Table, $class: string, property: PropertySchema, depth: number): JsonObject {
    const schema = nestedSchema(property, $class);
    const members: JsonObject = { $class };
    for (const { name, value } of table.entries())
      setOwn(members, checkedName(this.run, name, this.owner.at), this.value(value, schema.property(name), depth + 1));
    return members;
  }

  #pairs(table: Table, depth: number): JsonObject[] {
    return table
      .entries()
      .sort((a, b) => compareNames(a.name, b.name))
      .map(({ name, value }) => {
        const property: PropertySchema = { name, type: 'string', secret: soundsSecret(name) };
        const isPassword = property.secret && typeof value === 'string' && value !== '';
        const text = isNull(value) ? value : (attempt(() => scalarText(value)) ?? value);
        const Value = isPassword ? this.#credential(undefined, property, value) : this.value(text, property, depth + 1);
        return { $class: KEY_VALUE_CLASS, Key: name, Value };
      });
  }

  #credential(account: Account | undefined, { name }: PropertySchema, secret?: string): object {
    const userName = account?.userName;
    const computed = userName instanceof Unknown && !expressionMayHoldSecret(userName.text) ? userName.text : undefined;
    const label = typeof userName === 'string' ? userName : (computed?.replace(/^"(.*)"$/, '$1') ?? account?.variable);
    return secretReference(label ?? `${name} of ${this.owner.type} ${this.owner.name}`, secret);
  }

  #withheld(property: PropertySchema, code: string): object {
    const message = `${this.owner.type}.${property.name} may hold a password, so it is read as a secret: it is not shown, and an export asks for it`;
    this.run.warn('withheld', message, this.owner.at);
    return this.#credential(undefined, property, this.#text(code));
  }

  #expression(text: string, property: PropertySchema): unknown {
    const isSecret = property.secret || property.type === 'credential' || /credentials?$/i.test(property.name);
    if (isSecret && !isPlainReference(text)) return this.#credential(undefined, property);
    if (!isPlainReference(text) && expressionMayHoldSecret(text)) return this.#withheld(property, text);
    this.run.allocateText(text.length);
    if (UNRESOLVED_VARIABLE.test(text)) {
      const message = `${this.owner.type}.${property.name} comes from code that cannot be resolved; a variable ending in _unresolved_ and a checksum stands for it`;
      this.run.warn('stand-in', message, this.owner.at);
    }
    return scriptExpression(this.#text(text));
  }

  /** A script block is its text. The compiler puts the values of its `$using:` variables before that. */
  #code({ script }: Code, property: PropertySchema): unknown {
    const { run } = this;
    const used = new Map<string, Syntax & { kind: 'variable' }>();
    walk(script, (part) => {
      run.spend(1);
      if (part.kind === 'variable' && part.scope === 'using') used.set(part.name, part);
      return true;
    });
    const text = run.source.slice(script).slice(1, -1);
    const code = used.size > 0 ? text.replace(/\$using:/gi, '$') : text;
    const values = [...used.values()]
      .sort((a, b) => compareNames(a.name, b.name))
      .map((variable) => ({
        name: variableText(variable.written),
        value: run.scope.find(variable)?.value ?? new Unknown(variableText(variable.written)),
      }));
    run.allocateText(code.length);
    const isKnown = values.every(
      ({ value }) => !(value instanceof Unknown || value instanceof Account || value instanceof Secret),
    );
    const setUp = values.map(({ name, value }) => `${name} =${literal(run, value)}\n`).join('');
    if (codeStatesSecret(setUp + code)) return this.#withheld(property, setUp + code);
    if (isKnown) return this.#text(setUp + code);
    const assignments = values.map(({ name, value }) => `${name} = ${literal(run, value)}; `).join('');
    return this.#expression(`$(${assignments}{${text}})`, property);
  }
}

function checkedName(run: Run, name: string, at: number): string {
  return name.startsWith('$') ? run.fail('the name of a property cannot start with $', at) : name;
}

export function propertyValue(run: Run, value: Datum, owner: Owner, name: string): unknown {
  const schema = run.surroundings.context.types.find(owner.type, run.versions) ?? NO_SCHEMA;
  return new ValueWriter(run, owner).value(value, schema.property(name), 0);
}

function placeIn(source: Source, block: Block): (property?: string) => Place {
  return (property) => {
    const wanted = property?.toLowerCase();
    const entry =
      wanted === undefined
        ? undefined
        : allEntries(block).find(({ key }) => typeof key === 'string' && key.toLowerCase() === wanted);
    return source.place((entry ?? block).start);
  };
}

const isDependsOn = (key: string): boolean => key.length === 9 && key.toLowerCase() === 'dependson';

function isFromData(syntax: Syntax): boolean {
  return syntax.kind === 'chain' && syntax.target.kind === 'variable' && syntax.target.name === 'configurationdata';
}

/** In a script that revdsc wrote, an expression is already as it should be, and working on it again could change it. */
function asWritten(run: Run, syntax: Syntax): Datum {
  if (syntax.kind === 'constant') return syntax.value;
  if (syntax.kind === 'array') return syntax.body.flatMap((item) => itemsOf(asWritten(run, item)));
  const value = settle(run, syntax);
  const isOpen = value instanceof Unknown || (value instanceof Code && syntax.kind === 'subexpression');
  const isRewritten = isOpen && effectsOf(syntax).assigned.size > 0;
  return isRewritten ? new Unknown(run.source.slice(syntax)) : value;
}

export function rowOf(run: Run, block: Block, name: string): DocumentRow {
  const { type, notes, entries, plain } = block;
  // With nothing to work out, all the rows of a block share its values.
  const properties: JsonObject = plain && entries.length === 0 ? plain.values : { ...plain?.values };
  const place = placeIn(run.source, block);
  const row: DocumentRow = { type, node: run.node, name, properties, dependsOn: plain?.dependsOn, notes, place };
  run.spend(entries.length + (plain?.weight ?? 0));
  for (const entry of entries) {
    const written =
      (typeof entry.key === 'string' ? entry.key : attempt(() => keyOf(run, entry))) ??
      run.fail(`the name of this property of ${type} is not known`, entry.start);
    const key = checkedName(run, written, entry.start);
    const value = run.surroundings.isWrittenByRevdsc ? asWritten(run, entry.value) : settle(run, entry.value);
    if (isDependsOn(key)) row.dependsOn = dependencyNames(run, value, entry.start);
    else setOwn(properties, key, propertyValue(run, value, { type, name, at: entry.start }, key));
    if (isNull(value) && isFromData(entry.value))
      run.warn('no data', `${type}.${key} is $null, as the configuration data has no value for it`, entry.start);
  }
  return row;
}
