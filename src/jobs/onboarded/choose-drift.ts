// Works out which drift is to be accepted, down to one item of a list.
import { nearestRule } from '../../engine/compare/idle-rules.js';
import { ignoreMatcher, namesItems, parseIgnoreRule } from '../../engine/compare/ignore.js';
import { mergedInstance } from '../../engine/merge.js';
import { selector } from '../../engine/select.js';
import type { Change, Comparison } from '../../model/comparison.js';
import type { PropertyDifference } from '../../model/differences.js';
import { enclosingPaths, narrowed, partsOf } from '../../model/list-items.js';
import type { Diagnostics } from '../../model/problems.js';
import type { DesiredState } from './desired-state.js';

type Drifted = Pick<Change, 'type' | 'key' | 'node'>;

export interface Choice {
  /** Whether a part of an instance is taken or, without a path, that it is missing or present. */
  takes(instance: Drifted, path?: string): boolean;
  /** Whether an instance that the desired state does not name is to be managed. */
  manages(instance: Drifted): boolean;
  /** It may take some items of a list and leave others. */
  splitsLists: boolean;
}

/** A glob without a key does not mean "manage all of this type" unless strict. */
export function choiceOf(globs: readonly string[], strict = false): Choice {
  const matcherOf = (some: readonly string[]): Choice['takes'] => {
    const ruleFor = ignoreMatcher(some);
    return ({ type, key, node }, path) => ruleFor(type, key, path, node) !== undefined;
  };
  const named = globs.filter((glob) => strict || glob.startsWith('!') || /[^*]/.test(parseIgnoreRule(glob).key));
  return { takes: matcherOf(globs), manages: matcherOf(named), splitsLists: namesItems(globs) };
}

/** The changes of a strict comparison that are chosen. Each one's `from` is what the desired state is to say. */
export function chosenDrift(drift: Comparison, desired: DesiredState, choice: Choice): Change[] {
  const asExported = selector(desired.configuration.selection ?? { mode: 'full', include: [], exclude: [] });
  const ignored = ignoreMatcher(desired.rules.ignore);
  return drift.changes.flatMap((change) => {
    const { type, key, node, from, to } = change;
    if (!to) return choice.manages(change) ? { ...change, from: asExported(from!) ?? from } : [];
    if (change.change !== 'changed') return choice.takes(change) ? change : [];
    const takes = (path: string): boolean => choice.takes(change, path);
    const properties = change.properties.flatMap(
      (one) => (choice.splitsLists ? narrowed(to.schema, one, takes) : takes(one.path) ? one : undefined) ?? [],
    );
    if (properties.length === 0) return [];
    let leavesSome = false;
    const stays = (path: string): boolean => {
      const isLeft = !takes(path) || ignored(type, key, path, node) !== undefined;
      leavesSome ||= isLeft;
      return isLeft;
    };
    const plain = properties.filter(({ asks, unmodelled }) => !asks && !unmodelled);
    const mixed = mergedInstance(to, from!, plain, { clear: true, stays });
    return { ...change, from: leavesSome ? mixed : from, properties };
  });
}

/** Instances of a type that the desired state does not cover are no drift, but a glob with a key can take them. */
export function chosenStrays({ uncompared }: Comparison, globs: readonly string[]): Change[] {
  const { manages } = choiceOf(globs);
  return uncompared
    .flatMap(({ side, instances }) => (side === 'to' ? instances : []))
    .map((from): Change => ({
      type: from.schema.name,
      node: from.node,
      key: from.key,
      change: 'removed',
      from,
      properties: [],
    }))
    .filter((change) => manages(change));
}

const partsAt = ({ to, from }: Change, difference: PropertyDifference): ReturnType<typeof partsOf> =>
  partsOf((to ?? from)!.schema, difference);

/** Warns of each glob that takes none of the chosen changes, and names the drift that comes nearest. */
export function warnOfIdleGlobs(
  globs: readonly string[],
  chosen: readonly Change[],
  drift: readonly Change[],
  diagnostics: Diagnostics,
): void {
  for (const glob of globs.filter((one) => !one.startsWith('!'))) {
    const { takes } = choiceOf([glob]);
    const isTaken = (change: Change): boolean =>
      takes(change) || change.properties.some((one) => partsAt(change, one).some(({ path }) => takes(change, path)));
    if (chosen.some(isTaken)) continue;
    const nearest = nearestRule(glob, drift);
    diagnostics.warn(`no drift matches ${glob}${nearest ? `; the nearest is ${nearest}` : ''}`);
  }
}

/** The least that can be accepted alone: a missing or unwanted instance, a property, or an item of a list. */
export interface Question {
  change: Change;
  difference?: PropertyDifference;
}

export function questionsOn(changes: readonly Change[]): Question[] {
  return changes.flatMap((change): Question[] => {
    if (change.change !== 'changed') return [{ change }];
    const { schema } = change.to!;
    return change.properties.flatMap((whole) => {
      if (whole.unmodelled || whole.reordered || !whole.added) return { change, difference: whole };
      const ask = (items: Partial<PropertyDifference>): Question => ({ change, difference: { ...whole, ...items } });
      const items = [
        ...whole.removed!.map((item) => ask({ removed: [item], added: [] })),
        ...whole.added.map((item) => ask({ removed: [], added: [item] })),
      ];
      // Items that differ only in their number of repeats cannot be told apart.
      const paths = new Set(partsOf(schema, whole).map(({ path }) => path));
      return paths.size === items.length ? items : { change, difference: whole };
    });
  });
}

/** Takes just what these questions are about. Their keys are not made into globs, as a key may hold a `*`. */
export function choiceOfAnswers(agreed: readonly Question[]): Choice {
  const idOf = ({ type, key, node }: Drifted, path = ''): string => [type, key, node, path].join('\0');
  const pathsOf = ({ change, difference }: Question): string[] =>
    difference?.added && !difference.reordered && !difference.unmodelled
      ? partsAt(change, difference).map(({ path }) => path)
      : [difference?.path ?? ''];
  const ids = new Set(agreed.flatMap((question) => pathsOf(question).map((path) => idOf(question.change, path))));
  const takes: Choice['takes'] = (instance, path = '') =>
    enclosingPaths(path).some((one) => ids.has(idOf(instance, one)));
  return { takes, manages: takes, splitsLists: true };
}
