import { compareNames, sameName } from '../model/canonical.js';
import type { Configuration, Gap, Instance, Selection } from '../model/configuration.js';
import { globMatcher, instanceMatcher, reachOf, splitGlob } from '../model/globs.js';
import { groupBy, memoised } from '../model/groups.js';
import { RevdscError, didYouMean, type Diagnostics } from '../model/problems.js';
import { MODES, type Mode, type TypeSchema } from '../model/schema.js';
import { carrySecrets } from '../model/secrets/held.js';
import { own } from '../model/values.js';
import { withPrerequisites } from './dependencies.js';
import { idOf, nodeMatcher, ownerOf } from './part/nodes.js';
import { contentFinder, placeMatcher } from './part/places.js';
import { provenanceOfPart, sharedPart } from './part/record.js';

export type Reason = 'include' | 'exclude' | 'mode' | 'builtIn' | 'node' | 'under';

export interface LeftOut {
  type: string;
  reason: Reason;
  count: number;
  /** How many of them the chosen instances need, if any. */
  prerequisites?: number;
}

/** A selection with what only the sources can tell. The instances are named by `idOf`. */
export interface ResolvedSelection extends Selection {
  /** What the containers at the chosen places hold. */
  held?: ReadonlySet<string>;
  /** The prerequisites that are taken with the chosen instances. */
  needed?: ReadonlySet<string>;
}

const distinct = (texts: readonly string[]): string[] => [...new Set(texts)].sort(compareNames);

export function selectionOf(given: Partial<Selection> = {}): Selection {
  const { mode = 'default', include = [], exclude = [], node = [], under = [], withDependencies } = given;
  return {
    mode,
    include: distinct(include),
    exclude: distinct(exclude),
    ...(node.length > 0 && { node: distinct(node) }),
    ...(under.length > 0 && { under: distinct(under) }),
    ...(withDependencies && { withDependencies }),
  };
}

