// Builds revdsc as one file: a copy of Node with the bundle and the shipped files in it.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { Command } from 'commander';
import { inject } from 'postject';
import { buildBundle, buildLauncher, root } from './build/bundle.js';
import { notice, packageNotices } from './build/notices.js';
import { isForWindows, withoutSignature } from './build/signature.js';

/** Node looks for these two names, as its page on single executable applications says. */
const RESOURCE = 'NODE_SEA_BLOB';
const FUSE = 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2';

const filesIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)).replaceAll('\\', '/'));

/** What `readPackageFile` may be asked for: the templates, and all of the platforms but their source and pages. */
const shippedFiles = () => [
  'package.json',
  ...filesIn('templates'),
  ...filesIn('resources').filter((path) => !/\.(ts|md)$/.test(path)),
];

function nodeLicense({ node, nodeLicense: named }) {
  const places = named ? [named] : [join(dirname(node), 'LICENSE'), join(dirname(node), '..', 'LICENSE')];
  const found = places.find((path) => existsSync(path));
  if (!found) throw new Error(`Node's licence is not at ${places[0]}; name its LICENSE file with --node-license`);
  return readFileSync(found, 'utf8');
}

/** Writes the files that Node makes the blob from. All paths are relative, so that they hold under Wine too. */
async function stage(folder, license) {
  const shipped = shippedFiles();
  const define = { EMBEDDED_FILES: JSON.stringify(shipped) };
  // The usual jiti looks for its compiler in a file beside it.
  const { code, inputs } = await buildBundle({ define, alias: { jiti: 'jiti/static' } });
  const assets = Object.entries({
    ...Object.fromEntries(shipped.map((path) => [path, readFileSync(join(root, path))])),
    'bundle.js': code,
    'NOTICES.txt': notice('Node.js', license) + packageNotices(inputs),
  });
  assets.forEach(([, content], at) => writeFileSync(join(folder, `${at}`), content));

  const entry = "import { runCommandLine } from './launch.js'; runCommandLine();";
  writeFileSync(join(folder, 'revdsc.cjs'), await buildLauncher({ entry, path: 'bundle.js', code, define }));
  const settings = {
    main: 'revdsc.cjs',
    output: 'blob',
    disableExperimentalSEAWarning: true,
    assets: Object.fromEntries(assets.map(([path], at) => [path, `${at}`])),
  };
  writeFileSync(join(folder, 'settings.json'), JSON.stringify(settings));
}

/** Only the very Node that will hold a blob can make it. */
function makeBlob(folder, node, needsWine) {
  const [program, ...args] = [...(needsWine ? ['wine'] : []), node, '--experimental-sea-config', 'settings.json'];
  try {
    // Under Wine, Node cannot write to a pipe.
    execFileSync(program, args, { cwd: folder, stdio: 'ignore' });
  } catch (error) {
    const cause = error.code === 'ENOENT' ? `${program} is not installed` : 'it must be Node 20.19 or later';
    throw new Error(`${node} could not prepare the executable: ${cause}`, { cause: error });
  }
  return readFileSync(join(folder, 'blob'));
}

async function buildExecutable(options, folder) {
  const node = readFileSync(options.node);
  await stage(folder, nodeLicense(options));
  const blob = makeBlob(folder, resolve(options.node), isForWindows(node) && process.platform !== 'win32');
  const draft = join(folder, 'draft');
  writeFileSync(draft, withoutSignature(node));
  await inject(draft, RESOURCE, blob, { sentinelFuse: FUSE });
  mkdirSync(dirname(options.output), { recursive: true });
  copyFileSync(draft, options.output);
  chmodSync(options.output, 0o755);
}

const options = new Command('npm run build:exe --')
  .requiredOption('--node <node.exe>', 'the Node to build it from; one for Windows needs Wine on other systems')
  .requiredOption('-o, --output <revdsc.exe>', 'the file to write')
  .option('--node-license <file>', "Node's licence (default: the LICENSE beside it)")
  .parse()
  .opts();
const folder = mkdtempSync(join(tmpdir(), 'revdsc-exe-'));
try {
  await buildExecutable(options, folder);
  console.log(`Wrote ${options.output}. It is not signed.`);
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
