import { basename, dirname } from 'node:path';
import { mapConfiguration } from '../../engine/compare/map-configuration.js';
import { choosesPart, selectionOf } from '../../engine/select.js';
import { sameName } from '../../model/canonical.js';
import type { Configuration, ConfigurationDocument, Selection } from '../../model/configuration.js';
import { load, type LoadOptions } from '../../sources/load.js';
import type { Source } from '../../sources/read-source.js';
import { comparisonSettings, type ComparisonFlags } from '../comparison-settings.js';
import { refuseUnread } from '../nothing-compared.js';
import { checkMemberLists } from './member-lists.js';
import { DESIRED_FILE, isOnboarded, readSettings, type Settings } from './settings.js';

export interface DesiredOptions extends LoadOptions, ComparisonFlags, Partial<Selection> {}

export interface DesiredState {
  /** With the mappings applied. */
  configuration: Configuration;
  unmapped: Configuration;
  documents: ConfigurationDocument[];
  /** It is a whole export or current state itself, so a property that it lacks is not set. */
  complete: boolean;
  /** Like `complete`, and also true of a script or MOF that revdsc exported. */
  whole: boolean;
  rules: { ignore: string[]; signIn: boolean; selection: Selection | undefined };
  /** The onboarded folder that it is in, if any, and that folder's settings. */
  folder: string | undefined;
  settings: Settings | undefined;
}

function onboardedFolder(source: Source): string | undefined {
  if (typeof source !== 'string') return undefined;
  const folder = sameName(basename(source), DESIRED_FILE) ? dirname(source) : source;
  return isOnboarded(folder) ? folder : undefined;
}

/** Reads a desired state. An onboarded folder, or the desired.yaml in one, brings its ignore file and settings. */
export async function loadDesired(source: Source, options: DesiredOptions): Promise<DesiredState> {
  const { diagnostics, mode } = options;
  const folder = onboardedFolder(source);
  const settings = folder === undefined ? undefined : await readSettings(folder, diagnostics);
  options.registry.useRecordedSecretRules(settings);
  const folders = folder === undefined ? ['.'] : ['.', folder];
  const { ignore, mappings, signIn } = comparisonSettings(options, { folders, diagnostics });
  const { configuration, documents, environment } = await load(source, options);
  refuseUnread(environment);
  checkMemberLists(documents, options.registry);
  // What a desired state names counts, in whichever mode it was exported.
  const narrows = mode !== undefined || choosesPart(options);
  return {
    configuration: mappings.length > 0 ? mapConfiguration(configuration, mappings, diagnostics) : configuration,
    unmapped: configuration,
    documents,
    complete: documents.every(({ selection, collected, relaxed }) => selection && collected && !relaxed),
    whole: documents.every(({ selection, collected }) => selection && collected),
    rules: { ignore, signIn, selection: narrows ? selectionOf({ ...options, mode: mode ?? 'full' }) : undefined },
    folder,
    settings,
  };
}
