import { Argument, type Command } from 'commander';
import { readPackageFile } from '../../io/package-files.js';
import { withExamples } from '../command.js';

const SCRIPTS = { powershell: 'revdsc.ps1', bash: 'revdsc.bash' };

export function addCompletionCommand(program: Command): void {
  const command = program
    .command('completion')
    .description('print the script for tab completion')
    .addArgument(new Argument('<shell>', 'the shell that is to load it').choices(Object.keys(SCRIPTS)));
  withExamples(
    command,
    'revdsc completion powershell | Out-String | Invoke-Expression',
    'revdsc completion bash >> ~/.bashrc',
  ).action(async (shell: keyof typeof SCRIPTS) => {
    // The scripts call back with the line so far.
    const line = process.env.REVDSC_COMPLETE;
    if (line === undefined)
      return void process.stdout.write(readPackageFile('templates', 'completion', SCRIPTS[shell]));
    const suggestions = await (await import('../suggest.js')).suggest(program, line);
    process.stdout.write(suggestions.map(({ word, description }) => `${word}\t${description || word}\n`).join(''));
  });
}
