// Turns what the user chose into a selection that is checked against the sources.
import { textMapper } from '../engine/compare/mapping.js';
import { findPart } from '../engine/part/refusals.js';
import { describePrerequisites, resolveSelection, select, type ResolvedSelection } from '../engine/select.js';
import type { Mapping } from '../model/comparison.js';
import type { Configuration, Selection } from '../model/configuration.js';
import type { Diagnostics } from '../model/problems.js';
import { NothingCompared } from './nothing-compared.js';

/** Throws if a server or place is in none of the sources. With `mappings`, each may be given by its old name. */
export function checkedPart(
  selection: Selection,
  sources: readonly Configuration[],
  mappings: readonly Mapping[] = [],
): Selection {
  const { found, problems } = findPart(selection, sources, textMapper(mappings));
  if (problems.length > 0) throw new NothingCompared(problems);
  return found;
}

/** The selection for a comparison of these sources. Warns if a part of the last one has prerequisites outside it. */
export function partToCompare(
  selection: Selection,
  sources: readonly Configuration[],
  { mappings, diagnostics }: { mappings?: readonly Mapping[]; diagnostics?: Diagnostics },
): ResolvedSelection {
  const part = checkedPart(selection, sources, mappings);
  if (diagnostics && (part.node || part.under) && !part.withDependencies)
    for (const line of describePrerequisites(select(sources.at(-1)!, part).leftOut)) diagnostics.warn(line);
  return resolveSelection(part, sources);
}
