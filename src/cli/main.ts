import { CommanderError } from 'commander';
import { EXIT } from './command.js';
import { createProgram } from './program.js';
import { respell } from './spelling.js';

// Help may go to a pipe that is closed. A command's work has more to do about that, in run.ts.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => (process.exitCode = EXIT.error));

async function main(): Promise<void> {
  try {
    const program = createProgram();
    await program.parseAsync(respell(program, process.argv.slice(2)), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError && error.exitCode === 0)) process.exitCode = EXIT.error;
    if (!(error instanceof CommanderError)) {
      const { describeFailure, labelled } = await import('./messages.js');
      process.stderr.write(labelled('error', describeFailure(error)));
    }
  }
}

// Node ends a process that waits for something that can never happen, and that must not pass for success.
const stalled = (): void => void (process.exitCode = EXIT.error);
process.prependOnceListener('beforeExit', stalled);
void main().then(() => process.off('beforeExit', stalled));
