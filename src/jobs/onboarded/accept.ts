import { join } from 'node:path';
import { Input } from '../../io/input.js';
import type { Change, Comparison } from '../../model/comparison.js';
import { Diagnostics, RevdscError } from '../../model/problems.js';
import { load } from '../../sources/load.js';
import type { Source } from '../../sources/read-source.js';
import { writeFiles } from '../../io/output.js';
import { withLockedFile, type Replace } from '../change-dump-file.js';
import { driftOf } from '../test.js';
import { choiceOf, choiceOfAnswers, chosenDrift, chosenStrays, questionsOn, warnOfIdleGlobs } from './choose-drift.js';
import type { Question } from './choose-drift.js';
import { loadDesired, type DesiredState } from './desired-state.js';
import { withAccepted } from './edit-snapshot.js';
import { asOnboarded } from './mapped-source.js';
import { filesAfterChange, type RebuildOptions } from './rebuild.js';
import { DESIRED_FILE, readSettings, withRecorded } from './settings.js';

export interface AcceptOptions extends RebuildOptions {
  /** The default is what the folder's settings name. */
  sources?: readonly Source[];
  /** Take unmanaged instances even where a glob names no key. */
  strict?: boolean;
  /** Is given all that the globs choose, and returns what of it is to be accepted. */
  review?: (questions: Question[]) => Promise<Question[]>;
}

export interface Accepted {
  accepted: Change[];
  /** The drift that is left, in instances. */
  remaining: number;
  /** Relative to the folder. */
  files: string[];
}

const idOf = ({ type, node, key }: Change): string => [type, node, key].join('\0');

/**
 * Takes the drift that the globs (`Type[.Property[[item]]][/key][ on node]`) choose into an onboarded folder's
 * desired state and script.
 */
export async function acceptDrift(folder: string, globs: readonly string[], given: AcceptOptions): Promise<Accepted> {
  const { registry, diagnostics = new Diagnostics(), review, whatIf } = given;
  const settings = await readSettings(folder, diagnostics);
  const sources = given.sources?.length ? given.sources : settings.source;
  if (!sources) throw new RevdscError('its settings name no source, so give one', { file: folder });
  const options = { ...withRecorded(given, settings), diagnostics, strict: given.strict ?? settings.strict };
  const file = join(folder, DESIRED_FILE);
  const placing = { folder, job: 'onboard', diagnostics };
  const reported = ({ changes }: Comparison): Change[] => changes.filter(({ to }) => to ?? options.strict);

  /** A function of its own, so that current state can be freed before the script is written. */
  const edit = async (
    desired: DesiredState,
    old: string,
  ): Promise<Omit<Accepted, 'files'> & { text: string; edited: DesiredState }> => {
    const current = asOnboarded(await load(sources, { ...options, unmodelled: true }), sources, settings, diagnostics);
    const driftFrom = (state: DesiredState): Comparison =>
      driftOf(current, state, { ...options, strict: true, clear: options.strict && desired.whole });
    const drift = driftFrom(desired);
    let choice = choiceOf(globs, options.strict);
    const strays = chosenStrays(drift, globs);
    let accepted = [...chosenDrift(drift, desired, choice), ...strays];
    const candidates =
      reported(drift).length > 0 && !globs.some((glob) => glob.includes('/')) ? reported(drift) : drift.changes;
    if (!review || globs.join() !== '*') warnOfIdleGlobs(globs, accepted, candidates, diagnostics);
    if (review) {
      choice = choiceOfAnswers(await review(questionsOn(accepted)));
      accepted = [...chosenDrift(drift, desired, choice), ...strays.filter((stray) => choice.manages(stray))];
    }
    if (accepted.length === 0) return { accepted, remaining: reported(drift).length, text: old, edited: desired };

    const text = withAccepted(old, desired.documents[0]!, accepted, current.configuration.byHand);
    const { configuration, documents } = await load(Input.ofBytes(file, text), { registry, unmodelled: true });
    const edited = { ...desired, configuration, documents };
    const left = driftFrom(edited);
    const earlier = new Set(reported(drift).map(idOf));
    const odd = chosenDrift(left, edited, choice)[0] ?? reported(left).find((change) => !earlier.has(idOf(change)));
    if (!odd) return { accepted, remaining: reported(left).length, text, edited };
    throw new RevdscError(`cannot be edited to agree on ${odd.type} ${odd.key}; is it shared through an alias?`, {
      file,
    });
  };

  const accept = async (replace?: Replace): Promise<Accepted> => {
    const desired = await loadDesired(folder, { registry, diagnostics, unmodelled: true });
    const old = Input.ofFile(file).text();
    const { text, edited, ...result } = await edit(desired, old);
    const script =
      text !== old || options.force ? await filesAfterChange(folder, [desired, edited], settings, options) : [];
    const along = script.map((one) => ({ ...one, path: join(folder, one.path) }));
    if (replace) await (text === old ? writeFiles(along, placing) : replace(text, { edit: true, along }));
    return { ...result, files: [...(text === old ? [] : [DESIRED_FILE]), ...script.map(({ path }) => path)] };
  };
  return whatIf ? accept() : withLockedFile(file, accept, { ...placing, backup: false });
}
