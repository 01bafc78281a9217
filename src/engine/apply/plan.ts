// The first step of `apply`: works out the ordered list of changes, without touching the dump.
import type { Change, Comparison } from '../../model/comparison.js';
import type { Configuration, Instance } from '../../model/configuration.js';
import { instanceMatcher } from '../../model/globs.js';
import { groupBy } from '../../model/groups.js';
import { captureState } from '../capture.js';
import { inRunningOrder } from '../change-order.js';
import { ignoreMatcher } from '../compare/ignore.js';
import { findDrift, type DriftOptions } from '../drift/find-drift.js';
import { defaultNodeFinder } from '../placement.js';
import { select } from '../select.js';
import type { Session } from '../session.js';
import { refuseImpossible, withoutUnstorable } from './refusals.js';
import type { MergeRules } from './requests.js';

export interface PlanRules extends Pick<DriftOptions, 'ignore' | 'signIn' | 'selection'> {
  /** Remove the instances that the desired state covers and does not name. */
  prune?: boolean;
  /** The desired state is a whole export, so a property that it lacks is meant to be unset. */
  complete?: boolean;
}

export interface ApplyPlan {
  /** The drift, with its changes and its types in the order in which they are to run. */
  drift: Comparison;
  /** The state of the dump before any change. */
  before: Configuration;
  desired: Configuration;
  /** The desired state without the instances that the user has excluded or ignored. */
  selected: Configuration;
  merging: MergeRules;
  /** Whether the user has excluded or ignored an instance, which must then not be lost. */
  isProtected(instance: Instance): boolean;
  /** The changes that are still needed in a later state of the dump, in running order. */
  changesLeft(state: Configuration): Change[];
}

/**
 * A baseline for one server says nothing of the others. They are marked as gaps, so that `--prune` leaves them
 * alone.
 */
function sparingOtherNodes(desired: Configuration, current: Configuration): Configuration {
  const defaultNodeOf = defaultNodeFinder(current);
  const gaps = [...desired.gaps];
  for (const [schema, instances] of groupBy(current.instances, (instance) => instance.schema)) {
    if (schema.traits.scope === 'environment') continue;
    const mentioned = desired.nodes.map(({ name }) => name);
    if (desired.collected?.some(({ type, node }) => type === schema.name && node === null))
      mentioned.push(defaultNodeOf(schema));
    const named = new Set(mentioned.map((name) => name.toLowerCase()));
    for (const node of new Set(instances.flatMap((instance) => instance.node ?? []))) {
      if (!named.has(node.toLowerCase()))
        gaps.push({ type: schema.name, node, reason: 'it does not name this server' });
    }
  }
  return { ...desired, gaps };
}

/** Throws a `RevdscError` if the dump cannot be read, or if a change is needed that no `set` could make. */
export function planChanges(session: Session, given: Configuration, rules: PlanRules): ApplyPlan {
  const { diagnostics } = session;
  const { prune, complete, ignore, signIn, selection } = rules;
  const ruleFor = ignoreMatcher(ignore ?? []);
  const isIgnored = ({ schema, key, node }: Instance): boolean =>
    ruleFor(schema.name, key, undefined, node) !== undefined;
  const storable = withoutUnstorable(given, ruleFor, diagnostics);
  const chosen = selection ? select(storable, selection).configuration : storable;
  const selected = { ...chosen, instances: chosen.instances.filter((instance) => !isIgnored(instance)) };

  const before = captureState(session, diagnostics);
  diagnostics.throwIfFailed();
  const desired = prune && !complete ? sparingOtherNodes(storable, before) : storable;
  const clear = Boolean(prune && complete);
  const driftOf = (state: Configuration): Comparison =>
    findDrift(state, desired, session, { strict: prune, clear, assumeCollected: true, ignore, signIn, selection });

  const drift = driftOf(before);
  refuseImpossible(drift.changes, selected, diagnostics);
  diagnostics.throwIfFailed();

  const changes = inRunningOrder(drift.changes);
  const typeOrder = [...new Set(changes.map(({ type }) => type))];
  const types = drift.types.toSorted((a, b) => typeOrder.indexOf(a.type) - typeOrder.indexOf(b.type));
  const isExcluded = instanceMatcher(selection?.exclude ?? []);
  return {
    drift: { ...drift, types, changes },
    before,
    desired,
    selected,
    merging: { clear, isIgnored: ({ type, key, node }, path) => ruleFor(type, key, path, node) !== undefined },
    isProtected: (instance) => isExcluded(instance.schema.name, instance.key) || isIgnored(instance),
    changesLeft: (state) => inRunningOrder(driftOf(state).changes),
  };
}
