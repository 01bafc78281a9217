import type { FileFormat } from '../format.js';
import { rootElementOf } from '../xml/root-element.js';
import { isWorkbook } from '../xlsx/detect.js';
import { csvHeaderOf, firstJsonNames, subjectOf } from './columns.js';

export const cmdletFormats: readonly FileFormat[] = [
  {
    name: 'workbook',
    detect: isWorkbook,
    read: async (input, context) =>
      (await (await import('./read.js')).readWorkbookOutput(input, context.diagnostics)).map((dump) => ({ dump })),
  },
  {
    name: 'Export-Clixml',
    detect: (input) => rootElementOf(input)?.name === 'Objs',
    read: async (input, context) =>
      (await (await import('./read.js')).readClixmlOutput(input, context.diagnostics)).map((dump) => ({ dump })),
  },
  {
    name: 'cmdlet output as JSON',
    detect: (input) => ![undefined, 'csvde'].includes(subjectOf(firstJsonNames(input.headText))),
    read: async (input, context) => [{ dump: (await import('./read.js')).readJsonOutput(input, context.diagnostics) }],
  },
  {
    name: 'CSV',
    detect: (input) => csvHeaderOf(input) !== undefined,
    read: async (input, context) => [{ dump: (await import('./read.js')).readCsvOutput(input, context.diagnostics) }],
  },
];
