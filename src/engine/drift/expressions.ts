import { isAbsent, type Configuration, type Instance } from '../../model/configuration.js';
import { isExpression, type Value } from '../../model/values.js';

export function hasExpression(value: Value | undefined): boolean {
  if (typeof value !== 'object') return false;
  return isExpression(value) || Object.values(value).some(hasExpression);
}

/** The instances with `Ensure = Absent` whose key is an expression. No instance has such a key, so they would always pass. */
export function unresolvedRemovals(desired: Configuration): Instance[] {
  return desired.instances.filter(
    (instance) =>
      isAbsent(instance) && instance.schema.keys.some(({ name }) => hasExpression(instance.properties[name])),
  );
}
