import { existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { locales } from 'zod';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = process.argv[2] ?? fileURLToPath(new URL('../dist', import.meta.url));

// Every export loads these, and loading their many small files would take longer than a small export does.
const BUNDLED = ['chalk', 'commander', 'fastest-levenshtein', 'handlebars', 'wildcard-match', 'zod'];
const { dependencies } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

/** Half of zod is its messages in other languages. They are loaded only if a plugin asks for one. */
const lazyLocales = {
  name: 'lazy locales',
  setup: (bundler) =>
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: Object.keys(locales)
        .map((name) => `export const ${name} = () => makeRequire(import.meta.url)('zod').locales.${name}();`)
        .join('\n'),
    })),
};

/** What every command's work loads. */
const CORE = [
  join(root, 'src/jobs/export.ts'),
  ...readdirSync(join(root, 'resources')).map((folder) => join(root, 'resources', folder, 'parts.ts')),
].filter((file) => existsSync(file));
const STARTS_LIGHT = /(supervise|messages|wildcards|file-names|suggest)\.js$/;

/** esbuild makes a chunk for each set of lazy imports that share a file. If all share the core, that is one chunk, not fifty. */
const oneCore = {
  name: 'one core',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import' && !STARTS_LIGHT.test(path)
        ? { namespace: 'lazy', path: relative(root, join(resolveDir, path)) }
        : undefined,
    );
    bundler.onLoad({ namespace: 'lazy', filter: /./ }, ({ path }) => ({
      resolveDir: root,
      contents: [
        ...CORE.map((file) => `import ${JSON.stringify(file)};`),
        `export * from ${JSON.stringify(join(root, path))};`,
        // `export *` passes on all but the default export.
        /^export default /m.test(readFileSync(join(root, path.replace(/js$/, 'ts')), 'utf8'))
          ? `export { default } from ${JSON.stringify(join(root, path))};`
          : '',
      ].join('\n'),
    }));
  },
};

/**
 * esbuild loads all that a kit file passes on for whoever imports one name of it, even with `sideEffects: false`.
 * So each file of a platform gets a kit of its own, with only the exports that it names.
 */
const ownKits = {
  name: 'own kits',
  setup(bundler) {
    bundler.onResolve({ filter: /\/src\/kit(-internal)?\.js$/ }, ({ path, importer, resolveDir }) => {
      const imports = [...readFileSync(importer, 'utf8').matchAll(/^(?:import|export) \{([^}]*)\} from '(.*)'/gm)];
      const names = imports.flatMap(([, list, from]) => (from === path ? valueNames(list, 0) : []));
      return {
        path: join(resolveDir, path.replace(/js$/, 'ts')),
        suffix: `?${relative(root, importer)}`,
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

rmSync(outdir, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts' },
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  alias: { handlebars: 'handlebars/dist/cjs/handlebars.js' },
  // Bundled CommonJS calls `require` for Node's own modules.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  plugins: [lazyLocales, ownKits, oneCore],
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  logLevel: 'warning',
});
