import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Input } from '../../../io/input.js';
import { sameName } from '../../../model/canonical.js';
import { nearestVersion, compareVersions } from '../../../model/versions.js';
import type { ReadContext } from '../../format.js';
import type { Run } from './evaluate/run.js';
import { findFile } from './neighbours.js';
import type { Source } from './syntax/source.js';
import { parseScript } from './syntax/statements.js';
import { walk, type ConfigurationSyntax } from './syntax/tree.js';

type Import = Run['imports'][number];

function foldersIn(folder: string, isWanted: (name: string) => boolean): string[] {
  try {
    return readdirSync(folder).filter(isWanted).sort();
  } catch {
    return [];
  }
}

/** The composite's file in a module's folder, which may hold a folder for each version. */
function fileIn(module: string, type: string, version: string | undefined): string | undefined {
  const versions = foldersIn(module, (name) => /^\d+(\.\d+)+$/.test(name)).sort((a, b) => compareVersions(b, a));
  const chosen = version && versions.length > 0 ? nearestVersion(version, versions, (one) => one) : versions[0];
  return findFile(join(module, chosen ?? ''), `DSCResources/${type}/${type}.schema.psm1`);
}

/** One that builds its blocks from text shows none, and is better kept as the block that uses it. */
function hasBlocks({ script }: ConfigurationSyntax): boolean {
  let found = false;
  walk(script, ({ kind }) => !(found ||= kind === 'block'));
  return found;
}

/** Finds and parses the composite resources of the modules that a script imports. */
export class Composites {
  readonly #found = new Map<string, ConfigurationSyntax | undefined>();
  readonly #folders: string[];

  constructor(
    script: Input,
    private readonly source: Source,
    private readonly context: ReadContext,
  ) {
    const here = script.path ? [dirname(script.path), join(dirname(script.path), '..')] : [];
    const given = context.types.modulePaths ?? [];
    // A path that was given may be the module itself, or one of its versions.
    this.#folders = [
      ...given.flatMap((folder) => [folder, join(folder, '..'), join(folder, '..', '..')]),
      ...here.flatMap((folder) => [folder, join(folder, 'Modules')]),
    ];
  }

  find(type: string, imports: readonly Import[]): ConfigurationSyntax | undefined {
    if (!this.#found.has(type)) this.#found.set(type, this.#read(type, imports));
    return this.#found.get(type);
  }

  #read(type: string, imports: readonly Import[]): ConfigurationSyntax | undefined {
    const [file] = imports.flatMap(({ name, version }) =>
      this.#folders.flatMap((folder) =>
        foldersIn(folder, (entry) => sameName(entry, name)).flatMap(
          (entry) => fileIn(join(folder, entry), type, version) ?? [],
        ),
      ),
    );
    if (file === undefined) return undefined;
    const start = this.source.append(file, Input.ofFile(file, this.context.diagnostics).text());
    return parseScript(this.source, start).configurations.find((one) => sameName(one.name, type) && hasBlocks(one));
  }
}
