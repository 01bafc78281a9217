import { mapConfiguration } from '../engine/compare/map-configuration.js';
import { mappingsOf, textMapper } from '../engine/compare/mapping.js';
import { select, selectionOf, warnOfIdleGlobs, type LeftOut } from '../engine/select.js';
import { forNewOrganization } from '../engine/organizations/clone.js';
import type { Account } from '../formats/script/write/variables.js';
import type { OutputFile } from '../io/output.js';
import type { Mapping } from '../model/comparison.js';
import type { Configuration, Selection } from '../model/configuration.js';
import { Diagnostics, RevdscError } from '../model/problems.js';
import type { Writer, WriterOptions } from '../platform/commands.js';
import { load, type Loaded, type LoadOptions } from '../sources/load.js';
import type { Source } from '../sources/read-source.js';
import type { Anonymized } from './anonymize.js';
import { exportFiles, type ConfigurationFormat, type ExportedFiles, type ExportFileOptions } from './export-files.js';
import { checkKeyOptions, hasKey, type KeyOptions } from './key-options.js';
import { refuseGlobs, refuseUnread } from './nothing-compared.js';
import { checkedPart } from './part.js';
import { writeIntoFolder } from './export-folder.js';

export { exportFiles } from './export-files.js';

/** DSC's own formats, and those of the platforms' writers. */
export type ExportFormat = ConfigurationFormat | 'feature';

export interface Renaming {
  /** Names to replace, each as `OLD=NEW`. `include` and `exclude` are in the old names. */
  map?: readonly (string | Mapping)[];
}

export interface ExportOptions
  extends LoadOptions, Omit<ExportFileOptions, 'formats' | 'forReplica'>, Partial<Selection>, Renaming, KeyOptions {
  /** The folder to write to. */
  output: string;
  formats?: readonly ExportFormat[];
}

export interface ExportResult extends Partial<Pick<ExportedFiles, 'name' | 'notes' | 'modules'>> {
  /** What was exported. */
  configuration: Configuration;
  /** Relative to the output folder. */
  files: string[];
  /** An earlier export's untouched files that this one outdates. */
  removed?: string[];
  accounts: Account[];
  leftOut: LeftOut[];
  anonymized?: Anonymized;
}

/** The chosen part of loaded sources, under its new names. A script or snapshot is someone's choice already, so by default all of it is taken. */
export function selectLoaded(
  { configuration, environment }: Loaded,
  { mode, map, ...choice }: Partial<Selection> & Renaming,
  diagnostics: Diagnostics,
): ReturnType<typeof select> {
  const usual = configuration.selection?.mode ?? (environment ? 'default' : 'full');
  const selection = checkedPart(selectionOf({ ...choice, mode: mode ?? usual }), [configuration]);
  warnOfIdleGlobs(selection, [configuration], diagnostics);
  if (configuration.instances.length === 0) refuseUnread(environment);
  const chosen = select(configuration, selection);
  if (chosen.configuration.instances.length === 0) refuseGlobs(selection);
  const cloned = forNewOrganization(chosen.configuration, configuration, textMapper(mappingsOf(map)), diagnostics);
  return {
    ...chosen,
    configuration: mapConfiguration(cloned, mappingsOf(map), diagnostics, { warnOfCode: true }),
  };
}

/** A value to lift may be given by its old name, which must not stay in the data file. */
export function mappedParams({ params, map }: Pick<ExportOptions, 'params' | 'map'>): ExportOptions['params'] {
  const rename = textMapper(mappingsOf(map));
  return params && Object.fromEntries(Object.entries(params).map(([name, value]) => [name, rename(value)]));
}

function filesOf(writer: Writer, { environment, documents }: Loaded, options: WriterOptions): Promise<OutputFile[]> {
  if (!environment || documents.length > 0)
    throw new RevdscError(`${writer.writes} is written from a dump; make one of this source with revdsc import`);
  return writer.write(environment, options);
}

/** Reads sources and writes their export: all the files or none. With `keepGoing`, errors stay in `diagnostics`. */
export async function exportSources(
  sources: Source | readonly Source[],
  options: ExportOptions,
): Promise<ExportResult> {
  const { output, formats = ['ps1', 'yaml'], diagnostics = new Diagnostics() } = options;
  const writers = options.registry.platforms
    .flatMap(({ writers = [] }) => writers)
    .filter((writer) => formats.some((format) => format === writer.format));
  if (mappingsOf(options.map).length > 0 && writers[0])
    throw new RevdscError(`--map cannot rename what is in ${writers[0].writes}; export that without it`);
  if (writers[0] && (options.node?.length || options.under?.length))
    throw new RevdscError(`--node and --under cannot choose what is in ${writers[0].writes}; export that without them`);
  checkKeyOptions(options, output);
  const key = hasKey(options) ? await import('./anonymize.js') : undefined;
  if (key && writers[0])
    throw new RevdscError(
      `--anonymize and --reveal cannot rename what is in ${writers[0].writes}; give them to revdsc import, and export that dump`,
    );
  const loaded = await load(sources, { ...options, diagnostics });
  if (options.reveal !== undefined)
    loaded.configuration = await key!.revealConfiguration(loaded.configuration, { ...options, diagnostics });
  const { configuration: chosen, leftOut } = selectLoaded(loaded, options, diagnostics);
  const params = mappedParams(options);
  const hidden =
    options.anonymize === undefined
      ? undefined
      : await key!.anonymizeExport(chosen, loaded.configuration, { ...options, params, diagnostics });
  const configuration = hidden?.configuration ?? chosen;

  // The writers stop at their own errors, not at those that `keepGoing` lets pass.
  const passed = diagnostics.errors.splice(0);
  try {
    const { name, files, ...exported } = await exportFiles(configuration, {
      ...options,
      params: hidden?.params ?? params,
      forReplica: Boolean(hidden ?? options.initialPassword),
      formats: formats.filter(
        (format): format is ConfigurationFormat => !writers.some((writer) => writer.format === format),
      ),
      diagnostics,
    });
    for (const writer of writers) files.push(...(await filesOf(writer, loaded, { ...options, name, diagnostics })));
    const removed = await writeIntoFolder(output, hidden?.scanned(files) ?? files, {
      job: 'export',
      sources: [sources].flat(),
      diagnostics,
    });
    const paths = files.map(({ path }) => path);
    if (hidden) key!.warnOfOtherFiles(output, paths, diagnostics);
    return {
      ...exported,
      name,
      configuration,
      files: paths,
      removed,
      leftOut,
      ...(hidden && { anonymized: hidden.anonymized }),
    };
  } finally {
    for (const problem of passed) diagnostics.errors.push(problem);
  }
}
