import readWorkbook, { type CellValue } from 'read-excel-file/node';
import type { Input } from '../../io/input.js';
import { RevdscError, type Diagnostics } from '../../model/problems.js';
import { openZip, zipBytes } from '../archive/zip.js';
import { isCompoundFile } from './detect.js';

export interface Sheet {
  name: string;
  /** Every cell as text, with empty rows in their places. */
  rows: string[][];
}

const ADVICE = 'save it as an Excel workbook (.xlsx) without a password';

/** Excel keeps 15 digits. A longer number is shown as Excel shows it, so that it is not taken for exact. */
function numberText(written: string): string {
  const number = Number(written);
  return Math.abs(number) >= 1e15 ? number.toExponential(5).toUpperCase() : String(Number(number.toPrecision(15)));
}

function cellText(cell: CellValue<string> | null): string {
  if (typeof cell === 'boolean') return cell ? 'True' : 'False';
  return cell instanceof Date ? cell.toISOString() : String(cell ?? '');
}

/**
 * The workbook's XML, packed again once its sizes and checksums have been checked. The library takes a cell with a
 * formula's error for an empty one, so those are marked as text first.
 */
function checkedCopy(input: Input, diagnostics: Diagnostics): Buffer {
  const file = input.name;
  const parts = openZip(input.bytes(), file)
    .files()
    .filter(({ path }) => /\.(xml|rels)$/i.test(path));
  if (!parts.some(({ path }) => /^xl\/workbook[^/]*\.xml$/i.test(path)))
    throw new RevdscError(`is not a kind of workbook that revdsc reads; ${ADVICE}`, { file });
  const contents = parts.map(({ path, bytes }) => {
    const xml = bytes().toString('latin1');
    if (/styles\.xml$/i.test(path) && /formatCode="00[0\\ -]*"/.test(xml))
      diagnostics.warn('shows numbers with leading zeros that its cells do not hold; store them as text', { file });
    return [path, Buffer.from(xml.replace(/(<(?:\w+:)?c\s[^<>]*?\bt=)(["'])e\2/g, '$1"str"'), 'latin1')] as const;
  });
  return zipBytes(contents, { compress: false });
}

/** Reads every sheet of an .xlsx workbook, hidden ones too. */
export async function readSheets(input: Input, diagnostics: Diagnostics): Promise<Sheet[]> {
  const file = input.name;
  if (isCompoundFile(input)) throw new RevdscError(`is an old workbook, or has a password; ${ADVICE}`, { file });
  const copy = checkedCopy(input, diagnostics);
  // The library's own messages may quote a cell.
  const sheets = await readWorkbook(copy, { trim: false, parseNumber: numberText }).catch(() => {
    throw new RevdscError('is a damaged workbook; open it in Excel and save it again', { file });
  });
  return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((row) => row.map(cellText)) }));
}
