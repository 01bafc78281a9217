import { createHash, randomBytes } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileError } from './file-errors.js';
import { discard, markFinished, markUnfinished } from './unfinished.js';
import { RevdscError } from '../model/problems.js';

// Lock libraries tell a live holder by a heartbeat, which stops during our long synchronous work. Here each run
// files a claim under a name of its own, with its process number, and holds the lock if it then sees no other.

/** How long a run waits for another. */
const LOCK_WAIT_MS = 5 * 60_000;
/** A claim of this age is void, whoever filed it: process numbers are reused, and another machine's cannot be probed. */
const CLAIM_LIFE_MS = 30 * 60_000;

const CLAIM = /^([0-9a-f]{8})-(\d+)-[0-9a-f]{8}\.lock$/;
const DRAFT = /^([0-9a-f]{8}\.tmp|bak\.[0-9a-f]{8}\.tmp(\.old)?)$/;

export interface Lock {
  /** False if another run has removed this run's claim, believing that its process had ended. */
  isHeld(): boolean;
  release(): void;
}

const thisMachine = (): string => createHash('sha256').update(hostname()).digest('hex').slice(0, 8);

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** The hidden files that runs put beside a file, by what follows its name. */
function* companions(file: string, ending: RegExp): Iterable<{ path: string; match: RegExpExecArray }> {
  const prefix = `.${basename(file)}.`;
  for (const name of readdirSync(dirname(file))) {
    const match = name.startsWith(prefix) && ending.exec(name.slice(prefix.length));
    if (match) yield { path: join(dirname(file), name), match };
  }
}

/** Removes the claims of dead runs, and returns one of a live run. */
function rivalOf(claim: string, file: string): string | undefined {
  for (const { path, match } of companions(file, CLAIM)) {
    const stats = path === claim ? undefined : statSync(path, { throwIfNoEntry: false });
    if (!stats) continue;
    const isDead = match[1] === thisMachine() && !isRunning(Number(match[2]));
    if (!isDead && Date.now() - stats.mtimeMs < CLAIM_LIFE_MS) return path;
    discard([path]);
  }
  return undefined;
}

/** Waits until no other run is changing a file. */
export async function lockFile(file: string, signal?: AbortSignal, waitMs = LOCK_WAIT_MS): Promise<Lock> {
  const name = `.${basename(file)}.${thisMachine()}-${process.pid}-${randomBytes(4).toString('hex')}.lock`;
  const claim = join(dirname(file), name);
  const withdraw = (): void => rmSync(claim, { force: true });
  const deadline = Date.now() + waitMs;
  markUnfinished([claim]);
  try {
    for (;;) {
      writeFileSync(claim, '');
      const rival = rivalOf(claim, file);
      if (!rival) break;
      withdraw();
      if (Date.now() >= deadline)
        throw new RevdscError(`is being changed by another run; if there is none, delete ${rival}`, { file });
      await sleep(20 + Math.random() * 80, undefined, { signal });
    }
    // Drafts are written only under the lock, so these are a killed run's.
    for (const { path } of companions(file, DRAFT)) discard([path]);
  } catch (error) {
    if (existsSync(claim)) withdraw();
    markFinished([claim]);
    throw fileError(error, 'lock it', file);
  }
  return {
    isHeld: () => existsSync(claim),
    release() {
      withdraw();
      markFinished([claim]);
    },
  };
}
