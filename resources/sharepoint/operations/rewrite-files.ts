import { readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { Diagnostics, Input, fileError, sameFile, writeFiles, type OutputFile } from '../../../src/kit-internal.js';
import { RevdscError, compareText } from '../../../src/kit.js';

export interface RewriteOptions {
  /** Receives the warnings. */
  diagnostics?: Diagnostics;
  /** Write nothing. */
  whatIf?: boolean;
  /** The folder for the results. Without it, each file is replaced and the old one kept as `<file>.bak`. */
  output?: string;
}

export interface Rewritten {
  /** A line for each change. */
  done: string[];
  /** The files that were written, or with `whatIf` would be. */
  files: string[];
}

export interface Rewrite {
  bytes: Buffer;
  done: string[];
}

interface Found {
  path: string;
  /** Its path in the output folder. */
  relative: string;
  inFolder: boolean;
}

function findFiles(path: string, ending: RegExp): Found[] {
  try {
    if (!statSync(path).isDirectory()) return [{ path, relative: basename(path), inFolder: false }];
    return readdirSync(path, { recursive: true, encoding: 'utf8' })
      .filter((name) => ending.test(name) && !basename(name).startsWith('~$') && statSync(join(path, name)).isFile())
      .sort(compareText)
      .map((relative) => ({ path: join(path, relative), relative, inFolder: true }));
  } catch (error) {
    throw fileError(error, 'read it', path);
  }
}

/** Windows would take two paths that differ only in case for one file. */
export function refuseClashes(files: readonly OutputFile[]): void {
  const seen = new Set<string>();
  for (const { path } of files) {
    const folded = resolve(path).toLowerCase();
    if (seen.has(folded)) throw new RevdscError('would be written twice; take the files one at a time', { file: path });
    seen.add(folded);
  }
}

/**
 * Rewrites files, and those in folders that have the `ending`: all of them or none.
 * `rewrite` returns undefined for a file in a folder that is none of its business.
 */
export async function rewriteFiles(
  paths: readonly string[],
  ending: RegExp,
  { diagnostics = new Diagnostics(), whatIf = false, output }: RewriteOptions,
  rewrite: (input: Input, inFolder: boolean) => Rewrite | undefined,
): Promise<Rewritten> {
  const done: string[] = [];
  const results: OutputFile[] = [];
  const backups: OutputFile[] = [];
  let taken = 0;
  for (const { path, relative, inFolder } of paths.flatMap((one) => findFiles(one, ending))) {
    try {
      const before = Input.ofFile(path).bytes();
      const result = rewrite(Input.ofBytes(path, before, diagnostics), inFolder);
      if (!result) continue;
      taken++;
      const target = output === undefined ? path : join(output, relative);
      const inPlace = sameFile(target, path);
      if (inPlace && result.bytes.equals(before)) continue;
      if (inPlace) backups.push({ path: `${path}.bak`, content: before, edit: true, keep: true });
      results.push({ path: target, content: result.bytes, edit: inPlace });
      for (const line of result.done) done.push(`${path}: ${line}`);
    } catch (error) {
      diagnostics.absorb(error, { file: path });
    }
  }
  diagnostics.throwIfFailed();
  if (taken === 0) throw new RevdscError('holds no file of this kind', { file: paths.join(', ') });
  refuseClashes(results);
  if (!whatIf) await writeFiles([...backups, ...results], { folder: output, diagnostics });
  return { done, files: results.map(({ path }) => path) };
}
