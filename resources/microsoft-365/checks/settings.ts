import type { Instance } from '../../../src/kit-internal.js';
import { ownInAnyCase, sameName, type Value } from '../../../src/kit.js';

export const scuba = (rule: string): string => `Source: CISA SCuBA ${rule}.`;

/** A property as a list. An export writes empty text for what is not set. */
export function valuesOf({ properties }: Instance, name: string): Value[] {
  const value = ownInAnyCase(properties, name) as Value | undefined;
  return (Array.isArray(value) ? value : [value ?? '']).filter((item) => item !== '');
}

/** Whether a property has this value, or has it among others. */
export function has(instance: Instance, name: string, wanted: string | boolean): boolean {
  return valuesOf(instance, name).some((item) => typeof item !== 'object' && sameName(String(item), String(wanted)));
}
