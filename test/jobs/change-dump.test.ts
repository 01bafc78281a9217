import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { RevdscError } from '../../src/index.js';
import { lockFile } from '../../src/io/lock.js';
import { changeDump } from '../../src/jobs/change-dump.js';
import { cliPath, revdsc, scratch } from '../support/cli.js';
import { registry } from '../support/load.js';

function dumpWith(content: unknown) {
  const folder = scratch({ 'dump.json': content });
  const path = join(folder, 'dump.json');
  return { folder, path, text: (name = 'dump.json') => readFileSync(join(folder, name), 'utf8') };
}
const rename = (session: any) => void (session.environment.dump.name = 'new');

describe('changeDump', () => {
  it('keeps what it does not know, digit for digit, and the layout', async () => {
    const original =
      '\ufeff{\r\n\t"name": "old",\r\n\t"mine": {\r\n\t\t"id": 12345678901234567890123,\r\n\t\t"rate": 0.12345678901234567890,\r\n' +
      '\t\t"huge": 1e400,\r\n\t\t"none": null,\r\n\t\t"__proto__": "a\\nb"\r\n\t}\r\n}\r\n';
    const { path, text, folder } = dumpWith(original);
    expect(await changeDump(path, { registry }, rename)).toMatchObject({ changed: true, backup: `${path}.bak` });
    expect(text()).toBe(original.replace('old', 'new'));
    expect(text('dump.json.bak')).toBe(original);
    expect(readdirSync(folder)).toEqual(['.revdsc-files', 'dump.json', 'dump.json.bak']);
  });

  it('writes nothing for no change, a what-if, a failure or a result that could not be read', async () => {
    const original = '{ /* mine */ "name": "old" }';
    const { path, text, folder } = dumpWith(original);
    expect(await changeDump(path, { registry }, () => 7)).toEqual({ result: 7, changed: false });
    expect(await changeDump(path, { registry, whatIf: true }, rename)).toEqual({ changed: true });
    const failing = changeDump(path, { registry }, (session) => {
      rename(session);
      throw new RevdscError('no');
    });
    await expect(failing).rejects.toThrow('no');
    await expect(
      changeDump(path, { registry }, (session) => void (session.environment.dump.nodes = [{} as never])),
    ).rejects.toThrow('would spoil the dump');
    expect([text(), readdirSync(folder)]).toEqual([original, ['dump.json']]);
  });

  it("does not overwrite an editor's change", async () => {
    const { path, text } = dumpWith({ name: 'old' });
    const racing = changeDump(path, { registry }, (session) => {
      rename(session);
      writeFileSync(path, '{"name": "edited"}');
    });
    await expect(racing).rejects.toThrow('changed by another program');
    expect(text()).toBe('{"name": "edited"}');
  });

  it.skipIf(process.platform === 'win32')('keeps a link a link, and a private file private', async () => {
    const { path, folder, text } = dumpWith({ name: 'old' });
    chmodSync(path, 0o600);
    symlinkSync(path, join(folder, 'link.json'));
    await changeDump(join(folder, 'link.json'), { registry }, rename);
    expect(lstatSync(join(folder, 'link.json')).isSymbolicLink()).toBe(true);
    expect(text()).toContain('new');
    expect([path, `${path}.bak`].map((file) => statSync(file).mode & 0o777)).toEqual([0o600, 0o600]);
  });

  it('gives up on a live lock, and says which file holds it', async () => {
    const { path } = dumpWith({});
    const lock = await lockFile(path);
    await expect(lockFile(path, undefined, 0)).rejects.toThrow(/another run.*\.lock/);
    lock.release();
    (await lockFile(path, undefined, 0)).release();
  });
});

describe('runs of apply', () => {
  const quotas = (prefix: string, length: number) =>
    Array.from({ length }, (_, at) => ({ Name: `${prefix}${at}`, StorageMaxInMB: at }));
  const start = (cwd: string, desired: string) =>
    spawn(process.execPath, [cliPath, 'apply', 'dump.json', '--desired', desired], { cwd, stdio: 'ignore' });

  it("do not lose each other's work", async () => {
    const names = ['a', 'b', 'c', 'd', 'e'];
    const cwd = scratch({
      'dump.json': { resources: { SPQuotaTemplate: quotas('old', 5000) } },
      ...Object.fromEntries(names.map((name) => [`${name}.json`, { resources: { SPQuotaTemplate: quotas(name, 1) } }])),
    });
    const statuses = await Promise.all(names.map(async (name) => (await once(start(cwd, `${name}.json`), 'exit'))[0]));
    expect(statuses).toEqual([0, 0, 0, 0, 0]);
    const rows = JSON.parse(readFileSync(join(cwd, 'dump.json'), 'utf8')).resources.SPQuotaTemplate;
    expect(
      rows
        .slice(5000)
        .map(({ Name }: any) => Name)
        .sort(),
    ).toEqual(names.map((name) => `${name}0`));
  });

  // Every step that touches the disk is an event in the folder, so this kills a run after each of them in turn.
  it('leave the old dump or the new one wherever they are killed, and no lasting lock', async () => {
    const old = JSON.stringify({ padding: 'x'.repeat(8e6), resources: { SPQuotaTemplate: quotas('old', 10) } });
    const cwd = scratch({ 'dump.json': old, 'new.json': { resources: { SPQuotaTemplate: quotas('new', 10) } } });
    const path = join(cwd, 'dump.json');
    revdsc(['apply', 'dump.json', '--desired', 'new.json'], { cwd });
    const changed = readFileSync(path, 'utf8');
    expect(changed.length).toBeGreaterThan(old.length);

    let killed = 0;
    for (const moment of [/\.lock$/, /json\.\w{8}\.tmp$/, /bak\.\w{8}\.tmp$/, /\.bak$/, /^dump\.json$/]) {
      writeFileSync(path, old);
      const leftovers = readdirSync(cwd).filter((name) => name.startsWith('.'));
      const child = start(cwd, 'new.json');
      const watcher = watch(
        cwd,
        (_, name) => moment.test(name!) && !leftovers.includes(name!) && child.kill('SIGKILL'),
      );
      const [, signal] = await once(child, 'exit');
      watcher.close();
      if (signal) killed++;
      expect([old, changed].includes(readFileSync(path, 'utf8'))).toBe(true);
      expect(readFileSync(`${path}.bak`, 'utf8') === old).toBe(true);
    }
    expect(killed).toBeGreaterThan(0);
    writeFileSync(path, old);
    expect(revdsc(['apply', 'dump.json', '--desired', 'new.json'], { cwd }).status).toBe(0);
    expect(readdirSync(cwd)).toEqual(['.revdsc-files', 'dump.json', 'dump.json.bak', 'new.json']);
  });
});
