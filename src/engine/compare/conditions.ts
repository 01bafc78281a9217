import { keyText, sameName } from '../../model/canonical.js';
import { isConditional } from '../../model/conditional.js';
import type { Gap, Instance } from '../../model/configuration.js';
import type { PropertyDifference } from '../../model/differences.js';
import { groupBy } from '../../model/groups.js';
import { ownInAnyCase, type Value } from '../../model/values.js';

/** The path under which a comparison shows that an instance's condition differs. */
export const CONDITION_PATH = '(condition)';

const idOf = (...parts: (string | undefined)[]): string => parts.join('\0').toLowerCase();

/**
 * A script may have a block inside an `if` or a loop that could not be evaluated. This gives a checksum of that
 * condition.
 */
export function conditionFinder(gaps: readonly Gap[]): (instance: Instance) => string | undefined {
  const conditional = gaps.filter(isConditional);
  if (conditional.length === 0) return () => undefined;
  const byPlace = groupBy(conditional, ({ type, where }) => idOf(type, where?.property, where?.value));
  const names = new Set(conditional.map(({ where }) => where?.property.toLowerCase()));
  return ({ schema, node, properties }) => {
    const checksums = [...names]
      .flatMap(
        (name) => byPlace.get(idOf(schema.name, name, name && keyText(ownInAnyCase(properties, name) as Value))) ?? [],
      )
      .filter((gap) => gap.node === undefined || node === null || sameName(gap.node, node))
      .map(({ reason }) => /(\w*)\W*$/.exec(reason)![1]!);
    return checksums.length === 0 ? undefined : `unresolved ${[...new Set(checksums)].sort().join(' ')}`;
  };
}

/**
 * Differing conditions are a difference. For `test`, an instance that surely exists meets a conditional desired
 * one.
 */
export function conditionDifferences(
  from: string | undefined,
  to: string | undefined,
  partial = false,
): PropertyDifference[] {
  return from === to || (partial && from === undefined) ? [] : [{ path: CONDITION_PATH, from, to, unresolved: true }];
}
