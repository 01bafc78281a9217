import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseIgnoreFile, parseIgnoreRule } from '../engine/compare/ignore.js';
import { mappingsOf } from '../engine/compare/mapping.js';
import { Input } from '../io/input.js';
import type { Mapping } from '../model/comparison.js';
import type { Diagnostics } from '../model/problems.js';

export const IGNORE_FILE = '.revdscignore';

export interface ComparisonFlags {
  /** Rules of the form `Type[.Property][/key]`. */
  ignore?: readonly string[];
  /** A file of rules to read in place of `.revdscignore`, or false for none. */
  ignoreFile?: string | boolean;
  /** Each as `OLD=NEW`. */
  map?: readonly (string | Mapping)[];
  signIn?: boolean;
}

export interface ComparisonSettings {
  ignore: string[];
  mappings: Mapping[];
  signIn: boolean;
}

/** Checks the flags, and reads the `.revdscignore` of each folder that has one. Later rules overrule earlier ones. */
export function comparisonSettings(
  { ignore = [], ignoreFile, map, signIn = false }: ComparisonFlags,
  { folders = ['.'], diagnostics }: { folders?: readonly string[]; diagnostics?: Diagnostics } = {},
): ComparisonSettings {
  const usual = new Map(folders.map((folder) => [resolve(folder), join(folder, IGNORE_FILE)]));
  const files =
    typeof ignoreFile === 'string'
      ? [ignoreFile]
      : [...usual.values()].filter((file) => ignoreFile !== false && existsSync(file));
  return {
    ignore: [
      ...files.flatMap((file) => parseIgnoreFile(Input.ofFile(file, diagnostics).text(), file)),
      ...ignore.map((rule) => parseIgnoreRule(rule).text),
    ],
    mappings: mappingsOf(map),
    signIn,
  };
}
