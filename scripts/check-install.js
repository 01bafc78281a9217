// Installs the last commit outside the checkout, in each way that docs/start/install.md gives, and uses it. Needs git and the npm registry.
// With --keep-build, the fresh clone's build replaces this checkout's dist, so that CI need not build again.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'revdsc install '));
const clone = join(scratch, 'clone');

const env = {
  // `npm run` describes this checkout in npm_ variables.
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
  ),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_engine_strict: 'true',
  npm_config_prefer_offline: 'true',
};

function run(command, cwd) {
  console.log(`> ${command}`);
  try {
    return execSync(command, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`failed in ${cwd}:\n${error.stdout}${error.stderr}`, { cause: error.status });
  }
}

const read = (...parts) => readFileSync(join(...parts), 'utf8');

function workFolder(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  cpSync(join(clone, 'examples'), join(folder, 'examples'), { recursive: true });
  return folder;
}

function checkFreshClone() {
  run(`git clone --quiet "${root}" "${clone}"`, scratch);
  run(/^npm ci && node [^#]*/m.exec(read(clone, 'README.md'))[0].trim(), clone);
  assert.match(read(clone, 'out', 'Production.ps1'), /Configuration/);
}

function keepBuild() {
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  cpSync(join(clone, 'dist'), join(root, 'dist'), { recursive: true });
}

function checkCommand(revdsc, folder) {
  run(`${revdsc} export "${join(clone, 'examples', 'production.json')}" -o out`, folder);
  for (const file of readdirSync(join(clone, 'out'), { recursive: true }).filter((name) =>
    /\.(ps[md]?1|yaml|mof)$/.test(name),
  ))
    assert.equal(read(folder, 'out', file), read(clone, 'out', file), `${file} differs from the clone's`);
  // A script is read in a second process, and a report has templates of its own.
  assert.match(run(`${revdsc} diff out/Production.ps1 out/snapshot.yaml --format html`, folder), /<html/);
  assert.match(run(`${revdsc} resources AADApplication`, folder), /Microsoft365DSC/);
  assert.match(run(`${revdsc} completion powershell`, folder), /Register-ArgumentCompleter/);
  assert.match(
    run(`${revdsc} get examples/plugin/office.json --plugin examples/plugin/printers.ts`, folder),
    /Printer 'Reception'/,
  );
}

/** The examples of docs/extending/api.md compile strictly, the package's own declarations included, and print what the page shows. */
function checkLibrary(folder) {
  const examples = [
    ...read(clone, 'docs', 'extending', 'api.md').matchAll(/```ts\n([^]*?)```\n\n```text\n([^]*?)```/g),
  ];
  assert.notEqual(examples.length, 0);
  examples.forEach(([, code], index) => writeFileSync(join(folder, `example-${index}.ts`), code));
  writeFileSync(
    join(folder, 'wrong.ts'),
    "import { diff } from 'revdsc';\n// @ts-expect-error Were the types lost, this would pass.\n(await diff('a', 'b')).comparison.nothing;\n",
  );
  const compilerOptions = { strict: true, module: 'NodeNext', target: 'ES2022', types: ['node'], outDir: 'built' };
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, include: ['*.ts', 'examples/plugin'] }),
  );
  run('npx --no-install tsc', folder);
  examples.forEach(([, , shown], index) => assert.equal(run(`node built/example-${index}.js`, folder), shown));
}

function checkAsDependency(name, source) {
  const folder = workFolder(name);
  const { devDependencies } = JSON.parse(read(clone, 'package.json'));
  const tools = { typescript: devDependencies.typescript, '@types/node': devDependencies['@types/node'] };
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ private: true, type: 'module', devDependencies: tools }),
  );
  run(`npm install "${source}"`, folder);
  checkCommand(join('node_modules', '.bin', 'revdsc'), folder);
  checkLibrary(folder);
}

function checkAsGlobal(tarball) {
  const folder = workFolder('global');
  const prefix = join(scratch, 'prefix');
  run(`npm install --global --prefix "${prefix}" "${tarball}"`, folder);
  checkCommand(
    `"${[join(prefix, 'bin', 'revdsc'), join(prefix, 'revdsc.cmd')].find((path) => existsSync(path))}"`,
    folder,
  );
}

function checkAsCopy() {
  run('npm prune --omit=dev --ignore-scripts', clone);
  const copy = join(scratch, 'copy');
  cpSync(clone, copy, { recursive: true, verbatimSymlinks: true });
  checkCommand(`node "${join(copy, 'bin', 'revdsc.js')}"`, workFolder('from-copy'));
}

try {
  checkFreshClone();
  if (process.argv.includes('--keep-build')) keepBuild();
  // The clone has just been built, and packing would build it again.
  run('npm pack --ignore-scripts', clone);
  const tarball = join(
    clone,
    readdirSync(clone).find((name) => name.endsWith('.tgz')),
  );
  checkAsGlobal(tarball);
  checkAsDependency('from-tarball', tarball);
  checkAsDependency('from-git', `git+${pathToFileURL(clone)}`);
  checkAsCopy();
  console.log('revdsc works from a clone, its tarball, git and a copy.');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
