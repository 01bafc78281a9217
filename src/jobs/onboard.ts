import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { mappingsOf } from '../engine/compare/mapping.js';
import type { LeftOut } from '../engine/select.js';
import type { Account } from '../formats/script/write/variables.js';
import { snapshotText } from '../formats/snapshot/write.js';
import { realFile } from '../io/file-names.js';
import { Input } from '../io/input.js';
import { writeFiles, type OutputFile } from '../io/output.js';
import { hasDifferences } from '../model/comparison.js';
import type { Configuration, Selection } from '../model/configuration.js';
import { Diagnostics, RevdscError } from '../model/problems.js';
import { load, type Loaded, type LoadOptions } from '../sources/load.js';
import type { Source } from '../sources/read-source.js';
import { IGNORE_FILE } from './comparison-settings.js';
import { exportFiles, type ExportedFiles, type ExportFileOptions } from './export-files.js';
import { mappedParams, selectLoaded, type Renaming } from './export.js';
import { refuseEmptyBaseline } from './nothing-compared.js';
import { FREQUENCY_MINUTES, type LcmMode } from './onboarded/lcm.js';
import { underNewNames } from './onboarded/mapped-source.js';
import { flagSettings } from './onboarded/recorded-flags.js';
import { scriptFormatsOf } from './onboarded/script-format.js';
import { APPLIED_FILE, DESIRED_FILE, FOLDER_FORMAT_VERSION, SETTINGS_FILE } from './onboarded/settings.js';
import { appliedMark, recordedPath, settingsText, type Settings } from './onboarded/settings.js';
import { stampOf } from './onboarded/stamp.js';
import { driftOf } from './test.js';

export type ScriptChoices = Omit<ExportFileOptions, 'formats' | 'split' | 'lcm' | 'purpose' | 'remarks'>;

export interface OnboardOptions extends Omit<LoadOptions, 'keepGoing'>, ScriptChoices, Partial<Selection>, Renaming {
  /** The folder to write to. */
  output: string;
  /** The default is ApplyAndMonitor, as it is the Local Configuration Manager's. */
  lcmMode?: LcmMode;
  frequencyMinutes?: number;
  /** Record that unmanaged instances count as drift. */
  strict?: boolean;
  /** Replace the files of an earlier run. Ignore files are kept even then. */
  force?: boolean;
}

export interface Onboarded extends Pick<ExportedFiles, 'notes' | 'modules'> {
  configuration: Configuration;
  settings: Settings;
  /** Relative to the folder. */
  files: string[];
  accounts: Account[];
  leftOut: LeftOut[];
}

const DESIRED_HEADING = `# The desired state. revdsc test checks only what is named here, so delete what you do not want to manage.
# It holds no passwords. Your comments are kept by revdsc onboard --accept.
`;

/** The user's to edit, so never written twice. */
const STARTERS: OutputFile[] = [
  {
    path: IGNORE_FILE,
    content: `# Differences that are not drift, one rule a line: Type, Type/key, Type.Property or Type.Property/key.
# A rule can name one member or one server: Type.Property[member]/key or Type/key on server.
# * and ? are wildcards, and ! before a rule shows again what an earlier one hid. For example:
# Service.State/wuauserv
`,
  },
  {
    path: '.gitignore',
    content:
      '# A compiled MOF can hold passwords.\n*.mof\n# The copies that revdsc keeps of files that it replaces.\n*.bak\n',
  },
];

function settingsOf(sources: readonly Source[], name: string, options: OnboardOptions): Settings {
  const { output, lcmMode = 'ApplyAndMonitor', frequencyMinutes = FREQUENCY_MINUTES.least, data } = options;
  const { standalone, azureAutomation, certificate, templates, pinModules } = options;
  const script = {
    standalone,
    azureAutomation,
    certificate,
    params: mappedParams(options),
    templates: templates && recordedPath(output, templates),
    pinModules,
  };
  const { secret, notSecret } = options.registry.secretRules;
  const paths = sources.filter((source): source is string => typeof source === 'string' && source !== '-');
  const isRecorded = paths.length === sources.length;
  return {
    formatVersion: FOLDER_FORMAT_VERSION,
    name,
    source: isRecorded ? paths.map((path) => recordedPath(output, path)) : undefined,
    map: isRecorded && options.map?.length ? mappingsOf(options.map) : undefined,
    data: data && recordedPath(output, data),
    ...flagSettings(options, (path) => recordedPath(output, path)),
    mode: lcmMode,
    frequencyMinutes,
    strict: options.strict ?? false,
    secret: secret?.length ? [...secret] : undefined,
    notSecret: notSecret?.length ? [...notSecret] : undefined,
    script: Object.values(script).some(Boolean) ? script : undefined,
  };
}

