import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { makeCab } from '../../formats/archive/make-cab.js';
import { LIST_ID, dealsFeature, formText, inFolder, udcxText, wordParts } from './readers/samples.js';
import { DEALS, HUB, INTRANET, TEAMS, example } from './example.js';
import { revdsc, scratch } from '../../support/cli.js';

const XSN = `${INTRANET}/FormServerTemplates/Expenses-3.xsn`;
const word = zipSync(Object.fromEntries(Object.entries(wordParts).map(([name, text]) => [name, strToU8(text)])));
const templates = (parent: string) =>
  `<DocumentTemplates Prefix="Contoso" ParentContentType="${parent}"><DocumentTemplate><ContentType Name="Fax"/><Template Location="Fax.dotx"/></DocumentTemplate></DocumentTemplates>`;

function workplace(files: Record<string, unknown> = {}) {
  const farm = example();
  farm.teams.properties.docid_msft_hier_siteprefix = 'INTRA';
  farm.intranet.contentTypes[2].documentTemplate = `${INTRANET}/Templates/Memo.dotx`;
  const cwd = scratch({ 'farm.json': farm.dump, ...files });
  const read = (name: string) => readFileSync(join(cwd, name));
  return {
    farm,
    read,
    run: (...args: string[]) => revdsc(['sharepoint', ...args], { cwd }),
    files: () =>
      readdirSync(cwd, { recursive: true, encoding: 'utf8' })
        .map((name) => name.replaceAll('\\', '/'))
        .sort(),
  };
}

describe('operations on a dump', { timeout: 120_000 }, () => {
  it('each change it in turn, and keep the old one', () => {
    const manifest = `<xsf:xDocumentClass xmlns:xsf="http://schemas.microsoft.com/office/infopath/2003/solutionDefinition" solutionVersion="2.0.0.1" name="${example().intranet.forms[0].solutionName}"/>`;
    const { run, read } = workplace({
      ...inFolder('Deals', dealsFeature),
      'fax.xml': templates('Document'),
      'e.xsn': makeCab({ 'manifest.xsf': manifest }),
    });
    const steps: [string[], string][] = [
      [['republish', 'Pitchbook'], `${HUB}: republish Pitch Document`],
      [['refresh-all', '--url', DEALS], `${DEALS}: take every published type`],
      [['assign-prefixes'], `${TEAMS}: set the prefix to TEAMS`],
      [['set-id-provider', '--url', TEAMS, '--class', 'A.B', '--assembly', 'A'], 'provider to A.B'],
      [['push-templates', '--content-type', 'letter'], 'to _cts/Letter'],
      [['provision-templates', 'fax.xml'], `${TEAMS}: create the content type Contoso Fax`],
      [['publish-form', XSN, '--template', 'e.xsn'], 'add version 2.0.0.1'],
      [['relink', `${INTRANET}/Expenses`], `2024-0032.xml: link to ${XSN} (2.0.0.1)`],
      [['install', 'Deals'], 'installed feature Deals'],
      [['activate', 'ContosoDealTypes', '--url', DEALS], 'added content type Deal Note'],
      [['deactivate', 'ContosoDealTypes', '--url', DEALS], 'deactivated ContosoDealTypes'],
      [['uninstall', 'Deals'], 'uninstalled feature Deals'],
    ];
    for (const [[name, ...args], line] of steps) {
      const before = read('farm.json');
      expect(run(name!, 'farm.json', ...args)).toMatchObject({ status: 0, stdout: expect.stringContaining(line) });
      expect([read('farm.json').equals(before), read('farm.json.bak').equals(before)]).toEqual([false, true]);
    }
  });

  it('write nothing with --what-if, with nothing to do, or after an error', () => {
    const { run, read, files } = workplace();
    const before = read('farm.json');
    expect(run('assign-prefixes', 'farm.json', '--what-if')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('set the prefix'),
    });
    expect(run('sync', 'farm.json')).toMatchObject({ status: 0, stdout: 'Nothing to do.\n' });
    expect(run('unpublish', 'farm.json', 'Pitchbook', 'Nothing')).toMatchObject({ status: 2, stdout: '' });
    expect([read('farm.json').equals(before), files()]).toEqual([true, ['farm.json']]);
  });

  it('write the other sites when one fails, and exit with 2', () => {
    const { run, read } = workplace({ 'fax.xml': templates('Letter') });
    expect(run('provision-templates', 'farm.json', 'fax.xml', '-o', 'new.json')).toMatchObject({
      status: 2,
      stdout: `${INTRANET}: create the content type Contoso Fax\n`,
      stderr: expect.stringContaining(`error: ${TEAMS}: it has no content type Letter`),
    });
    expect(read('new.json').toString()).toContain('Contoso Fax');
  });
});

