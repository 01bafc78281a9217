import { Command } from 'commander';
import { platforms } from '../../resources/index.js';
import { isSingleExecutable, readPackageText } from '../io/package-files.js';
import { repeatable, withExamples } from './command.js';
import { addApplyCommand } from './commands/apply.js';
import { addCheckCommand } from './commands/check.js';
import { addCollectCommand } from './commands/collect.js';
import { addCompletionCommand } from './commands/completion.js';
import { addDiffCommand } from './commands/diff.js';
import { addExportCommand } from './commands/export.js';
import { addFindCommand } from './commands/find.js';
import { addGetCommand } from './commands/get.js';
import { addHistoryCommand } from './commands/history.js';
import { addImportCommand } from './commands/import.js';
import { addMonitorCommand } from './commands/monitor.js';
import { addNoticesCommand } from './commands/notices.js';
import { addOnboardCommand } from './commands/onboard.js';
import { addReportCommand } from './commands/report.js';
import { addResourcesCommand } from './commands/resources.js';
import { addTestCommand } from './commands/test.js';
import { addTreeCommand } from './commands/tree.js';
import { refuseBinaryEnding } from './output-endings.js';
import { expandPathArguments } from './path-arguments.js';
import { commandTools } from './platform-commands.js';

export function createProgram(): Command {
  const { version, description } = JSON.parse(readPackageText('package.json')) as Record<string, string>;
  const program = new Command('revdsc')
    .description(description!)
    .version(version!)
    .option('--plugin <path>', 'a file, folder or package with further resources; may be repeated', repeatable)
    .option(
      '--module-path <folder>',
      'a folder with DSC modules, whose resources become known; may be repeated',
      repeatable,
    )
    .option('--secret <rule>', 'withhold these values too, as Type.Property[/key]; may be repeated', repeatable)
    .option('--not-secret <rule>', 'look for no secret in these values; may be repeated', repeatable)
    .configureHelp({ showGlobalOptions: true })
    .hook('preAction', (_, command) => expandPathArguments(command))
    .hook('preAction', (_, command) => refuseBinaryEnding(command))
    .exitOverride();

  addExportCommand(program);
  addGetCommand(program);
  addTreeCommand(program);
  addFindCommand(program);
  addDiffCommand(program);
  addOnboardCommand(program);
  addTestCommand(program);
  addApplyCommand(program);
  addMonitorCommand(program);
  addHistoryCommand(program);
  addImportCommand(program);
  addCheckCommand(program);
  addReportCommand(program);
  addResourcesCommand(program);
  addCollectCommand(program);
  for (const { cli } of platforms) cli?.addCommands?.(program, commandTools);
  addCompletionCommand(program);
  if (isSingleExecutable) addNoticesCommand(program);
  return withExamples(program, 'revdsc export production.json -o out', 'revdsc diff --help').addHelpText(
    'after',
    '\nExit status: 0 fine, 1 differences, drift or findings, 2 any error.',
  );
}
