import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { featureFiles } from '../../../../resources/sharepoint/writers/feature/write.js';
import { Diagnostics, formatProblem, type Configuration } from '../../../../src/index.js';
import { compareProperties } from '../../../../src/model/differences.js';
import { scratch } from '../../../support/cli.js';
import { loadContent } from '../../../support/load.js';
import { describeWith } from '../../../support/needs.js';
import { readFiles } from './read.js';
import { CLIENT_ID, LIST_ID, PROPOSAL_ID, SITE, dealsFeature, inFolder } from './samples.js';

const dumpOf = (...webs: object[]) => ({
  sharepoint: {
    sites: [{ url: SITE, urlOnly: true, webs: webs.map((web) => ({ url: SITE, urlOnly: true, ...web })) }],
  },
});

async function write(dump: object, url?: string) {
  const { environment, configuration } = await loadContent(dump);
  const diagnostics = new Diagnostics();
  const files = featureFiles(environment!, { url, name: 'Site', diagnostics });
  return {
    configuration,
    files: Object.fromEntries(files.map(({ path, content }) => [path, content as string])),
    warnings: diagnostics.warnings.map(formatProblem),
  };
}

function expectSame(before: Configuration, after: Configuration) {
  const content = ({ instances }: Configuration) =>
    instances.filter(({ schema }) => schema.name !== 'SPFeatureDefinition');
  const [from, to] = [content(before), content(after)];
  expect(to.map(({ schema, key }) => `${schema.name} ${key}`)).toEqual(
    from.map(({ schema, key }) => `${schema.name} ${key}`),
  );
  expect(
    from.flatMap(({ schema, properties }, at) => compareProperties(schema, properties, to[at]!.properties)),
  ).toEqual([]);
}

const some = (shape: Record<string, fc.Arbitrary<any>>, ...requiredKeys: string[]): fc.Arbitrary<any> =>
  fc.record(shape, { requiredKeys });
const few = (item: fc.Arbitrary<any>, selector: (item: any) => unknown = (one) => one) =>
  fc.uniqueArray(item, { maxLength: 3, selector });
const text = fc
  .array(fc.constantFrom('a', ' ', '<b>', '&amp;', '"', "'", ']]>', '-->', '\n', '\t', 'é😀'), { maxLength: 4 })
  .map((parts) => parts.join(''));
const flag = fc.boolean();
const name = fc.constantFrom('Alpha', 'Beta', 'Gamma', '__proto__', 'A_x0020_B');
const typeId = fc.constantFrom('0x0101', PROPOSAL_ID, `${PROPOSAL_ID}01`, '0x0120D52001');

const fields = few(
  some(
    {
      name,
      id: fc.uuid(),
      title: text,
      type: fc.constantFrom('Text', 'Choice'),
      group: text,
      description: text,
      required: flag,
      hidden: flag,
      readOnly: flag,
      indexed: flag,
      defaultValue: text,
      choices: fc.array(text, { maxLength: 3 }),
      formula: text,
      attributes: some({ MaxLength: text, ShowField: text }, 'MaxLength'),
      innerXml: fc.constantFrom(
        '<Validation Message="&lt;">=1</Validation>',
        '<A><B xmlns="urn:b"><C/></B></A><p:D xmlns:p="urn:p"><E/></p:D>',
      ),
    },
    'name',
  ),
  (field) => field.name,
);
const receivers = few(
  some(
    {
      type: fc.constantFrom('ItemAdding', 'ItemUpdated'),
      class: fc.constantFrom('Contoso.Stamp', 'https://hooks.contoso.test/a'),
      assembly: name,
      name,
      sequence: fc.nat(99),
      synchronization: fc.constantFrom('Default', 'Synchronous'),
    },
    'type',
    'class',
  ),
  (one) => one.type + one.class,
);
const body = {
  description: text,
  group: text,
  hidden: flag,
  readOnly: flag,
  sealed: flag,
  documentTemplate: fc.constant('Proposal & co.dotx'),
  fieldLinks: few(
    some(
      {
        id: fc.constantFrom(CLIENT_ID, LIST_ID),
        name,
        displayName: text,
        required: flag,
        hidden: flag,
        readOnly: flag,
        defaultValue: text,
      },
      'id',
    ),
    ({ id }) => id,
  ),
  xmlDocuments: fc.subarray([
    { xml: '<?xml version="1.0"?><o:Own xmlns:o="urn:own">\n <Line>a\n b</Line></o:Own>' },
    { xml: Buffer.from('<Other xmlns="urn:other" a="é"/>').toString('base64') },
    {
      xml: '<SharedFields xmlns="http://schemas.microsoft.com/office/documentsets/sharedfields" LastModified="1/1/2020"/>',
    },
  ]),
  receivers,
};
const view = fc
  .tuple(
    some(
      {
        title: name,
        url: fc.constant('Forms/All items.aspx'),
        type: fc.constant('HTML'),
        baseViewId: fc.nat(9),
        default: flag,
        hidden: flag,
        fields: few(name),
        query: fc.constantFrom('', '<Where><Eq><FieldRef Name="A"/><Value Type="Text"> &lt; </Value></Eq></Where>'),
        rowLimit: fc.nat(99),
        paged: flag,
        scope: fc.constant('Recursive'),
      },
      'title',
    ),
    fc.constantFrom(
      {},
      { groupBy: ['Alpha'] },
      { groupBy: ['Beta', 'Alpha'], groupDescending: ['Alpha'], collapse: true, groupLimit: 30 },
    ),
    fc.constantFrom({}, { toolbar: 'None' }, { toolbar: 'Freeform', toolbarXml: '<HTML><![CDATA[<b>]]></HTML>' }),
  )
  .map((parts) => Object.assign({}, ...parts));
