import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cliPath, revdsc, scratch } from '../support/cli.js';
import { describeWith } from '../support/needs.js';

const groups = (count: number) => ({
  resources: {
    ADGroup: Array.from({ length: count }, (_, at) => ({ GroupName: `g${at}`, Description: `Group ${at}` })),
  },
});

/** Any cap on the heap has the work supervised. */
const SUPERVISED = { NODE_OPTIONS: '--max-old-space-size=64' };
const EXPORT = ['export', 'dump.json', '-o', 'new/out'];

/** A dump, and a hook that runs `code` in the working process once it has a draft on the disk. */
function whileWriting(code: string) {
  const cwd = scratch({
    'dump.json': groups(3),
    'hook.cjs': `const fs = require('node:fs');
      const hasDraft = () => fs.readdirSync('.', { recursive: true }).some((name) => name.endsWith('.tmp'));
      const look = () => { if (hasDraft()) { ${code} } else setImmediate(look); };
      if (process.env.REVDSC_SUPERVISOR_CHANNEL || !process.env.NODE_OPTIONS) look();`,
  });
  return {
    cwd,
    args: ['--require', './hook.cjs', cliPath],
    expectUntouched: () => expect(readdirSync(cwd)).toEqual(['dump.json', 'hook.cjs']),
  };
}

function start(args: string[], cwd: string, env = {}) {
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, NODE_OPTIONS: undefined, ...env } });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  return { child, ended: once(child, 'close').then(([status]) => ({ status, stderr })) };
}

const inBash = (line: string, cwd: string) =>
  spawnSync('bash', ['-c', `revdsc() { '${process.execPath}' '${cliPath}' "$@"; }; ${line}`], {
    cwd,
    encoding: 'utf8',
  });

const NO_MEMORY = /^error: the input needs more memory than there is[^\n]*\n$/;
const HOG = 'for (const kept = []; ; ) kept.push(new Array(1e5).fill(0));';

describe('out of memory', () => {
  it('refuses valid input that is too big for the heap, and takes what fits', () => {
    const cwd = scratch({ 'dump.json': groups(500_000), 'small.json': groups(5000) });
    expect(revdsc(EXPORT, { cwd, env: SUPERVISED })).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(NO_MEMORY),
    });
    expect(readdirSync(cwd)).toEqual(['dump.json', 'small.json']);
    expect(revdsc(['export', 'small.json', '-o', 'out'], { cwd, env: SUPERVISED }).status).toBe(0);
  });

  it('leaves nothing when it strikes while writing', async () => {
    const { cwd, args, expectUntouched } = whileWriting(HOG);
    expect(await start([...args, ...EXPORT], cwd, SUPERVISED).ended).toEqual({
      status: 2,
      stderr: expect.stringMatching(NO_MEMORY),
    });
    expectUntouched();
  });
});

it.each([
  ['by itself', {}],
  ['supervised', SUPERVISED],
])('an error that nothing catches gives status 2 and no stack, %s', async (_, env) => {
  const { cwd, args, expectUntouched } = whileWriting('throw new Error("oops");');
  expect(await start([...args, ...EXPORT], cwd, env).ended).toEqual({
    status: 2,
    stderr: 'error: revdsc failed unexpectedly: oops. Set REVDSC_DEBUG=1 to see where\n',
  });
  expectUntouched();
});

it.each([
  ['by itself', {}],
  ['supervised', SUPERVISED],
])('a closed pipe ends it quietly, %s', async (_, env) => {
  const { child, ended } = start([cliPath, 'get', 'dump.json'], scratch({ 'dump.json': groups(10_000) }), env);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await ended).toEqual({ status: 2, stderr: '' });
});

it('help into a closed pipe ends quietly', async () => {
  const { child, ended } = start([cliPath, 'resources', '--help'], scratch());
  child.stdout.destroy();
  expect(await ended).toEqual({ status: 2, stderr: '' });
});

it('work that is cut short with the status 1 does not pass for differences', async () => {
  const { cwd, args, expectUntouched } = whileWriting('process.exit(1);');
  expect(await start([...args, ...EXPORT], cwd, SUPERVISED).ended).toEqual({
    status: 2,
    stderr: expect.stringContaining('ended unexpectedly (status 1)'),
  });
  expectUntouched();
});

