/**
 * SharePoint lets views and web parts share a title, but a key must be unique. Those that share one are numbered in
 * the order given, from the second on: `Links`, `Links (2)`.
 */
export function withUniqueTitles<T extends { title: string }>(items: readonly T[]): [T, string][] {
  const taken = new Set(items.map(({ title }) => title.toLowerCase()));
  const uses = new Map<string, number>();
  return items.map((item) => {
    const folded = item.title.toLowerCase();
    let number = (uses.get(folded) ?? 0) + 1;
    while (number > 1 && taken.has(`${folded} (${number})`)) number++;
    uses.set(folded, number);
    return [item, number === 1 ? item.title : `${item.title} (${number})`];
  });
}

/** Makes the numbers part of the titles, before a change that would give them out anew. */
export function pinTitles(ordered: readonly { title: string }[]): void {
  for (const [item, title] of withUniqueTitles(ordered)) item.title = title;
}
