import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { makeCab } from '../../../formats/archive/make-cab.js';
import { readFiles } from './read.js';
import {
  CLIENT_ID,
  FEATURE_ID,
  PROPOSAL_ID,
  dealsFeature,
  elements,
  featureXml,
  inFolder,
  resx,
  solutionXml,
} from './samples.js';

const solution = { 'manifest.xml': solutionXml('Deals'), ...inFolder('Deals', dealsFeature) };
const deals = await readFiles(solution, 'Deals');
const withElements = (body: string) =>
  readFiles({ 'F/feature.xml': featureXml(['e.xml']), 'F/e.xml': elements(body) }, 'F');
const stamp = { name: 'Stamp', assembly: 'Contoso', class: 'Contoso.Stamp' };

describe('a feature folder', () => {
  it('gives its definition', () => {
    const { elements: _, ...definition } = deals.feature;
    expect(definition).toEqual({
      id: FEATURE_ID,
      name: 'Deals',
      scope: 'Site',
      title: 'Deals',
      version: '1.0.0.0',
      properties: { Mode: 'fast' },
      elementManifests: ['Types/ELEMENTS.xml', 'Deals/Elements.xml'],
    });
  });

  it('gives its columns', () => {
    expect(deals.feature.elements.fields).toEqual([
      {
        id: CLIENT_ID,
        name: 'Client',
        title: 'Client & co',
        type: 'Choice',
        required: true,
        defaultValue: 'B',
        choices: ['B', 'A'],
        attributes: { FillInChoice: 'TRUE' },
        innerXml: '<Validation Message="No">=1</Validation>',
        declared: true,
      },
    ]);
  });

  it('gives its content types, with the receivers taken out of their document', () => {
    expect(deals.feature.elements.contentTypes).toEqual([
      {
        id: PROPOSAL_ID,
        name: 'Proposal',
        group: 'Deals',
        fieldLinks: [{ id: CLIENT_ID, name: 'Client', required: true }],
        xmlDocuments: [{ namespace: 'urn:own', xml: '<o:Own xmlns:o="urn:own"><Setting a="1"/></o:Own>' }],
        receivers: [{ ...stamp, type: 'ItemAdding' }],
        declared: true,
      },
    ]);
  });

  it("gives the site its lists, made from the template's schema", () => {
    expect(deals.web.lists).toMatchObject([
      {
        url: 'Deals',
        title: 'Open deals',
        templateType: 10001,
        enableVersioning: true,
        enableAttachments: false,
        readSecurity: 1,
        writeSecurity: 2,
        contentTypes: [{ parentId: PROPOSAL_ID }, { parentId: '0x0120' }],
        views: [
          {
            title: 'By client',
            url: 'Forms/All.aspx',
            default: true,
            fields: ['LinkFilename', 'Client'],
            rowLimit: 30,
            paged: true,
            toolbar: 'None',
          },
        ],
        receivers: [{ ...stamp, type: 'ItemAdded' }],
      },
    ]);
    expect(deals.feature.elements.listInstances[0].rows).toEqual([{ Title: 'First' }]);
  });

  it('gives both of two columns whose names differ in case alone', async () => {
    const { web } = await withElements(
      `<Field ID="${CLIENT_ID}" Name="ParentId"/><Field ID="${FEATURE_ID}" Name="ParentID"/>`,
    );
    expect(web.fields.map(({ name }: any) => name)).toEqual(['ParentId', 'ParentID']);
  });

  it('gives its modules, with the hash of each file', () => {
    expect(deals.feature.elements.modules[0].files).toMatchObject([
      {
        url: 'Start.aspx',
        path: 'Deals/home.aspx',
        type: 'GhostableInLibrary',
        replaceContent: true,
        sha256: 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad',
        properties: { Title: 'Start' },
        webParts: [
          { title: 'Deals', list: 'Deals', baseViewId: 1, zone: 'Left', order: 1 },
          { title: 'Welcome', type: 'Contoso.Hello', order: 2 },
        ],
      },
    ]);
  });

  it("gives a page's properties, web parts and links in the navigation", async () => {
    const { feature } = await withElements(`<Module Url="Pages" RootWebOnly="TRUE" SetupPath="pages">
<File Url="a.aspx" Type="Ghostable"><Property Name="Title" Value="Home"/><NavBarPage Name="Home" ID="1002" Position="Start"/>
<View List="Lists/Tasks" BaseViewID="1" WebPartZoneID="Left"/>
<AllUsersWebPart WebPartZoneID="Right" WebPartOrder="2"><![CDATA[<WebPart><Title>News</Title></WebPart>]]></AllUsersWebPart></File></Module>`);
    expect(feature.elements.modules[0]).toEqual({
      url: 'Pages',
      rootWebOnly: true,
      files: [
        {
          url: 'a.aspx',
          type: 'Ghostable',
          properties: { Title: 'Home' },
          navBarPages: [{ name: 'Home', id: '1002', position: 'Start' }],
          webParts: [
            { title: 'Tasks', zone: 'Left', list: 'Lists/Tasks', baseViewId: 1 },
            { title: 'News', zone: 'Right', order: 2, xml: '<WebPart><Title>News</Title></WebPart>' },
          ],
        },
      ],
    });
  });

  it('says what it passed over', () => {
    expect(deals.warnings).toEqual(['Deals/Feature.xml: passed over what revdsc does not model: CustomAction (2)']);
  });

  it('names the attributes that it passed over, but not those of a column, which are all kept', async () => {
    const { warnings } = await withElements(`<Field Name="A" MaxLength="9"/>
<ContentType ID="0x0101AA" Name="B" ProgId="Word" NewDocumentControl="" hidden="TRUE">
<FieldRefs><FieldRef ID="${CLIENT_ID}" ShowInNewForm="FALSE" Node="x"/></FieldRefs></ContentType>`);
    expect(warnings).toEqual([
      'F/feature.xml: passed over attributes that revdsc does not model: ContentType (ProgId); FieldRef (Node, ShowInNewForm)',
    ]);
  });

  it('says that the content of a file which no element uses is not seen', async () => {
    const manifests = '<ElementManifests><ElementFile Location="flow.xoml"/></ElementManifests>';
    const feature = `<Feature Id="${FEATURE_ID}" Scope="Web">${manifests}</Feature>`;
    const { warnings } = await readFiles({ 'F/feature.xml': feature, 'F/flow.xoml': '<a/>' }, 'F');
    expect(warnings).toEqual([expect.stringContaining('content of an ElementFile (1)')]);
  });

  it('is told by its root element, whatever the name of the file', async () => {
    const { 'Feature.xml': feature, ...rest } = dealsFeature;
    expect((await readFiles(inFolder('Deals', { ...rest, 'main.xml': feature }), 'Deals')).farm).toEqual(deals.farm);
  });

  it('records the files that it lacks', async () => {
    const { feature, warnings } = await readFiles(
      {
        'F/feature.xml': featureXml(['gone.xml', 'e.xml']),
        'F/e.xml': elements(
          '<Module><File Url="a.css"/></Module><Module SetupPath="pages"><File Url="b.aspx"/></Module><ListTemplate Name="L"/>',
        ),
      },
      'F',
    );
    expect(feature.missingFiles).toEqual(['a.css', 'gone.xml', 'L/schema.xml']);
    expect(warnings[0]).toBe('F/feature.xml:2:19: gone.xml is missing, so what it defines is unknown');
  });

  it('reports every bad value with its line', async () => {
    await expect(
      withElements(
        '<Field Name="A" Hidden="yes"/>\n<ContentType Name="B"/>\n<Receivers><Receiver><Type>ItemAdde</Type></Receiver></Receivers>',
      ),
    ).rejects.toThrow(
      [
        'F/e.xml:3:1: Hidden of Field is neither TRUE nor FALSE',
        'F/e.xml:4:1: ContentType has no ID',
        'F/e.xml:5:12: Type of Receiver is none that SharePoint has; did you mean ItemAdded?',
      ].join('\n'),
    );
  });

  it('may be one of a folder of features, which build on each other', async () => {
    const other = {
      'Feature.xml': featureXml(['e.xml'], '', `Id="${CLIENT_ID}" Scope="Web"`),
      'e.xml': elements(`<ListInstance Url="Old" TemplateType="10001" FeatureId="${FEATURE_ID}"/>`),
    };
    const { web } = await readFiles(
      { ...inFolder('all/Deals', dealsFeature), ...inFolder('all/Archive', other) },
      'all',
    );
    expect(web.lists.find(({ url }: any) => url === 'Old').enableVersioning).toBe(true);
  });
});

