// A plugin is not type-checked. These rules check what it exports, and wrap its functions to check what they return.
import { resolve } from 'node:path';
import { z } from 'zod';
import { showValue } from '../../model/coerce.js';
import { RevdscError, childPath, nearestName } from '../../model/problems.js';
import { isObject, type JsonObject } from '../../model/values.js';

/** Where a value stands in a plugin. */
export interface Site {
  file: string;
  /** What the value belongs to, such as `resource Locker`. */
  owner: string;
  path?: string;
  /** The object that holds the value, and so the `this` of a function. */
  holder?: object;
  report(mistake: string): void;
}

/** Reports what is wrong with a value, and returns the value to use in its place. */
export type Expectation = (value: unknown, site: Site) => unknown;

/** What a function may return. For a list, `item` says the same of each item. */
export interface Result {
  expected: string;
  accepts(value: unknown): boolean;
  item?: Result;
  /** Runs a generator that lies inside the result, so that its items can be checked. */
  gather?(value: unknown): unknown;
}

const isPromise = (value: unknown): value is Promise<unknown> => value instanceof Promise;
const isUnset = (value: unknown): value is null | undefined => value === undefined || value === null;
export const isRecord = (value: unknown): value is JsonObject => isObject(value) && !isPromise(value);
export const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && value !== null && Symbol.iterator in value;

function show(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  return isPromise(value) ? 'a promise' : showValue(value);
}

/** A function's result comes from the user's data, so only its kind is told: it may be a secret. */
function kindOf(value: unknown): string {
  if (isUnset(value)) return 'nothing';
  if (typeof value === 'string') return 'text';
  if (typeof value === 'number') return 'a number';
  const fields = isRecord(value) ? Object.keys(value).slice(0, 5) : [];
  return fields.length > 0 ? `an object with ${fields.join(', ')}` : show(value);
}

const subjectOf = ({ owner, path }: Site): string => (path ? `${owner}: ${path}` : owner);
const inside = (site: Site, step: string | number, holder?: object): Site => ({
  ...site,
  path: childPath(site.path, step),
  holder,
});

function mismatch(value: unknown, expected: string, site: Site): string {
  const mistake = `${subjectOf(site)} is ${value === undefined ? 'missing' : show(value)}; expected ${expected}`;
  site.report(mistake);
  return mistake;
}

/** The line of the plugin's own file at which an error arose, as far as its message or stack says. */
export function lineOf({ message, stack }: Error, file: string): number | undefined {
  const [, after] = `${message}\n${stack}`.split(`${resolve(file)}:`);
  const line = /^\d+/.exec(after ?? '')?.[0];
  return line === undefined ? undefined : Number(line);
}

export const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));

/** Its `cause` tells it from a refusal, which a plugin throws on purpose. It has no place, so that it gets the dump's. */
function failure(file: string, message: string, cause = new Error(message)): RevdscError {
  const line = lineOf(cause, file);
  return Object.assign(new RevdscError(`plugin ${file}${line ? `:${line}` : ''}: ${message}`), { cause });
}

export function that(expected: string, accepts: (value: unknown) => boolean): Expectation {
  return (value, site) => {
    if (!accepts(value)) mismatch(value, expected, site);
    return value;
  };
}

export const anything: Expectation = (value) => value;
export const text = that('text', (value) => typeof value === 'string');
export const flag = that('true or false', (value) => typeof value === 'boolean');
export const oneOf = (...words: readonly string[]): Expectation =>
  that(`one of ${words.join(', ')}`, (value) => words.includes(value as string));

/** Picks between two forms of a field by what the value is. */
export function either(isFirst: (value: unknown) => boolean, first: Expectation, second: Expectation): Expectation {
  return (value, site) => (isFirst(value) ? first : second)(value, site);
}

export function listOf(item: Expectation): Expectation {
  return (value, site) => {
    if (!Array.isArray(value)) mismatch(value, 'a list', site);
    const items = isIterable(value) ? [...value] : value ? [value] : [];
    // What is no list has been reported once already.
    const itemSite = Array.isArray(value) ? site : { ...site, report: () => undefined };
    return items.map((one, position) => item(one, inside(itemSite, position)));
  };
}

