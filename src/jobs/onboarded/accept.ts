import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { withoutUnmodelled } from '../../engine/capture-unmodelled.js';
import { ignoreMatcher } from '../../engine/compare/ignore.js';
import { Input } from '../../io/input.js';
import { writeFiles, type OutputFile } from '../../io/output.js';
import type { Change } from '../../model/comparison.js';
import type { Configuration } from '../../model/configuration.js';
import { selector } from '../../engine/select.js';
import { splitGlob } from '../../model/globs.js';
import { Diagnostics, RevdscError } from '../../model/problems.js';
import { load, loadConfiguration, type Loaded, type LoadOptions } from '../../sources/load.js';
import type { Source } from '../../sources/read-source.js';
import { withLockedFile, type Replace } from '../change-dump-file.js';
import { exportFiles } from '../export-files.js';
import type { ScriptChoices } from '../onboard.js';
import { driftOf } from '../test.js';
import { loadDesired, type DesiredState } from './desired-state.js';
import { withAccepted } from './edit-snapshot.js';
import { asOnboarded } from './mapped-source.js';
import { scriptFormatsOf } from './script-format.js';
import { DESIRED_FILE, readSettings, withRecorded, type Settings } from './settings.js';

export interface AcceptOptions extends Omit<LoadOptions, 'keepGoing'>, Pick<ScriptChoices, 'allowExpressions'> {
  /** The default is what the folder's settings name. */
  sources?: readonly Source[];
  /** Take unmanaged instances even where a glob names no key. */
  strict?: boolean;
  /** Replace the script and its data file even where they were edited. */
  force?: boolean;
}

export interface Accepted {
  accepted: Change[];
  /** The drift that is left, in instances. */
  remaining: number;
  /** Relative to the folder. */
  files: string[];
}

/** The drift that the globs choose. A glob without a key does not mean "manage all of this type" unless strict. */
function chosenDrift(
  current: Loaded,
  desired: DesiredState,
  globs: readonly string[],
  options: AcceptOptions,
): Change[] {
  const isChosen = ignoreMatcher(globs);
  const named = ignoreMatcher(globs.filter((glob) => glob.startsWith('!') || /[^*]/.test(splitGlob(glob).key ?? '')));
  const { selection } = desired.configuration;
  const asExported = selector(selection ?? { mode: 'full', include: [], exclude: [] });
  const drift = driftOf(current, desired, { ...options, strict: true, clear: options.strict && desired.whole });
  const uncovered = drift.uncompared.flatMap(({ side, instances }) => (side === 'to' ? instances : []));
  const strays = uncovered.flatMap((from): Change | [] => {
    const { schema, node, key } = from;
    return named(schema.name, key) ? { type: schema.name, node, key, change: 'removed', from, properties: [] } : [];
  });

  return [...drift.changes, ...strays].flatMap((change) => {
    const { type, key, from, to } = change;
    if (!to)
      return (options.strict ? isChosen : named)(type, key) ? { ...change, from: asExported(from!) ?? from } : [];
    if (change.change !== 'changed') return isChosen(type, key) ? change : [];
    const properties = change.properties.filter(({ path }) => isChosen(type, key, path));
    return properties.length > 0 ? { ...change, properties } : [];
  });
}

const textOf = ({ content }: OutputFile): string =>
  typeof content === 'string' || content instanceof Uint8Array
    ? Buffer.from(content).toString()
    : [...content].join('');

const plainText = (text: string): string => text.replace(/^\ufeff/, '').replaceAll('\r\n', '\n');

/** The script's new files, but for those that someone has edited. */
async function scriptFilesFor(
  folder: string,
  [before, after]: Configuration[],
  { name, mode, frequencyMinutes, script }: Settings,
  { diagnostics, force, allowExpressions }: AcceptOptions,
): Promise<OutputFile[]> {
  const how = {
    ...script,
    name,
    allowExpressions,
    formats: scriptFormatsOf(after!),
    purpose: 'onboard' as const,
    lcm: { mode, frequencyMinutes },
  };
  const earlier = await exportFiles(before!, how).then(
    ({ files }) => new Map(files.map((file) => [file.path, plainText(textOf(file))])),
    (error: unknown) => (error instanceof RevdscError ? undefined : Promise.reject(error)),
  );
  const { files } = await exportFiles(after!, { ...how, diagnostics });
  return files.flatMap((file) => {
    const [path, content] = [join(folder, file.path), textOf(file)];
    const present = existsSync(path) ? plainText(Input.ofFile(path).text()) : undefined;
    if (present === plainText(content)) return [];
    const isOwn = present === earlier?.get(file.path);
    if (force || present === undefined || isOwn) return { path: file.path, content, isOwn };
    const message = `is not as revdsc would have written it from ${DESIRED_FILE}, so it is left alone; --force writes it again`;
    diagnostics?.warn(message, { file: path });
    return [];
  });
}

/** Takes the drift that the globs (`Type[.Property][/key]`) choose into an onboarded folder's desired state and script. */
export async function acceptDrift(folder: string, globs: readonly string[], given: AcceptOptions): Promise<Accepted> {
  const { registry, diagnostics = new Diagnostics() } = given;
  const settings = await readSettings(folder, diagnostics);
  const sources = given.sources?.length ? given.sources : settings.source;
  if (!sources) throw new RevdscError('its settings name no source, so give one', { file: folder });
  const options = { ...withRecorded(given, settings), diagnostics, strict: given.strict ?? settings.strict };
  const file = join(folder, DESIRED_FILE);
  const placing = { folder, job: 'onboard', diagnostics };

  const accept = async (replace: Replace): Promise<Accepted> => {
    const desired = await loadDesired(folder, { registry, diagnostics, unmodelled: true });
    const current = asOnboarded(await load(sources, { ...options, unmodelled: true }), sources, settings, diagnostics);
    const accepted = chosenDrift(current, desired, globs, options);
    if (accepted.length === 0) diagnostics.warn(`no drift matches ${globs.join(', ')}`);

    const old = Input.ofFile(file).text();
    const text = accepted.length > 0 ? withAccepted(old, desired.documents[0]!, accepted) : old;
    const configuration = await loadConfiguration(Input.ofBytes(file, text), { registry, unmodelled: true });
    const edited = { ...desired, configuration };
    const [was, remaining] = [desired, edited].map(
      (state) => driftOf(current, state, { ...options, clear: options.strict && desired.whole }).changes,
    );
    const earlier = new Set(was!.map(({ type, node, key }) => [type, node, key].join('\0')));
    const odd =
      chosenDrift(current, edited, globs, options)[0] ??
      remaining!.find(({ type, node, key }) => !earlier.has([type, node, key].join('\0')));
    if (odd)
      throw new RevdscError(`cannot be edited to agree on ${odd.type} ${odd.key}; is it shared through an alias?`, {
        file,
      });

    const script = await scriptFilesFor(
      folder,
      [desired.configuration, configuration].map(withoutUnmodelled),
      settings,
      options,
    );
    const along = script.map((one) => ({ ...one, path: join(folder, one.path) }));
    if (text === old) await writeFiles(along, placing);
    else await replace(text, { edit: true, along });
    const files = [...(text === old ? [] : [DESIRED_FILE]), ...script.map(({ path }) => path)];
    return { accepted, remaining: remaining!.length, files };
  };
  return withLockedFile(file, accept, { ...placing, backup: false });
}
