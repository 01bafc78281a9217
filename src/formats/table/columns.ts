// Tells whose output a file is by the names of its properties.
import type { Input } from '../../io/input.js';
import type { Table } from '../../platform/readers.js';
import type { ReadContext, Reading } from '../format.js';

/** A platform's reader for tables with certain columns. */
export interface TableFormat {
  /** The same for all that one reader claims. */
  id: object;
  plainCsv: boolean;
  read(table: Table, context: ReadContext): Promise<Reading[]>;
}

/** What the platforms know of tables. */
export interface KnownTables {
  find(columns: readonly string[], file: string): TableFormat | undefined;
  /** What the rows of a known table may be, for messages. */
  subjects: readonly string[];
  /** The sections at the top of a dump. A JSON object that has one is no row. */
  sections: readonly string[];
}

/** One spelling for a column's name, which someone may have made into words: `Display Name`. */
export const columnKey = (name: string): string => name.replace(/[\s_]/g, '').toLowerCase();

/** The properties of a JSON file's first object that hold a single value, as far as its head shows. */
export function firstJsonNames(head: string, sections: readonly string[] = []): string[] {
  const partsOfDump = new Set(['formatVersion', 'nodes', 'resources', ...sections].map((name) => name.toLowerCase()));
  const opening =
    /^(?:\s|\/\/.*(?!.)|\/\*[^*]*\*+(?:[^*/][^*]*\*+)*\/)*(?:\{\s*"value"\s*:\s*(?=\[))?(?:\[\s*)?\{/i.exec(head);
  if (!opening) return [];
  const names: string[] = [];
  let depth = 1;
  for (const [token, name, isSingle] of head
    .slice(opening[0].length)
    .matchAll(/"((?:[^"\\]|\\.)*)"(\s*:\s*(?=[^\s{[]))?|[{}[\]]/g)) {
    if (token === '{' || token === '[') depth++;
    else if (name === undefined && --depth === 0) break;
    else if (depth === 1 && name !== undefined) {
      if (partsOfDump.has(name.toLowerCase()) && !isSingle) return [];
      if (isSingle) names.push(name);
    }
  }
  return names;
}

export function jsonFormatOf({ name, headText }: Input, known: KnownTables): TableFormat | undefined {
  const names = firstJsonNames(headText, known.sections);
  const format = names.length > 0 ? known.find(names, name) : undefined;
  return format?.plainCsv ? undefined : format;
}

export interface CsvHeader {
  names: string[];
  delimiter: string;
  /** A space follows the delimiter, and is no part of the next field. */
  isSpaced: boolean;
  /** Other text stands above it. */
  hasTitle: boolean;
  /** Counts from 1. */
  line: number;
  /** The .NET type that a `#TYPE` line names. */
  type: string | undefined;
}

const PREAMBLE = /^("?#TYPE |sep=.$|[\s,;]*$)/i;
export const MOST_LINES_ABOVE_HEADER = 10;

function columnsOf(line: string): Pick<CsvHeader, 'names' | 'delimiter' | 'isSpaced'> | undefined {
  const delimiter = /[,;\t|]/.exec(line)?.[0];
  if (!delimiter) return undefined;
  const names = line.split(delimiter).map((name) =>
    name
      .trim()
      .replace(/^"(.*)"$/, '$1')
      .trim(),
  );
  const isOther = names.some((name) => /^[{[]|[=:"]/.test(name.replace(/;range=.*/, '')));
  return isOther ? undefined : { names, delimiter, isSpaced: line.includes(`${delimiter} `) };
}

/** Only a file that is named as a table may have a title above its header: a script may hold a table too. */
export function csvHeaderOf({ name, headText }: Input, known: KnownTables): CsvHeader | undefined {
  const knownColumnsOf = (line: string): ReturnType<typeof columnsOf> => {
    const columns = columnsOf(line);
    return columns && known.find(columns.names, name) && columns;
  };
  const lines = headText.split(/\r\n|\r|\n/, MOST_LINES_ABOVE_HEADER + 1);
  const first = lines.findIndex((line) => !PREAMBLE.test(line));
  const at = /\.[ct]sv$/i.test(name) ? lines.findIndex(knownColumnsOf) : first;
  const columns = knownColumnsOf(lines[at] ?? '');
  const type = /^"?#TYPE ([\w.]+)/im.exec(lines.slice(0, at).join('\n'))?.[1];
  return columns && { ...columns, line: at + 1, type, hasTitle: at > first };
}
