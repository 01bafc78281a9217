import type { Command } from 'commander';
import { platforms } from '../../../resources/index.js';
import { withExamples } from '../command.js';
import { commandTools } from '../platform-commands.js';
import { inWords, wordsFor } from '../platform-help.js';
import { addCollectResourceCommand } from './collect-resource.js';
import { addCollectScriptCommand } from './collect-script.js';

export function addCollectCommand(parent: Command): void {
  const collect = parent
    .command('collect')
    .description(`read a live ${inWords([...wordsFor('live'), 'server', 'DSC resource'], 'or')}`);
  withExamples(collect, 'revdsc collect script -o Collect.ps1');
  for (const { cli } of platforms) cli?.addCollectCommands?.(collect, commandTools);
  addCollectScriptCommand(collect);
  addCollectResourceCommand(collect);
}