/** Whether anything but the mode is chosen. */
export function choosesPart({ include, exclude, node, under }: Partial<Selection>): boolean {
  return [include, exclude, node, under].some((values) => values?.length);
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

function judge(selection: ResolvedSelection): (instance: Instance) => Instance | Reason {
  const { node, under, held, needed } = selection;
  const included = instanceMatcher(selection.include);
  const excluded = instanceMatcher(selection.exclude);
  const [takesNode, liesUnder] = [nodeMatcher(selection), placeMatcher(under ?? [])];
  const inMode = memoised((schema: TypeSchema) => isInMode(schema, selection));
  const whyOutside = (instance: Instance): Reason | undefined => {
    if (selection.include.length > 0 && !included(instance.schema.name, instance.key)) return 'include';
    if (node && !takesNode(ownerOf(instance))) return 'node';
    return under && !held?.has(idOf(instance)) && !liesUnder(instance) ? 'under' : undefined;
  };
  return (instance) => {
    const { schema, key } = instance;
    const outside = whyOutside(instance);
    if (outside && !needed?.has(idOf(instance))) return outside;
    if (selection.exclude.length > 0 && excluded(schema.name, key)) return 'exclude';
    if (!inMode(schema)) return 'mode';
    return instance.builtIn && selection.mode !== 'full' ? (keptOfBuiltIn(instance) ?? 'builtIn') : instance;
  };
}

/** The instances outside a part that those in it need, at any remove. `--exclude` and the mode still hold. */
function prerequisitesOf({ instances }: Configuration, part: ResolvedSelection): Instance[] {
  if (part.include.length === 0 && !part.node && !part.under) return [];
  const takes = selector(part);
  const chosen = instances.map(takes);
  if (chosen.every(Boolean) || !chosen.some(Boolean)) return [];
  const mayTake = selector({ mode: part.mode, include: [], exclude: part.exclude });
  const inPart = new Set(chosen);
  const candidates = instances.flatMap((instance, at) => chosen[at] ?? mayTake(instance) ?? []);
  return [...withPrerequisites(candidates, (one) => inPart.has(one))].filter((one) => !inPart.has(one));
}

/** Works out what the chosen places hold and, if that is asked for, what the chosen instances need. */
export function resolveSelection(selection: Selection, sources: readonly Configuration[]): ResolvedSelection {
  const { under, withDependencies } = selection;
  const contentOf = ({ instances }: Configuration): Instance[] => [
    ...contentFinder(instances)(instances.filter(placeMatcher(under!))),
  ];
  const part = under ? { ...selection, held: new Set(sources.flatMap(contentOf).map(idOf)) } : selection;
  if (!withDependencies) return part;
  return { ...part, needed: new Set(sources.flatMap((source) => prerequisitesOf(source, part)).map(idOf)) };
}

/** Returns the instance as the selection takes it, which may be a part of a built-in one. */
export function selector(selection: ResolvedSelection): (instance: Instance) => Instance | undefined {
  const verdictOf = judge(selection);
  return (instance) => {
    const verdict = verdictOf(instance);
    return typeof verdict === 'string' ? undefined : verdict;
  };
}

/** Combines a selection with the one that the source was exported with. What the result cannot express becomes gaps. */
function narrowed(source: Configuration, { withDependencies: _, ...later }: Selection): [Selection, Gap[]] {
  const { selection: earlier, collected = [] } = source;
  if (!earlier) return [selectionOf(later), []];
  const mode = MODES[Math.min(MODES.indexOf(earlier.mode), MODES.indexOf(later.mode))] as Mode;
  const include = later.include.length > 0 ? later.include : earlier.include;
  const forgotten = earlier.include.length > 0 && include.some((glob) => !earlier.include.includes(glob));
  const gaps = [...new Set(collected.map(({ type }) => type))]
    .filter((type) => forgotten && reachOf(earlier.include, type) !== 'all')
    .map((type) => ({ type, reason: 'an earlier export took only a part of it' }));
  // What lies outside the earlier part can only be its prerequisites, and the result then covers nothing.
  const shared = sharedPart(earlier, later, source);
  const exclude = shared ? [...earlier.exclude, ...later.exclude] : ['*'];
  return [selectionOf({ mode, include, exclude, ...shared }), gaps];
}

/** The chosen part of a configuration, which records the choice. */
export function select(
  configuration: Configuration,
  selection: Selection,
): { configuration: Configuration; leftOut: LeftOut[] } {
  const resolved = resolveSelection(selection, [configuration]);
  const verdictOf = judge(resolved);
  const lacking = new Set(selection.withDependencies ? [] : prerequisitesOf(configuration, resolved).map(idOf));
  const instances: Instance[] = [];
  const leftOut = new Map<string, LeftOut>();
  for (const instance of configuration.instances) {
    const verdict = verdictOf(instance);
    if (typeof verdict !== 'string') {
      instances.push(verdict);
      continue;
    }
    const type = instance.schema.name;
    const entry = leftOut.get(`${type} ${verdict}`) ?? { type, reason: verdict, count: 0 };
    leftOut.set(`${type} ${verdict}`, entry);
    entry.count++;
    if (lacking.size > 0 && lacking.has(idOf(instance))) entry.prerequisites = (entry.prerequisites ?? 0) + 1;
  }

  const { include, exclude } = selection;
  const isChosen = memoised(
    (type: string) =>
      (include.length === 0 || reachOf(include, type) !== 'none') &&
      reachOf(exclude, type) !== 'all' &&
      !leftOut.has(`${type} mode`),
  );
  const [recorded, gaps] = narrowed(configuration, selection);
  const whole = { ...configuration, gaps: [...configuration.gaps, ...gaps] };
  return {
    configuration: {
      ...configuration,
      selection: recorded,
      ...provenanceOfPart(whole, instances, selection, isChosen),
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
  node: 'not in --node',
  under: 'not in --under',
  exclude: 'by --exclude',
  mode: 'a higher --mode takes them',
  builtIn: 'built in; --mode full takes them',
};

const total = (entries: readonly LeftOut[]): number => entries.reduce((sum, { count }) => sum + count, 0);
const byType = (entries: readonly LeftOut[]): string =>
  [...groupBy(entries, ({ type }) => type)].map(([type, group]) => `${total(group)} ${type}`).join(', ');

/** Says in one line, if there are any, how many of the instances that were left out the chosen ones need. */
export function describePrerequisites(leftOut: readonly LeftOut[]): string[] {
  const needed = leftOut.flatMap((entry) => (entry.prerequisites ? { ...entry, count: entry.prerequisites } : []));
  if (needed.length === 0) return [];
  const [what, them] = total(needed) === 1 ? ['prerequisite was', 'it'] : ['prerequisites were', 'them'];
  return [`${total(needed)} ${what} left out (--with-dependencies takes ${them}): ${byType(needed)}`];
}

/** Describes what a selection left out, in one line for each reason. */
export function describeLeftOut(leftOut: readonly LeftOut[]): string[] {
  const lines = Object.entries(REASONS).flatMap(([reason, words]) => {
    const entries = leftOut.filter((entry) => entry.reason === reason);
    // Nearly every type has instances on other servers or in other places, so a list of types would say nothing.
    const what = ['node', 'under'].includes(reason) ? `${total(entries)} of the instances` : byType(entries);
    return entries.length > 0 ? `Left out (${words}): ${what}` : [];
  });
  return [...lines, ...describePrerequisites(leftOut)];
}
