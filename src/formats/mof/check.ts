import { describeInstance, type Instance } from '../../model/configuration.js';
import { IDENTIFIER } from '../../model/names.js';
import type { NodePlan } from '../../model/plan.js';
import { RevdscError } from '../../model/problems.js';
import { nestedSchema, type ClassSchema, type PropertySchema } from '../../model/schema.js';
import { hasMarker } from '../../model/secrets/marker.js';
import { isCredential, isExpression, isNested, type Properties, type Value } from '../../model/values.js';

const BEYOND_ASCII = /[^\x01-\x7f]/;
// DSC's parser ends a string at NUL, and half a surrogate pair has no UTF-8.
const UNWRITABLE = /[\0\p{Cs}]/u;
const USE_THE_SCRIPT = 'export with --format ps1 and run the script';

/** Finds what a MOF cannot hold, before anything is written. */
export class MofCheck {
  readonly #faults = new Map<string, { message: string; repeats: number }>();
  #instance!: Instance;
  #beyondAscii = false;

  /** Whether the node has text beyond ASCII. */
  inspect({ steps }: NodePlan): boolean {
    this.#beyondAscii = false;
    for (const { instance } of steps) {
      this.#instance = instance;
      const { schema, properties } = instance;
      if (schema.inferred) this.#fault(schema.name, 'its class is not known; give its module to --module-path');
      else if (schema.traits.composite)
        this.#fault(schema.name, `only PowerShell can expand a composite resource; ${USE_THE_SCRIPT}`);
      else this.#members(schema, properties);
    }
    return this.#beyondAscii;
  }

  throwIfFailed(): void {
    if (this.#faults.size === 0) return;
    throw new RevdscError(
      [...this.#faults.values()].map(({ message, repeats }) => ({
        message: repeats === 0 ? message : `${message} (and ${repeats} more like it)`,
      })),
    );
  }

  #fault(group: string, cause: string): void {
    const seen = this.#faults.get(group);
    if (seen) seen.repeats++;
    else
      this.#faults.set(group, {
        message: `cannot write ${describeInstance(this.#instance)} as MOF: ${cause}`,
        repeats: 0,
      });
  }

  #members(schema: ClassSchema, properties: Readonly<Properties>): void {
    for (const name in properties) {
      if (name === '$class') continue;
      const known = schema.find(name);
      if (!known && !IDENTIFIER.test(name)) this.#fault('name', `${JSON.stringify(name)} is not a legal property name`);
      if (!known?.readOnly) this.#value(properties[name]!, known ?? schema.property(name));
    }
  }

  #value(value: Value, property: PropertySchema, inList = false): void {
    const { name } = property;
    if (typeof value === 'string') {
      if (hasMarker(value))
        this.#fault(
          `password ${name}`,
          `${name} has a secret, which revdsc never writes; ${USE_THE_SCRIPT}, which asks for it`,
        );
      if (!BEYOND_ASCII.test(value)) return;
      this.#beyondAscii = true;
      if (UNWRITABLE.test(value))
        this.#fault('text', `${name} has a NUL or half a surrogate pair, which MOF cannot hold`);
    } else if (typeof value !== 'object') return;
    else if (Array.isArray(value)) {
      if (inList) this.#fault('list', `${name} has a list in a list`);
      for (const item of value) this.#value(item, property, true);
    } else if (isCredential(value))
      this.#fault(
        `password ${name}`,
        `${name} needs a password, which revdsc never has; ${USE_THE_SCRIPT}, which asks for it`,
      );
    else if (isExpression(value)) this.#fault('expression', `${name} is an expression; ${USE_THE_SCRIPT}`);
    else if (isNested(value)) {
      if (!IDENTIFIER.test(value.$class))
        this.#fault('name', `${JSON.stringify(value.$class)} is not a legal class name`);
      this.#members(nestedSchema(property, value.$class), value);
    }
  }
}
