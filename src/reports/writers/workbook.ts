import { workbookBytes } from '../../formats/xlsx/write.js';
import type { View } from '../view.js';
import type { CsvRow } from './csv.js';

/** The rows of the CSV report, and a sheet with the verdict and all that it does not cover. */
export function writeWorkbook({ title, columns, verdict, notices }: View, rows: Iterable<CsvRow>): Promise<Buffer> {
  const summary = [title, ...columns, verdict, ...notices.map(({ text }) => text)];
  return workbookBytes([
    { name: 'Results', rows },
    { name: 'Summary', rows: summary.map((line) => [line]) },
  ]);
}