describe('a solution package', () => {
  it('reads as its features do, packed or not, with places inside the archive', async () => {
    const packed = await readFiles({ 'deals.wsp': makeCab(solution) }, 'deals.wsp');
    expect(packed.feature).toEqual({ ...deals.feature, solution: 'deals.wsp' });
    expect(packed.web).toEqual(deals.web);
    expect(packed.placeOf(packed.web.contentTypes[0])).toBe('deals.wsp/Deals/Types/Elements.xml:6:1: ');
    expect((await readFiles(inFolder('x', solution), 'x')).farm).toEqual(deals.farm);
  });

  it('resolves the resources that it holds, and names the others', async () => {
    const wsp = makeCab({
      'manifest.xml': solutionXml('F'),
      'F/Feature.xml': featureXml(['e.xml'], '', `Id="${FEATURE_ID}" Scope="Web" DefaultResourceFile="contoso"`),
      'F/e.xml': elements(
        '<Field Name="A" DisplayName="$Resources:Contoso,a; / $Resources:b;" Group="$Resources:core,Base_Columns;"/>',
      ),
      'Resources/Contoso.resx': resx({ a: 'neutral', b: '$&amp;' }),
      'Resources/Contoso.en-US.resx': resx({ a: 'English' }),
    });
    const { web, warnings } = await readFiles({ 'a.wsp': wsp }, 'a.wsp');
    expect(web.fields[0]).toMatchObject({ title: 'English / $&', group: '$Resources:core,Base_Columns;' });
    expect(warnings).toEqual([
      'a.wsp: has tokens that cannot be resolved here, and stay as written: $Resources:core,Base_Columns;',
    ]);
  });

  it('is refused without a listed feature, or when it is another kind of cabinet', async () => {
    await expect(readFiles({ 'a.wsp': makeCab({ 'manifest.xml': solutionXml('F') }) }, 'a.wsp')).rejects.toThrow(
      /a.wsp\/manifest.xml:1:\d+: F\/Feature.xml is not in the package/,
    );
    await expect(readFiles({ 'a.stp': makeCab({ 'manifest.xml': '<ListTemplate/>' }) }, 'a.stp')).rejects.toThrow(
      'neither a solution package',
    );
  });
});

