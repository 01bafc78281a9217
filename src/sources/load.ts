import type { LiveSourceOptions } from '../../resources/index.js';
import { ConfigurationBuilder } from '../engine/builder.js';
import { capture } from '../engine/capture.js';
import { Sources, withUnmodelled } from '../engine/capture-unmodelled.js';
import { openEnvironment } from '../engine/open-environment.js';
import { readDocument } from '../engine/read-document.js';
import type { Registry } from '../engine/registry.js';
import { withSchemaVersions } from '../engine/schema-versions.js';
import { Session } from '../engine/session.js';
import { objectsByHand, stepsToStore, storedSettings } from '../engine/settings-by-hand.js';
import { organizationOf } from '../engine/organizations/object-ids.js';
import type { ReadOptions, Reading } from '../formats/format.js';
import { describeStep } from '../model/behaviour.js';
import type { Configuration, ConfigurationDocument } from '../model/configuration.js';
import type { Environment } from '../model/environment.js';
import { Diagnostics } from '../model/problems.js';
import { readSource, type Source } from './read-source.js';

export interface LoadOptions extends ReadOptions, LiveSourceOptions {
  registry: Registry;
  /** Receives the warnings. */
  diagnostics?: Diagnostics;
  /** Leave errors in `diagnostics` and return the rest, instead of throwing them. */
  keepGoing?: boolean;
}

export interface Loaded {
  /** All the instances of all the sources. Nothing is selected yet. */
  configuration: Configuration;
  /** The sources that are current state, joined; undefined if there are none. */
  environment: Environment | undefined;
  /** The other sources: snapshots, scripts and the like. */
  documents: ConfigurationDocument[];
}

/** What failed is unknown, not absent, and nothing says of which types it was. */
function markIncomplete({ collected = [], instances, gaps }: Configuration): void {
  const types = new Set([...collected.map(({ type }) => type), ...instances.map(({ schema }) => schema.name)]);
  for (const type of types) gaps.push({ type, reason: 'a part of the source could not be read' });
}

/** Reads sources of any formats as one. Throws a `RevdscError` with all their problems. `inspect` sees the files before they are joined. */
export async function load(
  sources: Source | readonly Source[],
  options: LoadOptions,
  inspect?: (readings: Reading[]) => void,
): Promise<Loaded> {
  const { registry, diagnostics = new Diagnostics(), keepGoing = false } = options;
  const readings: Reading[] = [];
  for (const source of [sources].flat()) {
    try {
      for (const reading of await readSource(source, { ...options, diagnostics, types: registry }))
        readings.push(reading);
    } catch (error) {
      diagnostics.absorb(error);
    }
  }
  if (readings.length === 0) diagnostics.throwIfFailed();
  inspect?.(readings);

  const builder = new ConfigurationBuilder(diagnostics);
  const dumps = readings.flatMap((reading) => ('dump' in reading ? reading.dump : []));
  const documents = readings.flatMap((reading) => ('document' in reading ? reading.document : []));
  const environment = dumps.length > 0 ? openEnvironment(dumps, registry, diagnostics) : undefined;
  const session = environment && new Session(environment, registry, diagnostics);
  const captured = session && options.unmodelled ? { session, dumps, sources: new Sources() } : undefined;
  if (session) capture(session, builder, captured);
  for (const document of withSchemaVersions(documents, registry)) readDocument(document, registry, builder);
  const stored = [environment?.dump, ...documents].flatMap((source) => storedSettings(source?.byHand));
  // A reader has named its own steps. A verdict compares them, and asks nobody to make them.
  for (const { step } of options.unmodelled ? [] : stored) diagnostics.warn(describeStep(step));
  const settings = readings.flatMap(({ byHand = [] }) => byHand).concat(stored);
  const byHand = stepsToStore(settings, registry);
  const configuration = { ...builder.build(), ...(byHand && { byHand }) };
  const organization = organizationOf({
    ...configuration,
    organization: documents.find((document) => document.organization)?.organization,
  });
  if (organization) configuration.organization = organization;
  if (!keepGoing) diagnostics.throwIfFailed();
  if (diagnostics.errors.length > 0) markIncomplete(configuration);
  const canHoldSettings = environment || [...readings, ...documents].some((source) => source.byHand);
  const objects = canHoldSettings ? objectsByHand(settings, registry) : undefined;
  return {
    configuration: options.unmodelled ? withUnmodelled(configuration, captured, objects) : configuration,
    environment,
    documents,
  };
}

export async function loadConfiguration(
  sources: Source | readonly Source[],
  options: LoadOptions,
): Promise<Configuration> {
  return (await load(sources, options)).configuration;
}
