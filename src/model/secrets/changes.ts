// What the comparison and `apply` need of the secrets that two states of an instance hold.
import { canonicalText } from '../canonical.js';
import type { Instance } from '../configuration.js';
import { rootOf, type PropertyDifference } from '../differences.js';
import { isCredential, own, type Properties, type Value } from '../values.js';
import { carrySecrets, heldIn, hold, mapLeaves, type Held, type Leaf } from './held.js';
import { WITHHELD, hasMarker } from './marker.js';
import { isLookAlike } from './names.js';
import { standsForText } from './row.js';
import { partText, rejoin, withhold } from './text.js';

/** Stands for a secret in a difference, so that its two sides do not read alike. */
export const ANOTHER_SECRET = '(withheld, another value)';

/** One of the two compared states of an instance, with the secrets that comparing it to the other has shown in it. */
class Side {
  readonly leaves = new Map<string, Leaf>();
  readonly held: Map<string, Held>;
  readonly replaced = new Map<string, Value>();

  constructor(readonly instance: Instance) {
    const folded = [...(heldIn(instance.properties) ?? [])].map(([path, one]) => [path.toLowerCase(), one] as const);
    this.held = new Map(folded);
    mapLeaves(
      instance.schema,
      instance.properties,
      (leaf) => (this.leaves.set(leaf.path.toLowerCase(), leaf), leaf.value),
    );
  }

  valueAt(path: string): Value {
    return this.replaced.get(path) ?? this.leaves.get(path)!.value;
  }

  /** The secrets at a path, with the text as it is now, since `--map` may have changed the text around them. */
  heldAt(path: string): Held | undefined {
    const [held, value] = [this.held.get(path), this.leaves.has(path) ? this.valueAt(path) : undefined];
    if (!hasMarker(value)) return isCredential(value) ? held : undefined;
    const secrets = value
      .split(WITHHELD)
      .slice(1)
      .map(() => undefined);
    return held?.secrets.length === secrets.length
      ? { ...held, shown: value }
      : { shown: value, secrets, original: value };
  }

  isWhole(path: string): boolean {
    const value = this.valueAt(path);
    return value === WITHHELD || standsForText(value, this.leaves.get(path)!.property);
  }

  /**
   * The other side may know of a secret that this one's text does not give away, as when a script had it in a password
   * variable. If the text is the same around it, it is a secret here too.
   */
  learn(path: string, other: Side): void {
    const [text, model] = [this.valueAt(path), other.heldAt(path)];
    if (typeof text !== 'string' || this.heldAt(path) || !model) return;
    const secrets = other.isWhole(path) ? [text] : secretsAround(text, model.shown);
    if (!secrets || secrets.some(isLookAlike)) return;
    this.replaced.set(path, other.valueAt(path));
    this.held.set(path, { shown: model.shown, secrets, original: text });
  }

  result(): Instance {
    if (this.replaced.size === 0) return this.instance;
    const properties = withLeaves(this.instance, (path) => this.replaced.get(path));
    hold(properties, this.held);
    return { ...this.instance, properties };
  }
}

function withLeaves({ schema, properties }: Instance, at: (path: string) => unknown): Readonly<Properties> {
  return mapLeaves(schema, properties, ({ value, path }) => (at(path.toLowerCase()) as Value | undefined) ?? value);
}

/** What a text has in the places of another one's markers, if the rest is the same. */
function secretsAround(text: string, shown: string): string[] | undefined {
  // Where the rules would have found a secret, the text has none.
  if (partText(shown.replaceAll(WITHHELD, 'Pr0be-value'))) return undefined;
  const [first, ...pieces] = shown.split(WITHHELD) as [string, ...string[]];
  if (!text.startsWith(first) || !text.endsWith(pieces.at(-1) ?? '')) return undefined;
  const secrets: string[] = [];
  let at = first.length;
  for (const [index, piece] of pieces.entries()) {
    const end = index === pieces.length - 1 ? text.length - piece.length : text.indexOf(piece, at + 1);
    if (end <= at) return undefined;
    secrets.push(text.slice(at, end));
    at = end + piece.length;
  }
  return secrets;
}

/** The two sides, and the paths at which both have a secret or a marker. */
function sidesOf(from: Instance, to: Instance): [Side, Side, string[]] | undefined {
  if (!heldIn(from.properties) && !heldIn(to.properties)) return undefined;
  const [a, b] = [new Side(from), new Side(to)];
  const paths = [...new Set([...a.held.keys(), ...b.held.keys()])].filter(
    (path) => a.leaves.has(path) && b.leaves.has(path),
  );
  for (const path of paths) {
    a.learn(path, b);
    b.learn(path, a);
  }
  return [a, b, paths.filter((path) => a.heldAt(path) && b.heldAt(path))];
}

/** For each secret of `to`: whether it differs, or undefined where a side does not hold it. */
function differing(from: Held, to: Held): (boolean | undefined)[] {
  const differ = (a: string | undefined, b: string | undefined): boolean | undefined =>
    a === undefined || b === undefined ? undefined : canonicalText(a, 'exact') !== canonicalText(b, 'exact');
  if (from.secrets.length === to.secrets.length && (from.shown === WITHHELD) === (to.shown === WITHHELD))
    return to.secrets.map((secret, at) => differ(from.secrets[at], secret));
  const whole = (held: Held): string | undefined => (held.secrets.includes(undefined) ? undefined : rejoin(held));
  return to.secrets.map(() => differ(whole(from), whole(to)));
}

