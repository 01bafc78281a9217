import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Bundles the command line afresh, so that tests never run a stale `dist`. CI names the build that it has just made instead. */
export default function setup() {
  mkdirSync('.build', { recursive: true });
  const bundle = resolve(mkdtempSync(join('.build', 'test-')));
  const scratch = mkdtempSync(join(tmpdir(), 'revdsc-test-'));
  const cleanUp = () => [bundle, scratch].forEach((folder) => rmSync(folder, { recursive: true, force: true }));
  const built = process.env.REVDSC_TEST_BUILD;
  try {
    if (!built) execFileSync(process.execPath, ['scripts/build.js', bundle], { stdio: 'inherit' });
  } catch (error) {
    cleanUp();
    throw error;
  }
  process.env.REVDSC_TEST_CLI = resolve(built || bundle, 'cli.cjs');
  process.env.REVDSC_TEST_SCRATCH = scratch;
  return cleanUp;
}
