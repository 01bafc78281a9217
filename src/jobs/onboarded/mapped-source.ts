import { mapConfiguration } from '../../engine/compare/map-configuration.js';
import { realFile } from '../../io/file-names.js';
import type { Mapping } from '../../model/comparison.js';
import type { Diagnostics } from '../../model/problems.js';
import type { Loaded } from '../../sources/load.js';
import type { Source } from '../../sources/read-source.js';
import { SETTINGS_FILE, isUrl, recordedPath, type Settings } from './settings.js';

/** Current state under other names. Its environment still has the old ones, and so is left behind. */
export function underNewNames(current: Loaded, mappings: readonly Mapping[]): Loaded {
  if (mappings.length === 0) return current;
  return { ...current, configuration: mapConfiguration(current.configuration, mappings), environment: undefined };
}

/**
 * The mappings of a folder that was onboarded with `--map`, if these are the sources that it was made from. Any other
 * source is the second environment, where an old name is drift and must not be mapped away.
 */
export function recordedMappings(sources: readonly Source[], settings: Settings | undefined): Mapping[] {
  const { map = [], source: recorded = [] } = settings ?? {};
  if (map.length === 0) return [];
  const placeOf = (source: string): string => (isUrl(source) ? recordedPath('.', source) : realFile(source));
  const places = new Set(recorded.map(placeOf));
  return sources.every((source) => typeof source === 'string' && places.has(placeOf(source))) ? map : [];
}

/** Current state as an onboarded folder's desired state is compared with it. */
export function asOnboarded(
  current: Loaded,
  sources: readonly Source[],
  settings: Settings | undefined,
  diagnostics: Diagnostics,
): Loaded {
  const mappings = recordedMappings(sources, settings);
  if (mappings.length > 0) {
    const message =
      'is read under the new names that it was onboarded with. ' +
      `If it now holds the second environment, remove map from ${SETTINGS_FILE}`;
    diagnostics.warn(message, { file: settings!.source![0]! });
  }
  return underNewNames(current, mappings);
}
