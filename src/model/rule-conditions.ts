// Questions that the entries of several modules ask of a state.
import type { Situation } from '../kit.js';

export const isEmpty = (value: unknown): boolean =>
  value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);

/** For a rule with `properties`: the property is there, as `''` or `@()`. */
export const givenEmpty = ({ state }: Situation, property: string | undefined): boolean =>
  state[property!] !== undefined && isEmpty(state[property!]);

export const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

export const textsOf = (value: unknown): string[] => (Array.isArray(value) ? value.map(textOf) : []);

/** The items of one list that another lacks, without regard to case. */
export function without(list: unknown, other: unknown): string[] {
  const others = new Set(textsOf(other).map((item) => item.toLowerCase()));
  return textsOf(list).filter((item) => !others.has(item.toLowerCase()));
}
