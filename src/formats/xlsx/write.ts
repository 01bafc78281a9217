import writeWorkbook, { type Cell } from 'write-excel-file/node';
import { openZip, zipBytes } from '../archive/zip.js';

export type CellContent = string | number | null | undefined;

/** The first row is the heading. */
export interface SheetContent {
  name: string;
  rows: Iterable<readonly CellContent[]>;
}

const MOST_ROWS = 1_048_576;
const LONGEST_CELL = 32_767;
const COLUMN_WIDTH = { least: 10, most: 60 };
const TEXT_FORMAT = '@';

/** A workbook holds what XML cannot as `_x000D_`, so text that looks like that is escaped too. */
const NEEDS_ESCAPE = /[\0-\x08\x0b-\x1f\x7f-\x9f\ufffd\p{Cs}\p{Noncharacter_Code_Point}]|_(?=x[\da-f]{4}_)/giu;

const escaped = (unit: string): string => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;

function cellOf(content: CellContent): Cell {
  if (typeof content !== 'string') return content;
  const text = content.length > LONGEST_CELL ? `${content.slice(0, LONGEST_CELL - 1)}…` : content;
  // The library indexes its texts in a plain object, so one such as "constructor" would spoil the workbook.
  const value =
    text in Object.prototype
      ? escaped(text) + text.slice(1)
      : text.replace(NEEDS_ESCAPE, (character) => character.split('').map(escaped).join(''));
  // As a text cell it stays text even when someone edits it. Excel shows a long one of those as ####.
  return { value, type: String, format: text.length <= 255 ? TEXT_FORMAT : undefined };
}

function widthOf(rows: readonly (readonly CellContent[])[], column: number): number {
  const longest = rows.reduce((most, row) => Math.max(most, String(row[column] ?? '').length), 0);
  return Math.min(Math.max(longest + 2, COLUMN_WIDTH.least), COLUMN_WIDTH.most);
}

/** An .xlsx workbook without formulas. Rows beyond what a sheet holds go on to further sheets. */
export async function workbookBytes(contents: readonly SheetContent[]): Promise<Buffer> {
  const sheets = contents.flatMap(({ name, rows }) => {
    const [heading = [], ...body] = rows;
    const count = Math.max(Math.ceil(body.length / (MOST_ROWS - 1)), 1);
    return Array.from({ length: count }, (_, index) => {
      const part = body.slice(index * (MOST_ROWS - 1), (index + 1) * (MOST_ROWS - 1));
      const bold = heading.map((content): Cell => ({ ...(cellOf(String(content)) as object), fontWeight: 'bold' }));
      return {
        sheet: index === 0 ? name : `${name} ${index + 1}`,
        data: [bold, ...part.map((row) => row.map(cellOf))],
        columns: heading.map((_, column) => ({ width: widthOf([heading, ...part], column) })),
        stickyRowsCount: 1,
      };
    });
  });
  // The library stamps each entry with the time, and the same state must give the same bytes.
  const files = openZip(await writeWorkbook(sheets).toBuffer(), 'the workbook').files();
  return zipBytes(files.map(({ path, bytes }) => [path, bytes()]));
}
