import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, readdirSync, watch, writeFileSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { join, relative } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { mixed, writeDump } from '../../bench/generate.js';
import { revdsc, scratch } from '../support/cli.js';
import { WINDOWS_NODE, describeWith } from '../support/needs.js';

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

const onDrive = (path: string) => `Z:${path.replaceAll('/', '\\')}`;

function startInWine(args: string[], cwd: string, env = {}) {
  // Wine takes the encoding of file names from the locale.
  return spawn('wine', args, {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, LC_ALL: 'C.UTF-8', ...env },
    stdio: 'ignore',
  });
}

/** Node cannot use a Unix pipe or descriptor there, so cmd sends its output to files. */
async function runInWine(
  program: string,
  args: string[],
  cwd: string,
  env = {},
  tries = 3,
): Promise<ReturnType<typeof revdsc>> {
  const logs = scratch();
  // The @ keeps cmd from taking the quotes off the program's path.
  const redirection = [`>${onDrive(logs)}\\stdout`, `2>${onDrive(logs)}\\stderr`];
  const [status] = await once(
    startInWine(['cmd', '/c', '@', onDrive(program), ...args, ...redirection], cwd, env),
    'exit',
  );
  // On a busy machine Wine can fail before cmd has opened the files, and so before the program has started.
  if (!existsSync(join(logs, 'stdout')) && tries > 1) return runInWine(program, args, cwd, env, tries - 1);
  return { status, stdout: read(logs, 'stdout'), stderr: read(logs, 'stderr') };
}

function hashes(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  const hash = (path: string) => createHash('sha256').update(readFileSync(path)).digest('hex');
  return Object.fromEntries(paths.map((path) => [relative(folder, path), hash(path)]));
}

const quotas = (prefix: string, length: number) => ({
  resources: { SPQuotaTemplate: Array.from({ length }, (_, at) => ({ Name: `${prefix}${at}`, StorageMaxInMB: at })) },
});

