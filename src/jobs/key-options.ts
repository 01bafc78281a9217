import { existsSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import { realFile } from '../io/file-names.js';
import { RevdscError } from '../model/problems.js';

export interface KeyOptions {
  /** A key file, which is made or extended. Names are replaced by its stand-ins. */
  anonymize?: string;
  /** A key file. Its stand-ins are replaced by their names. */
  reveal?: string;
}

export const keptFileOf = (keyFile: string): string => `${keyFile}.kept.txt`;

/** Refuses what cannot work, before a source is read. `output` is the file or folder that will be handed over. */
export function checkKeyOptions({ anonymize, reveal }: KeyOptions, output?: string): void {
  if (anonymize !== undefined && reveal !== undefined) throw new RevdscError('--anonymize cannot go with --reveal');
  const file = anonymize ?? reveal;
  if (file === undefined) return;
  if (file === '' || file === '-') throw new RevdscError('a key must be a file; give its path, as in client.key');
  if (reveal !== undefined && !existsSync(file))
    throw new RevdscError('does not exist; --reveal needs the key file that --anonymize made', { file });
  if (output === undefined) return;
  for (const path of [file, keptFileOf(file)]) {
    const way = relative(realFile(output), realFile(path));
    const isInside = way.split(sep)[0] !== '..' && !isAbsolute(way);
    if (way === '' || (isInside && anonymize !== undefined))
      throw new RevdscError(`is in the output, ${output}; the key holds the real names, so keep it elsewhere`, {
        file,
      });
  }
}

export function hasKey({ anonymize, reveal }: KeyOptions): boolean {
  return (anonymize ?? reveal) !== undefined;
}
