import { memoised } from '../../model/groups.js';
import type { UnmodelledData } from '../../model/unmodelled.js';
import { setOwn, type JsonObject } from '../../model/values.js';

/** What PowerShell adds to any object, and the names and handles of CIM. */
const NO_DATA = /^(RunspaceId|PS[A-Z]\w*|Cim[A-Z]\w*|__\w+|Property(Names|Count)|(Added|Removed|Modified)Properties|)$/;

/** A list is text in one file and a list in another, and a flag is True here and true there. */
function plain(value: unknown): unknown {
  if (typeof value === 'object') return value ?? '';
  const text = String(value);
  return /^(true|false)$/i.test(text) ? text.length === 4 : text;
}

/** The columns of each row that count, and that no reader has asked for. */
export function unreadColumns(
  rows: Iterable<{ item: object; written: JsonObject }>,
  isUnread: (column: string) => boolean,
): UnmodelledData {
  const counts = memoised((column: string) => !NO_DATA.test(column) && isUnread(column));
  const found = [...rows].map(({ item, written }) => {
    const fields: JsonObject = {};
    for (const column in written) if (counts(column)) setOwn(fields, column, plain(written[column]));
    return { item, fields };
  });
  return { origin: 'columns', selected: true, found };
}
