import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import Handlebars from 'handlebars';

/** Compiling the templates would take a fifth of a small export. */
export const precompiledTemplates = {
  name: 'precompiled templates',
  setup: (bundler) =>
    bundler.onLoad({ filter: /precompiled-templates\.ts$/ }, () => {
      const templates = join(bundler.initialOptions.absWorkingDir, 'templates');
      const read = (...path) => readFileSync(join(templates, ...path), 'utf8').replaceAll('\r\n', '\n');
      const members = Object.entries(JSON.parse(read('handlebars.json'))).flatMap(([folder, options]) =>
        readdirSync(join(templates, folder))
          .filter((name) => name.endsWith('.hbs'))
          .map((name) => `'${folder}/${name}': ${Handlebars.precompile(read(folder, name), { ...options })}`),
      );
      return { contents: `export const precompiled = { ${members.join(',\n')} };` };
    }),
};

const ON_DEMAND = /createRequire\(import\.meta\.url\)(?=\(')/g;

/** Synchronous code loads a library on demand through `createRequire`, which esbuild would not follow. */
export const librariesOnDemand = {
  name: 'libraries on demand',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(ON_DEMAND, 'require'),
      loader: 'ts',
    })),
};
