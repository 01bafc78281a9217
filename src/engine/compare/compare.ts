import { sameName } from '../../model/canonical.js';
import { severityOf, type Change, type Comparison, type Counts, type Side } from '../../model/comparison.js';
import { isAbsent, type Configuration, type Instance, type Note } from '../../model/configuration.js';
import { compareProperties, rootOf, type PropertyDifference } from '../../model/differences.js';
import { differencesWithSecrets } from '../../model/secrets/changes.js';
import { holdsAnything, isUnmodelled } from '../../model/unmodelled.js';
import { OrganizationIdentity } from '../organizations/identity.js';
import { withoutKeysOfOneVersion } from './between-versions.js';
import { conditionDifferences } from './conditions.js';
import { pairInstances, type Row } from './pairs.js';
import { SourceCoverage, Scope, UncomparedSections, type ScopeOptions } from './scope.js';
import { UnmodelledComparer } from './unmodelled.js';

export interface CompareOptions extends ScopeOptions {
  /** `to` is a desired state: look only at the instances and properties that it names. */
  partial?: boolean;
  /** With `partial`: report as removed the instances that `to` does not name, unless they are built in. */
  strict?: boolean;
  /** With `partial`: report the properties that `to` does not name, too. */
  allProperties?: boolean;
  /** With `partial`: `to` is a whole state, so an unmodelled field that it lacks is not set. */
  complete?: boolean;
  /** Compare sign-in properties too. */
  signIn?: boolean;
  /** What `from` lacks is added, whether or not it was collected. */
  assumeCollected?: boolean;
  /**
   * Compares two present instances in another way, such as by a resource's own `test`. Undefined means the usual
   * way.
   */
  differencesOf?: (from: Instance, to: Instance) => PropertyDifference[] | undefined;
}

const SEVERITIES = ['error', 'warning', 'info'];

function gravest(notes: (Note | undefined)[]): Note | undefined {
  const rank = (note: Note): number => SEVERITIES.indexOf(severityOf(note));
  return notes.filter((note) => note !== undefined).sort((a, b) => rank(a) - rank(b))[0];
}

function noteOn(row: Row, property: string): Note | undefined {
  const notes = row.toReversed().flatMap((instance) => Object.entries(instance?.notes ?? {}));
  return (notes.find(([name]) => sameName(name, property)) ?? notes.find(([name]) => name === ''))?.[1];
}

function changeOf(change: Change['change'], row: Row, properties: PropertyDifference[]): Change {
  const [from, to] = row;
  const { schema, key } = (from ?? to)!;
  const result: Change = { type: schema.name, node: from?.node ?? to?.node ?? null, key, change, from, to, properties };
  if (change === 'changed' ? properties.every(({ unmodelled }) => unmodelled) : isUnmodelled((from ?? to)!))
    result.unmodelled = true;
  if (!from?.notes && !to?.notes) return result;
  result.properties = properties.map((difference) => ({ ...difference, note: noteOn(row, rootOf(difference.path)) }));
  result.note =
    change === 'changed'
      ? gravest(result.properties.map(({ note }) => note))
      : (noteOn(row, '') ?? gravest(Object.values((to ?? from)!.notes ?? {})));
  return result;
}

/** Options such as `Force` steer Set and are not state, so it is no difference when only the script has one. */
function lacksOption(
  { schema, properties }: Instance,
  path: string,
  own: Configuration,
  other: Configuration,
): boolean {
  const property = other.relaxed && !own.relaxed ? schema.find(path) : undefined;
  return Boolean(property?.option && !property.secret && properties[property.name] === undefined);
}

const noCounts = (): Counts => ({ added: 0, removed: 0, changed: 0, same: 0 });

