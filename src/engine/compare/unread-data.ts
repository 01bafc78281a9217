// A block of an unknown type may be a composite resource, which can read configuration data that its script never mentions.
import type { Mapping } from '../../model/comparison.js';
import type { Configuration, Gap, Instance } from '../../model/configuration.js';
import { compareProperties } from '../../model/differences.js';
import { groupBy } from '../../model/groups.js';
import { textMapper } from './mapping.js';

const MOST_NAMED = 3;

const named = (names: readonly string[]): string =>
  names.slice(0, MOST_NAMED).join(', ') + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '');

/** The entries in which the data of two scripts differ, and which neither reads. */
function differingEntries(a: Configuration, b: Configuration, mappings: readonly Mapping[]): string[] {
  const [first, second] = [a.dataEntries, b.dataEntries];
  if (!first || !second) return [];
  const map = textMapper(mappings);
  return [...new Set([...first.keys(), ...second.keys()])].flatMap((key) => {
    const [x, y] = [first.get(key), second.get(key)];
    return x?.wasRead || y?.wasRead || (x && y && map(x.value) === map(y.value)) ? [] : (x ?? y)!.path;
  });
}

/**
 * Where their data differ, blocks of unknown types that look the same in both may not be so. The second source then
 * has a gap in their place, so that they are reported as not compared.
 */
export function withoutUncertainBlocks(
  a: Configuration,
  b: Configuration,
  mappings: readonly Mapping[],
): Configuration {
  const entries = differingEntries(a, b, mappings);
  if (entries.length === 0) return b;
  const idOf = ({ schema, identity }: Instance): string => `${schema.name.toLowerCase()}\0${identity}`;
  const unknown = ({ instances }: Configuration): Instance[] => instances.filter(({ schema }) => schema.inferred);
  const theirs = groupBy(unknown(a), idOf);
  const uncertain = new Set(
    unknown(b).filter((one) =>
      theirs
        .get(idOf(one))
        ?.some((other) => compareProperties(one.schema, other.properties, one.properties).length === 0),
    ),
  );
  const gaps = [...groupBy(uncertain, ({ schema }) => schema.name)].map(([type, blocks]): Gap => {
    const keys = blocks.map(({ key }) => key).filter(Boolean);
    const reason =
      `${keys.length > 0 ? `${named(keys)}: ` : ''}it may be a composite resource, and the configuration data differ ` +
      `in ${named(entries)}; give its module with --module-path`;
    return { type, reason };
  });
  return { ...b, instances: b.instances.filter((one) => !uncertain.has(one)), gaps: [...b.gaps, ...gaps] };
}
