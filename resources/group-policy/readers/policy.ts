// Gathers what the files of one policy say, as rows for the real modules.
import type { Input } from '../../../src/kit-internal.js';
import type { Place, ReaderContext } from '../../../src/kit.js';
import { RegistryWrites } from './registry-writes.js';

export interface Row {
  type: string;
  properties: Record<string, unknown>;
}

/** `isUser` says that the file is in the user's half of a policy. */
export type ReadFile = (file: Input, policy: Policy, isUser: boolean) => void;

export class Policy {
  readonly registry: RegistryWrites;
  readonly #rows = new Map<string, Row>();

  constructor(readonly context: ReaderContext) {
    this.registry = new RegistryWrites(context);
  }

  find(type: string, key: string): Row | undefined {
    return this.#rows.get(`${type}\0${key.toLowerCase()}`);
  }

  /** The last that is said of a key counts. */
  set(type: string, key: string, properties: Row['properties'], place: Place): Row {
    const row = this.context.at(place, { type, properties });
    this.#rows.set(`${type}\0${key.toLowerCase()}`, row);
    return row;
  }

  /** For the types that hold all their settings in one instance, whose name means nothing. */
  setProperty(type: string, property: string, value: unknown, place: Place): void {
    (this.find(type, type) ?? this.set(type, type, { Name: type }, place)).properties[property] = value;
  }

  /** `key` is the setting as its file spells it. */
  byHand(key: string, value: unknown, reason: string, place: Place): void {
    this.context.byHand({ type: 'setting', key, value, reason }, place);
  }

  rows(): Row[] {
    return [...this.#rows.values()];
  }
}
