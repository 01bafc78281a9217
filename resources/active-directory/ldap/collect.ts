import type { SearchEntry } from 'ldapts';
import { ATTRIBUTES } from '../model/attributes.js';
import { dnsNameOf } from '../model/entries.js';
import { KINDS, type Directory, type Entry } from '../model/section.js';
import { addBytes, attributeNamer, compacted, newEntry, type Attribute } from '../readers/ldif/attribute-values.js';
import { searchOf } from '../readers/ldif/directory-dump.js';
import { DUMP_FORMAT_VERSION } from '../../../src/kit-internal.js';
import { RevdscError, canonicalDn, compareNames, compareText } from '../../../src/kit.js';
import { Connection } from './connection.js';
import { FILTER } from './filter.js';
import { passwordFor, settingsOf, type DirectoryOptions } from './settings.js';

export interface CollectDirectoryOptions extends DirectoryOptions {
  /** Called after each page with the number of entries so far. */
  onProgress?(entries: number): void;
}

export type DirectoryDump = { formatVersion: number; name: string; directory: Directory };

/** By name, never `*`: no attribute that holds a password is asked for. */
const REQUESTED = [...ATTRIBUTES.keys()];

class Collector {
  readonly #attributeOf = attributeNamer();

  constructor(private readonly connection: Connection) {}

  async domain(): Promise<string> {
    const root = await this.connection.entry('', ['defaultNamingContext']);
    const [domain] = root?.attributes.find(({ type }) => /^defaultNamingContext$/i.test(type))?.values ?? [];
    if (!domain) throw new RevdscError('the server names no domain; is it Active Directory? Give one with --base');
    return String(domain);
  }

  async entry(found: SearchEntry): Promise<Entry> {
    const entry = newEntry(found.name);
    // A server gives attributes and values in any order.
    for (const { type, parsedBuffers } of found.attributes.toSorted((a, b) => compareText(a.type, b.type))) {
      const attribute = this.#attributeOf(type);
      if (!ATTRIBUTES.has(attribute.name)) continue;
      for (const bytes of parsedBuffers) addBytes(entry, attribute, bytes);
      if (attribute.range) await this.#addRest(entry, attribute);
      const values = entry[attribute.name];
      if (Array.isArray(values) && attribute.name !== 'objectClass') values.sort(compareNames);
    }
    if (!entry.objectClass) throw new RevdscError(`the account may see ${found.name} but not read it`);
    return compacted(entry);
  }

  /** Active Directory gives at most 1,500 values at a time. */
  async #addRest(entry: Entry, { name, range }: Attribute): Promise<void> {
    for (let last = range!.to; last !== undefined;) {
      const from: number = last + 1;
      const answer = await this.connection.entry(entry.dn, [`${name};range=${from}-*`]);
      const part = answer?.attributes.find(({ type }) => this.#attributeOf(type).range?.from === from);
      const attribute = part && this.#attributeOf(part.type);
      if (
        !attribute ||
        (attribute.range!.to ?? from) < from ||
        (attribute.range!.to !== undefined && part.values.length === 0)
      )
        throw new RevdscError(
          `${name} of ${entry.dn} broke off after ${from} values; it may have changed, so try again`,
        );
      for (const bytes of part.parsedBuffers) addBytes(entry, attribute, bytes);
      last = attribute.range!.to;
    }
    if (entry[name]) entry[name] = [...new Set(entry[name] as string[])];
  }
}

/** Reads a live directory, in full or not at all. `address` is `ldaps://host[:port][/base]`, the same with `ldap://`, or a host. */
export async function collectDirectory(address: string, options: CollectDirectoryOptions = {}): Promise<DirectoryDump> {
  const settings = settingsOf(address, options);
  const password = await passwordFor(settings, options);
  const connection = new Connection(settings);
  try {
    await connection.signIn(password);
    const collector = new Collector(connection);
    const base = settings.base ?? (await collector.domain());
    // By name, as an entry that changes during the search may come twice.
    const entries = new Map<string, Entry>();
    for await (const page of connection.pages({ base, scope: 'sub', filter: FILTER, attributes: REQUESTED })) {
      for (const found of page) entries.set(canonicalDn(found.name), await collector.entry(found));
      options.onProgress?.(entries.size);
    }
    if (entries.size === 0) throw new RevdscError(`the account sees no user, group, computer or unit in ${base}`);

    const { base: partial } = searchOf(KINDS, base);
    const directory = {
      searches: [
        { ...searchOf(partial ? KINDS.filter((kind) => kind !== 'domainDNS') : KINDS, base), modelledOnly: true },
      ],
      entries: [...entries.keys()].sort(compareText).map((dn) => entries.get(dn)!),
    };
    return { formatVersion: DUMP_FORMAT_VERSION, name: dnsNameOf(base).split('.')[0] || 'Directory', directory };
  } catch (error) {
    throw error instanceof RevdscError && !error.problems[0]!.place
      ? new RevdscError(error.message, { file: settings.url })
      : error;
  } finally {
    await connection.close();
  }
}

/** The dump as JSON with an entry a line, which suits version control and is never one long string. */
export function* directoryDumpText({ directory, ...facts }: DirectoryDump): Iterable<string> {
  yield `${JSON.stringify(facts, undefined, 2).slice(0, -2)},\n  "directory": {\n`;
  yield `    "searches": ${JSON.stringify(directory.searches)},\n    "entries": [`;
  for (const [position, entry] of directory.entries.entries())
    yield `${position > 0 ? ',' : ''}\n      ${JSON.stringify(entry)}`;
  yield '\n    ]\n  }\n}\n';
}
