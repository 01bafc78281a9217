// Tells whose output a file is by the names of its properties.
import type { Input } from '../../io/input.js';

export type Subject = 'directory' | 'csvde' | 'services' | 'features';

/** One spelling for a column's name, which someone may have made into words: `Display Name`. */
export const columnKey = (name: string): string => name.replace(/[\s_]/g, '').toLowerCase();

export function subjectOf(names: Iterable<string>): Subject | undefined {
  const present = new Set([...names].map(columnKey));
  const has = (...wanted: string[]): boolean => wanted.some((name) => present.has(name));
  if (has('dn')) return 'csvde';
  if (has('distinguishedname', 'samaccountname', 'accountexpirationdate')) return 'directory';
  if (has('name') && has('installed', 'installstate')) return 'features';
  const service = has('name', 'servicename') && has('status', 'starttype', 'startuptype', 'startmode');
  return service || has('canpauseandcontinue') ? 'services' : undefined;
}

/** The properties of a JSON file's first object that hold a single value, as far as its head shows. */
export function firstJsonNames(head: string): string[] {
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
      if (/^(formatVersion|nodes|resources|directory|sharepoint)$/i.test(name) && !isSingle) return [];
      if (isSingle) names.push(name);
    }
  }
  return names;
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
  return isOther || !subjectOf(names) ? undefined : { names, delimiter, isSpaced: line.includes(`${delimiter} `) };
}

/** Only a file that is named as a table may have a title above its header: a script may hold a table too. */
export function csvHeaderOf({ name, headText }: Input): CsvHeader | undefined {
  const lines = headText.split(/\r\n|\r|\n/, MOST_LINES_ABOVE_HEADER + 1);
  const first = lines.findIndex((line) => !PREAMBLE.test(line));
  const at = /\.[ct]sv$/i.test(name) ? lines.findIndex(columnsOf) : first;
  const columns = columnsOf(lines[at] ?? '');
  const type = /^"?#TYPE ([\w.]+)/im.exec(lines.slice(0, at).join('\n'))?.[1];
  return columns && { ...columns, line: at + 1, type, hasTitle: at > first };
}
