import type { DataEntry } from '../../../model/configuration.js';
import { childPath } from '../../../model/problems.js';
import { MAX_NESTING } from '../../../model/normalise.js';
import { flagged, isMarker } from '../../../model/secrets/marker.js';
import { isLookAlike, namesSecretEntry } from '../../../model/secrets/names.js';
import { Table, Unknown, type Datum } from './evaluate/data.js';

/** Each value of the configuration data by its path in lower case, and whether the script has read it. */
export function dataEntriesOf(data: Table): Map<string, DataEntry> {
  const entries = new Map<string, DataEntry>();
  const spelling = (value: Datum): string =>
    value instanceof Unknown ? value.text : `${typeof value} ${String(value)}`;
  const add = (path: string, value: Datum, wasRead: boolean, depth: number): void => {
    if (depth > MAX_NESTING) return;
    if (value instanceof Table)
      for (const cell of value.cells()) add(childPath(path, cell.name), cell.value, Boolean(cell.wasRead), depth + 1);
    else if (Array.isArray(value)) value.forEach((item, at) => add(childPath(path, at), item, wasRead, depth + 1));
    else if (value !== undefined) entries.set(path.toLowerCase(), { path, value: spelling(value), wasRead });
  };
  add('', data, false, 0);
  return entries;
}

/** Flags the texts of the entries that are named like secrets, so that each is one in every value that uses it. */
export function flagSecretEntries(value: Datum, isSecret = false): Datum {
  if (Array.isArray(value)) return value.map((item) => flagSecretEntries(item, isSecret));
  if (value instanceof Table)
    for (const cell of value.cells()) cell.value = flagSecretEntries(cell.value, namesSecretEntry(cell.name));
  return isSecret && typeof value === 'string' && !isLookAlike(value) && !isMarker(value) ? flagged(value) : value;
}
