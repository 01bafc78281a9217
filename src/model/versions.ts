/** Version numbers of DSC modules, by the module's name in any case. */
export type Versions = Readonly<Record<string, string>>;

/** A version as one number, in which each of its four parts outweighs all later ones. */
function ordinal(version = ''): bigint {
  const parts = version.split('.');
  return [0, 1, 2, 3].reduce((sum, at) => (sum << 32n) + BigInt(/^\d+/.exec(parts[at] ?? '')?.[0] ?? 0), 0n);
}

export function compareVersions(a: string | undefined, b: string | undefined): number {
  return Math.sign(Number(ordinal(a) - ordinal(b)));
}

/** The item whose version is nearest to the wanted one, and of equally near ones the first. */
export function nearestVersion<Item>(
  wanted: string,
  items: readonly Item[],
  versionOf: (item: Item) => string | undefined,
): Item {
  const distance = (item: Item): bigint => {
    const difference = ordinal(versionOf(item)) - ordinal(wanted);
    return difference < 0n ? -difference : difference;
  };
  return items.reduce((best, item) => (distance(item) < distance(best) ? item : best));
}
