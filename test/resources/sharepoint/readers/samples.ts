// Made-up files in the shapes that SharePoint, InfoPath and Word write.
export const SITE = 'https://intranet.contoso.test/sites/deals';
export const WEB_ID = 'aaaaaaaa-1111-4111-8111-111111111111';
export const LIST_ID = 'bbbbbbbb-2222-4222-8222-222222222222';

const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006';
const WORD = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"';
const PROPERTIES = 'http://schemas.microsoft.com/office/2006/metadata/properties';
const MEDIA = 'application/vnd.openxmlformats-';

const relationships = (...items: [string, string][]) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${items
    .map(
      ([type, target], at) =>
        `<Relationship Id="r${at + 1}" Type="${OFFICE}/relationships/${type}" Target="${target}"></Relationship>`,
    )
    .join('')}</Relationships>`;
const control = (mappings: string, xpath: string, text: string) =>
  `<w:p><w:sdt><w:sdtPr><w:dataBinding w:prefixMappings="${mappings}"\r\n w:xpath="${xpath}" w:storeItemID="{${WEB_ID}}"/></w:sdtPr><w:sdtContent><w:r><w:t>${text}</w:t></w:r></w:sdtContent></w:sdt></w:p>`;
const column = (name: string, id: string) =>
  control(
    `xmlns:ns0='${PROPERTIES}' xmlns:ns3='${id}' `,
    `/ns0:properties[1]/documentManagement[1]/ns3:${name}[1]`,
    `[${name}]`,
  );
const store = (id: string) => `<ds:datastoreItem ds:itemID="{${id}}" xmlns:ds="${OFFICE}/customXml"/>`;

export const wordParts = {
  '[Content_Types].xml': `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default Extension="rels" ContentType="${MEDIA}package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${[
    ['word/document', 'wordprocessingml.document.main'],
    ['word/footer1', 'wordprocessingml.footer'],
    ['customXml/itemProps1', 'customXmlProperties'],
    ['customXml/itemProps2', 'customXmlProperties'],
  ]
    .map(([part, type]) => `<Override PartName="/${part}.xml" ContentType="${MEDIA}officedocument.${type}+xml"/>`)
    .join('')}</Types>`,
  '_rels/.rels': relationships(['officeDocument', 'word/document.xml']),
  'word/document.xml': [
    `\uFEFF<?xml version="1.0" encoding="UTF-8"?>\r\n<w:document ${WORD}><w:body><w:p><w:r><w:t>Proposal für 😀 ${WEB_ID}</w:t></w:r></w:p>`,
    column('Client', WEB_ID),
    column('Client', WEB_ID),
    control(`xmlns:ns0='${LIST_ID}'`, '/ns0:own[1]/ns0:note[1]', 'Not a column'),
    '</w:body></w:document>',
  ].join(''),
  'word/footer1.xml': `<w:ftr ${WORD}>${column('Deal_x0020_Stage', LIST_ID.toUpperCase())}</w:ftr>`,
  'word/_rels/document.xml.rels': relationships(
    ['customXml', '../customXml/item1.xml'],
    ['customXml', '/customXml/item2.xml'],
    ['footer', 'footer1.xml'],
  ),
  'customXml/item1.xml': `<p:properties xmlns:p="${PROPERTIES}"><documentManagement><Client xmlns="${WEB_ID}"/></documentManagement></p:properties>`,
  'customXml/itemProps1.xml': store(WEB_ID),
  'customXml/_rels/item1.xml.rels': relationships(['customXmlProps', 'itemProps1.xml']),
  'customXml/item2.xml': `<own xmlns="${LIST_ID}"><note>Not a column</note></own>`,
  'customXml/itemProps2.xml': store(LIST_ID),
  'customXml/_rels/item2.xml.rels': relationships(['customXmlProps', 'itemProps2.xml']),
};

export const formText = (href = `${SITE}/Expenses/Forms/template.xsn`, version = '1.0.0.6', encoding = 'UTF-8') =>
  `<?xml version="1.0" encoding="${encoding}"?>\r\n<!-- <?mso-infoPathSolution href="old"?> -->` +
  `<?mso-infoPathSolution solutionVersion="${version}"  productVersion="15.0.0" href='${href}' name="urn:expenses" ?>` +
  `<?mso-application progid="InfoPath.Document"?>\n<my:fields xmlns:my="urn:my"><my:note href="old">Straße &#233;</my:note><my:empty></my:empty></my:fields>\r\n`;

export const udcxText = (type: string, purpose: string, info: string) => `<?xml version="1.0" encoding="UTF-8"?>
<?MicrosoftWindowsSharePointServices ContentTypeID="0x010100B4CBD48E029A4ad8B62CB0E41868F2B0"?>
<udc:DataSource MajorVersion="2" MinorVersion="0" xmlns:udc="http://schemas.microsoft.com/office/infopath/2006/udc">
  <udc:Name>Clients</udc:Name>
  <udc:Type MajorVersion="2" MinorVersion="0" Type="${type}"><udc:SubType MajorVersion="0" MinorVersion="0" Type=""/></udc:Type>
  <udc:ConnectionInfo Purpose="${purpose}" AltDataSource="">${info}</udc:ConnectionInfo>
</udc:DataSource>`;

