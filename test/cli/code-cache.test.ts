import { chmodSync, existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCache, writeCache } from '../../src/cli/launch/code-cache.js';
import { revdsc, scratch } from '../support/cli.js';

function setUp(env = {}) {
  const home = scratch();
  const folder = join(home, 'revdsc', 'code');
  const run = (...args: string[]) => revdsc(args, { cwd: home, env: { XDG_CACHE_HOME: home, ...env } });
  const files = () => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);
  return { home, folder, run, files };
}

describe.skipIf(process.platform === 'win32')('the cache of compiled code', () => {
  it('is written once, for its owner alone, and replaced when it is damaged or foreign', () => {
    const { run, files } = setUp();
    const first = run('help');
    const [file] = files() as [string];
    const { ino, mode } = statSync(file);
    expect(mode & 0o777).toBe(0o600);
    expect(run('help')).toEqual(first);
    expect(statSync(file).ino).toBe(ino);

    const damaged = readFileSync(file).fill(0xff, 5000, 9000);
    const foreign = () => writeCache(file, { code: Buffer.alloc(100, 1), isComplete: true });
    for (const spoil of [() => writeFileSync(file, damaged), () => writeFileSync(file, ''), foreign]) {
      spoil();
      expect(run('help')).toEqual(first);
      expect(readCache(file)!.code.length).toBeGreaterThan(100_000);
    }
  });

  it('is made again by the first run that gets to its work', () => {
    const { home, run, files } = setUp();
    const isComplete = () => files().map((file) => readCache(file)!.isComplete);
    writeFileSync(join(home, 'dump.json'), '{');
    expect([run('get', 'dump.json').status, isComplete()]).toEqual([2, [false]]);
    writeFileSync(join(home, 'dump.json'), '{"resources":{"ADGroup":[{"GroupName":"A"}]}}');
    expect([run('get', 'dump.json').status, isComplete()]).toEqual([0, [true]]);
  });

  it.each(['revdsc', 'revdsc/code'])('is not kept if others can write to %s', (open) => {
    const { home, folder, run, files } = setUp();
    mkdirSync(folder, { recursive: true });
    chmodSync(join(home, open), 0o777);
    expect([run('help').status, files()]).toEqual([0, []]);
  });

  it('can be turned off, and is done without if it cannot be written', () => {
    const off = setUp({ NODE_DISABLE_COMPILE_CACHE: '1' });
    expect([off.run('help').status, off.files()]).toEqual([0, []]);
    const blocked = setUp();
    writeFileSync(join(blocked.home, 'revdsc'), '');
    expect(blocked.run('help')).toMatchObject({ status: 0, stderr: '' });
  });

  it('does not grow without end', () => {
    const { folder, files } = setUp();
    for (let at = 0; at < 40; at++) writeCache(join(folder, `${at}`), { code: Buffer.alloc(1), isComplete: true });
    expect(files()).toHaveLength(25);
  });
});
