// An onboarded folder's script says which desired state it was written from, so that `test` can tell when it is stale.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { withoutUnmodelled } from '../../engine/capture-unmodelled.js';
import { compare } from '../../engine/compare/compare.js';
import { foldOntoOneNode } from '../../engine/standalone.js';
import { stringifyJson } from '../../formats/json.js';
import { Input } from '../../io/input.js';
import type { Configuration, ConfigurationDocument } from '../../model/configuration.js';
import { Diagnostics, RevdscError } from '../../model/problems.js';
import { loadConfiguration, type LoadOptions } from '../../sources/load.js';
import type { DesiredState } from './desired-state.js';
import { DESIRED_FILE, type Settings } from './settings.js';

const OPENING = `Written from the ${DESIRED_FILE} with the checksum `;

/** A comment for the script. It rests on the values as they are written, so comments and layout have no part in it. */
export function stampOf(
  documents: readonly ConfigurationDocument[],
  { mode, frequencyMinutes }: Pick<Settings, 'mode' | 'frequencyMinutes'>,
): string {
  const hash = createHash('sha256').update(`${mode} ${frequencyMinutes}`);
  const sortedNames = new Map<string, string[]>();
  for (const { type, node, dependsOn = [], builtIn = false, properties } of documents.flatMap(({ rows }) => rows)) {
    const layout = Object.keys(properties).join();
    const names = sortedNames.get(layout) ?? sortedNames.set(layout, Object.keys(properties).sort()).get(layout)!;
    let text = `\n${type}\0${node}\0${builtIn}\0${dependsOn.join('\0')}`;
    for (const name of names) {
      const value = properties[name];
      text += `\0${name}=${typeof value === 'object' ? stringifyJson(value, 0) : String(value)}`;
    }
    hash.update(text);
  }
  return `${OPENING}${hash.digest('hex').slice(0, 16)}.`;
}

export function scriptIn(folder: string, { name }: Settings): string | undefined {
  return ['ps1', 'dsc.yaml'].map((ending) => join(folder, `${name}.${ending}`)).find((path) => existsSync(path));
}

/** Whether a script's blocks are those of a desired state, whichever version of revdsc wrote them. */
export async function hasBlocksOf(
  script: string,
  desired: Configuration,
  settings: Settings,
  { registry }: LoadOptions,
): Promise<boolean> {
  const wanted = withoutUnmodelled(desired);
  const goal = settings.script?.standalone ? foldOntoOneNode(wanted, new Diagnostics()) : wanted;
  // What either says that it left out is a difference here.
  const whole = (one: Configuration): Configuration => ({
    ...one,
    collected: undefined,
    selection: undefined,
    gaps: [],
  });
  try {
    return compare(whole(await loadConfiguration(script, { registry })), whole(goal)).changes.length === 0;
  } catch (error) {
    if (error instanceof RevdscError) return false;
    throw error;
  }
}

export async function warnOfStaleScript(desired: DesiredState, options: LoadOptions): Promise<void> {
  const { folder, settings, documents } = desired;
  const script = folder !== undefined && settings && scriptIn(folder, settings);
  if (!script) return;
  const bytes = Input.ofFile(script).bytes();
  // A script of the first release has no stamp, so it is read instead.
  const isFresh =
    bytes.lastIndexOf(OPENING) >= 0
      ? bytes.lastIndexOf(stampOf(documents, settings)) >= 0
      : await hasBlocksOf(script, desired.unmapped, settings, options);
  const message = `is stale, as it was not written from today's ${DESIRED_FILE} and settings; write it again with: revdsc onboard -o "${folder}" --rebuild`;
  if (!isFresh) options.diagnostics?.warn(message, { file: script });
}