/** An object whose keys are the plugin's own choice. */
export function tableOf(entry: Expectation): Expectation {
  return (value, site) => {
    if (!isObject(value)) return that('an object', isObject)(value, site);
    const entries = Object.entries(value).filter(([, one]) => entry === anything || !isUnset(one));
    return Object.fromEntries(entries.map(([name, one]) => [name, entry(one, inside(site, name, value))]));
  };
}

/** `needed` must be there. An `open` object may hold the plugin's own helpers, so only near misses are reported in it. */
export function objectWith(
  fields: Readonly<Record<string, Expectation>>,
  { needed = [], open = false }: { needed?: readonly string[]; open?: boolean } = {},
): Expectation {
  const known = Object.keys(fields);
  return (value, site) => {
    if (!isObject(value)) return that('an object', isObject)(value, site);
    for (const name of Object.keys(value).filter((one) => !known.includes(one))) {
      const lacking = known.filter((one) => value[one] === undefined);
      const meant = nearestName(name, lacking, name.length > 5 ? 2 : 1);
      const advice = meant ? `did you mean ${meant}?` : `expected ${known.join(', ')}`;
      if (meant || !open) site.report(`${subjectOf(inside(site, name))} is not a known field; ${advice}`);
    }
    const checked = { ...value };
    for (const name of known) {
      if (isUnset(value[name]) && !needed.includes(name)) delete checked[name];
      else checked[name] = fields[name]!(value[name], inside(site, name, value));
    }
    return checked;
  };
}

/** The way to the first part of a zod schema that is no schema, such as `z.string` without its brackets. */
function wayToNoSchema(schema: unknown, way: string, seen: Set<unknown>): string | undefined {
  if (!isObject(schema) || !isObject(schema.def)) return way;
  if (seen.has(schema)) return undefined;
  seen.add(schema);
  const { def } = schema;
  const parts = [
    ...Object.entries(def.shape ?? {}).map(([name, part]) => ({ part, way: childPath(way, name) })),
    ...['element', 'innerType'].flatMap((name) => (name in def ? { part: def[name], way } : [])),
  ];
  return parts.map((one) => wayToNoSchema(one.part, one.way, seen)).find(Boolean);
}

/** A faulty schema is replaced by one that fails, so a dump that lacks its section can still be read. */
export const zodSchema: Expectation = (value, site) => {
  const path = wayToNoSchema(value, site.path!, new Set());
  if (path === undefined) return value;
  const mistake = `${subjectOf({ ...site, path })} is no zod schema; expected one such as z.string()`;
  site.report(mistake);
  return z.custom(() => {
    throw failure(site.file, mistake);
  });
};

export const orNothing = (result: Result): Result => ({
  ...result,
  expected: `${result.expected}, or undefined`,
  accepts: (value) => isUnset(value) || result.accepts(value),
});

/** What is no function is replaced by one that fails, so the commands that never call it still work. */
export function callable(result?: Result): Expectation {
  return (value, site) => {
    const { file, holder } = site;
    const subject = subjectOf(site);
    if (typeof value !== 'function') {
      const mistake = mismatch(value, 'a function', site);
      if (value === false) return undefined;
      return () => {
        throw failure(file, mistake);
      };
    }
    if (value.constructor.name.startsWith('Async'))
      site.report(`${subject} is async; it works on data in memory, and must not wait`);

    const blamed = (thrown: unknown): RevdscError =>
      thrown instanceof RevdscError
        ? thrown
        : failure(file, `${subject} failed: ${asError(thrown).message}`, asError(thrown));
    const demand = (returned: unknown, { accepts, expected }: Result, verb: string): void => {
      if (accepts(returned)) return;
      // Nobody will wait for it, and a rejection that nobody handles ends the process.
      if (isPromise(returned)) returned.catch(() => undefined);
      throw failure(file, `${subject} ${verb} ${kindOf(returned)}; expected ${expected}`);
    };
    return (...given: unknown[]): unknown => {
      try {
        const raw: unknown = value.apply(holder, given);
        const returned = result?.gather ? result.gather(raw) : raw;
        if (result) demand(returned, result, 'returned');
        if (!result?.item || !isIterable(returned)) return returned;
        // A generator runs, and may throw, only as it is read.
        const items = Array.isArray(returned) ? returned : [...returned];
        for (const item of items) demand(item, result.item, 'returned a list that holds');
        return items;
      } catch (thrown) {
        throw blamed(thrown);
      }
    };
  };
}
