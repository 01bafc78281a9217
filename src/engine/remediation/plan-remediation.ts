import { stepFor, type StepByHand } from '../../model/behaviour.js';
import { displayKey } from '../../model/canonical.js';
import { modelledPart, type Change, type Comparison } from '../../model/comparison.js';
import { describeInstance, type Configuration, type Instance } from '../../model/configuration.js';
import { instanceMatcher } from '../../model/globs.js';
import { addTo } from '../../model/groups.js';
import { makeInstance, sortInstances } from '../builder.js';
import { withoutUnmodelled } from '../capture-unmodelled.js';
import { prerequisitesFirst } from '../change-order.js';
import { compare } from '../compare/compare.js';
import { dependencyGraph } from '../dependencies.js';
import { defaultNodeFinder } from '../placement.js';
import { propertiesInCircles } from '../safety/circles.js';
import { inSchemaOrder } from '../safety/fit-block.js';
import { serverFinder } from '../safety/fit-configuration.js';
import { unlessExpression } from '../targets.js';
import { addition, alteration, byHand, removal, unmodelledSteps, type Action, type Circumstances } from './actions.js';
import { holdingsAmong } from './holdings.js';
import { findRenames, namesakes, withOldNames } from './renames.js';
import { spareHolders } from './spare-holders.js';
import { inFirstOrganization } from './organization.js';

export interface ComparisonBasis {
  /** The second source with all that was compared, whether or not a resource models it. */
  goal: Configuration;
  /** Compares the first source with another goal, by the same rules. */
  compareWith(goal: Configuration): Comparison;
  /** Whether a property that the second source omits for this instance is known to be unset, rather than unknown. */
  omitsOnlyUnset(instance: Instance): boolean;
}

export interface ComparedSources {
  comparison: Comparison;
  from: Configuration;
  to: Configuration;
  /** How the comparison was made. Without this, the script clears no property, and ignore rules are not known. */
  basis?: ComparisonBasis;
}

export interface Remediation {
  /** The blocks of the script. */
  configuration: Configuration;
  /** As in `terraform plan`, what is removed and created again counts as both. */
  summary: { add: number; change: number; destroy: number; byHand: number };
  /** What is removed, other than mere settings. */
  destroyed: { instance: Instance; reason: string }[];
  steps: StepByHand[];
}

/** Takes the renames out of a comparison, as steps by hand. */
function withoutRenames(sources: ComparedSources): ComparedSources & { steps: StepByHand[] } {
  const renames = findRenames(sources.from, sources.to, sources.comparison.changes);
  if (renames.length === 0) return { ...sources, steps: [] };
  const { goal, displaced } = withOldNames(sources.basis?.goal ?? sources.to, renames);
  const differing = new Set(sources.comparison.changes.flatMap(({ from, to }) => [from, to]));
  const steps = renames
    .filter(
      ({ from, to, isReferredTo, isImplied }) =>
        !isImplied && (isReferredTo || differing.has(from) || differing.has(to)),
    )
    .map(({ from, to, along }): StepByHand => {
      const also = along.length > 0 ? `; change its ${along.join(' and ')} with it` : '';
      return { ...stepFor(from, 'rename', `it is the same object, and DSC cannot rename it${also}`), newKey: to.key };
    });
  for (const instance of displaced) steps.push(stepFor(instance, 'add', 'its key is in use until a rename is made'));
  const comparison = sources.basis?.compareWith(goal) ?? compare(sources.from, goal);
  return { ...sources, to: withoutUnmodelled(goal), comparison, steps };
}

/** A block that refers to something which is added by hand would fail, so it is a step by hand too. */
function withoutDependents(actions: Action[]): Action[] {
  const isMissing = ({ change, block }: Action): boolean => change.change === 'added' && !block;
  if (!actions.some(isMissing)) return actions;
  const involved = actions.filter((action) => action.state ?? isMissing(action));
  const graph = dependencyGraph(
    involved.map(({ change: { to }, block }) => ({ ...to!, properties: block ?? to!.properties })),
  );
  const dependents = new Map<Action, Action[]>();
  for (const { index, needs } of graph)
    for (const need of needs) addTo(dependents, involved[need.index]!, involved[index]!);
  const replaced = new Map<Action, Action>();
  const missing = involved.filter(isMissing);
  for (const lacking of missing) {
    for (const action of dependents.get(lacking) ?? []) {
      if (!action.block || replaced.has(action)) continue;
      replaced.set(
        action,
        byHand(action.change, `it needs ${describeInstance(lacking.change.to!)}, which is added by hand`),
      );
      if (action.change.change === 'added') missing.push(action);
    }
  }
  return actions.map((action) => replaced.get(action) ?? action);
}

