import { platforms } from '../../resources/index.js';
import { planOf, type PlanOptions } from '../engine/plan.js';
import { warnOfLargeMofs } from '../formats/mof/size.js';
import { sourceSchemaOf, withNamesakes } from '../formats/module/namesakes.js';
import { WINDOWS_MODULE, modulesOf, pinnedVersion } from '../formats/module/versions.js';
import { windowsModuleOf, withWindowsResources } from '../formats/module/windows-resources.js';
import { azureName, exportName } from '../formats/script/write/configuration-name.js';
import { importsOf } from '../formats/script/write/imports.js';
import type { ScriptOptions } from '../formats/script/write/index.js';
import type { Account } from '../formats/script/write/variables.js';
import { snapshotText, splitSnapshotFiles } from '../formats/snapshot/write.js';
import type { OutputFile } from '../io/output.js';
import { sameName } from '../model/canonical.js';
import type { Configuration } from '../model/configuration.js';
import type { Plan } from '../model/plan.js';
import { Diagnostics } from '../model/problems.js';
import type { WindowsModule } from '../platform/catalog.js';
import { namingsOf, type ReplicaNeed } from '../platform/naming.js';
import { describeNodeOrder } from './node-order.js';

export const CONFIGURATION_FORMATS = ['ps1', 'yaml', 'mof', 'dsc3', 'guest'] as const;
export type ConfigurationFormat = (typeof CONFIGURATION_FORMATS)[number];

export const SNAPSHOT_FILE = 'snapshot.yaml';
export const SNAPSHOT_FOLDER = 'snapshot';

export interface ExportFileOptions
  extends
    Partial<Omit<ScriptOptions, 'localModules' | 'replicaNeeds'>>,
    Pick<PlanOptions, 'purpose' | 'remarks' | 'initialPassword'> {
  /** The default is the script and the snapshot. */
  formats?: readonly ConfigurationFormat[];
  /** Fold all servers onto one, in every format but the snapshot. */
  standalone?: boolean;
  /** A snapshot file for each type. */
  split?: boolean;
  /** The folders with the modules that a `guest` package holds. */
  modulePaths?: readonly string[];
  /** List in the script's header what a replica needs. */
  forReplica?: boolean;
}

export interface ExportedFiles {
  name: string;
  /** Their paths are relative, and their content can be read once. */
  files: OutputFile[];
  /** What the script will ask for. */
  accounts: Account[];
  /** What to know before applying the files, such as the order of the nodes. */
  notes?: string[];
  /** The modules that the servers need, and Windows lacks. */
  modules?: string[];
}

function describePinned({ configuration }: Plan): string | undefined {
  const pinned = modulesOf(configuration).map((module) => `${module.name} ${pinnedVersion(configuration, module)}`);
  if (pinned.length === 0) return undefined;
  return (
    `A server applies the MOF only with exactly these versions installed: ${pinned.join(', ')}. ` +
    "For others, give the server's modules to --module-path."
  );
}

/** What the user must know to apply a plan in these formats. A fault to come is a warning, and the rest is returned. */
function adviceOn(
  plan: Plan,
  formats: readonly ConfigurationFormat[],
  { azureAutomation }: ExportFileOptions,
  diagnostics: Diagnostics,
): Pick<ExportedFiles, 'notes' | 'modules'> {
  // From Azure Automation a node pulls its MOF, and WinRM has no part in that.
  const isCompiled = formats.includes('ps1') && !azureAutomation;
  if (isCompiled || formats.includes('mof')) warnOfLargeMofs(plan, isCompiled, diagnostics);
  return {
    notes: [describeNodeOrder(plan, platforms), formats.includes('mof') && describePinned(plan)].flatMap(
      (note) => note || [],
    ),
    modules: importsOf(plan.configuration, windowsModuleOf(platforms))
      .map(({ name }) => name)
      .filter((name) => !sameName(name, WINDOWS_MODULE)),
  };
}

async function needsOfReplica({ configuration }: Plan, windows: WindowsModule | undefined): Promise<ReplicaNeed[]> {
  const { replicaNeedsOf } = await import('../engine/anonymize/replica.js');
  const modules = importsOf(configuration, windows, true).map(({ name, version = '' }) => `${name} ${version}`.trim());
  return [{ heading: 'Modules', items: modules }, ...replicaNeedsOf(configuration, await namingsOf(platforms))];
}

/** The files for a configuration, all of which is taken. Nothing is written. */
export async function exportFiles(
  configuration: Configuration,
  options: ExportFileOptions = {},
): Promise<ExportedFiles> {
  const {
    formats = ['ps1', 'yaml'],
    standalone,
    split,
    purpose = 'export',
    remarks,
    initialPassword,
    diagnostics = new Diagnostics(),
  } = options;
  const name = options.azureAutomation
    ? azureName(options.name, configuration.name, new Set(configuration.instances.map(({ schema }) => schema)))
    : exportName(options.name, configuration.name);
  const windows = windowsModuleOf(platforms);
  let made: Plan | undefined;
  const plan = (): Plan =>
    (made ??= withWindowsResources(
      withNamesakes(
        planOf(configuration, { standalone, purpose, remarks, initialPassword, diagnostics }),
        sourceSchemaOf,
      ),
      windows,
      diagnostics,
    ));

  const files: OutputFile[] = [];
  let accounts: Account[] = [];
  const isApplied = formats.some((format) => format !== 'yaml');
  // These exist nowhere else, and so go beside the script.
  const modules = isApplied ? modulesOf(configuration).filter((module) => module.generatedFrom) : [];
  if (formats.includes('ps1')) {
    const { scriptFiles } = await import('../formats/script/write/index.js');
    const script = scriptFiles(plan(), importsOf(plan().configuration, windows, options.pinModules), {
      ...options,
      name,
      diagnostics,
      replicaNeeds: options.forReplica ? await needsOfReplica(plan(), windows) : undefined,
      localModules: modules.map((module) => module.name),
    });
    files.push(...script.files);
    accounts = script.accounts;
  }
  if (formats.includes('yaml')) {
    if (!split) files.push({ path: SNAPSHOT_FILE, content: snapshotText(configuration) });
    else
      for (const file of splitSnapshotFiles(configuration))
        files.push({ ...file, path: `${SNAPSHOT_FOLDER}/${file.path}` });
  }
  if (formats.includes('mof')) {
    const { mofFiles } = await import('../formats/mof/write.js');
    files.push(...mofFiles(plan(), name, { lcm: options.lcm, diagnostics }));
  }
  if (formats.includes('dsc3')) {
    const { dsc3Files } = await import('../formats/dsc3/write.js');
    files.push(...dsc3Files(plan(), name, { diagnostics }));
  }
  if (formats.includes('guest')) {
    const { guestFiles } = await import('../formats/guest/write.js');
    files.push(...guestFiles(plan(), name, { modulePaths: options.modulePaths, platforms, diagnostics }));
  }
  for (const module of modules) {
    const { moduleFiles } = await import('../formats/module/write-module.js');
    files.push(...moduleFiles(module.name, module.generatedFrom!()));
  }
  return { name, files, accounts, ...(isApplied && adviceOn(plan(), formats, options, diagnostics)) };
}
