import { withoutUnmodelled } from '../engine/capture-unmodelled.js';
import { compare } from '../engine/compare/compare.js';
import { findMappings } from '../engine/compare/find-mappings.js';
import { warnOfIdleRules } from '../engine/compare/idle-rules.js';
import { mapConfiguration } from '../engine/compare/map-configuration.js';
import { isAuto } from '../engine/compare/mapping.js';
import { compareMany } from '../engine/compare/matrix.js';
import { suggestMappings } from '../engine/compare/suggest.js';
import { withoutUncertainBlocks } from '../engine/compare/unread-data.js';
import { sparingIgnoredParts } from '../engine/remediation/ignored-parts.js';
import type { ComparisonBasis } from '../engine/remediation/plan-remediation.js';
import { refuseUnknownTypes, selectionOf, warnOfIdleGlobs } from '../engine/select.js';
import { sameName } from '../model/canonical.js';
import { hasDifferences, type Comparison, type Mapping, type Matrix } from '../model/comparison.js';
import type { Configuration, Selection } from '../model/configuration.js';
import { Diagnostics, RevdscError } from '../model/problems.js';
import { load, type Loaded, type LoadOptions } from '../sources/load.js';
import type { Source } from '../sources/read-source.js';
import { comparisonSettings, type ComparisonFlags, type ComparisonSettings } from './comparison-settings.js';
import { Server } from './diff-nodes.js';
import { refuseEmptyResult, refuseUnread } from './nothing-compared.js';
import { omissionsOf } from './omissions.js';
import { partToCompare } from './part.js';

export interface DiffOptions extends LoadOptions, ComparisonFlags, Partial<Selection> {
  /** Map the second source back to the names of the first, as a script for the first needs it. */
  inFirstNames?: boolean;
}

export interface DiffResult {
  comparison: Comparison;
  /** The two sources as they were compared, after any mapping. */
  from: Configuration;
  to: Configuration;
  /** What a remediation needs besides. Only `inFirstNames` gives it. */
  basis?: ComparisonBasis;
}

interface Prepared extends ComparisonSettings {
  configurations: Configuration[];
  /** For each source. */
  omitsOnlyUnset: ComparisonBasis['omitsOnlyUnset'][];
  selection: Selection;
  /** Throws if a clean result rests on nothing, or on a file of which nothing was read. */
  refuseFalseAllClear(result: Comparison | Matrix): void;
}

/** Reads each source by itself, and reports the problems of all at once. */
async function prepare(sources: readonly (Source | Server)[], options: DiffOptions): Promise<Prepared> {
  const { diagnostics = new Diagnostics() } = options;
  const settings = comparisonSettings(
    { ...options, map: options.map?.filter((mapping) => !isAuto(mapping)) },
    { diagnostics },
  );
  if (sources.filter((source) => source === '-').length > 1)
    throw new RevdscError('only one source can be standard input');
  const configurations: Configuration[] = [];
  const omitsOnlyUnset: Prepared['omitsOnlyUnset'] = [];
  let [hasDump, hasHandWritten] = [false, false];
  const environments: Loaded['environment'][] = [];
  const failures = new Diagnostics();
  for (const source of sources) {
    try {
      const loaded =
        source instanceof Server
          ? source.loaded
          : await load(source, {
              ...options,
              diagnostics,
              keepGoing: false,
              unmodelled: true,
            });
      const { configuration, environment } = loaded;
      configurations.push(configuration);
      environments.push(environment);
      omitsOnlyUnset.push(omissionsOf(loaded, options.registry));
      hasDump ||= environment !== undefined;
      hasHandWritten ||= !environment && !configuration.selection;
    } catch (error) {
      failures.absorb(error);
    }
  }
  failures.throwIfFailed();
  // What someone wrote down has no built-in instances, which current state would seem to have gained.
  const whole = !(hasDump && hasHandWritten) || configurations.some(({ selection }) => selection?.mode === 'full');
  const mode = options.mode ?? (whole ? 'full' : 'default');
  const selection = selectionOf({ ...options, mode });
  refuseUnknownTypes(selection, configurations, options.registry.names());
  const refuseFalseAllClear = (result: Comparison | Matrix): void => {
    if (!hasDifferences(result)) refuseUnread(...environments);
    refuseEmptyResult(result, configurations, selection);
  };
  return { ...settings, refuseFalseAllClear, configurations, omitsOnlyUnset, selection };
}

