import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { ask, type HostOptions } from '../collect/resource/host.js';
import { describeWanted, readResources, type Outcome } from '../collect/resource/read.js';
import { ensureNode, record } from '../collect/resource/record.js';
import { checkedValues, valuesOfArguments, valuesOfCsv, valuesOfDesired } from '../collect/resource/wanted.js';
import type { Wanted } from '../collect/resource/wanted.js';
import { captureState } from '../engine/capture.js';
import { openEnvironment } from '../engine/open-environment.js';
import { Session } from '../engine/session.js';
import { dumpText } from '../formats/dump/write.js';
import { declareModule } from '../formats/module/declare.js';
import { listingOf } from '../formats/module/facts.js';
import { readModules } from '../formats/module/read-module.js';
import { sameName } from '../model/canonical.js';
import type { Configuration } from '../model/configuration.js';
import { DUMP_FORMAT_VERSION } from '../model/environment.js';
import { IDENTIFIER } from '../model/names.js';
import { Diagnostics, RevdscError } from '../model/problems.js';
import type { TypeSchema } from '../model/schema.js';
import { withLockedFile } from './change-dump-file.js';
import { changeDump, isDumpFile } from './change-dump.js';
import { loadDesired, type DesiredOptions } from './onboarded/desired-state.js';

export interface CollectResourcesOptions
  extends Omit<DesiredOptions, 'timeout' | 'node' | 'under' | 'withDependencies'>, HostOptions {
  /** With a desired state, only its instances of this type are read. */
  type?: string;
  /** Each as `Name=Value`. They hold for every instance. */
  values?: readonly string[];
  /** A file with a row for each instance. */
  csv?: string;
  /** A source whose instances are read. */
  desired?: string;
  /** What this machine is called in the dump and in the desired state. The default is its host name. */
  node?: string;
  /** The dump to add to, which is made if need be. */
  output?: string;
}

export interface CollectedResources {
  /** What was read, with `Ensure = 'Absent'` for what does not exist. */
  configuration: Configuration;
  /** A message for each instance that could not be read. */
  failures: string[];
}

type Options = CollectResourcesOptions & { diagnostics: Diagnostics };

const shortName = (host: string): string => host.split('.')[0]!;
const isPerServer = ({ traits }: TypeSchema): boolean => traits.scope !== 'environment';

/** A type that the catalog lacks is looked for among PowerShell's modules. */
async function schemaOf(type: string, options: Options): Promise<TypeSchema> {
  const { registry, diagnostics, output } = options;
  if (!registry.find(type) && IDENTIFIER.test(type)) {
    const [{ folder, failure } = {}] = await ask([{ type }], [], options);
    if (failure) throw new RevdscError(`cannot look for ${type} among PowerShell's modules: ${failure}`);
    for (const facts of folder ? readModules([folder]) : [])
      registry.declare(declareModule(listingOf(facts), () => facts));
    if (folder && output)
      diagnostics.warn(`to read ${type} from the dump, other commands need --module-path ${folder}`);
  }
  return registry.require(type);
}

function wantedByName(schema: TypeSchema, { values = [], csv, node, diagnostics }: Options): Wanted[] {
  const common = valuesOfArguments(schema, values);
  const rows = csv === undefined ? [{ values: {}, place: undefined }] : valuesOfCsv(schema, csv, diagnostics);
  return rows.map((row) => ({
    schema,
    node: isPerServer(schema) ? (node ?? shortName(hostname())) : null,
    given: checkedValues(schema, { ...common, ...row.values }, row.place, diagnostics),
    optional: {},
  }));
}

/** The instances that this machine can tell of, and the other servers, which it cannot. */
async function wantedByDesired(
  only: TypeSchema | undefined,
  options: Options,
): Promise<{ wanted: Wanted[]; otherNodes: string[] }> {
  const { desired, node, diagnostics } = options;
  const { configuration } = await loadDesired(desired!, { ...options, timeout: undefined, node: undefined });
  const isThisOne = (name: string): boolean =>
    node === undefined
      ? [shortName(hostname()), 'localhost'].some((own) => sameName(own, shortName(name)))
      : sameName(node, name);
  const nodes = configuration.nodes.map(({ name }) => name);
  const here = nodes.find(isThisOne) ?? node ?? shortName(hostname());
  const otherNodes = nodes.filter((name) => !isThisOne(name));

  const instances = configuration.instances.filter(({ schema }) => !only || schema.name === only.name);
  if (instances.length === 0) throw new RevdscError(`names no ${only?.name ?? 'instance'}`, { file: desired! });
  const local = instances.filter((one) => !isPerServer(one.schema) || one.node === null || isThisOne(one.node));
  if (local.length < instances.length) {
    const message = `has instances of other servers than ${here} (${otherNodes.join(', ')}), which are not read here; --node says which this one is`;
    if (local.length === 0) throw new RevdscError(message, { file: desired! });
    diagnostics.warn(message, { file: desired! });
  }
  const wanted = local.map((instance) => ({
    schema: instance.schema,
    node: isPerServer(instance.schema) ? (instance.node ?? here) : null,
    ...valuesOfDesired(instance),
  }));
  return { wanted, otherNodes };
}

/** Reads live instances through their own DSC resources, and adds them to a dump if one is named. */
export async function collectResources(given: CollectResourcesOptions): Promise<CollectedResources> {
  const options = { ...given, diagnostics: given.diagnostics ?? new Diagnostics() };
  const { registry, diagnostics, type, values = [], csv, desired, output } = options;
  if (type === undefined && desired === undefined)
    throw new RevdscError('name a resource type and its keys, or a desired state with --desired');
  if (desired !== undefined && (csv !== undefined || values.length > 0))
    throw new RevdscError('--desired gives all the values, so it takes no --csv and no Name=Value');
  if (output === '-' || (output !== undefined && existsSync(output) && !(await isDumpFile(output, registry))))
    throw new RevdscError('is not a JSON dump; -o names a new dump, or one to add to', { file: output });

  const schema = type === undefined ? undefined : await schemaOf(type, options);
  const { wanted, otherNodes } =
    desired === undefined
      ? { wanted: wantedByName(schema!, options), otherNodes: [] }
      : await wantedByDesired(schema, options);
  diagnostics.throwIfFailed();
  const outcomes: Outcome[] = await readResources(wanted, options, diagnostics);

  const addTo = (session: Session): Configuration => {
    record(session, outcomes);
    // A server that a dump does not list would count as missing.
    for (const name of otherNodes) ensureNode(session.environment.dump, name);
    return captureState(session, diagnostics);
  };
  const blank = { file: output ?? 'PowerShell', data: { formatVersion: DUMP_FORMAT_VERSION } };
  const fresh = new Session(openEnvironment([blank], registry, diagnostics), registry, diagnostics);
  const configuration = addTo(fresh);
  diagnostics.throwIfFailed();
  if (output !== undefined && existsSync(output)) await changeDump(output, { registry, diagnostics }, addTo);
  else if (output !== undefined)
    await withLockedFile(output, (replace) => replace(dumpText(fresh.environment.dump)), { diagnostics });

  const failed = outcomes.filter(({ state }) => !state);
  return { configuration, failures: failed.map((one) => `cannot read ${describeWanted(one)}: ${one.failure}`) };
}
