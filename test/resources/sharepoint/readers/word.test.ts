import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readBindings, rebindWord } from '../../../../resources/sharepoint/readers/word/bindings.js';
import { Input } from '../../../../src/io/input.js';
import { scratch } from '../../../support/cli.js';
import { describeWith } from '../../../support/needs.js';
import { LIST_ID, WEB_ID, wordParts } from './samples.js';

const NEW_ID = '99999999-9999-4999-8999-999999999999';
const inputOf = (parts: Record<string, string | Buffer>) =>
  Input.ofBytes(
    'a.docx',
    Buffer.from(
      zipSync(Object.fromEntries(Object.entries(parts).map(([path, content]) => [path, Buffer.from(content)]))),
    ),
  );
const partsOf = (bytes: Buffer) =>
  Object.fromEntries(
    Object.entries(unzipSync(bytes)).map(([path, content]) => [path, Buffer.from(content).toString()]),
  );
const original = inputOf(wordParts);

describe('the bindings of a Word file', () => {
  it('are those to columns, in any part, each once', () => {
    expect(readBindings(original)).toEqual([
      { field: 'Client', boundTo: WEB_ID },
      { field: 'Deal_x0020_Stage', boundTo: LIST_ID },
    ]);
  });

  it('are rebound with the metadata dropped and all else as it was', () => {
    const { bytes, rebound, droppedParts } = rebindWord(original, () => `{${NEW_ID}}`);
    const {
      'customXml/item1.xml': _item,
      'customXml/itemProps1.xml': _props,
      'customXml/_rels/item1.xml.rels': _rels,
      ...kept
    } = wordParts;
    expect(partsOf(bytes)).toEqual({
      ...kept,
      '[Content_Types].xml': kept['[Content_Types].xml'].replace(
        /<Override PartName="\/customXml\/itemProps1[^>]*>/,
        '',
      ),
      'word/_rels/document.xml.rels': kept['word/_rels/document.xml.rels'].replace(
        /<Relationship Id="r1".*?<\/Relationship>/,
        '',
      ),
      'word/document.xml': kept['word/document.xml'].replaceAll(`'${WEB_ID}'`, `'${NEW_ID}'`),
      'word/footer1.xml': kept['word/footer1.xml'].replace(LIST_ID.toUpperCase(), NEW_ID),
    });
    expect(rebound).toHaveLength(2);
    expect(droppedParts.sort()).toEqual([
      'customXml/_rels/item1.xml.rels',
      'customXml/item1.xml',
      'customXml/itemProps1.xml',
    ]);
  });

  it('can go to different targets, and a second run changes nothing', () => {
    const target = ({ field }: { field: string }) => (field === 'Client' ? NEW_ID : undefined);
    const once = Input.ofBytes('b.docx', rebindWord(original, target).bytes);
    expect(readBindings(once).map(({ boundTo }) => boundTo)).toEqual([NEW_ID, LIST_ID]);
    expect(rebindWord(once, target)).toEqual({ bytes: once.bytes(), rebound: [], droppedParts: [] });
  });

  it('are rebound in a part that is UTF-16', () => {
    const wide = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');
    const { bytes } = rebindWord(
      inputOf({ ...wordParts, 'word/footer1.xml': wide(wordParts['word/footer1.xml']) }),
      () => NEW_ID,
    );
    expect(Buffer.from(unzipSync(bytes)['word/footer1.xml']!)).toEqual(
      wide(wordParts['word/footer1.xml'].replace(LIST_ID.toUpperCase(), NEW_ID)),
    );
  });

  it('are refused for a target that is no GUID, another kind of file, or a DTD', () => {
    expect(() => rebindWord(original, () => '"/><x')).toThrow('which is not a GUID');
    expect(() => readBindings(inputOf({ 'xl/workbook.xml': '<a/>' }))).toThrow('is not a Word');
    expect(() => readBindings(inputOf({ ...wordParts, 'word/footer1.xml': '<!DOCTYPE a []><a/>' }))).toThrow(
      'a.docx/word/footer1.xml: has a DOCTYPE',
    );
  });
});

describeWith(['soffice'], 'a rebound Word file', () => {
  it('opens in LibreOffice with its text', { timeout: 180_000 }, () => {
    const cwd = scratch({ 'a.docx': rebindWord(original, () => NEW_ID).bytes });
    const profile = `-env:UserInstallation=${pathToFileURL(join(cwd, 'profile'))}`;
    execFileSync('soffice', [profile, '--headless', '--convert-to', 'txt:Text (encoded):UTF8', 'a.docx'], {
      cwd,
      stdio: 'ignore',
    });
    expect(readFileSync(join(cwd, 'a.txt'), 'utf8')).toMatch(/Proposal für 😀[^]*\[Client\]/);
  });
});