describe('a lone file', () => {
  it('that is an element manifest gives content, and no feature', async () => {
    const { web, configuration } = await readFiles(dealsFeature, 'Deals/Elements.xml');
    expect(web.lists).toMatchObject([{ url: 'Deals', enableVersioning: true }]);
    expect(configuration.instances.map(({ schema }) => schema.name)).not.toContain('SPFeatureDefinition');
  });

  it("that is a list's schema gives that list", async () => {
    expect((await readFiles(dealsFeature, 'Deals/Schema.xml')).web.lists).toMatchObject([
      { url: 'Deals', fields: [{ name: 'Client' }] },
    ]);
  });

  it.each(['utf-16le', 'utf-16be', 'windows-1251', 'shift_jis'])('is read in %s', async (encoding) => {
    const text = elements('<Field Name="A" DisplayName="Клиент"/>').replace('utf-8', encoding);
    expect(
      (await readFiles({ 'e.xml': iconv.encode(text, encoding, { addBOM: true }) }, 'e.xml')).web.fields[0].title,
    ).toBe('Клиент');
  });

  it('has a stand-in site without --url, and needs a full one with it', async () => {
    const { web, warnings } = await readFiles({ 'e.xml': elements('') }, 'e.xml', null);
    expect([web.url, warnings]).toEqual(['https://site.invalid', [expect.stringContaining('no --url')]]);
    await expect(readFiles({ 'e.xml': elements('') }, 'e.xml', '/sites/hr')).rejects.toThrow(
      '--url must be the full address',
    );
  });
});

describe('untrusted input', () => {
  it.each([
    ['an external entity', '<!DOCTYPE Elements [<!ENTITY x SYSTEM "other.txt">]>'],
    ['entities that multiply', `<!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY x "${'&a;'.repeat(50)}">]>`],
  ])('is refused with %s', async (_, doctype) => {
    const files = { 'e.xml': `${doctype}<Elements><Field Name="&x;"/></Elements>`, 'other.txt': 'text' };
    await expect(readFiles(files, 'e.xml')).rejects.toThrow('e.xml: has a DOCTYPE');
  });

  it.each([
    '<Module Path=".."><File Url="other.txt"/></Module>',
    '<Module><File Url="a" Path="x\\..\\..\\other.txt"/></Module>',
    '<ListTemplate Name="..\\G"/>',
    '<ListInstance Url="L" CustomSchema="C:\\schema.xml"/>',
  ])('is refused with a path outside the feature: %s', async (body) => {
    await expect(withElements(body)).rejects.toThrow(/F\/e.xml:3:\d+: \w+ names a path outside its folder/);
  });

  it('is refused when a small package holds too much XML, or names one file too often', async () => {
    const wsp = (files: Record<string, string>) => ({
      'a.wsp': makeCab({ 'manifest.xml': solutionXml('F'), 'F/Feature.xml': featureXml(['e.xml']), ...files }),
    });
    await expect(readFiles(wsp({ 'F/e.xml': elements('<a/>'.repeat(1_000_000)) }), 'a.wsp')).rejects.toThrow(
      /^a.wsp: has more than 1,000,000 tags of XML, the limit for one source$/,
    );
    const often = {
      'F/e.xml': elements('<ListInstance Url="L" CustomSchema="s.xml"/>'.repeat(100)),
      'F/s.xml': `<List><!--${'x'.repeat(1 << 20)}--></List>`,
    };
    await expect(readFiles(wsp(often), 'a.wsp')).rejects.toThrow(/^a.wsp: has more than 64 megabytes of XML[^\n]*$/);
  });

  it('leaves a flag unset that is a token without its resource file', async () => {
    const { web, warnings } = await withElements('<Field Name="A" Hidden="$Resources:core,True_Unless_Jpn"/>');
    expect([web.fields[0].hidden, warnings]).toEqual([undefined, [expect.stringContaining('True_Unless_Jpn')]]);
  });

  it('is refused when it is nested too deeply', async () => {
    await expect(withElements('<a>'.repeat(300) + '</a>'.repeat(300))).rejects.toThrow('nested more than 256 levels');
  });
});
