import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { checkFileNames, sameFile } from '../../src/io/file-names.js';
import { writeFiles } from '../../src/io/output.js';
import { scratch } from '../support/cli.js';

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  return { ...real, renameSync: vi.fn(real.renameSync), linkSync: vi.fn(real.linkSync) };
});
afterEach(() => void vi.resetAllMocks());

const failure = (code: string) => Object.assign(new Error(code), { code, syscall: 'rename' });

/** As Windows treats a file that another program has open. */
function holdOpen(name: string, times: number) {
  const rename = vi.mocked(fs.renameSync).getMockImplementation()!;
  vi.mocked(fs.renameSync).mockImplementation((from, to) => {
    if (String(to).endsWith(name) && String(from).endsWith('.tmp') && times-- > 0) throw failure('EBUSY');
    rename(from, to);
  });
}

const contentsOf = (folder: string) =>
  Object.fromEntries(
    fs
      .readdirSync(folder)
      .filter((name) => name !== '.revdsc-files')
      .map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]),
  );
const renewing = (folder: string, ...names: string[]) =>
  writeFiles(names.map((name) => ({ path: join(folder, name), content: 'new' })));

describe('writeFiles', () => {
  it('waits for a file that is open for a moment', async () => {
    const folder = scratch({ a: 'old', b: 'old' });
    holdOpen('b', 2);
    await renewing(folder, 'a', 'b');
    expect(contentsOf(folder)).toEqual({ a: 'new', 'a.1.bak': 'old', b: 'new', 'b.1.bak': 'old' });
  });

  it.each([true, false])('takes all back if one stays open (with hard links: %s)', async (links) => {
    const folder = scratch({ a: 'old', held: 'old', z: 'old' });
    holdOpen('held', Infinity);
    if (!links)
      vi.mocked(fs.linkSync).mockImplementation(() => {
        throw failure('ENOTSUP');
      });
    await expect(renewing(folder, 'a', 'deep/er/added', 'held', 'z')).rejects.toThrow(
      'held: cannot write it: another program has it open',
    );
    expect(contentsOf(folder)).toEqual({ a: 'old', held: 'old', z: 'old' });
  });

  it('writes text of many blocks whole', async () => {
    const folder = scratch();
    const pieces = Array.from({ length: 200_000 }, (_, at) => `${at} é€😀 ${'x'.repeat(at % 20)}\n`);
    await writeFiles([{ path: join(folder, 'a'), content: pieces }]);
    expect(contentsOf(folder).a === pieces.join('')).toBe(true);
  });

  it.skipIf(process.platform === 'win32')('writes through a link', async () => {
    const folder = scratch({ real: 'old' });
    fs.symlinkSync('real', join(folder, 'link'));
    await renewing(folder, 'link');
    expect(contentsOf(folder)).toEqual({ link: 'new', real: 'new', 'real.1.bak': 'old' });
    expect(sameFile(join(folder, 'link'), join(folder, 'real'))).toBe(true);
  });

  it('refuses names that differ only in case', async () => {
    const folder = scratch();
    await expect(renewing(folder, 'Web.mof', 'WEB.mof')).rejects.toThrow('on Windows it is the same file as');
    expect(contentsOf(folder)).toEqual({});
  });
});

describe('names on Windows', () => {
  it.each([
    ['out\\AUX.mof', 'keeps the name AUX.mof for a device'],
    ['C:\\out\\com1\\a.ps1', 'keeps the name com1 for a device'],
    ['out/report 12:00.html', 'allows no : in a name'],
    ['C:\\My Dumps" --split\\a.ps1', 'allows no " in a name'],
    ['out.\\a.ps1', 'ends in a dot or space'],
  ])('%s is refused', (path, cause) => {
    expect(() => checkFileNames([path], 'win32')).toThrow(cause);
    expect(() => checkFileNames([path], 'linux')).not.toThrow();
  });

  it.each([
    'C:\\out\\console.mof',
    'D:out\\a',
    '..\\..\\a',
    '.\\.gitignore',
    '\\\\server\\c$\\a',
    '\\\\?\\C:\\long\\a',
  ])('%s is taken', (path) => {
    expect(() => checkFileNames([path], 'win32')).not.toThrow();
  });
});
