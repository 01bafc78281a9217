import type { Change, Comparison } from '../../model/comparison.js';
import { describeInstance, isAbsent, type Configuration, type Instance } from '../../model/configuration.js';
import { coverageOf } from '../../model/coverage.js';
import { memoised } from '../../model/groups.js';
import { alteration, byHand, type Action, type Circumstances } from './actions.js';
import { holdingsAmong } from './holdings.js';
import { slotOf } from './renames.js';

interface Sources {
  comparison: Comparison;
  from: Configuration;
  to: Configuration;
}

const removesHolder = ({ change, from }: Change): boolean =>
  change === 'removed' && from!.schema.traits.behaviour?.holds !== undefined;

/** Whether an instance must stay: the second source has it, or does not say that it is gone. */
function keptBy({ to, comparison }: Sources): (instance: Instance) => boolean {
  const slots = new Set(to.instances.filter((instance) => !isAbsent(instance)).map(slotOf));
  const removed = new Set(comparison.changes.map(({ change, from }) => (change === 'removed' ? from : undefined)));
  const uncompared = new Set(comparison.uncompared.flatMap(({ instances }) => instances));
  const coverage = coverageOf(to);
  const isUnknown = (instance: Instance): boolean =>
    uncompared.has(instance) || !coverage.isCollected(instance.schema, instance.node) || !!coverage.gapOf(instance);
  return (instance) =>
    !removed.has(instance) && (slots.has(slotOf(instance)) || !instance.builtIn || isUnknown(instance));
}

/**
 * Turns a removal into a step by hand if it would destroy content that must stay. Returns the content that the
 * others destroy.
 */
export function spareHolders(actions: Action[], sources: Sources, how: Circumstances): Map<Instance, Instance> {
  const goesWith = new Map<Instance, Instance>();
  const mayHold = ({ change, block, destroys }: Action): boolean =>
    Boolean(block && (destroys || removesHolder(change)));
  if (!actions.some((action) => mayHold(action) || removesHolder(action.change))) return goesWith;

  // What the script moves out of a holder is no longer in it, and what it adds there is.
  const positions = new Map(actions.map(({ change }, at) => [change.from, at]));
  const actionOn = (instance: Instance): Action | undefined => actions[positions.get(instance) ?? -1];
  const afterwards = sources.from.instances
    .filter((instance) => !isAbsent(instance))
    .map((instance) => {
      const action = actionOn(instance);
      return action?.state && !action.destroys ? { ...instance, properties: action.state } : instance;
    });
  for (const { change } of actions) if (change.change === 'added') afterwards.push(change.to!);
  const [heldBy, isKept] = [holdingsAmong(afterwards), keptBy(sources)];

  const contentsOf = memoised((holder: Instance) => {
    const contents = new Set([holder]);
    for (const instance of contents) for (const held of heldBy(instance)) contents.add(held.instance);
    contents.delete(holder);
    return [...contents];
  });
  const whatStaysIn = (holder: Instance): string | undefined => {
    const kept = contentsOf(holder).find(isKept);
    return kept && `it holds ${describeInstance(kept)}, which stays`;
  };
  const whatIsLeftIn = (holder: Instance): string | undefined => {
    const left = heldBy(holder).find(({ instance, mustGoFirst }) => mustGoFirst && !actionOn(instance)?.block);
    return left && `it holds ${describeInstance(left.instance)}, which has to be removed first`;
  };

  // If a container holds something that stays, say so: advising --allow-destroy would mislead, as it would not help.
  for (const [at, { change, block }] of actions.entries()) {
    const objection = !block && removesHolder(change) && whatStaysIn(change.from!);
    if (objection) actions[at] = byHand(change, objection);
  }
  for (let again = true; again;) {
    again = false;
    for (const [at, action] of actions.entries()) {
      const objection = mayHold(action) && (whatStaysIn(action.change.from!) ?? whatIsLeftIn(action.change.from!));
      if (!objection) continue;
      const { change } = action;
      actions[at] =
        change.change === 'removed'
          ? byHand(change, objection)
          : alteration(change, { ...how, objectionTo: () => `and ${objection}` });
      again = true;
    }
  }
  for (const { change } of actions.filter(mayHold))
    for (const held of contentsOf(change.from!)) if (!actionOn(held)?.block) goesWith.set(held, change.from!);
  return goesWith;
}
