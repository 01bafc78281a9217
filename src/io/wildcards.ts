import { existsSync, readdirSync } from 'node:fs';
import { join, parse, sep } from 'node:path';
import { compareText } from '../model/canonical.js';
import { globMatcher } from '../model/globs.js';
import { isKeptCopy } from './copies.js';
import { fileError } from './file-errors.js';

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder || '.').sort(compareText);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return [];
    throw fileError(error, 'read it', folder);
  }
}

/** The paths that a pattern matches, in order. As on Windows, `*` and `?` match in any case, and brackets are only text. */
export function expandWildcards(pattern: string): string[] {
  const { root } = parse(pattern);
  let found = [root];
  for (const step of pattern.slice(root.length).split(sep === '/' ? '/' : /[\\/]/)) {
    const matches = /[*?]/.test(step) && globMatcher(step);
    // Hidden files are locks, drafts and version control's.
    const isMatch = (name: string): boolean =>
      matches && matches(name) && (step[0] === '.' || name[0] !== '.') && (step.endsWith('.bak') || !isKeptCopy(name));
    found = found.flatMap((folder) =>
      (matches ? entriesOf(folder).filter(isMatch) : [step]).map((name) =>
        // `join` would turn C:, that drive's current folder, into its root.
        folder === root ? root + name : join(folder, name),
      ),
    );
  }
  return found.filter((path) => existsSync(path));
}
