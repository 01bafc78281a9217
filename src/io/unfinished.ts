import { lstatSync, rmdirSync, unlinkSync } from 'node:fs';
import { watcher } from './watcher.js';

const unfinished = new Set<string>();

/** Names files and folders, before they are made, that must not outlast a process that is cut short. */
export function markUnfinished(paths: readonly string[]): void {
  for (const path of paths) unfinished.add(path);
  watcher?.({ unfinished: paths });
}

export function markFinished(paths: readonly string[]): void {
  for (const path of paths) unfinished.delete(path);
  watcher?.({ finished: paths });
}

/** Removes files, and folders that are then empty, the last first. */
export function discard(paths: readonly string[]): void {
  for (const path of paths.toReversed()) {
    try {
      (lstatSync(path).isDirectory() ? rmdirSync : unlinkSync)(path);
    } catch {
      // It was never made, or it is a folder with something else in it.
    }
  }
}

/** Removes what unfinished writes have made. For a process that is about to be ended. */
export function abandonWrites(): void {
  discard([...unfinished]);
}

const written = new Set<string>();

/** Notes the files that are in place, for a process that fails before it can say so. */
export function markWritten(paths: readonly string[]): void {
  for (const path of paths) written.add(path);
}

export function writtenFiles(): string[] {
  return [...written];
}

/** Runs a short step that Ctrl-C must wait for. */
export function uninterrupted(step: () => void): void {
  watcher?.({ interruptible: false });
  try {
    step();
  } finally {
    watcher?.({ interruptible: true });
  }
}
