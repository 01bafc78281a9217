import { isSecretAttribute } from '../../model/attributes.js';
import type { Entry } from '../../model/section.js';
import { backLinkTrimmer } from '../../model/unmodelled.js';
import { sha256Of, type JsonObject } from '../../../../src/kit-internal.js';
import { own, setOwn, type UnmodelledData } from '../../../../src/kit.js';

/** Keeps, for a comparison, the attributes that no dump gets: binary values, secrets and back links. */
export class SetAside {
  readonly #byDn = new Map<string, JsonObject>();

  add({ dn }: Entry, name: string, value: string | Buffer): void {
    // Every account has these two, and 0 says that they are not set.
    if (value === '0' && (name === 'codePage' || name === 'countryCode')) return;
    const fields = this.#byDn.get(dn) ?? {};
    this.#byDn.set(dn, fields);
    const text = typeof value === 'string' ? value : `${value.length} bytes, SHA-256 ${sha256Of(value).slice(0, 32)}`;
    const earlier = own(fields, name);
    if (Array.isArray(earlier)) earlier.push(text);
    else setOwn(fields, name, earlier === undefined ? text : [earlier, text]);
  }

  data(entries: readonly Entry[]): UnmodelledData[] {
    const trimBackLinks = backLinkTrimmer(entries);
    const none = { memberOf: [] };
    const found = entries.map((item) => {
      const fields = this.#byDn.size > 0 && this.#byDn.get(item.dn);
      if (!fields) return { item, fields: none };
      fields.memberOf ??= [];
      trimBackLinks(fields);
      return { item, fields };
    });
    // A descriptor names accounts by their SIDs, and is there only if it was asked for.
    const isIncidental = (name: string): boolean => name === 'nTSecurityDescriptor';
    return [{ origin: 'LDAP attributes', isIncidental, isSecret: isSecretAttribute, found }];
  }
}