const list = some(
  {
    url: fc.constantFrom('Lists/A B', 'Lists/A_B', 'Bücher'),
    title: text,
    description: text,
    templateType: fc.constantFrom(100, 101),
    templateFeatureId: fc.uuid(),
    ...Object.fromEntries(
      [
        'hidden',
        'onQuickLaunch',
        'enableVersioning',
        'enableMinorVersions',
        'enableModeration',
        'forceCheckout',
        'enableFolderCreation',
        'enableAttachments',
        'contentTypesEnabled',
      ].map((setting) => [setting, flag]),
    ),
    majorVersionLimit: fc.nat(500),
    readSecurity: fc.constantFrom(1, 2),
    writeSecurity: fc.constantFrom(1, 2, 4),
    contentTypes: fc.oneof(
      few(some({ parentId: typeId, name, ...body }, 'parentId', 'name'), (copy) => copy.name),
      few(typeId).map((ids) => ids.map((parentId) => ({ parentId }))),
    ),
    fields,
    views: few(view, ({ title }) => title),
    receivers,
  },
  'url',
);
const types = few(some({ id: typeId, ...body }, 'id'), ({ id }) => id).map((all) =>
  all.map((type, at) => ({ ...type, name: `Type ${at}` })),
);

describe('a site written as a feature', () => {
  it('reads back the same', { timeout: 120_000 }, async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.record({ fields, contentTypes: types, lists: few(list, ({ url }) => url), receivers }),
        async (web) => {
          const { configuration, files } = await write(dumpOf(web));
          const read = await readFiles(files, 'Site');
          expectSame(configuration, read.configuration);
          expect(read.warnings).toEqual([]);
        },
      ),
      { numRuns: 60 },
    );
  });

  it('reads back the same when it came from a feature', async () => {
    const { fields, contentTypes, lists } = (await readFiles(inFolder('Deals', dealsFeature), 'Deals')).web;
    const { configuration, files } = await write(dumpOf({ fields, contentTypes, lists }));
    expectSame(configuration, (await readFiles(files, 'Site')).configuration);
  });

  it("has parents and plain columns first, whatever the dump's order", async () => {
    const web = {
      fields: [{ name: 'A', formula: '=B' }, { name: 'B' }, { name: 'Title', builtIn: true }],
      contentTypes: [
        { id: `${PROPOSAL_ID}01`, name: 'A', fieldLinks: [] },
        { id: PROPOSAL_ID, name: 'B', fieldLinks: [{ id: CLIENT_ID }] },
      ],
    };
    const { files } = await write(dumpOf(web));
    for (const path of ['Site/Fields.xml', 'Site/ContentTypes.xml'])
      expect(files[path]!.match(/(?<= Name=")\w+/g)).toEqual(['B', 'A']);
    expect(files['Site/ContentTypes.xml']).toContain(`<RemoveFieldRef ID="{${CLIENT_ID}}" />`);
    expect(
      (await write(dumpOf({ fields: web.fields.toReversed(), contentTypes: web.contentTypes.toReversed() }))).files,
    ).toEqual(files);
  });

  it('binds to a built-in list, and says what it cannot add to one', async () => {
    const documents = {
      url: 'Shared Documents',
      builtIn: true,
      contentTypes: [{ parentId: PROPOSAL_ID }],
      views: [{ title: 'Mine' }],
    };
    const { files, warnings } = await write(dumpOf({ lists: [documents] }));
    expect(files['Site/Lists.xml']).toContain(
      `<ContentTypeBinding ContentTypeId="${PROPOSAL_ID}" ListUrl="Shared Documents" />`,
    );
    expect(warnings).toEqual([expect.stringMatching(/lists\[0\].*built-in list Shared Documents; left out: Mine/)]);
  });

  it('keeps its files inside its folder', async () => {
    const { files } = await write(dumpOf({ lists: [{ url: '../../x' }] }));
    expect(Object.keys(files)).toEqual(['Site/Feature.xml', 'Site/Lists.xml', 'Site/Schemas/_x/Schema.xml']);
  });

  it.each([
    [{ innerXml: '</Field><Module/><Field>' }, 'is not well-formed'],
    [{ attributes: { 'a="1"/><Module b': '' } }, 'cannot be the name of an attribute'],
    [{ title: '\u0001' }, 'has a control character'],
  ])('is refused with %j', async (field, cause) => {
    await expect(write(dumpOf({ fields: [{ name: 'A', ...field }] }))).rejects.toThrow(
      new RegExp(`fields\\[0\\].*${cause}`),
    );
  });

  it('needs --url where there are several', async () => {
    const dump = dumpOf({ fields: [] }, { url: `${SITE}/emea`, fields: [] });
    await expect(write(dump)).rejects.toThrow('name it with --url');
    await expect(write(dump, `${SITE}/emae`)).rejects.toThrow(`did you mean ${SITE}/emea?`);
    expect((await write(dump, `${SITE}/EMEA/`)).files['Site/Feature.xml']).toContain('Scope="Web"');
  });
});

describeWith(['xmllint'], 'the files of a feature', () => {
  it('give their text to another parser unchanged', async () => {
    const title = ' <a> & "b"\n\té😀 ';
    const { files } = await write(dumpOf({ fields: [{ name: 'A', title }] }));
    const xpath = "string(/*[namespace-uri()='http://schemas.microsoft.com/sharepoint/']/*/@DisplayName)";
    expect(
      execFileSync('xmllint', ['--xpath', xpath, join(scratch(files), 'Site/Fields.xml')], { encoding: 'utf8' }),
    ).toContain(title);
  });
});
