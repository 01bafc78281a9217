import { Option, type Command } from 'commander';
import type { PrefixOptions } from '../resources/document-ids/operations.js';
import { RevdscError } from '../../../src/kit.js';
import { dumpOperation, type OperationTools } from './operation.js';

interface ProviderFlags {
  url: string;
  class?: string;
  assembly?: string;
  default?: boolean;
}

export function addDocumentIdOperations(parent: Command, { operate, withExamples }: OperationTools): void {
  const prefixes = dumpOperation(
    parent,
    'assign-prefixes',
    'give each site collection its own document ID prefix; good ones stay',
  )
    .option('--url <url>', 'change only the site collections at or below this URL')
    .option('--enable', 'also switch document IDs on where they are off');
  withExamples(prefixes, 'revdsc sharepoint assign-prefixes farm.json --what-if').action(
    (_: string, flags: PrefixOptions) =>
      operate(prefixes, async () => {
        const { assignPrefixes } = await import('../resources/document-ids/operations.js');
        return (context) => assignPrefixes(context, flags);
      }),
  );

  const provider = dumpOperation(parent, 'set-id-provider', 'set a custom document ID provider, or restore the default')
    .requiredOption('--url <site>', 'the site collection')
    .option('--class <name>', "the provider's class")
    .option('--assembly <name>', "the provider's assembly")
    .addOption(new Option('--default', "restore SharePoint's own provider").conflicts(['class', 'assembly']));
  withExamples(
    provider,
    'revdsc sharepoint set-id-provider farm.json --url https://intranet.contoso.example --default',
  ).action((_: string, { url, class: name, assembly, default: restore }: ProviderFlags) =>
    operate(provider, async () => {
      const custom = name && assembly ? { class: name, assembly } : undefined;
      if (!custom && !restore) throw new RevdscError('give both --class and --assembly, or --default');
      const { setDocumentIdProvider } = await import('../resources/document-ids/operations.js');
      return (context) => setDocumentIdProvider(context, url, custom);
    }),
  );
}
