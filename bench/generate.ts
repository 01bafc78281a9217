// Writes made-up environments piece by piece, so that their size is not bound by memory.
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { writeFiles } from '../src/io/output.js';
import { entries, scatter, type DirectorySize, type Entry } from './directory.js';
import { INSTANCES_IN_A_SITE, WEB_APPLICATION, site } from './farm.js';

export interface Shape extends DirectorySize {
  sites: number;
}

/** 70% users, 25% sites and their content, and the rest groups, computers and organizational units. */
export function mixed(instances: number): Shape {
  const share = (part: number): number => Math.max(1, Math.round(instances * part));
  const shape = { units: share(0.002), users: share(0.7), groups: share(0.02) };
  return { ...shape, computers: share(0.028) - 1, sites: share(0.25 / INSTANCES_IN_A_SITE) };
}

export function directoryOnly(instances: number): Shape {
  const shape = mixed(instances);
  return { ...shape, users: shape.users + shape.sites * INSTANCES_IN_A_SITE + 1, sites: 0 };
}

export function usersOnly(users: number): Shape {
  return { units: 20, users, groups: 0, computers: 0, sites: 0 };
}

function* sites(shape: Shape, drift: boolean): Iterable<object> {
  for (let at = 0; at < shape.sites; at++) yield site(scatter(at, shape.sites), shape.users, drift && at % 4 === 0);
}

function* jsonItems(items: Iterable<object>): Iterable<string> {
  let separator = '\n';
  for (const item of items) {
    yield separator + JSON.stringify(item);
    separator = ',\n';
  }
}

function* dumpText(directory: Iterable<object> | undefined, farm: Iterable<object> | undefined): Iterable<string> {
  yield '{"name":"Bench"';
  if (directory) {
    yield ',"directory":{"entries":[';
    yield* jsonItems(directory);
    yield ']}';
  }
  if (farm) {
    yield `,"sharepoint":{"webApplications":[${JSON.stringify(WEB_APPLICATION).slice(0, -1)},"sites":[`;
    yield* jsonItems(farm);
    yield ']}]}';
  }
  yield '}\n';
}

/** With `drift`, one instance in a hundred differs. */
export function writeDump(path: string, shape: Shape, drift = false): Promise<unknown> {
  const content = dumpText(entries(shape, drift), shape.sites > 0 ? sites(shape, drift) : undefined);
  return writeFiles([{ path, content }]);
}

function* chunks<T>(items: Iterable<T>, size: number): Iterable<T[]> {
  let chunk: T[] = [];
  for (const item of items) {
    if (chunk.push(item) < size) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

export async function writeDumpFolder(folder: string, shape: Shape, drift = false): Promise<void> {
  let number = 0;
  const write = (content: Iterable<string>): Promise<unknown> =>
    writeFiles([{ path: join(folder, `part-${++number}.json`), content }]);
  for (const chunk of chunks(entries(shape, drift), 50_000)) await write(dumpText(chunk, undefined));
  for (const chunk of chunks(sites(shape, drift), 2_000)) await write(dumpText(undefined, chunk));
}

function* ldifText(all: Iterable<Entry>): Iterable<string> {
  for (const entry of all) {
    for (const [name, values] of Object.entries(entry)) {
      for (const text of [values].flat().map(String)) {
        yield /[^ -~]/.test(text) ? `${name}:: ${Buffer.from(text).toString('base64')}\n` : `${name}: ${text}\n`;
      }
    }
    yield '\n';
  }
}

export function writeLdif(path: string, shape: Shape, drift = false): Promise<unknown> {
  return writeFiles([{ path, content: ldifText(entries(shape, drift)) }]);
}

/** As `csvde -u` writes it, but in UTF-8. */
export function writeCsvde(path: string, shape: Shape): Promise<unknown> {
  const columns = new Set<string>();
  for (const entry of entries(shape, false)) for (const name in entry) columns.add(name);
  function* lines(): Iterable<string> {
    yield stringify([['DN', ...[...columns].slice(1)]]);
    for (const entry of entries(shape, false)) {
      const cellOf = (name: string): string => [entry[name] ?? []].flat().join(';');
      yield stringify([[...columns].map((name) => cellOf(name).replaceAll('\\', '\\\\'))]);
    }
  }
  return writeFiles([{ path, content: lines() }]);
}
