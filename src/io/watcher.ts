// Events from reading and writing files. The supervising process uses them to show progress and to clean up after a crash.

export type IoEvent =
  | { activity: string }
  | { unfinished: readonly string[] }
  | { finished: readonly string[] }
  | { interruptible: boolean };

/** The listener is called in the middle of synchronous work, so it must deal with the event before it returns. */
export let watcher: ((event: IoEvent) => void) | undefined;

export function watchIo(listener: typeof watcher): void {
  watcher = listener;
}
