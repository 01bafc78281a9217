import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const sources = ['src', 'resources']
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path)))
  .filter((path) => path.endsWith('.ts'));

it('depends on the packages that its code loads, and on no other', () => {
  const code = sources.map((path) => readFileSync(path, 'utf8')).join('\n');
  const loads = code.matchAll(
    /(?:^(?:import|export|\}) .*from |import\(|import\.meta\.url\)\(|[rR]equire\w*\()'((?:@[\w-]+\/)?[a-z][\w-]*)['/]/gm,
  );
  expect([...new Set(Array.from(loads, ([, name]) => name))].sort()).toEqual(Object.keys(manifest.dependencies));
});

it('locks each package by its checksum, and to no registry', () => {
  const { '': root, ...packages } = JSON.parse(readFileSync('package-lock.json', 'utf8')).packages;
  expect(root.dependencies).toEqual(manifest.dependencies);
  expect(Object.keys(packages).filter((path) => packages[path].resolved || !packages[path].integrity)).toEqual([]);
});

it('reads no shipped file by its path, as the single executable has none on disk', () => {
  const users = sources.filter((path) => /\bpackageFile\(/.test(readFileSync(path, 'utf8')));
  // These only name the file in messages.
  expect(users.map((path) => basename(path)).sort()).toEqual(['launch.ts', 'package-files.ts', 'templates.ts']);
});
