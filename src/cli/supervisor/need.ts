// The rule: work moves to a second process unless the size of its input shows that it will fit in memory.
// A process cannot report its own lack of memory, nor take Ctrl-C or draw progress in the middle of synchronous work.
// One that supervises it can. Work that fits for certain is also brief, and is spared the second start.
import { readdirSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import type { Command } from 'commander';
import { PATH_ARGUMENT, valuesOf } from '../path-arguments.js';
import { availableBytes } from './memory.js';
import { CHANNEL_DESCRIPTOR } from './variables.js';

// Generous bounds on the memory that work takes. Node's largest default heap, 4 GB, has room for an 18 MB dump.
const BASE_BYTES = 512 << 20;
/** The most memory that a byte of each kind of file takes. A plugin or an archive can be small and stand for very much. */
const BYTES_PER_BYTE: Record<string, number> = {
  ...{ '.json': 200, '.ldif': 200, '.ldf': 200, '.mof': 200, '.ps1': 100, '.psd1': 100 },
  // A row can be two bytes long, and an alias can stand for much.
  ...{ '.csv': 2000, '.yaml': 2000, '.yml': 2000 },
};
/** What the loops of a script can make before they reach the reader's limits. */
const LOOP_BYTES = 1536 << 20;
/** Looking through a larger folder would take longer than a second start. */
const MAX_FILES_BESIDE_SCRIPT = 1000;

function memoryForFile(file: string): number {
  const stats = statSync(file);
  const rate = BYTES_PER_BYTE[extname(file).toLowerCase()];
  return stats.isFile() && rate ? stats.size * rate : Infinity;
}

/** A script may dot-source any other in or below its folder, and its data lies there too. */
function memoryForScriptsIn(folder: string): number {
  const entries = readdirSync(folder, { withFileTypes: true });
  let total = 0;
  for (const entry of entries) {
    if (entries.length > MAX_FILES_BESIDE_SCRIPT) return Infinity;
    const path = join(entry.parentPath, entry.name);
    if (entry.isDirectory()) for (const inner of readdirSync(path, { withFileTypes: true })) entries.push(inner);
    else if (/\.psd?1$/i.test(path)) total += memoryForFile(path);
  }
  return total;
}

function memoryFor(input: string): number {
  try {
    return /\.ps1$/i.test(input) ? LOOP_BYTES + memoryForScriptsIn(dirname(input)) : memoryForFile(input);
  } catch {
    return Infinity;
  }
}

/** The memory for all that a command will read, or Infinity if the command line does not show it. */
function memoryForInputs(command: Command): number {
  const flags = command.optsWithGlobals<{
    accept?: unknown;
    review?: boolean;
    rebuild?: boolean;
    data?: string;
    desired?: string;
    plugin?: string[];
    modulePath?: string[];
  }>();
  // `collect` reads live systems, and these flags read an onboarded folder and the sources that its settings name.
  if (command.parent?.name() === 'collect' || flags.accept !== undefined || flags.review || flags.rebuild)
    return Infinity;
  const { data = [], desired = [], plugin = [], modulePath = [] } = flags;
  const inputs = [valuesOf(command, PATH_ARGUMENT), data, desired, plugin, modulePath].flat();
  return inputs.reduce((total, input) => total + memoryFor(input), 0);
}

export function needsSupervisor(command: Command): boolean {
  // This is the second process already, or the user wants Node's own report of a crash.
  if (CHANNEL_DESCRIPTOR || process.env.REVDSC_DEBUG) return false;
  return BASE_BYTES + memoryForInputs(command) > availableBytes();
}
