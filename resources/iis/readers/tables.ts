import { where, type Element } from '../../../src/kit-internal.js';
import { addTo, sameName, type ReaderContext } from '../../../src/kit.js';
import type { Settings } from './elements.js';
import type { Attributes } from './schema.js';
import type { Parsed } from './values.js';

export type Row = Record<string, unknown>;

export const NO_RESOURCE = 'revdsc writes no resource for it';

/** Gathers the rows of one file, and reports what they cannot hold. */
export class Tables {
  readonly rows = new Map<string, Row[]>();

  constructor(readonly context: ReaderContext) {}

  add(type: string, element: Element, row: Row): void {
    const stated = Object.fromEntries(Object.entries(row).filter(([, value]) => value !== undefined));
    addTo(this.rows, type, this.context.at(where(element), stated));
  }

  /** The effective values of some attributes, as the properties of a type. */
  properties(type: string, settings: Settings, attributes: Attributes): Row {
    const schema = this.context.types.find(type)!;
    return settings.properties(attributes, (name, value: Parsed) => {
      const { list, values, type: kind } = schema.property(name);
      const items = list ? (String(value).match(/[^\s,]+/g) ?? []) : [String(value)];
      if (values && !items.every((item) => values.some((allowed) => sameName(allowed, item)))) return undefined;
      return list ? items : kind === 'string' ? items[0] : value;
    });
  }

  /** Leaves to an administrator whatever no property took. `prefix` says where in the instance the settings lie. */
  leave(type: string, key: string, settings: Settings, prefix = ''): void {
    for (const { path, value, element } of settings.leftovers())
      this.context.byHand({ type, key, property: prefix + path, value, reason: NO_RESOURCE }, where(element));
  }
}

/** The account of a pool or directory. Its password is taken too, and goes nowhere. */
export function takeCredential(settings: Settings, prefix = ''): { $credential: string } | undefined {
  const account = settings.text(`${prefix}userName`);
  settings.text(`${prefix}password`);
  return account?.trim() ? { $credential: account } : undefined;
}
