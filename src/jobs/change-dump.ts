import { statSync } from 'node:fs';
import { redactDump } from '../engine/secrets/redact-dump.js';
import { openEnvironment } from '../engine/open-environment.js';
import type { Registry } from '../engine/registry.js';
import { Session } from '../engine/session.js';
import { DUMP_FORMAT } from '../formats/dump/format.js';
import { PLAIN_LAYOUT, dumpText, layoutOf, type DumpLayout } from '../formats/dump/write.js';
import type { ReadContext, ReadOptions } from '../formats/format.js';
import { decodeText } from '../io/decode.js';
import { sameFile } from '../io/file-names.js';
import { Input } from '../io/input.js';
import type { RawDump } from '../model/environment.js';
import { Diagnostics, RevdscError, formatProblem } from '../model/problems.js';
import type { DumpChange } from '../platform/command-line.js';
import { Detection } from '../sources/detection.js';
import { readSource } from '../sources/read-source.js';
import { withLockedFile, type Replace } from './change-dump-file.js';

export interface ChangeDumpOptions extends ReadOptions {
  registry: Registry;
  /** Receives the warnings. */
  diagnostics?: Diagnostics;
  /** Make the change in memory only. */
  whatIf?: boolean;
  /** Write the result here, without its secrets, and leave the source as it is. */
  output?: string;
  /** Ends the wait for another run. */
  signal?: AbortSignal;
}

interface State {
  raws: RawDump[];
  /** Only a JSON dump has one, and only that can be changed in place. */
  layout?: DumpLayout;
  hasComments?: boolean;
}

function hasComments(text: string): boolean {
  // Most dumps have slashes only in their URLs, which spares reading the strings out.
  if (!/(^|[^:])\/[/*]/.test(text)) return false;
  for (let quoted = false, index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') quoted = !quoted;
    else if (character === '\\') index++;
    else if (character === '/' && !quoted) return true;
  }
  return false;
}

function isFile(path: string): boolean {
  try {
    return path !== '-' && statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Whether a source is one that can be changed in place. */
export async function isDumpFile(path: string, registry: Registry): Promise<boolean> {
  return isFile(path) && (await Detection.of(registry)).file(Input.ofFile(path))?.format === DUMP_FORMAT;
}

async function readState(path: string, context: ReadContext & { types: Registry }): Promise<State> {
  const bytes = (await isDumpFile(path, context.types)) ? Input.ofFile(path).bytes() : undefined;
  const readings = await readSource(bytes ? Input.ofBytes(path, bytes, context.diagnostics) : path, context);
  const raws = readings.map((reading) => {
    if ('dump' in reading) return reading.dump;
    const message = 'is a configuration, not current state; make a dump of it first with "revdsc import"';
    throw new RevdscError(message, { file: reading.document.file });
  });
  if (!bytes) return { raws };
  const { text, encoding, marked } = decodeText(bytes, path);
  // Windows PowerShell reads UTF-8 as such only when it is marked.
  return { raws, layout: layoutOf(text, marked || encoding !== 'utf-8'), hasComments: hasComments(text) };
}

/** Refuses to write what could not be read again. */
function checkResult({ environment: { dump }, registry }: Session, file: string): void {
  const diagnostics = new Diagnostics();
  openEnvironment([{ file, data: dump }], registry, diagnostics);
  if (diagnostics.errors.length === 0) return;
  throw new RevdscError(
    diagnostics.errors.map((problem) => ({ message: `the change would spoil the dump: ${formatProblem(problem)}` })),
  );
}

/**
 * Reads a dump, lets `change` alter it, and replaces the file in one step, keeping the old one as `<file>.bak`.
 * If `change` throws or reports an error, nothing is written. Runs on one file take turns.
 */
export async function changeDump<Result>(
  path: string,
  options: ChangeDumpOptions,
  change: (session: Session) => Result | Promise<Result>,
): Promise<DumpChange<Result>> {
  const { registry, diagnostics = new Diagnostics(), whatIf = false, output = path, data, url, signal } = options;
  const inPlace = sameFile(output, path);

  const run = async (replace?: Replace): Promise<DumpChange<Result>> => {
    const { raws, layout, hasComments } = await readState(path, { data, url, diagnostics, types: registry });
    if (inPlace && !whatIf && !(layout && replace)) {
      const message = 'is not a JSON dump, so it cannot be changed in place; name a dump to write with -o';
      throw new RevdscError(message, { file: path });
    }
    const session = new Session(openEnvironment(raws, registry, diagnostics), registry, diagnostics);
    diagnostics.throwIfFailed();

    const { dump } = session.environment;
    const before = dumpText(dump, layout);
    const result = await change(session);
    diagnostics.throwIfFailed();
    checkResult(session, output);
    let text = dumpText(dump, layout);
    const changed = text !== before;
    if (!replace || (inPlace && !changed)) return { result, changed };

    if (!inPlace) {
      redactDump(session);
      text = dumpText(dump, layout ?? PLAIN_LAYOUT);
    }
    const backup = await replace(text, { edit: inPlace, keep: hasComments });
    if (hasComments)
      diagnostics.warn(`its comments are not carried over; they stay in ${inPlace ? backup : 'it'}`, { file: path });
    return { result, changed, written: output, backup };
  };

  if (whatIf || (inPlace && !isFile(path))) return run();
  if (output === '-') throw new RevdscError('-o takes the name of a file');
  return withLockedFile(output, run, { signal, diagnostics });
}
