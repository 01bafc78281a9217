// Makes a dump of the entries that a file lists, and says how much of the directory they are.
import { domainDnOf, kindOf, markUnknown } from '../../model/entries.js';
import { KINDS, type Entry, type Kind, type Search } from '../../model/section.js';
import type { Diagnostics, RawDump } from '../../../../src/kit-internal.js';
import { canonicalDn, type Place } from '../../../../src/kit.js';

/** What a file says of the search that it is the result of. */
export interface StatedSearch {
  base?: string;
  classes?: readonly Kind[];
  filtered?: boolean;
  /** Whether `member` was asked for. The default is whether any group has it. */
  members?: boolean;
  modelledOnly?: boolean;
}

/** A search returns its base too, so an entry that holds all the others is that. */
function evidentBase(entries: readonly Entry[]): string | undefined {
  if (entries.length < 2) return undefined;
  const top = entries.reduce((shortest, entry) => (entry.dn.length < shortest.dn.length ? entry : shortest));
  const ending = `,${canonicalDn(top.dn)}`;
  return entries.every((entry) => entry === top || canonicalDn(entry.dn).endsWith(ending)) ? top.dn : undefined;
}

export function searchOf(classes: Iterable<Kind>, base: string | undefined, filtered = false): Search {
  const wanted = new Set(classes);
  return {
    classes: KINDS.filter((kind) => wanted.has(kind)),
    ...(base && canonicalDn(base) !== canonicalDn(domainDnOf(base)) && { base }),
    ...(filtered && { filtered }),
  };
}

export function directoryDump(
  file: string,
  entries: Entry[],
  stated: readonly StatedSearch[],
  placeOf: (position: number) => Place,
  diagnostics: Diagnostics,
): RawDump {
  const present = new Set<Kind>();
  const groups: Entry[] = [];
  for (const entry of entries) {
    const kind = Array.isArray(entry.objectClass) ? kindOf(entry) : 'other';
    if (kind !== 'other' && kind !== 'contact') present.add(kind);
    if (kind === 'group') groups.push(entry);
  }

  const searches = stated.length > 0 ? stated : [{}];
  const someHaveMembers = groups.some(({ member }) => member !== undefined);
  if (groups.length > 0 && !searches.every(({ members }) => members ?? someHaveMembers)) {
    for (const group of groups) if (!group.member) markUnknown(group, ['Members']);
    diagnostics.warn('does not tell the members of groups, so they are unknown; export the attribute member too', {
      file,
    });
  }

  // The dump's check and `set` may reorder `entries`.
  const inFileOrder = [...entries];
  let positions: Map<object, number> | undefined;
  return {
    file,
    data: {
      directory: {
        searches: searches.map(({ classes, base, filtered, modelledOnly }) => ({
          ...searchOf(classes ?? present, base ?? evidentBase(entries), filtered),
          ...(modelledOnly && { modelledOnly }),
        })),
        entries,
      },
    },
    locate(item) {
      const position = (positions ??= new Map(inFileOrder.map((entry, at) => [entry, at]))).get(item);
      return position === undefined ? undefined : placeOf(position);
    },
  };
}
