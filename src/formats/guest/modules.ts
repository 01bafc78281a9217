// Finds the modules that a package needs, and all their files.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../../io/file-errors.js';
import { Input } from '../../io/input.js';
import { compareText, sameName } from '../../model/canonical.js';
import { RevdscError } from '../../model/problems.js';
import { inside, outlineOf, type Part } from '../module/outline.js';
import { modulesBelow, type ModuleFolder } from '../module/read-module.js';
import { compareVersions } from '../../model/versions.js';

/** A module's name, and the versions of it that will do. */
export interface Requirement {
  name: string;
  least?: string;
  most?: string;
  /** The module whose manifest asks for it. */
  by?: string;
}

/** The parts of a field's value in a hashtable. A line that ends in a comma goes on. */
function fieldOf(table: Part[], name: string): Part[] {
  const at = table.findIndex(({ text }, index) => sameName(text, name) && table[index + 1]?.text === '=');
  const value: Part[] = [];
  for (const part of at < 0 ? [] : table.slice(at + 2)) {
    if (part.kind !== 'end') value.push(part);
    else if (value.length > 0 && value.at(-1)!.text !== ',') break;
  }
  return value;
}

function requirementsIn(parts: Part[], by: string): Requirement[] {
  return parts.flatMap((part): Requirement[] => {
    if (part.kind === 'string') return part.text === '' ? [] : [{ name: part.text, by }];
    if (part.kind !== '{') return requirementsIn(inside(part), by);
    const field = (name: string): string | undefined => fieldOf(part.parts, name)[0]?.text;
    const exact = field('RequiredVersion');
    const most = exact ?? field('MaximumVersion')?.replace('*', String(Number.MAX_SAFE_INTEGER));
    return [{ name: field('ModuleName') ?? '', least: exact ?? field('ModuleVersion'), most, by }];
  });
}

export function requirementsOf({ name, manifest }: ModuleFolder): Requirement[] {
  if (manifest === undefined) return [];
  const table = outlineOf(Input.ofFile(manifest).text(), manifest).find(({ kind }) => kind === '{');
  return requirementsIn(fieldOf(inside(table), 'RequiredModules'), name);
}

export function meets({ version }: ModuleFolder, { least, most }: Requirement): boolean {
  return (!least || compareVersions(version, least) >= 0) && (!most || compareVersions(version, most) <= 0);
}

/** The modules in some folders, the highest version first. Of two with one version, that of the later folder. */
export function installedModules(folders: readonly string[]): ModuleFolder[] {
  return folders
    .toReversed()
    .flatMap(modulesBelow)
    .sort((a, b) => compareVersions(b.version, a.version));
}

export interface ModuleFile {
  /** Within the module, with forward slashes. That of an empty folder ends in one. */
  path: string;
  /** Undefined for an empty folder. */
  file?: string;
  size: number;
}

/** Everything in a folder, in one order on every system. Links are followed, as a package cannot hold them. */
export function filesOf(folder: string, prefix = '', above: readonly string[] = []): ModuleFile[] {
  let file = folder;
  try {
    const real = realpathSync(folder);
    if (above.includes(real)) throw new RevdscError('is a link to a folder that holds it', { file });
    const names = readdirSync(folder).sort(compareText);
    if (names.length === 0) return [{ path: prefix, size: 0 }];
    return names.flatMap((name) => {
      const stats = statSync((file = join(folder, name)));
      if (stats.isDirectory()) return filesOf(file, `${prefix}${name}/`, [...above, real]);
      if (!stats.isFile()) throw new RevdscError('is neither a file nor a folder, so it cannot be packed', { file });
      return { path: prefix + name, file, size: stats.size };
    });
  } catch (error) {
    throw error instanceof RevdscError ? error : fileError(error, 'read it', file);
  }
}