export const FEATURE_ID = 'cccccccc-3333-4333-8333-333333333333';
export const CLIENT_ID = 'dddddddd-4444-4444-8444-444444444444';
export const PROPOSAL_ID = '0x010100A1A1A1A1A1A1A1A1A1A1A1A1A1A1A1A1';
const CAML = 'xmlns="http://schemas.microsoft.com/sharepoint/"';

export const elements = (body: string) =>
  `<?xml version="1.0" encoding="utf-8"?>\n<Elements ${CAML}>\n${body}\n</Elements>`;
export const featureXml = (
  manifests: string[],
  more = '',
  attributes = `Id="{${FEATURE_ID.toUpperCase()}}" Scope="Site"`,
) =>
  `<Feature ${CAML} ${attributes}>\n<ElementManifests>${manifests.map((path) => `<ElementManifest Location="${path}"/>`).join('')}</ElementManifests>${more}</Feature>`;
export const resx = (strings: Record<string, string>) =>
  `<root>${Object.entries(strings)
    .map(([name, value]) => `<data name="${name}"><value>${value}</value></data>`)
    .join('')}</root>`;
export const solutionXml = (...features: string[]) =>
  `<Solution ${CAML} SolutionId="${WEB_ID}"><FeatureManifests>${features.map((name) => `<FeatureManifest Location="${name}\\Feature.xml"/>`).join('')}</FeatureManifests></Solution>`;
export const inFolder = (folder: string, files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));

const receiver = (type: string) =>
  `<Receiver><Name>Stamp</Name><Type>${type}</Type><Assembly>Contoso</Assembly><Class>Contoso.Stamp</Class><Data/></Receiver>`;

export const dealsFeature = {
  'Feature.xml': featureXml(
    ['Types\\ELEMENTS.xml', 'Deals\\Elements.xml'],
    '<Properties><Property Key="Mode" Value="fast"/></Properties>',
    `Id="{${FEATURE_ID.toUpperCase()}}" Scope="site" Title="$Resources:Title" Version="1.0.0.0"`,
  ),
  'Resources/Resources.resx': resx({ Title: 'Deals', Client: 'Client &amp; co' }),
  'Resources/Resources.de-DE.resx': resx({ Title: 'Geschäfte', Client: 'Kunde' }),
  'Types/Elements.xml':
    elements(`<Field ID="{${CLIENT_ID}}" Name="Client" DisplayName="$Resources:Client;" Type="Choice" Required="true" FillInChoice="TRUE">
  <Default>B</Default><CHOICES><CHOICE>B</CHOICE><CHOICE>A</CHOICE></CHOICES><Validation Message="No">=1</Validation>
</Field>
<ContentType ID="${PROPOSAL_ID}" Name="Proposal" Group="Deals">
  <FieldRefs><FieldRef ID="{${CLIENT_ID}}" Name="Client" Required="TRUE"/></FieldRefs>
  <XmlDocuments>
    <XmlDocument NamespaceURI="urn:own"><o:Own xmlns:o="urn:own"><Setting a="1"/></o:Own></XmlDocument>
    <XmlDocument NamespaceURI="http://schemas.microsoft.com/sharepoint/events">${Buffer.from(`<e:Receivers xmlns:e="http://schemas.microsoft.com/sharepoint/events">${receiver('1')}</e:Receivers>`).toString('base64')}</XmlDocument>
  </XmlDocuments>
</ContentType>
<CustomAction Id="a"/><CustomAction Id="b"/>`),
  'Deals/Elements.xml':
    elements(`<ListTemplate Name="Deals" Type="10001" BaseType="1" SecurityBits="12" DisplayName="Deals"/>
<ListInstance Title="Open deals" Url="Deals" TemplateType="10001"><Data><Rows><Row><Field Name="Title">First</Field></Row></Rows></Data></ListInstance>
<Receivers ListTemplateId="10001">${receiver('itemadded')}</Receivers>
<Module Name="Pages" Url="SitePages" Path="Deals">
  <File Url="home.aspx" Name="Start.aspx" Type="GhostableInLibrary" ReplaceContent="TRUE">
    <Property Name="Title" Value="Start"/>
    <View List="Deals" BaseViewID="1" WebPartZoneID="Left" WebPartOrder="1"/>
    <AllUsersWebPart WebPartZoneID="Left" WebPartOrder="2"><![CDATA[<WebPart xmlns="http://schemas.microsoft.com/WebPart/v2"><Title>Welcome</Title><TypeName>Contoso.Hello</TypeName></WebPart>]]></AllUsersWebPart>
  </File>
</Module>`),
  'Deals/home.aspx': 'abc',
  'Deals/Schema.xml': `<List ${CAML} Title="Deals" Url="Deals" BaseType="1" VersioningEnabled="TRUE" DisableAttachments="TRUE" EnableContentTypes="TRUE"><MetaData>
  <ContentTypes><ContentTypeRef ID="${PROPOSAL_ID}"/><ContentTypeRef ID="0x0120"/></ContentTypes>
  <Fields><Field ID="{${CLIENT_ID}}" Name="Client" Type="Choice"/></Fields>
  <Views><View DisplayName="By client" BaseViewID="1" Url="Forms/All.aspx" DefaultView="TRUE">
    <ViewFields><FieldRef Name="LinkFilename"/><FieldRef Name="Client"/></ViewFields>
    <Query><GroupBy Collapse="TRUE"><FieldRef Name="Client"/></GroupBy></Query><RowLimit Paged="TRUE">30</RowLimit><Toolbar Type="none"/>
  </View></Views>
</MetaData></List>`,
};
