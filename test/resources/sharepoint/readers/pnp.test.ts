import { describe, expect, it } from 'vitest';
import { readFiles } from './read.js';
import { CLIENT_ID, FEATURE_ID, LIST_ID, PROPOSAL_ID, WEB_ID } from './samples.js';

const SET_ID = '0x0120D52000B2B2B2B2B2B2B2B2B2B2B2B2B2B2B2B2';
const provisioning = (
  ...templates: string[]
) => `<p:Provisioning xmlns:p="http://schemas.dev.office.com/PnP/2022/09/ProvisioningSchema">
<p:Preferences><p:Parameters><p:Parameter Key="Firm">Contoso</p:Parameter></p:Parameters></p:Preferences>
<p:Templates>${templates.map((body) => `<p:ProvisioningTemplate ID="t">${body}</p:ProvisioningTemplate>`).join('')}</p:Templates></p:Provisioning>`;

const { farm, web, warnings, configuration } = await readFiles(
  {
    't.xml': provisioning(`<p:Navigation Kind="x"/>
<p:PropertyBagEntries><p:PropertyBagEntry Key="docid_msft_hier_siteprefix" Value="DEALS"/></p:PropertyBagEntries>
<p:SiteFields><Field ID="{${CLIENT_ID}}" Name="Client" Type="Lookup" Group="{parameter:firm} columns" List="{listid:Clients}"/></p:SiteFields>
<p:ContentTypes><p:ContentType ID="${SET_ID}" Name="Pitchbook">
  <p:FieldRefs><p:FieldRef ID="${CLIENT_ID}" Name="Client" Required="true"/><p:FieldRef ID="${LIST_ID}" Remove="true"/></p:FieldRefs>
  <p:DocumentSetTemplate>
    <p:AllowedContentTypes><p:AllowedContentType ContentTypeID="${PROPOSAL_ID}"/><p:AllowedContentType ContentTypeID="0x0101" Remove="true"/></p:AllowedContentTypes>
    <p:SharedFields><p:SharedField ID="${CLIENT_ID}"/></p:SharedFields>
  </p:DocumentSetTemplate>
</p:ContentType></p:ContentTypes>
<p:Lists><p:ListInstance Title="Deals" Url="Deals" TemplateType="101" EnableVersioning="true" EnableAttachments="false">
  <p:ContentTypeBindings><p:ContentTypeBinding ContentTypeID="0x0101"/><p:ContentTypeBinding ContentTypeID="${SET_ID}" Default="true"/></p:ContentTypeBindings>
  <p:Views><View DisplayName="All" Url="{site}/Deals/Forms/All.aspx"><Query/></View></p:Views>
  <p:FieldRefs><p:FieldRef ID="${CLIENT_ID}" Name="Client" DisplayName="Customer"/></p:FieldRefs>
  <p:FieldDefaults><p:FieldDefault FieldName="Client">None</p:FieldDefault></p:FieldDefaults>
</p:ListInstance></p:Lists>
<p:Features><p:SiteFeatures><p:Feature ID="${FEATURE_ID}"/><p:Feature ID="${LIST_ID}" Deactivate="true"/></p:SiteFeatures><p:WebFeatures><p:Feature ID="${WEB_ID}"/></p:WebFeatures></p:Features>`),
  },
  't.xml',
);

describe('a PnP template', () => {
  it('gives columns, with its parameters filled in', () => {
    expect(web.fields).toEqual([
      {
        id: CLIENT_ID,
        name: 'Client',
        type: 'Lookup',
        group: 'Contoso columns',
        attributes: { List: '{listid:Clients}' },
        declared: true,
      },
    ]);
  });

  it('gives content types and document sets', () => {
    expect(configuration.instances.find(({ schema }) => schema.name === 'SPContentType')?.properties).toMatchObject({
      Name: 'Pitchbook',
      FieldLinksToInclude: [{ Id: CLIENT_ID, Required: true, Hidden: false }],
      FieldLinksToExclude: [{ Id: LIST_ID }],
      AllowedContentTypes: [PROPOSAL_ID],
      SharedFields: [CLIENT_ID],
    });
  });

  it("gives lists with the schema's defaults, and the default content type first", () => {
    expect(web.lists).toMatchObject([
      {
        enableVersioning: true,
        enableModeration: false,
        enableAttachments: false,
        enableFolderCreation: true,
        contentTypes: [{ parentId: SET_ID }, { parentId: '0x0101' }],
        fields: [{ name: 'Client', id: CLIENT_ID, title: 'Customer', defaultValue: 'None' }],
        views: [{ title: 'All', url: 'Forms/All.aspx' }],
      },
    ]);
  });

  it('gives active features and the property bag', () => {
    expect([farm.sites[0].features, web.features, web.properties]).toEqual([
      [{ id: FEATURE_ID }],
      [{ id: WEB_ID }],
      { docid_msft_hier_siteprefix: 'DEALS' },
    ]);
  });

  it('says what it passed over and could not resolve', () => {
    expect(warnings).toEqual([
      't.xml: passed over what revdsc does not model: AllowedContentType with Remove (1), Feature with Deactivate (1), Navigation (1)',
      't.xml: has tokens that cannot be resolved here, and stay as written: {listid:…}',
    ]);
  });

  it('binds a content type once where the extract repeats it', async () => {
    const bindings = '<p:ContentTypeBinding ContentTypeID="0x01"/>'.repeat(3);
    const list = `<p:ListInstance Url="Lists/Feed"><p:ContentTypeBindings>${bindings}</p:ContentTypeBindings></p:ListInstance>`;
    const feed = await readFiles({ 't.xml': provisioning(`<p:Lists>${list}</p:Lists>`) }, 't.xml');
    expect(feed.web.lists[0].contentTypes).toEqual([{ parentId: '0x01', declared: true }]);
    expect(feed.warnings).toEqual([expect.stringContaining('ContentTypeBinding that repeats another (2)')]);
  });

  it('is refused when the file holds several', async () => {
    await expect(readFiles({ 't.xml': provisioning('', '') }, 't.xml')).rejects.toThrow(
      'holds 2 ProvisioningTemplate elements',
    );
  });
});
