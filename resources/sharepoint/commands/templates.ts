import type { Command } from 'commander';
import type { PushOptions } from '../resources/templates/copies.js';
import { IN_PLACE, dumpOperation, fileOperation, type OperationFlags, type OperationTools } from './operation.js';

export function addTemplateOperations(
  parent: Command,
  { operate, performOnDump, performOnFiles, withExamples }: OperationTools,
): void {
  const push = dumpOperation(
    parent,
    'push-templates',
    "turn linked document templates into copies, and update the lists' copies",
  )
    .option('--url <url>', 'only the content types of the webs at or below this URL')
    .option('--content-type <name>', 'only this content type, by name or ID');
  withExamples(push, 'revdsc sharepoint push-templates farm.json --content-type Proposal').action(
    (_: string, flags: PushOptions) =>
      operate(push, async () => {
        const { pushTemplates } = await import('../resources/templates/copies.js');
        return (context) => pushTemplates(context, flags);
      }),
  );

  const provision = dumpOperation(
    parent,
    'provision-templates',
    'create or update the content types of a targeted-templates file',
  ).argument('[templates]', 'the XML file (default: the templates that the dump records)');
  withExamples(provision, 'revdsc sharepoint provision-templates farm.json DocumentTemplates.xml').action(
    (_: string, file: string | undefined) =>
      performOnDump(provision, async (dump, options) => {
        const { provisionTemplatesInDump } = await import('../operations/templates.js');
        return provisionTemplatesInDump(dump, file, options);
      }),
  );

  const rebind = fileOperation(parent, 'rebind', "bind a Word file's content controls to another web or list")
    .argument('<file...>', '.docx and .dotx files, or folders of them')
    .requiredOption('--to <target>', 'the ID of a web or list; with --dump, its URL')
    .option('--dump <dump>', 'look up in this dump which ID each column needs')
    .option('-o, --output <folder>', IN_PLACE);
  withExamples(
    rebind,
    'revdsc sharepoint rebind Proposal.dotx --dump test.json --to https://intranet.contoso.test -o rebound',
  ).action((paths: string[], flags: OperationFlags & { to: string; dump?: string }) =>
    performOnFiles(rebind, async (run) => {
      const { rebindTemplates } = await import('../operations/templates.js');
      return rebindTemplates(paths, { ...flags, ...run });
    }),
  );
}
