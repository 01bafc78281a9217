import type { Disagreement, Matrix, Presence } from '../../model/comparison.js';
import { isAbsent, type Configuration, type Instance } from '../../model/configuration.js';
import { compareProperties, rootOf, type PropertyDifference } from '../../model/differences.js';
import { differencesWithSecrets, withChangedSecretsMarked } from '../../model/secrets/changes.js';
import { holdsAnything, isUnmodelled } from '../../model/unmodelled.js';
import { ownInAnyCase, type Value } from '../../model/values.js';
import { OrganizationIdentity } from '../organizations/identity.js';
import { withoutKeysOfOneVersion } from './between-versions.js';
import { CONDITION_PATH, conditionDifferences } from './conditions.js';
import { pairInstances, type Row } from './pairs.js';
import {
  SourceCoverage,
  Scope,
  UncomparedSections,
  withBuiltInFlag,
  type WhyMissing,
  type ScopeOptions,
} from './scope.js';
import { UnmodelledComparer } from './unmodelled.js';

export interface MatrixOptions extends ScopeOptions {
  /** Compare sign-in properties too. */
  signIn?: boolean;
}

export interface NamedConfiguration {
  name: string;
  configuration: Configuration;
}

function cellsOf(
  row: Row,
  differ: (at: number, before: number) => boolean,
  valueOf: (at: number) => Value | undefined,
): Disagreement['properties'][number]['cells'] {
  const variants: number[] = [];
  return row.map((instance, at) => {
    if (!instance) return undefined;
    const like = row.findIndex((other, before) => other && before < at && !differ(at, before));
    variants[at] = like < 0 ? new Set(variants.flat()).size : variants[like]!;
    return { value: valueOf(at), variant: variants[at] };
  });
}

/** Where any of several sources disagree, by the same rules as `compare`. */
export function compareMany(sources: readonly NamedConfiguration[], options: MatrixOptions = {}): Matrix {
  const configurations = sources.map(({ configuration }) => configuration);
  const coverages = configurations.map((configuration) => new SourceCoverage(configuration, configurations));
  const scope = new Scope(options);
  const organizations = new OrganizationIdentity(configurations);
  const uncompared = new UncomparedSections<{ source: number }>();
  const unmodelled = new UnmodelledComparer(configurations, scope, options);

  const inSight = (a: Instance, b: Instance): PropertyDifference[] =>
    withoutKeysOfOneVersion(compareProperties(b.schema, a.properties, b.properties, { signIn: options.signIn }), a, b);

  const fieldsOf = (row: Row): Disagreement['properties'] => {
    const between = row.map((b, at) =>
      row.slice(0, at).map((a, before) => (a && b ? unmodelled.differences([a, before], [b, at]) : [])),
    );
    const paths = between.map((earlier) => earlier.map((found) => new Set(found.map(({ path }) => path))));
    const differing = [...new Set(between.flat(2).map(({ path }) => path))].map((path) => ({ path }));
    return scope.shown(row, differing).map(({ path }) => {
      const values = row.map((one) =>
        one?.unmodelled?.map((part) => part.shown(path)).find((value) => value !== undefined),
      );
      // A source that cannot hold this field causes no difference, but is shown apart from the sources that have
      // a value.
      const differ = (at: number, before: number): boolean =>
        paths[at]![before]!.has(path) || (values[at] === undefined) !== (values[before] === undefined);
      return { path, cells: cellsOf(row, differ, (at) => values[at]) };
    });
  };

  const propertiesOf = (row: Row): Disagreement['properties'] => {
    const between = (before: number, at: number): string[] => {
      const [a, b] = [row[before], row[at]];
      if (!a || !b) return [];
      unmodelled.passOver('object-id', row, undefined, organizations.uncomparedIds([a, b]));
      return differencesWithSecrets(...organizations.comparable(a, before, b, at), inSight, unmodelled.secretsOf(row))
        .concat(conditionDifferences(coverages[before]!.conditionOf(a), coverages[at]!.conditionOf(b)))
        .filter(
          (difference) =>
            !coverages[before]!.isLeftOutOfBuiltIn(a, difference.path, row) &&
            !coverages[at]!.isLeftOutOfBuiltIn(b, difference.path, row),
        )
        .map(({ path }) => path);
    };
    const paths = row.map((_, at) => row.slice(0, at).map((_, before) => between(before, at)));
    const differing = [...new Set(paths.flat(2))].map((path) => ({ path }));
    const shown = new Set(scope.shown(row, differing).map(({ path }) => path));
    return [...new Set([...shown].map(rootOf))].map((path) => {
      const differ = (at: number, before: number): boolean =>
        paths[at]![before]!.some((one) => rootOf(one) === path && shown.has(one));
      const first = row.find(Boolean)!;
      const marked = (at: number): Instance =>
        withChangedSecretsMarked(
          row[at]!,
          differencesWithSecrets(first, row[at]!, () => []),
        );
      const valueOf = (at: number): Value | undefined =>
        path === CONDITION_PATH
          ? coverages[at]!.conditionOf(row[at]!)
          : (ownInAnyCase(marked(at).properties, path) as Value | undefined);
      return { path, cells: cellsOf(row, differ, valueOf) };
    });
  };

  const statesRemovals = configurations.every((one) => one.statesRemovals);
  const disagreements: Disagreement[] = [];
  let [same, sameObjects] = [0, 0];
  for (const row of pairInstances(configurations, false, organizations)) {
    const isRemoval = statesRemovals && row.every((instance) => !instance || isAbsent(instance));
    const present = row.map((instance) => (instance && (isRemoval || !isAbsent(instance)) ? instance : undefined));
    const sample = (present.find(Boolean) ?? row.find(Boolean)) as Instance;
    const isObject = isUnmodelled(sample);
    const whyMissing = (at: number): WhyMissing | undefined => {
      if (!isObject) return coverages[at]!.whyMissing(withBuiltInFlag(sample, row));
      return unmodelled.isMissing([sample, row.indexOf(sample)], at) ? undefined : { cause: 'left-out' };
    };
    const lacks = row.map((instance, at) => (instance ? undefined : whyMissing(at)));
    const presence = present.map((instance, at): Presence => (instance ? 'present' : (lacks[at]?.cause ?? 'absent')));
    const uneven = presence.includes('present') && presence.includes('absent');
    const showsPresence = (uneven || presence.includes('not-collected')) && scope.showsInstance(row);
    lacks.forEach((lack, source) => {
      if (lack && !isObject && (lack.cause === 'left-out' ? scope.selects(row) : showsPresence))
        uncompared.add({ source }, lack, sample);
    });

    const hidden = (uneven || presence.includes('not-collected')) && !showsPresence;
    const properties = hidden ? [] : [...propertiesOf(present), ...fieldsOf(present)];
    if (properties.length > 0 || (uneven && showsPresence)) {
      const node = row.find((instance) => instance?.node)?.node ?? null;
      disagreements.push({ type: sample.schema.name, node, key: sample.key, presence, properties });
    } else if (!hidden && !lacks.some(Boolean) && scope.selects(row)) {
      if (!isObject) same++;
      else if (holdsAnything(sample)) sameObjects++;
    }
  }
  return {
    sources: sources.map(({ name }) => name),
    same: same + disagreements.length > 0 ? same : sameObjects,
    disagreements,
    uncompared: uncompared.list(),
    ...scope.hidden(),
    ...unmodelled.result(),
    ...organizations.labels(),
  };
}
