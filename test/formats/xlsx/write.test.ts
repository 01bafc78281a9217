import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { readSheets } from '../../../src/formats/xlsx/read.js';
import { workbookBytes } from '../../../src/formats/xlsx/write.js';
import { Diagnostics, Input } from '../../../src/index.js';
import { revdsc, scratch } from '../../support/cli.js';
import { describeWith } from '../../support/needs.js';

const sheetsOf = (bytes: Buffer) => readSheets(Input.ofBytes('a.xlsx', bytes), new Diagnostics());
const variable = (Value: string) => ({ resources: { Environment: [{ Name: 'X', Value }] } });

describe('a workbook that revdsc writes', () => {
  it('keeps any text', async () => {
    const text = fc.oneof(
      fc.string({ unit: 'binary', minLength: 1 }),
      fc.constantFrom('_x0041_', 'a\r\nb', ' a ', 'constructor', '__proto__', '\u{1fffe}'),
    );
    const rows = fc.sample(text, 300).map((cell) => [cell]);
    expect((await sheetsOf(await workbookBytes([{ name: 'S', rows }])))[0]!.rows).toEqual(rows);
  });

  it('has the same bytes on another day', async () => {
    const write = () => workbookBytes([{ name: 'S', rows: [['a'], [1]] }]);
    const first = await write();
    vi.setSystemTime('2031-02-03');
    expect(await write().finally(() => vi.useRealTimers())).toEqual(first);
  });

  it('is what -o x.xlsx gives for diff, test and report', async () => {
    const cwd = scratch({ 'a.json': variable('007'), 'b.json': variable('=1+1') });
    const written = async (status: number, ...args: string[]) => {
      expect(revdsc([...args, '-o', `${args[0]}.xlsx`], { cwd }).status).toBe(status);
      return (await sheetsOf(readFileSync(join(cwd, `${args[0]}.xlsx`)))).flatMap(({ rows }) => rows.flat());
    };
    expect(await written(1, 'diff', 'a.json', 'b.json')).toEqual(expect.arrayContaining(['007', '=1+1']));
    expect(await written(1, 'test', 'a.json', '--desired', 'b.json')).toEqual(expect.arrayContaining(['007', '=1+1']));
    expect(await written(0, 'report', 'b.json')).toContain('=1+1');
  });

  it.each([
    ['diff a.json a.json -o x.PDF', 'cannot write a .pdf'],
    ['diff a.json a.json --format json -o x.xlsx', 'cannot hold --format json'],
    ['report a.json -o x.json', 'report writes'],
    ['import a.json -o x.xlsx', 'cannot write a .xlsx'],
  ])('refuses %s', (line, cause) => {
    const cwd = scratch({ 'a.json': variable('1') });
    expect(revdsc(line.split(' '), { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    expect(existsSync(join(cwd, line.split(' ').at(-1)!))).toBe(false);
  });
});

describeWith(['soffice'], 'a workbook in LibreOffice', () => {
  it('shows text as text', async () => {
    const rows = ['Value', '=1+1', '007', '1e5', '12345678901234567890', '-left', 'TRUE', 'Größe'].map((cell) => [
      cell,
    ]);
    const cwd = scratch({ 'a.xlsx': await workbookBytes([{ name: 'S', rows }]) });
    const profile = `-env:UserInstallation=file://${cwd}/profile`;
    const format = 'csv:Text - txt - csv (StarCalc):44,34,76';
    execFileSync('soffice', [profile, '--headless', '--convert-to', format, 'a.xlsx'], { cwd });
    expect(parse(readFileSync(join(cwd, 'a.csv')))).toEqual(rows);
  });
});
