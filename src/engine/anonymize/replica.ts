import { compareNames } from '../../model/canonical.js';
import type { Configuration } from '../../model/configuration.js';
import { memoised } from '../../model/groups.js';
import type { TypeSchema } from '../../model/schema.js';
import type { Naming, ReplicaNeed } from '../../platform/naming.js';

const DRIVE = /^"?([A-Za-z]:)\\/;

/** What must be in place before a script can build a replica, besides the modules and the servers. */
export function replicaNeedsOf({ instances }: Configuration, namings: readonly Naming[]): ReplicaNeed[] {
  const declared = namings.flatMap(({ replicaNeeds = {} }) => Object.entries(replicaNeeds));
  const headings = ['Domains', 'Drives', ...declared.map(([heading]) => heading)];
  const needs = new Map(headings.map((heading) => [heading, new Map<string, string>()]));
  const add = (heading: string, item: unknown): void => {
    if (typeof item === 'string' && item !== '') needs.get(heading)!.set(item.toLowerCase(), item);
  };
  const placesOf = memoised(({ name: type, properties }: TypeSchema) =>
    declared.flatMap(([heading, list]) => {
      const places = new Set(list.trim().split(/\s+/));
      return properties.flatMap(({ name }) =>
        places.has(`${type}.${name}`) || places.has(`*.${name}`) ? { heading, name } : [],
      );
    }),
  );
  for (const { schema, properties } of instances) {
    if (properties.Ensure === 'Absent') continue;
    add('Domains', schema.traits.domainOf?.(properties));
    for (const { heading, name } of placesOf(schema)) for (const item of [properties[name]].flat()) add(heading, item);
    for (const name in properties) {
      const value = properties[name];
      if (typeof value === 'string') add('Drives', DRIVE.exec(value)?.[1]!.toUpperCase());
      else if (typeof value === 'object' && '$credential' in value)
        add('Domains', /^([^\\ .]+)\\/.exec(String(value.$credential))?.[1]);
    }
  }
  return [...needs].flatMap(([heading, items]) =>
    items.size > 0 ? { heading, items: [...items.values()].sort(compareNames) } : [],
  );
}
