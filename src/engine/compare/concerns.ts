import type { Change } from '../../model/comparison.js';
import { CONCERNS, type Concern, type ConcernRules } from '../../model/concerns.js';
import { ignoreMatcher } from './ignore.js';

/** Tells the gravest concern that a change touches. An instance that comes or goes touches those of all its properties. */
export function concernFinder(rules: readonly ConcernRules[]): (change: Change) => Concern | undefined {
  const matchers = CONCERNS.map((concern) => ignoreMatcher(rules.flatMap((some) => some[concern] ?? [])));
  return ({ type, key, from, to, change, properties }) => {
    const isInForce = ([, value]: [string, unknown]): boolean =>
      value !== false && value !== '' && !(Array.isArray(value) && value.length === 0);
    const paths =
      change === 'changed'
        ? properties.map(({ path }) => path)
        : [
            undefined,
            ...Object.entries((from ?? to)!.properties)
              .filter(isInForce)
              .map(([name]) => name),
          ];
    return CONCERNS.find((_, at) => paths.some((path) => matchers[at]!(type, key, path) !== undefined));
  };
}
