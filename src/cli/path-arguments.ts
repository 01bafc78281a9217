// Loaded on every start.
import { existsSync } from 'node:fs';
import type { Command } from 'commander';

/** An argument is known for a path by its name in the command's usage. */
export const PATH_ARGUMENT = /^(sources?|dump|dir|file|form|package|templates)$/;

export function valuesOf(command: Command, names: RegExp): string[] {
  return command.registeredArguments.flatMap((argument, index) =>
    names.test(argument.name()) ? ((command.processedArgs[index] as string | string[] | undefined) ?? []) : [],
  );
}

function hasWildcard(path: string): boolean {
  // \\?\ starts a long path on Windows.
  return /[*?]/.test(path.replace(/^\\\\\?\\/, '')) && !/^[a-z][\w+.-]+:\/\//i.test(path) && !existsSync(path);
}

/** cmd and PowerShell pass `*` and `?` on as they are. */
export async function expandPathArguments(command: Command): Promise<void> {
  // Git names a file that may be gone.
  if (command.opts().git || !valuesOf(command, PATH_ARGUMENT).some(hasWildcard)) return;
  const { expandWildcards } = await import('../io/wildcards.js');
  const { labelled } = await import('./messages.js');
  const refuse = (path: string, cause: string): never =>
    command.error(labelled('error', `${path}: ${cause}`).trimEnd());
  const expand = (path: string): string[] => {
    const found = hasWildcard(path) ? expandWildcards(path) : [path];
    return found.length > 0 ? found : refuse(path, 'matches no file or folder');
  };
  const expandToOne = (path: string): string => {
    const found = expand(path);
    return found.length === 1 ? found[0]! : refuse(path, `matches ${found.length} files, where one is needed`);
  };
  for (const [index, argument] of command.registeredArguments.entries()) {
    const given = command.processedArgs[index] as string | string[] | undefined;
    if (given === undefined || !PATH_ARGUMENT.test(argument.name())) continue;
    command.processedArgs[index] = Array.isArray(given) ? given.flatMap(expand) : expandToOne(given);
  }
}
