import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Registry } from '../../engine/registry.js';
import { catalogFiles } from '../../formats/module/catalog.js';
import { readModules } from '../../formats/module/read-module.js';
import { moduleFiles } from '../../formats/module/write-module.js';
import { writeFiles, type OutputFile } from '../../io/output.js';
import { shippedTemplate } from '../../io/templates.js';
import { RevdscError, type Diagnostics } from '../../model/problems.js';
import { findTypes } from './describe.js';

/** The TypeScript of a plugin with one resource, over a list in the dump. */
export function scaffoldResource(registry: Registry, name: string, module = `${name}Dsc`): string {
  if (!/^[A-Za-z]\w*$/.test(name))
    throw new RevdscError(`"${name}" cannot name a resource: use a letter, then letters, digits and _`);
  if (!/^[A-Za-z][\w.]*$/.test(module))
    throw new RevdscError(`"${module}" cannot name a module: use a letter, then letters, digits, _ and .`);
  const taken = registry.find(name);
  if (taken) throw new RevdscError(`${name} is a resource of ${taken.module.name} already; choose another name`);
  const plural = name
    .replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase())
    .replace(/(s|x|ch|sh)$/, '$1e')
    .replace(/([^aeiou])y$/, '$1ie');
  const section = /^(node|resource|gap)$/.test(plural) ? `${plural}List` : `${plural}s`;
  return shippedTemplate('module', 'plugin.ts.hbs')({ name, module, section });
}

async function writeInto(folder: string, files: OutputFile[], diagnostics?: Diagnostics): Promise<string[]> {
  const placed = files.map(({ path, content }) => ({ path: join(folder, path), content }));
  await writeFiles(placed, { folder, job: 'export', diagnostics });
  return placed.map(({ path }) => path);
}

/** Writes the DSC module of modelled resources into a folder, and returns the paths. Code that is there already is kept. */
export async function writeModule(
  registry: Registry,
  module: string,
  folder: string,
  diagnostics?: Diagnostics,
): Promise<string[]> {
  const schemas = findTypes(registry, { module });
  const { name } = schemas[0]!.module;
  if (schemas.some((schema) => !registry.resource(schema.name)))
    throw new RevdscError(`${name} is a DSC module already; install it instead`);
  const isKept = ({ path, isForUserToEdit }: OutputFile): boolean =>
    Boolean(isForUserToEdit) && existsSync(join(folder, path));
  return writeInto(
    folder,
    moduleFiles(name, schemas).filter((file) => !isKept(file)),
    diagnostics,
  );
}

/** Writes the interface facts of the modules in these folders as a catalog, and returns the paths. */
export async function writeCatalog(
  modulePaths: readonly string[],
  folder: string,
  diagnostics?: Diagnostics,
): Promise<string[]> {
  if (modulePaths.length === 0)
    throw new RevdscError('--write-catalog needs --module-path, the folder with the modules');
  return writeInto(folder, catalogFiles(readModules(modulePaths)), diagnostics);
}
