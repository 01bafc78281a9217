import { addTo, assign, canonicalDn } from '../../../src/kit.js';
import type { Entry } from '../model/section.js';

const SINGLE_LINKS = ['manager', 'managedBy'];

/** Knows which entries name which, so that a move or a removal costs no more than the links that it changes. */
export class Links {
  /** May list an entry that no longer refers to the name. */
  #referrers: Map<string, Entry[]> | undefined;
  readonly #memberPositions = new WeakMap<string[], Map<string, number>>();

  constructor(private readonly entries: readonly Entry[]) {}

  /** To be called when an entry's links have changed. */
  note(entry: Entry): void {
    if (!this.#referrers) return;
    for (const name of entry.member ?? []) this.#record(name, entry);
    for (const attribute of SINGLE_LINKS) if (entry[attribute]) this.#record(entry[attribute] as string, entry);
  }

  /** Makes every link to `name` point to `target`, or removes it. */
  retarget(name: string, target: string | undefined): void {
    if (!this.#referrers) {
      this.#referrers = new Map();
      for (const entry of this.entries) this.note(entry);
    }
    const key = canonicalDn(name);
    const referrers = this.#referrers.get(key);
    if (!referrers) return;
    this.#referrers.delete(key);
    for (const entry of new Set(referrers)) {
      for (const attribute of name.includes('=') ? SINGLE_LINKS : []) {
        if (entry[attribute] && canonicalDn(entry[attribute] as string) === key)
          assign(entry, attribute, target ?? null);
      }
      if (entry.member) this.#replaceMember(entry.member, key, target);
      if (target !== undefined) this.#record(target, entry);
    }
  }

  #record(name: string, entry: Entry): void {
    addTo(this.#referrers!, canonicalDn(name), entry);
  }

  #replaceMember(members: string[], key: string, target: string | undefined): void {
    let positions = this.#memberPositions.get(members);
    if (!positions) {
      positions = new Map(members.map((name, position) => [canonicalDn(name), position]));
      this.#memberPositions.set(members, positions);
    }
    const position = positions.get(key);
    if (position === undefined) return;
    positions.delete(key);
    const replacement = target ?? members.pop()!;
    if (position === members.length) return;
    members[position] = replacement;
    positions.set(canonicalDn(replacement), position);
  }
}
