// Runs a platform's reader, and turns what it returns into readings.
import type { ReadContext, Reading } from '../formats/format.js';
import { describeStep, type SettingByHand } from '../model/behaviour.js';
import type { ConfigurationDocument, DocumentRow, Gap } from '../model/configuration.js';
import type { RawDump } from '../model/environment.js';
import { RevdscError, type Place } from '../model/problems.js';
import { gapSchema } from '../model/provenance-schemas.js';
import { isObject, type JsonObject } from '../model/values.js';
import type { ReaderContext, Where } from '../platform/readers.js';

/** Whose reader is at work, and on what. */
export interface ReaderCall {
  platform: string;
  reader: string;
  isBuiltIn: boolean;
  file: string;
}

const fault = ({ platform, reader, file }: ReaderCall, what: string): RevdscError =>
  new RevdscError(`the reader "${reader}" of the platform "${platform}" ${what}`, { file });

/** What a built-in reader throws has its place already, or is a bug in revdsc and reported as one. */
function failure(call: ReaderCall, error: unknown, step: 'detect' | 'read'): unknown {
  if (call.isBuiltIn) return error;
  if (error instanceof RevdscError)
    return new RevdscError(error.problems.map(({ message, place = { file: call.file } }) => ({ message, place })));
  return fault(call, `failed in ${step}: ${error instanceof Error ? error.message : String(error)}`);
}

export function runDetect(call: ReaderCall, detect: () => unknown): boolean {
  let answer: unknown;
  try {
    answer = detect();
  } catch (error) {
    throw failure(call, error, 'detect');
  }
  if (!(answer instanceof Promise)) return Boolean(answer);
  answer.catch(() => undefined);
  throw fault(call, 'returned a promise from detect; expected true or false');
}

const isPlain = (value: unknown): value is JsonObject =>
  isObject(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null);
const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';

/** Never the value itself, which may hold a secret. */
function kindOf(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  if (Array.isArray(value)) return 'a list within a list';
  if (typeof value === 'object') return `an object of the class ${value.constructor?.name || 'Generator'}`;
  return typeof value === 'string' ? 'text' : `a ${typeof value}`;
}

/** Gathers what a reader reports beside its result. */
class Notes {
  readonly #places = new WeakMap<object, Place>();
  readonly #gaps: Gap[] = [];
  readonly #byHand: SettingByHand[] = [];

  constructor(private readonly call: ReaderCall) {}

  #place(where: Where | undefined): Place {
    const { file } = this.call;
    return typeof where === 'number' ? { file, line: where } : { file, ...where };
  }

  contextFrom(context: ReadContext): ReaderContext {
    const { diagnostics, types, unmodelled } = context;
    return {
      ...context,
      warn: (message, where) => diagnostics.warn(String(message), this.#place(where)),
      error: (message, where) => diagnostics.error(String(message), this.#place(where)),
      at: (where, item) => {
        if (typeof item !== 'object') throw fault(this.call, 'called at without an object; expected at(line, object)');
        this.#places.set(item, this.#place(where));
        return item;
      },
      gap: (given) => {
        const { data: gap, error } = gapSchema.safeParse(given);
        if (!gap) throw fault(this.call, `recorded a gap without a valid ${error.issues[0]!.path.join('.') || 'type'}`);
        // A gap in a misspelt type would leave the unknown part looking absent.
        const type = types.find(gap.type)?.name;
        if (!type) throw fault(this.call, `recorded a gap in ${gap.type}, which is not a known resource type`);
        this.#gaps.push({ ...gap, type });
      },
      byHand: (given, where) => {
        const lacking = (['type', 'key', 'reason'] as const).find((field) => !isText(given?.[field]));
        if (lacking || given.value === undefined)
          throw fault(this.call, `reported a step by hand without its ${lacking ?? 'value'}`);
        const { type, key, property, reason, node = null, action = 'add', value } = given;
        const step = { type, key, node, action, ...(property !== undefined && { property }), reason };
        this.#byHand.push({ step, value });
        // A verdict compares the setting, and asks nobody to make it.
        if (!unmodelled) diagnostics.warn(describeStep(step), this.#place(where));
      },
    };
  }

  #document(document: unknown): ConfigurationDocument {
    if (!isObject(document) || !Array.isArray(document.rows))
      throw fault(this.call, 'returned a document without a list of rows');
    const rows = document.rows.map((row: unknown, at): DocumentRow => {
      if (!isObject(row) || !isText(row.type) || !isPlain(row.properties))
        throw fault(this.call, `returned a document whose rows[${at}] lacks a type or properties`);
      const place = (): Place => this.#places.get(row) ?? this.#place(undefined);
      return { place, ...row, node: row.node ?? null } as DocumentRow;
    });
    return { file: this.call.file, ...document, rows };
  }

  #dump(result: JsonObject): RawDump {
    const locate = (item: object): Place | undefined => this.#places.get(item);
    if (!('dump' in result)) return { file: this.call.file, data: result, locate };
    if (isObject(result.dump) && isText(result.dump.file) && isObject(result.dump.data))
      return { locate, ...(result.dump as unknown as RawDump) };
    throw fault(this.call, 'returned a dump inside another object; return the dump itself');
  }

  readings(result: unknown): Reading[] {
    const results: unknown[] = Array.isArray(result) ? result : [result];
    const readings = results.map((one): Reading => {
      if (!isPlain(one)) throw fault(this.call, `returned ${kindOf(one)}; expected a dump or a document`);
      const values = Object.values(one);
      // Any object passes for a dump, so bare rows would be read as dumps that hold nothing.
      if (results === result && values.length > 0 && values.every((value) => typeof value !== 'object'))
        throw fault(this.call, 'returned a list of rows; expected a dump that holds them in a section or a table');
      return 'document' in one ? { document: this.#document(one.document) } : { dump: this.#dump(one) };
    });
    if (this.#gaps.length + this.#byHand.length > 0 && readings.length === 0) readings.push({ dump: this.#dump({}) });
    const [first] = readings;
    if (!first) return readings;
    first.byHand = this.#byHand;
    if (this.#gaps.length === 0) return readings;
    if ('document' in first) first.document.gaps = [...(first.document.gaps ?? []), ...this.#gaps];
    else first.dump.data = { ...first.dump.data, gaps: [first.dump.data.gaps ?? [], this.#gaps].flat() };
    return readings;
  }
}

export async function runRead(
  call: ReaderCall,
  context: ReadContext,
  read: (context: ReaderContext) => unknown,
): Promise<Reading[]> {
  const notes = new Notes(call);
  try {
    return notes.readings(await read(notes.contextFrom(context)));
  } catch (error) {
    throw failure(call, error, 'read');
  }
}
