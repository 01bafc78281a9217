// A misspelt server or place would give an empty export, or "no differences". So each must name something.
import type { Configuration, Selection } from '../../model/configuration.js';
import { globMatcher } from '../../model/globs.js';
import { didYouMean, type Problem } from '../../model/problems.js';
import { containersShownBy, placeMatcher, placesOf } from './places.js';

/** People leave out a domain or a host more often than they mistype, so a name that holds the text comes first. */
function suggestion(text: string, names: readonly string[]): string {
  const bare = text.replace(/[*?]/g, '').toLowerCase();
  const holding = names.filter((name) => name.toLowerCase().includes(bare));
  return didYouMean(text, holding.length > 0 ? holding : names);
}

export function nodeNames(sources: readonly Configuration[]): string[] {
  return [...new Set(sources.flatMap(({ nodes }) => nodes.map(({ name }) => name)))];
}

function placeNames(sources: readonly Configuration[]): string[] {
  const instances = sources.flatMap((source) => source.instances);
  const containers = instances.flatMap(containersShownBy);
  return [...new Set(containers.length > 0 ? containers : instances.flatMap(placesOf))];
}

/**
 * The servers and places of a selection as the sources name them, and a problem for each that they lack. `rename`
 * gives the name that `--map` has made of one.
 */
export function findPart(
  selection: Selection,
  sources: readonly Configuration[],
  rename: (name: string) => string = (name) => name,
): { found: Selection; problems: Problem[] } {
  const problems: Problem[] = [];
  const find = (
    given: readonly string[],
    exists: (name: string) => boolean,
    fault: (name: string) => string,
  ): string[] =>
    given.map((name) => {
      const found = [name, rename(name)].find(exists);
      if (found === undefined) problems.push({ message: fault(name) });
      return found ?? name;
    });
  const node =
    selection.node &&
    find(
      selection.node,
      (glob) => nodeNames(sources).some(globMatcher(glob)),
      (glob) => `--node ${glob} matches no server${suggestion(glob, nodeNames(sources)) || '; the source names none'}`,
    );
  const under =
    selection.under &&
    find(
      selection.under,
      (place) => sources.some(({ instances }) => instances.some(placeMatcher([place]))),
      (place) =>
        `nothing lies under ${place}${suggestion(place, placeNames(sources)) || '; the source has no URL or distinguished name'}`,
    );
  return { found: { ...selection, ...(node && { node }), ...(under && { under }) }, problems };
}
