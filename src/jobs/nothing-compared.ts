// People stop looking when they see exit 0, so a command that looked at nothing must not give it.
import { countUnreported, hasDifferences, type Comparison, type Matrix } from '../model/comparison.js';
import type { Configuration, Selection } from '../model/configuration.js';
import type { Environment } from '../model/environment.js';
import { RevdscError } from '../model/problems.js';
import { holdsAnything, isUnmodelled } from '../model/unmodelled.js';

/** The sources are sound, but there is no verdict to give on them. */
export class NothingCompared extends RevdscError {}

export function refuseUnread(...environments: (Environment | undefined)[]): void {
  const unread = environments.flatMap((environment) => environment?.unread ?? []);
  const message = 'holds nothing that revdsc reads; is it the right file, or is a --plugin missing?';
  if (unread.length > 0) throw new NothingCompared(unread.map((file) => ({ message, place: { file } })));
}

/** To be called when a selection has taken no instance. It is no fault if it has no globs. */
export function refuseGlobs({ include, exclude, node, under }: Partial<Selection> = {}): void {
  const flags = Object.entries({ include, exclude, node, under }).flatMap(([flag, values = []]) =>
    values.map((value) => `--${flag} ${value}`),
  );
  const why = [include, node, under].filter((values) => values?.length).length > 1 ? ', which narrow each other' : '';
  if (flags.length > 0) throw new NothingCompared(`nothing at all is selected by ${flags.join(' ')}${why}`);
}

function isEmpty({ instances, nodes }: Configuration): boolean {
  const hasFacts = nodes.some(({ name: _, ...facts }) => Object.values(facts).some((fact) => fact !== undefined));
  return !hasFacts && instances.every((instance) => isUnmodelled(instance) && !holdsAnything(instance));
}

/** Refuses a clean result that rests on no instance. */
export function refuseEmptyResult(
  result: Comparison | Matrix,
  sources: readonly Configuration[],
  selection: Selection | undefined,
): void {
  const { ignored, leftOut } = countUnreported(result);
  const same = 'summary' in result ? result.summary.same : result.same;
  if (same > 0 || ignored > 0 || hasDifferences(result)) return;
  refuseGlobs(selection);
  if (leftOut > 0) throw new NothingCompared('nothing was compared, as an export left out all that the other side has');
  // An empty table does say that there is nothing of its type, and a script without blocks can be held against that.
  const blanks = sources.filter((source) => !source.collected?.length && isEmpty(source));
  if (blanks.length === sources.length || blanks.some(({ collected }) => collected))
    throw new NothingCompared('nothing was compared, as a source is empty');
}

/** Without `strict`, only what a desired state names is checked. */
export function refuseEmptyBaseline(desired: Configuration, strict: boolean | undefined): void {
  if (!strict && isEmpty(desired))
    throw new NothingCompared(
      'the desired state names no instance, so nothing can be checked; to demand that there is none, use --strict',
    );
}
