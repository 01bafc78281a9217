import { keyText } from '../model/canonical.js';
import type { Instance } from '../model/configuration.js';
import { groupBy } from '../model/groups.js';
import { distinctNames, shortHash, unaccented } from '../model/names.js';
import type { PropertySchema } from '../model/schema.js';
import { organizationPattern } from '../model/tenancy.js';
import { own } from '../model/values.js';

const LONGEST_NAME = 120;

function readablePart(text: string): string {
  if (/^\w[\w.]*$/.test(text)) return text;
  return text
    .replace(/^https?:\/\//i, '')
    .replace(/,\s*DC=/gi, '.')
    .replace(/(^|,)\s*(?:CN|OU|DC)=/gi, '$1');
}

/**
 * A name for an instance's block, of the characters that `DependsOn` allows: ASCII letters, digits, `_`, `-`,
 * `.` and spaces.
 */
function readableName(
  { schema, properties, identity }: Instance,
  telling: readonly PropertySchema[],
  organization?: RegExp,
): string {
  if (telling.length === 0) return schema.name;
  const whole = telling.map((key) => readablePart(keyText(own(properties, key.name)))).join('-');
  const joined = organization ? whole.replace(organization, 'organization') : whole;
  if (joined.length <= LONGEST_NAME && /^\w+(?:[ .-]\w+)*$/.test(joined)) return joined;
  const latin = unaccented(joined);
  const name = latin
    .replace(/[^\w. -]+/g, '-')
    .replace(/[ .-]{2,}/g, (run) => (run.includes('-') ? '-' : run[0]!))
    .replace(/^[ .-]|[ .-]$/g, '');
  // Shortening a key or dropping its non-Latin letters could give two blocks one name, so such a name gets a suffix.
  if (name.length <= LONGEST_NAME && !/[^\P{L}A-Za-z]/u.test(latin)) return name;
  return `${name.slice(0, LONGEST_NAME - 7)}${name && '-'}${shortHash(identity)}`;
}

/** Names the instances of one node, from their keys. The names are in the order of the instances. They do not have the organization's name, which a script takes from its data file. */
export function nameInstances(instances: readonly Instance[], organizationName?: string): string[] {
  const organization = organizationName ? organizationPattern(organizationName) : undefined;
  const names = new Array<string>(instances.length);
  for (const group of groupBy(instances.keys(), (at) => instances[at]!.schema.name).values()) {
    const telling = instances[group[0]!]!.schema.keys.filter((key) => key.values?.length !== 1);
    const nameOf = (at: number): string => readableName(instances[at]!, telling, organization);
    distinctNames(group, nameOf, (at) => instances[at]!.identity, '-').forEach(
      (name, at) => (names[group[at]!] = name),
    );
  }
  return names;
}
