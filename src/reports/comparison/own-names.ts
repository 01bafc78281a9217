// A mapping renames one source so that the two can be compared. A reader knows each by its own names.
import type { Change } from '../../model/comparison.js';
import type { Instance } from '../../model/configuration.js';
import { beforeMapping } from '../../model/renamed.js';
import type { Value } from '../../model/values.js';

function withTexts(value: unknown, change: (text: string) => string): unknown {
  if (typeof value === 'string') return change(value);
  if (Array.isArray(value)) return value.map((item) => withTexts(item, change));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, withTexts(part, change)]));
}

/** Turns a part of a mapped instance back into what its source has. */
function restorer(instance: Instance | undefined): <Part extends Value | undefined>(part: Part) => Part {
  const before = instance && beforeMapping.get(instance);
  if (!before) return (part) => part;
  const { original, map } = before;
  const originals = new Map<string, string>();
  const held = [original.properties, ...(original.unmodelled ?? []).map((part) => part.withheld())];
  withTexts(held, (text) => (originals.set(map(text), text), text));
  return (part) => withTexts(part, (text) => originals.get(text) ?? text) as typeof part;
}

/** A change with each side's instance and values as its source has them. */
export function inOwnNames(change: Change): Change {
  const [from, to] = [change.from, change.to].map((one) => (one && beforeMapping.get(one)?.original) ?? one);
  if (from === change.from && to === change.to) return change;
  const [asInFirst, asInSecond] = [restorer(change.from), restorer(change.to)];
  const properties = change.properties.map((difference) => ({
    ...difference,
    from: asInFirst(difference.from),
    removed: asInFirst(difference.removed),
    to: asInSecond(difference.to),
    added: asInSecond(difference.added),
  }));
  const both = (a: string | null | undefined, b: string | null | undefined): string | undefined =>
    a && b && a.toLowerCase() !== b.toLowerCase() ? `${a} ↔ ${b}` : (a ?? b ?? undefined);
  const node = change.node && (both(from?.node, to?.node) ?? null);
  return { ...change, from, to, properties, node, key: both(from?.key, to?.key)! };
}
