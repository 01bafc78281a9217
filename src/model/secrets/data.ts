import { setOwn, type JsonObject } from '../values.js';
import { WITHHELD } from './marker.js';
import { isValueField, namesSecret, settingNames } from './names.js';
import { partText } from './text.js';

/** Gives a text or number of some data its replacement. `names` are what it is called. */
export type Replacer = (value: string | number | bigint, names: readonly string[]) => unknown;

/** Replaces the texts and numbers in data of any shape and depth, in place. Returns how many it changed. */
export function replaceScalars(data: object, replace: Replacer): number {
  let changed = 0;
  const waiting: [holder: object, listNames: readonly string[]][] = [[data, []]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [holder, listNames] = next as [JsonObject, string[]];
    for (const field of Object.keys(holder)) {
      const value = holder[field];
      if (value === null || value === undefined || typeof value === 'boolean' || field === '$credential') continue;
      const names = Array.isArray(holder) ? listNames : isValueField(field) ? settingNames(holder) : [field];
      if (typeof value === 'object') {
        waiting.push([value, names]);
        continue;
      }
      const replacement = replace(value as string, names);
      if (replacement !== value && ++changed) setOwn(holder, field, replacement);
    }
  }
  return changed;
}

export const withholdScalar: Replacer = (value, names) => {
  if (typeof value === 'string') return partText(value, names)?.shown ?? value;
  // A small number under such a name is a choice or a count, and a longer one may be a PIN.
  return String(value).length > 3 && names.some(namesSecret) ? WITHHELD : value;
};

/** A copy of data that has no schema, without its secrets. They are found by the names of fields, and inside texts. */
export function withholdData<Data>(data: Data, name = ''): Data {
  const holder = { [name]: structuredClone(data) };
  replaceScalars(holder, withholdScalar);
  return holder[name]!;
}
