// The limits on this process's memory, in bytes.
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';

/** The machine's memory, or the container's if that is less. */
export function machineBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

export function heapBytes(): number {
  // An import would slow down `--help`, which loads this file too.
  return process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit;
}

/** The lower of `ulimit -v` and `ulimit -d` on Linux, or Infinity if neither is set. */
export function ulimitBytes(): number {
  try {
    const limits = readFileSync('/proc/self/limits', 'latin1').match(/(?<=^Max (?:address space|data size) +)\d+/gm);
    return Math.min(...(limits ?? []).map(Number));
  } catch {
    return Infinity;
  }
}

export function availableBytes(): number {
  return Math.min(machineBytes(), heapBytes(), ulimitBytes());
}
