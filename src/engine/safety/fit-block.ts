// Adjusts one block of a script to what the real module's Test and Set accept, as the type's overlay describes them.
import type { Behaviour, Rewrite, Rule, Situation } from '../../model/behaviour.js';
import { identical } from '../../model/differences.js';
import { isEmpty } from '../../model/rule-conditions.js';
import type { TypeSchema } from '../../model/schema.js';
import { isExpression, isNested, own, setOwn, type Properties, type Value } from '../../model/values.js';
import { unlessExpression } from '../targets.js';
import { isMet } from './conditions.js';

/** Something of the wanted state that the block does not bring about. */
export interface Shortfall {
  /** The property that is affected. Undefined if the whole block is left out. */
  property?: string;
  reason: string;
  /** `kept` is written all the same, although it never tests true. `empty` is left out, and had no value to lose. */
  kind: 'refused' | 'untestable' | 'kept' | 'empty';
}

export interface FittedBlock {
  /** The object that was given, if nothing had to change. Undefined where no block can be written. */
  properties: Readonly<Properties> | undefined;
  shortfalls: Shortfall[];
}

const CRLF = 'the compiler turns its CRLF into LF, so it would never test true';
const RUN_AS = 'PsDscRunAsCredential';

function hasCrlf(value: Value): boolean {
  if (typeof value !== 'object') return typeof value === 'string' && value.includes('\r\n');
  return Array.isArray(value) ? value.some(hasCrlf) : isNested(value) && Object.values(value).some(hasCrlf);
}

function without(properties: Readonly<Properties>, name: string): Properties {
  const { [name]: _left, ...rest } = properties;
  return rest;
}

export function inSchemaOrder(schema: TypeSchema, properties: Readonly<Properties>): Properties {
  const position = (name: string): number => (schema.find(name) ? schema.positionOf(name) : schema.properties.length);
  return Object.fromEntries(Object.entries(properties).sort(([a], [b]) => position(a) - position(b)));
}

/** Whether Set would overwrite the value with its default, were the block to leave it out. */
function isResetIfOmitted({ defaults = {}, leaveAlone = {} }: Partial<Behaviour>, name: string): boolean {
  return own(defaults, name) !== undefined && own(leaveAlone, name) === undefined;
}

class Fitting {
  readonly shortfalls: Shortfall[] = [];
  readonly #entry: Partial<Behaviour>;
  #isLeftOut = false;
  #hasGrown = false;

  constructor(
    private readonly schema: TypeSchema,
    private block: Readonly<Properties>,
    private situation: Situation,
  ) {
    this.#entry = schema.traits.behaviour ?? {};
  }

  fit(): FittedBlock {
    const { refuses, neverTestsTrue, rewrites, ignoresLineEndings } = this.#entry;
    const untestable = this.situation.purpose === 'export' ? 'kept' : 'untestable';
    if (refuses) for (const rule of refuses) this.#apply(rule, 'refused');
    if (neverTestsTrue && this.situation.action !== 'remove')
      for (const rule of neverTestsTrue) this.#apply(rule, untestable);
    if (!ignoresLineEndings) this.#findCrlf(untestable);
    if (this.#isLeftOut) return { properties: undefined, shortfalls: this.shortfalls.slice(-1) };

    if (rewrites) for (const rewrite of rewrites) this.#rewrite(rewrite);
    const { runAs } = this.schema.traits;
    if (runAs && this.block[RUN_AS] === undefined) this.#put(RUN_AS, { $credential: runAs.ask });
    const properties = this.#hasGrown ? inSchemaOrder(this.schema, this.block) : this.block;
    return { properties, shortfalls: this.shortfalls };
  }

  #apply({ properties, when, reason }: Rule, kind: Shortfall['kind']): void {
    if (!properties) return isMet(when, this.situation) ? this.#leaveOut(undefined, reason, kind) : undefined;
    const { situation } = this;
    for (const name of properties) {
      const value = own(this.block, name);
      if (value !== undefined && !isExpression(value) && isMet(when, situation, name))
        this.#leaveOut(name, reason, kind);
    }
  }

  #findCrlf(kind: Shortfall['kind']): void {
    const { block } = this;
    for (const name in block) {
      if (!hasCrlf(block[name]!)) continue;
      const { key, readOnly, option, signIn } = this.schema.property(name);
      const isTested = key || (!readOnly && !option && !signIn && (this.#entry.testSees?.includes(name) ?? true));
      if (isTested) this.#leaveOut(name, CRLF, kind);
    }
  }

  #leaveOut(property: string | undefined, reason: string, kind: Shortfall['kind']): void {
    if (this.#isLeftOut) return;
    if (kind === 'kept') return void this.shortfalls.push({ property, reason, kind });
    if (property === undefined) {
      this.#isLeftOut = true;
      return void this.shortfalls.push({ reason, kind });
    }
    const { key, required } = this.schema.property(property);
    if (key || required || (kind === 'untestable' && isResetIfOmitted(this.#entry, property)))
      return this.#leaveOut(undefined, `its block cannot do without ${property}, and ${reason}`, kind);
    this.shortfalls.push({ property, reason, kind: isEmpty(this.block[property]) ? 'empty' : kind });
    this.block = without(this.block, property);
    this.situation = { ...this.situation, state: without(this.situation.state, property) };
  }

  #rewrite({ when, write, reason, loses }: Rewrite): void {
    if (!isMet(when, this.situation)) return;
    const values = typeof write === 'function' ? unlessExpression(() => write(this.block, this.situation)) : write;
    for (const name in values) {
      const present = own(this.block, name);
      if (isExpression(present) || identical(present, values[name])) continue;
      if (loses) this.shortfalls.push({ property: name, reason, kind: isEmpty(present) ? 'empty' : 'refused' });
      this.#put(name, values[name]);
    }
  }

  #put(name: string, value: Value | undefined): void {
    if (value === undefined) return void (this.block = without(this.block, name));
    this.#hasGrown ||= own(this.block, name) === undefined;
    const block = { ...this.block };
    setOwn(block, name, value);
    this.block = block;
  }
}

/** Returns the block as the real module accepts it, and the parts of the desired state that it then does not set. */
export function fitBlock(block: Readonly<Properties>, situation: Situation): FittedBlock {
  return new Fitting(situation.schema, block, situation).fit();
}

/** The defaults that Set would write over a value that nobody knows, as `Enabled = true`. */
export function unknownDefaults(schema: TypeSchema, block: Readonly<Properties>): [name: string, value: Value][] {
  const defaults = schema.traits.behaviour?.defaults;
  if (!defaults || block.Ensure === 'Absent') return [];
  return Object.entries(defaults).filter(([name, value]) => {
    if (own(block, name) !== undefined || isEmpty(value) || name === 'Ensure') return false;
    const { option, createOnly } = schema.property(name);
    return !option && !createOnly;
  });
}