/** The mappings that take each source but the last to the last one's names, besides those that were given. */
function automaticMappings(sources: readonly Configuration[], given: readonly Mapping[]): Mapping[] {
  const found = sources
    .slice(0, -1)
    .flatMap((source) => findMappings(mapConfiguration(source, given), sources.at(-1)!));
  return found.filter(({ from }, at) => ![...given, ...found.slice(0, at)].some((other) => sameName(other.from, from)));
}

/** Compares two sources of any formats. Mappings rename what is in the first. */
export async function diff(first: Source | Server, second: Source | Server, options: DiffOptions): Promise<DiffResult> {
  const { configurations, omitsOnlyUnset, mappings: given, ...how } = await prepare([first, second], options);
  let [from, to] = configurations as [Configuration, Configuration];
  const environments =
    from.name && to.name && !sameName(from.name, to.name) ? ([from.name, to.name] as [string, string]) : undefined;
  const found = options.map?.some(isAuto) ? automaticMappings(configurations, given) : undefined;
  const mappings = [...given, ...(found ?? [])];
  const reversed = mappings.map((mapping) => ({ from: mapping.to, to: mapping.from }));
  if (options.inFirstNames) to = mapConfiguration(to, reversed, options.diagnostics);
  else from = mapConfiguration(from, mappings, options.diagnostics);
  const { ignore = [], diagnostics = new Diagnostics() } = options;
  warnOfIdleGlobs(how.selection, [from, to], diagnostics);
  how.selection = partToCompare(how.selection, [from, to], {
    ...options,
    mappings: options.inFirstNames ? reversed : mappings,
  });
  to = withoutUncertainBlocks(from, to, mappings);
  const compareWith = (goal: Configuration): Comparison =>
    sparingIgnoredParts(compare(from, goal, how), options.inFirstNames ? how.ignore : []);
  const comparison = compareWith(to);
  warnOfIdleRules(ignore, [from, to], diagnostics, comparison.changes);
  how.refuseFalseAllClear(comparison);
  const { added, removed } = comparison.summary;
  const auto = found ?? (added > 0 && removed > 0 ? findMappings(from, to) : []);
  return {
    comparison: {
      ...comparison,
      mappings: options.inFirstNames ? reversed : mappings,
      suggestions: found ? [] : suggestMappings(comparison),
      ...((found ?? auto.length > 0) && { auto: { mappings: auto, applied: found !== undefined } }),
      ...(environments && { environments }),
    },
    from: withoutUnmodelled(from),
    to: withoutUnmodelled(to),
    ...(options.inFirstNames && {
      basis: { goal: to, compareWith, omitsOnlyUnset: omitsOnlyUnset[1]! },
    }),
  };
}

/** Shows where any of several sources disagree. Mappings rename what is in each of them. */
export async function diffMany(
  sources: readonly { name: string; source: Source | Server }[],
  options: DiffOptions,
): Promise<Matrix> {
  const {
    configurations,
    omitsOnlyUnset: _,
    mappings: given,
    ...how
  } = await prepare(
    sources.map(({ source }) => source),
    options,
  );
  const mappings = [...given, ...(options.map?.some(isAuto) ? automaticMappings(configurations, given) : [])];
  const named = sources.map(({ name }, at) => ({
    name,
    configuration: mapConfiguration(configurations[at]!, mappings),
  }));
  const compared = named.map(({ configuration }) => configuration);
  const { ignore = [], diagnostics = new Diagnostics() } = options;
  warnOfIdleGlobs(how.selection, compared, diagnostics);
  warnOfIdleRules(ignore, compared, diagnostics);
  how.selection = partToCompare(how.selection, compared, { ...options, mappings });
  for (const other of named.slice(1))
    other.configuration = withoutUncertainBlocks(named[0]!.configuration, other.configuration, mappings);
  const matrix = compareMany(named, how);
  how.refuseFalseAllClear(matrix);
  return { ...matrix, mappings };
}
