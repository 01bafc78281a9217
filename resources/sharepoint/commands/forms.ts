import type { Command } from 'commander';
import type { FormVersionOptions } from '../operations/forms.js';
import { IN_PLACE, dumpOperation, fileOperation, type OperationFlags, type OperationTools } from './operation.js';

interface PublishFlags extends FormVersionOptions {
  library?: string[];
  contentType?: string;
}

function withVersionOptions(command: Command): Command {
  return command
    .option('--template <xsn>', "the template's file, which states its name and version")
    .option('--form-version <version>', "the template's version, such as 1.0.0.12")
    .option('--form-name <urn>', "the form's name, which all its versions share");
}

export function addFormOperations(
  parent: Command,
  { operate, performOnFiles, repeatable, withExamples }: OperationTools,
): void {
  const publish = withVersionOptions(
    dumpOperation(parent, 'publish-form', 'publish a version of an InfoPath form and make it the default'),
  )
    .argument('<url>', 'the URL that this version is to have, beside the others')
    .option('--library <url>', 'a form library; may be repeated (default: those that offer the form)', repeatable)
    .option('--content-type <name>', "the name of its content type (default: the file's name)");
  withExamples(
    publish,
    'revdsc sharepoint publish-form farm.json https://intranet.contoso.example/FormServerTemplates/Expenses-3.xsn --template Expenses.xsn',
  ).action((_: string, url: string, flags: PublishFlags) =>
    operate(publish, async () => {
      const { formVersionOf } = await import('../operations/forms.js');
      const { publishForm } = await import('../resources/infopath/operations.js');
      const { library: libraries, contentType, template: source } = flags;
      const version = formVersionOf(flags);
      return (context) => publishForm(context, { url, libraries, contentType, source, ...version });
    }),
  );

  const relink = dumpOperation(parent, 'relink', "point a form library's forms at a template")
    .argument('<library>', "the form library's URL")
    .option('--to <url>', "the template (default: that of the library's default content type)");
  withExamples(relink, 'revdsc sharepoint relink farm.json https://intranet.contoso.example/Expenses').action(
    (_: string, library: string, { to }: { to?: string }) =>
      operate(relink, async () => {
        const { relinkForms } = await import('../resources/infopath/operations.js');
        return (context) => relinkForms(context, library, to);
      }),
  );

  const files = withVersionOptions(
    fileOperation(parent, 'relink-files', 'point filled forms at a template; every other byte stays'),
  )
    .argument('<form...>', 'filled forms, or folders of them')
    .requiredOption('--to <url>', "the template's URL")
    .option('-o, --output <folder>', IN_PLACE);
  withExamples(
    files,
    'revdsc sharepoint relink-files Expenses --to https://intranet.contoso.test/FormServerTemplates/Expenses-2.xsn',
  ).action((paths: string[], flags: OperationFlags & FormVersionOptions & { to: string }) =>
    performOnFiles(files, async ({ diagnostics }) => {
      const { relinkFormFiles } = await import('../operations/forms.js');
      return relinkFormFiles(paths, flags.to, { ...flags, diagnostics });
    }),
  );
}
