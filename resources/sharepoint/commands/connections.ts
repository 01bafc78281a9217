import type { Command } from 'commander';
import type { WriteConnectionOptions } from '../operations/connections.js';
import { fileOperation, type OperationTools } from './operation.js';

export function addConnectionOperations(
  parent: Command,
  { performOnFiles, repeatable, withExamples }: OperationTools,
): void {
  const command = fileOperation(parent, 'write-connection', 'write data connections as .udcx files, with other URLs')
    .argument('<source...>', 'a dump, .udcx files, or folders of them')
    .requiredOption('-o, --output <folder>', 'where the files go')
    .option('--name <glob>', 'only the connections with this file name or URL; may be repeated', repeatable)
    .option(
      '--map <OLD=NEW>',
      'rename a host, domain or other word in URLs and connection strings; may be repeated',
      repeatable,
    );
  withExamples(
    command,
    'revdsc sharepoint write-connection production.json --map contoso.example=contoso.test -o udcx',
  ).action((sources: string[], flags: WriteConnectionOptions) =>
    performOnFiles(command, async (run) => {
      const { writeConnections } = await import('../operations/connections.js');
      return writeConnections(sources, { ...flags, ...run });
    }),
  );
}
