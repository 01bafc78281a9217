import type { Comparison } from '../../model/comparison.js';
import type { Configuration, Instance, Selection } from '../../model/configuration.js';
import { compareProperties, identical, rootOf, type PropertyDifference } from '../../model/differences.js';
import { isUnmodelled } from '../../model/unmodelled.js';
import { own } from '../../model/values.js';
import { compare } from '../compare/compare.js';
import type { Session, Store } from '../session.js';
import { areSpelledAlike } from '../compare/spelling.js';
import { storeFinder } from '../stores.js';
import { ownTest } from '../call-resource.js';
import { underCurrentKeys } from './other-keys.js';
import { countUnmanaged } from './unmanaged.js';

export interface DriftOptions {
  /** Report instances that the desired state does not name, too. */
  strict?: boolean;
  /** Report properties that the desired state does not name, too. */
  clear?: boolean;
  /** What the current state lacks is missing, even where it was not collected. */
  assumeCollected?: boolean;
  /** Say how many instances the desired state does not name. */
  countsUnmanaged?: boolean;
  ignore?: readonly string[];
  signIn?: boolean;
  selection?: Selection;
}

/** The properties that only the current state has. `Members` is not one if the desired state has `MembersToInclude`. */
function surplus(from: Instance, to: Instance, signIn: boolean | undefined): PropertyDifference[] {
  const { schema, properties } = to;
  const isSpokenOf = (list: string): boolean =>
    schema.properties.some(({ name, includes, excludes }) => (includes ?? excludes) === list && name in properties);
  return compareProperties(schema, from.properties, properties, { signIn }).filter(({ path, to: wanted }) =>
    path === rootOf(path) ? wanted === undefined && !isSpokenOf(path) : wanted === undefined,
  );
}

/**
 * If a row and the desired state both have `Members` and `MembersToInclude`, the latter is compared as a plain
 * value.
 */
function rowDifferences(from: Instance, { schema, properties }: Instance, signIn?: boolean): PropertyDifference[] {
  return compareProperties(schema, from.properties, properties, { partial: true, signIn }).filter(({ path }) => {
    const { includes, excludes } = schema.property(path);
    const list = includes ?? excludes;
    return !list || own(properties, list) === undefined || !identical(from.properties[path], properties[path]);
  });
}

function clearingDifferences(store: Store, from: Instance, to: Instance, signIn?: boolean): PropertyDifference[] {
  const { schema, properties } = to;
  const whole = compareProperties(schema, from.properties, properties, { signIn });
  if (!store.resource || whole.length === 0) return whole;
  // A platform's section does not store instructions such as Force or MembersToInclude, so lacking them is no drift.
  const isInstruction = (name: string): boolean => {
    const { option, includes, excludes } = schema.property(name);
    return Boolean(option ?? includes ?? excludes) && own(from.properties, name) === undefined;
  };
  if (!Object.keys(properties).some(isInstruction)) return whole;
  const named = compareProperties(schema, from.properties, properties, { partial: true, signIn });
  return [...named, ...surplus(from, to, signIn)];
}

/** To a resource's own `test`, `Ensure = Absent` may mean that only a part of the instance is to go. */
function withRemovalsTested(
  comparison: Comparison,
  test: (from: Instance, to: Instance) => PropertyDifference[] | undefined,
): Comparison {
  const changes = comparison.changes.flatMap((change) => {
    const properties = change.change === 'removed' && change.to ? test(change.from!, change.to) : undefined;
    if (!properties || properties.some(({ path }) => path === 'Ensure')) return change;
    for (const counts of [comparison.summary, comparison.types.find(({ type }) => type === change.type)!]) {
      counts.removed--;
      counts[properties.length > 0 ? 'changed' : 'same']++;
    }
    return properties.length > 0 ? { ...change, change: 'changed' as const, properties } : [];
  });
  return { ...comparison, changes };
}

/** Compares current state with a desired one. Given the current state's session, a resource's own `test` decides. */
export function findDrift(
  current: Configuration,
  desired: Configuration,
  session: Session | undefined,
  { clear = false, countsUnmanaged, ...options }: DriftOptions,
): Comparison {
  const storeOf = session && storeFinder(session);
  const differencesOf = (from: Instance, to: Instance): PropertyDifference[] | undefined => {
    // Most instances are exactly as desired. Any `test` would pass on them, so it need not be called.
    if (areSpelledAlike(to.schema, from.properties, to.properties)) return [];
    const store = isUnmodelled(from) ? undefined : storeOf?.(from);
    if (!store) {
      if (!clear || isUnmodelled(to)) return undefined;
      const named = compareProperties(to.schema, from.properties, to.properties, {
        partial: true,
        signIn: options.signIn,
      });
      return [...named, ...surplus(from, to, options.signIn)];
    }
    const tested = ownTest(session!, store, to, from);
    if (!clear) return tested ?? (store.resource ? undefined : rowDifferences(from, to, options.signIn));
    return tested
      ? [...tested, ...surplus(from, to, options.signIn)]
      : clearingDifferences(store, from, to, options.signIn);
  };
  const against = (wanted: Configuration): Comparison =>
    compare(current, wanted, { ...options, partial: true, complete: clear, differencesOf });
  const first = against(desired);
  const renamed = session && underCurrentKeys(desired, first, session);
  const comparison = renamed ? against(renamed) : first;
  if (countsUnmanaged) comparison.unmanaged = countUnmanaged(current, renamed ?? desired, options);
  return session
    ? withRemovalsTested(comparison, (from, to) => ownTest(session, storeOf!(from), to, from))
    : comparison;
}
