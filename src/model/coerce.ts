import { isoDate } from './dates.js';
import { INTEGER_RANGES, type IntegerType, type ModuleInfo, type PropertySchema } from './schema.js';
import { withhold } from './secrets/text.js';
import { exactInteger, isObject, own, ownInAnyCase, type Scalar } from './values.js';

/** Why a value is not of the type asked for. */
export class Mismatch {
  constructor(readonly expected: string) {}
}

const UNEXPANDED_LIST =
  /^(System\.[\w.]+\[\]|System\.Collections\.[\w.`+[\], =]+|Microsoft\.[\w.]+Collection(`\d.*)?)$/;
const UNEXPANDED_OBJECT = /^(@\{[^]*\}|(System|Microsoft)\.[\w.`+[\], =]+|\w+ \(\w+ = .*\))$/;

export const DEPTH_ADVICE =
  'ConvertTo-Json wrote that in place of the data. Write the file again with a higher -Depth, such as -Depth 20';

/** Whether this is what `ConvertTo-Json` writes for a list that lies deeper than its `-Depth`. */
export function isUnexpandedList(value: unknown): boolean {
  return typeof value === 'string' && (value[0] === 'S' || value[0] === 'M') && UNEXPANDED_LIST.test(value);
}

export function isUnexpandedObject(value: unknown): boolean {
  return typeof value === 'string' && UNEXPANDED_OBJECT.test(value);
}

/** The .NET type names that, even in a text property, show that `ConvertTo-Json` did not expand a value. */
const UNEXPANDED_IN_TEXT =
  /^(@\{\w+=[^]*\}|System\.(Object|Management\.Automation\.PS\w+|Security\.SecureString)|Microsoft\.[\w.]+\.(Models\.\w+|CimInstance(\[\])?))$/;

/** Whether text is more likely what `ConvertTo-Json` left of a list or an object than a value. */
function seemsUnexpanded(value: unknown, module?: ModuleInfo): boolean {
  if (typeof value !== 'string') return false;
  if (module?.isTypeName?.(value)) return true;
  if (value[0] !== 'S' && value[0] !== 'M' && value[0] !== '@') return false;
  return UNEXPANDED_LIST.test(value) || UNEXPANDED_IN_TEXT.test(value);
}

/** What to say of text that `seemsUnexpanded`, unless its property is meant to hold the name of a type. */
export function unexpandedWarning(
  value: unknown,
  property: PropertySchema,
  module: ModuleInfo | undefined,
  isDump: boolean,
): string | undefined {
  if (!seemsUnexpanded(value, module) || /(TypeName|Class(Name)?)$/i.test(property.name)) return undefined;
  const cause = isDump ? DEPTH_ADVICE : "the exporter wrote an object's type name or its fields in place of the value";
  return `is ${showValue(value)}: most likely ${cause}`;
}

/** Windows PowerShell wraps some lists as `{ value, Count }`, and writes a list of one as the item alone. */
export function asList(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (isObject(value) && Object.keys(value).length === 2 && ownInAnyCase(value, 'Count') !== undefined) {
    const items = ownInAnyCase(value, 'value');
    if (Array.isArray(items)) return items;
  }
  return [value];
}

/** A value for a message. Objects are only named, as they may hold secrets. */
export function showValue(value: unknown): string {
  if (typeof value === 'string') {
    const shown = withhold(value);
    return JSON.stringify(shown.length > 80 ? `${shown.slice(0, 77)}...` : shown);
  }
  if (Array.isArray(value)) return 'a list';
  return isObject(value) ? 'an object' : String(value);
}

function toText(value: unknown, untyped: boolean): string | Mismatch {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  if (typeof value === 'boolean') return untyped ? String(value) : value ? 'True' : 'False';
  return new Mismatch('text');
}

function toBoolean(value: unknown, untyped: boolean): boolean | Mismatch {
  if (typeof value === 'boolean') return value;
  const word = typeof value === 'object' ? '' : String(value).toLowerCase();
  if (word === 'true' || word === '1' || (untyped && word === 'yes')) return true;
  if (word === 'false' || word === '0' || (untyped && word === 'no')) return false;
  return new Mismatch('true or false');
}

function toInteger(value: unknown, type: IntegerType): number | bigint | Mismatch {
  const [least, most] = INTEGER_RANGES[type];
  let whole: number | bigint | undefined;
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) whole = value as number | bigint;
  else if (typeof value === 'string' && /^\s*([+-]?\d{1,30}|0x[0-9a-f]{1,30})\s*$/i.test(value)) whole = BigInt(value);
  if (whole === undefined || whole < least || whole > most)
    return new Mismatch(`a whole number from ${least} to ${most}`);
  return typeof whole === 'bigint' ? exactInteger(whole) : whole + 0;
}

function toReal(value: unknown): number | Mismatch {
  const readable =
    typeof value === 'string'
      ? /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(value)
      : typeof value === 'number' || typeof value === 'bigint';
  return readable && Number.isFinite(Number(value)) ? Number(value) : new Mismatch('a number such as 1.5');
}

function toType(value: unknown, { type }: PropertySchema, untyped: boolean): Scalar | Mismatch {
  switch (type) {
    case 'boolean':
      return toBoolean(value, untyped);
    case 'real32':
    case 'real64':
      return toReal(value);
    case 'datetime':
      return (typeof value === 'string' && isoDate(value)) || new Mismatch('a date such as 2024-03-31T08:00:00Z');
    default:
      return type in INTEGER_RANGES ? toInteger(value, type as IntegerType) : toText(value, untyped);
  }
}

function toAllowed(value: Scalar, values: readonly string[], numbers: PropertySchema['numbers']): Scalar | Mismatch {
  const text = String(value);
  if (values.includes(text)) return value;
  const wanted = ((numbers && own(numbers, text)) ?? text).toLowerCase();
  return values.find((allowed) => allowed.toLowerCase() === wanted) ?? new Mismatch(`one of ${values.join(', ')}`);
}

/** `ConvertTo-Json` on 5.1 writes a date as `/Date(...)/`, and that of `Get-Date` inside an object. */
export function fromJsonDate(value: unknown): unknown {
  const written = isObject(value) && 'DateTime' in value ? value.value : value;
  return (typeof written === 'string' && written.startsWith('/Date(') && isoDate(written)) || value;
}

/** Brings a scalar to its property's type, in the spellings that PowerShell and people use. */
export function coerceScalar(value: unknown, property: PropertySchema, untyped = false): Scalar | Mismatch {
  let result = toType(value, property, untyped);
  if (result instanceof Mismatch)
    return property.values ? new Mismatch(`one of ${property.values.join(', ')}`) : result;
  if (property.values) result = toAllowed(result, property.values, property.numbers);
  if (result instanceof Mismatch) return result;
  const broken = property.check?.(result);
  return broken === undefined ? result : new Mismatch(broken.replace(/^.*?expected /, ''));
}

export type PlainType = 'string' | 'boolean' | undefined;

export function plainTypeOf({ type, values, secret, check, redact }: PropertySchema): PlainType {
  return (type === 'string' || type === 'boolean') && !values && !secret && !check && !redact ? type : undefined;
}

/** Whether a value can stay as it is, without a closer look. */
export function isPlain(raw: unknown, type: PlainType, module?: ModuleInfo): boolean {
  if (typeof raw === 'boolean') return type === 'boolean';
  return type === 'string' && typeof raw === 'string' && raw[0] !== '/' && !seemsUnexpanded(raw, module);
}
