import { readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MAX_UNPACKED_BYTES } from '../src/formats/archive/file-tree.js';
import { zipBytes } from '../src/formats/archive/zip.js';
import { MAX_GROUP_NESTING } from '../src/formats/dsc3/read.js';
import { MAX_SUBSTITUTED_VALUES } from '../src/formats/dsc3/values.js';
import { MAX_JSON_NESTING } from '../src/formats/json.js';
import { MAX_LINE_BYTES } from '../resources/active-directory/readers/ldif/lines.js';
import { MAX_MOF_NESTING } from '../src/formats/mof/parse.js';
import { MAX_REPEATED_VALUES } from '../src/formats/mof/values.js';
import * as script from '../src/formats/script/read/limits.js';
import { XML_LIMITS } from '../src/formats/xml/budget.js';
import { MAX_ALIASED_VALUES } from '../src/formats/yaml/read-any.js';
import { Input, RevdscError, load, type Source } from '../src/index.js';
import { MAX_FILE_BYTES } from '../src/io/input.js';
import { MAX_NESTING } from '../src/model/normalise.js';
import { MAX_XML_DEPTH } from '../src/formats/xml/dom.js';
import { scratch } from './support/cli.js';

it.each([
  ['One file', [MAX_FILE_BYTES >> 20]],
  ['JSON and YAML', [MAX_JSON_NESTING]],
  ['Nested instances', [MAX_NESTING]],
  ['YAML aliases', [MAX_ALIASED_VALUES]],
  ['LDIF', [MAX_LINE_BYTES >> 20]],
  ['MOF', [MAX_MOF_NESTING, MAX_REPEATED_VALUES]],
  ['DSC v3', [MAX_GROUP_NESTING, MAX_SUBSTITUTED_VALUES]],
  ['XML', [MAX_XML_DEPTH]],
  ['All the XML', Object.values(XML_LIMITS)],
  ['An archive', [MAX_UNPACKED_BYTES >> 20]],
  ['Passes', [script.MAX_LOOP_PASSES]],
  ['Steps', [script.MAX_STEPS]],
  ['Brackets', [script.MAX_SYNTAX_DEPTH]],
  ['Calls', [script.MAX_EVALUATION_DEPTH]],
  ['A computed text', [script.MAX_VALUE_LENGTH]],
  ['Files that', [script.MAX_DOT_SOURCED_FILES]],
])('docs/reference/limits.md has the figures of the code for: %s', (subject, figures) => {
  const row = readFileSync('docs/reference/limits.md', 'utf8')
    .split('\n')
    .find((line) => line.startsWith(`| ${subject}`))!;
  expect(row.split('|')[2]!.replaceAll(',', '').match(/\d+/g)!.map(Number)).toEqual(figures);
});

async function refusalOf(source: Source) {
  const error = await load(source, { url: 'https://contoso.test' }).then(
    () => 'it was read',
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(RevdscError);
  return error.message;
}

const nested = (open: string, middle: string, close: string) => open.repeat(20_000) + middle + close.repeat(20_000);
const lines = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => line(at)).join('\n');
const inScript = (code: string) => `Configuration C { Node localhost {\n${code}\nADGroup a { GroupName = 'a' }\n} }`;
const inFeature = (xml: string) =>
  `<Feature xmlns="http://schemas.microsoft.com/sharepoint/" Scope="Web">${xml}</Feature>`;
const GROUP = 'resources:\n  ADGroup:\n    - GroupName: a\n';

function zipBomb() {
  const zip = zipBytes([
    ['word/document.xml', Buffer.from('<a/>')],
    ['[Content_Types].xml', Buffer.from('<a/>')],
  ]);
  const UNPACKED_SIZE = 24;
  zip.writeUInt32LE(2 ** 31, zip.indexOf('PK\x01\x02') + UNPACKED_SIZE);
  return zip;
}

describe('past a limit, the error names the file and the limit', () => {
  it.each<[string, () => string | Buffer, RegExp]>([
    ['row.json', () => `{"resources":{"ADGroup":[{"GroupName":${nested('[', '1', ']')}}]}}`, /256 levels/],
    ['section.json', () => `{"extra":${nested('{"a":', '1', '}')}}`, /256 levels/],
    ['flow.yaml', () => `${GROUP}      Members: ${nested('[', 'a', ']')}`, /256 levels/],
    ['block.yaml', () => `resources:\n${lines(2000, (at) => `${'  '.repeat(at + 1)}a:`)}`, /256 levels/],
    [
      'aliases.yaml',
      () => `${GROUP}      a: &a0 [x]\n${lines(12, (at) => `      a${at}: &a${at + 1} [${`*a${at},`.repeat(10)}]`)}`,
      /aliases/,
    ],
    [
      'text.yaml',
      () => `${GROUP}      Notes: &t ${'x'.repeat(1e6)}\n      Members: [${'*t,'.repeat(2000)}]`,
      /aliases/,
    ],
    ['line.ldif', () => `dn: CN=a,DC=x\ndescription: ${'x'.repeat(20e6)}\n`, /16 MB/],
    ['brackets.ps1', () => inScript(`$a = ${nested('(', '1', ')')}`), /200 levels/],
    ['loop.ps1', () => inScript('while ($true) { }'), /1 million passes/],
    ['doubling.ps1', () => inScript(`$s = 'x'; foreach ($i in 1..60) { $s += $s }`), /16 million/],
    ['calls.ps1', () => `function f { f }\n${inScript('f')}`, /500 levels/],
    ['deep.xml', () => inFeature(nested('<a>', '', '</a>')), /256 levels/],
    ['wide.xml', () => inFeature('<a/>'.repeat(1_000_000)), /1,000,000 tags/],
    ['entities.xml', () => `<!DOCTYPE a [<!ENTITY a "x">]>${inFeature('&a;')}`, /DOCTYPE/],
    ['bomb.docx', zipBomb, /512 MB/],
  ])('%s', async (name, content, limit) => {
    const message = await refusalOf(Input.ofBytes(name, content()));
    expect(message).toMatch(limit);
    expect(message).toContain(name);
  });

  it('a file that is too large', async () => {
    const file = join(scratch({ 'huge.json': '{"name":' }), 'huge.json');
    truncateSync(file, MAX_FILE_BYTES + 1);
    expect(await refusalOf(file)).toContain('huge.json: is larger than 511 MB');
  });

  it('a stream with no end', async () => {
    const chunk = Buffer.alloc(1 << 20);
    async function* endless() {
      for (;;) yield chunk;
    }
    await expect(Input.ofStream('standard input', endless())).rejects.toThrow('standard input: is larger than 511 MB');
  });

  it('a folder that holds itself', async () => {
    const folder = scratch({ 'a.json': {} });
    symlinkSync(folder, join(folder, 'again'), 'junction');
    expect(await refusalOf(folder)).toMatch(/^[^\n]*again: is a link[^\n]*$/);
  });
});
