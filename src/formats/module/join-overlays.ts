// A later overlay adds to an earlier one: tables are merged, lists grow, and a single value is replaced.
import type { Behaviour } from '../../model/behaviour.js';
import { sameName } from '../../model/canonical.js';
import type { Roles, TypeTraits } from '../../model/schema.js';
import { keyInAnyCase, setOwn } from '../../model/values.js';
import type { Overlay, TypeOverlay } from './overlay.js';

type Join<T> = (earlier: T, later: T) => T;
type Table<T> = Readonly<Record<string, T>>;

/** Joins two objects field by field. A field without a rule of its own is replaced, or grows if it is a list. */
function fields<T extends object>(rules: { [Field in keyof T]?: Join<NonNullable<T[Field]>> }): Join<T> {
  return (earlier, later) => {
    const joined = { ...earlier };
    for (const field of Object.keys(later) as (keyof T)[]) {
      const [a, b] = [earlier[field], later[field]];
      if (b === undefined || b === null) continue;
      if (a === undefined || a === null) joined[field] = b;
      else if (rules[field]) joined[field] = rules[field](a, b);
      else joined[field] = Array.isArray(a) && Array.isArray(b) ? (both(a, b) as T[keyof T]) : b;
    }
    return joined;
  };
}

/** Joins two tables whose keys are names in any case. */
function table<T>(join: Join<T> = (_, later) => later): Join<Table<T>> {
  return (earlier, later) => {
    const joined = { ...earlier };
    for (const [name, value] of Object.entries(later)) {
      const known = keyInAnyCase(joined, name);
      setOwn(joined, known ?? name, known === undefined ? value : join(joined[known]!, value));
    }
    return joined;
  };
}

function both<T>(earlier: readonly T[], later: readonly T[]): readonly T[] {
  return [...new Set([...earlier, ...later])];
}

/** For a list in which the first match counts. */
function laterFirst<T>(earlier: readonly T[], later: readonly T[]): readonly T[] {
  return both(later, earlier);
}

/** For a list of properties that may also be a word for all of them. */
function someOrAll<All>(earlier: All | readonly string[], later: All | readonly string[]): All | readonly string[] {
  if (!Array.isArray(earlier)) return earlier;
  return Array.isArray(later) ? both<string>(earlier, later) : later;
}

export const joinRoles = fields<Roles>({
  references: laterFirst,
  redact: (earlier, later) => (earlier === later ? later : (text) => later(earlier(text))),
});

const joinBehaviours = fields<Behaviour>({
  defaults: table(),
  leaveAlone: table(),
  clearsWith: table(),
  needs: table(both),
  restates: someOrAll<'all'>,
  ignoresCase: someOrAll<true>,
  ignoresOrder: someOrAll<true>,
  removal: laterFirst,
});

export const joinTraits = fields<TypeOverlay & TypeTraits>({
  properties: table(joinRoles),
  aliases: table(),
  standalone: table(),
  behaviour: joinBehaviours,
  needs: (earlier, later) => (state) => [...earlier(state), ...later(state)],
  faultOf: (earlier, later) => (state) => later(state) ?? earlier(state),
});

const joinOverlays = fields<Overlay>({
  traits: joinTraits,
  types: table(joinTraits),
  properties: table(joinRoles),
  classes: table(table(joinRoles)),
  behaviours: table(joinBehaviours),
  rule: (earlier, later) => (property, owner) =>
    joinRoles(earlier(property, owner) ?? {}, later(property, owner) ?? {}),
  formerNames: (earlier, later) => (type) => both(earlier(type) ?? [], later(type) ?? []),
});

/** All that these overlays say of one module, as one overlay. */
export function overlayOf(module: string, overlays: readonly Overlay[]): Overlay | undefined {
  const [first, ...others] = new Set(overlays.filter((overlay) => sameName(overlay.module, module)));
  return first && others.reduce(joinOverlays, first);
}
