// Loads the bundle. This is CommonJS when built, as Node starts that sooner, and a single executable takes nothing else.
import { createRequire } from 'node:module';
import { Script } from 'node:vm';
import { packageFile, readPackageFile } from '../../io/package-files.js';
import { EXIT } from '../exit-status.js';
import type * as Bundle from './bundle.js';
import { cacheFile, readCache, writeCache } from './code-cache.js';

/** The build fills these in: the bundle's path from the package's folder, and a hash of it. */
declare const BUNDLE: { path: string; hash: string };

let loaded: typeof Bundle | undefined;

function compile(cachedData?: Buffer): Script {
  // The bundle is ASCII, which is read much faster as Latin-1 than as UTF-8.
  const source = readPackageFile(BUNDLE.path).toString('latin1');
  return new Script(source, { filename: packageFile(BUNDLE.path), cachedData });
}

function run(script: Script): typeof Bundle {
  return script.runInThisContext()(createRequire(import.meta.url), import.meta.url);
}

/** A plugin that imports the installed library gets the very classes that the command line runs on. */
export function library(): unknown {
  return (loaded ??= run(compile())).library();
}

export function runCommandLine(): void {
  const file = cacheFile(BUNDLE.hash, process.argv.slice(2));
  const cached = file === undefined ? undefined : readCache(file);
  const script = compile(cached?.code);
  const bundle = (loaded = run(script));
  const used = script.cachedDataRejected ? undefined : cached;
  if (file !== undefined && !used?.isComplete)
    process.once('beforeExit', (status) => {
      const isComplete = status !== EXIT.error && !bundle.hasHandedOver();
      if (isComplete || !used) writeCache(file, { code: script.createCachedData(), isComplete });
    });
  bundle.runCommandLine();
}
