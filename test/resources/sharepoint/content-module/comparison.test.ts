import fc from 'fast-check';
import { expect, it } from 'vitest';
import { canonicalText, textKindOf } from '../../../../src/model/canonical.js';
import { describeWith } from '../../../support/needs.js';
import { askModule, drift, schemas } from './run.js';

const GUID = '0c77fe09-ab33-4a3e-a7cc-2b6804a9bac6';

/** Groups of texts that some rule takes for the same, and another does not. */
const TEXTS = [
  ['Zoë', 'ZOË', 'Zoe', 'Zo\u200bë', 'Zoë '],
  ['a\r\nb', 'a\nb', 'a\rb'],
  ['TRUE', 'true', '1'],
  [GUID, `{${GUID.toUpperCase()}}`, GUID.replaceAll('-', ''), `${GUID}\n`],
  ['0x0101ab', '0X0101AB', '0x0101'],
  ['https://a/b c', 'HTTPS://A:443/b%20c/', 'http://a/b c', 'https://a:80/b c', 'https://a/b%2520c', 'https://a%2Fb c'],
  ['/sites/', 'Sites', '*', '/', 'sit%C3%A9s', 'sités'],
  ['A, Version=1.0', 'a,version = 1.0', 'A, Version=2.0'],
  [
    ...["<a xmlns='urn:a' x='1' y='2'><b/></a>", "<a x='1' y='2'><b/></a>", "<a xmlns='urn:a' X='1' y='2'><b/></a>"],
    '<?xml version="1.0"?>\n<p:a xmlns:p="urn:a" y="2" x="1" LastModified="now">\n  <!-- c --><p:b></p:b></p:a>',
  ],
  [
    '<Value Name="n">a &amp; b</Value>',
    '<Value Name="n"><![CDATA[a & b]]></Value>',
    '<Value Name="n">a &amp; b </Value>',
  ],
  ['<a>x<!-- c --> <!-- d -->y</a>', '<a>x y</a>', '<a>xy</a>', '<a><b LastModified="1"/></a>', '<a><b/></a>'],
  ['<a/><b/>', '<b/><a/>', '<a/>\n<b/>', '<a>', '<a >'],
  [
    `{"id":"${GUID}","query":"<a x='1'/>","n":[1,true]}`,
    `{ "n": [1, true], "query": "<a x=\\"1\\"></a>", "declared": true, "id": "{${GUID.toUpperCase()}}" }`,
    `{"id":"${GUID}","query":"<a x='1'/>","n":[true,1]}`,
  ],
];

function valueOf(property: any, texts: string[]): fc.Arbitrary<unknown> {
  const one = property.class
    ? stateOf(property.class.properties, texts, 2).map((state) => ({ $class: property.class.className, ...state }))
    : fc.constantFrom<unknown>(
        ...(property.values ?? { string: texts, boolean: [true, false] }[property.type] ?? [0, 1]).slice(0, 3),
      );
  return property.list ? fc.array(one, { minLength: 1, maxLength: 3 }) : one;
}

function stateOf(properties: readonly any[], texts: string[], most: number): fc.Arbitrary<any> {
  const keys = properties.filter(({ key }) => key);
  const others = properties.filter(({ key }) => !key);
  return fc
    .subarray(others, { maxLength: Math.min(most, others.length) })
    .chain((chosen) =>
      fc.record(Object.fromEntries([...keys, ...chosen].map((one) => [one.name, valueOf(one, texts)]))),
    );
}

describeWith(['pwsh'], "SharePointContentDsc's comparison", () => {
  it('has code for each resource', () => {
    expect(askModule('$script:Resources.Keys | Sort-Object', null)).toEqual(schemas.map(({ name }) => name).sort());
  });

  it('takes the same texts for equal as revdsc, for every property', () => {
    const classes = new Map<string, any>(schemas.map((schema) => [schema.name, schema]));
    for (const { properties } of classes.values())
      for (const { class: inner } of properties) if (inner) classes.set(inner.className, inner);
    const all = [...classes].flatMap(([owner, { properties }]) =>
      properties
        .filter(({ type }) => type === 'string')
        .map((property) => ({ owner, name: property.name, kind: textKindOf(property) })),
    );
    // One property speaks for a named rule. A function is the module's own to match, property by property.
    const cases = [
      ...new Map(all.map((one) => [typeof one.kind === 'string' ? one.kind : `${one.name} ${one.kind}`, one])).values(),
    ];
    const texts = TEXTS.flat();
    const answers = askModule(
      'foreach ($case in $Data.cases) { , @(foreach ($text in $Data.texts) { Get-CanonicalText $script:Roles[$case.owner][$case.name] $text }) }',
      { cases, texts },
    );
    const groups = (canonical: string[]) => texts.map((text, at) => [text, texts[canonical.indexOf(canonical[at])]]);
    cases.forEach(({ name, kind }, at) =>
      expect(groups(answers[at]), name).toEqual(groups(texts.map((text) => canonicalText(text, kind)))),
    );
  });

  it('names the same properties as revdsc', () => {
    const subjects = schemas.flatMap((schema) =>
      schema.properties
        .filter(({ key, type, name }) => !key && type !== 'credential' && name !== 'Ensure')
        .map((property) => ({ schema, property })),
    );
    const lists = subjects.filter(({ property }) => property.list);
    const pair = fc
      .tuple(fc.oneof(fc.constantFrom(...subjects), fc.constantFrom(...lists)), fc.constantFrom(...TEXTS))
      .chain(([{ schema, property }, texts]) =>
        fc.tuple(valueOf(property, texts), valueOf(property, texts), fc.nat(4)).map(([actual, other, how]: any[]) => {
          const stripped = (member: any) =>
            member.$class
              ? Object.fromEntries(Object.entries(member).slice(0, 1 + Math.max(1, property.class!.keys.length)))
              : member;
          const kin = Array.isArray(actual)
            ? [actual.toReversed(), actual.map(stripped).reverse(), [...actual.slice(1), actual.at(-1)]]
            : [];
          const state = how === 4 ? {} : { [property.includes ?? property.excludes ?? property.name]: actual };
          return { type: schema.name, state, desired: { [property.name]: kin[how] ?? other } };
        }),
      );
    const cases = fc.sample(pair, 600);
    const answers = askModule(
      'foreach ($case in $Data) { , @(Get-Difference $case.type (ConvertTo-State $case.type $case.state) (ConvertTo-State $case.type $case.desired)) }',
      cases,
    );
    const expected = cases.map(({ type, state, desired }) =>
      drift(type, state, desired).length > 0 ? Object.keys(desired) : [],
    );
    expect(cases.filter((_, at) => String(answers[at]) !== String(expected[at]))).toEqual([]);
    expect(new Set(expected.map(({ length }) => length))).toEqual(new Set([0, 1]));
  });
});
