import { Input } from '../io/input.js';
import { diff, diffMany, type DiffOptions, type DiffResult } from '../jobs/diff.js';
import { serversOf } from '../jobs/diff-nodes.js';
import { NothingCompared } from '../jobs/nothing-compared.js';
import { hasDifferences } from '../model/comparison.js';
import type { Selection } from '../model/configuration.js';
import { RevdscError } from '../model/problems.js';
import { renderComparison, renderMatrix } from '../reports/render.js';
import type { Source } from '../sources/read-source.js';
import { EXIT, type ExitStatus } from './command.js';
import { deliver, type ComparisonFlags, type FormatFlags } from './comparison-options.js';
import { writeRemediation, type RemediationFlags } from './remediation.js';
import { printable, type Run } from './run.js';

export interface DiffFlags extends ComparisonFlags, FormatFlags, RemediationFlags, Partial<Selection> {
  git?: boolean;
}

const nameOf = (source: string): string => (source === '-' ? 'standard input' : source);

/** Git passes `path old-file old-hash old-mode new-file new-hash new-mode`, and a new path after a rename. */
async function runForGit(parts: string[], flags: DiffFlags, run: Run): Promise<ExitStatus> {
  const [path, oldFile, , oldMode, newFile, , newMode, newPath = path] = parts as [string, ...string[]];
  if (parts.length === 1) {
    await run.print(`* Unmerged path ${printable(path)}\n`);
    return EXIT.fine;
  }
  if (parts.length < 7) throw new RevdscError('--git takes the seven arguments that git gives an external diff driver');
  const names = [`a/${path}`, `b/${newPath}`];
  // The mode is a dot where the file is new or deleted.
  const source = (file: string, mode: string | undefined, name: string): Source =>
    mode === '.' ? { document: { file: name, rows: [] } } : Input.ofFile(file, run.diagnostics);
  let comparison: DiffResult['comparison'];
  try {
    const [before, after] = [source(oldFile!, oldMode, names[0]!), source(newFile!, newMode, names[1]!)];
    ({ comparison } = await diff(before, after, { ...flags, ...run }));
  } catch (error) {
    if (!(error instanceof NothingCompared)) throw error;
    // Of the many files of a commit, some may hold nothing that is selected. Git must go on to the others.
    const line = `${printable(newPath)}: not compared: ${printable(error.problems[0]!.message)}`;
    if (flags.format === undefined || flags.format === 'text') await run.print(`${line}\n`);
    else run.note(line);
    return EXIT.fine;
  }
  if (comparison.changes.length === 0 && flags.format === undefined) await run.print(`${printable(newPath)}: `);
  await deliver(run, flags, (format, options) => renderComparison(comparison, format, { ...options, names }));
  // Git takes any other status for a crash, and stops.
  return EXIT.fine;
}

export async function runDiff(sources: string[], flags: DiffFlags, run: Run): Promise<ExitStatus> {
  if (flags.git) return runForGit(sources, flags, run);
  const ofOneSource = sources.length === 1;
  if (ofOneSource && !flags.node)
    throw new RevdscError(
      'diff needs two sources or more, as in: revdsc diff old.json new.json; or two servers of one, as in: revdsc diff servers.json --node web01 --node web02',
    );
  if (flags.remediate !== undefined && sources.length !== 2)
    throw new RevdscError('--remediate needs exactly two sources');
  const options: DiffOptions = { ...flags, ...run, inFirstNames: flags.remediate !== undefined };
  if (ofOneSource) options.node = undefined;
  const sides = ofOneSource
    ? await serversOf(sources[0]!, flags.node!, run)
    : sources.map((source) => ({ name: nameOf(source), source }));
  const names = sides.map(({ name }) => name);
  if (sides.length > 2) {
    const matrix = await diffMany(sides, options);
    await deliver(run, flags, (format, how) => renderMatrix(matrix, format, how));
    return hasDifferences(matrix) ? EXIT.differences : EXIT.fine;
  }

  const result = await diff(sides[0]!.source, sides[1]!.source, options);
  const { comparison } = result;
  await deliver(run, flags, (format, how) => renderComparison(comparison, format, { ...how, names }));
  if (flags.remediate !== undefined) await writeRemediation(result, flags.remediate, { ...flags, sources }, run);
  return hasDifferences(comparison) ? EXIT.differences : EXIT.fine;
}