/** Reads the desired state back from its text, as `test` will, and returns its stamp. */
async function proveClean(
  current: Loaded,
  text: string,
  lcm: Pick<Settings, 'mode' | 'frequencyMinutes'>,
  { registry }: LoadOptions,
): Promise<string> {
  const { configuration, documents } = await load(Input.ofBytes(DESIRED_FILE, text), { registry });
  const rules = { ignore: [], signIn: false, selection: undefined };
  const drift = driftOf(current, { configuration, rules }, { registry, strict: true });
  if (!hasDifferences(drift)) return stampOf(documents, lcm);
  const odd = [...drift.changes.map(({ type, key }) => `${type} ${key}`), ...drift.uncompared.map(({ type }) => type)];
  throw new RevdscError(
    `the source does not test clean against its own state, at ${odd[0]}; leave that out with --exclude`,
  );
}

function refuseClashes(paths: string[], sources: readonly Source[], force: boolean): void {
  const read = new Set(sources.flatMap((source) => (typeof source === 'string' ? realFile(source) : [])));
  const problems = paths.flatMap((file) => {
    if (read.has(realFile(file))) return { message: 'is a source; choose another folder', place: { file } };
    const message = 'exists; use --accept to take drift into the desired state, or --force to replace it';
    return !force && existsSync(file) ? { message, place: { file } } : [];
  });
  if (problems.length > 0) throw new RevdscError(problems);
}

/** Makes current state the desired state, in a folder that is fit to commit. Writes all of it or nothing. */
export async function onboard(given: Source | readonly Source[], options: OnboardOptions): Promise<Onboarded> {
  const {
    output,
    force = false,
    frequencyMinutes = FREQUENCY_MINUTES.least,
    diagnostics = new Diagnostics(),
  } = options;
  const { least, most } = FREQUENCY_MINUTES;
  if (!Number.isInteger(frequencyMinutes) || frequencyMinutes < least || frequencyMinutes > most)
    throw new RevdscError(
      `the frequency must be from ${least} to ${most} minutes, as the Local Configuration Manager takes no other`,
    );
  const sources = [given].flat();
  refuseClashes([join(output, DESIRED_FILE)], sources, force);

  const current = await load(sources, { ...options, diagnostics, keepGoing: false });
  const { configuration, leftOut } = selectLoaded(current, options, diagnostics);
  refuseEmptyBaseline(configuration, options.strict);
  const desired = [...snapshotText(configuration, DESIRED_HEADING)].join('');
  const lcm = { mode: options.lcmMode ?? 'ApplyAndMonitor', frequencyMinutes };
  const stamp = await proveClean(underNewNames(current, mappingsOf(options.map)), desired, lcm, options);

  const script = await exportFiles(configuration, {
    ...options,
    params: mappedParams(options),
    formats: scriptFormatsOf(configuration),
    purpose: 'onboard',
    lcm,
    remarks: [stamp],
    diagnostics,
  });
  const settings = settingsOf(sources, script.name, options);
  const files = [
    { path: DESIRED_FILE, content: desired },
    { path: SETTINGS_FILE, content: settingsText(settings) },
    ...script.files,
    ...(lcm.mode === 'ApplyOnly' ? [{ path: APPLIED_FILE, content: appliedMark(desired), edit: true }] : []),
    ...STARTERS.filter(({ path }) => !existsSync(join(output, path))),
  ];
  const placed = files.map((file) => ({ ...file, path: join(output, file.path) }));
  const paths = placed.map(({ path }) => path);
  const check = (): void => refuseClashes(paths, sources, force);
  // The second look is for a run at the same time.
  check();
  const { left } = await writeFiles(placed, {
    folder: output,
    job: 'onboard',
    diagnostics,
    check,
    supersedes: () => false,
  });
  for (const path of left.filter((name) => /^[^/]*\.ps1$/.test(name)))
    diagnostics.warn('is left from an earlier run; do not apply it', { file: join(output, path) });
  const { accounts, notes, modules } = script;
  return { configuration, settings, files: files.map(({ path }) => path), accounts, leftOut, notes, modules };
}
