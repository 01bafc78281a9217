import { CsvError, parse, type Options } from 'csv-parse/sync';
import type { Input } from '../../io/input.js';
import { asList } from '../../model/coerce.js';
import { groupBy } from '../../model/groups.js';
import { RevdscError, type Place } from '../../model/problems.js';
import { isObject } from '../../model/values.js';
import type { Table } from '../../platform/readers.js';
import type { ReadContext, Reading } from '../format.js';
import { parseJson } from '../json.js';
import { MOST_LINES_ABOVE_HEADER, columnKey, csvHeaderOf, jsonFormatOf, type KnownTables } from './columns.js';
import { warnOfDamage } from './spreadsheets.js';

const UNEVEN_ROW = 'has more or fewer fields than the header';

/** Reads what `ConvertTo-Json` made of a cmdlet's output. */
export function readJsonOutput(input: Input, known: KnownTables, context: ReadContext): Promise<Reading[]> {
  const file = input.name;
  const { diagnostics } = context;
  const rows = asList(parseJson(input.text(), file));
  const placeOf = (position: number): Place => ({ file, path: `[${position}]` });
  return jsonFormatOf(input, known)!.read({ file, rows, isCsv: false, diagnostics, placeOf }, context);
}

const subjectsOf = ({ subjects }: KnownTables): string => subjects.join(', ').replace(/, ([^,]*)$/, ' or $1');

/** Reads what `Export-Clixml` wrote, which may have the objects of several cmdlets. */
export async function readClixmlOutput(input: Input, known: KnownTables, context: ReadContext): Promise<Reading[]> {
  const file = input.name;
  const { diagnostics } = context;
  const { objects, type } = (await import('./clixml.js')).readClixml(input);
  if (objects.length === 0) throw new RevdscError('holds no objects', { file });
  const claimed = objects.map(({ value, line }) => ({
    value,
    line,
    format: isObject(value) ? known.find(Object.keys(value), file) : undefined,
  }));
  const readings: Reading[] = [];
  for (const group of groupBy(claimed, ({ format }) => format?.id).values()) {
    const { format } = group[0]!;
    const placeOf = (position: number): Place => ({ file, line: group[position]!.line });
    if (!format || format.plainCsv)
      throw new RevdscError(`holds objects${type ? ` of ${type}` : ''} that are not ${subjectsOf(known)}`, placeOf(0));
    const rows = group.map(({ value }) => value);
    readings.push(...(await format.read({ file, rows, isCsv: false, type, diagnostics, placeOf }, context)));
  }
  return readings;
}

interface Grid extends Omit<Table, 'rows' | 'isCsv' | 'diagnostics'> {
  header: { names: string[]; line: number; hasTitle: boolean };
  records: string[][];
}

/** Reads rows of text under a header, from a CSV or a sheet. */
function readGrid(
  { header: { names, line, hasTitle }, records, ...rest }: Grid,
  known: KnownTables,
  context: ReadContext,
): Promise<Reading[]> {
  const { diagnostics } = context;
  const place = { file: rest.file, line };
  const repeated = names.find(
    (name, at) => name && names.findIndex((other) => columnKey(other) === columnKey(name)) < at,
  );
  if (repeated) throw new RevdscError(`has two columns named ${repeated}`, place);
  if (hasTitle) diagnostics.warn('is the header; what stands above it is passed over', place);
  const rows = records.map((fields) => Object.fromEntries(names.map((name, column) => [name, fields[column] ?? ''])));
  const table = { ...rest, rows, isCsv: true, diagnostics };
  warnOfDamage(table);
  return known.find(names, rest.file)!.read(table, context);
}

/** Reads every sheet that has a known header, and names the others. */
export async function readWorkbookOutput(input: Input, known: KnownTables, context: ReadContext): Promise<Reading[]> {
  const { diagnostics } = context;
  const bySheet: Reading[][] = [];
  const unread: string[] = [];
  for (const { name, rows } of await (await import('../xlsx/read.js')).readSheets(input, diagnostics)) {
    const file = `${input.name}[${name}]`;
    const filled = rows.flatMap((cells, at) => (cells.some((cell) => cell.trim()) ? { cells, line: at + 1 } : []));
    const at = filled.slice(0, MOST_LINES_ABOVE_HEADER + 1).findIndex(({ cells }) => known.find(cells, file));
    if (at < 0) {
      if (filled.length > 0) unread.push(name);
      continue;
    }
    const above = filled.slice(0, at).map(({ cells }) => /^#TYPE ([\w.]+)/i.exec(cells[0]!)?.[1]);
    const { cells, line } = filled[at]!;
    const header = { names: cells.map((cell) => cell.trim()), line, hasTitle: above.includes(undefined) };
    const body = filled.slice(at + 1);
    const placeOf = (position: number): Place => ({ file, line: body[position]!.line });
    const records = body.map((row) => row.cells);
    bySheet.push(await readGrid({ file, header, records, type: above.find(Boolean), placeOf }, known, context));
  }
  const place = { file: input.name };
  if (bySheet.length === 0) throw new RevdscError(`has no sheet with the columns of ${subjectsOf(known)}`, place);
  for (const name of unread)
    diagnostics.warn(`the sheet "${name}" was not read, as it has no columns of ${subjectsOf(known)}`, place);
  return bySheet.flat();
}

function parseCsv<Record>(text: string, options: Options, file: string): Record[] {
  try {
    return parse(text, options) as Record[];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // Its own message quotes the text.
    const cause = error.code.includes('QUOTE') ? 'has a quotation mark out of place' : UNEVEN_ROW;
    throw new RevdscError(`is not valid CSV: this row ${cause}`, { file, line: Number(error.lines) });
  }
}

/** Reads what `Export-Csv` or another tool wrote. */
export function readCsvOutput(input: Input, known: KnownTables, context: ReadContext): Promise<Reading[]> {
  const file = input.name;
  const text = input.text();
  const header = csvHeaderOf(input, known)!;
  const { names, delimiter, line, type, isSpaced } = header;
  const { plainCsv } = known.find(names, file)!;
  if (/[a-z]\?[a-z]|\?\?/i.test(text) && !/[^\0-\x7f]/.test(text) && !plainCsv) {
    const advice =
      'Export-Csv on Windows PowerShell writes one for each letter outside ASCII unless given -Encoding UTF8';
    context.diagnostics.warn(`has question marks within words; ${advice}`, { file });
  }

  // The header is cut off by hand, as a #TYPE line has another number of fields.
  const body = text.replace(new RegExp(`^(?:[^\\r\\n]*(?:\\r\\n|\\r|\\n)){${line - 1}}`), '\n'.repeat(line - 1));
  const options: Options = {
    delimiter,
    ltrim: isSpaced && delimiter !== '\t',
    record_delimiter: ['\r\n', '\n', '\r'],
    skip_empty_lines: true,
    skip_records_with_empty_values: true,
    // Short rows are refused below, once those with nothing but spaces are gone.
    relax_column_count_less: true,
  };
  const records = parseCsv<string[]>(body, options, file).slice(1);
  let lastLines: number[] | undefined;
  const placeOf = (position: number): Place => {
    lastLines ??= parseCsv<{ info: { lines: number } }>(body, { ...options, info: true }, file).map(
      ({ info }) => info.lines,
    );
    return { file, line: lastLines[position + 1] };
  };
  const short = plainCsv ? -1 : records.findIndex(({ length }) => length < names.length);
  if (short >= 0) throw new RevdscError(`is not valid CSV: this row ${UNEVEN_ROW}`, placeOf(short));
  return readGrid({ file, header, records, type, placeOf }, known, context);
}
