import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';

/**
 * esbuild loads all that a kit file passes on for whoever imports one name of it, even with `sideEffects: false`.
 * So each file of a platform gets a kit of its own, with only the exports that it names.
 */
export const ownKits = {
  name: 'own kits',
  setup(bundler) {
    bundler.onResolve({ filter: /\/src\/kit(-internal)?\.js$/ }, ({ path, importer, resolveDir }) => {
      const imports = [...readFileSync(importer, 'utf8').matchAll(/^(?:import|export) \{([^}]*)\} from '(.*)'/gm)];
      const names = imports.flatMap(([, list, from]) => (from === path ? valueNames(list, 0) : []));
      return {
        path: join(resolveDir, path.replace(/js$/, 'ts')),
        suffix: `?${relative(bundler.initialOptions.absWorkingDir, importer)}`,
        pluginData: names,
      };
    });
    bundler.onLoad({ filter: /kit(-internal)?\.ts$/ }, ({ path, pluginData: names }) => {
      if (!names) return undefined;
      const contents = readFileSync(path, 'utf8').replace(/^export \{([^}]*)\} from .*/gm, (statement, list) =>
        valueNames(list, -1).some((name) => names.includes(name)) ? statement : '',
      );
      return { contents, loader: 'ts' };
    });
  },
};

/** The names in `a, b as c, type D`: with `side` 0 those before an `as`, with -1 those after it. */
function valueNames(list, side) {
  return list
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item && !item.startsWith('type '))
    .map((item) => item.split(' as ').at(side));
}
