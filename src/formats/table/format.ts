import type { FileFormat } from '../format.js';
import { isWorkbook } from '../xlsx/detect.js';
import { rootElementOf } from '../xml/root-element.js';
import { csvHeaderOf, jsonFormatOf, type KnownTables } from './columns.js';

/** The kinds of file that hold tables. What the rows mean is for the platform that knows their columns. */
export function tableFormats(known: KnownTables): FileFormat[] {
  const reading =
    (name: keyof typeof import('./read.js')): FileFormat['read'] =>
    async (input, context) =>
      (await import('./read.js'))[name](input, known, context);
  return [
    { name: 'workbook', detect: isWorkbook, read: reading('readWorkbookOutput') },
    {
      name: 'Export-Clixml',
      detect: (input) => rootElementOf(input)?.name === 'Objs',
      read: reading('readClixmlOutput'),
    },
    {
      name: 'cmdlet output as JSON',
      detect: (input) => jsonFormatOf(input, known) !== undefined,
      read: reading('readJsonOutput'),
    },
    { name: 'CSV', detect: (input) => csvHeaderOf(input, known) !== undefined, read: reading('readCsvOutput') },
  ];
}
