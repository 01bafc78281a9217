import type { Command } from 'commander';
import { readPackageFile } from '../../io/package-files.js';
import { withExamples } from '../command.js';

/** Only the single executable has this command. The package has a file, dist/NOTICES.txt. */
export function addNoticesCommand(program: Command): void {
  const command = program.command('notices').description('print the licences of Node and the libraries in this file');
  withExamples(command, 'revdsc notices > NOTICES.txt').action(
    () => void process.stdout.write(readPackageFile('NOTICES.txt')),
  );
}
