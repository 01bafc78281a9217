// Bundles revdsc and its libraries into one script, and builds the small launcher that loads it.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { ownKits } from './own-kits.js';
import { librariesOnDemand, precompiledTemplates } from './plugins.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const COMMON = { absWorkingDir: root, bundle: true, platform: 'node', target: 'node20', write: false };

const COMMON_JS = {
  format: 'cjs',
  banner: { js: '"use strict"; const launcherUrl = require("node:url").pathToFileURL(__filename).href;' },
};

const escapeUnicode = (text) =>
  text.replace(/[^\0-\x7f]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The script is one function, which takes `require` and the launcher's URL, and returns the exports of its entry. */
export async function buildBundle({ plugins = [], alias, define, external }) {
  const { outputFiles, metafile } = await build({
    ...COMMON,
    entryPoints: ['src/cli/launch/bundle.ts'],
    format: 'cjs',
    banner: { js: '(function (require, launcherUrl) { "use strict"; const module = {};' },
    footer: { js: 'return module.exports; })' },
    define: { 'import.meta.url': 'launcherUrl', ...define },
    // A script that V8 takes from a cache cannot call `import()`, so that becomes `require`.
    supported: { 'dynamic-import': false },
    external,
    alias: {
      handlebars: 'handlebars/dist/cjs/handlebars.js',
      'handlebars/runtime.js': 'handlebars/dist/cjs/handlebars.runtime.js',
      // Its default build hides its own imports from the bundler.
      'jsonc-parser': 'jsonc-parser/lib/esm/main.js',
      ...alias,
    },
    plugins: [ownKits, precompiledTemplates, librariesOnDemand, ...plugins],
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    metafile: true,
  });
  // esbuild escapes all but regular expressions and comments.
  const code = escapeUnicode(outputFiles[0].text);
  return { code, inputs: Object.keys(metafile.inputs) };
}

/** `entry` is a line of code that imports from launch.ts. `path` is where that finds the bundle's `code`. */
export async function buildLauncher({ entry, path, code, define }) {
  const hash = createHash('sha256').update(code).digest('hex').slice(0, 16);
  const { outputFiles } = await build({
    ...COMMON,
    stdin: { contents: entry, resolveDir: `${root}/src/cli/launch` },
    ...COMMON_JS,
    define: { 'import.meta.url': 'launcherUrl', BUNDLE: JSON.stringify({ path, hash }), ...define },
  });
  return outputFiles[0].text;
}

/** The command line without the work of its commands. It prints help sooner than the whole bundle could load. */
export async function buildHelp() {
  const withoutWork = {
    name: 'without work',
    setup: (bundler) =>
      bundler.onResolve({ filter: /./ }, ({ kind, importer }) =>
        kind === 'dynamic-import' && !/cli.main\.ts$/.test(importer) ? { external: true } : undefined,
      ),
  };
  const { outputFiles } = await build({
    ...COMMON,
    ...COMMON_JS,
    entryPoints: ['src/cli/main.ts'],
    define: { 'import.meta.url': 'launcherUrl' },
    plugins: [ownKits, withoutWork],
  });
  return outputFiles[0].text;
}

/** The names that src/index.ts exports. Only the files that it passes on whole are read. */
export async function libraryNames() {
  const passedOnWhole = {
    name: 'passed on whole',
    setup: (bundler) =>
      bundler.onResolve({ filter: /./ }, ({ path, importer }) =>
        !importer || readFileSync(importer, 'utf8').includes(`export * from '${path}'`)
          ? undefined
          : { external: true },
      ),
  };
  const options = { entryPoints: ['src/index.ts'], format: 'esm', metafile: true, plugins: [passedOnWhole] };
  return Object.values((await build({ ...COMMON, ...options })).metafile.outputs)[0].exports;
}
