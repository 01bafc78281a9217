// The rule: work moves to a second process unless the size of its input shows that it will fit in memory.
// A process cannot report its own lack of memory, nor take Ctrl-C or draw progress in the middle of synchronous work.
// One that supervises it can. Work that fits for certain is also brief, and is spared the second start.
import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { PATH_ARGUMENT, valuesOf } from '../path-arguments.js';
import { availableBytes } from './memory.js';
import { CHANNEL_DESCRIPTOR } from './variables.js';

/** A generous bound on the memory that work takes. Under Node's largest default heap, 4 GB, it allows nearly 2 MB of input. */
const BASE_BYTES = 512 << 20;
const BYTES_PER_INPUT_BYTE = 2000;
/** The size of any other file says nothing: a script, a plugin or an archive can be small and stand for very much. */
const PLAIN_DATA = /\.(json|ya?ml|ldif|ldf|csv|mof)$/i;

function sizeOf(input: string): number {
  try {
    const stats = statSync(input);
    return stats.isFile() && PLAIN_DATA.test(input) ? stats.size : Infinity;
  } catch {
    return Infinity;
  }
}

/** The size of all that a command will read, or Infinity if the command line does not show it. */
function inputBytes(command: Command): number {
  const flags = command.optsWithGlobals<{
    accept?: unknown;
    desired?: string;
    plugin?: string[];
    modulePath?: string[];
  }>();
  // `collect` reads live systems, and `--accept` reads the sources that an onboarded folder's settings name.
  if (command.parent?.name() === 'collect' || flags.accept !== undefined) return Infinity;
  const { desired = [], plugin = [], modulePath = [] } = flags;
  const inputs = [valuesOf(command, PATH_ARGUMENT), desired, plugin, modulePath].flat();
  return inputs.reduce((total, input) => total + sizeOf(input), 0);
}

export function needsSupervisor(command: Command): boolean {
  // This is the second process already, or the user wants Node's own report of a crash.
  if (CHANNEL_DESCRIPTOR || process.env.REVDSC_DEBUG) return false;
  return BASE_BYTES + BYTES_PER_INPUT_BYTE * inputBytes(command) > availableBytes();
}
