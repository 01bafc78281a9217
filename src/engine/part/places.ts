// Says where an instance lies, as a URL or a distinguished name, from the roles in its schema.
import type { Holding } from '../../model/behaviour.js';
import { canonicalText, containerOf } from '../../model/canonical.js';
import type { Instance } from '../../model/configuration.js';
import { addTo, memoised } from '../../model/groups.js';
import type { PropertySchema, TypeSchema } from '../../model/schema.js';
import { isUnmodelled } from '../../model/unmodelled.js';
import { own } from '../../model/values.js';
import { holdingsAmong, textsAt } from '../remediation/holdings.js';

function kindOf(text: string): 'url' | 'dn' | undefined {
  return /^[a-z][\w+.-]*:\/\/./i.test(text) ? 'url' : /^\s*[a-z]+\s*=/i.test(text) ? 'dn' : undefined;
}

/** One spelling for all that name the same place. Undefined for text that is no URL or distinguished name. */
export function canonicalPlace(text: string): string | undefined {
  const kind = kindOf(text);
  return kind && canonicalText(text, kind);
}

/** A place in its canonical spelling, and then each place around it. */
export function placesAround(text: string): string[] {
  const kind = kindOf(text);
  const places: string[] = [];
  for (let at = kind && canonicalText(text, kind); at !== undefined; at = containerOf(at, kind!)) places.push(at);
  return places;
}

const isPlace = (kind: unknown): boolean => kind === 'url' || kind === 'dn';
const namesContainer = ({ text, list, references }: PropertySchema): boolean =>
  isPlace(text) && !list && Boolean(references?.some(({ within }) => within));

const ownAddressesOf = memoised(({ traits, keys }: TypeSchema): Holding['address'][] =>
  traits.container
    ? keys.map(({ name }) => name)
    : (traits.behaviour?.holds ?? []).filter(({ below }) => isPlace(below)).map(({ address }) => address),
);

const containersOf = memoised(({ properties }: TypeSchema) =>
  properties.filter(namesContainer).map(({ name }) => name),
);

/** A property that merely points somewhere, as a user's manager does, is none of these. */
const addressesOf = memoised((schema: TypeSchema): Holding['address'][] => {
  const isUndescribed = schema.inferred || isUnmodelled({ schema });
  const keys = schema.keys.filter(({ text }) => isUndescribed || isPlace(text)).map(({ name }) => name);
  const aliases = Object.keys(schema.traits.aliases ?? {});
  return [...new Set([...ownAddressesOf(schema), ...keys, ...containersOf(schema), ...aliases])];
});

const placesAt = (instance: Instance, addresses: readonly Holding['address'][]): string[] =>
  addresses.flatMap((address) => textsAt(instance, address)).filter(kindOf);

/** The places at which an instance says that it lies, as it spells them. */
export const placesOf = (instance: Instance): string[] => placesAt(instance, addressesOf(instance.schema));

/** The places that an instance shows to be containers: itself if it is one, and the unit that it is in. */
export function containersShownBy(instance: Instance): string[] {
  const { schema, properties } = instance;
  const units = containersOf(schema).filter((name) => schema.property(name).text === 'dn' && own(properties, name));
  return placesAt(instance, [...ownAddressesOf(schema), ...units]);
}

/** Whether an instance says that it lies at or below one of these places. */
export function placeMatcher(places: readonly string[]): (instance: Instance) => boolean {
  const wanted = new Set(places.map(canonicalPlace));
  return (instance) => placesOf(instance).some((text) => placesAround(text).some((place) => wanted.has(place)));
}

/**
 * Adds to some instances all that the containers among them hold. That reaches what has no address of its own, and
 * what has an address elsewhere, as a site with a host name of its own has.
 */
export function contentFinder(instances: readonly Instance[]): (some: Iterable<Instance>) => Set<Instance> {
  const heldBy = holdingsAmong(instances);
  const ownPlaces = (instance: Instance): string[] =>
    instance.schema.traits.container
      ? placesAt(instance, ownAddressesOf(instance.schema)).map((text) => canonicalPlace(text)!)
      : [];
  let below: Map<string, Instance[]> | undefined;
  const lyingAt = (place: string): Instance[] =>
    (below ??= byPlace(instances, new Set(instances.flatMap(ownPlaces)))).get(place) ?? [];
  return (some) => {
    const found = new Set(some);
    for (const instance of found) {
      if (ownAddressesOf(instance.schema).length === 0) continue;
      for (const held of heldBy(instance)) found.add(held.instance);
      for (const held of ownPlaces(instance).flatMap(lyingAt)) found.add(held);
    }
    return found;
  };
}

/** The instances at or below each place, by its canonical spelling. */
export function byPlace(instances: readonly Instance[], wanted: ReadonlySet<string>): Map<string, Instance[]> {
  const index = new Map<string, Instance[]>();
  for (const instance of instances)
    for (const place of new Set(placesOf(instance).flatMap(placesAround)))
      if (wanted.has(place)) addTo(index, place, instance);
  return index;
}
