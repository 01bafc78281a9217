import { RevdscError, canonicalDn, parentDn, type Context } from '../../../src/kit.js';
import { dnsNameOf, domainDnOf, guidOf, kindOf, sidOf } from './entries.js';
import { Links } from '../resources/links.js';
import { directorySection, type Entry } from './section.js';

/** Entries by a text of theirs. It is built when first asked, as an export needs few of these. */
class Lookup {
  #found: Map<string, Entry> | undefined;

  constructor(
    private readonly entries: readonly Entry[],
    private readonly keyOf: (entry: Entry) => string | undefined,
  ) {}

  get(key: string): Entry | undefined {
    if (!this.#found) {
      this.#found = new Map();
      for (const entry of this.entries) this.add(entry);
    }
    return this.#found.get(key);
  }

  add(entry: Entry): void {
    const key = this.#found && this.keyOf(entry);
    if (key !== undefined) this.#found!.set(key, entry);
  }

  delete(entry: Entry): void {
    const key = this.#found && this.keyOf(entry);
    if (key !== undefined) this.#found!.delete(key);
  }
}

/** The entries with their indexes, which stay right as entries are added, moved and removed. */
export class Tree {
  readonly links: Links;
  readonly #byDn: Lookup;
  readonly #byName: Lookup;
  readonly #bySid: Lookup;
  readonly #byGuid: Lookup;
  readonly #dnsNames = new Map<string, string>();
  #positions: Map<Entry, number> | undefined;
  #childCounts: Map<string, number> | undefined;
  #domain: { dn: string; listed: boolean } | undefined;

  constructor(readonly entries: Entry[]) {
    this.links = new Links(entries);
    this.#byDn = new Lookup(entries, ({ dn }) => canonicalDn(dn));
    this.#byName = new Lookup(entries, (entry) => entry.sAMAccountName?.toLowerCase());
    this.#bySid = new Lookup(entries, (entry) => sidOf(entry)?.toLowerCase());
    this.#byGuid = new Lookup(entries, (entry) => guidOf(entry)?.toLowerCase());
  }

  /** The entry that a value of `member` names. */
  find(name: string): Entry | undefined {
    if (name.startsWith('<SID=')) return this.#bySid.get(name.slice(5, -1).toLowerCase());
    if (name.startsWith('<GUID=')) return this.#byGuid.get(name.slice(6, -1).toLowerCase());
    return name.includes('=') ? this.#byDn.get(canonicalDn(name)) : this.#byName.get(name.toLowerCase());
  }

  dnsNameOf(container: string): string {
    let name = this.#dnsNames.get(container);
    if (name === undefined) this.#dnsNames.set(container, (name = dnsNameOf(container)));
    return name;
  }

  /** Where an object goes that names no domain, and whether the domain's own entry was read. */
  get domain(): { dn: string; listed: boolean } {
    if (!this.#domain) {
      const listed = this.entries.find((entry) => kindOf(entry) === 'domainDNS' && entry.objectSid);
      const sample = listed ?? this.entries.find(({ dn }) => domainDnOf(dn));
      this.#domain = { dn: domainDnOf(sample?.dn ?? ''), listed: listed !== undefined };
    }
    return this.#domain;
  }

  add(entry: Entry): void {
    this.#requireFree(entry.dn);
    const namesake = entry.sAMAccountName && this.#byName.get(entry.sAMAccountName.toLowerCase());
    if (namesake && canonicalDn(domainDnOf(namesake.dn)) === canonicalDn(domainDnOf(entry.dn)))
      throw new RevdscError(`the account name ${entry.sAMAccountName} is taken by ${namesake.dn}`);
    this.#positions?.set(entry, this.entries.length);
    this.entries.push(entry);
    this.#index(entry, 'add');
    if (entry.sAMAccountName) this.links.retarget(entry.sAMAccountName, entry.dn);
  }

  /** Renames or moves an entry. As in the directory, what refers to it follows. */
  move(entry: Entry, dn: string): void {
    if (canonicalDn(dn) !== canonicalDn(entry.dn)) this.#requireFree(dn);
    this.links.retarget(entry.dn, dn);
    this.#index(entry, 'delete');
    entry.dn = dn;
    this.#index(entry, 'add');
  }

  remove(entry: Entry): void {
    if (!this.#childCounts) {
      this.#childCounts = new Map();
      for (const child of this.entries) this.#count(child, 1);
    }
    if (this.#childCounts.get(canonicalDn(entry.dn)))
      throw new RevdscError(`${entry.dn} is not empty; move or remove what it holds first`);
    this.links.retarget(entry.dn, undefined);
    this.#index(entry, 'delete');

    // The last entry takes its place, so that removing many stays linear.
    const positions = (this.#positions ??= new Map(this.entries.map((item, position) => [item, position])));
    const last = this.entries.pop()!;
    if (last !== entry) {
      this.entries[positions.get(entry)!] = last;
      positions.set(last, positions.get(entry)!);
    }
    positions.delete(entry);
  }

  #requireFree(dn: string): void {
    if (this.#byDn.get(canonicalDn(dn))) throw new RevdscError(`another object is already named ${dn}`);
  }

  #index(entry: Entry, action: 'add' | 'delete'): void {
    for (const lookup of [this.#byDn, this.#byName, this.#bySid, this.#byGuid]) lookup[action](entry);
    if (this.#childCounts) this.#count(entry, action === 'add' ? 1 : -1);
  }

  #count({ dn }: Entry, change: number): void {
    const parent = canonicalDn(parentDn(dn));
    this.#childCounts!.set(parent, (this.#childCounts!.get(parent) ?? 0) + change);
  }
}

const buildTree = (context: Context): Tree => new Tree(context.section(directorySection)?.entries ?? []);

export function treeOf(context: Context): Tree {
  return context.cached(buildTree);
}

/** Like `treeOf`, but creates the directory if the dump has none. */
export function writableTreeOf(context: Context): Tree {
  const { entries } = context.ensure(directorySection);
  if (treeOf(context).entries !== entries) context.forget();
  return treeOf(context);
}