/** The one comparison behind `diff`, `test` and `apply`: what it takes to get from one configuration to the other. */
export function compare(from: Configuration, to: Configuration, options: CompareOptions = {}): Comparison {
  const { partial = false, strict = false, signIn, assumeCollected, differencesOf } = options;
  const how = { partial: partial && !options.allProperties, signIn };
  const scope = new Scope(options);
  const coverages = { from: new SourceCoverage(from, [from, to]), to: new SourceCoverage(to, [from, to]) };
  const organizations = new OrganizationIdentity([from, to]);
  const uncompared = new UncomparedSections<{ side: Side }>();
  const unmodelled = new UnmodelledComparer(
    [from, to],
    scope,
    { partial: how.partial && !options.complete, signIn },
    (server, lacking, fact) => {
      const reason = `it does not tell the ${fact} of ${server.key}`;
      if (lacking === 0 || !partial)
        uncompared.add({ side: lacking === 0 ? 'from' : 'to' }, { cause: 'not-collected', reason }, server);
    },
  );

  const inSight = (a: Instance, b: Instance): PropertyDifference[] =>
    withoutKeysOfOneVersion(
      differencesOf?.(a, b) ?? compareProperties(b.schema, a.properties, b.properties, how),
      a,
      b,
    );

  const compareBoth = (row: Row, before: Instance, after: Instance): Change | 'same' | undefined => {
    unmodelled.passOver('object-id', row, undefined, organizations.uncomparedIds(row));
    let differences = differencesWithSecrets(
      ...organizations.comparable(before, 0, after, 1),
      inSight,
      unmodelled.secretsOf(row),
    );
    const conditions = conditionDifferences(
      coverages.from.conditionOf(before),
      coverages.to.conditionOf(after),
      partial,
    );
    if (conditions.length > 0) differences = [...conditions, ...differences];
    const isCut = (path: string): boolean => {
      const source =
        !partial && (coverages.from.isLeftOutOfBuiltIn(before, path, row) || lacksOption(before, path, from, to))
          ? 0
          : coverages.to.isLeftOutOfBuiltIn(after, path, row) || (!partial && lacksOption(after, path, to, from))
            ? 1
            : undefined;
      if (source !== undefined) unmodelled.passOver('not-held', row, source, [rootOf(path)]);
      return source !== undefined;
    };
    if (differences.length > 0) differences = differences.filter(({ path }) => !isCut(path));
    const further = unmodelled.differences([before, 0], [after, 1]);
    if (differences.length + further.length > 0) differences = scope.shown(row, [...differences, ...further]);
    if (differences.length > 0) return changeOf('changed', row, differences);
    return scope.selects(row) ? 'same' : undefined;
  };

  const compareOne = (row: Row, instance: Instance, side: Side): Change | 'same' | undefined => {
    if (partial && side === 'to' && !strict) return undefined;
    if (isUnmodelled(instance)) {
      const isMissing =
        side === 'from' ? unmodelled.isMissing([instance, 1], 0) : unmodelled.isMissing([instance, 0], 1);
      return isMissing && scope.showsInstance(row)
        ? changeOf(side === 'from' ? 'added' : 'removed', row, [])
        : undefined;
    }
    if (partial && side === 'to' && instance.builtIn) return void unmodelled.passOver('built-in', row, undefined);
    let lack = assumeCollected && side === 'from' ? undefined : coverages[side].whyMissing(instance);
    // `test` must not pass on an instance that the current state's export left out, so it counts as not collected.
    if (partial && side === 'from' && lack?.cause === 'left-out')
      lack = { cause: 'not-collected', reason: 'its export left them out' };
    if (!lack && isAbsent(instance) && !partial && from.statesRemovals && to.statesRemovals) {
      // No block can make or take back an order to delete, so a remediation leaves it to be done by hand.
      const [before, after] = row.map((one) => one?.properties.Ensure);
      const difference: PropertyDifference = { path: 'Ensure', from: before, to: after, unmodelled: true };
      return scope.showsInstance(row) ? changeOf('changed', [instance, instance], [difference]) : undefined;
    }
    if (!lack && isAbsent(instance)) return scope.selects(row) && !(partial && side === 'to') ? 'same' : undefined;
    if (lack && partial && side === 'to' && isAbsent(instance)) return undefined;
    if (lack?.cause === 'left-out' ? !scope.selects(row) : !scope.showsInstance(row)) return undefined;
    if (!lack) return changeOf(side === 'from' ? 'added' : 'removed', row, []);
    uncompared.add({ side }, lack, instance);
    return undefined;
  };

  const compareRow = (row: Row): Change | 'same' | undefined => {
    const [before, after] = row;
    if (!before || !after) return compareOne(row, (before ?? after)!, before ? 'to' : 'from');
    if (!isAbsent(before) && !isAbsent(after)) return compareBoth(row, before, after);
    if (isAbsent(before) && isAbsent(after)) return scope.selects(row) ? 'same' : undefined;
    return scope.showsInstance(row) ? changeOf(isAbsent(before) ? 'added' : 'removed', row, []) : undefined;
  };

  const summary = noCounts();
  const types: Comparison['types'] = [];
  const changes: Change[] = [];
  const count = (row: Row, outcome: Change | 'same'): void => {
    const type = (row[0] ?? row[1])!.schema.name;
    if (types.length === 0 || !sameName(types.at(-1)!.type, type)) types.push({ type, ...noCounts() });
    const kind = outcome === 'same' ? outcome : outcome.change;
    summary[kind]++;
    types.at(-1)![kind]++;
    if (outcome !== 'same') changes.push(outcome);
  };
  const sameObjects: Row[] = [];
  for (const row of pairInstances([from, to], how.partial, organizations)) {
    const outcome = compareRow(row);
    if (outcome === 'same' && isUnmodelled(row[0] ?? row[1]!)) sameObjects.push(row);
    else if (outcome) count(row, outcome);
  }
  // Equal unmodelled objects are counted only if there is no instance, as the summary would say that nothing was
  // compared.
  if (types.length === 0) for (const row of sameObjects) if (holdsAnything(row[0]!)) count(row, 'same');
  return {
    partial,
    summary,
    types,
    changes,
    uncompared: uncompared.list(),
    ...scope.hidden(),
    ...unmodelled.result(),
    ...organizations.labels(),
    suggestions: [],
  };
}