export interface SecretComparison {
  signIn?: boolean;
  /** Is told the path of each secret that only one side holds, so that it could not be compared. */
  uncompared?: (path: string) => void;
}

/** Adds the secrets that differ, with neither value, to what `compareVisible` finds in the rest of two states. */
export function differencesWithSecrets(
  from: Instance,
  to: Instance,
  compareVisible: (from: Instance, to: Instance) => PropertyDifference[],
  { signIn = false, uncompared }: SecretComparison = {},
): PropertyDifference[] {
  const sides = sidesOf(from, to);
  if (!sides) return compareVisible(from, to);
  const [a, b, paths] = sides;
  const differences: PropertyDifference[] = [];
  for (const folded of paths) {
    const [before, after] = [a.heldAt(folded)!, b.heldAt(folded)!];
    const { path, property } = b.leaves.get(folded)!;
    const root = to.schema.property(rootOf(path));
    const isWhole = a.isWhole(folded) || b.isWhole(folded);
    if (isWhole) b.replaced.set(folded, a.valueAt(folded));
    else if (before.secrets.length !== after.secrets.length) continue;
    if (root.readOnly || property.readOnly || (root.signIn && !signIn)) continue;
    const outcomes = differing(before, after);
    if (outcomes.includes(true)) {
      const secrets = outcomes.map((differs) => (differs ? ANOTHER_SECRET : undefined));
      differences.push({
        path,
        from: isWhole ? WITHHELD : before.shown,
        to: isWhole ? ANOTHER_SECRET : rejoin({ shown: after.shown, secrets }),
      });
    } else if (outcomes.includes(undefined) && [...before.secrets, ...after.secrets].some(Boolean)) uncompared?.(path);
  }
  const changed = new Set(differences.map(({ path }) => path));
  const others = compareVisible(a.result(), b.result()).filter(({ path, from: was, to: is }) => {
    const isOmitted = to.schema.property(path).omittedIfSecret && (was === undefined || is === undefined);
    if (!isOmitted || !hasMarker(was ?? is)) return true;
    uncompared?.(path);
    return false;
  });
  // Where the rest of a text differs too, one line tells of both.
  return [...others.filter(({ path }) => !changed.has(path)), ...differences];
}

/**
 * A request for a resource's `set` or `test`, with the current state's secrets in the place of its markers.
 * So a change beside a secret does not lose it, and no secret enters a dump that did not have it: where the
 * desired state has another, the marker stays, unless `evenIfChanged`.
 */
export function withCurrentSecrets<Request extends object>(
  request: Request,
  current: Instance,
  desired: Instance = current,
  evenIfChanged = false,
): Request {
  const properties = carrySecrets(desired.properties, request as Properties);
  if (!heldIn(current.properties) && !heldIn(properties)) return request;
  const asked = { ...desired, properties };
  const sides = sidesOf(current, asked);
  if (!sides) return request;
  const [a, b] = sides;
  const restored = (path: string): unknown => {
    if (!hasMarker(b.valueAt(path)) && !isCredential(b.valueAt(path))) return undefined;
    const wanted = b.heldAt(path) ?? { shown: WITHHELD, secrets: [undefined], original: undefined };
    // An item may have moved in its list.
    const isAlike = (other: string): boolean =>
      a.leaves.has(other) && rootOf(other) === rootOf(path) && a.valueAt(other) === b.valueAt(path);
    const source = isAlike(path) ? path : ([...a.held.keys()].find(isAlike) ?? path);
    const had = a.heldAt(source);
    if (!had) return undefined;
    const changed = evenIfChanged ? [] : differing(had, wanted);
    const [was, value] = [a.valueAt(source), b.valueAt(path)];
    const isSameAccount = isCredential(was) && isCredential(value) && was.$credential === value.$credential;
    if (!changed.includes(true) && (was === value || isSameAccount || b.isWhole(path))) return had.original;
    if (!hasMarker(value) || had.secrets.length !== wanted.secrets.length || a.isWhole(source)) return undefined;
    return rejoin({ shown: value, secrets: had.secrets.map((secret, at) => (changed[at] ? undefined : secret)) });
  };
  return withLeaves(asked, restored) as Request;
}

/** A state in which each secret that differs reads differently, for rules that look at the values of a change. */
export function withChangedSecretsMarked(instance: Instance, differences: readonly PropertyDifference[]): Instance {
  const changed = differences.filter(({ to }) => typeof to === 'string' && to.includes(ANOTHER_SECRET));
  if (changed.length === 0) return instance;
  const marked = new Map(changed.map(({ path, to }) => [path.toLowerCase(), to]));
  return { ...instance, properties: withLeaves(instance, (path) => marked.get(path)) };
}

/** A difference that a resource's own `test` found, which saw the secrets, as it may be shown. */
export function withheldDifference(difference: PropertyDifference, from: Instance, to: Instance): PropertyDifference {
  const root = rootOf(difference.path);
  const paths = [from, to].flatMap(({ properties }) => [...(heldIn(properties)?.keys() ?? [])]);
  if (paths.some((path) => rootOf(path).toLowerCase() === root.toLowerCase()))
    return { path: root, from: own(from.properties, root), to: own(to.properties, root) };
  const shown = (value: Value | undefined): Value | undefined => (typeof value === 'string' ? withhold(value) : value);
  return { ...difference, from: shown(difference.from), to: shown(difference.to) };
}
