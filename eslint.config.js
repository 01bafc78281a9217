import js from '@eslint/js';
import typescript from 'typescript-eslint';

/** Keeps imports pointing one way: a layer may not reach the layers named. */
const forbid = (files, layers) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { regex: `^(\\.\\./)+(${layers.join('|')})/`, message: 'Imports point one way: see docs/development.md.' },
        ],
      },
    ],
  },
});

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
  forbid(['src/model/**'], ['io', 'engine', 'formats', 'reports', 'sources', 'collect', 'jobs', 'cli', 'resources']),
  forbid(['src/io/**'], ['engine', 'formats', 'reports', 'sources', 'collect', 'jobs', 'cli', 'resources']),
  forbid(['src/engine/**'], ['formats', 'reports', 'sources', 'collect', 'jobs', 'cli', 'resources']),
  forbid(['src/formats/**', 'src/reports/**'], ['engine', 'sources', 'collect', 'jobs', 'cli']),
  forbid(['src/sources/**', 'src/collect/**'], ['jobs', 'cli']),
  forbid(['src/jobs/**'], ['cli']),
  {
    files: ['resources/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '/src/(?!kit(-internal)?\\.js$)', message: 'Resources use only the public API, src/kit.ts.' },
          ],
        },
      ],
    },
  },
);
