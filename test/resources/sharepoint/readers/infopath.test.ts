import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { readFormLink, relinkForm } from '../../../../resources/sharepoint/readers/infopath/form.js';
import { readFormTemplate } from '../../../../resources/sharepoint/readers/infopath/template.js';
import { Input } from '../../../../src/io/input.js';
import { makeCab } from '../../../formats/archive/make-cab.js';
import { SITE, formText } from './samples.js';

const input = (content: string | Buffer) => Input.ofBytes('form.xml', content);

describe('an InfoPath form', () => {
  it('names its template', () => {
    expect(readFormLink(input(formText()))).toEqual({
      href: `${SITE}/Expenses/Forms/template.xsn`,
      solutionName: 'urn:expenses',
      solutionVersion: '1.0.0.6',
    });
    expect(readFormLink(input('<a><?mso-infoPathSolution href="x"?></a>'))).toBeUndefined();
  });

  it.each([
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16le', false],
    ['utf-16be', true],
    ['utf-32le', true],
    ['windows-1252', false],
    ['iso-8859-2', false],
  ])('is relinked in %s (mark: %s) with every other byte kept', (encoding, addBOM) => {
    const encoded = (href: string, version: string) =>
      iconv.encode(formText(href, version, encoding), encoding, { addBOM });
    const before = input(encoded('https://old/Büro.xsn', '1.0'));
    expect(readFormLink(before)?.href).toBe('https://old/Büro.xsn');
    expect(relinkForm(before, { href: 'https://new/Größe/t.xsn', solutionVersion: '2.0.0.1' })).toEqual(
      encoded('https://new/Größe/t.xsn', '2.0.0.1'),
    );
  });

  it('gets a version where it had none', () => {
    expect(relinkForm(input('<?mso-infoPathSolution href="a" ?><a/>'), { solutionVersion: '2' }).toString()).toBe(
      '<?mso-infoPathSolution href="a" solutionVersion="2" ?><a/>',
    );
  });

  it('holds any link as text', () => {
    fc.assert(
      fc.property(
        fc.array(fc.constantFrom('?>', '"', "'", '&amp;', '$&', 'é', '\n', ' name="x"'), { minLength: 1 }),
        (pieces) => {
          const href = pieces.join('');
          const relinked = input(relinkForm(input(formText()), { href }));
          expect(readFormLink(relinked)).toEqual({ ...readFormLink(input(formText())), href });
          expect(relinkForm(relinked, { href })).toEqual(relinked.bytes());
        },
      ),
    );
  });

  it('is refused when its encoding lacks a character of the link, or when it is no form', () => {
    expect(() => relinkForm(input(formText('a', '1', 'windows-1252')), { href: 'https://x/表' })).toThrow(
      'lacks a character',
    );
    expect(() => relinkForm(input('<a/>'), { href: 'x' })).toThrow('is not an InfoPath form');
  });
});

it('reads the name and version of a form template', () => {
  const xsn = makeCab({
    'manifest.xsf': '<xsf:xDocumentClass xmlns:xsf="urn:x" solutionVersion="1.0.0.9" name="urn:expenses"/>',
  });
  expect(readFormTemplate(input(xsn))).toEqual({ solutionName: 'urn:expenses', solutionVersion: '1.0.0.9' });
  expect(() => readFormTemplate(input('text'))).toThrow('is not an InfoPath form template');
});
