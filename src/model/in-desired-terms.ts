import { compareProperties, setOwn } from '../kit.js';
import type { Context, Desired, Properties, PropertyDifference, Resource, State } from '../kit.js';

/**
 * Changes copies of a state and of what is desired, so that what means the same to the DSC module compares equal.
 * It may add `differences` that no comparison of the two would find.
 */
export type Reconcile<Shape> = (
  state: State<Shape>,
  desired: Desired<Shape>,
  context: Context,
  differences: PropertyDifference[],
) => void;

function withoutUnset(values: object): Properties {
  const set: Properties = {};
  for (const name of Object.keys(values)) {
    const value = (values as Partial<Properties>)[name];
    if (value != null && name[0] !== '$') setOwn(set, name, value);
  }
  return set;
}

/** Gives a resource a `test` for a DSC module that has several ways to say one thing. */
export function testedInDesiredTerms<Shape>(resource: Resource, reconcile: Reconcile<Shape>): Resource {
  return {
    ...resource,
    test(desired, context) {
      const found = resource.get(desired, context);
      const [from, to] = [found ? 'Present' : 'Absent', desired.Ensure ?? 'Present'];
      if (from !== to) return [{ path: 'Ensure', from, to }];
      if (to === 'Absent') return [];

      const [state, wanted] = [{ ...found }, { ...desired }];
      const differences: PropertyDifference[] = [];
      reconcile(state as State<Shape>, wanted as Desired<Shape>, context, differences);
      const current = withoutUnset(state);
      const uncleared = Object.keys(wanted)
        .filter((name) => wanted[name] === null && name !== 'Ensure' && current[name] !== undefined)
        .map((path): PropertyDifference => ({ path, from: current[path] }));
      return [
        ...compareProperties(context.schema, current, withoutUnset(wanted), { partial: true }),
        ...uncleared,
        ...differences,
      ];
    },
  };
}