describeWith(['wine', WINDOWS_NODE], 'the single executable under Wine', () => {
  let exe: string;
  const run = (args: string[], cwd: string, env = {}) => runInWine(exe, args, cwd, env);

  beforeAll(() => {
    exe = join(scratch(), 'Programme für Büros', 'revdsc.exe');
    const license = join(scratch({ LICENSE: 'The licence of Node' }), 'LICENSE');
    const flags = ['--node', process.env[WINDOWS_NODE]!, '--node-license', license, '-o', exe];
    execFileSync(process.execPath, ['scripts/build-exe.js', ...flags]);
  });

  /** Runs each command on both systems, each in its own copy of a folder, and expects the same output and files. */
  async function expectAsOnLinux(linux: string, commands: [status: number, ...args: string[]][], env = {}) {
    const windows = join(scratch(), 'Übersicht 2');
    cpSync(linux, windows, { recursive: true });
    for (const [status, ...args] of commands) {
      const [there, here] = [run(args, windows, env), revdsc(args, { cwd: linux, env })];
      const said = (result: typeof here) => [
        args,
        result.status,
        (result.stdout + result.stderr).replaceAll('\\', '/'),
      ];
      expect(said(await there)).toEqual(said(here));
      expect(here.status, here.stderr).toBe(status);
    }
    expect(hashes(windows)).toEqual(hashes(linux));
  }

  const examples = () =>
    scratch({ 'für alle.json': read('examples/production.json'), 'zum Üben.json': read('examples/test.json') });

  it('exports, diffs, onboards, tests and reports with the same bytes as on Linux', () =>
    expectAsOnLinux(examples(), [
      [0, 'export', 'für alle.json', '-o', 'größere Ausgabe'],
      [0, 'diff', 'größere Ausgabe/Production.ps1', 'größere Ausgabe/snapshot.yaml'],
      [1, 'diff', 'für alle.json', 'zum Üben.json', '--format', 'html', '-o', 'Änderungen.html'],
      [0, 'onboard', 'für alle.json', '-o', 'Soll Zustände'],
      [0, 'test', 'für alle.json', '--desired', 'Soll Zustände'],
      [1, 'test', 'zum Üben.json', '--desired', 'größere Ausgabe/snapshot.yaml'],
      [0, 'report', 'für alle.json', '-o', 'Bericht.html'],
      [0, 'collect', 'script', '-o', 'Sammeln.ps1'],
      [0, 'resources', '--format', 'json'],
      [2, 'get', 'fehlt.json'],
    ]));

  it('does so on 60,000 instances, in a second process', { timeout: 600_000 }, async () => {
    const folder = scratch();
    await writeDump(join(folder, 'groß.json'), mixed(60_000));
    await writeDump(join(folder, 'geändert.json'), mixed(60_000), true);
    await expectAsOnLinux(folder, [
      [0, 'export', 'groß.json', '-o', 'große Ausgabe'],
      [1, 'diff', 'groß.json', 'geändert.json', '--format', 'json', '-o', 'Änderungen.json'],
      [0, 'onboard', 'groß.json', '-o', 'Soll Zustände'],
      [0, 'test', 'groß.json', '--desired', 'Soll Zustände'],
    ]);
  });

  it('says in one line that memory ran out', async () => {
    const cwd = scratch({ 'dump.json': quotas('q', 500_000) });
    expect(
      await run(['export', 'dump.json', '-o', 'out'], cwd, { NODE_OPTIONS: '--max-old-space-size=64' }),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: the input needs more memory than there is.*\n$/),
    });
    expect(readdirSync(cwd)).toEqual(['dump.json']);
  });

  it('loads plugins of each kind, and templates of the user', () => {
    const folder = examples();
    cpSync('examples/plugin', join(folder, 'Zusätze'), { recursive: true });
    cpSync('templates/script', join(folder, 'Vorlagen'), { recursive: true });
    const lamp = `defineList({ name: basename('a/Lamp'), module: 'LampDsc', section: 'lamps', schema: z.object({ Name: key(z.string()) }) })`;
    const imports = { '{ defineList, key }': 'revdsc', '{ z }': 'zod', '{ basename }': 'node:path' };
    const lines = (form: (names: string, from: string) => string) =>
      Object.entries(imports)
        .map(([names, from]) => form(names, from))
        .join('\n');
    writeFileSync(
      join(folder, 'lamp.mjs'),
      `${lines((names, from) => `import ${names} from '${from}';`)}\nexport default ${lamp};`,
    );
    writeFileSync(
      join(folder, 'lamp.cjs'),
      `${lines((names, from) => `const ${names} = require('${from}');`)}\nmodule.exports = ${lamp};`,
    );
    return expectAsOnLinux(folder, [
      [0, 'get', 'Zusätze/office.json', 'Printer', '--plugin', 'Zusätze/printers.ts'],
      [0, 'resources', 'Lamp', '--plugin', 'lamp.mjs'],
      [0, 'resources', 'Lamp', '--plugin', 'lamp.cjs'],
      [2, 'resources', '--plugin', 'not-installed'],
      [0, 'export', 'zum Üben.json', '-o', 'out', '--templates', 'Vorlagen'],
    ]);
  });

  it('prints the notices of Node and of the libraries', async () => {
    const { stdout } = await run(['notices'], scratch());
    expect(stdout).toContain('The licence of Node');
    // One is imported at once, one lazily, one on demand, and one only by another library.
    for (const name of ['commander', 'ldapts', 'iconv-lite', 'safer-buffer'])
      expect(stdout).toMatch(new RegExp(`^${name} [\\d.]+\n=+\n\n.`, 'm'));
  });

  const apply = (desired: string) => ['apply', 'dump.json', '--desired', desired];

  it("lets runs of apply wait for each other's lock", async () => {
    const names = ['a', 'b', 'c', 'd'];
    const cwd = scratch({
      'dump.json': quotas('old', 5000),
      ...Object.fromEntries(names.map((name) => [`${name}.json`, quotas(name, 1)])),
    });
    const results = await Promise.all(names.map((name) => run(apply(`${name}.json`), cwd)));
    expect(results).toMatchObject(names.map(() => ({ status: 0 })));
    const added = JSON.parse(read(cwd, 'dump.json')).resources.SPQuotaTemplate.slice(5000);
    expect(added.map(({ Name }: any) => Name).sort()).toEqual(['a0', 'b0', 'c0', 'd0']);
  });

  it('leaves the old dump or the new one when it is killed, and no lasting lock', async () => {
    const old = JSON.stringify({ padding: 'x'.repeat(8e6), ...quotas('old', 10) });
    const cwd = scratch({ 'dump.json': old, 'new.json': quotas('new', 10) });
    await run(apply('new.json'), cwd);
    const changed = read(cwd, 'dump.json');
    expect(changed.length).toBeGreaterThan(old.length);
    const hidden = () => readdirSync(cwd).filter((name) => name.startsWith('.'));

    for (const moment of [/\.lock$/, /bak\.\w{8}\.tmp$/, /^dump\.json$/, /json\.\w{8}\.tmp$/]) {
      writeFileSync(join(cwd, 'dump.json'), old);
      const leftovers = hidden();
      const child = startInWine([exe, ...apply('new.json')], cwd);
      const watcher = watch(
        cwd,
        (_, name) => moment.test(name!) && !leftovers.includes(name!) && child.kill('SIGKILL'),
      );
      await once(child, 'exit');
      watcher.close();
      expect([old, changed].includes(read(cwd, 'dump.json'))).toBe(true);
    }
    expect(hidden()).not.toEqual([]);
    writeFileSync(join(cwd, 'dump.json'), old);
    expect((await run(apply('new.json'), cwd)).status).toBe(0);
    expect(hidden().filter((name) => /\.(lock|tmp)$/.test(name))).toEqual([]);
  });

  it('replaces no file of an export if another program has one open', async () => {
    const cwd = scratch({
      'old.json': quotas('old', 1),
      'new.json': quotas('new', 1),
      // The flag is libuv's UV_FS_O_EXLOCK, which shares the file with nobody.
      'hold.cjs': `require('node:fs').openSync('out/snapshot.yaml', 0x10000000);
        const [program, ...args] = process.argv.slice(2);
        process.exitCode = require('node:child_process').spawnSync(program, args, { stdio: 'inherit' }).status;`,
    });
    await run(['export', 'old.json', '-o', 'out'], cwd);
    const before = hashes(join(cwd, 'out'));
    const held = runInWine(
      process.env[WINDOWS_NODE]!,
      ['hold.cjs', onDrive(exe), 'export', 'new.json', '-o', 'out'],
      cwd,
    );
    expect(await held).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/error: .*snapshot\.yaml: cannot/),
    });
    expect(hashes(join(cwd, 'out'))).toEqual(before);
  });
});
