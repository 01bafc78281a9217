import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import typescript from 'typescript-eslint';

const root = fileURLToPath(new URL('.', import.meta.url));
const KIT = ['kit.ts', 'kit-internal.ts'];
const platforms = readdirSync(`${root}/resources`, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

/** The parts of src/ named first may not import those named second, nor the list of platforms. */
const below = (parts, above) => ({
  target: parts.map((part) => `src/${part}`),
  from: [...above.map((part) => `src/${part}`), 'resources/index.ts'],
  message: 'Imports point one way: see docs/extending/development.md.',
});

const zones = [
  below(['model'], ['io', 'engine', 'formats', 'reports', 'sources', 'collect', 'jobs', 'cli']),
  below(['io'], ['engine', 'formats', 'reports', 'sources', 'collect', 'jobs', 'cli']),
  below(['engine'], ['formats', 'reports', 'sources', 'collect', 'jobs', 'cli']),
  below(['formats', 'reports'], ['engine', 'sources', 'collect', 'jobs', 'cli']),
  below(KIT, ['sources', 'jobs', 'cli']),
  { target: ['src/sources', 'src/collect'], from: ['src/jobs', 'src/cli'], message: 'Imports point one way.' },
  { target: 'src/jobs', from: 'src/cli', message: 'Imports point one way.' },
  { target: 'src', from: 'resources', except: ['index.ts'], message: 'src/ imports only resources/index.ts.' },
  { target: 'resources', from: 'src', except: KIT, message: 'A platform imports only the two kit files of src/.' },
  ...platforms.map((name) => ({
    target: `resources/${name}`,
    from: 'resources',
    except: [name, ...platforms.map((other) => `${other}/index.ts`)],
    message: "A platform imports only another platform's index.ts.",
  })),
];

export default typescript.config(
  { ignores: ['dist', 'out', '.build'] },
  js.configs.recommended,
  ...typescript.configs.strict,
  {
    rules: {
      'no-control-regex': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-dynamic-delete': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  { files: ['**/*.js', '**/*.mjs'], rules: { 'no-undef': 'off' } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  {
    files: ['src/**/*.ts', 'resources/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**/*.ts', 'resources/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver({ project: `${root}/tsconfig.json` })],
      // A plugin is handed the whole API, which includes what loads plugins. The search for circles stops at that file.
      'import-x/ignore': ['node_modules', String.raw`sources[\\/]plugins[\\/]load\.ts$`],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { basePath: root, zones }],
    },
  },
);
