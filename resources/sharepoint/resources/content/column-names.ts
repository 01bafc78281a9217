// Internal names may differ in case alone, as SharePoint's own ParentId and ParentID do, but DSC keys may not.
import { compareText } from '../../../../src/kit.js';
import type { Field } from '../../model/index.js';

/** Each column with its key: its internal name, numbered from the second spelling on. `ParentID`, `ParentId (2)`. */
export function withKeyNames(fields: readonly Field[] = []): [Field, string][] {
  const spellings = new Map<string, string[]>();
  for (const { name } of fields) {
    const known = spellings.get(name.toLowerCase());
    if (!known) spellings.set(name.toLowerCase(), [name]);
    else if (!known.includes(name)) spellings.set(name.toLowerCase(), [...known, name].sort(compareText));
  }
  return fields.map((field) => {
    const number = spellings.get(field.name.toLowerCase())!.indexOf(field.name) + 1;
    return [field, number === 1 ? field.name : `${field.name} (${number})`];
  });
}

/** An internal name has no spaces, so the number cannot be a part of it. */
export const internalNameOf = (keyName: string): string => keyName.replace(/ \(\d+\)$/, '');
