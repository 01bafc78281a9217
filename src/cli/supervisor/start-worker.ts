import { spawn, type ChildProcess } from 'node:child_process';
import type { Duplex } from 'node:stream';
import { isSingleExecutable } from '../../io/package-files.js';
import { isTerminal } from '../messages.js';
import { heapBytes, machineBytes, ulimitBytes } from './memory.js';
import { CHANNEL_VARIABLE, TERMINAL_VARIABLE, markHandedOver } from './variables.js';

const MEGABYTE = 1 << 20;
/** Node's own limit is a quarter of the memory and at most 4 GB, which would refuse much that fits. */
const HEAP_SHARE = 0.75;

export interface Worker {
  child: ChildProcess;
  channel: Duplex;
  heapMegabytes: number;
}

/** The descriptors that arguments name, as those of a shell's `<(command)` do. */
function namedDescriptors(): number[] {
  return process.argv.flatMap((word) => /\/(?:dev|proc\/self)\/fd\/(\d{1,3})$/.exec(word)?.[1] ?? []).map(Number);
}

function hasUserSetLimit(): boolean {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  return /--max[-_](old[-_]space|heap)[-_]size/.test(flags) || ulimitBytes() < Infinity;
}

/** Starts this command line again, with the same standard input and output. */
export function startWorker(): Worker {
  const usual = heapBytes();
  const heap = hasUserSetLimit() ? usual : Math.max(usual, machineBytes() * HEAP_SHARE);
  const heapMegabytes = Math.floor(heap / MEGABYTE);
  // A single-file executable would take a Node flag on its command line for an argument of revdsc.
  const heapOption =
    heap > usual ? { NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --max-old-space-size=${heapMegabytes}` } : {};

  const named = namedDescriptors();
  const descriptor = Math.max(2, ...named) + 1;
  const further = Array.from({ length: descriptor - 3 }, (_, at) => (named.includes(at + 3) ? at + 3 : 'ignore'));
  const program = isSingleExecutable ? [] : [...process.execArgv, process.argv[1]!];
  markHandedOver();
  const child = spawn(process.execPath, [...program, ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'pipe', ...further, 'pipe'],
    env: {
      ...process.env,
      ...heapOption,
      [CHANNEL_VARIABLE]: String(descriptor),
      [TERMINAL_VARIABLE]: String(isTerminal()),
    },
  });
  return { child, channel: child.stdio[descriptor] as Duplex, heapMegabytes };
}