describeWith(['bash', 'script'], 'in a Unix shell', () => {
  it.each([
    ['in endless synchronous work', 'fs.writeSync(1, "now"); for (;;);', SUPERVISED, EXPORT],
    [
      'while a dump is locked',
      'fs.writeSync(1, "now"); for (;;);',
      SUPERVISED,
      ['import', 'dump.json', '-o', 'dump.json'],
    ],
  ])('Ctrl-C %s leaves nothing', async (_, code, env, command) => {
    const { cwd, args, expectUntouched } = whileWriting(code);
    const { child, ended } = start([...args, ...command], cwd, env);
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect(await ended).toEqual({ status: 2, stderr: '' });
    expectUntouched();
  });

  it('Ctrl-C leaves nothing without a supervisor too', async () => {
    const { cwd, args, expectUntouched } = whileWriting('process.kill(process.pid, "SIGINT");');
    expect(await start([...args, ...EXPORT], cwd).ended).toEqual({ status: 2, stderr: '' });
    expectUntouched();
  });

  it('the work stops, and leaves nothing, when the supervisor is killed', async () => {
    const { cwd, args, expectUntouched } = whileWriting('process.kill(process.ppid, "SIGKILL");');
    // This waits for standard output to close, which the worker holds.
    await start([...args, ...EXPORT], cwd, SUPERVISED).ended;
    expectUntouched();
  });

  it('says so when the system kills the work', async () => {
    const { cwd, args, expectUntouched } = whileWriting('process.kill(process.pid, "SIGKILL");');
    expect(await start([...args, ...EXPORT], cwd, SUPERVISED).ended).toEqual({
      status: 2,
      stderr: expect.stringContaining('the system ended revdsc'),
    });
    expectUntouched();
  });

  it('refuses cleanly under ulimit', () => {
    const cwd = scratch({ 'dump.json': groups(1_000_000) });
    const { status, stderr } = inBash(`ulimit -d 250000; revdsc ${EXPORT.join(' ')}`, cwd);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/^error: [^\n]*memory[^\n]*\n$/) });
    expect(readdirSync(cwd)).toEqual(['dump.json']);
  });

  it('a write that runs out of room keeps the earlier export', () => {
    const cwd = scratch({ 'dump.json': groups(3000), 'out/snapshot.yaml': 'earlier' });
    const { status, stderr } = inBash('ulimit -f 64; revdsc export dump.json -o out', cwd);
    expect({ status, stderr }).toEqual({
      status: 2,
      stderr: expect.stringMatching(
        /^warning: WinRM.*\nerror: out\/Exported.ps1: cannot write it: the file is larger than the system allows\n$/,
      ),
    });
    expect(readdirSync(join(cwd, 'out'))).toEqual(['snapshot.yaml']);
    expect(readFileSync(join(cwd, 'out/snapshot.yaml'), 'utf8')).toBe('earlier');
  });

  it('a full disk under standard output is an error', () => {
    const { status, stderr } = inBash('revdsc get dump.json > /dev/full', scratch({ 'dump.json': groups(1) }));
    expect({ status, stderr }).toEqual({
      status: 2,
      stderr: 'error: standard output: cannot write to it: the disk is full\n',
    });
  });

  it('supervised work keeps standard input, the pipes of <(...) and its exit status', () => {
    const cwd = scratch({ 'a.json': groups(1), 'b.json': groups(2) });
    const { status, stdout } = inBash('revdsc diff - <(cat b.json) < a.json', cwd);
    expect({ status, stdout }).toEqual({ status: 1, stdout: expect.stringContaining('+ g1') });
  });

  it('a terminal shows progress during synchronous work, and erases it before the result', async () => {
    const { cwd } = whileWriting('while (!fs.existsSync("seen"));');
    const line = `'${process.execPath}' --require ./hook.cjs '${cliPath}' ${EXPORT.join(' ')}`;
    const terminal = spawn('script', ['-qec', line, '/dev/null'], {
      cwd,
      env: { ...process.env, ...SUPERVISED, TERM: 'xterm' },
    });
    let screen = '';
    terminal.stdout.on(
      'data',
      (text) => (screen += text).includes('Working for') && writeFileSync(join(cwd, 'seen'), ''),
    );
    expect((await once(terminal, 'close'))[0]).toBe(0);
    expect(screen).toMatch(/^(\r\x1b\[KWorking for \d+ s: \d+ KB read[^\r]*)+\r\x1b\[KExported 3 instances/);
  });
});
