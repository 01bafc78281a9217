import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openZip, zipBytes } from '../../../src/formats/archive/zip.js';
import { workbookBytes } from '../../../src/formats/xlsx/write.js';
import { scratch } from '../../support/cli.js';
import { loadContent } from '../../support/load.js';
import { describeWith, sharedFile } from '../../support/needs.js';
import { runPowerShell } from '../../support/powershell.js';

const HEADER = ['DistinguishedName', 'ObjectClass', 'SamAccountName', 'Enabled', 'EmployeeID'];
const row = (name: string, ...more: (string | number)[]) => [`CN=${name},DC=wren,DC=test`, 'user', name, ...more];
const csv = (...rows: unknown[][]) => loadContent(rows.map((cells) => cells.join(';')).join('\r\n'), 'a.csv');
const workbook = (sheets: Record<string, any[][]>) =>
  workbookBytes(Object.entries(sheets).map(([name, rows]) => ({ name, rows })));

describe('a table that went through a spreadsheet', () => {
  it.each(['WAHR FALSCH', 'VRAI FAUX', 'VERDADERO FALSO', 'WAAR ONWAAR', 'ИСТИНА ЛОЖЬ', 'DOĞRU YANLIŞ'])(
    'reads %s',
    async (words) => {
      const [yes, no] = words.split(' ') as [string, string];
      const { statesOf, warnings } = await csv(HEADER, row('a', yes, yes), row('b', no, '1'));
      expect(statesOf('ADUser')).toMatchObject([{ Enabled: true, EmployeeID: yes }, { Enabled: false }]);
      expect(warnings).toEqual([]);
    },
  );

  it.each(['1.23E+11', '4,5E+15', '1E+12', '#NAME?', '#DIV/0!', '#N/A', '#WERT!', '#¿NOMBRE?', 'Err:508', '########'])(
    'warns of %s',
    async (cell) => {
      const { warnings } = await csv(HEADER, row('a', 'True', '1'), row('b', 'True', cell));
      expect(warnings).toEqual([expect.stringContaining(`a.csv:3: EmployeeID is "${cell}"`)]);
    },
  );

  it.each(['#4', '#1 fan!', '12E45', '007', 'C#'])('takes %s as it is', async (cell) => {
    expect((await csv(HEADER, row('a', 'True', cell))).warnings).toEqual([]);
  });

  it('names a column that is nearly a known one, but no other attribute', async () => {
    const others = ['MemberOf', 'PrimaryGroup', 'Deleted', 'Modified', 'CN', 'co', 'EmployeeType', 'PasswordExpired'];
    const columns = ['Titel', 'Departmen', ...others];
    const { warnings } = await csv([...HEADER, ...columns], row('a', 'True', '1', ...columns.map(() => '')));
    expect(warnings).toEqual([
      'a.csv: the column Titel is not known; did you mean title?',
      'a.csv: the column Departmen is not known; did you mean Department?',
    ]);
    const services = await csv(['Name', 'Status', 'StartTyp'], ['W32Time', 'Running', 'Manual']);
    expect(services.warnings).toEqual([expect.stringContaining('did you mean StartType?')]);
  });

  it('warns of an account whose Enabled is blank or missing', async () => {
    expect((await csv(HEADER, row('a', 'True', '1'), row('b', '', '2'))).warnings).toEqual([
      expect.stringContaining('a.csv:3: Enabled is blank'),
    ]);
    expect((await csv(HEADER.slice(0, 3), row('a'))).warnings).toEqual([expect.stringContaining('Enabled is missing')]);
  });
});

describe('a workbook', () => {
  it('is read sheet by sheet, and one that is not read is named', async () => {
    const { statesOf, warnings } = await loadContent(
      await workbook({
        Notes: [['Taken on Monday']],
        Users: [HEADER, [], row('a', 'True', 123456789012), row('b', 'FAUX', '007')],
        Services: [
          ['Name', 'Status', 'StartType'],
          ['W32Time', 'Running', 'Automatic'],
        ],
      }),
      'a.xlsx',
    );
    expect(statesOf('ADUser')).toMatchObject([{ EmployeeID: '123456789012' }, { Enabled: false, EmployeeID: '007' }]);
    expect(statesOf('Service')).toMatchObject([{ Name: 'W32Time' }]);
    expect(warnings).toEqual([expect.stringContaining('the sheet "Notes" was not read')]);
  });

  it('warns of a number with more digits than Excel keeps', async () => {
    const { warnings } = await loadContent(await workbook({ S: [HEADER, row('a', 'True', 2 ** 60)] }), 'a.xlsx');
    expect(warnings).toEqual([expect.stringContaining('a.xlsx[S]:2: EmployeeID is "1.15292E+18"')]);
  });

  it('is refused when nothing in it is read, or it is old or damaged', async () => {
    const good = await workbook({ S: [['Colour'], ['red']] });
    const parts = openZip(good, '').files();
    const broken = zipBytes(parts.map(({ path, bytes }) => [path, /sheet1/.test(path) ? Buffer.from('<a') : bytes()]));
    await expect(loadContent(good, 'a.xlsx')).rejects.toThrow('a.xlsx: has no sheet with the columns');
    await expect(loadContent(broken, 'a.xlsx')).rejects.toThrow('a.xlsx: is a damaged workbook');
    await expect(loadContent(good.subarray(0, 900), 'a.xlsx')).rejects.toThrow('a.xlsx: is damaged');
    await expect(loadContent(Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'a.xls')).rejects.toThrow('old workbook');
  });
});

