import type { OutputFile } from '../../io/output.js';
import { readPackageText } from '../../io/package-files.js';
import { compareNames } from '../../model/canonical.js';
import { listingOf, type ClassFacts, type ModuleFacts, type ModuleListing } from './facts.js';

const INDEX = 'index';

/** The modules in the catalog folders of this package. Their schemas are read only when `facts` is called. */
export function catalogModules(
  folders: string | readonly string[],
): { listing: ModuleListing; facts: () => ModuleFacts }[] {
  return [folders].flat().flatMap((folder) => {
    const read = <T>(name: string): T => JSON.parse(readPackageText(folder, `${name}.json`)) as T;
    return read<ModuleListing[]>(INDEX).map((listing) => ({ listing, facts: () => read(listing.name) }));
  });
}

/** A line an item, so that a new version of a module makes a readable diff. */
function lines(items: readonly string[]): string {
  return items.length === 0 ? '[]' : `[\n${items.join(',\n')}\n]`;
}

function withMembers(head: object, members: Record<string, string | undefined>): string {
  const written = Object.entries(members).flatMap(([name, json]) => (json ? `,"${name}":${json}` : []));
  return `${JSON.stringify(head).slice(0, -1)}${written.join('')}}`;
}

function classJson({ properties, classes, ...head }: ClassFacts & { classes?: ClassFacts[] }): string {
  return withMembers(head, {
    properties: lines(properties.map(({ description, ...facts }) => ` ${JSON.stringify(facts)}`)),
    classes: classes && lines(classes.map(classJson)),
  });
}

/** The files of a catalog. They hold the interface alone: the descriptions are the modules' own writing. */
export function catalogFiles(modules: readonly ModuleFacts[]): OutputFile[] {
  const sorted = modules.toSorted((a, b) => compareNames(a.name, b.name));
  return [
    { path: `${INDEX}.json`, content: `${JSON.stringify(sorted.map(listingOf), undefined, 1)}\n` },
    ...sorted.map(({ resources, classes, ...head }) => ({
      path: `${head.name}.json`,
      content: `${withMembers(head, { resources: lines(resources.map(classJson)), classes: lines(classes.map(classJson)) })}\n`,
    })),
  ];
}
