import { compareNames } from '../../model/canonical.js';
import type { OrganizationLabels } from '../../model/comparison.js';
import { GUID_PATTERN } from '../../model/tenancy.js';
import { visible } from '../show.js';
import type { Detail, Entry, Group, View } from '../view.js';

/** An Id, with the quotation mark that closes it. */
const IDS = new RegExp(`(${GUID_PATTERN})"?`, 'gi');

/** Puts an organization's types under their workloads, and an object's name after each Id that stands without it. */
export function inOrganizationTerms(view: View, labels: OrganizationLabels | undefined): View {
  if (!labels) return view;
  const named = (text: string): string =>
    text.replace(IDS, (found, id: string) => {
      const name = visible(labels.nameOf(id) ?? '');
      return name === '' || text.includes(`"${name}"`) ? found : `${found} (${name})`;
    });
  const withName = <Part extends { text: string }>(part: Part): Part => ({ ...part, text: named(part.text) });
  const detailOf = ({ label, cells, lines, ...rest }: Detail): Detail => ({
    ...rest,
    label: named(label),
    cells: cells?.map(withName),
    lines: lines?.map(withName),
  });
  const groupOf = (group: Group): Group => ({
    ...group,
    workload: labels.workloadOf(group.name),
    *entries(): Iterable<Entry> {
      for (const entry of group.entries())
        yield { ...entry, key: named(entry.key), details: entry.details.map(detailOf) };
    },
  });
  return {
    ...view,
    groups: view.groups.map(groupOf).sort((a, b) => compareNames(a.workload ?? '', b.workload ?? '')),
    first: view.first?.map(groupOf),
  };
}