/** What each change must wait for. It is worked out from whole instances, as the script has only parts of them. */
function prerequisitesOf(changes: readonly Change[]): Map<Change, Change[]> {
  const prerequisites = new Map<Change, Change[]>();
  const allBut = (kind: Change['change']): Change[] => changes.filter(({ change }) => change !== kind);
  for (const { change, needs } of prerequisitesFirst(allBut('removed'), 'to'))
    for (const needed of needs) addTo(prerequisites, change, needed);
  // A removal waits for the changes of all instances that refer to it today.
  for (const { change, needs } of prerequisitesFirst(allBut('added'), 'from'))
    for (const needed of needs) if (needed.change === 'removed') addTo(prerequisites, needed, change);

  const existing = new Map(changes.flatMap((change) => (change.change === 'added' ? [] : [[change.from!, change]])));
  const heldBy = holdingsAmong([...existing.keys()]);
  for (const holder of changes.filter(({ change }) => change === 'removed'))
    for (const { instance } of heldBy(holder.from!)) addTo(prerequisites, holder, existing.get(instance)!);
  return prerequisites;
}

function configurationOf(actions: readonly Action[], to: Configuration): Configuration {
  const prerequisites = prerequisitesOf(actions.map(({ change }) => change));
  const defaultNodeOf = defaultNodeFinder(to);
  // A block may spell its key in another way than the source does.
  const keys = new Map(
    actions.map(({ change, block }) => [change, displayKey((change.to ?? change.from)!.schema, block!)]),
  );
  const instances = actions.map(({ change, block }) => {
    const { schema } = (change.to ?? change.from)!;
    const dependsOn = prerequisites.get(change)?.map((earlier) => ({ type: earlier.type, key: keys.get(earlier)! }));
    return makeInstance(schema, change.node ?? defaultNodeOf(schema), inSchemaOrder(schema, block!), { dependsOn });
  });

  const names = [...new Set(instances.map(({ node }) => node!))].sort();
  const types = [...new Set(instances.map(({ schema }) => schema.name))].sort();
  return {
    name: to.name,
    moduleVersions: to.moduleVersions,
    schemaVersions: to.schemaVersions,
    relaxed: to.relaxed,
    nodes: names.map((name) => to.nodes.find((node) => node.name === name) ?? { name }),
    // Read as a source, the script must not pass for a whole environment.
    collected: types.map((type) => ({ type, node: null })),
    gaps: types.map((type) => ({ type, reason: 'a remediation has only what differs' })),
    instances: sortInstances(instances),
  };
}

/** Whether others can name an instance only once its block has run, as it is added or moved. */
function getsNewAddress({ from, to }: Change): boolean {
  if (!from || !to) return Boolean(to);
  return Object.values(to.schema.traits.aliases ?? {}).some(
    (alias) => unlessExpression(() => alias(from.properties)) !== unlessExpression(() => alias(to.properties)),
  );
}

/**
 * Plans the script that safely turns the first source into the second. `allowDestroy` are globs over `Type` or
 * `Type/key`.
 */
export function planRemediation(compared: ComparedSources, allowDestroy: readonly string[] = []): Remediation {
  const sources = withoutRenames(compared);
  const organization = inFirstOrganization(
    sources,
    sources.comparison.changes.flatMap((change) => modelledPart(change) ?? []),
  );
  const { changes } = organization;
  const isAllowed = instanceMatcher(allowDestroy);
  const how: Circumstances = {
    serverOf: serverFinder(sources.from),
    objectionTo: ({ schema, key }) => (isAllowed(schema.name, key) ? undefined : 'so it needs --allow-destroy'),
    omitsOnlyUnset: (instance) => sources.basis?.omitsOnlyUnset(instance) ?? false,
    omitsOnlyDefaults: sources.from.relaxed ?? false,
  };
  const circles = propertiesInCircles(changes.filter(getsNewAddress).map(({ to }) => to!));
  const earlierOf = new Map(namesakes(changes).map(([from, to]) => [to, from]));
  const actions = withoutDependents(
    changes
      .map((change) => {
        const inTheWay = earlierOf.get(change.to!);
        if (inTheWay) return byHand(change, `${describeInstance(inTheWay)} has its name until that is removed`);
        if (change.change === 'added') return addition(change, circles.get(change.to!) ?? [], how);
        return change.change === 'changed' ? alteration(change, how, circles.get(change.to!)) : removal(change, how);
      })
      .map(organization.complete)
      .concat(organization.byHand),
  );
  const goesWith = spareHolders(actions, sources, how);

  const scripted = actions.filter(({ block }) => block);
  const steps = [
    ...sources.steps,
    ...organization.steps,
    ...sources.comparison.changes.flatMap(unmodelledSteps),
    ...actions.flatMap(({ change, steps }) => (goesWith.has(change.from!) ? [] : steps)),
  ];
  const count = (kind: Change['change']): number => scripted.filter(({ change }) => change.change === kind).length;
  const replaced = scripted.filter(({ change, destroys }) => destroys && change.change === 'changed').length;
  return {
    configuration: {
      ...configurationOf(scripted, sources.to),
      ...(sources.from.organization && { organization: sources.from.organization }),
    },
    summary: {
      add: count('added') + replaced,
      change: count('changed') - replaced,
      destroy: count('removed') + replaced + goesWith.size,
      byHand: steps.length,
    },
    destroyed: [
      ...scripted.flatMap(({ change, destroys }) => (destroys ? { instance: change.from!, reason: destroys } : [])),
      ...[...goesWith].map(([instance, holder]) => ({ instance, reason: `it goes with ${describeInstance(holder)}` })),
    ],
    steps,
  };
}
