import type { Condition, Rule, Situation } from '../../model/behaviour.js';
import { sameName } from '../../model/canonical.js';
import { isEmpty } from '../../model/rule-conditions.js';
import { own, type Scalar, type Value } from '../../model/values.js';
import { unlessExpression } from '../targets.js';

export const NOTHING_CHANGED: ReadonlySet<string> = new Set();

function isOneOf(value: Value | undefined, wanted: Scalar | null | readonly (Scalar | null)[]): boolean {
  if (typeof wanted === 'object') return wanted ? wanted.some((one) => isOneOf(value, one)) : isEmpty(value);
  return typeof value === 'string' && typeof wanted === 'string' ? sameName(value, wanted) : value === wanted;
}

export function isMet(when: Condition | undefined, situation: Situation, property?: string): boolean {
  if (!when) return true;
  if (typeof when === 'function') return unlessExpression(() => when(situation, property)) ?? false;
  for (const name in when) if (!isOneOf(own(situation.state, name), when[name]!)) return false;
  return true;
}

/** The first rule that applies to a property. A rule about the whole instance applies to each of its properties. */
export function ruleFor(rules: readonly Rule[] | undefined, situation: Situation, property: string): Rule | undefined {
  return rules?.find(
    ({ properties, when }) => (!properties || properties.includes(property)) && isMet(when, situation, property),
  );
}
