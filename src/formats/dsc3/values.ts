import { RevdscError } from '../../model/problems.js';
import { soundsSecret, type ClassSchema } from '../../model/schema.js';
import { secretReference } from '../../model/secrets/held.js';
import { WITHHELD } from '../../model/secrets/marker.js';
import { flaggedByName } from '../../model/secrets/text.js';
import { isDscFunction, isObject, own, ownInAnyCase, setOwn, type JsonObject } from '../../model/values.js';
import { MAX_EXPRESSION_NESTING, UNRESOLVED, evaluate, type Scope } from './expressions.js';

/** How many values the parameters and variables of one document may stand for. */
export const MAX_SUBSTITUTED_VALUES = 1_000_000;

const table = (value: unknown): JsonObject => (isObject(value) ? value : {});

/** Gives a document's values their meaning, with each parameter at its default. No secure value gets past it. */
export class DocumentValues implements Scope {
  readonly #parameters: JsonObject;
  readonly #variables: JsonObject;
  readonly #known = new Map<string, unknown>();
  readonly #secrets = new WeakSet<object>();
  #depth = 0;
  #substituted = 0;

  constructor(
    document: JsonObject,
    private readonly file: string,
  ) {
    this.#parameters = table(ownInAnyCase(document, 'parameters'));
    this.#variables = table(ownInAnyCase(document, 'variables'));
  }

  parameter(name: string): unknown {
    const definition = table(own(this.#parameters, name));
    const [type, defaultValue, metadata] = ['type', 'defaultValue', 'metadata'].map((field) =>
      ownInAnyCase(definition, field),
    );
    if (defaultValue === undefined && table(metadata).withheld === true) return WITHHELD;
    // revdsc writes a secret that a resource takes as text as a plain parameter, with its label and no default.
    const isOurSecret = defaultValue === undefined && typeof table(metadata).account === 'string';
    if (!isOurSecret && (typeof type !== 'string' || !/^secure/i.test(type)))
      return flaggedByName(name, this.#once(`parameter ${name}`, defaultValue));
    const account = [table(metadata).account, ownInAnyCase(table(defaultValue), 'username')].find(
      (text) => typeof text === 'string',
    );
    return this.#secret(account ?? name);
  }

  variable(name: string): unknown {
    return flaggedByName(name, this.#once(`variable ${name}`, own(this.#variables, name)));
  }

  #secret(label: string): object {
    const secret = { $credential: label };
    this.#secrets.add(secret);
    return secret;
  }

  /** One that refers to itself is unresolved. */
  #once(name: string, written: unknown): unknown {
    if (!this.#known.has(name)) {
      this.#known.set(name, UNRESOLVED);
      if (written === undefined || this.#depth > MAX_EXPRESSION_NESTING) return UNRESOLVED;
      this.#depth++;
      this.#known.set(name, typeof written === 'string' ? evaluate(written, this) : written);
      this.#depth--;
    }
    return this.#known.get(name);
  }

  /** `onUnresolved` is told the name of each property that stays an expression, or only starts like one. */
  properties(
    written: JsonObject,
    schema: ClassSchema | undefined,
    onUnresolved: (name: string, isCall: boolean) => void,
  ): JsonObject {
    const convert = (value: unknown, name: string, owner: ClassSchema | undefined, evaluated: boolean): unknown => {
      if (evaluated && ++this.#substituted > MAX_SUBSTITUTED_VALUES) {
        const message = `its parameters and variables stand for more than ${MAX_SUBSTITUTED_VALUES} values, which is the limit`;
        throw new RevdscError(message, { file: this.file });
      }
      if (typeof value === 'string') {
        const property = owner?.find(name);
        const isSecret = property ? property.secret : soundsSecret(name);
        const result = evaluated ? value : evaluate(value, this);
        // The schema's own secrets are labelled later, with their instance.
        if (isSecret && (result === UNRESOLVED || (!property && value !== '' && typeof result === 'string')))
          return secretReference(name, result === UNRESOLVED ? undefined : result);
        if (result !== UNRESOLVED) return typeof result === 'object' ? convert(result, name, owner, true) : result;
        const expression = { $expression: value };
        const isCall = isDscFunction(expression);
        onUnresolved(name, isCall);
        return isCall ? expression : value;
      }
      if (Array.isArray(value)) return value.map((item) => convert(item, name, owner, evaluated));
      if (!isObject(value) || this.#secrets.has(value)) return value;

      const property = owner?.find(name);
      const account = property?.class ? undefined : ownInAnyCase(value, 'username');
      if (account !== undefined && ownInAnyCase(value, 'password') !== undefined) {
        const resolved = convert(account, 'username', undefined, evaluated);
        return { $credential: typeof resolved === 'string' ? resolved : name };
      }
      return members(value, property?.class, evaluated);
    };
    const members = (object: JsonObject, owner: ClassSchema | undefined, evaluated: boolean): JsonObject => {
      const result: JsonObject = {};
      for (const name of Object.keys(object)) setOwn(result, name, convert(object[name], name, owner, evaluated));
      return result;
    };
    return members(written, schema, false);
  }
}
