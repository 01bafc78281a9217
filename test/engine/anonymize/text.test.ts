import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { platforms } from '../../../resources/index.js';
import { emptyKey } from '../../../src/engine/anonymize/key-file.js';
import { STAND_IN_SHAPE, StandIns } from '../../../src/engine/anonymize/stand-ins.js';
import { TextRenamer } from '../../../src/engine/anonymize/text.js';
import { Vocabulary } from '../../../src/engine/anonymize/vocabulary.js';
import { namingsOf } from '../../../src/platform/naming.js';

const vocabulary = new Vocabulary(await namingsOf(platforms), []);

function renamers() {
  const standIns = new StandIns(emptyKey().pairs);
  return {
    hide: new TextRenamer(standIns.hide, vocabulary, (word) => /tailspin/i.test(word)),
    reveal: new TextRenamer(standIns.reveal, vocabulary, () => true),
  };
}

/** A text with `*` for each stand-in. */
const masked = (text: string) =>
  text.replace(new RegExp(`(?:(?<![a-z])|(?<=\\\\n))${STAND_IN_SHAPE}(?![a-z\\d])`, 'gi'), '*');

describe('a text', () => {
  it.each([
    ['CN=Page\\2C Larry,CN=Users,DC=tailspin,DC=com', 'CN=*\\2C *,CN=Users,DC=*,DC=com'],
    ['CN=Domain Admins,OU=Larry Users,DC=tailspin,DC=test', 'CN=Domain Admins,OU=* *,DC=*,DC=*'],
    [
      'https://hr.tailspin.com:32843/sites/Pay%20Roll/Shared%20Documents',
      'https://*.*.com:32843/sites/*%20*/Shared%20Documents',
    ],
    ['i:0#.w|tailspin\\ana', 'i:0#.w|*\\*'],
    ['c:0t.c|tenant|ana@tailspin.onmicrosoft.com', 'c:0t.c|*|*@*.onmicrosoft.com'],
    ['NT AUTHORITY\\Network Service', 'NT AUTHORITY\\Network Service'],
    [
      '<FieldRef Name="Bonus"/><Tailspin Type="Text">R&amp;Dev</Tailspin>',
      '<FieldRef Name="*"/><* Type="Text">R&amp;*</*>',
    ],
    ['{"title":"Ana\\nLopez","templateType":10410}', '{"title":"*\\n*","templateType":10410}'],
    [
      'Data Source=sql01;Initial Catalog=Pay;Password=(withheld)',
      'Data Source=*;Initial Catalog=*;Password=(withheld)',
    ],
    ['D:\\Payroll\\2024-03-04\\run.ps1', 'D:\\*\\2024-03-04\\*.ps1'],
    ['http://schemas.microsoft.com/TailspinForms/2006', 'http://schemas.microsoft.com/*/2006'],
    ['S-1-5-32-544 127.0.0.1 255.255.255.0 Version=1.2.3.4', 'S-1-5-32-544 127.0.0.1 255.255.255.0 Version=1.2.3.4'],
    ['山田 太郎', '* *'],
  ])('%s keeps its syntax', (text, expected) => {
    const { hide, reveal } = renamers();
    const hidden = hide.text(text);
    expect(masked(hidden)).toBe(expected);
    expect(reveal.text(hidden)).toBe(text);
  });

  it.each([
    ['S-1-5-21-1953165777-1663409247-3611133863-512', /^S-1-5-21-\d{10}-\d{10}-\d{10}-512$/, '1663409247'],
    ['{5C4C1964-340A-4A5B-A539-3BBE9D3249CD}', /^\{[\dA-F]{8}(-[\dA-F]{4}){3}-[\dA-F]{12}\}$/, '3BBE9D32'],
    ['203.0.113.64/26', /^100\.\d+\.113\.64\/26$/, '203.0'],
    ['192.168.4.7', /^10\.\d+\.4\.7$/, '192.168'],
    ['2001:db8:85a3::5', /^2001:[\da-f]{3}:[\da-f]{4}::5$/, 'db8:85a3'],
    ['00-15-5D-A1-B2-C3', /^[\dA-F]{2}(-[\dA-F]{2}){5}$/, 'A1-B2-C3'],
    ['+44 (20) 7946 0958', /^\+\d\d \(\d\d\) \d{4} \d{4}$/, '7946 0958'],
    ['0x0101004502846F2B0708BA711FFBD11548A7D7', /^0x010100[\dA-F]{32}$/, '4502846F'],
  ])('%s keeps its shape', (text, shape, telling) => {
    const { hide, reveal } = renamers();
    const hidden = hide.text(text);
    expect(hidden).toMatch(shape);
    expect(hidden).not.toContain(telling);
    expect(reveal.text(hidden)).toBe(text);
  });

  it('gives a name one stand-in in every case and encoding, and keeps the spellings apart', () => {
    const { hide, reveal } = renamers();
    const spellings = ['Élise', 'élise', 'ÉLISE', 'éLiSe', '%C3%89lise', '&#201;lise', '\\C3\\89lise'];
    const hidden = spellings.map((text) => hide.text(text));
    expect(new Set(hidden.map((text) => text.toLowerCase())).size).toBe(1);
    expect(hidden.map((text) => reveal.text(text))).toEqual(spellings);
  });

  it('keeps a computer name within 15 characters', () => {
    expect(renamers().hide.text('us-ny-sp-wfe-01').length).toBeLessThanOrEqual(15);
  });

  it('renames inside an encoded text file, and withholds any other file whole', () => {
    const { hide, reveal } = renamers();
    const [text, photo] = [Buffer.from('server=tailspin', 'utf16le'), Buffer.from('\xff\xd8\0\0tailspin', 'latin1')];
    const [renamed, withheld] = [text, photo].map((bytes) => hide.encoded(bytes.toString('base64')));
    expect(Buffer.from(renamed!, 'base64').toString('utf16le')).toBe(`server=${hide.text('tailspin')}`);
    expect(Buffer.from(withheld!, 'base64').toString()).toMatch(/^Content withheld/);
    expect(reveal.encoded(withheld!)).toBe(photo.toString('base64'));
  });

  it('leaves PowerShell its own words', () => {
    const code = `"https://$($Credential.UserName.Split('@')[1])/sites/Payroll\`n$Tailspin"`;
    expect(masked(renamers().hide.code(code).replace('`n', '`n '))).toBe(
      `"https://$($Credential.UserName.Split('@')[1])/sites/*\`n $*"`,
    );
  });

  it('is revealed as it was, whatever it is made of', () => {
    const separators = [' ', ...'%20 %2F \\ / : ; , = @ < > " { &amp;'.split(' ')];
    const words = `Ana ANA aNa it It IT é 7 12345 a.b-c 2024-03-04 Ana.10.1.2.3 DC com Users 0x01 S-1-5-21-1953165777
      5c4c1964-340a-4a5b-a539-3bbe9d3249cd deadbeef01 (withheld)`.split(/\s+/);
    const piece = fc.tuple(fc.constantFrom(...words), fc.constantFrom(...separators));
    const text = fc.array(piece).map((pieces) => pieces.flat().join(''));
    fc.assert(
      fc.property(text, (original) => {
        const { hide, reveal } = renamers();
        expect(reveal.text(hide.text(original))).toBe(original);
      }),
      { numRuns: 500 },
    );
  });
});
