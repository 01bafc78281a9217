import { InvalidArgumentError, type Command } from 'commander';
import { platforms } from '../../../resources/index.js';
import type { ExportFormat } from '../../jobs/export.js';
import type { Selection } from '../../model/configuration.js';
import { describeAzureSteps } from '../azure-steps.js';
import { EXIT, perform, withExamples, withPartOptions, withSelectionOptions, withSourceOptions } from '../command.js';
import { describeAnonymized, withKeyOptions } from '../key-options.js';
import { describeAccounts, withScriptOptions, type ScriptFlags } from '../script-options.js';
import { describeFiles, describeRemoved } from '../written-files.js';

const WRITERS = platforms.flatMap(({ writers = [] }) => writers);
const FORMATS = ['ps1', 'yaml', 'mof', 'dsc3', ...WRITERS.map(({ format }) => format), 'guest'];

interface Flags extends ScriptFlags, Partial<Selection> {
  output: string;
  format?: ExportFormat[];
  split?: boolean;
  keepGoing?: boolean;
}

function parseFormats(text: string, earlier: ExportFormat[] = []): ExportFormat[] {
  const formats = text.split(/[\s,]+/).map((name) => FORMATS.find((format) => format === name.toLowerCase()));
  if (formats.includes(undefined)) throw new InvalidArgumentError(`Choose from ${FORMATS.join(', ')}.`);
  return [...earlier, ...(formats as ExportFormat[])];
}

export function addExportCommand(parent: Command): void {
  const command = parent
    .command('export')
    .description('write a DSC script and a snapshot of an environment')
    .argument('<source...>', 'any files or folders that revdsc reads, or - for standard input')
    .requiredOption('-o, --output <dir>', 'the folder to write to')
    .option('--format <list>', `any of ${FORMATS.join(',')} (default: ps1,yaml)`, parseFormats)
    .option('--split', 'write the snapshot as a folder, with a file for each type')
    .option('--initial-password', 'have the script ask for one password, which the accounts that it creates get')
    .option('--keep-going', 'export the rest when some of the input is faulty; the exit status is still 2');
  withExamples(
    withSourceOptions(withPartOptions(withSelectionOptions(withScriptOptions(withKeyOptions(command))))),
    'revdsc export production.json -o out',
    'revdsc export production.json -o lab --map contoso.com=contoso.test --map sql01=labsql',
  ).action((sources: string[], flags: Flags) =>
    perform(command, async (run) => {
      const { exportSources } = await import('../../jobs/export.js');
      const { describeLeftOut } = await import('../../engine/select.js');
      const options = {
        ...flags,
        ...run,
        formats: flags.format,
        modulePaths: command.optsWithGlobals<{ modulePath?: string[] }>().modulePath,
        params: flags.param,
      };
      const {
        configuration,
        name,
        files,
        accounts,
        leftOut,
        anonymized,
        removed = [],
        notes = [],
        modules = [],
      } = await exportSources(sources, options);
      const { length } = configuration.instances;
      const onlyWriter = WRITERS.find(({ format }) => flags.format?.every((asked) => asked === format));
      const what = onlyWriter?.writes ?? `${length} instance${length === 1 ? '' : 's'}`;
      await run.printLines([
        `Exported ${what} to ${flags.output}: ${describeFiles(files)}`,
        ...describeRemoved(removed),
        ...describeLeftOut(onlyWriter ? [] : leftOut),
        ...describeAccounts(accounts, flags.azureAutomation),
        ...(flags.azureAutomation && files.includes(`${name}.ps1`) ? describeAzureSteps(name!, modules) : []),
        ...describeAnonymized(anonymized),
      ]);
      for (const note of notes) run.note(note);
      if (run.diagnostics.errors.length > 0) run.note('These failed, and are not in the export:');
      return EXIT.fine;
    }),
  );
}
