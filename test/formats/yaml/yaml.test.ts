import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { fillOddParts, readAnyYaml } from '../../../src/formats/yaml/read-any.js';
import { readPlainParts } from '../../../src/formats/yaml/read-plain.js';
import { yamlFields } from '../../../src/formats/yaml/write.js';
import { awkwardText } from '../../support/text.js';

const lookalikes = fc.constantFrom(
  'Yes',
  'no',
  'null',
  'false',
  '~',
  '007',
  '0x0101',
  '1e3',
  '1.0',
  '12:30',
  '2024-03-31',
  '.inf',
  '-',
  '<<',
);
const scalar = fc.oneof(
  awkwardText,
  lookalikes,
  fc.string(),
  fc.boolean(),
  fc.integer(),
  fc.constantFrom(1.5, -0.25, 1e-7),
);
const name = fc.stringMatching(/^[A-Z$][a-z]{2}[A-Z]{1,4}$/);
const { mapping } = fc.letrec((tie) => ({
  item: fc.oneof({ maxDepth: 3 }, scalar, tie('mapping')),
  mapping: fc.dictionary(name, fc.oneof(tie('item'), fc.array(tie('item'), { maxLength: 3 })), {
    minKeys: 1,
    maxKeys: 3,
    noNullPrototype: true,
  }),
}));

describe('the direct path and the yaml package', () => {
  it('both read what is written, in YAML 1.1 and 1.2', () => {
    fc.assert(
      fc.property(mapping, (value: any) => {
        const text = yamlFields(value);
        expect(readPlainParts(text)).toMatchObject({ oddParts: [] });
        expect(readPlainParts(text)?.value).toEqual(value);
        expect(readAnyYaml(text, 'a.yaml').value).toEqual(value);
        expect(parse(text)).toEqual(value);
        expect(parse(text, { version: '1.1' })).toEqual(value);
      }),
      { numRuns: 500 },
    );
  });

  it('agree on edited text, wherever the direct path answers', () => {
    const edit = fc.tuple(
      fc.nat(),
      fc.nat(3),
      fc.constantFrom('', ' ', '  ', '\n', '#', ' #', '-', '- ', ':', ': ', "'", '"', '|', 'x'),
    );
    let answered = 0;
    fc.assert(
      fc.property(mapping, fc.array(edit, { minLength: 1, maxLength: 2 }), (value: any, edits) => {
        let text = yamlFields(value);
        for (const [at, cut, added] of edits)
          text = text.slice(0, at % text.length) + added + text.slice((at % text.length) + cut) || 'x';
        const direct = readPlainParts(text);
        if (direct && fillOddParts(text, direct, 'a.yaml') && ++answered)
          expect(direct.value).toEqual(readAnyYaml(text, 'a.yaml').value);
      }),
      { numRuns: 4000 },
    );
    expect(answered).toBeGreaterThan(500);
  });

  it('leaves only the edited lines to the yaml package', () => {
    const odd = ['Note: kept # why\n', 'List: &list [a, b]\n', '- { Name: two,\n      List: *list }\n'];
    const text = `---\nresources:\n  Rows:  # all of them\n  - Name: one\n    ${odd[0]}    ${odd[1]}  ${odd[2]}  - Name: three\n`;
    const direct = readPlainParts(text)!;
    expect(direct.oddParts.map(({ start, end }) => text.slice(start, end))).toEqual(odd);
    expect(fillOddParts(text, direct, 'a.yaml')).toBe(true);
    expect(direct.value).toEqual(parse(text));
    expect(direct.offsets.get((direct.value as any).resources.Rows[1])).toBe(text.indexOf('{ Name: two'));
  });

  it('writes any key, and lists in lists', () => {
    const value = JSON.parse('{"__proto__": [[1, 2], []], "a: b": {}, "": "x", "7": null}');
    expect(Object.entries(readAnyYaml(yamlFields(value), 'a.yaml').value as object)).toEqual(Object.entries(value));
  });
});

describe('YAML written by hand', () => {
  const read = (text: string) => readAnyYaml(text, 'a.yaml').value;

  it('loses no digit and no spelling', () => {
    expect(read('a: [007, 0x0101, Yes, 1.10, 18446744073709551615, 5]')).toEqual({
      a: ['007', '0x0101', 'Yes', '1.10', 18446744073709551615n, 5],
    });
  });

  it('follows aliases and merges', () => {
    expect(read('a: &d {x: 1, y: 2}\nb: {<<: *d, y: 3}')).toEqual({ a: { x: 1, y: 2 }, b: { x: 1, y: 3 } });
  });

  it.each([
    ['a: 1\na: 2', /a.yaml:2:1: a is given twice/],
    ['a: *MARKER', /a.yaml:1:4: a value that starts with \* needs quotes$/],
    ['a: !MARKER', /starts with ! needs quotes$/],
    ['a: &MARKER', /starts with & needs quotes$/],
    ['a: "C:\\MARKER"', /use single quotes$/],
    ['a: &a [*a]', /nested more than/],
  ])('refuses %j without quoting a value', (text, message) => expect(() => read(text)).toThrow(message));

  it('refuses aliases that multiply', () => {
    const levels = Array.from({ length: 9 }, (_, n) => `l${n + 1}: &l${n + 1} [${`*l${n},`.repeat(9)}]`);
    expect(() => read(['l0: &l0 x', ...levels].join('\n'))).toThrow(/aliases stand for more than/);
  });
});