describe('operations on files', { timeout: 120_000 }, () => {
  it('relink the forms of a folder in place, and leave other files', () => {
    const { run, read, files } = workplace({ 'f/2024/a.xml': formText(), 'f/other.xml': '<a/>' });
    const args = ['relink-files', 'f', '--to', XSN, '--form-version', '2.0.0.1'];
    expect(run(...args, '--what-if').stdout).toContain(`link to ${XSN}`);
    expect(read('f/2024/a.xml').toString()).toBe(formText());
    expect(run(...args)).toMatchObject({ status: 0, stderr: expect.stringContaining('not an InfoPath form') });
    expect([read('f/2024/a.xml').toString(), read('f/2024/a.xml.bak').toString()]).toEqual([
      formText(XSN, '2.0.0.1'),
      formText(),
    ]);
    expect(files()).not.toContain('f/other.xml.bak');
  });

  it('write none if one is faulty, or if two would get one name', () => {
    const { run, files } = workplace({ 'a/x.xml': formText(), 'b/X.xml': formText(), 'other.xml': '<a/>' });
    const before = files();
    expect(run('relink-files', 'a/x.xml', 'other.xml', '--to', XSN).status).toBe(2);
    expect(run('relink-files', 'a', 'b', '--to', XSN, '-o', 'out').stderr).toContain('would be written twice');
    expect(files()).toEqual(before);
  });

  it('rebind a Word file to what the dump says, and warn of an unknown column', () => {
    const { run, read, farm } = workplace({ 'a.docx': word });
    expect(run('rebind', 'a.docx', '--dump', 'farm.json', '--to', `${DEALS}/Pitchbooks`, '-o', 'out')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`a.docx: bind Client to ${farm.deals.id}\n`),
      stderr: expect.stringContaining('has no column Deal_x0020_Stage'),
    });
    const parts = unzipSync(read('out/a.docx'));
    expect(Buffer.from(parts['word/document.xml']!).toString()).toContain(`xmlns:ns3='${farm.deals.id}'`);
    expect(Buffer.from(parts['word/footer1.xml']!).toString()).toContain(LIST_ID.toUpperCase());
    expect(run('rebind', 'a.docx', '--to', DEALS).stderr).toContain('together with --dump');
  });

  it('write connections with mapped addresses and no password', () => {
    const select =
      '<udc:SelectCommand><udc:ConnectionString>Data Source=prd-sql01;Pwd=MARKER</udc:ConnectionString><udc:Query>select prd from t</udc:Query></udc:SelectCommand>';
    const { run, read, files } = workplace({ 'db.udcx': udcxText('Database', 'ReadOnly', select) });
    const { status, stdout, stderr } = run('write-connection', 'db.udcx', '--map', 'prd=tst', '-o', 'out');
    expect([status, stderr]).toEqual([0, expect.stringContaining('password is left blank')]);
    expect(read('out/db.udcx').toString()).toMatch(/Data Source=tst-sql01;Pwd=<[^]*select prd from t/);
    expect(stdout + stderr).not.toContain('MARKER');

    run('write-connection', 'farm.json', '--name', 'submit*', '--map', 'contoso.example=contoso.test', '-o', 'one');
    expect(files().filter((name) => name.startsWith('one/'))).toEqual([
      'one/.revdsc-files',
      'one/Submit Expenses.udcx',
    ]);
    expect(read('one/Submit Expenses.udcx').toString()).toContain('>https://intranet.contoso.test/Expenses/<');
  });

  it('write no connection outside the folder', () => {
    const { dump, intranet } = example();
    intranet.dataConnections[0].url = '../../escaped.udcx';
    const { run, files } = workplace({ 'farm.json': dump });
    expect(run('write-connection', 'farm.json', '-o', 'a/b/c').stderr).toContain('cannot be the path of a file');
    expect(files()).toEqual(['farm.json']);
  });
});
