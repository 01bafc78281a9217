// Builds the command line and the library into dist, or into the folder that is named.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { locales } from 'zod';
import { buildBundle, buildHelp, buildLauncher, libraryNames, root } from './build/bundle.js';
import { packageNotices } from './build/notices.js';

const outdir = resolve(process.argv[2] ?? join(root, 'dist'));

/** Half of zod is its messages in other languages. They are loaded only if a plugin asks for one. */
const lazyLocales = {
  name: 'lazy locales',
  setup: (bundler) =>
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: [
        "import { createRequire } from 'node:module';",
        ...Object.keys(locales).map(
          (name) => `export const ${name} = () => createRequire(import.meta.url)('zod').locales.${name}();`,
        ),
      ].join('\n'),
    })),
};

/** Only names of commands may come before the flag, as it could be another flag's value. */
const CLI = `const words = process.argv.slice(2);
if (/^(--help|-h|--version)$/.test(words.pop()) && words.every((word) => /^[a-z]/.test(word))) require('./help.cjs');
else require('./launch.cjs').runCommandLine();
`;

// jiti stays outside, where it can hand a plugin to Node's own `import()`.
const [{ code, inputs }, help, names] = await Promise.all([
  buildBundle({ plugins: [lazyLocales], external: ['jiti'] }),
  buildHelp(),
  libraryNames(),
]);
const path = relative(root, join(outdir, 'bundle.js')).replaceAll('\\', '/');
const files = {
  'bundle.js': code,
  'launch.cjs': await buildLauncher({ entry: "export * from './launch.js';", path, code }),
  'help.cjs': help,
  'cli.cjs': CLI,
  'index.js': `import launch from './launch.cjs';\nexport const { ${names.join(', ')} } = launch.library();\n`,
  'NOTICES.txt': packageNotices(inputs),
};

rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir, { recursive: true });
for (const [name, text] of Object.entries(files)) writeFileSync(join(outdir, name), text);
