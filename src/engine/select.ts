import { compareNames, sameName } from '../model/canonical.js';
import type { Configuration, Gap, Instance, Selection } from '../model/configuration.js';
import { globMatcher, instanceMatcher, reachOf, splitGlob } from '../model/globs.js';
import { memoised } from '../model/groups.js';
import { RevdscError, didYouMean, type Diagnostics } from '../model/problems.js';
import { MODES, type Mode, type TypeSchema } from '../model/schema.js';
import { carrySecrets } from '../model/secrets/held.js';
import { own } from '../model/values.js';

export type Reason = 'include' | 'exclude' | 'mode' | 'builtIn';

export interface LeftOut {
  type: string;
  reason: Reason;
  count: number;
}

export function selectionOf({ mode = 'default', include = [], exclude = [] }: Partial<Selection> = {}): Selection {
  return { mode, include: [...new Set(include)].sort(compareNames), exclude: [...new Set(exclude)].sort(compareNames) };
}

/** A type that `include` names outright is taken in any mode. */
function isInMode({ name, traits }: TypeSchema, { mode, include }: Selection): boolean {
  if (MODES.indexOf(traits.mode ?? 'lite') <= MODES.indexOf(mode)) return true;
  return include.some((glob) => sameName(splitGlob(glob).type, name));
}

function keptOfBuiltIn(instance: Instance): Instance | undefined {
  const { schema, properties } = instance;
  const kept = (schema.traits.keepOfBuiltIn ?? []).filter((name) => own(properties, name) !== undefined);
  if (kept.length === 0) return undefined;
  const entries = Object.entries(properties).filter(([name]) => kept.includes(name) || schema.find(name)?.key);
  return { ...instance, properties: carrySecrets(properties, Object.fromEntries(entries)) };
}

function judge(selection: Selection): (instance: Instance) => Instance | Reason {
  const included = instanceMatcher(selection.include);
  const excluded = instanceMatcher(selection.exclude);
  const inMode = memoised((schema: TypeSchema) => isInMode(schema, selection));
  return (instance) => {
    const { schema, key } = instance;
    if (selection.include.length > 0 && !included(schema.name, key)) return 'include';
    if (selection.exclude.length > 0 && excluded(schema.name, key)) return 'exclude';
    if (!inMode(schema)) return 'mode';
    return instance.builtIn && selection.mode !== 'full' ? (keptOfBuiltIn(instance) ?? 'builtIn') : instance;
  };
}

/** Returns the instance as the selection takes it, which may be a part of a built-in one. */
export function selector(selection: Selection): (instance: Instance) => Instance | undefined {
  const verdictOf = judge(selection);
  return (instance) => {
    const verdict = verdictOf(instance);
    return typeof verdict === 'string' ? undefined : verdict;
  };
}

/** Combines a selection with the one that the source was exported with. What the result cannot express becomes gaps. */
function narrowed({ selection: earlier, collected = [] }: Configuration, later: Selection): [Selection, Gap[]] {
  if (!earlier) return [later, []];
  const mode = MODES[Math.min(MODES.indexOf(earlier.mode), MODES.indexOf(later.mode))] as Mode;
  const include = later.include.length > 0 ? later.include : earlier.include;
  const forgotten = include.some((glob) => !earlier.include.includes(glob));
  const gaps = [...new Set(collected.map(({ type }) => type))]
    .filter((type) => forgotten && reachOf(earlier.include, type) === 'some')
    .map((type) => ({ type, reason: 'an earlier export took only a part of it' }));
  return [selectionOf({ mode, include, exclude: [...earlier.exclude, ...later.exclude] }), gaps];
}

/** The chosen part of a configuration, which records the choice. */
export function select(
  configuration: Configuration,
  selection: Selection,
): { configuration: Configuration; leftOut: LeftOut[] } {
  const verdictOf = judge(selection);
  const instances: Instance[] = [];
  const leftOut = new Map<string, LeftOut>();
  for (const instance of configuration.instances) {
    const verdict = verdictOf(instance);
    const type = instance.schema.name;
    if (typeof verdict !== 'string') instances.push(verdict);
    else if (leftOut.has(`${type} ${verdict}`)) leftOut.get(`${type} ${verdict}`)!.count++;
    else leftOut.set(`${type} ${verdict}`, { type, reason: verdict, count: 1 });
  }

  const { include, exclude } = selection;
  const isChosen = memoised(
    (type: string) =>
      (include.length === 0 || reachOf(include, type) !== 'none') &&
      reachOf(exclude, type) !== 'all' &&
      !leftOut.has(`${type} mode`),
  );
  const [recorded, gaps] = narrowed(configuration, selection);
  return {
    configuration: {
      ...configuration,
      selection: recorded,
      collected: configuration.collected?.filter(({ type }) => isChosen(type)),
      gaps: [...configuration.gaps, ...gaps].filter(({ type }) => isChosen(type)),
      instances,
    },
    leftOut: [...leftOut.values()],
  };
}

/** Warns of an `--include` or `--exclude` pattern that matches nothing, as it is probably misspelt. */
export function warnOfIdleGlobs(
  { include, exclude }: Selection,
  configurations: readonly Configuration[],
  diagnostics: Diagnostics,
): void {
  for (const [flag, globs] of Object.entries({ include, exclude })) {
    for (const glob of globs) {
      const matches = instanceMatcher([glob]);
      if (configurations.some(({ instances }) => instances.some(({ schema, key }) => matches(schema.name, key))))
        continue;
      const types = [...new Set(configurations.flatMap(({ instances }) => instances.map(({ schema }) => schema.name)))];
      const known = types.some((type) => reachOf([glob], type) !== 'none');
      diagnostics.warn(`--${flag} ${glob} matches nothing${known ? '' : didYouMean(splitGlob(glob).type, types)}`);
    }
  }
}

/** Refuses an unknown type in `--include`, as comparing nothing would report "no differences". */
export function refuseUnknownTypes(
  { include }: Selection,
  configurations: readonly Configuration[],
  known: Iterable<string>,
): void {
  if (include.length === 0) return;
  const types = new Set(known);
  for (const { instances } of configurations) for (const { schema } of instances) types.add(schema.name);
  const problems = include.flatMap((glob) => {
    const { type } = splitGlob(glob);
    return [...types].some(globMatcher(type))
      ? []
      : { message: `--include ${glob} names no known type${didYouMean(type, types)}` };
  });
  if (problems.length > 0) throw new RevdscError(problems);
}

const REASONS: Record<Reason, string> = {
  include: 'not in --include',
  exclude: 'by --exclude',
  mode: 'a higher --mode takes them',
  builtIn: 'built in; --mode full takes them',
};

/** Describes what a selection left out, in one line for each reason. */
export function describeLeftOut(leftOut: readonly LeftOut[]): string[] {
  return Object.entries(REASONS).flatMap(([reason, words]) => {
    const counts = leftOut.filter((entry) => entry.reason === reason).map(({ type, count }) => `${count} ${type}`);
    return counts.length > 0 ? `Left out (${words}): ${counts.join(', ')}` : [];
  });
}
