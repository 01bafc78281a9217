// An exporter may split a large script into parts, and leave the whole one beside them.
import { basename } from 'node:path';
import type { Reading } from '../formats/format.js';
import { compareText } from '../model/canonical.js';
import type { ConfigurationDocument, DocumentRow } from '../model/configuration.js';
import { groupBy } from '../model/groups.js';
import { isObject } from '../model/values.js';
import type { ReaderParts } from '../platform/readers.js';

function spelling({ type, node, properties }: DocumentRow): string {
  return JSON.stringify([type, node, properties], (_, part: unknown) => {
    if (isObject(part)) return Object.fromEntries(Object.entries(part).sort(([a], [b]) => compareText(a, b)));
    return typeof part === 'bigint' ? `${part}` : part;
  });
}

/** Makes one document of a folder's parts and the documents that repeat them, so that each instance counts once. */
export function withPartsJoined(readings: Reading[], platforms: readonly ReaderParts[]): Reading[] {
  const documents = readings.flatMap((reading) => ('document' in reading ? reading.document : []));
  const parts = documents.filter(({ file }) => platforms.some(({ splitParts }) => splitParts?.test(basename(file))));
  if (parts.length === 0) return readings;

  const rows = parts.flatMap((part) => part.rows);
  const inParts = groupBy(rows, spelling);
  const joined = new Set<ConfigurationDocument>(parts);
  for (const document of documents.filter((one) => !joined.has(one))) {
    const further = [...groupBy(document.rows, spelling)].flatMap(([key, alike]) =>
      alike.slice(inParts.get(key)?.length ?? 0),
    );
    if (further.length === document.rows.length) continue;
    joined.add(document);
    for (const row of further) rows.push(row);
  }
  // The documents stay, without their rows, for what else they say of themselves.
  return readings.map((reading) =>
    'document' in reading && joined.has(reading.document)
      ? { ...reading, document: { ...reading.document, rows: reading.document === parts[0] ? rows : [] } }
      : reading,
  );
}