describeWith(['soffice'], 'a workbook that LibreOffice saved', () => {
  it("has its booleans, numbers and formulas' errors read", async () => {
    const rows = [HEADER, row('a', 'TRUE', '42'), row('b', 'FALSE', '=1/0')];
    const cwd = scratch({ 'a.csv': rows.map((cells) => cells.join(';')).join('\n') });
    const profile = `-env:UserInstallation=file://${cwd}/profile`;
    execFileSync('soffice', [profile, '--headless', '--infilter=CSV:59,34,76', '--convert-to', 'xlsx', 'a.csv'], {
      cwd,
    });
    const { statesOf, warnings } = await loadContent(readFileSync(join(cwd, 'a.xlsx')), 'a.xlsx');
    expect(statesOf('ADUser')).toMatchObject([{ Enabled: true, EmployeeID: '42' }, { Enabled: false }]);
    expect(warnings).toEqual([expect.stringContaining('EmployeeID is "#DIV/0!"')]);
  });
});

describeWith(['pwsh'], "PowerShell's own Export-Clixml", () => {
  it('gives the same instances as ConvertTo-Json, in each encoding and as one list', async () => {
    const cwd = scratch();
    runPowerShell(
      `enum Scope { DomainLocal; Global; Universal }
      $both = @('CN=a,DC=wren,DC=test')
      $objects = @(
        [pscustomobject]@{ DistinguishedName = $both[0]; ObjectClass = 'user'; SamAccountName = 'a'; Enabled = $false
          Description = "Größe _x0041_ <&>\`n\`t😀"; Title = $null; ObjectGUID = [guid]::NewGuid(); ProxyAddresses = @('smtp:a@x', 'smtp:b@x') }
        foreach ($name in 'g', 'h') {
          [pscustomobject]@{ DistinguishedName = "CN=$name,DC=wren,DC=test"; ObjectClass = 'group'; SamAccountName = $name
            GroupScope = [Scope]::Universal; GroupCategory = 1; Members = $both }
        })
      ConvertTo-Json $objects -Depth 5 | Set-Content json
      foreach ($encoding in 'utf8', 'unicode', 'bigendianunicode', 'utf32') { $objects | Export-Clixml $encoding -Encoding $encoding }
      Export-Clixml list -InputObject $objects -Depth 5
      Get-Date | Export-Clixml date`,
      { cwd },
    );
    const read = async (name: string) =>
      (await loadContent(readFileSync(join(cwd, name)), name)).configuration.instances.map((one) => one.properties);
    const expected = await read('json');
    expect(expected).toMatchObject([
      { GroupScope: 'Universal', Members: ['a'] },
      { Members: ['a'] },
      { Enabled: false },
    ]);
    for (const name of ['utf8', 'unicode', 'bigendianunicode', 'utf32', 'list'])
      expect(await read(name)).toEqual(expected);
    await expect(read('date')).rejects.toThrow('are not directory objects');
  });
});

describeWith(['../shared'], 'the office files among the shared cases', () => {
  const read = (name: string) => loadContent(readFileSync(sharedFile('cases/files', name)), name);

  it.each(['users.xlsx', 'users.clixml', 'german.csv', 'french.csv'])('%s is users.csv', async (name) => {
    const { statesOf, warnings } = await read(name);
    expect(statesOf('ADUser')).toEqual((await read('users.csv')).statesOf('ADUser'));
    expect(warnings).toEqual([]);
  });

  it.each([
    ['rounded.csv', '1.23E+11'],
    ['formula-error.csv', '#NAME?'],
    ['misspelled.csv', 'Departmnet'],
    ['no-enabled.csv', 'Enabled'],
  ])('%s gets a warning', async (name, named) => {
    expect((await read(name)).warnings).toEqual([expect.stringContaining(named)]);
  });
});
