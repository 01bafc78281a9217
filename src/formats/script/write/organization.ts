import { compareText, sameName } from '../../../model/canonical.js';
import type { Configuration } from '../../../model/configuration.js';
import { tenancyOf, organizationPattern } from '../../../model/tenancy.js';
import { isNested, type Value } from '../../../model/values.js';

/**
 * The entries of the data file that hold the organization's name and GUID. A name in another letter case gets an entry of
 * its own, so that every value reaches the MOF unchanged. Those of the user's `--param` are left out.
 */
export function organizationEntries(
  configuration: Configuration,
  params: Readonly<Record<string, string>>,
): Record<string, string> {
  const { name, id } = configuration.organization ?? {};
  const tenancy = tenancyOf(configuration);
  if (!tenancy) return {};
  const spellings = new Set<string>();
  const pattern = name && organizationPattern(name);
  const visit = (value: Value): void => {
    if (typeof value === 'string') for (const found of value.match(pattern as RegExp) ?? []) spellings.add(found);
    else if (Array.isArray(value)) value.forEach(visit);
    else if (isNested(value)) Object.values(value).forEach(visit);
  };
  for (const { properties } of pattern ? configuration.instances : []) Object.values(properties).forEach(visit);
  spellings.delete(name!);
  const entries: [string, string | undefined][] = [
    [tenancy.nameEntry, name],
    [tenancy.idEntry, id],
    ...[...spellings].sort(compareText).map((text, at): [string, string] => [`${tenancy.nameEntry}${at + 2}`, text]),
  ];
  const isFree = (entry: string, value: string): boolean =>
    !Object.entries(params).some(([other, text]) => sameName(other, entry) || text === value);
  return Object.fromEntries(
    entries.flatMap(([entry, value]) => (value && isFree(entry, value) ? [[entry, value]] : [])),
  );
}
