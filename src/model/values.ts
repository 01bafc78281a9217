/** A bigint stands only for an integer that a number cannot hold exactly. */
export type Scalar = string | number | boolean | bigint;

/** An account, or the label of a secret. The password itself is asked for when the script is compiled. */
export interface CredentialReference {
  $credential: string;
}

/** PowerShell that was read and cannot be resolved without running it. */
export interface Expression {
  $expression: string;
}

export interface NestedInstance {
  $class: string;
  [property: string]: Value;
}

export type Value = Scalar | CredentialReference | Expression | NestedInstance | Value[];

/** A property that is not set is absent: there is no null. */
export type Properties = Record<string, Value>;

export type JsonObject = Record<string, unknown>;

/** DSC holds a hashtable as a list of these, each with `Key` and `Value`. */
export const KEY_VALUE_CLASS = 'MSFT_KeyValuePair';

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isCredential(value: unknown): value is CredentialReference {
  return isObject(value) && typeof value.$credential === 'string';
}

export function isExpression(value: unknown): value is Expression {
  return isObject(value) && typeof value.$expression === 'string';
}

export function isNested(value: unknown): value is NestedInstance {
  return isObject(value) && typeof value.$class === 'string';
}

const readFromScripts = new WeakSet<Expression>();

/** For the script reader alone: only an expression made here may be written back into a script unasked. */
export function scriptExpression(text: string): Expression {
  const expression = { $expression: text };
  readFromScripts.add(expression);
  return expression;
}

export function wasReadFromScript(expression: Expression): boolean {
  return readFromScripts.has(expression);
}

/** Whether an expression is a call in a DSC v3 document, such as `[envvar('PATH')]`, and so no PowerShell. */
export function isDscFunction(expression: Expression): boolean {
  const text = expression.$expression;
  return /^\s*\[\s*[A-Za-z_][\w.]*\s*\(/.test(text) && text.trimEnd().endsWith(']') && !wasReadFromScript(expression);
}

/** Reads a key that came from input, so that `constructor` and the like are ordinary text. */
export function own<T>(object: Readonly<Record<string, T>>, key: string): T | undefined {
  const value = object[key];
  // All else that plain objects inherit is a function, and this is called for most values.
  const mayBeInherited = typeof value === 'function' || key === '__proto__';
  return mayBeInherited && !Object.hasOwn(object, key) ? undefined : value;
}

/** Writes a key that came from input, so that `__proto__` is ordinary text. */
export function setOwn<T>(object: Record<string, T>, key: string, value: NoInfer<T>): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** The spelling that an object uses for a key, whatever its case. */
export function keyInAnyCase(object: JsonObject, key: string): string | undefined {
  if (Object.hasOwn(object, key)) return key;
  const wanted = key.toLowerCase();
  return Object.keys(object).find((candidate) => candidate.toLowerCase() === wanted);
}

export function ownInAnyCase(object: JsonObject, key: string): unknown {
  const spelling = keyInAnyCase(object, key);
  return spelling === undefined ? undefined : object[spelling];
}

export function exactInteger(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}
