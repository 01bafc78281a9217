import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { z } from 'zod';
import { yamlFields } from '../../formats/yaml/write.js';
import { Input } from '../../io/input.js';
import { conform } from '../../model/conform.js';
import { RevdscError, didYouMean, type Diagnostics } from '../../model/problems.js';
import { isObject, own } from '../../model/values.js';
import type { LoadOptions } from '../../sources/load.js';
import { FREQUENCY_MINUTES, LCM_MODES } from './lcm.js';
import { FLAG_GROUPS, flagOptions, flagSettings, flagsShape } from './recorded-flags.js';

export const FOLDER_FORMAT_VERSION = 1;
export const SETTINGS_FILE = 'settings.yaml';
export const DESIRED_FILE = 'desired.yaml';
/** ApplyOnly applies a desired state once. This file says which one it has applied. */
export const APPLIED_FILE = '.revdsc-applied';

export function appliedMark(desiredText: string): string {
  return `${createHash('sha256').update(desiredText.replaceAll('\r\n', '\n')).digest('hex')}\n`;
}

// A folder is data, so it can neither load a plugin nor allow a password to be sent in the clear.
const settingsSchema = z.object({
  formatVersion: z.int().min(1),
  name: z.string().optional(),
  source: z.array(z.string().min(1)).optional(),
  map: z.array(z.object({ from: z.string().min(1), to: z.string() })).optional(),
  data: z.string().optional(),
  ...(flagsShape as object),
  mode: z.enum(LCM_MODES),
  frequencyMinutes: z.int().min(FREQUENCY_MINUTES.least).max(FREQUENCY_MINUTES.most),
  strict: z.boolean().optional(),
  secret: z.array(z.string()).optional(),
  notSecret: z.array(z.string()).optional(),
  script: z
    .object({
      standalone: z.boolean().optional(),
      azureAutomation: z.boolean().optional(),
      certificate: z.string().optional(),
      params: z.record(z.string(), z.string()).optional(),
      templates: z.string().optional(),
      pinModules: z.boolean().optional(),
    })
    .optional(),
});

/** The settings that record the platforms' flags, as far as programs can rely on them. */
interface FlagSettings extends Pick<LoadOptions, 'url'> {
  directory?: Pick<LoadOptions, 'bindDn' | 'caFile' | 'serverName' | 'base'>;
}

export type Settings = z.infer<typeof settingsSchema> & FlagSettings;

const COMMENTS: Partial<Record<keyof Settings, string>> = {
  source: 'Where monitor reads current state, relative to this folder.',
  map: 'The new names under which that source is read. Remove this if you make the second environment the source.',
  mode: `One of ${LCM_MODES.join(', ')}.`,
  strict: 'Whether instances that desired.yaml does not name count as drift.',
  secret: 'Further values to withhold, each as Type.Property or Type.Property/key.',
  notSecret: 'Values in which no secret is looked for.',
  ...Object.fromEntries(FLAG_GROUPS.map(({ setting, comment }) => [setting, comment])),
  script: 'How the script is written again after onboard --accept.',
};

export const isUrl = (source: string): boolean => /^[a-z][a-z0-9+.-]+:\/\//i.test(source);

/** A path as a folder records it, so that the folder can be moved with its source or checked out elsewhere. */
export function recordedPath(folder: string, path: string): string {
  if (!isUrl(path)) return relative(resolve(folder), resolve(path)).replaceAll(sep, '/');
  return path.replace(/^([^/]*\/\/[^/:@]*):[^/]*@/, '$1@');
}

export function settingsText(settings: Settings): string {
  const fields = Object.entries(settings).filter(([, value]) => value !== undefined);
  const lines = fields.map(([name, value]) => {
    const comment = COMMENTS[name as keyof Settings];
    return (comment ? `# ${comment}\n` : '') + yamlFields({ [name]: value });
  });
  return `# Settings of revdsc test, apply and monitor for this folder.\n${lines.join('')}`;
}

/** The options for reading a folder's source: those given, and for the rest what the folder records. */
export function withRecorded<Options extends object>(given: Options, settings: Settings): Options {
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  return { data: settings.data, ...flagOptions(settings), ...Object.fromEntries(stated) } as Options;
}

export function isOnboarded(folder: string): boolean {
  return existsSync(join(folder, DESIRED_FILE)) && existsSync(join(folder, SETTINGS_FILE));
}

/** The settings of an onboarded folder, with their paths made usable from here. */
export async function readSettings(folder: string, diagnostics?: Diagnostics): Promise<Settings> {
  if (!isOnboarded(folder)) {
    const message = `is not an onboarded folder: expected ${DESIRED_FILE} and ${SETTINGS_FILE}, which "revdsc onboard" writes`;
    throw new RevdscError(message, { file: folder });
  }
  const file = join(folder, SETTINGS_FILE);
  const { readAnyYaml } = await import('../../formats/yaml/read-any.js');
  const { value } = readAnyYaml(Input.ofFile(file, diagnostics).text(), file);
  if (!isObject(value)) throw new RevdscError('is not a mapping of settings', { file });
  if (Number(value.formatVersion) > FOLDER_FORMAT_VERSION) {
    const message = `is ${Number(value.formatVersion)}, but this revdsc reads up to ${FOLDER_FORMAT_VERSION}; upgrade revdsc`;
    throw new RevdscError(message, { file, path: 'formatVersion' });
  }

  const { value: settings, faults } = conform(settingsSchema, value);
  const unknownIn = (object: unknown, shape: object, prefix: string): typeof faults =>
    Object.keys(isObject(object) ? object : {})
      .filter((name) => !Object.hasOwn(shape, name))
      .map((name) => ({ path: prefix + name, message: `is not a setting${didYouMean(name, Object.keys(shape))}` }));
  const problems = [
    ...faults,
    ...unknownIn(settings, settingsSchema.shape, ''),
    ...FLAG_GROUPS.flatMap(({ setting, shape }) => unknownIn(own(settings, setting), shape, `${setting}.`)),
    ...unknownIn(settings.script, settingsSchema.shape.script.unwrap().shape, 'script.'),
  ];
  if (problems.length > 0)
    throw new RevdscError(problems.map(({ path, message }) => ({ message, place: { file, path } })));

  const usable = (path: string): string => (isUrl(path) || isAbsolute(path) ? path : join(folder, path));
  const { source, data, script } = settings;
  return {
    ...settings,
    source: source?.map(usable),
    data: data && usable(data),
    ...flagSettings(flagOptions(settings), usable),
    script: { ...script, templates: script?.templates && usable(script.templates) },
  };
}
