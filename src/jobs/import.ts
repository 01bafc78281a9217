import { applyConfiguration } from '../engine/apply/apply.js';
import { arrangedDump } from '../engine/build-dump/arrange.js';
import { captureState } from '../engine/capture.js';
import { withPartAsGaps } from '../engine/part/record.js';
import { redactDump } from '../engine/secrets/redact-dump.js';
import { openEnvironment } from '../engine/open-environment.js';
import { Session } from '../engine/session.js';
import { stepsToStore, storedSettings } from '../engine/settings-by-hand.js';
import { dumpText } from '../formats/dump/write.js';
import type { Reading } from '../formats/format.js';
import { compareText } from '../model/canonical.js';
import type { Dump } from '../model/environment.js';
import { Diagnostics } from '../model/problems.js';
import { loadConfiguration, type LoadOptions } from '../sources/load.js';
import { readSource, type Source } from '../sources/read-source.js';
import type { Anonymized } from './anonymize.js';
import { withLockedFile, type Replace } from './change-dump-file.js';
import { checkKeyOptions, hasKey, type KeyOptions } from './key-options.js';

export interface ImportOptions extends Omit<LoadOptions, 'keepGoing'>, KeyOptions {
  name?: string;
  /** Rules for what to leave out of snapshots and scripts, such as a property whose value is an expression. */
  ignore?: readonly string[];
}

export interface Imported {
  /** It has no secrets. */
  dump: Dump;
  instances: number;
  anonymized?: Anonymized;
}

/** Builds one dump: sources of current state are joined, and then snapshots, scripts and the like are applied to it. */
export async function importSources(sources: readonly Source[], options: ImportOptions): Promise<Imported> {
  const { registry, diagnostics = new Diagnostics(), name, ignore } = options;
  checkKeyOptions(options);
  const key = hasKey(options) ? await import('./anonymize.js') : undefined;
  const readings: Reading[] = [];
  for (const source of sources) {
    try {
      const context = { ...options, diagnostics, types: registry };
      for (const reading of await readSource(source, context)) readings.push(reading);
    } catch (error) {
      diagnostics.absorb(error);
    }
  }
  const raws = readings.flatMap((reading) => ('dump' in reading ? reading.dump : []));
  const documents = readings.filter((reading) => 'document' in reading);
  raws.sort((a, b) => compareText(a.file, b.file));
  const session = new Session(openEnvironment(raws, registry, diagnostics), registry, diagnostics);

  if (documents.length > 0) {
    const configuration = await loadConfiguration(documents, { ...options, diagnostics });
    applyConfiguration(session, withPartAsGaps(configuration), { importing: true, ignore });
    if (configuration.instances.some(({ dependsOn, notes }) => dependsOn ?? notes))
      diagnostics.warn('a dump holds state only, so stated DependsOn and blueprint notes are not carried over');
  }
  const { instances } = captureState(session, documents.length > 0 ? new Diagnostics() : diagnostics);
  diagnostics.throwIfFailed();
  const settings = readings
    .flatMap((reading) => reading.byHand ?? storedSettings('document' in reading ? reading.document.byHand : []))
    .concat(storedSettings(session.environment.dump.byHand));
  if (settings.length > 0) session.environment.dump.byHand = stepsToStore(settings, registry);
  redactDump(session);
  const anonymized = await key?.renameImported(session, { ...options, diagnostics });
  if (name !== undefined) session.environment.dump.name = name;
  return { dump: arrangedDump(session), instances: instances.length, ...(anonymized && { anonymized }) };
}

/** Like `importSources`, and writes the dump, which may be one of the sources. An older one is kept as a backup. */
export async function importToFile(
  sources: readonly Source[],
  output: string,
  options: ImportOptions,
): Promise<Imported & { backup?: string }> {
  checkKeyOptions(options, output);
  const write = async (replace: Replace): Promise<Imported & { backup?: string }> => {
    const imported = await importSources(sources, options);
    return { ...imported, backup: await replace(dumpText(imported.dump)) };
  };
  return withLockedFile(output, write, { diagnostics: options.diagnostics });
}
