// Writes an onboarded folder's script again.
import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { withoutUnmodelled } from '../../engine/capture-unmodelled.js';
import { Fingerprint, fingerprintOf } from '../../io/fingerprint.js';
import { Input } from '../../io/input.js';
import { readLedger } from '../../io/ledger.js';
import { batches, writeFiles, type OutputFile } from '../../io/output.js';
import { Diagnostics, RevdscError } from '../../model/problems.js';
import type { Loaded, LoadOptions } from '../../sources/load.js';
import { withLockedFile } from '../change-dump-file.js';
import { exportFiles } from '../export-files.js';
import type { ScriptChoices } from '../onboard.js';
import { loadDesired } from './desired-state.js';
import { scriptFormatsOf } from './script-format.js';
import { DESIRED_FILE, readSettings, type Settings } from './settings.js';
import { hasBlocksOf, scriptIn, stampOf } from './stamp.js';

export interface RebuildOptions extends Omit<LoadOptions, 'keepGoing'>, Pick<ScriptChoices, 'allowExpressions'> {
  /** Replace the script and its data file even where they were edited. */
  force?: boolean;
  /** Work out the change, and write nothing. */
  whatIf?: boolean;
}

export type State = Pick<Loaded, 'configuration' | 'documents'>;

interface ScriptFile extends OutputFile {
  content: Buffer;
  fingerprint: string;
}

async function scriptFilesOf(
  { configuration, documents }: State,
  settings: Settings,
  { diagnostics, allowExpressions }: Partial<RebuildOptions>,
): Promise<ScriptFile[]> {
  const { name, mode, frequencyMinutes, script } = settings;
  const { files } = await exportFiles(withoutUnmodelled(configuration), {
    ...script,
    name,
    allowExpressions,
    formats: scriptFormatsOf(configuration),
    purpose: 'onboard',
    lcm: { mode, frequencyMinutes },
    remarks: [stampOf(documents, settings)],
    diagnostics,
  });
  return files.map((file) => {
    const content = Buffer.concat(Array.from(batches(file.content), (batch) => Buffer.from(batch)));
    const fingerprint = new Fingerprint();
    fingerprint.add(content);
    return { ...file, content, fingerprint: fingerprint.finish() };
  });
}

/** The files that the folder lacks or has in another form. The ledger tells of each what revdsc last wrote there. */
function outdated(folder: string, files: ScriptFile[]): { file: ScriptFile; present?: string; written?: string }[] {
  const ledger = readLedger(folder);
  return files.flatMap((file) => {
    const [path, entry] = [join(folder, file.path), ledger.get(file.path)];
    const present = existsSync(path) ? (fingerprintOf(path) ?? 'unreadable') : undefined;
    if (present === file.fingerprint || (present && file.isForUserToEdit)) return [];
    return { file, present, written: entry?.job === 'onboard' ? entry.fingerprint : undefined };
  });
}

const plainText = (input: Input): string => input.text().replaceAll('\r\n', '\n');
const isDataFile = ({ path }: OutputFile): boolean => extname(path) === '.psd1' && !path.includes('/');

/** The files of the script for a changed desired state, but for those that someone has edited. */
export async function filesAfterChange(
  folder: string,
  [before, after]: [State, State],
  settings: Settings,
  options: RebuildOptions,
): Promise<OutputFile[]> {
  let earlier: ScriptFile[] | undefined;
  let hasSameBlocks: boolean | undefined;
  const replaceable = async (file: ScriptFile, isListed: boolean): Promise<OutputFile | undefined> => {
    const text = plainText(Input.ofFile(join(folder, file.path)));
    const isText = ({ path, content }: ScriptFile): boolean =>
      path === file.path && plainText(Input.ofBytes(path, content)) === text;
    if (isText(file)) return undefined;
    earlier ??= await scriptFilesOf(before, settings, { ...options, diagnostics: undefined }).catch((error: unknown) =>
      error instanceof RevdscError ? [] : Promise.reject(error),
    );
    const isOwn = earlier!.some(isText);
    if (isOwn || options.force) return { ...file, isOwn };
    // An earlier revdsc wrote other bytes and kept no ledger. The writer keeps a copy, in case a comment was added.
    const script = !isListed && !isDataFile(file) && scriptIn(folder, settings);
    if (script && (hasSameBlocks ??= await hasBlocksOf(script, before.configuration, settings, options))) return file;
    const message = `is not as revdsc would have written it from ${DESIRED_FILE}, so it is left alone; --force writes it again`;
    options.diagnostics?.warn(message, { file: join(folder, file.path) });
    return undefined;
  };

  const files: (OutputFile | undefined)[] = [];
  for (const { file, present, written } of outdated(folder, await scriptFilesOf(after, settings, options)))
    files.push(!present || present === written ? file : await replaceable(file, written !== undefined));
  return files.filter((file) => file !== undefined);
}

/**
 * Writes an onboarded folder's script again from its desired state, and keeps a copy of one that was edited.
 * Returns the files that changed, relative to the folder.
 */
export async function rebuildScript(folder: string, given: RebuildOptions): Promise<string[]> {
  const { registry, diagnostics = new Diagnostics(), force, whatIf } = given;
  const settings = await readSettings(folder, diagnostics);
  const rebuild = async (): Promise<string[]> => {
    const desired = await loadDesired(folder, { registry, diagnostics });
    // An edit of the data file stays for as long as revdsc has nothing new to put there.
    const files = outdated(folder, await scriptFilesOf(desired, settings, { ...given, diagnostics })).flatMap(
      ({ file, present, written }) =>
        !force && present && isDataFile(file) && written === file.fingerprint ? [] : file,
    );
    const placed = files.map((file) => ({ ...file, path: join(folder, file.path) }));
    if (!whatIf) await writeFiles(placed, { folder, job: 'onboard', diagnostics });
    return files.map(({ path }) => path);
  };
  return whatIf ? rebuild() : withLockedFile(join(folder, DESIRED_FILE), rebuild);
}
