// The documentation of an environment as tables.
import type { SheetContent } from '../../formats/xlsx/write.js';
import type { CsvRow } from '../writers/csv.js';
import type { Contents } from './contents.js';

/** A row for each setting, which a spreadsheet can filter and pivot. */
export function* settingRows({ types, settings }: Contents): Iterable<CsvRow> {
  yield ['Type', 'Node', 'Key', 'Property', 'Value'];
  for (const { name: type, instances } of types) {
    for (const instance of instances) {
      const rows = settings(instance).map(({ name, lines }) => [name, lines.join('\n')]);
      for (const row of rows.length > 0 ? rows : [[null, null]]) yield [type, instance.node, instance.key, ...row];
    }
  }
}

export function environmentSheets(contents: Contents): SheetContent[] {
  const { title, overview, notices, servers, types } = contents;
  return [
    { name: 'Summary', rows: [title, overview, ...notices].map((line) => [line]) },
    ...(servers.length > 0 ? [{ name: 'Servers', rows: servers }] : []),
    {
      name: 'Types',
      rows: [['Type', 'Module', 'Instances'], ...types.map((type) => [type.name, type.module, type.instances.length])],
    },
    { name: 'Settings', rows: settingRows(contents) },
  ];
}
